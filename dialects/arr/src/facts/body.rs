//! Runs scalar code on forms, to find how its values depend on a chosen set of indices.

use std::collections::HashMap;

use arr_ir::scf::For;
use arr_ir::{Block, Element, Op, Opcode, Predicate, Value};
use arr_symmetry::{Degree, Form, Interval, Symmetry, rule};

use super::boolean::{comparison, connective, is_boolean};
use crate::{Extract, Nest};

/// A side of a comparison that varies must stay this close to zero, for the comparison to be a half-space.
/// The other side can then be clamped to twice this, and their difference cannot overflow.
pub const LARGEST_SIDE: i64 = 1 << 61;

/// How many definitions deep a scalar is looked into.
pub const LOOKBACK: usize = 6;

/// The form of each value of a block.
pub struct Forms {
    known: HashMap<Value, Form>,
    /// The degree of what the block does beside giving values, such as checks.
    effects: Degree,
}

impl Forms {
    /// Analyses `block`, whose arguments have the forms `arguments`.
    pub fn of(block: Block, arguments: Vec<Form>) -> Self {
        Self::reading(block, arguments, &HashMap::new())
    }

    /// As [`Self::of`], given the symmetry of some `arrays` that the block reads.
    pub fn reading(block: Block, arguments: Vec<Form>, arrays: &HashMap<Value, Symmetry>) -> Self {
        let known = block.args().into_iter().zip(arguments).collect();
        let mut forms = Self { known, effects: Degree::Constant };
        for op in block.body_ops() {
            let degrees = op.inputs_and_captures().into_iter().map(|input| forms.degree(input));
            let opaque = Degree::of_function(degrees);
            if !is_function_of_inputs(op) {
                forms.effects = Degree::Higher;
            } else if op.results().is_empty() {
                forms.effects = forms.effects.max(opaque);
            }
            let read = Extract::of(op).and_then(|read| {
                let degrees: Vec<_> = read.indices().into_iter().map(|index| forms.degree(index)).collect();
                Some(rule::extract(arrays.get(&read.source())?, &degrees))
            });
            let form = read.or_else(|| transfer(op, opaque, &|operand| forms.get(operand)));
            let form = form.unwrap_or(opaque.into());
            forms.known.extend(op.results().into_iter().map(|result| (result, form.clone())));
        }
        forms
    }

    /// The form of a value that the block defines or captures.
    pub fn get(&self, value: Value) -> Form {
        self.known.get(&value).cloned().unwrap_or_else(|| invariant(value, LOOKBACK))
    }

    /// The degree of [`Self::get`].
    pub fn degree(&self, value: Value) -> Degree {
        self.known.get(&value).map_or(Degree::Constant, |form| form.degree)
    }

    /// The form of `value` as the block's result. A check that varies must run at every index.
    pub(crate) fn of_result(&self, value: Value) -> Form {
        if self.effects == Degree::Constant { self.get(value) } else { Degree::Higher.into() }
    }

    /// Whether `op` is a comparison of affine forms that are known not to wrap.
    pub fn is_exact_comparison(&self, op: Op) -> bool {
        exact_predicate(op, &|operand| self.get(operand)).is_some()
    }
}

/// The arrays from outside `op` whose elements its body reads, other than within a region.
pub fn arrays_read(op: Op) -> Vec<Value> {
    let reads = op.blocks().into_iter().take(1).flat_map(Block::ops).filter_map(Extract::of);
    reads.map(Extract::source).filter(|source| !source.is_defined_in(op)).collect()
}

/// Whether running `op` again on the same inputs would change nothing.
pub fn is_function_of_inputs(op: Op) -> bool {
    let harmless = |op: Op| {
        op.is(Opcode::Check) || op.is(Opcode::Call) || op.region(0).is_some() || op.is_memory_effect_free()
    };
    op.is_memory_effect_free() || harmless(op) && op.descendants().into_iter().all(harmless)
}

/// The type of a scalar, with the bounds that its definition shows.
pub fn scalar_symmetry(value: Value) -> Symmetry {
    Symmetry::scalar(invariant(value, LOOKBACK).range)
}

/// The width of a scalar integer other than `i1`.
fn width(value: Value) -> Option<u32> {
    let element = value.ty().element().filter(|_| !value.ty().is_shaped())?;
    (!element.is_float() && element != Element::I1).then_some(element.bits())
}

fn invariant(value: Value, depth: usize) -> Form {
    let range = || {
        let (bits, depth) = (width(value)?, depth.checked_sub(1)?);
        if let Some(op) = value.def() {
            return transfer(op, Degree::Constant, &|operand| invariant(operand, depth))?.range;
        }
        if let Some(nest) = value.binder().and_then(Nest::of).filter(|nest| nest.body() == value.block()) {
            // The nest may not have been verified yet.
            let extent = nest.ints("static_extents").get(value.position()).copied();
            return Some(Interval::of_indices(extent.filter(|&extent| extent >= 0)));
        }
        let counted =
            For::of(value.binder()?).filter(|counted| value.position() == 0 && !counted.is_unsigned())?;
        let [lower, upper] = [0, 1].map(|bound| invariant(counted.operand(bound), depth).bounds(bits));
        Form::integer(Degree::Constant, Some(lower.hull(upper)), bits).range
    };
    Form { range: range(), ..Degree::Constant.into() }
}

/// The form of the one result of `op`, if more is known than `opaque`, the degree of any function.
fn transfer(op: Op, opaque: Degree, of: &dyn Fn(Value) -> Form) -> Option<Form> {
    let [result] = op.results()[..] else { return None };
    if is_boolean(result) {
        let parts = match exact_predicate(op, of) {
            Some(predicate) => comparison(predicate, (), (), |(), ()| ()),
            None => connective(op, |operand| Some(of(operand).as_parts()?.filled(()))),
        };
        return (opaque != Degree::Constant).then(|| Form::polyhedron(parts.map(|region| region.parts())));
    }
    let bits = width(result)?;
    let constant = |value| Form::integer(Degree::Constant, Some(Interval::point(value)), bits);
    let bounded = |x, y, operation| {
        Form::integer(opaque, of(x).bounds(bits).combine(of(y).bounds(bits), operation), bits)
    };
    // A verifier may come here from a use that stands before `op`, which MLIR has then yet to check.
    Some(match (op.opcode(), &op.operands()[..]) {
        (Opcode::Constant, []) => constant(result.as_int()?),
        (Opcode::AddI, &[x, y]) => of(x).add(&of(y), bits),
        (Opcode::SubI, &[x, y]) => of(x).subtract(&of(y), bits),
        (Opcode::MulI, &[x, y]) => of(x).multiply(&of(y), bits),
        (Opcode::ShLI, &[x, shift]) => {
            let shift = shift.as_int().filter(|shift| (0..i64::from(bits) - 1).contains(shift))?;
            of(x).multiply(&constant(1 << shift), bits)
        }
        (Opcode::MinSI, &[x, y]) => bounded(x, y, |a, b| Some(a.min(b))),
        (Opcode::MaxSI, &[x, y]) => bounded(x, y, |a, b| Some(a.max(b))),
        (Opcode::Select, &[condition, x, y]) if of(condition).degree == Degree::Constant => {
            of(x).join(&of(y))
        }
        (Opcode::ExtSI | Opcode::TruncI | Opcode::IndexCast, &[x]) => of(x).resize(width(x)?, bits),
        (Opcode::ExtUI | Opcode::IndexCastUI, &[x]) => {
            let (from, source) = (width(x)?, of(x));
            if from >= bits || source.bounds(from).least >= 0 {
                source.resize(from, bits)
            } else {
                Form::integer(opaque, Some(Interval { least: 0, most: (1 << from) - 1 }), bits)
            }
        }
        _ => return None,
    })
}

fn exact_predicate(op: Op, of: &dyn Fn(Value) -> Form) -> Option<Predicate> {
    let (predicate, bits) = (Predicate::of(op)?, width(op.operand(0))?);
    let allowed =
        Interval { least: if predicate.as_signed().1 { 0 } else { -LARGEST_SIDE }, most: LARGEST_SIDE };
    let exact = |side: Form| {
        side.degree == Degree::Constant || side.is_exact(bits) && side.bounds(bits).is_within(allowed)
    };
    op.operands().into_iter().map(of).all(exact).then_some(predicate)
}
