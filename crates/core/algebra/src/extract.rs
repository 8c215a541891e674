//! Chooses an e-node for each class, so that the whole DAG is cheap. A shared term counts once.
//!
//! The exact problem is NP-hard. First each class takes the node that makes its own DAG cheapest, which finds
//! changes that pay only when every reader of a shared array makes them. Then one class at a time is changed
//! while that lowers the total, which finds what is worth sharing. The second step also starts from the program
//! as written, and the cheaper outcome wins. Ties go to the older node.

use egg::Id;

use crate::{Graph, Term};

/// A derived term counts this many times its cost, so that a gain within the model's error changes nothing.
const DOUBT: f64 = 1.25;
/// The same for a term that may lose precision by cancellation.
const DOUBT_OF_CANCELLING: f64 = 4.0;
/// The weight of a term that a forced rule made. Any other weighs 0 or 1 then.
const FORCED: f64 = -1e6;
const MOST_SWEEPS: usize = 8;

/// What extraction looks for.
#[derive(Clone, Copy, Debug)]
pub enum Goal<'a> {
    /// The program as it was written. Ask before saturation, which can merge its parts.
    Written,
    /// The cheapest program.
    Cheapest,
    /// The program that uses one rule the most, whatever that costs.
    Rule(&'a str),
}

/// One term for each array that the roots need.
#[derive(Clone, Debug)]
pub struct Program {
    /// Each after its operands. The class of a read is a position in this list.
    pub statements: Vec<Statement>,
    /// The position of each root.
    pub roots: Vec<usize>,
    /// The sum of the statements' costs.
    pub cost: f64,
}

/// One array of a [`Program`].
#[derive(Clone, Debug)]
pub struct Statement {
    /// How it is computed.
    pub term: Term,
    /// Its class in the graph.
    pub class: Id,
    /// The [`Cause::place`](crate::Cause::place) of the term.
    pub place: usize,
    /// Whether the program as written computes it in another way.
    pub is_rewritten: bool,
    pub(crate) node: Id,
}

/// The node that each class has chosen. Classes and nodes are both numbered by their ids.
type Choices = Vec<usize>;

struct Search {
    /// For each class its nodes, and for each node the classes that it reads.
    nodes: Vec<Vec<usize>>,
    operands: Vec<Vec<usize>>,
    weights: Vec<f64>,
}

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    Unseen,
    Open,
    Done,
}

impl Graph {
    /// A program for `roots`.
    pub fn extract(&self, roots: &[Id], goal: Goal) -> Program {
        let search = Search::new(self, goal);
        let roots: Vec<_> = roots.iter().map(|&root| self.find(root).into()).collect();
        let choices = if matches!(goal, Goal::Written) { search.oldest() } else { search.best(&roots) };
        let order = search.order(&choices, &roots).expect("the search makes no cycle");
        let mut positions = vec![0; self.size()];
        order.iter().enumerate().for_each(|(position, &class)| positions[class] = position);
        let statement = |&class: &usize| {
            let (node, class) = (Id::from(choices[class]), Id::from(class));
            let mut term = self.term(node);
            let differs = |&other: &Id| {
                self.cause_of(other).rule.is_none() && other != node && self.term(other) != term
            };
            let is_rewritten = self.facts(class).nodes.iter().any(differs);
            term.reads.iter_mut().for_each(|read| read.class = positions[usize::from(read.class)].into());
            Statement { term, class, place: self.cause_of(node).place, is_rewritten, node }
        };
        let statements: Vec<_> = order.iter().map(statement).collect();
        let cost = statements.iter().map(|statement| self.cost(statement.node)).sum();
        Program { statements, roots: roots.iter().map(|&root| positions[root]).collect(), cost }
    }

    /// Whether `rule` made a term of `program`.
    pub fn is_derived_by(&self, program: &Program, rule: &str) -> bool {
        program.statements.iter().any(|statement| self.is_outcome_of(statement.node, rule))
    }

    fn is_outcome_of(&self, node: Id, rule: &str) -> bool {
        self.steps.iter().any(|step| step.rule == rule && step.to == node)
    }

    fn weight(&self, node: Id, goal: Goal) -> f64 {
        let cause = self.cause_of(node);
        match goal {
            Goal::Written => 0.0,
            Goal::Rule(rule) if self.is_outcome_of(node, rule) => FORCED,
            Goal::Rule(_) => f64::from(cause.rule.is_some()),
            Goal::Cheapest if cause.may_cancel => self.cost(node) * DOUBT_OF_CANCELLING,
            Goal::Cheapest if cause.rule.is_some() => self.cost(node) * DOUBT,
            Goal::Cheapest => self.cost(node),
        }
    }
}

impl Search {
    fn new(graph: &Graph, goal: Goal) -> Self {
        let ids = || (0..graph.size()).map(Id::from);
        let mut nodes = vec![Vec::new(); graph.size()];
        ids().for_each(|node| nodes[usize::from(graph.find(node))].push(node.into()));
        let operands =
            |node| graph.node(node).classes.iter().map(|&class| graph.find(class).into()).collect();
        let weights = ids().map(|node| graph.weight(node, goal)).collect();
        Self { nodes, operands: ids().map(operands).collect(), weights }
    }

    /// The first node of each class, whose operands are all older still.
    fn oldest(&self) -> Choices {
        self.nodes.iter().map(|nodes| nodes.first().copied().unwrap_or_default()).collect()
    }

    fn best(&self, roots: &[usize]) -> Choices {
        let mut separate = self.oldest();
        // A rule's new classes are younger than the class that it rewrites, and have to be decided before it.
        let classes = self.operands_first(roots);
        for _ in 0..MOST_SWEEPS {
            let mut has_changed = false;
            for &class in &classes {
                has_changed |= self.improve(&mut separate, class, &[class]);
            }
            if !has_changed {
                break;
            }
        }
        let (oldest, mut written) = (self.oldest(), separate.clone());
        for class in self.order(&oldest, roots).unwrap_or_default() {
            written[class] = oldest[class];
        }
        let [written, separate] = [written, separate].map(|choices| self.descend(choices, roots));
        if self.total(&separate, roots) < self.total(&written, roots) { separate } else { written }
    }

    /// `choices` with each change of one class that lowers the total.
    fn descend(&self, mut choices: Choices, roots: &[usize]) -> Choices {
        for _ in 0..MOST_SWEEPS {
            let mut has_changed = false;
            for class in self.order(&choices, roots).unwrap_or_default().into_iter().rev() {
                has_changed |= self.improve(&mut choices, class, roots);
            }
            if !has_changed {
                break;
            }
        }
        choices
    }

    /// Gives `class` the node that makes `roots` cheapest, and says whether that is a change.
    fn improve(&self, choices: &mut Choices, class: usize, roots: &[usize]) -> bool {
        if self.nodes[class].len() == 1 {
            return false;
        }
        let current = choices[class];
        let mut best = (self.total(choices, roots), current);
        for &node in self.nodes[class].iter().filter(|&&node| node != current) {
            choices[class] = node;
            let total = self.total(choices, roots);
            // The margin is for rounding, since the same weights are summed in another order.
            if total < best.0 - best.0.abs() * 1e-12 {
                best = (total, node);
            }
        }
        choices[class] = best.1;
        best.1 != current
    }

    /// The weight of all that `roots` need; infinite if something needs itself.
    fn total(&self, choices: &Choices, roots: &[usize]) -> f64 {
        let weigh = |order: Vec<usize>| order.into_iter().map(|class| self.weights[choices[class]]).sum();
        self.order(choices, roots).map_or(f64::INFINITY, weigh)
    }

    /// The classes that `roots` need, each after its operands, unless there is a cycle.
    fn order(&self, choices: &Choices, roots: &[usize]) -> Option<Vec<usize>> {
        let (order, is_cyclic) = self.walk(roots, |class| std::slice::from_ref(&choices[class]));
        (!is_cyclic).then_some(order)
    }

    /// The classes that `roots` may need, each after its operands as far as cycles allow.
    fn operands_first(&self, roots: &[usize]) -> Vec<usize> {
        self.walk(roots, |class| &self.nodes[class]).0
    }

    /// The classes under `roots` in post-order, going through the nodes that `nodes_of` gives, and whether there
    /// is a cycle among them.
    fn walk<'a>(&self, roots: &[usize], nodes_of: impl Fn(usize) -> &'a [usize]) -> (Vec<usize>, bool) {
        let (mut visits, mut order, mut is_cyclic) =
            (vec![Visit::Unseen; self.nodes.len()], Vec::new(), false);
        let mut stack: Vec<_> = roots.iter().rev().map(|&root| (root, false)).collect();
        while let Some((class, is_leaving)) = stack.pop() {
            if is_leaving {
                visits[class] = Visit::Done;
                order.push(class);
            } else if visits[class] == Visit::Unseen {
                visits[class] = Visit::Open;
                stack.push((class, true));
                let operands = nodes_of(class).iter().flat_map(|&node| &self.operands[node]);
                stack.extend(operands.rev().map(|&operand| (operand, false)));
            } else {
                is_cyclic |= visits[class] == Visit::Open;
            }
        }
        (order, is_cyclic)
    }
}
