//! Branches, loops and checks whose conditions may differ from lane to lane.

use arr_analysis::{Linear, cost, effects, is_loop};
use arr_dialect::Check;
use arr_ir::scf::{For, If, While};
use arr_ir::{Block, Builder, Element, Op, Opcode, Predicate, Value};

use super::flags::Flags;
use super::{Mask, Widener, wide_type};

/// An arm that costs more than this is worth a test of whether any lane takes it.
const WORTH_SKIPPING: f64 = 12.0;

pub fn narrowed(b: Builder, mask: Mask, condition: Value) -> Value {
    mask.map_or(condition, |mask| b.andi(mask, condition))
}

/// The outcome of a condition that is one constant in every lane.
fn constant(condition: Value) -> Option<bool> {
    Some(condition.constant()?.as_splat()?.as_int()? != 0)
}

/// What an arm gives that no lane takes.
fn unused(b: Builder, results: &[Value], width: usize) -> Vec<Value> {
    results.iter().map(|result| b.zero(wide_type(result.ty(), width))).collect()
}

impl Widener<'_> {
    /// Copies `block`, and gives what it yields as `receivers` take it.
    pub(super) fn yielding(
        &mut self,
        b: Builder,
        block: Option<Block>,
        mask: Mask,
        receivers: &[Value],
    ) -> Vec<Value> {
        let Some(block) = block else { return Vec::new() };
        self.block(b, block, mask);
        self.passed(b, &block.yielded(), receivers)
    }

    pub(super) fn branch(&mut self, b: Builder, op: If, mask: Mask) -> Vec<Value> {
        let (condition, results) = (self.values.get(op.condition()), op.results());
        if !self.variance.diverges(*op) {
            let [then, otherwise] = [true, false].map(|taken| {
                b.region(&[], Opcode::ScfYield, |b, _| self.yielding(b, op.arm(taken), mask, &results))
            });
            return If::from_arms(b, condition, then, otherwise).results();
        }
        if let Some(taken) = constant(condition) {
            return self.yielding(b, op.arm(taken), mask, &results);
        }
        // Masked loads from rows that do not exist take hundreds of cycles, where they fall on no page.
        let (together, width) = (self.split_condition(b, op.condition()).0, self.width);
        let mut taken = |b: Builder| self.masked_arm(b, op.arm(true), narrowed(b, mask, condition), &results);
        let then = match together.as_bool() {
            Some(true) => taken(b),
            _ => If::build(b, together, taken, |b| unused(b, &results, width)).results(),
        };
        let otherwise = self.masked_arm(b, op.arm(false), narrowed(b, mask, b.noti(condition)), &results);
        then.into_iter()
            .zip(otherwise)
            .map(|(then, otherwise)| b.select(condition, then, otherwise))
            .collect()
    }

    fn masked_arm(&mut self, b: Builder, arm: Option<Block>, mask: Value, results: &[Value]) -> Vec<Value> {
        let heeds_mask = |op: &Op| {
            let maskable = matches!(op.opcode(), Opcode::Load | Opcode::Store | Opcode::Check)
                || effects::is_division(*op);
            effects::is_speculatable(*op)
                || maskable && op.operands().into_iter().any(|operand| self.variance.varies(operand))
        };
        if arm
            .is_none_or(|arm| cost::of_block(arm) <= WORTH_SKIPPING && arm.body_ops().iter().all(heeds_mask))
        {
            return self.yielding(b, arm, Some(mask), results);
        }
        let width = self.width;
        If::build(
            b,
            b.any(mask),
            |b| self.yielding(b, arm, Some(mask), results),
            |b| unused(b, results, width),
        )
        .results()
    }

    pub(super) fn counted_loop(&mut self, b: Builder, op: For, mask: Mask) -> Vec<Value> {
        let (carried, inits) = (op.carried(), self.passed(b, &op.inits(), &op.carried()));
        if let Some(columns) = self.columns(op) {
            return self.loop_by_tiles(b, op, &columns, &inits, mask);
        }
        if !self.variance.diverges(*op) {
            let copy =
                For::build(b, op.bounds().map(|bound| self.values.get(bound)), &inits, |b, index, state| {
                    self.values.bind(&op.body().args(), &[&[index], state].concat());
                    self.yielding(b, Some(op.body()), mask, &carried)
                });
            return copy.compared_as(op).results();
        }
        // Every lane takes as many trips as the one with the most, and keeps its values once it has had its own.
        let [lower, upper, step] = op.bounds().map(|bound| self.wide(b, bound));
        let runs = narrowed(
            b,
            mask,
            b.cmpi(if op.is_unsigned() { Predicate::Ult } else { Predicate::Slt }, lower, upper),
        );
        let (zero, one) = (b.int(lower.ty(), 0), b.int(lower.ty(), 1));
        let span = b.select(runs, b.subi(upper, lower), zero);
        let trips = if op.bounds()[2].as_int() == Some(1) {
            span
        } else {
            b.ceildivui(span, b.select(runs, step, one))
        };
        let (scalar, most) = (op.induction().ty(), b.across_lanes(Opcode::MaxUI, trips));
        let (is_triangle, width) = (self.is_triangle(op), self.width);
        let mut run = |[start, end]: [Value; 2], inits: &[Value], is_common: bool| {
            let copy = For::build(b, [start, end, b.int(scalar, 1)], inits, |b, trip, state| {
                let [first, _, stride] = op.bounds();
                let index = match self.variance.varies(op.induction()) {
                    true => b.addi(lower, b.muli(b.splat(trip, self.width), step)),
                    false => b.addi(self.values.get(first), b.muli(trip, self.values.get(stride))),
                };
                self.values.bind(&op.body().args(), &[&[index], state].concat());
                if is_common {
                    return self.yielding(b, Some(op.body()), mask, &carried);
                }
                let active = b.cmpi(Predicate::Ult, b.splat(trip, self.width), trips);
                let next = self.yielding(b, Some(op.body()), Some(active), &carried);
                next.into_iter().zip(state).map(|(next, &kept)| b.select(active, next, kept)).collect()
            });
            copy.set_attr("unsignedCmp", arr_ir::Attr::unit(b.context()));
            copy.results()
        };
        if !is_triangle {
            return run([b.int(scalar, 0), most], &inits, false);
        }
        let counted = mask.map_or(trips, |mask| b.select(mask, trips, b.splat(most, width)));
        let fewest = b.across_lanes(Opcode::MinUI, counted);
        let common = run([b.int(scalar, 0), fewest], &inits, true);
        run([fewest, most], &common, false)
    }

    /// Whether each lane has one trip more than its neighbour, so that most trips need no mask of their own.
    fn is_triangle(&self, op: For) -> bool {
        let [lower, upper, _] = op.bounds().map(Linear::of);
        let slope = self.index.and_then(|(index, _)| self.variance.stride(&(upper - lower), index));
        slope.is_some_and(|slope| slope.unsigned_abs() == 1) && !op.descendants().into_iter().any(is_loop)
    }

    pub(super) fn while_loop(&mut self, b: Builder, op: While, mask: Mask) -> Vec<Value> {
        let (before, after) = (op.before(), op.after());
        let diverges = self.variance.diverges(*op);
        // A loop that lanes leave one by one also carries who is left, and the results of those that are gone.
        let (mut extra, flags) = (Vec::new(), Flags::deciding(op.condition(), self.surroundings.target));
        if diverges {
            extra.push(flags.hold(b, mask.unwrap_or_else(|| b.splat(b.bool(true), self.width))));
            extra.extend(op.result_types().into_iter().map(|ty| b.zero(wide_type(ty, self.width))));
        }
        let inits = [self.passed(b, &op.operands(), &before.args()), extra].concat();
        let this = std::cell::RefCell::new(self);
        let test = |b: Builder, state: &[Value]| {
            let this = &mut **this.borrow_mut();
            let (state, extra) = state.split_at(before.args().len());
            this.values.bind(&before.args(), state);
            let active = extra.first().map(|&held| flags.mask(b, held));
            this.block(b, before, active.or(mask));
            let (condition, forwarded) =
                (this.values.get(op.condition()), this.passed(b, &op.forwarded(), &after.args()));
            let Some((active, results)) = active.zip(extra.get(1..)) else {
                return [vec![condition], forwarded].concat();
            };
            let latest = op
                .forwarded()
                .into_iter()
                .zip(results)
                .map(|(value, &kept)| b.select(active, this.wide(b, value), kept));
            let latest: Vec<_> = latest.collect();
            let (together, apart) = this.split_condition(b, op.condition());
            let staying = b.andi(extra[0], flags.hold(b, apart));
            [vec![b.andi(together, flags.any(b, staying))], forwarded, vec![staying], latest].concat()
        };
        let step = |b: Builder, state: &[Value]| {
            let this = &mut **this.borrow_mut();
            let (state, extra) = state.split_at(after.args().len());
            this.values.bind(&after.args(), state);
            [
                &this.yielding(
                    b,
                    Some(after),
                    extra.first().map(|&held| flags.mask(b, held)).or(mask),
                    &before.args(),
                ),
                extra,
            ]
            .concat()
        };
        let mut results = While::build(b, &inits, test, step).results();
        results.split_off(results.len() - op.results().len())
    }

    /// The copy of a varying `condition`, as the conjunction of a scalar and a mask. A limit on the trips that all
    /// lanes share then costs no mask instruction.
    fn split_condition(&self, b: Builder, condition: Value) -> (Value, Value) {
        let parts = condition.defined_by(Opcode::AndI).map(Op::operands).unwrap_or_default();
        match parts.iter().position(|&part| !self.variance.varies(part)) {
            Some(uniform) => (self.values.get(parts[uniform]), self.wide(b, parts[1 - uniform])),
            None => (b.bool(true), self.values.get(condition)),
        }
    }

    /// Reports the first lane that fails.
    pub(super) fn check(&mut self, b: Builder, op: Check, mask: Mask) -> Vec<Value> {
        let failing = narrowed(b, mask, b.noti(self.wide(b, op.condition())));
        let report = |b: Builder| {
            let lanes = b.iota(Element::I32, self.width, 1);
            let first = b.across_lanes(
                Opcode::MinUI,
                b.select(failing, lanes, b.int(lanes.ty(), self.width as i64 - 1)),
            );
            let first = b.resize(first, Element::Index);
            let values: Vec<_> =
                op.values().into_iter().map(|value| b.lane(self.wide(b, value), first)).collect();
            Check::build(b, b.bool(false), op.message(), &values);
            Vec::new()
        };
        if constant(failing) != Some(false) {
            If::build(b, b.any(failing), report, |_| Vec::new());
        }
        Vec::new()
    }
}
