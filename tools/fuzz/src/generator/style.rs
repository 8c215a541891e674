//! What a whole program has in common. Each program leaves some features out, so the rest meet more often.

use arr_array::Element;
use fastrand::Rng;

use super::types::{Extent, ROUNDS};

const ELEMENTS: [Element; 11] = {
    use Element::{F32, F64, I1, I8, I16, I32, I64, Index};
    [I1, I8, I16, I32, I32, I32, I64, Index, F32, F32, F64]
};

/// Around the sizes at which axes are unrolled, and at which vectors fill.
pub const SMALL_SIZES: [i64; 12] = [1, 1, 2, 2, 3, 3, 3, 4, 5, 6, 7, 8];
pub const LARGE_SIZES: [i64; 14] = [9, 15, 16, 16, 17, 24, 31, 32, 33, 40, 64, 67, 96, 131];
const LONG_SIZES: [i64; 3] = [515, 1024, 4099];

/// The ops that a program is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialects {
    Arr,
    /// Only what stock MLIR can lower, and only where it defines the result.
    Upstream,
    Both,
}

/// The floating-point mode, and what the program does so that no liberty changes a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Floats {
    Strict,
    /// Float products and the terms of float sums are small whole numbers.
    Contract,
    /// Floats are only made from integers, and become integers again.
    Fast,
}

pub struct Style {
    pub dialects: Dialects,
    pub elements: Vec<Element>,
    /// The dynamic extents from which others are derived.
    pub unknowns: Vec<Extent>,
    /// The most times that any one op may run.
    pub budget: i64,
    pub floats: Floats,
    /// Whether some guards are left out.
    pub faults: bool,
    /// Whether some nests state their own lanes.
    pub schedules: bool,
    /// Whether it is to run on a process grid.
    pub has_grid: bool,
    /// Decides which productions are left out.
    pub salt: u64,
}

impl Style {
    pub fn new(rng: &mut Rng, has_grid: bool, is_large: bool) -> Self {
        let dialects = [Dialects::Arr, Dialects::Arr, Dialects::Upstream, Dialects::Both, Dialects::Both]
            [rng.usize(..5)];
        let ours = dialects != Dialects::Upstream;
        let floats = match rng.u32(..10) {
            0..6 => Floats::Strict,
            6..9 => Floats::Contract,
            _ => Floats::Fast,
        };
        let allowed: Vec<_> =
            ELEMENTS.into_iter().filter(|it| floats != Floats::Fast || !it.is_float()).collect();
        Self {
            dialects,
            elements: (0..rng.usize(1..=3)).map(|_| allowed[rng.usize(..allowed.len())]).collect(),
            unknowns: (1..rng.usize(1..=ROUNDS)).map(|round| unknown(rng, round, is_large)).collect(),
            budget: if is_large { 60_000 } else { 4_000 },
            floats,
            faults: ours && rng.u32(..8) == 0,
            schedules: ours && rng.u32(..3) == 0,
            has_grid,
            salt: rng.u64(..),
        }
    }
}

/// An extent that may be empty in the first round, and is large in `round`.
fn unknown(rng: &mut Rng, round: usize, may_be_long: bool) -> Extent {
    let size = |now| {
        let sizes: &[i64] = match now {
            0 => &[0, 0, 1, 2],
            _ if now == round && may_be_long && rng.bool() => &LONG_SIZES,
            _ if now == round || rng.u32(..3) == 0 => &LARGE_SIZES,
            _ => &SMALL_SIZES,
        };
        sizes[rng.usize(..sizes.len())]
    };
    Extent { sizes: std::array::from_fn(size), dynamic: true }
}
