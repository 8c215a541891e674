//! Single values, and their literals on a command line.

use std::num::IntErrorKind;
use std::ops::RangeInclusive;

use crate::Element;

/// A value with its type. Equality compares bits, so a NaN equals itself and the two zeros differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Scalar {
    element: Element,
    /// Zero above the element's width.
    bits: u64,
}

/// Why a literal is no value of the type that was asked for.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ParseScalarError {
    /// The literal has the wrong form.
    #[error("expected {} for {element}, but got '{literal}'", literal_form(*element))]
    Malformed {
        /// The type asked for.
        element: Element,
        /// The text given.
        literal: String,
    },
    /// The literal is a number that the type cannot hold.
    #[error("{literal} does not fit in {element}, which holds {}", describe_range(*element))]
    OutOfRange {
        /// The type asked for.
        element: Element,
        /// The text given.
        literal: String,
    },
}

impl Scalar {
    /// The value whose representation is the low `element.bits()` bits of `bits`.
    pub const fn from_bits(element: Element, bits: u64) -> Self {
        Self { element, bits: bits & (u64::MAX >> (64 - element.bits())) }
    }

    /// Reads a literal: `true` or `false`, a decimal integer that fits the type as either signed or
    /// unsigned, or a decimal float, `inf` or `nan`.
    pub fn parse(element: Element, literal: &str) -> Result<Self, ParseScalarError> {
        let malformed = || ParseScalarError::Malformed { element, literal: literal.to_owned() };
        let out_of_range = || ParseScalarError::OutOfRange { element, literal: literal.to_owned() };
        let bits = match element {
            Element::I1 => match literal {
                "true" | "True" | "1" => 1,
                "false" | "False" | "0" => 0,
                _ => return Err(malformed()),
            },
            Element::F32 => literal.parse::<f32>().map_err(|_| malformed())?.to_bits().into(),
            Element::F64 => literal.parse::<f64>().map_err(|_| malformed())?.to_bits(),
            _ => match literal.parse::<i128>().map_err(|error| *error.kind()) {
                Ok(value) if integer_range(element).contains(&value) => value as u64,
                Ok(_) | Err(IntErrorKind::PosOverflow | IntErrorKind::NegOverflow) => {
                    return Err(out_of_range());
                }
                Err(_) => return Err(malformed()),
            },
        };
        let scalar = Self::from_bits(element, bits);
        // Rust rounds a finite literal that is too large to infinity.
        if scalar.to_f64().is_some_and(f64::is_infinite) && literal.contains(|c: char| c.is_ascii_digit()) {
            return Err(out_of_range());
        }
        Ok(scalar)
    }

    /// The type.
    pub const fn element(self) -> Element {
        self.element
    }

    /// The representation, zero-extended: `true` is 1.
    pub const fn to_bits(self) -> u64 {
        self.bits
    }

    /// The value of a float, or `None` for an integer.
    pub fn to_f64(self) -> Option<f64> {
        match self.element {
            Element::F32 => Some(f32::from_bits(self.bits as u32).into()),
            Element::F64 => Some(f64::from_bits(self.bits)),
            _ => None,
        }
    }
}

macro_rules! scalar_from {
    ($($host:ty => $element:ident, $bits:expr;)*) => {$(
        impl From<$host> for Scalar {
            fn from(value: $host) -> Self {
                Self::from_bits(Element::$element, $bits(value) as u64)
            }
        }
    )*};
}

scalar_from! {
    bool => I1, u8::from;
    i8 => I8, i8::cast_unsigned;
    i16 => I16, i16::cast_unsigned;
    i32 => I32, i32::cast_unsigned;
    i64 => I64, i64::cast_unsigned;
    f32 => F32, f32::to_bits;
    f64 => F64, f64::to_bits;
}

/// Integers are signless, so this runs from the signed minimum to the unsigned maximum.
fn integer_range(element: Element) -> RangeInclusive<i128> {
    -(1 << (element.bits() - 1))..=(1 << element.bits()) - 1
}

fn literal_form(element: Element) -> &'static str {
    match element {
        Element::I1 => "true or false",
        Element::F32 | Element::F64 => "a number, inf or nan",
        _ => "an integer",
    }
}

fn describe_range(element: Element) -> String {
    match element {
        Element::F32 => format!("magnitudes up to {:e}", f32::MAX),
        Element::F64 => format!("magnitudes up to {:e}", f64::MAX),
        _ => {
            let (least, most) = integer_range(element).into_inner();
            format!("{least} to {most}")
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use Element::*;

    fn bits(element: Element, literal: &str) -> u64 {
        Scalar::parse(element, literal).unwrap().to_bits()
    }

    fn error(element: Element, literal: &str) -> String {
        Scalar::parse(element, literal).unwrap_err().to_string()
    }

    #[test]
    fn bits_are_truncated_and_zero_extended() {
        assert_eq!(Scalar::from_bits(I1, u64::MAX).to_bits(), 1);
        assert_eq!(Scalar::from_bits(I8, 0x1ff), Scalar::from(-1i8));
        assert_eq!(Scalar::from(-1i32).to_bits(), 0xffff_ffff);
        assert_eq!(Scalar::from_bits(Index, u64::MAX).to_bits(), u64::MAX);
    }

    #[test]
    fn parses_booleans() {
        assert_eq!(["true", "True", "1", "false", "0"].map(|literal| bits(I1, literal)), [1, 1, 1, 0, 0]);
        assert_eq!(error(I1, "2"), "expected true or false for i1, but got '2'");
    }

    #[test]
    fn integers_fit_signed_or_unsigned() {
        assert_eq!(["-128", "255", "+7"].map(|literal| bits(I8, literal)), [0x80, 0xff, 7]);
        assert_eq!(bits(I64, "18446744073709551615"), u64::MAX);
        assert_eq!(bits(Index, "-9223372036854775808"), 1 << 63);
        assert_eq!(error(I8, "256"), "256 does not fit in i8, which holds -128 to 255");
        assert_eq!(error(I8, "-129"), "-129 does not fit in i8, which holds -128 to 255");
        assert!(error(I64, &"9".repeat(50)).contains("does not fit in i64"));
        assert_eq!(error(I32, "1.5"), "expected an integer for i32, but got '1.5'");
        assert_eq!(error(I32, ""), "expected an integer for i32, but got ''");
    }

    #[test]
    fn parses_floats() {
        assert_eq!(Scalar::parse(F32, "0.1"), Ok(0.1f32.into()));
        assert_eq!(Scalar::parse(F64, "3"), Ok(3.0.into()));
        assert_eq!(Scalar::parse(F64, "-0"), Ok((-0.0).into()));
        assert_eq!(Scalar::parse(F32, "-inf"), Ok(f32::NEG_INFINITY.into()));
        assert!(Scalar::parse(F64, "nan").unwrap().to_f64().unwrap().is_nan());
        assert_eq!(error(F32, "1e39"), "1e39 does not fit in f32, which holds magnitudes up to 3.4028235e38");
        assert_eq!(error(F64, "1,5"), "expected a number, inf or nan for f64, but got '1,5'");
    }

    #[test]
    fn a_single_is_rounded_once() {
        // Just above a tie of two singles; by way of a double it would round down.
        assert_eq!(bits(F32, "1.00000005960464477539062500001"), 0x3f80_0001);
    }
}
