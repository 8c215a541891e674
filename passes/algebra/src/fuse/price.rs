//! What nests cost fused and apart, each with its best schedule. A change is priced by making it on copies.

use arr_analysis::{CallGraph, Description, Estimates, Stencil};
use arr_dialect::{Generate, Nest, Settings, Stage, Sweep};
use arr_ir::func::Func;
use arr_ir::{Builder, Element, Mapping, Op, Value};
use arr_machine::costs::{ALLOCATION, CACHE_BANDWIDTH, WRITE_TRAFFIC};
use arr_machine::{Freedom, Known, Price, Resources, Search, Target};

use super::producer::Producer;
use super::{merge, ordered};

pub struct Prices<'a> {
    search: Search<'a>,
    calls: &'a CallGraph,
    may_overlap: bool,
    pub estimates: Estimates,
}

/// The cycles of some nests in one run of their function: as they are, and after a change.
#[derive(Clone, Copy, Default)]
pub struct Change {
    pub before: f64,
    pub after: f64,
}

impl Change {
    pub fn saving(self) -> f64 {
        self.before - self.after
    }
}

fn outermost_nest(op: Op) -> Option<Op> {
    op.ancestors().filter(|&around| Nest::of(around).is_some()).last()
}

impl<'a> Prices<'a> {
    pub fn new(
        func: Func,
        (target, known): (&'a Target, &'a Known),
        calls: &'a CallGraph,
        settings: &Settings,
    ) -> Self {
        let (search, may_overlap) =
            (Search { target, known, freedom: settings.freedom() }, settings.enables(Stage::Overlap));
        Self { search, calls, may_overlap, estimates: Estimates::of(func) }
    }

    pub fn resources(&self) -> &Resources {
        &self.search.target.resources
    }

    /// The price of one run of `nest`.
    fn once(&self, nest: Op, freedom: Freedom) -> Price {
        let (nest, repeats) = (Nest::of(nest).expect("only nests are priced"), self.estimates.repeats(nest));
        let freedom = Freedom { tasks: freedom.tasks && outermost_nest(*nest).is_none(), ..freedom };
        let kernel = Description::of(nest, repeats, self.estimates, self.calls).kernel;
        Search { freedom, ..self.search }.best(&kernel).price
    }

    fn priced(&self, nest: Op, freedom: Freedom) -> f64 {
        self.estimates.repeats(nest) * self.once(nest, freedom).score
    }

    /// The price of `producer` and its `readers`: one after another or, if they are a chain, a tile at a time.
    fn apart(&self, producer: Op, readers: &[Op]) -> f64 {
        let nests = [readers, &[producer]].concat();
        let prices: Vec<_> = nests.iter().map(|&nest| self.once(nest, self.search.freedom)).collect();
        let in_turn =
            nests.iter().zip(&prices).map(|(&nest, it)| self.estimates.repeats(nest) * it.score).sum();
        let is_ours = |chain: &Stencil| chain.stages.iter().any(|stage| *stage.nest == producer);
        let chain = match readers {
            &[reader] if self.may_overlap && prices[0].streams => Stencil::ending_in(reader).filter(is_ours),
            _ => None,
        };
        let core_cycles = prices.iter().map(|it| it.core_cycles).sum();
        let tiles = chain.and_then(|it| self.search.overlapped(&it.describe(self.estimates, core_cycles)));
        tiles.map_or(in_turn, |it| f64::min(in_turn, self.estimates.repeats(producer) * it.score))
    }

    /// The price of all the runs of `nest`.
    pub fn of(&self, nest: Op) -> f64 {
        self.priced(nest, self.search.freedom)
    }

    /// The cycles of sending what `nest` and a `later` one both touch to the shared cache and back, in all their runs.
    pub fn handing_over(&self, nest: Generate, later: Generate) -> f64 {
        let bytes =
            |array: Value| self.estimates.size(array) * array.ty().element().map_or(8, Element::bytes) as f64;
        let traffic =
            super::merge::common_data([nest, later]).map(bytes).sum::<f64>() * (1.0 + WRITE_TRAFFIC);
        self.estimates.repeats(*nest) * (ALLOCATION + traffic / CACHE_BANDWIDTH[1])
    }

    /// The price of a nest that is then erased.
    fn of_trial(&self, nest: Op) -> f64 {
        let price = self.of(nest);
        nest.erase();
        price
    }

    /// Recomputing `producer` wherever it is read.
    pub fn recomputing(&self, producer: &Producer) -> Change {
        let (generate, mut mapping) = (producer.generate, Mapping::default());
        let recompute = |copy: Op| Producer::new(Generate::of(copy).expect("a copy"), self.calls).recompute();
        if let Some(root) = outermost_nest(*generate) {
            let copy = mapping.clone_op(Builder::before(root), root);
            let twins = root.descendants().into_iter().zip(copy.descendants());
            twins.into_iter().find(|pair| pair.0 == *generate).into_iter().for_each(|pair| recompute(pair.1));
            return Change { after: self.of_trial(copy), before: self.of(root) };
        }

        let (mut readers, mut single_reads) = (Vec::new(), 0.0);
        for read in producer.first_reads() {
            match outermost_nest(read) {
                Some(reader) if readers.contains(&reader) => {}
                Some(reader) => readers.push(reader),
                None => single_reads += self.estimates.repeats(read),
            }
        }
        let before = self.apart(*generate, &readers) + single_reads;
        let twin = mapping.clone_op(Builder::before(*generate), *generate);
        let copies: Vec<_> =
            readers.iter().map(|&reader| mapping.clone_op(Builder::before(reader), reader)).collect();
        recompute(twin);
        // Last first, as one reader may read another.
        let mut after = copies.into_iter().rev().map(|copy| self.of_trial(copy)).sum();
        // An element that is read outside any nest is computed by itself, with the lanes that its own loops offer.
        if single_reads > 0.0 {
            let has_lanes = self.search.freedom.lanes && producer.has_long_loop();
            let alone =
                self.priced(*generate, Freedom { lanes: has_lanes, tasks: false, ..self.search.freedom });
            let elements = self.estimates.repeats(*generate) * self.estimates.points(&generate.extents());
            after += single_reads * alone / elements.max(1.0);
        }
        Change { before, after }
    }

    /// Running `reader` within `sweep`.
    pub fn absorbing(&self, sweep: Sweep, reader: Nest) -> Change {
        let (b, mut mapping) = (Builder::before(*reader), Mapping::default());
        let copies = [*sweep, *reader].map(|op| Nest::of(mapping.clone_op(b, op)).expect("a copy"));
        let joined =
            ordered::join(b, copies, sweep.is_reversed(), &merge::needed_outside(&[*sweep, *reader]));
        copies.into_iter().rev().for_each(|copy| copy.erase());
        Change { after: self.of_trial(*joined), before: self.of(*sweep) + self.of(*reader) }
    }

    /// Running `nests` in turn, within one that has their first `depth` axes.
    pub fn sharing(&self, nests: &[Generate], depth: usize) -> Change {
        let last = *nests.last().expect("there is a nest");
        let (b, mut mapping) = (Builder::before(*last), Mapping::default());
        let copy = |nest: &Generate| Generate::of(mapping.clone_op(b, **nest)).expect("a copy");
        let copies: Vec<_> = nests.iter().map(copy).collect();
        let merged = merge::join(
            b,
            &copies,
            depth,
            &merge::needed_outside(&nests.iter().map(|it| **it).collect::<Vec<_>>()),
        );
        copies.into_iter().rev().for_each(|copy| copy.erase());
        Change { after: self.of_trial(*merged), before: nests.iter().map(|nest| self.of(**nest)).sum() }
    }
}
