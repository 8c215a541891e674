//! How one loop runs. `#arr.schedule` in `docs/dialect.md` defines each part.

use std::fmt;

/// How many indices of one axis run together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Factor {
    /// The axis.
    pub axis: usize,
    /// The number of indices, above one.
    pub count: usize,
}

/// The schedule of a nest or a time loop. The default is scalar loops in row-major order, on one thread.
///
/// A list of sizes is empty or has one for each axis, of which 0 is the whole axis.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Schedule {
    /// The axis that runs in vector lanes.
    pub lanes: Option<Factor>,
    /// The axes that are unrolled and jammed.
    pub jam: Vec<Factor>,
    /// The axes of a fold that are unrolled.
    pub unroll: Vec<Factor>,
    /// The axes from the outermost loop inwards; none for row-major order.
    pub order: Vec<usize>,
    /// The tile that one task takes.
    pub tasks: Vec<i64>,
    /// The tiles within that, largest first.
    pub tiles: Vec<Vec<i64>>,
    /// The terms in each chunk of a fold whose chunks are tasks.
    pub split: Option<i64>,
    /// The terms of a fold that the nest around it takes in one pass.
    pub block: Option<i64>,
    /// Whether what the loops within the lanes share is first copied into a panel.
    pub pack: bool,
    /// How many bytes ahead streams are asked for.
    pub prefetch: Option<i64>,
    /// The tile that a time loop, or a chain of nests, takes through all its stages.
    pub overlap: Vec<i64>,
    /// The time steps that such a tile takes at once.
    pub steps: Option<i64>,
    /// The modelled cycles at each point on one thread, without the loops within that have their own.
    pub cycles: Option<f64>,
}

impl Schedule {
    /// A split makes no more chunks than this: beyond it they grow, so that their results stay few.
    pub const MOST_CHUNKS: i64 = 256;

    /// [`Self::order`], spelt out for `rank` axes.
    pub fn loop_order(&self, rank: usize) -> Vec<usize> {
        if self.order.is_empty() { (0..rank).collect() } else { self.order.clone() }
    }

    /// How many copies of the body there are along `axis`.
    pub fn copies(&self, axis: usize) -> usize {
        self.jam.iter().chain(&self.unroll).find(|it| it.axis == axis).map_or(1, |it| it.count)
    }

    /// How many indices of `axis` one trip of its loop takes.
    pub fn step(&self, axis: usize) -> usize {
        self.lanes.filter(|lanes| lanes.axis == axis).map_or(self.copies(axis), |lanes| lanes.count)
    }

    /// Whether it runs on threads.
    pub fn has_threads(&self) -> bool {
        !self.tasks.is_empty() || self.split.is_some() || !self.overlap.is_empty()
    }

    /// Whether it is the default, but for the model's estimate.
    pub fn is_plain(&self) -> bool {
        *self == Self { cycles: self.cycles, ..Self::default() }
    }
}

fn sizes(sizes: &[i64]) -> String {
    let size = |&size: &i64| if size == 0 { "all".to_owned() } else { size.to_string() };
    sizes.iter().map(size).collect::<Vec<_>>().join(" x ")
}

impl fmt::Display for Schedule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut parts = Vec::new();
        parts.extend(self.lanes.map(|it| format!("axis {} in {} lanes", it.axis, it.count)));
        parts.extend(self.jam.iter().map(|it| format!("axis {} jammed by {}", it.axis, it.count)));
        parts.extend(self.unroll.iter().map(|it| format!("axis {} unrolled by {}", it.axis, it.count)));
        parts.extend((!self.order.is_empty()).then(|| format!("order {:?}", self.order)));
        parts.extend(self.pack.then(|| "packed".to_owned()));
        parts.extend((!self.tasks.is_empty()).then(|| format!("tasks of {}", sizes(&self.tasks))));
        parts.extend(self.tiles.iter().map(|tile| format!("tiles of {}", sizes(tile))));
        parts.extend(self.split.map(|terms| format!("split into chunks of {terms}")));
        parts.extend(self.block.map(|terms| format!("blocks of {terms}")));
        parts.extend(
            (!self.overlap.is_empty()).then(|| format!("overlapped tiles of {}", sizes(&self.overlap))),
        );
        parts.extend(self.steps.map(|steps| format!("{steps} steps at once")));
        parts.extend(self.prefetch.map(|_| "prefetched".to_owned()));
        f.write_str(&if parts.is_empty() { "scalar loops".to_owned() } else { parts.join(", ") })
    }
}
