//! Compiles the C++ glue of `arr-opt` and `arr-lsp-server`.

fn main() {
    arr_build::Llvm::find().compile("arr_drivers", &["cpp/LspServer.cpp", "cpp/OptDriver.cpp"]);
}
