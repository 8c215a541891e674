//! Parts of an array's storage.

use std::ops::Range;

/// The indices `start + step · k` for each `k` below `length`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Run {
    pub start: i64,
    pub step: i64,
    pub length: i64,
}

/// Some elements of a row-major array, in order: the product of a list of indices on each axis.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Selection {
    shape: Vec<i64>,
    axes: Vec<Vec<Run>>,
}

impl Run {
    pub fn over(indices: Range<i64>) -> Self {
        Self { start: indices.start, step: 1, length: indices.end - indices.start }
    }

    fn indices(self) -> impl Iterator<Item = i64> {
        (0..self.length).map(move |k| self.start + self.step * k)
    }
}

impl Selection {
    pub(crate) fn new(shape: Vec<i64>, axes: Vec<Vec<Run>>) -> Self {
        Self { shape, axes: axes.into_iter().map(join_neighbours).collect() }
    }

    /// The number of elements.
    pub fn count(&self) -> usize {
        if self.axes.iter().any(Vec::is_empty) {
            return 0;
        }
        self.axes.iter().map(|runs| runs.iter().map(|run| run.length as usize).sum::<usize>()).product()
    }

    /// Whether these are all the elements, in their own order.
    pub fn is_whole(&self) -> bool {
        (0..self.shape.len()).all(|axis| self.covers(axis))
    }

    fn covers(&self, axis: usize) -> bool {
        self.axes[axis] == [Run::over(0..self.shape[axis])]
    }

    /// The offsets of the elements, in spans of neighbours.
    pub fn spans(&self) -> Box<dyn Iterator<Item = Range<usize>> + '_> {
        let count = self.count();
        let Some(last) = (0..self.shape.len()).rposition(|axis| !self.covers(axis)).filter(|_| count > 0)
        else {
            return Box::new(std::iter::once(0..count));
        };
        let mut rows: Box<dyn Iterator<Item = i64>> = Box::new(std::iter::once(0));
        for (runs, &extent) in self.axes.iter().zip(&self.shape).take(last) {
            let within = move |row| runs.iter().flat_map(|run| run.indices()).map(move |i| row * extent + i);
            rows = Box::new(rows.flat_map(within));
        }
        let (extent, unit) = (self.shape[last], self.shape[last + 1..].iter().product::<i64>());
        let of_run = move |row: i64, run: Run| {
            let (starts, length) =
                if run.step == 1 { (Run { length: 1, ..run }, run.length) } else { (run, 1) };
            let offset = move |index: i64| ((row * extent + index) * unit) as usize;
            starts.indices().map(move |start| offset(start)..offset(start + length))
        };
        Box::new(rows.flat_map(move |row| self.axes[last].iter().flat_map(move |&run| of_run(row, run))))
    }
}

/// Makes one run of those that continue each other.
fn join_neighbours(runs: Vec<Run>) -> Vec<Run> {
    let mut joined: Vec<Run> = Vec::new();
    for run in runs {
        let run = if run.length == 1 { Run { step: 1, ..run } } else { run };
        if let Some(last) = joined.last_mut() {
            let step = if last.length == 1 { run.start - last.start } else { last.step };
            if run.start == last.start + step * last.length && (run.length == 1 || run.step == step) {
                *last = Run { step, length: last.length + run.length, ..*last };
                continue;
            }
        }
        joined.push(run);
    }
    joined
}
