//! Looks for LLVM before anything else does. This script needs no other crate, so Cargo runs it long before those of
//! `mlir-sys` and `tblgen`, which would each fail with a message of their own.

#[path = "src/llvm.rs"]
mod llvm;

fn main() {
    llvm::Llvm::find();
}
