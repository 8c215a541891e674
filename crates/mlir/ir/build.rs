//! Compiles the C++ glue.

fn main() {
    arr_build::Llvm::find().compile("arr_ir_glue", &["cpp/Glue.cpp"]);
}
