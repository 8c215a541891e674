//! Compiles the C++ glue.

fn main() {
    arr_build::Llvm::find().compile("arr_agree_glue", &["cpp/Glue.cpp"]);
}
