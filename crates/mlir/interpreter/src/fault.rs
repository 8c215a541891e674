//! Run-time errors, and the checks that several ops make.

use std::collections::TryReserveError;

use arr_array::ArrayError;
use arr_dialect::fault::{NEGATIVE_EXTENT, OUT_OF_RANGE, UNBOUNDED, WRONG_EXTENT};
use arr_ir::{Error, Location};

/// An error on its way out. The innermost op that it passes gives it a location.
pub struct Fault {
    location: Option<Location>,
    message: String,
}

pub type Result<T = ()> = std::result::Result<T, Box<Fault>>;

impl Fault {
    /// `wording`, with one of `values` in place of each `{}`.
    #[cold]
    pub fn new(wording: &str, values: &[i64]) -> Box<Self> {
        let fill = |message: String, value: &i64| message.replacen("{}", &value.to_string(), 1);
        Box::new(Self { location: None, message: values.iter().fold(wording.to_owned(), fill) })
    }

    pub fn at(mut self: Box<Self>, location: Location) -> Box<Self> {
        self.location.get_or_insert(location);
        self
    }

    pub fn because(mut self: Box<Self>, reason: &str) -> Box<Self> {
        self.message = format!("{reason}: {}", self.message);
        self
    }

    pub fn into_error(self, fallback: Location) -> Error {
        Error { location: self.location.unwrap_or(fallback), message: self.message }
    }
}

impl From<ArrayError> for Box<Fault> {
    fn from(error: ArrayError) -> Self {
        Fault::new(&error.to_string(), &[])
    }
}

impl From<TryReserveError> for Box<Fault> {
    fn from(_: TryReserveError) -> Self {
        Fault::new("cannot allocate working memory: out of memory", &[])
    }
}

pub fn require(condition: bool, wording: &str, values: &[i64]) -> Result {
    if condition { Ok(()) } else { Err(Fault::new(wording, values)) }
}

pub fn require_in_range(index: &[i64], extents: &[i64]) -> Result {
    let mut axes = index.iter().zip(extents);
    axes.try_for_each(|(&at, &extent)| require((0..extent).contains(&at), OUT_OF_RANGE, &[at, extent]))
}

pub fn require_extent(expected: i64, actual: i64) -> Result {
    require(expected == actual, WRONG_EXTENT, &[expected, actual])
}

pub fn require_not_negative(extents: &[i64]) -> Result {
    extents.iter().try_for_each(|&extent| require(extent >= 0, NEGATIVE_EXTENT, &[extent]))
}

/// An unbounded extent reads as the largest `index`.
pub fn require_bounded(extents: &[i64]) -> Result {
    require(!extents.contains(&i64::MAX), UNBOUNDED, &[])
}
