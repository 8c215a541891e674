//! `--arr-rewrite` replaces skeletons by the cheapest equal ones that equality saturation finds.
//!
//! ```text
//! y[i] = sum(j) (a[i] * b[j]) * x[j]      becomes      s = sum(j) b[j] * x[j];  y[i] = a[i] * s
//! ```
//!
//! Each block is cut into pieces of a bounded size ([`piece`]). A piece is taken to the terms of `arr-algebra`
//! ([`lift`], [`nests`]), which has the rules and the costs. What has changed in the cheapest program ([`changes`]) is written
//! back as skeletons ([`emit`]), and the facts are inferred again. A module that gains nothing stays as it is.
//!
//! It expects stated layouts and mappings to be pinned. It adds no fault, and changes the rounding of floats only as
//! their flags and the mode allow.
//!
//! The pass sees through calls, and into the definitions of values from enclosing blocks. It does not see into a
//! body that can fault or that has regions, a reduction of tuples, a select that is not affine or not provably in
//! range, or a nest that holds any of those: their results are inputs like any other. `docs/rewriting.md` has the rest.

mod changes;
mod emit;
mod improve;
mod lift;
mod nests;
mod options;
mod piece;
mod scalar;
mod sizes;
mod snapshot;
mod tiles;

use arr_algebra::Flags;
use arr_analysis::{CallGraph, effects};
use arr_dialect::facts::has_facts;
use arr_dialect::{Check, Settings, Stage, is_skeleton};
use arr_ir::pass::{Invocation, Outcome, Pass};
use arr_ir::{Block, Op, Opcode, Value};

use crate::rewrite::options::Options;
use crate::rewrite::piece::Piece;
use crate::rewrite::sizes::Sizes;
use crate::rewrite::snapshot::Snapshot;

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-rewrite",
    summary: "Replace skeletons by the cheapest equal ones, found by equality saturation",
    options: &options::ALL,
    run,
};

/// The state of one run.
struct Rewriter {
    settings: Settings,
    options: Options,
    /// The flags that the floating-point mode gives every op.
    mode: Flags,
    sizes: Sizes,
    /// The e-graphs so far, if the user wants them.
    dot: String,
    has_changed: bool,
}

fn run(pass: &Invocation) -> Outcome {
    let module = pass.module;
    arr_dialect::data_types::expect_legal(module)?;
    let (settings, options) = (Settings::of(module)?, Options::of(pass)?);
    let mode = scalar::flags_where(|flag| settings.allows(module, flag));
    let mut rewriter =
        Rewriter { settings, options, mode, sizes: Sizes::default(), dot: String::new(), has_changed: false };
    let makes_array = |op: Op| is_skeleton(op) || op.is(Opcode::Generate);
    if rewriter.settings.enables(Stage::Rewrite) && module.descendants().into_iter().any(makes_array) {
        let snapshot = Snapshot::of(module);
        if !rewriter.module(module) {
            snapshot.restore();
        }
    }
    Ok(rewriter.options.write_dot(module, &rewriter.dot)?)
}

impl Rewriter {
    /// Whether the changes to `module` are to be kept.
    fn module(&mut self, module: Op) -> bool {
        arr_transform::inline_calls(module);
        let calls = CallGraph::of(module);
        let funcs = calls.ours();
        for func in &funcs {
            tiles::join_tiles(**func);
            self.sizes = Sizes::default();
            func.blocks().into_iter().for_each(|block| self.block(block));
        }
        if !self.has_changed {
            return false;
        }
        let is_annotated =
            module.descendants().into_iter().flat_map(Op::defined).any(|value| has_facts(value.ty()));
        funcs.iter().for_each(|func| erase_unused(**func, &calls));
        let quiet = Settings { remarks: false, disabled: Vec::new(), ..self.settings.clone() };
        // The new arrays may lack a symmetry or an access type that a signature demands of the old.
        let outcome = if is_annotated { crate::inference::infer(module, &quiet) } else { Ok(()) };
        if let (Err(error), true) = (&outcome, self.settings.remarks) {
            error.location.remark(format_args!("nothing is rewritten, since then {}", error.message));
        }
        outcome.is_ok()
    }

    fn block(&mut self, block: Block) {
        let scope = self.sizes.enter();
        let mut piece = Piece::new(self.mode);
        for op in block.ops() {
            if let Some(check) = Check::of(op) {
                self.sizes.learn_from(check);
            } else if !piece.admit(op, &mut self.sizes) && arr_transform::is_transparent(op) {
                op.blocks().into_iter().for_each(|inner| self.block(inner));
            }
            if piece.is_full() {
                std::mem::replace(&mut piece, Piece::new(self.mode)).rewrite(self);
            }
        }
        piece.rewrite(self);
        self.sizes.leave(scope);
    }
}

/// Erases the arrays within `root` that nothing needs any more, and the numbers that only they needed.
fn erase_unused(root: Op, calls: &CallGraph) {
    for op in root.descendants().into_iter().rev() {
        let is_ours = is_skeleton(op)
            || effects::is_primitive(op)
            || matches!(op.opcode(), Opcode::Cast | Opcode::Dim | Opcode::Upgrade | Opcode::Generate);
        if is_ours && !op.results().into_iter().any(Value::is_used) && effects::is_removable(op, calls) {
            op.erase();
        }
    }
}
