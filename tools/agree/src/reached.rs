//! What a program exercises, in words that are the same for every program that does.

use std::collections::BTreeSet;
use std::ffi::c_void;

use arr::{Diagnostic, Program};
use arr_dialect::Scheduled;
use arr_ir::Op;
use melior::{Context, StringRef};
use mlir_sys::{MlirContext, MlirStringCallback, MlirStringRef};

unsafe extern "C" {
    fn arrForEachOpName(context: MlirContext, each: MlirStringCallback, user_data: *mut c_void);
}

/// Ops, element types, ranks, fields of `#arr.facts`, and decisions of the compiler.
#[derive(Default)]
pub struct Reached(BTreeSet<String>);

impl Reached {
    /// Every op of every dialect, ours and upstream's.
    pub fn all_ops() -> Self {
        unsafe extern "C" fn add(name: MlirStringRef, reached: *mut c_void) {
            // SAFETY: the glue passes a live string, and the pointer that it was given below.
            let (name, reached) = unsafe { (StringRef::from_raw(name), &mut *reached.cast::<Reached>()) };
            reached.add(format!("op {}", name.as_str().unwrap_or_default()));
        }
        let (context, mut reached) =
            (Context::new_with_registry(&arr_tools::dialects(), false), Self::default());
        context.load_all_available_dialects();
        // SAFETY: the context is live, and `add` gets what it expects.
        unsafe { arrForEachOpName(context.to_raw(), Some(add), (&raw mut reached).cast()) };
        reached
    }

    /// Adds one line.
    pub fn add(&mut self, line: String) {
        self.0.insert(line);
    }

    /// Adds the ops and the types that `program` has now.
    pub fn add_program(&mut self, program: &Program) {
        for op in Op::of_module(program.module()).descendants() {
            self.add(format!("op {}", op.name()));
            for ty in op.result_types().into_iter().filter(|ty| ty.is_tensor()) {
                self.add(format!("rank {}", ty.rank()));
                self.add(format!("element {}", ty.element_type()));
                let facts = ty.encoding().map(|facts| facts.to_string()).unwrap_or_default();
                let words = facts.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
                self.0.extend(words.skip(2).map(|word| format!("fact {word}")));
                let layout =
                    facts.split_once("layout = ").and_then(|(_, rest)| rest.split([',', '>']).next());
                self.0.extend(layout.map(|layout| format!("layout {layout}")));
            }
        }
    }

    /// Adds the parts of the schedules that `program` has now, with `how` it came by them.
    pub fn add_schedules(&mut self, program: &Program, how: &str) {
        for it in Op::of_module(program.module()).descendants().iter().map(Op::schedule) {
            let parts = [
                ("lanes", it.lanes.is_some()),
                ("jam", !it.jam.is_empty()),
                ("unroll", !it.unroll.is_empty()),
                ("order", !it.order.is_empty()),
                ("tasks", !it.tasks.is_empty()),
                ("tiles", !it.tiles.is_empty()),
                ("split", it.split.is_some()),
                ("block", it.block.is_some()),
                ("pack", it.pack),
                ("prefetch", it.prefetch.is_some()),
                ("overlap", !it.overlap.is_empty()),
                ("steps", it.steps.is_some()),
            ];
            self.0.extend(parts.into_iter().filter(|part| part.1).map(|(name, _)| format!("{how} {name}")));
        }
    }

    /// Adds the start of each remark, without its numbers, and the rules that it names in braces.
    pub fn add_remarks(&mut self, remarks: &[Diagnostic]) {
        for remark in remarks {
            let rules = remark.message.split("= {").skip(1).filter_map(|rest| rest.split_once('}'));
            self.0.extend(rules.map(|(rule, _)| format!("rule {rule}")));
            if remark.message.contains("a version for an extent") {
                self.add("schedule version".to_owned());
            }
            let line = remark.message.split(['\n', '<']).next().unwrap_or_default();
            let words =
                line.split(' ').map(|word| if word.contains(|c: char| c.is_numeric()) { "N" } else { word });
            self.add(format!("remark {}", words.take(12).collect::<Vec<_>>().join(" ")));
        }
    }

    /// Prints each line, in order.
    pub fn print(&self) {
        self.0.iter().for_each(|line| println!("{line}"));
    }
}
