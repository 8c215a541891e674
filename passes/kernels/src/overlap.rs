//! `--arr-overlap-tiles` follows `overlap` and `steps`: it runs a [`Stencil`] a tile at a time, for several time steps
//! while the tile is in cache. Each tile is a task, so the nests within it have none of their own.
//!
//! Tiles overlap: each step computes a margin around the tile, narrower every time, as far as the later steps will
//! read. So tiles need nothing from each other, and threads meet only once for all those steps. Each element is
//! computed just as it would have been, so no result changes. On a periodic axis the margin goes on round the ends.

use std::collections::HashMap;

use arr_analysis::{Stencil, uncast};
use arr_dialect::{Cast, Dim, Extent, Extract, Generate, Parallel, Schedule, Scheduled};
use arr_ir::pass::Pass;
use arr_ir::scf::For;
use arr_ir::{Builder, Element, Mapping, Op, Opcode, Predicate, Type, Value};
use arr_transform::{modelled_cycles_within, simplify};

use crate::destination::{build, copy, write};
use crate::place::Place;
use crate::space::{bounded, sealed, shifted, unravel};

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-overlap-tiles",
    summary: "Run time loops and chains of stencils a tile at a time",
    options: &[],
    run: |pass| {
        crate::in_functions(pass.module, |func, calls| {
            let is_tiled = |op: Op| op.is_overlapped();
            let outermost = func.find_all(|op| (is_tiled(op) && !op.ancestors().any(is_tiled)).then_some(op));
            if outermost.into_iter().filter_map(Tiling::of).map(|tiling| tiling.apply()).count() > 0 {
                simplify(func, calls);
            }
        })
    },
};

/// A stencil, and how its space and its time are cut.
struct Tiling {
    stencil: Stencil,
    sizes: Vec<i64>,
    steps: i64,
}

/// A range on each axis that is cut.
struct Tile {
    starts: Vec<Value>,
    ends: Vec<Value>,
    /// The extent of the one axis, if its ends meet. A margin then goes on round them.
    period: Option<Value>,
}

impl Tile {
    /// Where the tile with a `margin` starts in an array of `extents`, and its extents there.
    fn within(&self, b: Builder, margin: Value, extents: &[Extent]) -> (Vec<Value>, Vec<Extent>) {
        let (mut origin, mut lengths) = (Vec::new(), extents.to_vec());
        for (axis, (&start, &end)) in self.starts.iter().zip(&self.ends).enumerate() {
            let clip = |position: Value| b.minsi(b.maxsi(position, b.index(0)), bounded(b, extents[axis]));
            let (first, length) = match self.period {
                Some(period) => {
                    let (first, length) =
                        (b.subi(start, margin), b.addi(b.subi(clip(end), start), b.addi(margin, margin)));
                    let is_whole = b.cmpi(Predicate::Sge, length, period);
                    (sealed(b, b.select(is_whole, b.index(0), self.wrap(b, first))), b.minsi(length, period))
                }
                None => {
                    let first = sealed(b, clip(b.subi(start, margin)));
                    (first, b.subi(clip(b.addi(end, margin)), first))
                }
            };
            origin.push(first);
            lengths[axis] = sealed(b, length).into();
        }
        (origin, lengths)
    }

    /// A `position` that is less than a period before the axis, on it.
    fn wrap(&self, b: Builder, position: Value) -> Value {
        self.period.map_or(position, |period| {
            b.select(b.cmpi(Predicate::Slt, position, b.index(0)), b.addi(position, period), position)
        })
    }

    /// Where `position` lies in a part that starts at `origin`.
    fn local(&self, b: Builder, position: &[Value], origin: &[Value]) -> Vec<Value> {
        let mut local = position.to_vec();
        local.iter_mut().zip(origin).for_each(|(index, &start)| *index = self.wrap(b, b.subi(*index, start)));
        local
    }

    /// The inverse of [`Self::local`].
    fn global(&self, b: Builder, position: &[Value], origin: &[Value]) -> Vec<Value> {
        let mut global = shifted(b, position, origin);
        if let Some(period) = self.period {
            global[0] = self.wrap(b, b.subi(global[0], period));
        }
        global
    }
}

/// The part of a state array that a tile holds.
#[derive(Clone)]
struct Part {
    array: Value,
    origin: Vec<Value>,
    /// Whether it is just the tile, with no margin.
    is_exact: bool,
}

type Parts = HashMap<Value, Part>;

impl Tiling {
    fn of(op: Op) -> Option<Self> {
        let Schedule { overlap: sizes, steps, .. } = op.schedule();
        let stencil = Stencil::ending_in(op).filter(|stencil| stencil.near() >= sizes.len())?;
        Some(Self { stencil, sizes, steps: steps.unwrap_or(1) })
    }

    /// How much wider than its results the arrays are that one pass through the stages reads.
    fn reach(&self) -> i64 {
        self.stencil.stages.iter().map(|stage| stage.reach(self.sizes.len())).sum()
    }

    fn apply(&self) {
        if let Some(time) = self.stencil.time {
            return time.replace_with(&self.tile_loop(Builder::before(*time), time));
        }
        let nests: Vec<_> = self.stencil.stages.iter().map(|stage| *stage.nest).collect();
        let last = self.stencil.stages.last().expect("a stencil has a stage").nest;
        let extents: Vec<_> = (0..last.results().len()).map(|i| last.result_extents(i)).collect();
        let results = self.each_tile(Builder::before(*last), &last.results(), &extents, |b, tile| {
            let mut parts = Parts::new();
            self.pass(b, &nests, tile, b.index(0), Mapping::default(), &mut parts);
            last.results().iter().map(|result| parts[result].clone()).collect()
        });
        last.replace_with(&results);
        nests.into_iter().rev().skip(1).for_each(Op::erase);
    }

    fn tile_loop(&self, b: Builder, time: For) -> Vec<Value> {
        let extents: Vec<_> = time.inits().into_iter().map(|init| Dim::all(b, init)).collect();
        let (steps, trips, depth) = (b.index(self.steps), trip_count(b, time), self.sizes.len());
        let rounds = For::count(b, b.ceildivui(trips, steps), &time.inits(), |b, round, arrays| {
            let done = b.muli(round, steps);
            let last = b.subi(b.binary(Opcode::MinUI, b.subi(trips, done), steps), b.index(1));
            self.each_tile(b, arrays, &extents, |b, tile| {
                let step = |b: Builder, number: Value, state: &[Part]| {
                    let [lower, _, stride] = time.bounds();
                    let element = lower.ty().element().expect("an integer");
                    let tick = b.addi(lower, b.muli(b.resize(b.addi(done, number), element), stride));
                    let mut parts: Parts = time.carried().into_iter().zip(state.iter().cloned()).collect();
                    let later = if number == last { b.index(0) } else { b.subi(last, number) };
                    let margin = b.muli(later, b.index(self.reach()));
                    let mapping = Mapping::of(&[time.induction()], &[tick]);
                    self.pass(b, &time.body().body_ops(), tile, margin, mapping, &mut parts);
                    time.body()
                        .yielded()
                        .into_iter()
                        .map(|next| parts[&uncast(next)].clone())
                        .collect::<Vec<_>>()
                };
                // The first step reads the whole arrays, and the last writes into them.
                let origin = vec![b.index(0); depth];
                let whole =
                    arrays.iter().map(|&array| Part { array, origin: origin.clone(), is_exact: false });
                let inits = flatten(b, whole, arrays);
                let earlier = For::count(b, last, &inits, |b, number, state| {
                    flatten(b, step(b, number, &regroup(state, depth)), arrays)
                });
                step(b, last, &regroup(&earlier.results(), depth))
            })
        });
        rounds.results()
    }

    /// New arrays like `like`, of `extents`, from the parts that `run` gives for each tile.
    fn each_tile(
        &self,
        b: Builder,
        like: &[Value],
        extents: &[Vec<Extent>],
        run: impl FnOnce(Builder, &Tile) -> Vec<Part>,
    ) -> Vec<Value> {
        let Stencil { time, stages, .. } = &self.stencil;
        let per_step =
            stages.iter().map(|it| modelled_cycles_within(b, time.map_or(*it.nest, |time| *time), *it.nest));
        let per_step =
            per_step.reduce(|sum, work| b.binary(Opcode::AddF, sum, work)).expect("a stencil has a stage");
        let work = b.binary(Opcode::MulF, per_step, b.float(per_step.ty(), self.steps as f64));
        let sizes: Vec<_> = self.sizes.iter().map(|&size| b.index(size)).collect();
        let longest =
            |axis: usize| extents.iter().fold(b.index(1), |most, it| b.maxsi(most, bounded(b, it[axis])));
        let counts: Vec<_> = (0..sizes.len()).map(|axis| b.ceildivui(longest(axis), sizes[axis])).collect();
        // An empty array may be very long on another axis. One tile still runs, for the checks between the stages.
        let has_work =
            extents.iter().fold(b.bool(false), |any, array| b.ori(any, Extent::occupied(b, array)));
        let count = b.select(has_work, arr_transform::product(b, &counts), b.index(1));
        build(b, &arr_ir::scf::types_of(like), extents, |b, places| {
            Parallel::build(b, count, work, |b, number| {
                let numbers = unravel(b, number, &counts).into_iter().zip(&sizes);
                let starts: Vec<_> = numbers.map(|(number, &size)| b.muli(number, size)).collect();
                let ends = starts.iter().zip(&sizes).map(|(&start, &size)| b.addi(start, size)).collect();
                let tile = Tile { starts, ends, period: self.stencil.period.map(|it| bounded(b, it)) };
                let boxes: Vec<_> =
                    extents.iter().map(|extents| tile.within(b, b.index(0), extents)).collect();
                let parts = run(b, &tile);
                let exact = |(part, (origin, lengths)): (&Part, &(Vec<Value>, Vec<Extent>))| {
                    let shift = tile.local(b, origin, &part.origin);
                    if part.is_exact { part.array } else { copy(b, part.array, &shift, lengths).result(0) }
                };
                let arrays: Vec<_> = parts.iter().zip(&boxes).map(exact).collect();
                let places: Vec<Place> =
                    places.iter().zip(&boxes).map(|(place, at)| place.starting_at(&at.0)).collect();
                write(b, &arrays, &places);
            });
        })
    }
}

fn trip_count(b: Builder, time: For) -> Value {
    let [lower, upper, step] = time.bounds().map(|bound| b.resize(bound, Element::Index));
    b.select(b.cmpi(Predicate::Slt, lower, upper), b.ceildivui(b.subi(upper, lower), step), b.index(0))
}

/// Parts as a loop carries them. Each has the type of one of `arrays`, but for the extents that are cut.
fn flatten(b: Builder, parts: impl IntoIterator<Item = Part>, arrays: &[Value]) -> Vec<Value> {
    let flat = |(part, whole): (Part, &Value)| {
        let mut shape = whole.ty().shape();
        shape[..part.origin.len()].fill(None);
        [vec![Cast::build(b, part.array, Type::tensor(&shape, whole.ty().element_type()))], part.origin]
            .concat()
    };
    parts.into_iter().zip(arrays).flat_map(flat).collect()
}

fn regroup(flat: &[Value], depth: usize) -> Vec<Part> {
    flat.chunks(1 + depth)
        .map(|part| Part { array: part[0], origin: part[1..].to_vec(), is_exact: false })
        .collect()
}

impl Tiling {
    /// Copies `ops` for one tile, so that the last stage covers it with a `margin`, and adds what they make to `parts`.
    fn pass(
        &self,
        b: Builder,
        ops: &[Op],
        tile: &Tile,
        margin: Value,
        mut mapping: Mapping,
        parts: &mut Parts,
    ) {
        let mut later_reach = self.reach();
        for &op in ops {
            if let Some(stage) = self.stencil.stages.iter().find(|stage| *stage.nest == op) {
                later_reach -= stage.reach(self.sizes.len());
                let (nest, margin) = (stage.nest, b.addi(margin, b.index(later_reach)));
                let (origin, extents) = tile.within(b, margin, &nest.extents());
                let copy = local_nest(
                    b.located(op.location()),
                    nest,
                    (tile, &origin),
                    &extents,
                    &mut mapping,
                    parts,
                );
                let part =
                    |array| Part { array, origin: origin.clone(), is_exact: margin.as_int() == Some(0) };
                parts.extend(nest.results().into_iter().zip(copy.results().into_iter().map(part)));
            } else if !op.is(Opcode::Cast) {
                mapping.clone_op(b, op);
            }
        }
    }
}

/// A copy of `nest` over `extents` from `origin`, which reads the state from `parts`.
fn local_nest(
    b: Builder,
    nest: Generate,
    (tile, origin): (&Tile, &[Value]),
    extents: &[Extent],
    mapping: &mut Mapping,
    parts: &Parts,
) -> Generate {
    let copy = Generate::with_cells(b, extents, &nest.cells(), |b, at| {
        mapping.clone_body(b, nest.body(), &tile.global(b, at, origin))
    });
    // What a tile reads is mostly in cache already.
    copy.set_schedule(&Schedule {
        tasks: Vec::new(),
        prefetch: None,
        overlap: Vec::new(),
        ..nest.schedule()
    });
    for read in copy.find_all(Extract::of) {
        let Some(part) = parts.get(&uncast(read.source())) else { continue };
        let b = Builder::before(*read);
        read.replace_with(&[Extract::build(
            b,
            part.array,
            &tile.local(b, &read.indices(), &part.origin),
            true,
        )]);
    }
    copy
}
