//! What a campaign reached, beside all that it should.

use std::collections::BTreeMap;
use std::io;

use arr_algebra::rules::RULES;

use crate::trial::Tools;

/// We take every op of these dialects, but those of [`NOT_TAKEN`].
const DIALECTS: [&str; 7] = ["arr", "arith", "math", "index", "linalg", "scf", "tensor"];
const OTHER_OPS: [&str; 7] = [
    "affine.apply",
    "affine.max",
    "affine.min",
    "bufferization.alloc_tensor",
    "cf.assert",
    "func.call",
    "ub.poison",
];
/// The scaling ops need element types that we lack, and `docs/importing.md` names Winograd's. Only a profile has
/// `arr.profile`, and `arr.modify` is gone by the end of the stage that makes it.
const NOT_TAKEN: [&str; 4] = ["arith.scaling_", "linalg.winograd_", "arr.profile", "arr.modify"];

const ELEMENTS: [&str; 8] = ["i1", "i8", "i16", "i32", "i64", "index", "f32", "f64"];
const FACTS: [&str; 4] = ["ns", "ts", "as", "parts"];
const SCHEDULE_PARTS: [&str; 12] = [
    "lanes", "jam", "unroll", "order", "tasks", "tiles", "split", "block", "pack", "prefetch", "overlap",
    "steps",
];

/// The start of a remark for each optimisation that has one.
const DECISIONS: [&str; 17] = [
    "converted from",
    "has an instance for",
    "it is read only within a polyhedron",
    "its reduction visits only the polyhedron",
    "result N has layout N",
    "rewritten: the cost was",
    "shares N of its loops",
    "specialised as",
    "stored: it is needed as a whole",
    "stored: recomputing it would cost more",
    "multiplies integers in pairs",
    "the guard is a polyhedron",
    "the loop carries the bounds of a section",
    "the loop runs inside the axes",
    "the reduction is over a replicated axis",
    "the reduction visits only the polyhedron",
    "the window grows with an index",
];

/// For each goal, how many programs have reached it.
pub struct Coverage(BTreeMap<String, u64>);

impl Coverage {
    /// The ops come from MLIR's own lists, so one that the generator does not know is missed at once.
    pub fn new(tools: &Tools) -> io::Result<Self> {
        let output = tools.run("arr-agree", &["--list-ops".to_owned()], &[])?;
        if !output.status.success() {
            return Err(io::Error::other(String::from_utf8_lossy(&output.stderr)));
        }
        let listing = String::from_utf8_lossy(&output.stdout);
        let is_taken = |op: &&str| {
            op.split('.').next().is_some_and(|dialect| DIALECTS.contains(&dialect))
                && !NOT_TAKEN.iter().any(|start| op.starts_with(start))
        };
        let ops =
            listing.lines().filter_map(|line| line.strip_prefix("op ")).filter(is_taken).chain(OTHER_OPS);
        let goals = (ops.map(|op| format!("op {op}")))
            .chain(RULES.iter().map(|rule| format!("rule {}", rule.name)))
            .chain((0..=5).flat_map(|number| [format!("rank {number}"), format!("layout {number}")]))
            .chain(ELEMENTS.map(|element| format!("element {element}")))
            .chain(FACTS.map(|fact| format!("fact {fact}")))
            .chain(SCHEDULE_PARTS.map(|part| format!("drawn {part}")))
            .chain(DECISIONS.map(|start| format!("remark {start}")))
            .chain(["oracle stock", "schedule version"].map(str::to_owned));
        Ok(Self(goals.map(|goal| (goal, 0)).collect()))
    }

    /// Counts one program, of which `arr-agree --reached` printed `lines`.
    pub fn add(&mut self, lines: &[String]) {
        for (goal, count) in &mut self.0 {
            let reaches =
                |line: &String| line == goal || goal.starts_with("remark") && line.starts_with(goal);
            *count += u64::from(lines.iter().any(reaches));
        }
    }

    /// Prints the counts, and gives the number of goals that no program reached.
    pub fn report(&self) -> usize {
        self.0.iter().for_each(|(goal, count)| println!("{count:>7} {goal}"));
        let missed = self.0.values().filter(|&&count| count == 0).count();
        println!("reached {} of {}", self.0.len() - missed, self.0.len());
        missed
    }
}
