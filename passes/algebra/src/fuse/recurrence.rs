//! Interchanges a time loop with the axis along which its recurrences are independent, where each step takes several nests
//! and records a row of results. That is how a `scan` over a batch arrives.
//!
//! ```mlir
//! scf.for %t (%state, %log) { %new = generate (%i) { f(%state[%i]) }; update %log (%i) { %new[%i] at [%t, %i] } }
//! generate (%i) { scf.for %t (%own, %line) { %new = f(%own); update %line { %new at [%t] } } }        // is the result
//! ```
//!
//! The state is then in registers, and threads need not meet after each step.

use std::collections::HashMap;

use arr_analysis::{CallGraph, Linear, Range, cost, effects, known_extent, same_extent};
use arr_dialect::{Dim, Extent, Extract, Fold, Generate, Nest, Scheduled, Update};
use arr_ir::scf::For;
use arr_ir::{Builder, Mapping, Op, Value};

use crate::expand::element;

/// The instructions of a scalar op that every recurrence can afford to repeat.
const SMALL_WORK: f64 = 100.0;

pub struct Recurrences {
    time: For,
    /// How many there are.
    count: Extent,
}

impl Recurrences {
    pub fn of(time: For, calls: &CallGraph) -> Option<Self> {
        let ops = time.body().body_ops();
        let count = *ops.iter().find_map(|&op| Nest::of(op))?.extents().last()?;
        let this = Self { time, count };
        let (carried, next) = (time.carried(), time.body().yielded());
        let is_carried = |position: usize| match carried[position].ty() {
            ty if !ty.is_tensor() => !time.result(position).is_used(),
            ty if !this.spans(time.inits()[position]) || next[position].ty() != ty => false,
            ty if ty.rank() == 1 => this.is_state(carried[position]) && next[position].is_defined_in(*time),
            ty => {
                let record = Update::defining(next[position]).filter(|it| it.source() == carried[position]);
                ty.rank() == 2
                    && record.is_some_and(|it| {
                        carried[position].uses().len() == 1 && it.result(0).uses().len() == 1
                    })
            }
        };
        let is_step = |&op: &Op| match (Generate::of(op), Update::assigning(op)) {
            (Some(nest), _) => {
                let is_row = |it: Value| it.ty().rank() == 1 && this.is_state(it);
                matches!(nest.extents()[..], [extent] if same_extent(extent, count))
                    && nest.results().into_iter().all(is_row)
            }
            (_, Some(update)) => {
                this.is_record(update)
                    && carried.contains(&update.source())
                    && next.contains(&update.result(0))
            }
            _ => op.results().iter().all(|it| !it.ty().is_tensor()) && cost::of_tree(op) < SMALL_WORK,
        };
        let fits = Range::of_extent(count).low > 0
            && !Extent::dynamic(&[count]).iter().any(|it| it.is_defined_in(*time))
            && (0..carried.len()).all(is_carried)
            && ops.iter().all(|op| is_step(op) && !op.states_schedule())
            && effects::is_pure(*time, calls);
        fits.then_some(this)
    }

    /// Whether the last axis of `array` has an index for each recurrence.
    fn spans(&self, array: Value) -> bool {
        let last = array.ty().rank().checked_sub(1).and_then(|axis| known_extent(array, axis).ok());
        last.is_some_and(|extent| same_extent(extent, self.count))
    }

    /// Whether each recurrence reads only its own element of `array`.
    fn is_state(&self, array: Value) -> bool {
        array.users().into_iter().all(|user| {
            // A fold reads the elements of all the recurrences.
            let step = user.ancestor_in(self.time.body()).filter(|&it| Fold::of(it).is_none());
            let index = step.and_then(Nest::of).and_then(|it| it.indices().pop());
            user == self.time.body().terminator()
                || Extract::of(user).is_some_and(|it| Some(it.indices()[0]) == index)
        })
    }

    /// Whether `update` writes one whole row.
    fn is_record(&self, update: Update) -> bool {
        let (extents, index) = (update.extents(), update.nest().indices().pop());
        let &[row, column] = &update.position()[..] else { return false };
        let is_steady =
            |term: &(Value, i64)| Some(term.0) != index && term.0.def().is_none_or(|op| !update.contains(op));
        let is_one_row = |(last, others): (&Extent, &[Extent])| {
            same_extent(*last, self.count) && others.iter().all(|&it| it == Extent::Static(1))
        };
        extents.split_last().is_some_and(is_one_row)
            && Some(column) == index
            && Linear::of(row).terms().iter().all(is_steady)
    }

    /// Builds the interchanged nest before the loop. Gives it, and what can take the place of each result of the loop.
    pub fn interchanged(&self) -> (Generate, Vec<Value>) {
        let (b, inits) = (Builder::before(*self.time), self.time.inits());
        let is_array: Vec<_> = inits.iter().map(|it| it.ty().is_tensor()).collect();
        let arrays = |all: &[Value]| arr_dialect::shape::pick(all, &is_array, true);
        let steps = |&array: &Value| Dim::all(b, array)[..array.ty().rank() - 1].to_vec();
        let cells: Vec<_> = arrays(&inits).iter().map(steps).collect();
        let nest = Generate::with_cells(b, &[self.count], &cells, |b, own| {
            let first = |&init: &Value| match init.ty().is_tensor() && init.ty().rank() == 2 {
                true => Generate::build(b, &steps(&init), |b, at| vec![element(b, init, &[at[0], own[0]])])
                    .result(0),
                false => element(b, init, own),
            };
            let firsts: Vec<_> = inits.iter().map(first).collect();
            let time = For::build(b, self.time.bounds(), &firsts, |b, tick, state| {
                self.step(b, own[0], tick, state)
            });
            arrays(&time.compared_as(self.time).results())
        });
        let turned = |line: Value| match line.ty().rank() {
            1 => line,
            _ => {
                let extents: Vec<_> = nest.result_extents(line.position()).into_iter().rev().collect();
                Generate::build(b, &extents, |b, at| vec![Extract::build(b, line, &[at[1], at[0]], true)])
                    .result(0)
            }
        };
        let results: Vec<_> = nest.results().into_iter().map(turned).collect();
        (
            nest,
            arr_dialect::shape::weave(
                &is_array,
                &results,
                &arr_dialect::shape::pick(&inits, &is_array, false),
            ),
        )
    }

    /// One step of the recurrence number `own`.
    fn step(&self, b: Builder, own: Value, tick: Value, state: &[Value]) -> Vec<Value> {
        let mut mapping = Mapping::of(&[self.time.induction()], &[tick]);
        // What stands for each array: an element, or a line of the record.
        let mut parts = HashMap::new();
        for (old, &new) in self.time.carried().into_iter().zip(state) {
            if old.ty().is_tensor() { _ = parts.insert(old, new) } else { mapping.bind(&[old], &[new]) }
        }
        for op in self.time.body().body_ops() {
            let Some(nest) = Nest::of(op).filter(|_| op.results().iter().all(|it| it.ty().is_tensor()))
            else {
                mapping.clone_op(b, op);
                continue;
            };
            let at = [vec![b.index(0); nest.indices().len() - 1], vec![own]].concat();
            let mut values = mapping.clone_body(b.located(op.location()), nest.body(), &at);
            if let Some(update) = Update::of(op) {
                let assign = |_: Builder, _: &[Value]| (values[0], vec![values[1]]);
                values =
                    Update::build(b.located(op.location()), parts[&update.source()], &[], assign).results();
            }
            parts.extend(op.results().into_iter().zip(values));
        }
        let next: Vec<_> = self.time.body().yielded();
        // An element may itself be a read of an earlier array.
        let resolved = |value: Value| {
            let earlier = |it: &Value| parts.get(&Extract::defining(*it)?.source()).copied();
            std::iter::successors(Some(value), earlier).last().unwrap_or(value)
        };
        let next = next
            .into_iter()
            .map(|it| resolved(parts.get(&it).copied().unwrap_or_else(|| mapping.get(it))))
            .collect();
        let ops = b.block().ops().into_iter().flat_map(|op| [vec![op], op.descendants()].concat());
        let reads = ops.filter_map(Extract::of).filter(|read| parts.contains_key(&read.source()));
        let reads: Vec<_> = reads.map(|read| (read, resolved(read.result(0)))).collect();
        reads.into_iter().for_each(|(read, element)| read.replace_with(&[element]));
        next
    }
}
