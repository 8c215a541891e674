//! Links MLIR's shared library, which a wheel then carries.

fn main() {
    arr_build::Llvm::find().link_shared();
    // So the interpreter's own folders are searched too. Under conda they have a newer C++ library, which PyTorch needs.
    println!("cargo::rustc-link-arg=-Wl,--disable-new-dtags");
}
