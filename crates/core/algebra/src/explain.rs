//! The chain of rules behind each term of a program.
//!
//! `egg`'s own proofs are trees, which grow exponentially on a DAG. Ours name each array once.

use egg::Id;
use petgraph::algo::astar;
use petgraph::graphmap::UnGraphMap;
use pretty::RcDoc;

use crate::notation::{formula, head, ranges, subscripted};
use crate::{Graph, Program, Statement};

const WIDTH: usize = 100;

impl Graph {
    /// For each array that `program` computes anew, its first term and the steps from there to its last.
    pub fn explain(&self, program: &Program) -> String {
        let steps = UnGraphMap::from_edges(self.steps.iter().map(|step| (step.from, step.to, step.rule)));
        let is_new = |statement: &&Statement| {
            let is_derived = self.cause_of(statement.node).rule.is_some();
            statement.is_rewritten || is_derived && !statement.term.skeleton.is_leaf()
        };
        let chains =
            program.statements.iter().rev().filter(is_new).map(|statement| self.chain(&steps, statement));
        RcDoc::intersperse(chains, RcDoc::hardline()).pretty(WIDTH).to_string()
    }

    fn chain(&self, steps: &UnGraphMap<Id, &'static str>, statement: &Statement) -> RcDoc<'static> {
        let (nodes, last) = (&self.facts(statement.class).nodes, statement.node);
        let is_replaced = |&node: &Id| node != last && self.cause_of(node).rule.is_none();
        let first = nodes.iter().copied().find(is_replaced).unwrap_or(nodes[0]);
        let path = || Some(astar(steps, first, |node| node == last, |_| 1, |_| 0)?.1);
        // Terms that are equal because their operands are have no step between them.
        let path = if first == last { vec![first] } else { path().unwrap_or(vec![first, last]) };
        let written = |node| formula(&self.term(node), |class| self.name(class));
        let step = |pair: &[Id]| {
            let rule = steps.edge_weight(pair[0], pair[1]).copied().unwrap_or("congruence");
            RcDoc::hardline().append(format!("= {{{rule}}} ")).append(written(pair[1]))
        };
        let array = subscripted(self.name(statement.class), &ranges(statement.term.shape(), 0));
        RcDoc::text(array)
            .append(" = ")
            .append(written(first))
            .append(RcDoc::concat(path.windows(2).map(step)).nest(2))
    }

    fn name(&self, class: Id) -> String {
        let first = self.facts(class).nodes[0];
        if self.skeleton(first).is_leaf() { head(&self.term(first)) } else { format!("t{first}") }
    }
}
