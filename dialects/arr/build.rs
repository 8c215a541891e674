//! Generates the dialect's C++ classes from ODS, and compiles them.

fn main() {
    let llvm = arr_build::Llvm::find();
    for (generator, output) in [
        ("-gen-dialect-decls", "ArrDialect.h.inc"),
        ("-gen-dialect-defs", "ArrDialect.cpp.inc"),
        ("-gen-enum-decls", "ArrEnums.h.inc"),
        ("-gen-enum-defs", "ArrEnums.cpp.inc"),
        ("-gen-attrdef-decls", "ArrAttributes.h.inc"),
        ("-gen-attrdef-defs", "ArrAttributes.cpp.inc"),
        ("-gen-op-decls", "ArrOps.h.inc"),
        ("-gen-op-defs", "ArrOps.cpp.inc"),
    ] {
        llvm.tablegen("ods/Arr.td", generator, output);
    }
    println!("cargo:rerun-if-changed=cpp");
    llvm.compile(
        "arr_dialect",
        &["cpp/Dialect.cpp", "cpp/Facts.cpp", "cpp/Schedule.cpp", "cpp/Syntax.cpp", "cpp/Target.cpp"],
    );
}
