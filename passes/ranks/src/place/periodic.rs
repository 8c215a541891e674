//! Turns a periodic subscript, however it is spelt, into a choice between two reads at shifts.
//!
//! ```mlir
//! %a[(%i + 1) % %n]          // becomes
//! %i + 1 < %n ? %a[%i + 1] : %a[%i + 1 - %n]
//! ```

use arr_analysis::{CallGraph, Linear, Prover, Range, effects};
use arr_dialect::{Dim, Extract};
use arr_ir::scf::If;
use arr_ir::{Builder, Mapping, Op, Opcode, Predicate, Value};
use arr_transform::{check_index, simplify};

use crate::footprint::Site;

/// The most choices that one read is split on. Each doubles it.
const MOST_CHOICES: usize = 4;

pub fn into_shifts(op: Op, calls: &CallGraph) {
    for _ in 0..MOST_CHOICES {
        let Some(site) = Site::of(op).filter(|site| !site.indices.is_empty()) else { return };
        let subscripts = |read: Extract| {
            let bounds = site.access(read.source(), &read.indices()).bounds;
            let mut irregular = (0..bounds.len()).filter(|&axis| bounds[axis].is_none());
            irregular.find_map(|axis| Some((read, axis, arithmetic(&site, read.indices()[axis])?)))
        };
        let found: Vec<_> = site.reads().into_iter().filter_map(subscripts).collect();
        if found.into_iter().filter_map(|(read, axis, ops)| split(&site, read, axis, &ops)).count() == 0 {
            return;
        }
        simplify(op, calls);
    }
}

/// The ops that compute `value` from indices alone, each after its operands.
fn arithmetic(site: &Site, value: Value) -> Option<Vec<Op>> {
    fn visit(site: &Site, value: Value, ops: &mut Vec<Op>) -> Option<()> {
        let Some(op) = value.def().filter(|op| value.is_defined_in(site.op) && !ops.contains(op)) else {
            return Some(());
        };
        effects::is_primitive(op).then_some(())?;
        op.operands().into_iter().try_for_each(|operand| visit(site, operand, ops))?;
        ops.push(op);
        Some(())
    }
    let mut ops = Vec::new();
    visit(site, value, &mut ops).map(|()| ops)
}

/// `value` as a form in the site's indices and values from outside.
fn linear(site: &Site, value: Value) -> Option<Linear> {
    let is_plain = |&(atom, _): &(Value, i64)| !atom.is_defined_in(site.op) || site.indices.contains(&atom);
    Some(Linear::exact(value)).filter(|form| form.terms().iter().all(is_plain))
}

/// Takes one step towards linear subscripts, for the one on `axis` that `ops` compute.
fn split(site: &Site, read: Extract, axis: usize, ops: &[Op]) -> Option<()> {
    let b = Builder::before(*read);
    // A copy of the read, in which `new` stands for the result of `op`.
    let with = |b: Builder, op: Op, new: Value| {
        let mut copies = Mapping::of(&op.results(), &[new]);
        ops.iter().filter(|&&other| other != op).for_each(|&other| _ = copies.clone_op(b, other));
        copies.clone_op(b, *read)
    };
    let is_choice =
        |op: &&Op| op.is(Opcode::CmpI) && op.operands().into_iter().all(|it| linear(site, it).is_some());
    if let Some(&comparison) = ops.iter().find(is_choice) {
        let arm = |holds| move |b: Builder| with(b, comparison, b.bool(holds)).results();
        read.replace_with(&If::build(b, comparison.result(0), arm(true), arm(false)).results());
        return Some(());
    }
    let (op, wrap) = ops.iter().find_map(|&op| Some((op, Periodic::of(site, op)?)))?;
    // A remainder that has the sign of its dividend can be a subscript only if it is not negative.
    let is_checked = op.is(Opcode::RemSI) && op.result(0) == read.indices()[axis];
    let value = match &wrap.truncated {
        Some(value) => value.build(b),
        None if wrap.is_natural || is_checked => wrap.floored(Builder::before(site.op), b),
        None => return None,
    };
    if !wrap.is_natural && is_checked && !read.in_bounds() {
        check_index(b, op.result(0), Dim::build(b, read.source(), axis));
    }
    let new = with(b, op, b.resize(value, op.result(0).ty().element()?));
    read.replace_with(&new.results());
    Some(())
}

/// The remainder of an index and a shift, by a `period` that the index is below.
struct Periodic {
    index: Value,
    shift: Linear,
    period: Linear,
    /// Whether it is the least that is not negative.
    is_natural: bool,
    /// The dividend, if it is that.
    truncated: Option<Linear>,
}

impl Periodic {
    fn of(site: &Site, op: Op) -> Option<Self> {
        let period = match op.opcode() {
            Opcode::RemSI | Opcode::RemUI => linear(site, op.operand(1))?,
            Opcode::AndI => {
                op.operand(1).as_int()?.checked_add(1).filter(|&it| it > 0 && it.count_ones() == 1)?.into()
            }
            _ => return None,
        };
        let (dividend, facts) = (linear(site, op.operand(0))?, Prover::at(op));
        let mut indices =
            site.indices.iter().filter(|&&it| dividend.coefficient(it) != 0 || period.coefficient(it) != 0);
        let index = *indices.next().filter(|&&it| {
            indices.next().is_none() && dividend.coefficient(it) == 1 && period.coefficient(it) == 0
        })?;
        (dividend.is_moderate() && facts.proves_within(&Linear::atom(index), &period)).then_some(())?;
        // The period is at least 1.
        let turns = period.as_atom().map_or(0, |atom| dividend.coefficient(atom));
        let shift = dividend.without(index) - period.clone() * turns;
        let is_natural = op.is(Opcode::AndI)
            || turns >= 0 && facts.proves(&(shift.clone() + turns))
            || facts.proves(&dividend);
        let is_within =
            |it: i64| dividend.range().within(Range { low: (1 - it).into(), high: (it - 1).into() });
        let truncated =
            (op.is(Opcode::RemSI) && period.as_constant().is_some_and(is_within)).then_some(dividend);
        Some(Self { index, shift, period, is_natural, truncated })
    }

    /// The remainder that is not negative, as a choice `within` the nest. The shift is worked out at `b`, before it.
    fn floored(&self, b: Builder, within: Builder) -> Value {
        let period = self.period.build(b);
        let divisor = b.maxsi(period, b.index(1));
        // The shorter way round.
        let (is_backward, distance) = match (self.shift.as_constant(), self.period.as_constant()) {
            (Some(shift), Some(period)) => {
                let ahead = shift.rem_euclid(period.max(1));
                (ahead > period - ahead, b.index(ahead.min(period - ahead)))
            }
            (Some(shift @ -1..=1), None) => (shift < 0, b.index(shift.abs())),
            (Some(shift), None) => (shift < 0, b.remui(b.index(shift.abs()), divisor)),
            (None, _) => (
                false,
                b.remui(b.addi(b.binary(Opcode::RemSI, self.shift.build(b), divisor), divisor), divisor),
            ),
        };
        let (b, index) = (within, self.index);
        if is_backward {
            let near = b.subi(index, distance);
            return b.select(b.cmpi(Predicate::Slt, near, b.index(0)), b.addi(near, period), near);
        }
        let near = b.addi(index, distance);
        b.select(b.cmpi(Predicate::Slt, near, period), near, b.subi(near, period))
    }
}
