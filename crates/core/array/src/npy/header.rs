//! What precedes the data: a magic string, a version, a length and a Python dictionary such as
//! `{'descr': '<f4', 'fortran_order': False, 'shape': (2, 3), }`.
//!
//! The `npyz` crate allocates whatever length a header claims, and parses it by unbounded recursion. The
//! dictionary of a plain array is flat, so it is parsed here without either.

use std::io::{self, Read};

use super::{Cause, fill};
use crate::{DataType, Element, MAX_RANK};

const MAGIC: &[u8] = b"\x93NUMPY";
/// The data start at a multiple of this.
const ALIGNMENT: usize = 64;
/// The most that version 1 can express. Only structured arrays need more.
const MAX_DICTIONARY_BYTES: usize = u16::MAX as usize;

pub(super) struct Header {
    pub(super) data_type: DataType,
    pub(super) big_endian: bool,
    pub(super) column_major: bool,
    /// That of the stored elements.
    pub(super) shape: Vec<usize>,
}

impl Header {
    /// Reads up to the data, and returns the header with its size in bytes.
    pub(super) fn read(input: &mut impl Read) -> Result<(Self, usize), Cause> {
        let mut magic = [0; MAGIC.len()];
        let count = fill(input, &mut magic)?;
        check_magic(&magic[..count])?;
        let mut next = |buffer: &mut [u8]| {
            if fill(input, buffer)? == buffer.len() { Ok(()) } else { Err(Cause::TruncatedHeader) }
        };

        let mut version = [0; 2];
        next(&mut version)?;
        let length_bytes = match version {
            [1, 0] => 2,
            [2 | 3, 0] => 4,
            [major, minor] => return Err(Cause::Version(major, minor)),
        };
        let mut length = [0; 4];
        next(&mut length[..length_bytes])?;
        let length = u32::from_le_bytes(length) as usize;
        if length > MAX_DICTIONARY_BYTES {
            return Err(malformed(format!(
                "it claims {length} bytes, but the limit is {MAX_DICTIONARY_BYTES}"
            )));
        }
        let mut dictionary = vec![0; length];
        next(&mut dictionary)?;
        let header = Parser { rest: &String::from_utf8_lossy(&dictionary) }.dictionary()?;
        Ok((header, magic.len() + version.len() + length_bytes + length))
    }
}

/// The version 1 header of a row-major, little-endian array.
pub(super) fn encode(data_type: DataType, stored_shape: &[usize]) -> io::Result<Vec<u8>> {
    let shape = data_type.value_shape(stored_shape);
    if shape.len() > MAX_RANK {
        let message = format!("a .npy file has at most {MAX_RANK} axes, but the array has {}", shape.len());
        return Err(io::Error::new(io::ErrorKind::InvalidInput, message));
    }
    let size = data_type.bytes();
    let order = if size == 1 { '|' } else { '<' };
    let kind = match data_type {
        DataType::Plain(Element::I1) => 'b',
        DataType::Plain(Element::F32 | Element::F64) | DataType::F16 => 'f',
        DataType::Plain(_) => 'i',
        DataType::U8 | DataType::U16 | DataType::U32 | DataType::U64 => 'u',
        // NumPy has no name for it.
        DataType::BF16 => 'V',
        DataType::ComplexF32 | DataType::ComplexF64 => 'c',
    };
    let extents = match shape {
        [only] => format!("{only},"),
        _ => shape.iter().map(usize::to_string).collect::<Vec<_>>().join(", "),
    };
    let dictionary =
        format!("{{'descr': '{order}{kind}{size}', 'fortran_order': False, 'shape': ({extents}), }}");

    let prefix = MAGIC.len() + 4;
    let length = (prefix + dictionary.len() + 1).next_multiple_of(ALIGNMENT) - prefix;
    let padded = format!("{dictionary:width$}\n", width = length - 1);
    Ok([MAGIC, &[1, 0], &(length as u16).to_le_bytes(), padded.as_bytes()].concat())
}

/// A proper prefix of the magic string passes, to be reported as a truncation.
fn check_magic(start: &[u8]) -> Result<(), Cause> {
    if !start.is_empty() && MAGIC.starts_with(start) {
        return Ok(());
    }
    Err(Cause::NotNpy(match start {
        [] => "an empty file",
        [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => "an archive, whose name must end in .npz",
        [0x80, 2..=5, ..] => "a Python pickle; save the array with numpy.save",
        _ => "a file that does not start with \\x93NUMPY",
    }))
}

fn malformed(reason: impl Into<String>) -> Cause {
    Cause::MalformedHeader(reason.into())
}

/// The spelling that `numpy.save` writes, for the others that `numpy.dtype` takes on 64-bit Linux.
fn kind_and_size(spelling: &str) -> &str {
    match spelling {
        "?" | "bool" | "bool_" | "bool8" => "b1",
        "b" | "int8" | "byte" => "i1",
        "B" | "uint8" | "ubyte" => "u1",
        "h" | "int16" | "short" => "i2",
        "H" | "uint16" | "ushort" => "u2",
        "i" | "int32" | "intc" => "i4",
        "I" | "uint32" | "uintc" => "u4",
        "l" | "q" | "p" | "n" | "int64" | "int" | "int_" | "int0" | "intp" | "long" | "longlong" => "i8",
        "L" | "Q" | "P" | "N" | "uint64" | "uint" | "uint0" | "uintp" | "ulong" | "ulonglong" => "u8",
        "e" | "float16" | "half" => "f2",
        "f" | "float32" | "single" => "f4",
        "d" | "float64" | "float" | "float_" | "double" => "f8",
        "g" | "float128" | "longdouble" | "longfloat" => "f16",
        "F" | "complex64" | "csingle" => "c8",
        "D" | "complex128" | "complex" | "cdouble" => "c16",
        other => other,
    }
}

/// The element type that a string such as `<f4` names, and whether it is big-endian.
fn parse_descr(descr: &str) -> Result<(DataType, bool), Cause> {
    let unsupported = |what| Err(Cause::UnsupportedElements(format!("{what} ('{}')", descr.escape_debug())));
    let element = match kind_and_size(descr.strip_prefix(['<', '>', '|', '=']).unwrap_or(descr)).as_bytes() {
        b"b1" => Element::I1.into(),
        b"i1" => Element::I8.into(),
        b"i2" => Element::I16.into(),
        b"i4" => Element::I32.into(),
        b"i8" => Element::I64.into(),
        b"u1" => DataType::U8,
        b"u2" => DataType::U16,
        b"u4" => DataType::U32,
        b"u8" => DataType::U64,
        b"f2" => DataType::F16,
        b"V2" | b"bfloat16" => DataType::BF16,
        b"f4" => Element::F32.into(),
        b"f8" => Element::F64.into(),
        b"c8" => DataType::ComplexF32,
        b"c16" => DataType::ComplexF64,
        b"f12" | b"f16" | b"c24" | b"c32" => return unsupported("long doubles"),
        [b'O', ..] => return unsupported("pickled Python objects"),
        [b'S' | b'U', ..] => return unsupported("strings"),
        [b'M' | b'm', ..] => return unsupported("dates or durations"),
        _ => return unsupported("an unknown type"),
    };
    Ok((element, descr.starts_with('>')))
}

struct Parser<'a> {
    rest: &'a str,
}

impl<'a> Parser<'a> {
    fn dictionary(mut self) -> Result<Header, Cause> {
        let (mut descr, mut column_major, mut shape) = (None, None, None);
        self.sequence("{", "}", |parser| {
            let key = parser.string()?;
            parser.expect(":")?;
            match key {
                "descr" if parser.eat("[") => {
                    return Err(Cause::UnsupportedElements("a structured type".into()));
                }
                "descr" => descr = Some(parse_descr(parser.string()?)?),
                "fortran_order" => column_major = Some(parser.boolean()?),
                "shape" => shape = Some(parser.shape()?),
                _ => return Err(malformed(format!("the key '{}' is unknown", key.escape_debug()))),
            }
            Ok(())
        })?;
        if !self.rest.trim().is_empty() {
            return Err(self.unexpected("nothing after the dictionary"));
        }
        let missing = |key| malformed(format!("the key '{key}' is missing"));
        let (data_type, big_endian): (DataType, _) = descr.ok_or_else(|| missing("descr"))?;
        let column_major = column_major.ok_or_else(|| missing("fortran_order"))?;
        let shape: Vec<usize> = shape.ok_or_else(|| missing("shape"))?;
        Ok(Header { data_type, big_endian, column_major, shape: data_type.stored_shape(&shape) })
    }

    fn shape(&mut self) -> Result<Vec<usize>, Cause> {
        let shape = self.sequence("(", ")", Self::extent)?;
        if shape.len() > MAX_RANK {
            return Err(malformed(format!("it claims {} axes, but the limit is {MAX_RANK}", shape.len())));
        }
        Ok(shape)
    }

    /// Items between brackets, separated by commas, with an optional comma after the last.
    fn sequence<T>(
        &mut self,
        open: &str,
        close: &str,
        mut item: impl FnMut(&mut Self) -> Result<T, Cause>,
    ) -> Result<Vec<T>, Cause> {
        self.expect(open)?;
        let mut items = Vec::new();
        while !self.eat(close) {
            items.push(item(self)?);
            if !self.eat(",") {
                self.expect(close)?;
                break;
            }
        }
        Ok(items)
    }

    fn extent(&mut self) -> Result<usize, Cause> {
        let text = self.rest.trim_start();
        let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
        let extent = digits.parse().map_err(|_| self.unexpected("an extent that fits in 64 bits"))?;
        // Python 2 wrote long integers as `3L`.
        self.rest = rest.strip_prefix('L').unwrap_or(rest);
        Ok(extent)
    }

    fn boolean(&mut self) -> Result<bool, Cause> {
        let value = self.eat("True");
        if value || self.eat("False") { Ok(value) } else { Err(self.unexpected("True or False")) }
    }

    fn string(&mut self) -> Result<&'a str, Cause> {
        let quoted = |quote| self.rest.trim_start().strip_prefix(quote)?.split_once(quote);
        let (text, rest) = quoted('\'').or_else(|| quoted('"')).ok_or_else(|| self.unexpected("a string"))?;
        self.rest = rest;
        Ok(text)
    }

    fn eat(&mut self, token: &str) -> bool {
        let Some(rest) = self.rest.trim_start().strip_prefix(token) else { return false };
        self.rest = rest;
        true
    }

    fn expect(&mut self, token: &str) -> Result<(), Cause> {
        if self.eat(token) { Ok(()) } else { Err(self.unexpected(&format!("'{token}'"))) }
    }

    fn unexpected(&self, expected: &str) -> Cause {
        let excerpt: String = self.rest.trim().chars().take(24).collect();
        malformed(format!("expected {expected}, but got {excerpt:?}"))
    }
}
