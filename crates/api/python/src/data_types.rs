//! What Python calls each type of element.

use arr::DataType::{self, BF16, ComplexF32, ComplexF64, F16, Plain, U8, U16, U32, U64};
use arr::Element::{F32, F64, I1, I8, I16, I32, I64, Index};

/// A type, with NumPy's name, DLPack's code and the buffer protocol's formats.
pub struct Spelling {
    pub ty: DataType,
    pub name: &'static str,
    pub code: u8,
    pub formats: &'static [&'static str],
}

const fn spelling(ty: DataType, name: &'static str, code: u8, formats: &'static [&'static str]) -> Spelling {
    Spelling { ty, name, code, formats }
}

pub const SPELLINGS: &[Spelling] = &[
    spelling(Plain(F32), "float32", 2, &["f"]),
    spelling(Plain(F64), "float64", 2, &["d"]),
    spelling(Plain(I1), "bool", 6, &["?"]),
    spelling(Plain(I8), "int8", 0, &["b"]),
    spelling(Plain(I16), "int16", 0, &["h"]),
    spelling(Plain(I32), "int32", 0, &["i", "l"]),
    spelling(Plain(I64), "int64", 0, &["l", "q"]),
    spelling(Plain(Index), "int64", 0, &[]),
    spelling(U8, "uint8", 1, &["B"]),
    spelling(U16, "uint16", 1, &["H"]),
    spelling(U32, "uint32", 1, &["I", "L"]),
    spelling(U64, "uint64", 1, &["L", "Q"]),
    spelling(F16, "float16", 2, &["e"]),
    spelling(BF16, "bfloat16", 4, &[]),
    spelling(ComplexF32, "complex64", 5, &["Zf"]),
    spelling(ComplexF64, "complex128", 5, &["Zd"]),
];

pub fn of(ty: DataType) -> &'static Spelling {
    SPELLINGS.iter().find(|it| it.ty == ty).expect("each is listed")
}

/// Whether values of type `given` are those of `expected`. An integer with no sign in the program may have either.
pub fn passes_for(given: DataType, expected: DataType) -> bool {
    of(given).name == of(expected).name || given.is_unsigned() && Plain(given.element()) == expected
}

/// `$body`, with `$host` as Rust's type for `$element`.
macro_rules! with_host {
    ($element:expr, $host:ident => $body:expr) => {
        with_host!($element, $host => $body; I1: bool, I8: i8, I16: i16, I32: i32, I64: i64, Index: i64, F32: f32, F64: f64)
    };
    ($element:expr, $host:ident => $body:expr; $($name:ident: $ty:ty),*) => {
        match $element {
            $(arr::Element::$name => {
                type $host = $ty;
                $body
            })*
        }
    };
}
pub(crate) use with_host;
