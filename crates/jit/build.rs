//! Compiles the C++ glue.

fn main() {
    println!("cargo:rerun-if-changed=cpp");
    arr_build::Llvm::find().compile("arr_jit_glue", &["cpp/Glue.cpp", "cpp/Workarounds.cpp"]);
}
