//! One forward walk that simplifies each op, hoists it if it is index arithmetic, and merges it with its twin.

use arr_analysis::{CallGraph, Linear, Prover, effects};
use arr_dialect::Check;
use arr_ir::{Attr, Block, Dialect, Element, Op, Opcode, Predicate, ScopedMap, Type, Value};
use rustc_hash::FxHashMap;

use crate::peephole::rewrite;

/// What an op computes. Ops with one key are interchangeable.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Key {
    Index(Linear),
    Op(&'static str, Vec<Value>, Vec<(&'static str, Attr)>, Vec<Type>),
}

/// A block that is being walked, and the keys of its ops. They are not in order of depth, since ops are hoisted.
struct Level {
    block: Block,
    keys: Vec<Key>,
}

struct Numbering<'a> {
    calls: &'a CallGraph,
    levels: Vec<Level>,
    known: FxHashMap<Key, Op>,
    /// Values that a check has shown to equal another, which takes their place.
    aliases: ScopedMap<Value, Value>,
    /// It goes along with the walk, and starts afresh wherever a check comes into scope or leaves it.
    prover: Prover,
    no_flags: Attr,
}

pub fn number(block: Block, calls: &CallGraph) {
    let Some(first) = block.first() else { return };
    let (context, (levels, known, aliases)) = (first.context(), Default::default());
    let no_flags = Attr::no_overflow_flags(context);
    Numbering { calls, levels, known, aliases, prover: Prover::unguarded(first), no_flags }.walk(block);
}

impl Numbering<'_> {
    fn walk(&mut self, block: Block) {
        let scope = self.aliases.enter();
        self.levels.push(Level { block, keys: Vec::new() });
        // An op that is replaced leaves its replacement after `done`, to be visited next.
        let (mut done, mut has_checks) = (None::<Op>, false);
        while let Some(op) = done.map_or(block.first(), Op::next) {
            if self.visit(op) {
                done = Some(op);
                if op.is(Opcode::Check) {
                    (self.prover, has_checks) = (Prover::unguarded(op), true);
                }
            }
        }
        if let Some(last) = done.filter(|_| has_checks) {
            self.prover = Prover::unguarded(last);
        }
        for key in self.levels.pop().expect("pushed above").keys {
            self.known.remove(&key);
        }
        self.aliases.leave(scope);
    }

    /// Whether `op` is still in its place after.
    fn visit(&mut self, op: Op) -> bool {
        if matches!(op.opcode(), Opcode::Running | Opcode::Combine) {
            // Its combiner and its start values must come to need nothing from the body around them.
            number(op.body(), self.calls);
            return true;
        }
        for (position, operand) in op.operands().into_iter().enumerate() {
            if let Some(&alias) =
                std::iter::successors(self.aliases.get(&operand), |alias| self.aliases.get(alias)).last()
            {
                op.set_operand(position, alias);
            }
        }
        // Upstream's folders take these flags as promises, but our integers wrap.
        if matches!(op.opcode(), Opcode::AddI | Opcode::SubI | Opcode::MulI | Opcode::ShLI) {
            op.set_attr("overflowFlags", self.no_flags);
        }
        if rewrite(op, &mut self.prover) {
            return false;
        }
        if crate::is_transparent(op) {
            op.blocks().into_iter().for_each(|block| self.walk(block));
        }
        let Some(key) = self.key(op) else { return true };
        if let Some(twin) = self.known.get(&key) {
            op.replace_with(&twin.results());
            return false;
        }
        let here = self.levels.len() - 1;
        let depth = if is_cheap_to_hoist(op) { self.depth_of_operands(op) } else { here };
        if depth < here {
            op.move_before(self.levels[depth + 1].block.parent().expect("an inner block has an op"));
        }
        self.known.insert(key.clone(), op);
        self.levels[depth].keys.push(key);
        self.note_equality(op);
        depth == here
    }

    fn key(&self, op: Op) -> Option<Key> {
        let ours = effects::is_primitive(op)
            || matches!(op.dialect(), Dialect::Arr | Dialect::Func | Dialect::Vector);
        if !ours || !op.regions().is_empty() || op.next().is_none() || !effects::is_pure(op, self.calls) {
            return None;
        }
        let is_sum = matches!(op.opcode(), Opcode::AddI | Opcode::SubI | Opcode::MulI);
        if is_sum && op.result(0).ty() == Type::scalar(op.context(), Element::Index) {
            let form = Linear::of(op.result(0));
            if form.as_atom().is_none() {
                return Some(Key::Index(form));
            }
        }
        // A second read, or check, needs no more checking than the first had.
        Some(match op.opcode() {
            Opcode::Check => Key::Op(op.name(), vec![op.operand(0)], Vec::new(), Vec::new()),
            Opcode::Extract => Key::Op(op.name(), op.operands(), Vec::new(), Vec::new()),
            _ => Key::Op(op.name(), op.operands(), op.attrs(), op.result_types()),
        })
    }

    /// The outermost level in which the operands of `op` are all defined.
    fn depth_of_operands(&self, op: Op) -> usize {
        let depth =
            |value: Value| self.levels.iter().rposition(|level| level.block == value.block()).unwrap_or(0);
        op.operands().into_iter().map(depth).max().unwrap_or(0)
    }

    fn note_equality(&mut self, op: Op) {
        let Some(comparison) = Check::of(op).and_then(|check| check.condition().def()) else { return };
        if Predicate::of(comparison) != Some(Predicate::Eq) {
            return;
        }
        let (mut kept, mut dropped) = (comparison.operand(0), comparison.operand(1));
        // The earlier value stays, as the arrays made before the check have it too.
        if dropped.as_int().is_some() || kept.as_int().is_none() && is_earlier(dropped, kept) {
            std::mem::swap(&mut kept, &mut dropped);
        }
        let fresh = [kept, dropped].iter().all(|value| self.aliases.get(value).is_none());
        if fresh && kept != dropped && dropped.as_int().is_none() {
            self.aliases.learn(dropped, kept);
        }
    }
}

fn is_earlier(this: Value, that: Value) -> bool {
    match (this.def(), that.def()) {
        (Some(this), Some(that)) => that.ancestor_in(this.block()).is_some_and(|that| this.is_before(that)),
        (this, that) => this.is_none() && that.is_some(),
    }
}

/// Index arithmetic goes as far out as it can, so that "defined outside" means "invariant" to every analysis.
/// LLVM hoists the rest.
fn is_cheap_to_hoist(op: Op) -> bool {
    let integral = |value: &Value| !value.ty().is_float() && !value.ty().is_shaped();
    let on_integers = || op.operands().iter().chain(&op.results()).all(integral);
    matches!(op.opcode(), Opcode::Constant | Opcode::Dim) || effects::is_speculatable(op) && on_integers()
}
