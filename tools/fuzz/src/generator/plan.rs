//! What decides a program, and how large it may be.

use std::collections::HashMap;

use super::{Demand, Generator, Node, Style, Trace, mix};

/// One seed in this many gives a program that is large enough for threads, tiles and cache blocks.
const LARGE_PERIOD: u64 = 12;
/// One in this many is for a process grid, whose ranks take a hundred times as long to start as a program to run.
const GRID_PERIOD: u64 = 500;
/// A program of more lines, or of more work for the interpreter, would take the time of many others.
const MOST_LINES: usize = 110;
const MOST_WORK: i64 = 100_000;
const MOST_LARGE_WORK: i64 = 1_000_000;

/// All that decides a program.
#[derive(Clone)]
pub struct Plan {
    seed: u64,
    has_grid: bool,
    is_large: bool,
    /// The results of the public function; none to draw them from the seed.
    results: Vec<Demand>,
    /// What stands in for the demands with these seeds.
    pub edits: HashMap<u64, Demand>,
}

pub struct Program {
    pub text: String,
    pub style: Style,
    pub results: Vec<Demand>,
    pub traces: Vec<Trace>,
    /// The rewriting rules that it may give work to.
    pub rules: Vec<&'static str>,
    work: i64,
}

impl Plan {
    /// The first plan from `seed` whose program is of a useful size. If `on_grid`, it is surely for a process grid.
    pub fn new(seed: u64, on_grid: bool) -> Self {
        let is_large = mix(seed, "large").is_multiple_of(LARGE_PERIOD);
        let has_grid = on_grid || mix(seed, "grid").is_multiple_of(GRID_PERIOD);
        let work = if is_large { MOST_WORK..MOST_LARGE_WORK } else { 0..MOST_WORK };
        let plan = |attempt: u64| Self {
            seed: mix(seed, attempt),
            has_grid,
            is_large,
            results: Vec::new(),
            edits: HashMap::new(),
        };
        let fits = |plan: &Self| {
            let program = plan.write();
            work.contains(&program.work) && program.text.lines().count() <= MOST_LINES
        };
        (0..).map(plan).find(fits).expect("the attempts are endless")
    }

    pub fn with_results(&self, results: Vec<Demand>) -> Self {
        Self { results, ..self.clone() }
    }

    pub fn write(&self) -> Program {
        let mut node = Node::new(self.seed, 0);
        let mut g =
            Generator::new(Style::new(&mut node.rng, self.has_grid, self.is_large), node, &self.edits);
        let results = if self.results.is_empty() { g.draw_results() } else { self.results.clone() };
        let values: Vec<_> = results.iter().map(|result| g.meet(result.clone())).collect();
        Program {
            text: g.finish(&values),
            style: g.style,
            results,
            traces: g.traces,
            rules: g.rules,
            work: g.work,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generator::ROUNDS;
    use crate::generator::extents::points;

    #[test]
    fn no_array_outgrows_the_work_allowed() {
        for seed in 14_005_000..14_005_500 {
            for Trace { demand, .. } in Plan::new(seed, false).write().traces {
                let sizes = points([1; ROUNDS], demand.ty.extents());
                assert!(sizes.iter().all(|&size| size < MOST_LARGE_WORK), "seed {seed}: {sizes:?}");
            }
        }
    }
}
