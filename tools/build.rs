//! Compiles the C++ glue of `arr-opt`.

fn main() {
    arr_build::Llvm::find().compile("arr_opt_driver", &["cpp/OptDriver.cpp"]);
}
