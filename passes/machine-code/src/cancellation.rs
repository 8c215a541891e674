//! Lets the host stop a call. Each task, each recursive call and each turn of a loop that may be long looks at its flag.
//! Inner loops that are short, or that stream through an array, do not.

use arr_analysis::Range;
use arr_dialect::{Load, Store};
use arr_ir::scf::For;
use arr_ir::{Element, Op, Opcode, Predicate, Value};

use crate::emitter::Emitter;
use crate::memory::read;

/// The most iterations, inner ones included, that a loop may take without a look.
const UNPOLLED: i128 = 1 << 24;
/// How many definitions lie between an offset and the index that it advances with, at most.
const OFFSET_DEPTH: u32 = 8;

pub fn may_be_long(op: For) -> bool {
    iterations(op) > UNPOLLED
}

/// A bound on the innermost iterations of `op`. An array's length counts as just short enough.
fn iterations(op: For) -> i128 {
    let [lower, upper, step] = op.bounds().map(Range::of);
    let may_wrap = op.is_unsigned() && lower.low.min(upper.low) < 0;
    let trips = if may_wrap { i128::MAX } else { (upper.high - lower.low).max(1) / step.low.max(1) };
    let trips = if trips > UNPOLLED && streams(op) { UNPOLLED } else { trips };
    trips.saturating_mul(unpolled_within(*op).max(1))
}

fn unpolled_within(op: Op) -> i128 {
    let of = |inner: Op| match (inner.opcode(), For::of(inner)) {
        (_, Some(inner)) => Some(iterations(inner)).filter(|&count| count <= UNPOLLED).unwrap_or(1),
        (Opcode::Call, _) => UNPOLLED,
        _ => unpolled_within(inner),
    };
    op.blocks().into_iter().flat_map(|block| block.ops()).map(of).max().unwrap_or(0)
}

/// Whether each turn of `op` touches a later part of some array.
fn streams(op: For) -> bool {
    let offset = |op: Op| Load::of(op).map(Load::offset).or_else(|| Store::of(op).map(Store::offset));
    op.body()
        .ops()
        .into_iter()
        .filter_map(offset)
        .any(|offset| advances(offset, op.induction(), OFFSET_DEPTH))
}

fn advances(offset: Value, index: Value, depth: u32) -> bool {
    use Opcode::{AddI, Broadcast, IndexCast, MulI, ShLI, SubI};
    let linear = offset
        .def()
        .filter(|op| depth > 0 && matches!(op.opcode(), AddI | Broadcast | IndexCast | MulI | ShLI | SubI));
    offset == index
        || linear.is_some_and(|op| op.operands().into_iter().any(|term| advances(term, index, depth - 1)))
}

impl Emitter<'_> {
    /// Fails if the host has asked the call to stop.
    pub fn poll(&mut self) {
        let (b, byte) = (self.b, self.b.ty(Element::I8));
        let flag = read(b, self.pointer(), self.context);
        let is_set = b.op(Opcode::LlvmLoad).operands(&[flag]).flag("volatile_", true).value(byte);
        self.fail_if(b.cmpi(Predicate::Ne, is_set, b.zero(byte)));
    }
}
