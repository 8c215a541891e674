//! Writing an array, whole or in part.

use std::fs::File;
use std::io::{self, Write};
use std::ops::Range;
use std::os::unix::fs::FileExt;

use super::header;
use crate::Array;

/// Writes `array` as `numpy.save` would. Signless integers become signed, and `index` becomes `int64`.
pub fn write(array: &Array, mut output: impl Write) -> io::Result<()> {
    output.write_all(&header::encode(array.data_type(), array.shape())?)?;
    output.write_all(array.bytes())
}

/// Writes the elements of `part` at the offsets in `spans`, in the file of an array of `shape`. Just one of the
/// writers passes `with_header`.
pub fn write_part(
    file: &File,
    shape: &[usize],
    part: &Array,
    spans: impl Iterator<Item = Range<usize>>,
    with_header: bool,
) -> io::Result<()> {
    let (header, size) = (header::encode(part.data_type(), shape)?, part.element().bytes());
    if with_header {
        file.write_all_at(&header, 0)?;
    }
    let mut done = 0;
    for span in spans {
        let bytes = &part.bytes()[done..][..span.len() * size];
        file.write_all_at(bytes, (header.len() + span.start * size) as u64)?;
        done += bytes.len();
    }
    Ok(())
}
