//! Compiles the C++ glue.

fn main() {
    arr_build::Llvm::find().compile("arr_jit_glue", &["cpp/Glue.cpp"]);
}
