//! The correctness criterion of Šinkarovs and Scholz, on random programs: under every typing, the result that is read
//! back through I_k is the interpreter's.
//!
//! Compiled code takes and gives the blocked arrays, which the host packs and unpacks with code of its own.

use arr::{Array, Element, Scalar, Settings};
use fastrand::Rng;

const PROGRAMS: u64 = 3;

/// An `i32` expression of the indices `i < n` and `j < m`, the matrix `a` and the vector `v`.
fn expression(rng: &mut Rng, depth: u32) -> String {
    let selections =
        ["a[i, j]", "a[i, j]", "v[j]", "a[n - 1 - i, j]", "a[i, (j + 1) % m]", "a[0, j]", "i32(i + 2 * j)"];
    if depth == 0 {
        return selections[rng.usize(..selections.len())].into();
    }
    let [x, y] = [(); 2].map(|()| expression(rng, depth - 1));
    match rng.u32(..7) {
        0 => format!("(if {x} > 0 then 1000 / {x} else {y})"),
        1 => format!("(reduce j < m (+) {x} * {y})"),
        2 => format!("((reduce i < n (max) {x}) ^ {y})"),
        3 => format!("(walk(a, i, j, {x} & 7) + {y})"),
        4 => format!("(map c < 2 {x} + i32(c))[int({y} & 1)]"),
        _ => format!("({x} {} {y})", ["+", "-", "*"][rng.usize(..3)]),
    }
}

/// One exported function for each typing of `(a, v) → result`, named `typing_0` and so on.
fn program(rng: &mut Rng, width: usize) -> String {
    let mut source = format!(
        "letrec
           walk(a, i, j, steps) -> i32 = if steps == 0 then a[i, j] else 1 + 3 * walk(a, i, j, steps - 1)
           body(a: i32[n, m], v: i32[m]) = map i < n map j < m {}\n",
        expression(rng, 2)
    );
    let layout = |k| if k == 0 { "layout 0".to_owned() } else { format!("layout {k} width {width}") };
    for number in 0..3 * 2 * 3 {
        let [a, v, result] = [number / 6, number / 3 % 2, number % 3].map(layout);
        source += &format!(
            "export typing_{number}(a: i32[n, m] {a}, v: i32[m] {v}) -> i32[n, m] {result} = body(a, v)\n"
        );
    }
    source
}

fn random_array(rng: &mut Rng, shape: &[usize]) -> Array {
    let mut array = Array::zeroed(Element::I32, shape).unwrap();
    for position in 0..array.len() {
        array.set(position, Scalar::from_bits(Element::I32, u64::from(rng.i32(-50..50) as u32)));
    }
    array
}

fn check(width: usize) {
    for seed in (0..PROGRAMS).map(|number| number * 100 + width as u64) {
        let rng = &mut Rng::with_seed(seed);
        let source = program(rng, width);
        let mut reference = arr_sac::import("random.sac", &source).unwrap();
        let compiled = arr_sac::import("random.sac", &source).unwrap().compile(&Settings::default()).unwrap();
        let extents = [0, 1, width - 1, width + 1, 2 * width];
        for (n, m) in extents.into_iter().flat_map(|n| extents.map(|m| (n, m))) {
            let inputs = [random_array(rng, &[n, m]), random_array(rng, &[m])];
            let expected = reference.interpret("typing_0", &inputs).unwrap().remove(0);
            for entry in reference.entry_names() {
                let actual = compiled.call(entry, &inputs).unwrap().remove(0);
                let is_equal = actual.shape() == expected.shape() && actual.bytes() == expected.bytes();
                assert!(is_equal, "{entry} on {n} x {m} gave\n{actual}\nand not\n{expected}\nin\n{source}");
            }
        }
    }
}

#[test]
fn narrow_layouts_keep_the_values() {
    [1, 2, 4].into_iter().for_each(check);
}

#[test]
fn wide_layouts_keep_the_values() {
    [8, 16].into_iter().for_each(check);
}
