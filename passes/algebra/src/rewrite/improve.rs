//! Takes one piece through the e-graph, and writes back what is cheaper.

use std::collections::HashMap;

use arr_algebra::{Flags, Goal, Graph, Id, Program};
use arr_dialect::{Check, Dim, FloatMode, fault, is_skeleton};
use arr_ir::{Builder, Op, Opcode, Predicate, Value};

use crate::rewrite::Rewriter;
use crate::rewrite::changes::Changes;
use crate::rewrite::emit::emit;
use crate::rewrite::lift::Lifter;
use crate::rewrite::options::{NORMALISE, Options};
use crate::rewrite::piece::{Array, Obligation, Piece, Root};
use crate::rewrite::scalar::Functions;
use crate::rewrite::sizes::Sizes;

/// What an unknown extent counts as where two terms' work is compared. It need only be far above a record's.
const UNKNOWN_EXTENT: f64 = 1024.0;

/// A piece ends when it has this many terms, or ops. With the bound on what rules add, that bounds its time.
const LARGEST: usize = 400;

/// A gain that the floating-point mode forbids is worth a remark from this factor on.
const NOTABLE_GAIN: f64 = 2.0;

impl Piece {
    pub fn new(mode: Flags) -> Self {
        Self {
            graph: Graph::new(mode, UNKNOWN_EXTENT),
            members: Vec::new(),
            arrays: HashMap::new(),
            inputs: Vec::new(),
            places: Vec::new(),
            functions: Functions::default(),
            context: 0,
            obligations: Vec::new(),
        }
    }

    pub fn is_full(&self) -> bool {
        self.graph.size().max(self.members.len()) >= LARGEST
    }

    /// Makes `op` a member, if terms can say it. An affine array is lifted only where it is used as one.
    pub fn admit(&mut self, op: Op, sizes: &mut Sizes) -> bool {
        let is_candidate = is_skeleton(op) && !op.is(Opcode::Affine)
            || matches!(op.opcode(), Opcode::Cast | Opcode::Upgrade | Opcode::Generate);
        let Some(arrays) = is_candidate.then(|| Lifter::new(self, sizes).op(op)).flatten() else {
            return false;
        };
        for (result, array) in op.results().into_iter().zip(arrays) {
            for dim in result.users().into_iter().filter_map(Dim::of) {
                let own = sizes.of_axis(result, dim.axis()).into();
                sizes.learn_equal(&own, &array.shape[dim.axis()]);
            }
            self.arrays.insert(result, array);
        }
        self.members.push(op);
        true
    }

    pub fn oblige(&mut self, op: Op, obligation: Obligation) {
        let entry = (op, obligation);
        if !self.obligations.contains(&entry) {
            self.obligations.push(entry);
        }
    }

    /// Replaces the members by a cheaper program, if there is one.
    pub fn rewrite(mut self, rewriter: &mut Rewriter) {
        let (roots, classes) = self.roots();
        let Some(last) = roots.last().map(|root| root.op) else { return };
        let written = self.graph.extract(&classes, Goal::Written);
        let wants_advice = rewriter.settings.remarks && rewriter.settings.fp != FloatMode::Fast;
        let unsaturated = wants_advice.then(|| self.graph.clone());
        let best = self.search(rewriter, &classes, &written, last);
        if let Some(graph) = unsaturated {
            advise_on_mode(rewriter, graph, &classes, best.as_ref().unwrap_or(&written), last);
        }
        let Some(best) = best else { return };
        let everything = rewriter.options.force == Some(NORMALISE);
        let Some(changes) = Changes::of(&self, &rewriter.sizes, &best, &roots, everything) else { return };

        let (place, before, after) = (changes.last_root(&best, &roots), written.cost, best.cost);
        rewriter
            .settings
            .remark(place, format_args!("rewritten: the cost was {before:.2e}, and is {after:.2e}"));
        if rewriter.options.explain {
            place.location().remark(format_args!("rewritten by these rules:\n{}", self.graph.explain(&best)));
        }
        self.check_obligations(&rewriter.sizes);
        emit(&self, &rewriter.sizes, &best, &roots, &changes);
        // Only members go for now, since a size may name any other value.
        for member in self.members.into_iter().rev() {
            if !member.results().into_iter().any(Value::is_used) {
                member.erase();
            }
        }
        rewriter.has_changed = true;
    }

    /// Saturates the graph, and gives the program to have instead of the `written` one. Remarks go to `place`.
    fn search(
        &mut self,
        rewriter: &mut Rewriter,
        classes: &[Id],
        written: &Program,
        place: Op,
    ) -> Option<Program> {
        let Options { bounds, force, .. } = rewriter.options;
        if force == Some(NORMALISE) {
            return Some(written.clone());
        }
        if let Some(bound) = self.graph.saturate(classes, bounds) {
            rewriter
                .settings
                .report(place, format_args!("rewriting stopped at {bound}, and kept the best so far"));
        }
        if rewriter.options.dot.is_some() {
            rewriter.dot += &(self.graph.dot() + "\n");
        }
        let best = self.graph.extract(classes, force.map_or(Goal::Cheapest, Goal::Rule));
        let is_wanted = match force {
            Some(rule) => self.graph.is_derived_by(&best, rule),
            None => best.cost < written.cost,
        };
        is_wanted.then_some(best)
    }

    /// The roots in order, and their classes. An array that only gives an extent is never computed.
    fn roots(&mut self) -> (Vec<Root>, Vec<Id>) {
        let is_root = |value: &Value| {
            let is_member =
                |user: Op| user.ancestor_in(value.block()).is_some_and(|it| self.members.contains(&it));
            value.users().into_iter().any(|user| !user.is(Opcode::Dim) && !is_member(user))
        };
        let results = self
            .members
            .iter()
            .flat_map(|&op| op.results().into_iter().filter(is_root).map(move |value| Root { value, op }));
        let roots: Vec<_> = results.collect();
        let class = |root: &Root| {
            let Array { shape, read } = &self.arrays[&root.value];
            self.graph.cause.place = self.places.len();
            self.places.push(root.op.location());
            self.graph.array(read.clone(), shape)
        };
        let classes = roots.iter().map(class).collect();
        (roots, classes)
    }

    fn check_obligations(&self, sizes: &Sizes) {
        for (op, obligation) in &self.obligations {
            let b = Builder::before(*op);
            match *obligation {
                Obligation::Natural(extent) => {
                    Check::build(
                        b,
                        b.cmpi(Predicate::Sge, extent, b.index(0)),
                        fault::NEGATIVE_EXTENT,
                        &[extent],
                    );
                }
                Obligation::Equal(expected, ref actual) => {
                    let expected = arr_dialect::Extent::Static(expected);
                    arr_transform::check_extent(b, expected, sizes.build_extent(b, actual).into());
                }
            }
        }
    }
}

/// Says so if the program of `graph`, which is not saturated yet, would be far cheaper under `--fp fast`.
fn advise_on_mode(rewriter: &Rewriter, mut graph: Graph, classes: &[Id], kept: &Program, place: Op) {
    graph.mode = super::scalar::flags_where(|_| true);
    graph.saturate(classes, rewriter.options.bounds);
    let (cost, fast) = (kept.cost, graph.extract(classes, Goal::Cheapest).cost);
    if fast * NOTABLE_GAIN < cost {
        rewriter
            .settings
            .report(place, format_args!("the cost is {cost:.2e}, and would be {fast:.2e} with --fp fast"));
    }
}
