//! A run of skeletons in one block, which share an e-graph.

use std::collections::HashMap;

use arr_algebra::Read;
use arr_algebra::{Extent, Graph};
use arr_ir::{Location, Op, Value};

use crate::rewrite::scalar::Functions;

/// What an op checks at run time, which has to be checked still when it has gone.
#[derive(PartialEq)]
pub enum Obligation {
    Natural(Value),
    Equal(i64, Extent),
}

/// A result of a member that something else needs.
pub struct Root {
    pub value: Value,
    pub op: Op,
}

pub struct Piece {
    pub graph: Graph,
    /// The ops that the piece may replace, in order.
    pub members: Vec<Op>,
    pub arrays: HashMap<Value, Array>,
    /// What the numbers in the terms stand for.
    pub inputs: Vec<Value>,
    pub places: Vec<Location>,
    pub functions: Functions,
    /// How many ops from outside have been looked into.
    pub context: usize,
    pub obligations: Vec<(Op, Obligation)>,
}

/// A value as a read over its own axes. A scalar has none.
#[derive(Clone)]
pub struct Array {
    pub shape: Vec<Extent>,
    pub read: Read,
}
