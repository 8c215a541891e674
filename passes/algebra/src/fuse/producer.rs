//! An array with the places where it is read: whether it can be recomputed there, and doing so.

use arr_analysis::{CallGraph, Estimates, Linear, cost, effects, is_loop, known_extent};
use arr_dialect::{Dim, Extent, Extract, Fold, Generate, Kind, Nest, Scheduled, Update};
use arr_ir::{Block, Builder, Element, Op, Opcode, Value};
use arr_transform::check_index;

use super::scalarize::is_short;
use super::{merge, sink};

/// The most ops that the copies of one body may add up to, which keeps a chain of shifts from blowing up.
const MOST_COPIED_OPS: usize = 1024;
const MOST_SITES: usize = 64;
/// An array of more bytes than this is recomputed even at a loss, up to this many times.
const PROHIBITIVE_BYTES: f64 = 256e6;
const MOST_REPEATS: f64 = 16.0;

/// The reads of one element, of any of the results. The first dominates the others.
struct Site {
    at: Vec<Linear>,
    reads: Vec<Extract>,
}

pub struct Producer<'a> {
    pub generate: Generate,
    calls: &'a CallGraph,
    sites: Vec<Site>,
    /// Whether something needs a result as a whole.
    escapes: bool,
}

/// Whether `generate` only rearranges one array, or makes numbers from its indices.
pub fn is_view(generate: Generate) -> bool {
    let ops = generate.descendants();
    let reads = ops.iter().filter(|op| op.is(Opcode::Extract)).count();
    let is_position = |op: &Op| op.results().iter().all(|value| value.ty().element() == Some(Element::Index));
    let work: f64 = ops
        .iter()
        .filter(|op| !(op.is(Opcode::Extract) || is_position(op) && effects::is_primitive(**op)))
        .map(|&op| cost::of_op(op))
        .sum();
    // With nothing to read, a little arithmetic is still cheaper than a load.
    ops.iter().all(|&op| Nest::of(op).is_none()) && (reads == 1 && work == 0.0 || reads == 0 && work <= 4.0)
}

/// Whether `generate` may be too large to store. An array with more unknown extents than `dynamic_rank`, such as a table
/// of all pairs, may be of any size.
pub fn is_huge(generate: Generate, dynamic_rank: usize) -> bool {
    generate.results().into_iter().any(|array| {
        let extents = generate.result_extents(array.position());
        let known: f64 = extents.iter().filter_map(|it| it.as_static()).map(|it| it as f64).product();
        known * array.ty().element().map_or(8, Element::bytes) as f64 > PROHIBITIVE_BYTES
            || arr_dialect::is_outermost(*generate) && Extent::dynamic(&extents).len() > dynamic_rank.max(1)
    })
}

impl<'a> Producer<'a> {
    pub fn new(generate: Generate, calls: &'a CallGraph) -> Self {
        let mut producer = Self { generate, calls, sites: Vec::new(), escapes: false };
        let rank = generate.extents().len();
        for user in generate.results().into_iter().flat_map(Value::users) {
            if let Some(dim) = Dim::of(user) {
                let extent = known_extent(dim.source(), dim.axis()).expect("a generate states its extents");
                dim.replace_with(&[extent.value(Builder::before(user))]);
            } else if let Some(read) = Extract::of(user) {
                producer.add(read, read.indices()[..rank].iter().map(|&index| Linear::of(index)).collect());
            } else {
                producer.escapes = true;
            }
        }
        producer
    }

    fn add(&mut self, read: Extract, at: Vec<Linear>) {
        let dominates = |a: Op, b: Op| b.ancestor_in(a.block()).is_some_and(|b| a.is_before(b));
        for site in self.sites.iter_mut().rev().take(4 * MOST_SITES).filter(|site| site.at == at) {
            if dominates(*site.reads[0], *read) {
                return site.reads.push(read);
            }
            if dominates(*read, *site.reads[0]) {
                return site.reads.insert(0, read);
            }
        }
        self.sites.push(Site { at, reads: vec![read] });
    }

    /// The read at each place that comes before the others there.
    pub fn first_reads(&self) -> impl Iterator<Item = Op> {
        self.sites.iter().map(|site| *site.reads[0])
    }

    /// Why the array must be stored, whatever that costs.
    pub fn reason_to_store(&self) -> Option<&'static str> {
        let may_repeat_contraction =
            || self.has_long_loop() && self.has_unknown_size() && !self.is_read_once();
        let is_cut =
            |op: Op| op.is_scheduled() && (op.schedule().has_threads() || op.schedule().block.is_some());
        let needs_its_loops = |op: Op| op.holds_blocks() || op.is_overlapped();
        Some(match () {
            () if self.generate.is_scheduled() || self.generate.descendants().into_iter().any(is_cut) => {
                "it has a schedule"
            }
            () if self.outlives_an_update() => "it is read after its source is updated in place",
            () if self.escapes => "it is needed as a whole",
            () if is_view(self.generate) => return None,
            () if self.first_reads().flat_map(Op::ancestors).any(needs_its_loops) => {
                "its reader has a schedule"
            }
            () if !self.copies_fit() => "it is read in too many places",
            () if may_repeat_contraction() => "recomputing it might repeat its reduction",
            () => return None,
        })
    }

    /// Whether recomputing cannot lose: it repeats no work, moves no long loop, and takes no arithmetic out of lanes.
    pub fn is_free_to_fuse(&self) -> bool {
        let keeps_lanes = || {
            let is_plain = self.generate.descendants().into_iter().all(|op| cost::of_op(op) <= 1.0);
            is_plain
                || !is_parallel(*self.generate)
                || self.sites.iter().all(|site| self.around(site).any(is_parallel))
        };
        is_view(self.generate) || self.repeats_nothing() && !self.has_long_loop() && keeps_lanes()
    }

    /// Whether no more elements are likely to be read than there are.
    pub fn repeats_nothing(&self) -> bool {
        self.all_runs() <= Estimates::LARGE.points(&self.generate.extents())
    }

    pub fn has_long_loop(&self) -> bool {
        self.generate.descendants().into_iter().any(|op| is_loop(op) && !Nest::of(op).is_some_and(is_short))
    }

    /// Whether the number of its elements, or of the reads of them, is known only at run time.
    fn has_unknown_size(&self) -> bool {
        let around = self.sites.iter().flat_map(|site| self.around(site));
        around.chain([*self.generate]).any(|op| match Nest::of(op) {
            Some(nest) => !Extent::dynamic(&nest.extents()).is_empty(),
            None => {
                !op.is(Opcode::If) && arr_ir::scf::For::of(op).is_none_or(|it| it.static_trips().is_none())
            }
        })
    }

    /// Whether no element is read twice, whatever the extents are.
    fn is_read_once(&self) -> bool {
        let names_element = |site: &Site, index: Value| {
            let is_fixed = |&(atom, _): &(Value, i64)| {
                atom == index || !self.around(site).any(|op| atom.is_defined_in(op))
            };
            site.at.iter().any(|form| form.coefficient(index) != 0 && form.terms().iter().all(is_fixed))
        };
        let is_injective = |site: &Site| {
            self.around(site).all(|op| match Nest::of(op) {
                Some(nest) => {
                    let mut axes = nest.indices().into_iter().zip(nest.extents());
                    axes.all(|(index, extent)| extent == Extent::Static(1) || names_element(site, index))
                }
                None => op.is(Opcode::If) || op.is(Opcode::For) && names_element(site, op.body().arg(0)),
            })
        };
        self.sites.len() <= 1 && self.sites.iter().all(is_injective)
    }

    /// Whether the array is too large to store, and can be recomputed instead.
    pub fn is_prohibitive(&self, dynamic_rank: usize) -> bool {
        is_huge(self.generate, dynamic_rank)
            && self.all_runs() <= MOST_REPEATS * Estimates::LARGE.points(&self.generate.extents())
    }

    pub fn is_read_only_in(&self, nest: Op) -> bool {
        !self.escapes && self.sites.iter().all(|site| nest.contains(*site.reads[0]))
    }

    /// Replaces every read by a copy of the body, and erases the array.
    pub fn recompute(self) {
        self.substitute();
        self.generate.erase();
    }

    /// Makes the reads of a view that is stored for another's sake read its source all the same.
    pub fn bypass(&self) {
        if is_view(self.generate) && !self.outlives_an_update() {
            self.substitute();
        }
    }

    fn substitute(&self) {
        let (generate, rank) = (self.generate, self.generate.extents().len());
        if self.sites.len() > 1 || self.escapes {
            crate::rounding::fix(generate);
        }
        let mut blocks: Vec<Block> = Vec::new();
        for Site { reads, .. } in &self.sites {
            let (b, indices) = (Builder::before(*reads[0]), reads[0].indices());
            if !reads[0].in_bounds() {
                indices
                    .iter()
                    .zip(generate.extents())
                    .for_each(|(&index, extent)| check_index(b, index, extent));
            }
            let values = b.inline(generate.body(), &indices[..rank]);
            blocks.extend((!blocks.contains(&b.block())).then_some(b.block()));
            for read in reads {
                let value = values[read.source().position()];
                let in_cell = || {
                    Extract::build(Builder::before(**read), value, &read.indices()[rank..], read.in_bounds())
                };
                read.replace_with(&[if value.ty().is_tensor() { in_cell() } else { value }]);
            }
        }
        let inner = generate.descendants();
        for block in blocks.into_iter().filter(|&block| block != generate.block()) {
            if inner.iter().any(|op| op.is(Opcode::Fold)) {
                merge::folds_among(block.ops(), self.calls);
            }
            if inner.iter().any(|op| op.is(Opcode::If)) {
                sink::sink_into_arms(block, self.calls);
            }
        }
    }

    /// The ops that hold a site and not the array.
    fn around(&self, site: &Site) -> impl Iterator<Item = Op> {
        let outside = self.generate.parent();
        site.reads[0].ancestors().take_while(move |&op| Some(op) != outside)
    }

    fn all_runs(&self) -> f64 {
        self.sites
            .iter()
            .map(|site| self.around(site).map(|op| Estimates::LARGE.trips(op)).product::<f64>())
            .sum()
    }

    fn copies_fit(&self) -> bool {
        let sites = self.sites.len();
        sites <= 1 || sites <= MOST_SITES && sites * self.generate.descendants().len() <= MOST_COPIED_OPS
    }

    /// Whether recomputing would keep a larger array alive past its update, which would then have to copy it.
    fn outlives_an_update(&self) -> bool {
        let block = self.generate.block();
        let sources = self.generate.captures().into_iter().filter(|source| source.ty().is_tensor());
        let updates = sources.flat_map(|source| source.users().into_iter().filter_map(Update::of));
        updates.filter_map(|update| Some((update, update.ancestor_in(block)?))).any(|(update, place)| {
            let later =
                |site: &Site| site.reads[0].ancestor_in(block).is_some_and(|read| place.is_before(read));
            2.0 * Estimates::LARGE.points(&self.generate.extents()) <= Estimates::LARGE.size(update.source())
                && self.sites.iter().any(later)
        })
    }
}

/// Whether `op` offers enough independent points to fill vector lanes.
fn is_parallel(op: Op) -> bool {
    let independent = match Fold::of(op) {
        Some(fold) => fold.kind() == Kind::Commutative,
        None => Nest::of(op).is_some_and(|nest| !nest.has_state()),
    };
    independent && Estimates::LARGE.trips(op) >= 16.0
}
