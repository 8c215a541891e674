//! Minimises a sum of tables, each over a few variables.
//!
//! Variables are eliminated one by one, cheapest first, which is exact, and takes linear time on a tree. When the next
//! table would be too large, the most connected variable is fixed at its most promising value instead, so the time
//! stays polynomial. Single changes then improve the outcome while they can.

use std::collections::BTreeSet;

/// The most entries that eliminating one variable may visit.
const LARGEST_TABLE: usize = 1 << 13;
const MOST_SWEEPS: usize = 16;

#[derive(Clone)]
struct Factor {
    scope: Vec<usize>,
    /// In row-major order.
    table: Vec<f64>,
}

/// Variables, each with a number of values, and the costs of their combinations.
#[derive(Clone, Default)]
pub struct Graph {
    sizes: Vec<usize>,
    factors: Vec<Factor>,
    /// The factors of each variable.
    mentions: Vec<BTreeSet<usize>>,
}

impl Graph {
    pub fn add_variable(&mut self, size: usize) -> usize {
        self.sizes.push(size);
        self.mentions.push(BTreeSet::new());
        self.sizes.len() - 1
    }

    /// Adds a cost for each combination of values, in row-major order. A variable may be named twice.
    pub fn add_factor(&mut self, scope: Vec<usize>, table: Vec<f64>) {
        scope.iter().for_each(|&variable| _ = self.mentions[variable].insert(self.factors.len()));
        self.factors.push(Factor { scope, table });
    }

    pub fn sizes(&self) -> &[usize] {
        &self.sizes
    }

    fn entry(&self, factor: &Factor, values: &[usize]) -> f64 {
        factor.table
            [factor.scope.iter().fold(0, |at, &variable| at * self.sizes[variable] + values[variable])]
    }

    pub fn cost(&self, values: &[usize]) -> f64 {
        self.factors.iter().map(|factor| self.entry(factor, values)).sum()
    }

    /// The best value of `variable` for some `factors`, with its cost, when the others have their `values`.
    fn best(&self, variable: usize, factors: &BTreeSet<usize>, values: &mut [usize]) -> (usize, f64) {
        let present = values[variable];
        let mut cost_at = |value| {
            values[variable] = value;
            (value, factors.iter().map(|&factor| self.entry(&self.factors[factor], values)).sum::<f64>())
        };
        let first = cost_at(present);
        let others = (0..self.sizes[variable]).filter(|&value| value != present).map(cost_at);
        let best = others.fold(first, |best, other| if other.1 < best.1 { other } else { best });
        values[variable] = present;
        best
    }

    /// The cheapest values that can be found. They never cost more than giving every variable its first.
    pub fn minimise(&self) -> Vec<usize> {
        let mut outcomes = [Elimination::new(self.clone()).run(), vec![0; self.sizes.len()]];
        outcomes.iter_mut().for_each(|values| self.improve(values));
        outcomes.into_iter().min_by(|a, b| self.cost(a).total_cmp(&self.cost(b))).unwrap_or_default()
    }

    fn improve(&self, values: &mut [usize]) {
        for _ in 0..MOST_SWEEPS {
            let before = values.to_vec();
            for (variable, factors) in self.mentions.iter().enumerate() {
                values[variable] = self.best(variable, factors, values).0;
            }
            if before == values {
                return;
            }
        }
    }

    /// Calls `visit` with `values` set to each combination for `scope`, in row-major order, and leaves them zero.
    fn for_each(&self, scope: &[usize], values: &mut [usize], mut visit: impl FnMut(&mut [usize])) {
        loop {
            visit(values);
            let advance = |&variable: &usize| {
                values[variable] = (values[variable] + 1) % self.sizes[variable];
                values[variable] > 0
            };
            if !scope.iter().rev().any(advance) {
                return;
            }
        }
    }
}

struct Elimination {
    graph: Graph,
    /// Zero, except for the variables that have been fixed.
    values: Vec<usize>,
    /// The variables still to be decided that share a factor with each.
    neighbours: Vec<BTreeSet<usize>>,
    /// Those variables, by the size of the table that each would need.
    queue: BTreeSet<(usize, usize)>,
    /// The eliminated variables, each with the factors that decide it once the later ones are known.
    trail: Vec<(usize, BTreeSet<usize>)>,
}

impl Elimination {
    fn new(graph: Graph) -> Self {
        let count = graph.sizes.len();
        let is_open = |variable: &usize| graph.sizes[*variable] > 1;
        let around = |variable: usize| {
            let scopes = graph.mentions[variable].iter().flat_map(|&factor| &graph.factors[factor].scope);
            scopes.copied().filter(|other| *other != variable && is_open(other)).collect()
        };
        let (neighbours, open) =
            ((0..count).map(around).collect(), (0..count).filter(is_open).collect::<Vec<_>>());
        let mut this =
            Self { graph, values: vec![0; count], neighbours, queue: BTreeSet::new(), trail: Vec::new() };
        this.queue = open.into_iter().map(|variable| this.key(variable)).collect();
        this
    }

    fn key(&self, variable: usize) -> (usize, usize) {
        let grow = |size: usize, &other: &usize| {
            Some(size * self.graph.sizes[other]).filter(|&size| size <= LARGEST_TABLE)
        };
        (
            self.neighbours[variable].iter().try_fold(self.graph.sizes[variable], grow).unwrap_or(usize::MAX),
            variable,
        )
    }

    fn run(mut self) -> Vec<usize> {
        while let Some(&(size, cheapest)) = self.queue.first() {
            if size <= LARGEST_TABLE {
                self.eliminate(cheapest);
            } else {
                let open = self.queue.iter().map(|&(_, variable)| variable);
                self.fix(open.max_by_key(|&variable| self.neighbours[variable].len()).unwrap_or(cheapest));
            }
        }
        for (variable, factors) in self.trail.iter().rev() {
            self.values[*variable] = self.graph.best(*variable, factors, &mut self.values).0;
        }
        self.values
    }

    /// Takes `variable` out of the graph, whose neighbours then meet each other if `joined`.
    fn remove(&mut self, variable: usize, joined: bool) {
        self.queue.remove(&self.key(variable));
        let around = std::mem::take(&mut self.neighbours[variable]);
        for &other in &around {
            self.queue.remove(&self.key(other));
            self.neighbours[other].remove(&variable);
            self.neighbours[other].extend(around.iter().filter(|&&third| joined && third != other));
            self.queue.insert(self.key(other));
        }
    }

    fn eliminate(&mut self, variable: usize) {
        let scope: Vec<_> = self.neighbours[variable].iter().copied().collect();
        let factors = std::mem::take(&mut self.graph.mentions[variable]);
        let mut table = Vec::new();
        self.graph.for_each(&scope, &mut self.values, |values| {
            table.push(self.graph.best(variable, &factors, values).1)
        });
        for &other in &scope {
            factors.iter().for_each(|factor| _ = self.graph.mentions[other].remove(factor));
        }
        self.graph.add_factor(scope, table);
        self.remove(variable, true);
        self.trail.push((variable, factors));
    }

    /// Gives `variable` the value that would be best if each of its factors could have the others as it liked.
    fn fix(&mut self, variable: usize) {
        let mut hopes = vec![0.0; self.graph.sizes[variable]];
        for factor in self.graph.mentions[variable].iter().map(|&factor| &self.graph.factors[factor]) {
            let is_open = |other: &usize| *other == variable || self.neighbours[variable].contains(other);
            let open: BTreeSet<_> = factor.scope.iter().copied().filter(is_open).collect();
            let mut least = vec![f64::INFINITY; hopes.len()];
            self.graph.for_each(&Vec::from_iter(open), &mut self.values, |values| {
                least[values[variable]] = least[values[variable]].min(self.graph.entry(factor, values));
            });
            hopes.iter_mut().zip(least).for_each(|(hope, least)| *hope += least);
        }
        self.values[variable] = (0..hopes.len()).min_by(|&a, &b| hopes[a].total_cmp(&hopes[b])).unwrap_or(0);
        self.remove(variable, false);
    }
}
