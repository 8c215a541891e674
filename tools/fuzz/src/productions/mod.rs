//! The ways to make a value of a given type.

mod algebra;
mod arithmetic;
mod combiner;
mod companions;
mod contraction;
mod control;
mod elements;
mod elementwise;
mod facts;
mod faults;
mod gather;
mod grid;
mod idioms;
mod index_space;
mod leaf;
mod linalg;
mod maths;
mod product;
mod read;
mod sequence;
mod skeleton;
mod stencil;
mod tensor;
mod whole;

use crate::generator::{Dialects, Generator, Type, Value, mix};

/// Gives `None`, before it has written anything, if it cannot make that type.
type Make = fn(&mut Generator, &Type) -> Option<Value>;

/// A production, and how often it is tried for a scalar and for an array.
type Production = (Make, usize, usize);

const COMMON: &[Production] = &[
    (arithmetic::binary, 24, 5),
    (arithmetic::unary, 4, 1),
    (arithmetic::comparison, 40, 8),
    (arithmetic::selection, 5, 2),
    (arithmetic::conversion, 4, 2),
    (arithmetic::division, 4, 1),
    (arithmetic::extended, 1, 0),
    (maths::elementary, 2, 3),
    (maths::compound, 2, 1),
    (maths::classification, 1, 0),
    (maths::bitcast, 1, 1),
    (idioms::guarded_by_polyhedron, 10, 5),
    (idioms::masked_for, 1, 2),
    (read::element, 24, 0),
    (control::branch, 7, 2),
    (control::switch, 1, 1),
    (control::counted_loop, 4, 6),
    (control::while_loop, 3, 1),
    (control::call, 3, 2),
    (control::recursion, 4, 4),
];

const ARR: &[Production] = &[
    (index_space::generate, 0, 18),
    (index_space::fold, 14, 1),
    (index_space::update, 0, 6),
    (index_space::array, 0, 2),
    (index_space::cast, 0, 1),
    (index_space::check, 1, 0),
    (skeleton::map, 0, 12),
    (skeleton::oriented_map, 0, 3),
    (skeleton::juxtapose, 0, 1),
    (skeleton::reduce, 0, 10),
    (skeleton::select, 0, 10),
    (skeleton::concatenate, 0, 4),
    (skeleton::orient, 0, 6),
    (skeleton::project, 0, 1),
    (skeleton::affine, 0, 3),
    (sequence::scan, 0, 7),
    (sequence::growing_window, 0, 2),
    (sequence::accumulate, 0, 6),
    (sequence::sort, 0, 6),
    (sequence::compress, 3, 0),
    (sequence::section, 2, 0),
    (sequence::routine, 1, 0),
    (elements::half, 2, 2),
    (elements::complex, 2, 2),
    (elements::one_rounding, 2, 0),
    (algebra::expression, 0, 20),
    (product::product, 0, 14),
    (stencil::stencil, 0, 10),
    (idioms::search, 3, 0),
    (idioms::masked_while, 0, 5),
    (product::window, 0, 4),
    (product::masked, 0, 30),
    (product::causal, 0, 60),
    (product::quantised, 0, 100),
    (index_space::row_in_lanes, 6, 0),
    (facts::access, 0, 2),
    (faults::misshapen, 0, 2),
    (facts::relayout, 0, 5),
    (facts::downgrade, 0, 1),
    (facts::replace, 0, 2),
    (facts::polyhedron, 0, 3),
];

const UPSTREAM: &[Production] = &[
    (linalg::generic, 0, 24),
    (contraction::contraction, 0, 20),
    (elementwise::elementwise, 0, 8),
    (elementwise::random_fill, 0, 2),
    (companions::index_op, 6, 0),
    (companions::affine_op, 2, 0),
    (companions::assertion, 1, 0),
    (companions::inline_region, 1, 0),
    (companions::forall, 0, 2),
    (companions::parallel_reduction, 2, 0),
    (gather::reshape, 0, 2),
    (tensor::rank, 1, 0),
    (linalg::rearrangement, 0, 7),
    (tensor::generate, 0, 4),
    (tensor::from_elements, 0, 2),
    (tensor::insert, 0, 2),
    (tensor::extract_slice, 0, 7),
    (tensor::insert_slice, 0, 5),
    (tensor::slabs, 0, 3),
    (linalg::overlapping_output, 0, 2),
    (tensor::pad, 0, 4),
    (tensor::concat, 0, 3),
    (tensor::expand, 0, 3),
    (tensor::collapse, 0, 3),
];

/// Upstream ops that stock MLIR has no pass to lower, or whose result it leaves undefined.
const WITHOUT_ORACLE: &[Production] = &[
    (gather::gather, 0, 2),
    (gather::scatter, 0, 2),
    (gather::pack, 0, 2),
    (gather::unpack, 0, 2),
    (elementwise::softmax, 0, 2),
    (companions::poison, 0, 1),
];

/// What makes ranks talk to each other.
const GRID: &[Production] =
    &[(grid::distribute, 0, 3), (grid::lookup, 0, 2), (grid::deposit, 0, 2), (grid::relay, 1, 2)];

pub fn produce(g: &mut Generator, ty: &Type) -> Value {
    if g.fuel() <= 0 {
        return leaf::leaf(g, ty);
    }
    // Left to itself, placement would keep such small arrays whole on every rank.
    let communicates = g.style.has_grid && !g.is_per_element() && g.chance(50);
    let tables: &[_] = match g.style.dialects {
        _ if communicates => &[GRID],
        Dialects::Arr => &[COMMON, ARR],
        Dialects::Upstream => &[COMMON, UPSTREAM],
        Dialects::Both => &[COMMON, ARR, UPSTREAM, WITHOUT_ORACLE],
    };
    let mut tickets: Vec<Make> = Vec::new();
    for (number, &(make, scalar, array)) in tables.concat().iter().enumerate() {
        let favour = [0, 1, 1, 3][(mix(g.style.salt, number) % 4) as usize];
        tickets.extend(vec![make; favour * if ty.is_array() { array } else { scalar }]);
    }
    let tries = if tickets.is_empty() { 0 } else { 12 };
    (0..tries).find_map(|_| g.choose(&tickets)(g, ty)).unwrap_or_else(|| leaf::leaf(g, ty))
}
