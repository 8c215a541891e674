//! Compiles the C++ glue.

fn main() {
    arr_build::Llvm::find().compile("arr_parse", &["cpp/Parse.cpp"]);
}
