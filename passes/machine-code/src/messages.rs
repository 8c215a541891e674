//! Communication ops, as calls of the run-time library. Its `grid/ops.rs` says what lists of words each takes.

use arr_dialect::attribute::{DEFERRED, INSPECTED};
use arr_dialect::facts::decode_mapping;
use arr_ir::{Attr, Op, Opcode, Value};

use crate::emitter::{Emitter, lowered_types};
use crate::memory::{element_of, read_slots};

/// Whether `op` is one that this lowers.
pub fn is_on_grid(op: Op) -> bool {
    arr_dialect::is_collective(op) || matches!(op.opcode(), Opcode::Rank | Opcode::Share | Opcode::Owned)
}

impl Emitter<'_> {
    fn numbers(&self, numbers: &[i64]) -> Vec<Value> {
        numbers.iter().map(|&number| self.b.index(number)).collect()
    }

    fn mapping(&self, op: Op, name: &str) -> Vec<Value> {
        self.numbers(&op.attr(name).and_then(decode_mapping).expect("ODS requires the mapping").words())
    }

    fn element_size(&self, value: Value) -> Value {
        self.b.index(element_of(value.ty()).bytes() as i64)
    }

    /// Writes `op`, and gives its lowered results. Only a scatter takes over a `dying` array.
    pub fn on_grid(&mut self, op: Op, dying: &mut Vec<Value>) -> Vec<Value> {
        let mut scattered = Vec::new();
        if op.is(Opcode::Scatter) {
            let old = self.hand_over(op, &[op.operand(0)], dying);
            scattered = self.unshare(op.result(0), &old);
        }
        let array = |position: usize| &self.arrays[&op.operand(position)];
        let segment = |group: usize| self.values.get_all(&op.segment(group));
        let flag = |name: &str| self.b.index(op.attr(name).is_some().into());
        let lists = match op.opcode() {
            Opcode::Rank => Vec::new(),
            Opcode::Share | Opcode::Owned => {
                let axis = self.b.index(op.attr("axis").and_then(Attr::as_int).unwrap_or_default());
                vec![self.mapping(op, "mapping"), vec![axis, self.values.get(op.operand(0))]]
            }
            Opcode::Fetch => vec![
                vec![array(0).block, array(0).data, self.element_size(op.operand(0)), flag(DEFERRED)],
                if op.attr(INSPECTED).is_some() { segment(3) } else { Vec::new() },
                self.mapping(op, "mapping"),
                segment(1),
                self.mapping(op, "nest"),
                segment(2),
                self.numbers(&op.ints("steps")),
                segment(3),
                self.numbers(&op.ints("pointwise")),
                vec![flag("halo")],
            ],
            Opcode::Wait => vec![self.values.get_all(&op.operands())],
            Opcode::Route => {
                let positions = 0..op.operands().len();
                let elements = |position| [array(position).data, self.element_size(op.operand(position))];
                let lengths = positions.clone().map(|position| array(position).extents[0]);
                vec![vec![array(0).data], lengths.collect(), positions.skip(1).flat_map(elements).collect()]
            }
            Opcode::Gather => vec![
                vec![array(0).data, self.element_size(op.operand(0)), array(1).data],
                self.mapping(op, "mapping"),
                self.values.get_all(&op.operands()[2..]),
                array(1).extents.clone(),
            ],
            Opcode::Scatter => vec![
                vec![scattered[1], self.element_size(op.operand(0)), array(1).data, array(2).data],
                self.mapping(op, "mapping"),
                segment(3),
                self.mapping(op, "nest"),
                segment(4),
            ],
            opcode => {
                debug_assert_eq!(opcode, Opcode::AllGather);
                let sizes = op.operands().into_iter().map(|scalar| self.element_size(scalar));
                vec![self.values.get_all(&op.operands()), sizes.collect()]
            }
        };
        let with_length = |list: Vec<Value>| [vec![self.b.index(list.len() as i64)], list].concat();
        let words = self.spill(&with_length(lists.into_iter().flat_map(with_length).collect()));
        let types = lowered_types(&op.result_types());
        let results = self.in_frame(8 * types.len() as i64, 8);
        let arguments = [self.context, self.linkage.location(self.b), words, results];
        let failed = self.ask(&op.name().replace('.', "_"), &arguments);
        self.fail_if(failed);
        if op.is(Opcode::Scatter) { scattered } else { read_slots(self.b, results, &types) }
    }
}
