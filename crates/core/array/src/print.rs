//! Printing values as `print` does in Python with NumPy's default options.

mod float;

use std::fmt;

use crate::{Array, DataType, Element, Half, Scalar};

/// An array with more elements than this is shortened.
const THRESHOLD: usize = 1000;
/// How many items a shortened axis keeps at each end.
const EDGE_ITEMS: usize = 3;
const LINE_WIDTH: usize = 75;
const ELLIPSIS: &str = "...";

/// Integers print as signed, and Booleans as `True` and `False`.
impl fmt::Display for Scalar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.element() {
            Element::I1 => f.pad(if self.to_bits() == 1 { "True" } else { "False" }),
            Element::F32 => f.pad(&float::lone(f32::from_bits(self.to_bits() as u32))),
            Element::F64 => f.pad(&float::lone(f64::from_bits(self.to_bits()))),
            integer => integer.wrap(self.to_bits() as i64).fmt(f),
        }
    }
}

/// Prints as NumPy does: aligned, wrapped, and shortened beyond 1,000 elements.
impl fmt::Display for Array {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (ty, shape) = (self.data_type(), self.data_type().value_shape(self.shape()));
        if shape.is_empty() {
            return f.pad(&match ty {
                _ if ty.is_complex() => lone_complex([0, 1].map(|part| self.get(part).to_string())),
                _ if ty.is_unsigned() => self.get(0).to_bits().to_string(),
                _ => shown(ty, self.get(0)).to_string(),
            });
        }
        if self.is_empty() {
            return f.write_str("[]");
        }
        let shortened = shape.iter().product::<usize>() > THRESHOLD;
        let axes: Vec<_> = shape.iter().map(|&extent| shown_indices(extent, shortened)).collect();
        let positions = shown_positions(&axes, shape);
        let values = |parts: usize, part: usize| -> Vec<_> {
            positions.iter().map(|flat| shown(ty, self.get(parts * flat + part))).collect()
        };
        let cells = match ty {
            _ if ty.is_complex() => complex_cells(&values(2, 0), &values(2, 1)),
            _ if ty.is_unsigned() => {
                aligned(values(1, 0).iter().map(|it| it.to_bits().to_string()).collect())
            }
            _ => cells(&values(1, 0)),
        };
        write_block(f, &axes, 0, &mut cells.iter())
    }
}

/// A 16-bit float as the single with the fewest digits that identify it; any other element as it is.
fn shown(ty: DataType, element: Scalar) -> Scalar {
    let shortest = |half: Half| {
        let (bits, exact) = (element.to_bits() as u16, half.decode(element.to_bits() as u16));
        let mut candidates = (0..5).filter_map(|places| format!("{exact:.places$e}").parse::<f32>().ok());
        candidates.find(|&it| half.encode(it.into()) == bits).unwrap_or(exact).into()
    };
    ty.as_half().map_or(element, shortest)
}

fn lone_complex(parts: [String; 2]) -> String {
    let [real, imaginary] = parts.each_ref().map(|part| part.strip_suffix(".0").unwrap_or(part));
    let sign = if imaginary.starts_with('-') { "" } else { "+" };
    if real == "0" { format!("{imaginary}j") } else { format!("({real}{sign}{imaginary}j)") }
}

fn complex_cells(real: &[Scalar], imaginary: &[Scalar]) -> Vec<String> {
    let signed = |text: String| {
        let (digits, sign) =
            (text.trim(), if text.contains(" -") || text.starts_with('-') { "" } else { "+" });
        format!("{sign}{digits}j{}", &text[text.trim_end().len()..])
    };
    let imaginary = aligned(cells(imaginary).into_iter().map(signed).collect());
    cells(real).into_iter().zip(imaginary).map(|(real, imaginary)| real + &imaginary).collect()
}

/// The indices that are printed along an axis; `None` stands for the ellipsis.
fn shown_indices(extent: usize, shortened: bool) -> Vec<Option<usize>> {
    if shortened && extent > 2 * EDGE_ITEMS {
        (0..EDGE_ITEMS).map(Some).chain([None]).chain((extent - EDGE_ITEMS..extent).map(Some)).collect()
    } else {
        (0..extent).map(Some).collect()
    }
}

/// The row-major positions of the elements that are printed, in order.
fn shown_positions(axes: &[Vec<Option<usize>>], shape: &[usize]) -> Vec<usize> {
    let mut positions = vec![0];
    for (shown, &extent) in axes.iter().zip(shape) {
        let within = |outer: usize| shown.iter().flatten().map(move |index| outer * extent + index);
        positions = positions.into_iter().flat_map(within).collect();
    }
    positions
}

/// The text of each value, all of one width.
fn cells(values: &[Scalar]) -> Vec<String> {
    let bits = values.iter().map(|value| value.to_bits());
    aligned(match values[0].element() {
        Element::F32 => float::column(&bits.map(|bits| f32::from_bits(bits as u32)).collect::<Vec<_>>()),
        Element::F64 => float::column(&bits.map(f64::from_bits).collect::<Vec<_>>()),
        Element::I1 => values.iter().map(|value| format!("{value:>5}")).collect(),
        _ => values.iter().map(Scalar::to_string).collect(),
    })
}

fn aligned(texts: Vec<String>) -> Vec<String> {
    let width = texts.iter().map(String::len).max().unwrap_or(0);
    texts.iter().map(|text| format!("{text:>width$}")).collect()
}

/// Writes one bracketed sub-array that has `axis` as its outermost, taking its elements from `cells`.
fn write_block<'a>(
    f: &mut fmt::Formatter<'_>,
    axes: &[Vec<Option<usize>>],
    axis: usize,
    cells: &mut impl Iterator<Item = &'a String>,
) -> fmt::Result {
    let inner_rank = axes.len() - axis - 1;
    f.write_str("[")?;
    if inner_rank == 0 {
        let words = axes[axis].iter().filter_map(|index| match index {
            Some(_) => cells.next().map(String::as_str),
            None => Some(ELLIPSIS),
        });
        write_row(f, words, axes.len())?;
    } else {
        for (position, index) in axes[axis].iter().enumerate() {
            if position > 0 {
                write!(f, "{}{}", "\n".repeat(inner_rank), " ".repeat(axis + 1))?;
            }
            match index {
                Some(_) => write_block(f, axes, axis + 1, cells)?,
                None => f.write_str(ELLIPSIS)?,
            }
        }
    }
    f.write_str("]")
}

/// Writes `words` wrapped, with room for `rank` brackets on either side.
fn write_row<'a>(
    f: &mut fmt::Formatter<'_>,
    words: impl Iterator<Item = &'a str>,
    rank: usize,
) -> fmt::Result {
    let mut line = String::new();
    for word in words {
        if !line.is_empty() {
            line.push(' ');
            if line.len() + word.len() + 2 * rank > LINE_WIDTH {
                write!(f, "{}\n{}", line.trim_end(), " ".repeat(rank))?;
                line.clear();
            }
        }
        line.push_str(word);
    }
    f.write_str(&line)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn print<T: Into<Scalar>>(shape: &[usize], values: impl IntoIterator<Item = T>) -> String {
        let values: Vec<Scalar> = values.into_iter().map(Into::into).collect();
        let mut array = Array::zeroed(values[0].element(), shape).unwrap();
        values.into_iter().enumerate().for_each(|(flat, value)| array.set(flat, value));
        array.to_string()
    }

    #[test]
    fn rank_zero_is_bare() {
        assert_eq!(print(&[], [true]), "True");
        assert_eq!(print(&[], [-3i8]), "-3");
        assert_eq!(print(&[], [2.0f32]), "2.0");
    }

    #[test]
    fn empty_arrays_have_one_pair_of_brackets() {
        assert_eq!(Array::zeroed(Element::F32, &[2, 0, 3]).unwrap().to_string(), "[]");
    }

    #[test]
    fn columns_are_aligned() {
        assert_eq!(print(&[2, 2], [1, -20, 300, 4]), "[[  1 -20]\n [300   4]]");
        assert_eq!(print(&[2], [true, true]), "[ True  True]");
        assert_eq!(print(&[3], [1.5, f64::NEG_INFINITY, f64::NAN]), "[ 1.5 -inf  nan]");
    }

    #[test]
    fn blank_lines_separate_outer_axes() {
        assert_eq!(print(&[2, 2, 2], 0..8), "[[[0 1]\n  [2 3]]\n\n [[4 5]\n  [6 7]]]");
    }

    #[test]
    fn long_rows_wrap() {
        assert_eq!(
            print(&[26], 0..26),
            "[ 0  1  2  3  4  5  6  7  8  9 10 11 12 13 14 15 16 17 18 19 20 21 22 23\n 24 25]"
        );
    }

    #[test]
    fn large_arrays_are_shortened() {
        assert!(!print(&[1000], 0..1000).contains(ELLIPSIS));
        assert_eq!(print(&[1001], 0..1001), "[   0    1    2 ...  998  999 1000]");
        assert_eq!(
            print(&[600, 2], 0..1200),
            "[[   0    1]\n [   2    3]\n [   4    5]\n ...\n [1194 1195]\n [1196 1197]\n [1198 1199]]"
        );
    }

    #[test]
    fn hidden_elements_do_not_widen_columns() {
        assert_eq!(print(&[2000], (0..2000).map(|i| if i == 9 { 12345 } else { 1 })), "[1 1 1 ... 1 1 1]");
    }
}
