//! The size of the tiles of a [`Stencil`], and the steps that each takes at once. They are worked out at run time, from
//! the extents.

use super::space::{bounded, product};
use super::stencil::{Stencil, WHOLE_ROW_BYTES};
use arr_dialect::Extent;
use arr_ir::{Builder, Element, Opcode, Value};
use arr_machine::Target;

/// The share of a cache that the state of a tile may take.
const CACHE_SHARE: f64 = 0.7;
/// A tile is at least this many times as wide as the margin on one side of it, which bounds the repeated work.
const WIDTH_PER_MARGIN: i64 = 6;
const MOST_STEPS: i64 = 64;
/// A tile so wide has little margin, and so gains more from the first-level cache than from growing further.
const WIDE: i64 = 64;
const TILES_PER_CORE: i64 = 4;

/// How the space and the time are cut.
pub struct Tiling {
    pub sizes: Vec<Value>,
    pub counts: Vec<Value>,
    /// The time steps that a tile takes at once.
    pub steps: Value,
}

impl Tiling {
    /// Cuts arrays of `extents` so that the state of a tile, with its margins, fits the cache.
    pub fn new(b: Builder, stencil: &Stencil, extents: &[Vec<Extent>], target: &Target) -> Self {
        let (depth, one) = (stencil.depth, b.index(1));
        let longest =
            |axis: usize| extents.iter().fold(one, |most, extents| b.maxsi(most, bounded(b, extents[axis])));
        let spans: Vec<_> = (0..depth).map(longest).collect();
        let uncut: Vec<_> = extents[0][depth..].iter().map(|&extent| bounded(b, extent)).collect();
        let mut row = b.maxsi(b.muli(product(b, &uncut), b.index(stencil.bytes_per_point())), one);

        // The last axis is where the vectors are, so it is cut only into long pieces.
        let mut last_size = None;
        if depth > 1 && uncut.is_empty() {
            let most = (WHOLE_ROW_BYTES * stencil.state.len() as i64 / stencil.bytes_per_point())
                >> (2 * (depth - 2));
            let size = even_pieces(b, spans[depth - 1], b.index(most));
            (row, last_size) = (b.muli(row, size), Some(size));
        }
        let free = depth - usize::from(last_size.is_some());
        let side = |cache: usize| {
            let rows = b.divui(b.index((cache as f64 * CACHE_SHARE) as i64), row);
            if free == 1 { rows } else { root(b, rows, free) }
        };
        let side = b.minsi(side(target.l2_bytes), b.maxsi(side(target.l1_bytes), b.index(WIDE)));
        let shared_out = b.ceildivui(spans[0], b.index(TILES_PER_CORE * target.cores as i64));
        let side = if free == 1 { b.minsi(side, shared_out) } else { side };

        let reach = stencil.reach();
        let steps = b.divui(side, b.index(WIDTH_PER_MARGIN * reach.max(1)));
        let steps =
            if stencil.time.is_some() { b.maxsi(b.minsi(steps, b.index(MOST_STEPS)), one) } else { one };
        let margin = b.subi(b.muli(steps, b.index(reach)), b.index(stencil.stages[0].reach));
        let size = b.maxsi(b.subi(side, b.addi(margin, margin)), b.maxsi(b.muli(margin, b.index(4)), one));
        let sizes: Vec<_> =
            spans[..free].iter().map(|&span| even_pieces(b, span, size)).chain(last_size).collect();
        let counts = spans.iter().zip(&sizes).map(|(&span, &size)| b.ceildivui(span, size)).collect();
        Self { sizes, counts, steps }
    }
}

/// The size, at most `most`, that cuts a positive `span` into the fewest pieces and the most even.
fn even_pieces(b: Builder, span: Value, most: Value) -> Value {
    b.ceildivui(span, b.ceildivui(span, most))
}

/// The whole part of the square or cube root of `count`.
fn root(b: Builder, count: Value, degree: usize) -> Value {
    let count = b.convert(Opcode::SIToFP, b.resize(count, Element::I64), b.ty(Element::F64));
    let root = b.unary(if degree == 2 { Opcode::Sqrt } else { Opcode::Cbrt }, count);
    b.resize(b.convert(Opcode::FPToSI, root, b.ty(Element::I64)), Element::Index)
}
