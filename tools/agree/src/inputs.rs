//! Seeded inputs.

use std::ops::RangeInclusive;

use arr::{Array, ArrayType, DataType, Element, Scalar};
use arr_array::ArrayError;
use fastrand::Rng;

/// One in this many elements of a special parameter is special.
const SPECIAL_PERIOD: u32 = 4;

/// How to make the arguments for one parameter.
#[derive(Clone, Debug)]
pub struct Parameter {
    /// Its type.
    pub ty: ArrayType,
    /// What its elements stand for.
    pub data_type: DataType,
    /// Where its elements come from.
    pub values: Values,
    /// Whether NaN, infinities, signed zeros or extreme integers are mixed in.
    pub special: bool,
    /// Where its dynamic extents come from.
    pub extents: Extents,
}

/// The elements of an argument.
#[derive(Clone, Debug)]
pub enum Values {
    /// Uniform over a range that is not empty, and wrapped to the type.
    Integers(RangeInclusive<i64>),
    /// Uniform over a range.
    Floats(RangeInclusive<f64>),
    /// The argument is a scalar integer, which is chosen as a dynamic extent is.
    Extent,
}

/// The dynamic extents of an argument. Neither list may be empty.
#[derive(Clone, Debug)]
pub enum Extents {
    /// Each is one of these, as the [`Round`] says.
    Each(Vec<usize>),
    /// The whole shape is one of these. They are taken in turn, so the lists of several parameters line up.
    Shapes(Vec<Vec<usize>>),
}

/// How one set of inputs picks its extents from their lists. The number tells rounds of a kind apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Round {
    /// All take the item with this number.
    Equal(usize),
    /// Each axis takes the item after that of the axis before, so arrays of one rank still match.
    Staggered(usize),
    /// Each takes any item, and not zero if there is another.
    Scattered(usize),
}

impl Round {
    /// An argument for each of `parameters`; the same for the same `seed`.
    pub fn inputs(self, parameters: &[Parameter], seed: u64) -> Result<Vec<Array>, ArrayError> {
        let (kind, number) = match self {
            Self::Equal(number) => (0, number),
            Self::Staggered(number) => (1, number),
            Self::Scattered(number) => (2, number),
        };
        let mut rng = Rng::with_seed(Rng::with_seed(seed).u64(..) ^ (3 * number as u64 + kind));
        parameters.iter().map(|parameter| parameter.argument(self, &mut rng)).collect()
    }

    fn extent(self, extents: &Extents, axis: usize, rng: &mut Rng) -> usize {
        match (extents, self) {
            (Extents::Shapes(shapes), Self::Equal(n) | Self::Staggered(n) | Self::Scattered(n)) => {
                shapes[n % shapes.len()][axis]
            }
            (Extents::Each(items), Self::Equal(n)) => items[n % items.len()],
            (Extents::Each(items), Self::Staggered(n)) => items[(n + axis) % items.len()],
            (Extents::Each(items), Self::Scattered(_)) => {
                let positive: Vec<_> = items.iter().copied().filter(|&extent| extent > 0).collect();
                rng.choice(positive).unwrap_or(0)
            }
        }
    }
}

impl Extents {
    /// How many rounds it takes to use every item.
    pub(crate) fn count(&self) -> usize {
        match self {
            Self::Each(items) => items.len(),
            Self::Shapes(shapes) => shapes.len(),
        }
    }
}

impl Parameter {
    /// Small integers, which are not negative for `index`, or floats of order 1.
    pub fn new(ty: ArrayType, data_type: DataType, extents: &[usize]) -> Self {
        let values = match ty.element {
            _ if data_type.as_half().is_some() => Values::Floats(-2.0..=2.0),
            Element::F32 | Element::F64 => Values::Floats(-2.0..=2.0),
            Element::I1 => Values::Integers(0..=1),
            Element::Index => Values::Integers(0..=9),
            _ => Values::Integers(-9..=9),
        };
        Self { ty, data_type, values, special: false, extents: Extents::Each(extents.to_vec()) }
    }

    /// The axes whose extents a round is free to choose.
    pub(crate) fn free_axes(&self) -> Vec<usize> {
        match (&self.extents, &self.values) {
            (Extents::Shapes(_), _) => Vec::new(),
            (_, Values::Extent) => vec![0],
            _ => (0..self.ty.shape.len()).filter(|&axis| self.ty.shape[axis].is_none()).collect(),
        }
    }

    fn argument(&self, round: Round, rng: &mut Rng) -> Result<Array, ArrayError> {
        let extent = |(axis, fixed): (usize, &Option<usize>)| {
            fixed.unwrap_or_else(|| round.extent(&self.extents, axis, rng))
        };
        let shape: Vec<_> = self.ty.shape.iter().enumerate().map(extent).collect();
        let half = self.data_type.as_half();
        let element = half.map_or(self.ty.element, |_| Element::F32);
        let (mut array, specials) = (Array::zeroed(self.ty.element, &shape)?, specials(element));
        for position in 0..array.len() {
            let value = match &self.values {
                _ if self.special && rng.u32(..SPECIAL_PERIOD) == 0 => specials[rng.usize(..specials.len())],
                Values::Integers(range) => Scalar::from_bits(element, rng.i64(range.clone()) as u64),
                Values::Floats(range) => {
                    let fraction = rng.f64();
                    let value = range.start() * (1.0 - fraction) + range.end() * fraction;
                    if element == Element::F32 { (value as f32).into() } else { value.into() }
                }
                Values::Extent => Scalar::from_bits(element, round.extent(&self.extents, 0, rng) as u64),
            };
            let encoded =
                half.zip(value.to_f64()).map(|(half, value)| half.encode(value).cast_signed().into());
            array.set(position, encoded.unwrap_or(value));
        }
        array.with_data_type(self.data_type)
    }
}

fn specials(element: Element) -> Vec<Scalar> {
    match element {
        Element::F32 => [f32::NAN, f32::INFINITY, f32::NEG_INFINITY, 0.0, -0.0].map(Scalar::from).to_vec(),
        Element::F64 => [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, 0.0, -0.0].map(Scalar::from).to_vec(),
        _ => {
            let least = 1 << (element.bits() - 1);
            [least, least - 1, u64::MAX, 0].map(|bits| Scalar::from_bits(element, bits)).to_vec()
        }
    }
}
