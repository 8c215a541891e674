//! The symmetry types against the interpreter, on seeded random programs.
//!
//! The interpreter checks each array against its type, so a run of an annotated program tests every type in it.
//! `ARR_SEEDS=first..last` chooses other programs.

mod body;
mod coerce;
mod program;

use std::collections::HashSet;
use std::num::NonZeroUsize;
use std::ops::Range;

use arr::{Array, FloatMode, Program, Settings};
use arr_agree::Tolerance;
use arr_dialect::facts::Typed;
use arr_ir::Op;
use arr_symmetry::Axis;

use crate::program::ENTRY;

/// A random program that runs, with its inputs and the interpreter's results.
struct Case {
    seed: u64,
    text: String,
    inputs: Vec<Array>,
    expected: Vec<Array>,
}

/// The programs of these seeds that do not fault, which must be most.
fn cases(default: Range<u64>) -> Vec<Case> {
    let chosen = |text: String| {
        let (first, last) = text.split_once("..").expect("ARR_SEEDS is first..last");
        first.parse().unwrap()..last.parse().unwrap()
    };
    let seeds = std::env::var("ARR_SEEDS").map_or(default, chosen);
    let case = |seed| {
        let (text, inputs) = program::random(seed);
        let mut program =
            Program::parse("random.mlir", &text).unwrap_or_else(|error| panic!("{error}\n{text}"));
        let expected = program.interpret(ENTRY, &inputs).ok()?;
        Some(Case { seed, text, inputs, expected })
    };
    let cases: Vec<_> = seeds.clone().filter_map(case).collect();
    assert!(2 * cases.len() >= seeds.count(), "only {} programs run", cases.len());
    cases
}

impl Case {
    fn check<T>(&self, step: &str, outcome: Result<T, impl std::fmt::Display>) -> T {
        let Self { seed, text, inputs, .. } = self;
        let inputs = || inputs.iter().map(Array::to_string).collect::<Vec<_>>().join(" ");
        outcome.unwrap_or_else(|error| panic!("seed {seed}, {step}: {error}\n{text}\ninputs: {}", inputs()))
    }

    fn after(&self, passes: &str) -> Program {
        let mut program = self.check("parsing", Program::parse("random.mlir", &self.text));
        self.check(passes, program.run_passes(passes));
        program
    }

    fn assert_results(&self, step: &str, expected: &[Array], actual: arr::Result<Vec<Array>>) {
        self.check(step, Tolerance::of_mode(FloatMode::Strict).compare(expected, &self.check(step, actual)));
    }
}

#[test]
fn every_inferred_type_is_true_of_the_values() {
    let mut seen = HashSet::new();
    for case in cases(0..400) {
        let mut program = case.after("arr-infer-symmetry");
        case.assert_results("inferred", &case.expected, program.interpret(ENTRY, &case.inputs));
        for value in Op::of_module(program.module()).descendants().into_iter().flat_map(Op::defined) {
            let symmetry = value.ty().symmetry();
            seen.insert((symmetry.axes().to_vec(), symmetry.parts().map(|parts| parts.sizes().len() > 1)));
        }
    }
    let kinds = [Axis::Replicated, Axis::Affine, Axis::General];
    for axes in kinds.into_iter().flat_map(|first| kinds.map(|second| vec![first, second])) {
        assert!(seen.contains(&(axes.clone(), None)), "no array is {axes:?}");
    }
    assert!([false, true].into_iter().all(|union| seen.contains(&(vec![Axis::Affine; 2], Some(union)))));
}

/// This is also what shows a polyhedron's type to be true: its elements come from that many hyperplanes.
#[test]
fn arrays_that_are_kept_as_coefficients_have_the_same_values() {
    for case in cases(400..600) {
        let mut program = case.after("arr-infer-symmetry,arr-fuse");
        case.assert_results("fused", &case.expected, program.interpret(ENTRY, &case.inputs));
    }
}

#[test]
fn native_code_has_the_same_values() {
    for case in cases(600..612) {
        let mut settings = Settings::default();
        settings.fp = FloatMode::Strict;
        let executable = case.check("compiling", case.after("arr-configure").compile(&settings));
        case.assert_results("native", &case.expected, executable.run(ENTRY, &case.inputs, NonZeroUsize::MIN));
    }
}

#[test]
fn coercing_then_applying_equals_applying_then_coercing() {
    let mut skeletons = HashSet::new();
    for case in cases(700..850) {
        let annotated = case.after("arr-infer-symmetry");
        skeletons
            .extend(case.check("coercing", coerce::both_ways(Op::of_module(annotated.module()), case.seed)));
        let case = Case { text: Op::of_module(annotated.module()).to_string(), ..case };
        let mut applied_first = case.check("coerced", case.after("arr-fuse").interpret(ENTRY, &case.inputs));
        let coerced_first = applied_first.split_off(applied_first.len() / 2);
        case.assert_results("coerced", &applied_first, Ok(coerced_first));
    }
    assert_eq!(skeletons.len(), 10, "only {skeletons:?} were applied to coerced operands");
}
