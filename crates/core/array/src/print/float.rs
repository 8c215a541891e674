//! NumPy's choice of notation and digits for floats.

use std::fmt::{Display, LowerExp};
use std::ops::{Div, RangeInclusive};
use std::str::FromStr;

/// The most digits after the point that an element of an array gets.
const PRECISION: usize = 8;

/// `f32` or `f64`. Thresholds are compared, and shortest digits found, in the type's own precision.
pub(super) trait Float:
    Copy + PartialOrd + Display + LowerExp + FromStr + Div<Output = Self> + Into<f64>
{
    /// Below this, a value is written with an exponent.
    const SMALL: Self;
    /// From this on, a value on its own is written with an exponent.
    const LARGE_ALONE: f64;
    /// From this on, a value in an array is written with an exponent.
    const LARGE_IN_ARRAY: f64;

    fn magnitude(self) -> Self;
}

impl Float for f32 {
    const SMALL: Self = 1e-4;
    const LARGE_ALONE: f64 = 1e6;
    const LARGE_IN_ARRAY: f64 = 1e6;

    fn magnitude(self) -> Self {
        self.abs()
    }
}

impl Float for f64 {
    const SMALL: Self = 1e-4;
    const LARGE_ALONE: f64 = 1e16;
    const LARGE_IN_ARRAY: f64 = 1e8;

    fn magnitude(self) -> Self {
        self.abs()
    }
}

/// A finite value in decimal.
struct Digits {
    /// The sign and the digits before the point.
    whole: String,
    fraction: String,
    exponent: Option<i32>,
}

impl Digits {
    fn parse(text: &str) -> Self {
        let (mantissa, exponent) = text.split_once('e').unwrap_or((text, ""));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        Self { whole: whole.to_owned(), fraction: fraction.to_owned(), exponent: exponent.parse().ok() }
    }

    /// With the fewest digits that identify `value`, keeping the count after the point within `places`.
    fn new<F: Float>(value: F, scientific: bool, places: RangeInclusive<usize>) -> Self {
        let shortest = Self::parse(&if scientific { format!("{value:e}") } else { format!("{value}") });
        let count = shortest.fraction.len().clamp(*places.start(), *places.end());
        // Rounding breaks ties to even, as NumPy does, but at a power of two it may name the float below.
        let rounded = if scientific { format!("{value:.count$e}") } else { format!("{value:.count$}") };
        if count == shortest.fraction.len() && rounded.parse::<F>().ok() != Some(value) {
            return shortest;
        }
        let mut digits = Self::parse(&rounded);
        digits.fraction.truncate(digits.fraction.trim_end_matches('0').len().max(*places.start()));
        digits
    }
}

fn non_finite(value: impl Float) -> Option<String> {
    (!value.into().is_finite()).then(|| value.to_string().to_lowercase())
}

/// A value on its own, with all the digits that identify it.
pub(super) fn lone<F: Float>(value: F) -> String {
    non_finite(value).unwrap_or_else(|| {
        let magnitude = value.into().abs();
        let scientific = magnitude != 0.0 && !(1e-4..F::LARGE_ALONE).contains(&magnitude);
        let Digits { whole, fraction, exponent } = Digits::new(value, scientific, 0..=usize::MAX);
        match exponent {
            None => format!("{whole}.{fraction:0<1}"),
            Some(exponent) if fraction.is_empty() => format!("{whole}e{exponent:+03}"),
            Some(exponent) => format!("{whole}.{fraction}e{exponent:+03}"),
        }
    })
}

/// Values in one notation, padded on the right so that their points line up when they are right-aligned.
pub(super) fn column<F: Float>(values: &[F]) -> Vec<String> {
    let finite: Vec<F> = values.iter().copied().filter(|&value| value.into().is_finite()).collect();
    let scientific = needs_exponents(&finite);
    let shortest = |value| Digits::new(value, scientific, 0..=PRECISION);
    let (mut places, mut exponent_width) = (0, "+00".len());
    for digits in finite.into_iter().map(shortest) {
        places = places.max(digits.fraction.len());
        exponent_width = exponent_width.max(format!("{:+}", digits.exponent.unwrap_or(0)).len());
    }
    let cell = |value| {
        let Digits { whole, fraction, exponent } =
            if scientific { Digits::new(value, true, places..=places) } else { shortest(value) };
        match exponent {
            Some(exponent) => format!("{whole}.{fraction}e{exponent:+0exponent_width$}"),
            None => format!("{whole}.{fraction:places$}"),
        }
    };
    values.iter().map(|&value| non_finite(value).unwrap_or_else(|| cell(value))).collect()
}

/// Whether the values other than zero are very large, very small or far apart.
fn needs_exponents<F: Float>(finite: &[F]) -> bool {
    let magnitudes = || finite.iter().map(|value| value.magnitude()).filter(|&value| value.into() != 0.0);
    let by_value = |a: &F, b: &F| (*a).into().total_cmp(&(*b).into());
    magnitudes().min_by(by_value).zip(magnitudes().max_by(by_value)).is_some_and(|(least, most)| {
        most.into() >= F::LARGE_IN_ARRAY || least < F::SMALL || (most / least).into() > 1000.0
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lone_value_keeps_its_digits() {
        assert_eq!([1.0, -0.0, 0.1 + 0.2, 1e-4].map(lone), ["1.0", "-0.0", "0.30000000000000004", "0.0001"]);
        assert_eq!(
            [1e15, 1e16, 1.5e-5, 1e100].map(lone),
            ["1000000000000000.0", "1e+16", "1.5e-05", "1e+100"]
        );
        assert_eq!([0.1, 1e6, f32::NAN, f32::NEG_INFINITY].map(lone), ["0.1", "1e+06", "nan", "-inf"]);
    }

    #[test]
    fn a_power_of_two_keeps_its_identity() {
        let value = (1u128 << 90) as f32;
        assert_eq!(lone(value), "1.2379401e+27");
        assert_eq!(column(&[value]), ["1.2379401e+27"]);
    }

    #[test]
    fn positional_columns_have_up_to_eight_places() {
        assert_eq!(column(&[0.0, 1.0, -20.0]), ["0.", "1.", "-20."]);
        assert_eq!(column(&[1.0, 0.25]), ["1.  ", "0.25"]);
        assert_eq!(column(&[2.0 / 3.0, 0.1 + 0.2]), ["0.66666667", "0.3       "]);
        assert_eq!(column(&[0.1f32, 1.0 / 3.0]), ["0.1       ", "0.33333334"]);
    }

    #[test]
    fn extreme_or_spread_columns_have_exponents() {
        assert_eq!(column(&[1.0, 1000.0]), ["1.", "1000."]);
        assert_eq!(column(&[1.0, 1001.0]), ["1.000e+00", "1.001e+03"]);
        assert_eq!(column(&[0.0, 1e-5]), ["0.e+00", "1.e-05"]);
        assert_eq!(column(&[1e8, f64::INFINITY]), ["1.e+08", "inf"]);
        assert_eq!(column(&[1.5, 1e100]), ["1.5e+000", "1.0e+100"]);
    }
}
