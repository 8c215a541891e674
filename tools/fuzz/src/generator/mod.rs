//! Writes a valid program from a seed, on demand: to make a value of some type, it picks a production that can,
//! which asks for its operands in turn. So there is no dead code.
//!
//! Each demand is a *node* with a seed of its own, and a choice among earlier values goes by their hashes. One
//! node can thus be cut out or replaced, as shrinking does, and the rest of the program stays as it was.

mod extents;
mod plan;
mod style;
mod text;
mod types;

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use arr_array::Element;
use fastrand::Rng;

pub use self::plan::{Plan, Program};
pub use self::style::{Dialects, Floats, Style};
use self::text::Block;
use self::types::Recipe;
pub use self::types::{Extent, ROUNDS, Type, Value, list, operands, parameters, types};
use crate::productions;

/// The fuel of a node that makes nothing new but a constant or an argument.
pub const LEAF: i32 = -1;

/// A request for a value.
#[derive(Clone, Debug)]
pub struct Demand {
    pub seed: u64,
    pub ty: Type,
    /// About how many nodes it may grow into.
    pub fuel: i32,
}

/// A demand that was met.
pub struct Trace {
    /// The seed by which [`Plan::edits`] knows it.
    pub key: u64,
    pub demand: Demand,
    /// How many of the traces that follow it are its descendants.
    pub descendants: usize,
}

/// The demand that is being met.
struct Node {
    seed: u64,
    fuel: i32,
    rng: Rng,
    children: u64,
    made: u64,
}

impl Node {
    fn new(seed: u64, fuel: i32) -> Self {
        Self { seed, fuel, rng: Rng::with_seed(seed), children: 0, made: 0 }
    }
}

pub struct Generator<'a> {
    pub style: Style,
    edits: &'a HashMap<u64, Demand>,
    node: Node,
    traces: Vec<Trace>,
    /// The open blocks, outermost first.
    blocks: Vec<Block>,
    /// Every `%v` so far, by its number.
    named: Vec<Value>,
    constants: Vec<(Value, String)>,
    arguments: Vec<String>,
    functions: String,
    /// `None` for an extent that only an array can tell.
    recipes: HashMap<Extent, Option<Recipe>>,
    sizes: HashMap<Extent, Value>,
    /// The rewriting rules that the program may give work to.
    rules: Vec<&'static str>,
    /// About how many elements its arguments hold and its ops compute, in all rounds.
    work: i64,
}

/// A hash of both.
pub fn mix(seed: u64, other: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    (seed, other).hash(&mut hasher);
    hasher.finish()
}

impl<'a> Generator<'a> {
    fn new(style: Style, node: Node, edits: &'a HashMap<u64, Demand>) -> Self {
        Self {
            recipes: style.unknowns.iter().map(|&extent| (extent, None)).collect(),
            style,
            edits,
            node,
            traces: Vec::new(),
            blocks: vec![Block::new([1; ROUNDS], false)],
            named: Vec::new(),
            constants: Vec::new(),
            arguments: Vec::new(),
            functions: String::new(),
            sizes: HashMap::new(),
            rules: Vec::new(),
            work: 0,
        }
    }

    fn draw_results(&mut self) -> Vec<Demand> {
        let mut results: Vec<Demand> = Vec::new();
        for _ in 0..self.choose(&[1, 1, 1, 2, 2, 3]) {
            let element = self.element();
            let ty = match results.last() {
                Some(earlier) if self.chance(40) => earlier.ty.with_element(element),
                _ if self.chance(12) => element.into(),
                _ => self.array_type(element),
            };
            results.push(Demand { seed: self.node.rng.u64(..), ty, fuel: self.choose(&[4, 8, 12, 16, 32]) });
        }
        results
    }

    /// A value of type `ty`, old or new.
    pub fn value(&mut self, ty: impl Into<Type>) -> Value {
        self.child(ty.into(), self.node.fuel)
    }

    /// As [`Self::value`], for a production that has many operands.
    pub fn small_value(&mut self, ty: &Type) -> Value {
        self.child(ty.clone(), self.node.fuel.min(2))
    }

    /// Meets a demand that gets a share of `fuel`.
    fn child(&mut self, ty: Type, fuel: i32) -> Value {
        self.node.children += 1;
        let seed = mix(self.node.seed, self.node.children);
        let share = 15 + (seed % 50) as i32;
        self.meet(Demand { seed, ty, fuel: if fuel > 0 { fuel * share / 100 } else { LEAF } })
    }

    /// Notes that one of `rules` may apply to what is being written.
    pub fn aim_at(&mut self, rules: &[&'static str]) {
        self.rules.extend(rules);
    }

    /// Keeps later ops from using `value`.
    pub fn forget(&mut self, value: &Value) {
        self.block_mut().values.retain(|known| known.name != value.name);
    }

    fn meet(&mut self, asked: Demand) -> Value {
        let edit = self.edits.get(&asked.seed);
        let demand = edit.map_or(asked.clone(), |edit| Demand { ty: asked.ty.clone(), ..edit.clone() });
        let (position, ty) = (self.traces.len(), &asked.ty);
        let outer = std::mem::replace(&mut self.node, Node::new(demand.seed, demand.fuel));
        self.traces.push(Trace { key: asked.seed, demand, descendants: 0 });

        let earlier = self.pick(|value| value.ty == *ty);
        let reuses = self.chance(if self.node.fuel > 0 { 12 } else { 45 });
        // Most arrays are made once, outside the loops over elements.
        let hoists = ty.is_array()
            && (self.chance(80) || self.style.dialects == Dialects::Upstream || !self.affords(ty.extents()));
        let levels = self.blocks.iter().take_while(|block| !hoists || !block.per_element).count();
        let value = earlier.filter(|_| reuses).unwrap_or_else(|| {
            self.at_level(levels - 1, |g| {
                let value = productions::produce(g, ty);
                if value.id != 0 && g.pick(|known| known.name == value.name).is_none() {
                    g.block_mut().values.push(value.clone());
                }
                value
            })
        });
        self.node = outer;
        self.traces[position].descendants = self.traces.len() - position - 1;
        value
    }

    /// Runs `write` as if the blocks within the one at `level` were not open yet.
    fn at_level<T>(&mut self, level: usize, write: impl FnOnce(&mut Self) -> T) -> T {
        let inner = self.blocks.split_off(level + 1);
        let outcome = write(self);
        self.blocks.extend(inner);
        outcome
    }

    fn block(&self) -> &Block {
        self.blocks.last().expect("the function's block stays open")
    }

    fn block_mut(&mut self) -> &mut Block {
        self.blocks.last_mut().expect("the function's block stays open")
    }

    pub fn fuel(&self) -> i32 {
        self.node.fuel
    }

    /// Whether the current block runs once for each element of an array.
    pub fn is_per_element(&self) -> bool {
        self.block().per_element
    }

    /// The loop indices in scope, outermost first, with their bounds.
    pub fn loops(&self) -> Vec<(Value, Extent)> {
        self.blocks.iter().flat_map(|block| block.indices.clone()).collect()
    }

    /// A value in scope that `fits`. Those of inner blocks are likelier.
    pub fn pick(&mut self, fits: impl Fn(&Value) -> bool) -> Option<Value> {
        let salt = self.node.rng.u64(..);
        let levels = self.blocks.iter().rev().zip(0..);
        let values =
            levels.flat_map(|(block, distance)| block.values.iter().map(move |value| (value, distance)));
        let score = |&(value, distance): &(&Value, u64)| mix(salt, value.id) / (4 + distance);
        values.filter(|(value, _)| fits(value)).max_by_key(score).map(|(value, _)| value.clone())
    }

    pub fn below(&mut self, count: usize) -> usize {
        self.node.rng.usize(..count)
    }

    pub fn chance(&mut self, percent: usize) -> bool {
        self.below(100) < percent
    }

    pub fn choose<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    /// The numbers below `count`, in order more often than not.
    pub fn order(&mut self, count: usize) -> Vec<usize> {
        let mut order: Vec<_> = (0..count).collect();
        if self.chance(35) {
            self.node.rng.shuffle(&mut order);
        }
        order
    }

    /// One of the program's element types.
    pub fn element(&mut self) -> Element {
        self.choose(&self.style.elements.clone())
    }
}
