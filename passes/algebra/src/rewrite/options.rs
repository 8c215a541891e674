//! The options of the pass.

use arr_algebra::Bounds;
use arr_algebra::rules::RULES;
use arr_ir::pass::{Invocation, PassOption};
use arr_ir::{Op, Result};

/// What `force` takes to have every piece written back in its normal form.
pub const NORMALISE: &str = "normalise";

pub const ALL: [PassOption; 5] = [
    PassOption { name: "nodes", default: "2000", summary: "The e-nodes that rules may add to one piece" },
    PassOption { name: "iterations", default: "64", summary: "The rounds of rules on one piece" },
    PassOption { name: "explain", default: "false", summary: "Print the chain of rules behind each rewrite" },
    PassOption { name: "dot", default: "", summary: "Write the e-graphs to this file, for Graphviz" },
    PassOption {
        name: "force",
        default: "",
        summary: "Use this rule wherever it applies, whatever the cost",
    },
];

pub struct Options {
    pub bounds: Bounds,
    pub explain: bool,
    pub dot: Option<String>,
    pub force: Option<&'static str>,
}

impl Options {
    pub fn of(pass: &Invocation) -> Result<Self> {
        let given = |name| Some(pass.option(name)).filter(|value| !value.is_empty());
        let names: Vec<_> = RULES.iter().map(|rule| rule.name).chain([NORMALISE]).collect();
        let rule = |value| {
            let name = names.iter().copied().find(|&name| name == value);
            name.ok_or_else(|| pass.refusal("force", format_args!("one of {}", names.join(", "))))
        };
        Ok(Self {
            bounds: Bounds {
                nodes: pass.parsed("nodes", "a count")?,
                iterations: pass.parsed("iterations", "a count")?,
            },
            explain: pass.flag("explain")?,
            dot: given("dot").map(str::to_owned),
            force: given("force").map(rule).transpose()?,
        })
    }

    /// Writes `graphs` to the file that `dot` names, if it names one.
    pub fn write_dot(&self, module: Op, graphs: &str) -> Result {
        let Some(path) = &self.dot else { return Ok(()) };
        let mut outputs = arr_files::Outputs::new();
        let outcome =
            outputs.write(path, |file| file.write_all(graphs.as_bytes())).and_then(|()| outputs.commit());
        outcome.map_err(|error| {
            module.location().error(format!("option 'dot': {error}").replace(": error:", ":"))
        })
    }
}
