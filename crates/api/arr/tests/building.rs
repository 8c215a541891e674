//! What the builder makes gives the same, known values in the interpreter and compiled.

use arr::build::{
    Binary, Builder, Comparison, Function, Kind, Layout, Outside, Scan, Start, Type, Unary, Value,
};
use arr::{Array, DataType, Element, Program, Result, Settings, View};

fn program(body: impl FnOnce(&Builder) -> Result<Vec<Value>>) -> Result<Program> {
    Program::build("built", |b| b.function(&Function::public("main", &[]), |_| body(b)).map(drop))
}

/// The results, as they print, with single spaces.
fn values(body: impl FnOnce(&Builder) -> Result<Vec<Value>>) -> String {
    let (mut program, none) = (program(body).unwrap(), [] as [View; 0]);
    let show = |arrays: Vec<Array>| {
        let text: Vec<_> = arrays.iter().map(Array::to_string).collect();
        text.join("; ").split_whitespace().collect::<Vec<_>>().join(" ").replace("[ ", "[")
    };
    let interpreted = show(program.interpret("main", &[]).unwrap());
    assert_eq!(show(program.compile(&Settings::default()).unwrap().call("main", none).unwrap()), interpreted);
    interpreted
}

fn refusal(body: impl FnOnce(&Builder) -> Result<Value>) -> String {
    program(|b| body(b).map(|value| vec![value])).err().unwrap().cause().message.clone()
}

fn matrix(b: &Builder) -> Result<Value> {
    b.array_constant(View::new(&[3, 1, 2, 6, 5, 4], &[2, 3]).unwrap())
}

#[test]
fn scans_sorts_and_scatters() {
    let got = values(|b| {
        let add = |x: &[Value], y: &[Value]| Ok(vec![b.binary(Binary::Add, x[0], y[0])?]);
        let (a, zero) = (matrix(b)?, Start::Identity(Binary::Add));
        let before = b.scan(Kind::Commutative, Scan::along(1).exclusive().reversed(), &[a], zero, add)?;
        let down = b.scan(Kind::Associative, Scan::along(0), &[a], Start::First, add)?;
        let sorted = b.sort(1, &[a], |x, y| b.compare(Comparison::Lt, x[0], y[0]))?;
        let row = b.extract(a, &[b.index(0)?])?;
        let kept = b.compress(&[row], b.array_constant(&[true, false, true])?)?;
        let sums =
            b.accumulate(Kind::Commutative, row, &[a], a, Outside::Drop, |x, y| b.binary(Binary::Add, x, y))?;
        Ok([before, down, sorted, kept, vec![sums]].concat())
    });
    assert_eq!(got, "[[3 2 0] [9 4 0]]; [[3 1 2] [9 6 6]]; [[1 2 3] [4 5 6]]; [3 2]; [3 2 4]");
}

#[test]
fn rearrangements() {
    let got = values(|b| {
        let (a, [one, two, three]) = (matrix(b)?, [b.index(1)?, b.index(2)?, b.index(3)?]);
        let lasts = b.map_subarrays(&[1], &[a], |rows| Ok(vec![b.extract(rows[0], &[two])?]))?[0];
        let short = b.juxtapose(&[b.extract(a, &[one])?, lasts])?[0];
        let filled = b.replace(a, &[one], b.constant(0)?)?;
        Ok(vec![b.reshape(a, &[three, two])?, b.concatenate_along(1, &[a, filled])?, lasts, short])
    });
    assert_eq!(got, "[[3 1] [2 6] [5 4]]; [[3 1 2 3 1 2] [6 5 4 0 0 0]]; [2 4]; [6 5]");
}

#[test]
fn unsigned_integers_and_bits() {
    let got = values(|b| {
        let bytes = b.array_constant(View::from(&[-56i8, 7]).with_data_type(DataType::U8).unwrap())?;
        let [large, small] = [b.extract(bytes, &[b.index(0)?])?, b.extract(bytes, &[b.index(1)?])?];
        let least = |x: &[Value], y: &[Value]| Ok(vec![b.binary(Binary::Min, x[0], y[0])?]);
        Ok(vec![
            b.binary(Binary::Div, large, small)?,
            b.binary(Binary::MulHigh, large, large)?,
            b.choose(b.compare(Comparison::Gt, large, small)?, large, small)?,
            b.convert(large, Element::F32)?,
            b.unary(Unary::LeadingZeros, small)?,
            b.bitcast(b.constant(-2f32)?, DataType::U32)?,
            b.scan(Kind::Commutative, Scan::along(0), &[bytes], Start::Identity(Binary::Min), least)?[0],
        ])
    });
    assert_eq!(got, "28; 156; 200; 200.0; 5; 3221225472; [200 7]");
}

#[test]
fn halves_and_complex_numbers() {
    let got = values(|b| {
        let z = b.binary(Binary::Complex, b.constant(3f32)?, b.constant(4f32)?)?;
        let square = b.convert_to(b.binary(Binary::Mul, z, z)?, DataType::ComplexF64)?;
        let rounded = b.convert_to(b.constant(257)?, DataType::BF16)?;
        let parts = [Unary::Real, Unary::Imaginary, Unary::Abs].map(|part| b.unary(part, square).unwrap());
        Ok([&parts[..], &[b.convert_to(rounded, DataType::F16)?, b.mul_add(parts[0], parts[1], parts[2])?]]
            .concat())
    });
    assert_eq!(got, "-7.0; 24.0; 25.0; 256.0; -143.0");
}

#[test]
fn external_functions() {
    let double = [Type::scalar(Element::F64)];
    let hypot = Function::private("hypot", &[&double[..], &double].concat()).returning(&double);
    let program =
        program(|b| b.declare(&hypot).and_then(|()| b.call(&hypot, &[b.constant(3.0)?, b.constant(4.0)?])));
    let results =
        program.unwrap().compile(&Settings::default()).unwrap().call("main", [] as [View; 0]).unwrap();
    assert_eq!(results[0].as_slice(), Some(&[5.0][..]));
}

#[test]
fn facts() {
    let plain = Type::array(Element::I32, &[None, Some(3)]);
    let rows = plain.clone().with_facts("symmetry = [ts, ns]").with_typical(&[100, 3]);
    let spread = plain.clone().with_facts("access = [sequencer, any], mapping = <[block on 0, sequential]>");
    let program = Program::build("built", |b| {
        let body = |a: &[Value]| {
            let stated = b.state(a[0], &plain.clone().with_layout(Layout { axis: 1, width: Some(4) }))?;
            let table = b.orient(b.array_constant(&[true, false])?, &[0, 1], &[b.index(1)?, b.index(2)?])?;
            Ok(vec![b.state(stated, &spread)?, b.polyhedron(table)?])
        };
        b.function(&Function::public("main", &[rows]), body).map(drop)
    });
    let program = program.unwrap();
    let text = program.module().as_operation().to_string();
    for part in [
        "symmetry = [ts, ns]",
        "arr.typical = array<i64: 100, 3>",
        "sequencer",
        "arr.distribute",
        "layout = 1",
    ] {
        assert!(text.contains(part), "{part} is not in {text}");
    }
    let a = [1, 2, 3, 1, 2, 3];
    let results =
        program.compile(&Settings::default()).unwrap().call("main", [View::new(&a, &[2, 3]).unwrap()]);
    assert_eq!(results.unwrap()[0].as_slice(), Some(&a[..]));
}

#[test]
fn mistakes_are_errors() {
    let first = |x: &[Value], _: &[Value]| Ok(x.to_vec());
    let facts = |text| Type::array(Element::I32, &[None; 2]).with_facts(text);
    let cases = [
        (refusal(|b| b.concatenate_along(2, &[matrix(b)?])), "expected an axis below 2, but got 2"),
        (refusal(|b| Ok(b.compress(&[matrix(b)?], matrix(b)?)?[0])), "expected a vector, but got i32[2, 3]"),
        (refusal(|b| b.unary(Unary::Real, b.constant(1.0)?)), "expected a complex number, but got f64"),
        (refusal(|b| b.bitcast(b.constant(1.0)?, DataType::U32)), "expected two types of one width"),
        (
            refusal(|b| b.replace(matrix(b)?, &[b.index(0)?], b.array_constant(&[1, 2])?)),
            "expected i32[3], but got i32[2]",
        ),
        (refusal(|b| b.state(matrix(b)?, &facts("symmetry = [ts]"))), "expected 2 'symmetry' entries"),
        (refusal(|b| b.state(matrix(b)?, &facts("symmetry ="))), "in the facts 'symmetry ='"),
        (
            refusal(|b| {
                Ok(b.scan(Kind::Ordered, Scan::along(0).exclusive(), &[matrix(b)?], Start::First, first)?[0])
            }),
            "expected a start for an exclusive scan",
        ),
    ];
    for (message, expected) in cases {
        assert!(message.contains(expected), "{message}");
    }
}
