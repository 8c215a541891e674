//! Slices, read and written, and padding.

use arr_dialect::Extent;
use arr_ir::scf::If;
use arr_ir::{Builder, Op, Predicate, Type, Value};

use super::generate;
use crate::linalg::structured::cannot_fault;
use crate::linear::{Linear, Number};
use crate::shapes::Shapes;
use crate::space;

/// A strided part of an array.
struct Window {
    /// The extents of the part.
    space: Vec<Extent>,
    /// Where each of its elements lies in the whole.
    position: Vec<Linear>,
}

impl Window {
    /// The window of a slice op, whose offsets, sizes and strides start at operand group `first`.
    /// The type of the `part` may lack axes of extent 1.
    fn of(op: Op, first: usize, part: Type) -> Self {
        let b = Builder::before(op);
        let list = |group, name| Number::list(op, name, &op.segment(first + group));
        let (offsets, sizes, strides) =
            (list(0, "static_offsets"), list(1, "static_sizes"), list(2, "static_strides"));
        let (shape, mut window) = (part.shape(), Self { space: Vec::new(), position: Vec::new() });
        for (axis, written) in op.ints("static_sizes").into_iter().enumerate() {
            let mut index = Linear::constant(offsets[axis], shape.len());
            let next = window.space.len();
            if shape.get(next).is_some_and(|&extent| written != 1 || extent == Some(1)) {
                index.steps[next] = strides[axis];
                window.space.push(sizes[axis].extent(b));
            }
            window.position.push(index);
        }
        window
    }

    /// `whole` with `part`, which must have the window's extents, written into the window.
    fn write(&self, shapes: &mut Shapes, b: Builder, part: Value, whole: Value) -> Value {
        let part = shapes.expect_extents(b, part, &self.space);
        space::write(shapes, b, part, whole, &self.position)
    }
}

pub fn extract(shapes: &mut Shapes, op: Op) -> Value {
    let window = Window::of(op, 1, op.result(0).ty());
    space::read(shapes, Builder::before(op), op.operand(0), &window.position, &window.space)
}

pub fn insert(shapes: &mut Shapes, op: Op) -> Value {
    Window::of(op, 2, op.operand(0).ty()).write(shapes, Builder::before(op), op.operand(0), op.operand(1))
}

pub fn pad(shapes: &mut Shapes, op: Op) -> Value {
    let b = Builder::before(op);
    let low = Number::list(op, "static_low", &op.segment(1));
    let high = Number::list(op, "static_high", &op.segment(2));
    let inner = shapes.extents(b, op.operand(0));
    confine_to_padding(op, &low, &inner);
    let padded = |axis: usize| low[axis].plus(b, high[axis]).plus(b, inner[axis].into()).extent(b);
    let padding = generate(shapes, op, &(0..inner.len()).map(padded).collect::<Vec<_>>());
    embed(shapes, b, op.operand(0), padding, &low)
}

/// The body of a `tensor.pad` will run at every index, but need only make sense outside the source, which has
/// `extents` and starts at `corner`. So one that could fault goes under a branch.
fn confine_to_padding(op: Op, corner: &[Number], extents: &[Extent]) {
    let (ops, end) = (op.body().body_ops(), op.body().terminator());
    if ops.iter().copied().all(cannot_fault) {
        return;
    }
    let (b, padding) = (Builder::before(end), end.operand(0));
    let mut in_source = b.bool(true);
    for (axis, index) in op.body().args().into_iter().enumerate() {
        let offset = b.subi(index, corner[axis].value(b));
        in_source = b.andi(in_source, b.cmpi(Predicate::Ult, offset, extents[axis].value(b)));
    }
    let compute = |b: Builder| {
        ops.iter().for_each(|&inner| b.take(inner));
        vec![padding]
    };
    end.set_operand(0, If::build(b, in_source, |b| vec![b.zero(padding.ty())], compute).result(0));
}

/// `whole` with `part` written into it from `corner` on.
pub fn embed(shapes: &mut Shapes, b: Builder, part: Value, whole: Value, corner: &[Number]) -> Value {
    let index = |(axis, &offset)| Linear { offset, ..Linear::axis(axis, corner.len()) };
    space::write(shapes, b, part, whole, &corner.iter().enumerate().map(index).collect::<Vec<_>>())
}
