//! Deep programs, on a thread with the small stack that Rust gives by default.

use arr::{Array, Program, Scalar, Settings};

fn on_small_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let thread = std::thread::Builder::new().stack_size(2 << 20);
    std::thread::scope(|scope| thread.spawn_scoped(scope, work).unwrap().join().unwrap())
}

/// A program that squares its argument within `depth` branches.
fn branches(depth: usize) -> String {
    let open = |level| {
        format!(
            "%k{level} = arith.constant {} : index
             %c{level} = arith.cmpi ne, %n, %k{level} : index
             %r{level} = scf.if %c{level} -> index {{\n",
            level + 100
        )
    };
    let close =
        |level| format!("scf.yield %r{} : index }} else {{ scf.yield %k{level} : index }}\n", level + 1);
    format!(
        "func.func @main(%n: index) -> index {{\n{}%r{depth} = arith.muli %n, %n : index\n{}return %r0 : index }}",
        (0..depth).map(open).collect::<String>(),
        (0..depth).rev().map(close).collect::<String>(),
    )
}

#[test]
fn text_past_the_limit_is_refused() {
    let error = on_small_stack(|| Program::parse("deep.mlir", branches(20_000)).err().unwrap());
    assert_eq!(error.to_string(), "deep.mlir:3001:44: error: brackets nest deeper than the limit of 1000");
}

#[test]
fn a_program_near_the_limit_runs() {
    on_small_stack(|| {
        let mut program = Program::parse("deep.mlir", branches(990)).unwrap();
        let inputs = [Array::from_scalar(Scalar::from(5i64)).unwrap()];
        assert_eq!(program.interpret("main", &inputs).unwrap()[0].as_slice(), Some(&[25i64][..]));
        let compiled = program.compile(&Settings::default()).unwrap();
        assert_eq!(compiled.call("main", &inputs).unwrap()[0].as_slice(), Some(&[25i64][..]));
    });
}

#[test]
fn text_is_read_as_the_tools_read_it() {
    let mut program =
        Program::parse("windows.mlir", format!("\u{feff}{}", branches(2).replace('\n', "\r\n"))).unwrap();
    let inputs = [Array::from_scalar(Scalar::from(5i64)).unwrap()];
    assert_eq!(program.interpret("main", &inputs).unwrap()[0].as_slice(), Some(&[25i64][..]));
}
