//! A host compiler's whole use of arr: its own context and pass manager, a built program, and calls on its own data.

use std::error::Error;
use std::thread;

use arr::build::{Binary, Builder, Function, Kind, Type};
use arr::melior::Context;
use arr::melior::ir::{Location, Module};
use arr::melior::pass::PassManager;
use arr::{Element, Position, Program, Settings, View};

/// `norms(a, scale)` gives `scale` times the sum of the squares in each row of `a`.
fn define_norms(b: &Builder) -> arr::Result {
    b.set_position(&Position { file: "norms.toy".into(), line: 1, column: 5 });
    let parameters = [Type::array(Element::F32, &[None, Some(2)]), Type::scalar(Element::F32)];
    b.function(&Function::public("norms", &parameters), |arguments| {
        let (a, scale) = (arguments[0], arguments[1]);
        let squares = b.map(&[a], |x| Ok(vec![b.binary(Binary::Mul, x[0], x[0])?]))?;
        let add = |sum: &[_], x: &[_]| Ok(vec![b.binary(Binary::Add, sum[0], x[0])?]);
        let sums = b.reduce(Kind::Commutative, &[1], &squares, &[b.constant(0f32)?], add)?;
        b.map(&sums, |sum| Ok(vec![b.binary(Binary::Mul, scale, sum[0])?]))
    })?;
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let context = Context::new();
    arr::register(&context);
    let mut module = Module::new(Location::unknown(&context));
    arr::build::build(&mut module, "norms.toy", define_norms)?;

    let manager = PassManager::new(&context);
    arr::add_passes(manager.as_operation_pass_manager(), "arr-rewrite,cse")?;
    manager.run(&mut module)?;
    let executable = Program::copy_of(&module)?.compile(&Settings::default())?;

    let rows = [3f32, 4.0, 1.0, 2.0];
    let results = executable.call("norms", [View::new(&rows, &[2, 2])?, View::from(&2f32)])?;
    assert_eq!(results[0].as_slice(), Some(&[50f32, 10.0][..]));

    let matrix = ndarray::array![[3f32, 4.0], [1.0, 2.0]];
    let rows = View::try_from(matrix.view())?;
    thread::scope(|scope| {
        for scale in [1f32, 2.0, 3.0] {
            let (executable, rows) = (&executable, rows.clone());
            scope.spawn(move || {
                let results = executable.call("norms", [rows, View::from(&scale)]).expect("the inputs fit");
                assert_eq!(results[0].as_ndarray::<f32>().map(|norms| norms.sum()), Some(30.0 * scale));
            });
        }
    });

    let error =
        executable.call("norms", [View::from(&[1f32]), View::from(&1f32)]).expect_err("a rank is wrong");
    assert_eq!(error.cause().position.to_string(), "norms.toy:1:5");
    println!("{}\n{error}", results[0]);
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
