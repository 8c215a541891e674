//! Applies the rules until nothing new comes of them, or a bound is reached. No clock is read.

use std::fmt;

use egg::Id;

use crate::rules::RULES;
use crate::{Cause, Graph};

/// How far saturation may go.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    /// The e-nodes that the rules may add. The rule that crosses the bound still finishes.
    pub nodes: usize,
    /// The rounds. In each, every rule is tried on the e-nodes that were there when it began.
    pub iterations: usize,
}

/// The bound at which saturation stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    /// [`Bounds::nodes`].
    Nodes(usize),
    /// [`Bounds::iterations`].
    Iterations(usize),
}

impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Nodes(count) => write!(f, "nodes={count}"),
            Self::Iterations(count) => write!(f, "iterations={count}"),
        }
    }
}

impl Graph {
    /// Adds what the rules derive from the program with `roots`, and says if it stopped short of all of it.
    pub fn saturate(&mut self, roots: &[Id], bounds: Bounds) -> Option<Bound> {
        self.rebuild();
        self.mark_shared(roots);
        let most = self.size().saturating_add(bounds.nodes);
        // What the operands of each e-node were like when the rules last saw it.
        let mut seen = Vec::new();
        for _ in 0..bounds.iterations {
            seen.resize(self.size(), None);
            let before = (self.size(), self.steps.len());
            for (node, seen) in (0..).map(Id::from).zip(&mut seen) {
                let state = Some(self.state_of_operands(node));
                if std::mem::replace(seen, state) != state {
                    self.apply_rules(node);
                }
                if self.size() > most {
                    self.rebuild();
                    return Some(Bound::Nodes(bounds.nodes));
                }
            }
            if (self.size(), self.steps.len()) == before {
                return None;
            }
            self.rebuild();
        }
        Some(Bound::Iterations(bounds.iterations))
    }

    /// `egg` times this for its log, on a clock that would first take up to 0.2 s to calibrate.
    fn rebuild(&mut self) {
        quanta::with_clock(&quanta::Clock::mock().0, || self.egraph.rebuild());
    }

    /// A number that grows whenever something is learnt of an operand of `node`.
    fn state_of_operands(&self, node: Id) -> usize {
        let operands = self.node(node).classes.iter().map(|&class| self.facts(class));
        operands.map(|facts| facts.nodes.len() + usize::from(facts.is_separable)).sum()
    }

    fn apply_rules(&mut self, node: Id) {
        let (term, cause) = (self.term(node), self.cause_of(node));
        for rule in RULES {
            self.cause = Cause { rule: Some(rule.name), ..cause };
            if let Some(read) = (rule.apply)(self, &term) {
                self.equate(node, read);
            }
        }
    }

    fn mark_shared(&mut self, roots: &[Id]) {
        let written = (0..self.size()).map(Id::from).filter(|&node| self.cause_of(node).rule.is_none());
        let operands = written.flat_map(|node| self.node(node).classes.clone());
        let mut uses: Vec<_> = operands.chain(roots.iter().copied()).map(|class| self.find(class)).collect();
        uses.sort_unstable();
        for pair in uses.windows(2).filter(|pair| pair[0] == pair[1]) {
            self.egraph[pair[0]].data.is_shared = true;
        }
    }
}
