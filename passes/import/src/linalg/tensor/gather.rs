//! `tensor.gather` and `tensor.scatter`.

use arr_dialect::{Affine, Extent, Extract, Select};
use arr_ir::{Builder, Element, Op, Type, Value};

use crate::linear::{Linear, Number};
use crate::shapes::{Shapes, sharpest};
use crate::space;
use crate::space::update;

/// Where the index along one axis of the whole array comes from.
enum Origin {
    /// This entry of a tuple of coordinates.
    Coordinate(i64),
    /// This axis of the slices.
    Axis(usize),
}

/// Slices of an array, one for each tuple of coordinates.
struct Slices {
    /// The extents of the list of tuples, then those of a slice.
    space: Vec<Extent>,
    origins: Vec<Origin>,
}

impl Slices {
    /// `addressed` names the axes of `whole` that `coordinates` index. `slices` has them with extent 1, or not at all.
    fn new(
        shapes: &mut Shapes,
        b: Builder,
        whole: Value,
        coordinates: Value,
        addressed: &[i64],
        slices: Type,
    ) -> Self {
        let mut space = shapes.extents(b, coordinates);
        space.pop();
        let keeps_rank = slices.rank() == space.len() + whole.ty().rank();
        let origin = |(axis, extent)| match addressed.iter().position(|&other| other == axis) {
            Some(entry) => {
                space.extend(keeps_rank.then_some(Extent::Static(1)));
                Origin::Coordinate(entry as i64)
            }
            None => {
                space.push(extent);
                Origin::Axis(space.len() - 1)
            }
        };
        let origins = (0..).zip(shapes.extents(b, whole)).map(origin).collect();
        Self { space, origins }
    }
}

pub fn gather(shapes: &mut Shapes, op: Op) -> Value {
    let (b, source, coordinates) = (Builder::before(op), op.operand(0), op.operand(1));
    let Slices { space, origins } =
        Slices::new(shapes, b, source, coordinates, &op.ints("gather_dims"), op.result(0).ty());
    let index = |origin| match origin {
        Origin::Axis(axis) => Affine::iota(b, axis, &space),
        Origin::Coordinate(entry) => {
            let tuple = (0..coordinates.ty().rank() - 1).map(|axis| Linear::axis(axis, space.len()));
            let indices: Vec<_> =
                tuple.chain([Linear::constant(Number::Static(entry), space.len())]).collect();
            space::read(shapes, b, coordinates, &indices, &space)
        }
    };
    let indices: Vec<_> = origins.into_iter().map(index).collect();
    shapes.shaped(b, Select::build(b, sharpest(source), &indices), &space)
}

pub fn scatter(shapes: &mut Shapes, op: Op) -> Value {
    let (b, target, coordinates) = (Builder::before(op), op.operand(1), op.operand(2));
    let Slices { space, origins } =
        Slices::new(shapes, b, target, coordinates, &op.ints("scatter_dims"), op.operand(0).ty());
    let source = shapes.expect_extents(b, op.operand(0), &space);
    update(shapes, b, target, &space, |b, indices| {
        let index = |origin| match origin {
            Origin::Axis(axis) => indices[axis],
            Origin::Coordinate(entry) => {
                let at = [&indices[..coordinates.ty().rank() - 1], &[b.index(entry)]].concat();
                b.resize(Extract::build(b, coordinates, &at, true), Element::Index)
            }
        };
        (Extract::build(b, source, indices, true), origins.into_iter().map(index).collect())
    })
}
