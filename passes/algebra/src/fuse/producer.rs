//! Whether an array is recomputed where it is read, or stored.
//!
//! Recomputing costs the array's body once for each read that runs. Storing costs the body and a write once
//! for each element, and a load for each read. Views cost nothing, and so are never stored.

use arr_analysis::{Linear, cost, effects, known_extent};
use arr_dialect::{Dim, Extract, Fold, Generate, Kind, Nest, Update};
use arr_ir::{Block, Builder, Element, Op, Opcode, Value};
use arr_transform::check_index;

use crate::fuse::sweep::Sweep;
use crate::fuse::{merge, sink};

/// Writing an element to memory, and bringing it back.
const STORE: f64 = 4.0;
const LOAD: f64 = 1.0;
/// A body of this cost is worth vector lanes of its own, and is that much slower without.
const COSTLY: f64 = 20.0;
const SERIAL_PENALTY: f64 = 8.0;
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
    generate: Generate,
    sweep: &'a Sweep<'a>,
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

impl<'a> Producer<'a> {
    pub fn new(generate: Generate, sweep: &'a Sweep) -> Self {
        let mut producer = Self { generate, sweep, sites: Vec::new(), escapes: false };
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

    /// Why the array should be stored, if it should.
    pub fn reason_to_store(&self) -> Option<&'static str> {
        let body = cost::of_block(self.generate.body());
        if self.outlives_an_update() {
            return Some("it is read after its source is updated in place");
        }
        if is_view(self.generate) {
            return self.escapes.then_some("it is needed as a whole");
        }
        if self.escapes {
            return Some("it is needed as a whole");
        }
        if !self.copies_fit() {
            return Some("it is read in too many places");
        }
        let contracts = self.generate.extents().len() > 1
            && self.generate.descendants().iter().any(|op| op.is(Opcode::Fold));
        if contracts && self.sites.iter().any(|site| self.around(site).any(|op| op.is(Opcode::Fold))) {
            return Some("its own reduction is better blocked alone");
        }
        let serial = |site: &Site| {
            body >= COSTLY && !self.around(site).any(is_parallel) && is_parallel(*self.generate)
        };
        let again: f64 = self
            .sites
            .iter()
            .map(|site| self.runs(site) * if serial(site) { SERIAL_PENALTY } else { 1.0 })
            .sum();
        let once = cost::points(&self.generate.extents()) * (body + STORE) + self.all_runs() * LOAD;
        (again * body > once).then_some("recomputing it would cost more")
    }

    /// Whether the array is too large to store, and can be recomputed instead. One with more dynamic axes than
    /// the function's own arrays have, such as a table of all pairs, may be of any size.
    pub fn is_prohibitive(&self) -> bool {
        let extents = self.generate.result_extents(0);
        let size = cost::points(&extents);
        let bytes = size * self.generate.result(0).ty().element().map_or(8, |element| element.bytes()) as f64;
        let dynamic = extents.iter().filter(|extent| extent.as_static().is_none()).count();
        let is_outer = self.generate.ancestors().all(|op| Nest::of(op).is_none());
        let huge = bytes > PROHIBITIVE_BYTES || is_outer && dynamic > self.sweep.dynamic_rank.max(1);
        huge && !self.escapes
            && self.copies_fit()
            && self.all_runs() <= MOST_REPEATS * cost::points(&self.generate.extents())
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
                merge::folds_among(block.ops(), self.sweep.calls);
            }
            if inner.iter().any(|op| op.is(Opcode::If)) {
                sink::sink_into_arms(block, self.sweep.calls);
            }
        }
    }

    /// The ops that hold a site and not the array.
    fn around(&self, site: &Site) -> impl Iterator<Item = Op> {
        let outside = self.generate.parent();
        site.reads[0].ancestors().take_while(move |&op| Some(op) != outside)
    }

    fn runs(&self, site: &Site) -> f64 {
        self.around(site).map(cost::trips).product()
    }

    fn all_runs(&self) -> f64 {
        self.sites.iter().map(|site| self.runs(site)).sum()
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
            2.0 * cost::points(&self.generate.extents()) <= cost::size(update.source())
                && self.sites.iter().any(later)
        })
    }
}

/// Whether `op` offers enough independent points to fill vector lanes.
fn is_parallel(op: Op) -> bool {
    let independent = match Fold::of(op) {
        Some(fold) => fold.kind() == Kind::Commutative,
        None => Nest::of(op).is_some(),
    };
    independent && cost::trips(op) >= 16.0
}
