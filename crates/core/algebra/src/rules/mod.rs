//! The rules. Each says what one term is equal to, if its guards hold. An unknown fact means no.
//!
//! A guard is there for *soundness* or for *policy*. The policy is that a rule may raise the cost, but fires only
//! where that can lead to a fall: algebra opens up only separable arrays, and a selection moves only if it drops
//! half of its source. Nothing is reassociated or commuted for its own sake. A contraction has its factors in one
//! order, and a planner brackets it.

mod concatenate;
mod contract;
mod plan;
mod reduce;
mod scalar;
mod select;

use crate::{Graph, Read, Term};

/// A named equation with its guards.
pub struct Rule {
    /// What reports and options call it.
    pub name: &'static str,
    /// Adds an equal term, and gives its value over the free axes of the given one.
    pub(crate) apply: fn(&mut Graph, &Term) -> Option<Read>,
}

/// The equation of a value from outside with the terms that made it, which the client adds.
pub const DEFINITION: &str = "definition";
const DISTRIBUTE: &str = "distribute";
const REBRACKET: &str = "rebracket";

/// Every rule, in the order in which they are tried.
pub static RULES: &[Rule] = &[
    Rule { name: "select-map", apply: select::through_map },
    Rule { name: "select-reduce", apply: select::through_reduction },
    Rule { name: "select-concatenate", apply: concatenate::select },
    Rule { name: "join-slices", apply: concatenate::join_slices },
    Rule { name: "reduce-concatenate", apply: concatenate::split_reduction },
    Rule { name: "reduce-by-parts", apply: concatenate::reduce_by_parts },
    Rule { name: "reduce-start", apply: reduce::start },
    Rule { name: "reduce-merge", apply: reduce::merge },
    Rule { name: "reduce-interchange", apply: reduce::interchange },
    Rule { name: "negation-as-product", apply: scalar::negation },
    Rule { name: "quotient-as-product", apply: scalar::quotient },
    Rule { name: "shift-as-product", apply: scalar::shift },
    Rule { name: "choice-as-product", apply: scalar::choice },
    Rule { name: "sum-of-products", apply: contract::gather_all },
    Rule { name: "sum-of-unshared-products", apply: contract::gather_unshared },
    Rule { name: REBRACKET, apply: plan::rebracket },
    Rule { name: DISTRIBUTE, apply: contract::distribute },
    Rule { name: "common-factor", apply: contract::common_factor },
];
