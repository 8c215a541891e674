//! Where a read of a distributed array finds its element.

use crate::footprint::{Bounds, Footprint, Group, Plan};
use arr_dialect::{Extract, Fetch, Mapped, Reach};
use arr_distribution::{Format, Subscript};
use arr_ir::scf::If;
use arr_ir::{Builder, Predicate, Shape, Value};
use arr_placement::Method;
use arr_transform::check_index;

use crate::partition::function::Partitioner;
use crate::partition::inspect::Inspector;
use crate::partition::piece::{Indices, Piece};

/// How a subscript of the whole array becomes one of a local array.
#[derive(Clone, Copy)]
enum Position {
    /// Less this start.
    From(Value),
    /// The nest's local index along this axis takes its place.
    Local(usize),
    /// As the process stores a cyclic template: the array's stride is 1, and its offset 0.
    Cyclic { cycle: i64, processes: i64 },
}

/// A local array that has some elements of a distributed one.
#[derive(Clone)]
pub struct View {
    array: Value,
    positions: Vec<Position>,
}

/// A part of a halo, which has the elements whose subscript on `axis` compares so with `limit`.
#[derive(Clone)]
struct Strip {
    axis: usize,
    predicate: Predicate,
    limit: Value,
    view: View,
}

/// Where one read goes: to the first strip that has the element, or else to `main`.
#[derive(Clone)]
pub struct Source {
    whole: Mapped,
    strips: Vec<Strip>,
    main: View,
}

pub fn check_position(b: Builder, whole: &Mapped, position: &[Value]) {
    position.iter().zip(&whole.extents).for_each(|(&index, &extent)| check_index(b, index, extent.into()));
}

impl View {
    /// Where the element at `global` is, for the point with the `local` indices.
    pub fn position(&self, b: Builder, global: &[Value], local: &[Value]) -> Vec<Value> {
        let convert = |(position, &index): (&Position, &Value)| match *position {
            Position::From(start) => b.subi(index, start),
            Position::Local(axis) => local[axis],
            Position::Cyclic { cycle, processes } => {
                let rounds = b.divui(index, b.index(cycle * processes));
                b.addi(b.muli(rounds, b.index(cycle)), b.remui(index, b.index(cycle)))
            }
        };
        self.positions.iter().zip(global).map(convert).collect()
    }
}

impl Source {
    /// The fetch of its halo, if it reads one.
    pub fn halo(&self) -> Option<Fetch> {
        Fetch::defining(self.strips.first()?.view.array)
    }

    /// The same, for points that do not reach the halo.
    pub fn interior(&self) -> Self {
        Self { strips: Vec::new(), ..self.clone() }
    }

    /// The element at `global`, for the point with the `local` indices.
    pub fn read(&self, b: Builder, global: &[Value], local: &[Value], in_bounds: bool) -> Value {
        if !in_bounds {
            check_position(b, &self.whole, global);
        }
        self.choose(b, &self.strips, global, local)
    }

    fn choose(&self, b: Builder, strips: &[Strip], global: &[Value], local: &[Value]) -> Value {
        let element =
            |b: Builder, view: &View| Extract::build(b, view.array, &view.position(b, global, local), true);
        let Some((strip, rest)) = strips.split_first() else { return element(b, &self.main) };
        let is_beside = b.cmpi(strip.predicate, global[strip.axis], strip.limit);
        If::build(
            b,
            is_beside,
            |b| vec![element(b, &strip.view)],
            |b| vec![self.choose(b, rest, global, local)],
        )
        .result(0)
    }
}

impl Partitioner<'_> {
    /// Fetches what the points of `nest` read, and says where each read that is not gathered goes.
    pub fn sources(&self, b: Builder, plan: &Plan, nest: &Mapped) -> Vec<(Extract, Source)> {
        let (mut sources, mut inspector) = (Vec::new(), Inspector::new(self, plan, nest));
        for (read, access) in &plan.local {
            let piece = self.piece(b, access.array);
            let (whole, main) = (piece.whole.clone(), self.own_piece(b, plan, access, piece));
            sources.push((*read, Source { whole, strips: Vec::new(), main }));
        }
        for group in &plan.groups {
            let (b, piece) = (b.located(group.reads[0].0.location()), self.piece(b, group.array()));
            let windows = self.fetch(b, group, &piece, nest, &mut inspector);
            for (read, access) in &group.reads {
                let (strips, main) = match group.method {
                    Method::Halo => (
                        self.strips(b, plan, access, &piece, &windows),
                        self.own_piece(b, plan, access, piece.clone()),
                    ),
                    Method::Piece | Method::Window => (Vec::new(), windows[0].clone()),
                };
                sources.push((*read, Source { whole: piece.whole.clone(), strips, main }));
            }
        }
        sources
    }

    /// The rank's own `piece`, for the subscripts of `access` that name its elements.
    pub fn own_piece(&self, b: Builder, plan: &Plan, access: &Footprint, piece: Piece) -> View {
        let position =
            |axis: usize| match (piece.whole.mapping.ranges[axis], access.subscripts[axis].as_section()) {
                (None, _) => Position::From(b.index(0)),
                (_, Subscript::Triplet { axis: index, first: 0, step: 1 })
                    if plan.anchor(access, axis) == Some(0) =>
                {
                    Position::Local(index)
                }
                (Some(range), _) => match range.format {
                    Format::Block => Position::From(Indices::of(b, self.grid, &piece.whole, axis).start),
                    Format::Cyclic(cycle) => {
                        Position::Cyclic { cycle, processes: self.grid.extents()[range.dimension] as i64 }
                    }
                },
            };
        View { array: piece.local, positions: (0..access.subscripts.len()).map(position).collect() }
    }

    fn fetch(
        &self,
        b: Builder,
        group: &Group,
        piece: &Piece,
        nest: &Mapped,
        inspector: &mut Inspector,
    ) -> Vec<View> {
        let reach = |axis: usize| match &group.bounds[axis] {
            Some(Bounds { steps, low, high }) => {
                let bounds = [low, high].map(|form| form.build_with(b, |atom| self.values.get(atom)));
                Reach { steps: steps.clone(), bounds, pointwise: group.pointwise[axis] }
            }
            None => inspector.reach(b, group.hulls[axis].as_ref()),
        };
        let reaches: Vec<_> = (0..group.bounds.len()).map(reach).collect();
        let side = |(reach, extent): (&Reach, &Value)| fixed_side(reach, extent.as_int());
        let (starts, shape): (Vec<_>, Shape) = reaches.iter().zip(&piece.whole.extents).map(side).unzip();
        // A halo has two strips for each axis that is cut, whose start and extent along it vary with the rank.
        let is_halo = group.method == Method::Halo;
        let is_cut = |axis: usize| is_halo && piece.whole.mapping.ranges[axis].is_some();
        let strips = |axis: usize| {
            let mut strip = shape.clone();
            strip[axis] = None;
            [strip.clone(), strip]
        };
        let shapes: Vec<_> = match is_halo {
            true => (0..shape.len()).filter(|&axis| is_cut(axis)).flat_map(strips).collect(),
            false => vec![shape.clone()],
        };
        let fetch = Fetch::build(b, piece.local, &piece.whole, nest, &reaches, &shapes);
        if group.is_inspected() {
            fetch.with_own_bounds();
        }
        let position = |window: usize, axis: usize| {
            let Reach { steps, pointwise, .. } = &reaches[axis];
            match (steps.iter().position(|&step| step != 0), starts[axis]) {
                (Some(index), _) if *pointwise => Position::Local(index),
                (_, Some(start)) if !is_cut(axis) => Position::From(b.index(start)),
                _ => Position::From(fetch.start(window, axis)),
            }
        };
        let view = |window: usize| View {
            array: fetch.result(window),
            positions: (0..reaches.len()).map(|axis| position(window, axis)).collect(),
        };
        (0..shapes.len()).map(view).collect()
    }

    /// The parts of a halo that `access` may reach. A shift reaches only the side that it points to.
    fn strips(
        &self,
        b: Builder,
        plan: &Plan,
        access: &Footprint,
        piece: &Piece,
        windows: &[View],
    ) -> Vec<Strip> {
        let distributed =
            (0..access.subscripts.len()).filter(|&axis| piece.whole.mapping.ranges[axis].is_some());
        let mut strips = Vec::new();
        for (axis, views) in distributed.zip(windows.chunks(2)) {
            let (own, shift) = (
                Indices::of(b, self.grid, &piece.whole, axis),
                access.subscripts[axis].constants.zip(plan.anchor(access, axis)),
            );
            if shift.is_none_or(|([low, _], anchor)| low < anchor) {
                strips.push(Strip {
                    axis,
                    predicate: Predicate::Slt,
                    limit: own.start,
                    view: views[0].clone(),
                });
            }
            if shift.is_none_or(|([_, high], anchor)| high > anchor) {
                let limit = b.addi(own.start, own.count.value(b));
                strips.push(Strip { axis, predicate: Predicate::Sge, limit, view: views[1].clone() });
            }
        }
        strips
    }
}

/// The start and the extent of one axis of a window, as far as they are static.
fn fixed_side(reach: &Reach, extent: Option<i64>) -> (Option<i64>, Option<i64>) {
    let [low, high] =
        reach.bounds.map(|bound| bound.as_int().filter(|_| reach.steps.iter().all(|&step| step == 0)));
    let clip = |index: i64| Some(index.clamp(0, extent?));
    let start = low.and_then(|low| if low <= 0 { Some(0) } else { clip(low) });
    (start, high.and_then(|high| Some((clip(high.saturating_add(1))? - start?).max(0))))
}
