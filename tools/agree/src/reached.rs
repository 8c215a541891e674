//! What a program exercises, in words that are the same for every program that does.

use std::collections::BTreeSet;

use arr::{Diagnostic, Program};
use arr_ir::Op;

/// Ops, fields of `#arr.facts`, and decisions of the compiler.
#[derive(Default)]
pub struct Reached(BTreeSet<String>);

impl Reached {
    /// Adds the ops and the facts that `program` has now.
    pub fn add_program(&mut self, program: &Program) {
        for op in Op::of_module(program.module()).descendants() {
            self.0.insert(format!("op {}", op.name()));
            for facts in op.result_types().into_iter().filter_map(|ty| ty.encoding()) {
                let text = facts.to_string();
                let words = text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
                self.0.extend(words.skip(2).map(|word| format!("fact {word}")));
            }
        }
    }

    /// Adds the start of each remark, without its numbers, and the rules that it names in braces.
    pub fn add_remarks(&mut self, remarks: &[Diagnostic]) {
        for remark in remarks {
            let rules = remark.message.split("= {").skip(1).filter_map(|rest| rest.split_once('}'));
            self.0.extend(rules.map(|(rule, _)| format!("rule {rule}")));
            let line = remark.message.split(['\n', ',', '<']).next().unwrap_or_default();
            let words =
                line.split(' ').map(|word| if word.contains(|c: char| c.is_numeric()) { "N" } else { word });
            self.0.insert(format!("remark {}", words.take(12).collect::<Vec<_>>().join(" ")));
        }
    }

    /// Each, in order.
    pub fn lines(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(String::as_str)
    }
}
