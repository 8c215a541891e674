//! Compiles the dialects' C++.

fn main() {
    println!("cargo:rerun-if-changed=cpp");
    arr_build::Llvm::find()
        .compile("arr_readers", &["cpp/Dialects.cpp", "cpp/Items.cpp", "cpp/Syntax.cpp", "cpp/TmTensor.cpp"]);
}
