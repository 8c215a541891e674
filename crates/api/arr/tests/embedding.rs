//! The builders and the calls, used rightly and wrongly.

use std::cell::Cell;

use arr::build::{Binary, Builder, Comparison, Function, Kind, Start, Type, Unary, Value};
use arr::melior::Context;
use arr::melior::ir::Module;
use arr::melior::pass::PassManager;
use arr::{Element, FloatMode, GridRequest, Position, Program, Settings, View};

type Values = arr::Result<Vec<Value>>;

/// A program whose `main` takes a matrix of `i32`s.
fn program(body: impl FnOnce(&Builder, Value) -> Values) -> arr::Result<Program> {
    Program::build("test", |b| {
        b.set_position(&Position { file: "source".into(), line: 3, column: 7 });
        let main = Function::public("main", &[Type::array(Element::I32, &[None, Some(3)])]);
        b.function(&main, |arguments| body(b, arguments[0])).map(|_| ())
    })
}

/// The compiled results on `[[1, 2, 3], [4, 5, 6]]`, which must be the interpreter's too.
fn results(body: impl FnOnce(&Builder, Value) -> Values) -> Vec<Vec<i32>> {
    let input = View::new(&[1, 2, 3, 4, 5, 6], &[2, 3]).unwrap();
    let mut program = program(body).unwrap();
    let owned = arr::Array::from_bytes(Element::I32, input.shape(), input.bytes()).unwrap();
    let expected = program.interpret("main", &[owned]).unwrap();
    let actual = program.compile(&Settings::default()).unwrap().call("main", [input]).unwrap();
    assert_eq!(actual, expected);
    actual.iter().map(|result| result.as_slice().unwrap().to_vec()).collect()
}

#[track_caller]
fn assert_refused(message: &str, body: impl FnOnce(&Builder, Value) -> Values) {
    let error = program(body).err().expect("an error");
    assert_eq!((&*error.cause().position.to_string(), &*error.cause().message), ("source:3:7", message));
}

#[test]
fn skeletons_give_their_values() {
    let results = results(|b, a| {
        let (zero, one, two) = (b.index(0)?, b.index(1)?, b.index(2)?);
        let reversed = b.select(a, &[one, b.affine(two, &[b.index(-1)?], &[b.index(3)?])?])?;
        let columns = b.orient(reversed, &[1], &[two])?;
        let add = |sum: &[_], x: &[_]| Ok(vec![b.binary(Binary::Add, sum[0], x[0])?]);
        let total = b.reduce(Kind::Ordered, &[0, 1], &[a], &[b.constant(100)?], add)?[0];
        let diagonal = b.update(a, &[two], |at| Ok((b.constant(0)?, vec![at[0], at[0]])))?;
        Ok(vec![reversed, columns, b.project(columns, &[0])?, total, diagonal, b.extract(a, &[zero])?])
    });
    assert_eq!(
        results,
        [&[6, 5, 4][..], &[6, 6, 5, 5, 4, 4], &[6, 6], &[121], &[0, 2, 3, 4, 0, 6], &[1, 2, 3]]
    );
}

#[test]
fn an_ordered_fold_from_the_first_term_keeps_its_order() {
    let results = results(|b, a| {
        let append = |digits: &[_], digit: &[_]| {
            Ok(vec![b.binary(Binary::Add, b.binary(Binary::Mul, digits[0], b.constant(10)?)?, digit[0])?])
        };
        b.fold(Kind::Ordered, &b.extents(a)?, Start::First, |at| Ok(vec![b.extract(a, at)?]), append)
    });
    assert_eq!(results, [[123456]]);
}

#[test]
fn a_counting_loop_ends_where_it_would_step_by_step() {
    use Comparison::{Gt, Lt, Ne};
    for (first, stride, comparison, last, sum) in [
        (1, 1, Lt, 4, 6),
        (9, 1, Lt, 9, 0),
        (7, -1, Gt, 4, 18),
        (0, -1, Gt, 0, 0),
        (2, 1, Ne, 4, 5),
        (6, -1, Ne, 4, 11),
    ] {
        let results = results(|b, a| {
            let four = b.extract(a, &[b.index(1)?, b.index(0)?])?;
            let step = |state: &[_]| {
                Ok(vec![
                    b.binary(Binary::Add, state[0], b.constant(stride)?)?,
                    b.binary(Binary::Add, state[0], state[1])?,
                ])
            };
            b.repeat_while(
                &[b.constant(first)?, b.constant(0)?],
                |state| b.compare(comparison, state[0], four),
                step,
            )
        });
        assert_eq!(results, [[last], [sum]], "from {first} by {stride}");
    }
}

#[test]
fn mistakes_are_located_errors() {
    assert_refused("expected a float, but got i32", |b, _| Ok(vec![b.unary(Unary::Exp, b.constant(1)?)?]));
    assert_refused("expected an integer, but got f32", |b, a| Ok(vec![b.extract(a, &[b.constant(0f32)?])?]));
    assert_refused("expected ascending axes below 2, but got [2]", |b, a| Ok(vec![b.project(a, &[2])?]));
    assert_refused("expected parts, but got none", |b, _| Ok(vec![b.stack(&[])?]));
    assert_refused("expected scalars from the body, but got i32[?, 3]", |b, a| b.map(&[a], |_| Ok(vec![a])));
    assert_refused("expected the result types of @f, but got none", |b, _| {
        b.call(&Function::private("f", &[]), &[])
    });
    assert_refused("'func.call' op 'f' does not reference a valid function", |b, _| {
        b.call(&Function::private("f", &[]).returning(&[]), &[])
    });
}

#[test]
fn a_value_is_refused_outside_its_body() {
    const STRAY: &str = "expected a value of this body or of one around it, but got one of another";
    let kept = Cell::new(None);
    assert_refused(STRAY, |b, a| {
        b.map(&[a], |x| Ok(vec![kept.replace(Some(x[0])).unwrap_or(x[0])]))?;
        Ok(kept.get().into_iter().collect())
    });
    // That program and its context are gone by now.
    assert_refused(STRAY, |b, _| Ok(vec![b.unary(Unary::Neg, kept.get().unwrap())?]));
    assert_refused(STRAY, |b, a| {
        b.function(&Function::private("inner", &[]), |_| Ok(vec![a])).map(|_| vec![])
    });
}

#[test]
fn a_failed_build_leaves_the_module_as_it_was() {
    let context = Context::new();
    arr::register(&context);
    let mut module = Module::parse(&context, "func.func private @taken()").unwrap();
    let before = module.as_operation().to_string();
    let outcome = arr::build::build(&mut module, "test", |b| {
        b.function(&Function::public("fine", &[]), |_| Ok(vec![]))?;
        b.function(&Function::public("taken", &[]), |_| Ok(vec![])).map(|_| ())
    });
    assert_eq!(
        outcome.unwrap_err().to_string(),
        "test: error: expected a new name for the function, but got 'taken'"
    );
    assert_eq!(module.as_operation().to_string(), before);
}

#[test]
fn the_pipeline_runs_in_the_hosts_manager() {
    let context = Context::new();
    arr::register(&context);
    let mut module = Module::parse(&context, "").unwrap();
    arr::build::build(&mut module, "test", |b| {
        let add = |x: &[Value]| Ok(vec![b.binary(Binary::Add, x[0], x[0])?]);
        b.function(&Function::public("f", &[Type::array(Element::F32, &[None])]), |a| b.map(a, add))
            .map(|_| ())
    })
    .unwrap();
    let manager = PassManager::new(&context);
    assert!(
        arr::add_passes(manager.as_operation_pass_manager(), "arr-absent")
            .unwrap_err()
            .to_string()
            .contains("arr-absent")
    );
    let mut settings = Settings::default();
    settings.fp = FloatMode::Fast;
    settings.disabled = vec![arr::Stage::Vectorize];
    arr::add_pipeline(manager.as_operation_pass_manager(), &settings).unwrap();
    manager.run(&mut module).unwrap();
    let lowered = module.as_operation().to_string();
    assert!(lowered.contains("llvm.func @arr_entry_f") && !lowered.contains("vector<"), "{lowered}");
}

#[test]
fn a_placement_says_which_process_has_what() {
    let source = "!cyclic = tensor<?x3xf32, #arr.facts<mapping = <[cyclic(2) on 0, sequential]>>>
        func.func @main(%a: !cyclic, %i: index) -> f32 {
          %x = arr.extract %a[%i, %i] : !cyclic
          return %x : f32
        }";
    let mut settings = Settings::default();
    settings.grid = Some(GridRequest::fixed(&[2]).unwrap());
    let executable = Program::parse("test", source).unwrap().compile(&settings).unwrap();
    let placement = executable.placement("main").unwrap();
    assert_eq!(placement.grid, [2]);
    assert!(placement.results[0].is_replicated());
    let (mapping, whole_row) = (&placement.arguments[0], 0..3);
    assert_eq!(mapping.indices(&[7, 3], 1).unwrap(), [vec![2..4, 6..7], vec![whole_row]]);
    assert_eq!(mapping.indices(&[7, 3], 2), None);
    assert_eq!(mapping.indices(&[7], 0), None);
    assert!(GridRequest::auto(0).is_err());
}

#[test]
fn builders_allow_as_many_axes_as_text_does() {
    let ones = |rank| program(|b, _| b.generate(&vec![b.index(1)?; rank], |_| Ok(vec![b.constant(7)?])));
    let results = ones(64).unwrap().compile(&Settings::default()).unwrap();
    let results = results.call("main", [View::new(&[1, 2, 3], &[1, 3]).unwrap()]).unwrap();
    assert_eq!((results[0].shape(), results[0].as_slice()), (&[1; 64][..], Some(&[7][..])));
    assert_eq!(ones(65).err().unwrap().cause().message, "expected at most 64 axes, but got 65");
}

#[test]
fn views_borrow_and_never_copy() {
    let matrix = ndarray::array![[1, 2, 3], [4, 5, 6]];
    assert_eq!(View::try_from(matrix.view()).unwrap().bytes().as_ptr(), matrix.as_ptr().cast());
    assert!(matches!(View::try_from(matrix.t()), Err(arr::ArrayError::Strided(_))));
    assert!(View::new(&[1, 2, 3], &[2, 2]).is_err());

    // A slice need not start where a vector register's worth would.
    let numbers: Vec<i32> = (0..301).collect();
    let doubled = program(|b, a| b.map(&[a], |x| Ok(vec![b.binary(Binary::Add, x[0], x[0])?]))).unwrap();
    let input = View::new(&numbers[1..], &[100, 3]).unwrap();
    let results = doubled.compile(&Settings::default()).unwrap().call("main", [input]).unwrap();
    assert_eq!(results[0].as_slice::<i32>().unwrap(), (1..301).map(|x| 2 * x).collect::<Vec<_>>());
    assert_eq!(results[0].as_slice::<f32>(), None);
}

#[test]
fn interpreting_neither_follows_nor_fixes_the_floating_point_mode() {
    // In order, each 1 is lost beside 2^24. Regrouped, the two add up first, and count.
    let text = "func.func @main(%a: tensor<64xf32>, %start: tensor<f32>) -> tensor<f32> {
      %sum = linalg.reduce ins(%a : tensor<64xf32>) outs(%start : tensor<f32>) dimensions = [0]
        (%x: f32, %total: f32) {
          %once = arith.addf %total, %x : f32
          %twice = arith.addf %once, %x : f32
          linalg.yield %twice : f32
        }
      return %sum : tensor<f32>
    }";
    let (ones, start) = ([1f32; 64], [16_777_216f32]);
    let views = || [View::new(&ones, &[64]).unwrap(), View::new(&start, &[]).unwrap()];
    let inputs =
        views().map(|view| arr::Array::from_bytes(Element::F32, view.shape(), view.bytes()).unwrap());
    let compiled = |fp| {
        let mut program = Program::parse("sum.mlir", text).unwrap();
        assert_eq!(program.interpret("main", &inputs).unwrap()[0].as_slice(), Some(&start[..]));
        let mut settings = Settings::default();
        settings.fp = fp;
        program.compile(&settings).unwrap().call("main", views()).unwrap()[0].as_slice::<f32>().unwrap()[0]
    };
    assert_eq!(compiled(FloatMode::Strict), start[0]);
    assert_eq!(compiled(FloatMode::Contract), start[0] + 128.0);
}

#[test]
fn an_unknown_pass_is_refused_and_harms_nothing() {
    let mut program = Program::parse("empty.mlir", "func.func @main() { return }").unwrap();
    let message = program.run_passes("cse,arr-absent").unwrap_err().to_string();
    assert!(message.starts_with("empty.mlir: error: ") && message.contains("arr-absent"), "{message}");
    program.run_passes("cse").unwrap();
}
