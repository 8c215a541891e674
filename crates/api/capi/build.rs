//! Links the library with the same MLIR as its host: a second copy would have its own passes and type IDs.

fn main() {
    let llvm = arr_build::Llvm::find();
    llvm.compile("arr_plugin", &["cpp/Plugin.cpp"]);
    llvm.link_shared();
    println!("cargo::rustc-link-arg=-Wl,-soname,libArr.so");
}
