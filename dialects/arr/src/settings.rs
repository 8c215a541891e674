//! The options of a compilation. They stand on the module, so that each pass can run alone.

use std::fmt;
use std::str::FromStr;

use arr_distribution::GridRequest;
use arr_ir::{Attr, FastMath, Op, Result};
use arr_machine::Freedom;

/// Which floating-point transformations are allowed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum FloatMode {
    /// Keep every rounding.
    Strict,
    /// Also fuse multiplications with additions.
    #[default]
    Contract,
    /// Also reassociate, approximate reciprocals, and assume no NaN and no signed zero.
    Fast,
}

/// An optimisation that can be turned off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// Symmetry inference.
    Symmetry,
    /// Equality saturation.
    Rewrite,
    /// Fusion: without it every array is stored.
    Fuse,
    /// Layout inference: without it arrays are row-major, and only innermost axes get lanes.
    Layout,
    /// Vectorisation.
    Vectorize,
    /// Loop interchange.
    Order,
    /// Cache tiles, and blocks of a reduction.
    Tile,
    /// Overlapped tiles, across time steps or a chain of nests.
    Overlap,
    /// Unroll-and-jam.
    Jam,
    /// Unrolling of reductions.
    Unroll,
    /// Packing of panels.
    Pack,
    /// Splitting of a reduction among threads.
    Split,
    /// Threads.
    Tasks,
    /// Prefetches.
    Prefetch,
    /// Versions of a kernel for short extents.
    Versions,
}

/// Implements `Display` and `FromStr` from one list of names.
macro_rules! named {
    ($ty:ident: $($case:ident $name:literal),*) => {
        impl fmt::Display for $ty {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(match self { $(Self::$case => $name),* })
            }
        }

        impl FromStr for $ty {
            type Err = String;

            fn from_str(text: &str) -> std::result::Result<Self, String> {
                match text {
                    $($name => Ok(Self::$case),)*
                    _ => Err(format!("expected one of {}, but got '{text}'", [$($name),*].join(", "))),
                }
            }
        }
    };
}

named!(FloatMode: Strict "strict", Contract "contract", Fast "fast");
named!(Stage: Symmetry "symmetry", Rewrite "rewrite", Fuse "fuse", Layout "layout", Vectorize "vectorize",
    Order "order", Tile "tile", Overlap "overlap", Jam "jam", Unroll "unroll", Pack "pack", Split "split",
    Tasks "tasks", Prefetch "prefetch", Versions "versions");

/// What the module attribute `arr.settings` says. Whatever it leaves out has its default.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Settings {
    /// `fp`.
    pub fp: FloatMode,
    /// `cpu`: LLVM's name of the processor; `None` for this machine's.
    pub cpu: Option<String>,
    /// `unchecked`: drop the run-time checks that cannot be proved.
    pub unchecked: bool,
    /// `remarks`: explain decisions.
    pub remarks: bool,
    /// `brief`: of the remarks, keep only each kernel's entry and those on what is slow.
    pub brief: bool,
    /// `profile`: have each kernel timed.
    pub profile: bool,
    /// `disable`.
    pub disabled: Vec<Stage>,
    /// `grid`: the processes to spread the program over; `None` for one that needs no MPI.
    pub grid: Option<GridRequest>,
    /// `favoured`: place by Carpenter's first solution, and not by cost.
    pub favoured: bool,
}

const ATTRIBUTE: &str = crate::attribute::SETTINGS;

impl Settings {
    /// The keys of [`Self::set`].
    pub const KEYS: [&str; 9] =
        ["fp", "cpu", "unchecked", "remarks", "brief", "profile", "disable", "grid", "favoured"];

    /// The settings of `module`.
    pub fn of(module: Op) -> Result<Self> {
        let mut settings = Self::default();
        let Some(entries) = module.attr(ATTRIBUTE) else { return Ok(settings) };
        let located = |problem| module.location().error(format_args!("in '{ATTRIBUTE}': {problem}"));
        let keys =
            entries.keys().ok_or_else(|| located(format!("expected a dictionary, but got {entries}")))?;
        for (key, value) in keys.into_iter().filter_map(|key| Some((key, entries.entry(key)?))) {
            let text = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
            settings.set(key, &text).map_err(located)?;
        }
        Ok(settings)
    }

    /// Changes one setting, given as text.
    pub fn set(&mut self, key: &str, value: &str) -> std::result::Result<(), String> {
        let flag = || value.parse().map_err(|_| format!("expected true or false, but got '{value}'"));
        let stages = value.split(',').filter(|name| !name.is_empty()).map(str::parse);
        match key {
            "fp" => value.parse().map(|fp| self.fp = fp),
            "cpu" => {
                self.cpu = (value != "native").then(|| value.to_owned());
                Ok(())
            }
            "unchecked" => flag().map(|flag| self.unchecked = flag),
            "remarks" => flag().map(|flag| self.remarks = flag),
            "brief" => flag().map(|flag| self.brief = flag),
            "profile" => flag().map(|flag| self.profile = flag),
            "favoured" => flag().map(|flag| self.favoured = flag),
            "disable" => stages.collect::<std::result::Result<_, _>>().map(|stages| self.disabled = stages),
            "grid" => value.parse().map(|grid| self.grid = Some(grid)),
            _ => Err(format!("expected one of {}", Self::KEYS.join(", "))),
        }
        .map_err(|problem| format!("option '{key}': {problem}"))
    }

    /// Records the settings that are not the default on `module`.
    pub fn attach(&self, module: Op) {
        let context = module.context();
        let changed =
            self.entries().into_iter().zip(Self::default().entries()).filter(|(set, default)| set != default);
        let entries: Vec<_> = changed.map(|((key, value), _)| (key, Attr::string(context, &value))).collect();
        if entries.is_empty() {
            Self::detach(module);
        } else {
            module.set_attr(ATTRIBUTE, Attr::dictionary(context, &entries));
        }
    }

    /// Removes the settings from `module`.
    pub fn detach(module: Op) {
        module.remove_attr(ATTRIBUTE);
    }

    /// Whether `stage` is on.
    pub fn enables(&self, stage: Stage) -> bool {
        !self.disabled.contains(&stage)
    }

    /// The parts of a schedule that may be chosen.
    pub fn freedom(&self) -> Freedom {
        Freedom {
            lanes: self.enables(Stage::Vectorize),
            outer_lanes: self.enables(Stage::Layout),
            jam: self.enables(Stage::Jam),
            unroll: self.enables(Stage::Unroll),
            order: self.enables(Stage::Order),
            tiles: self.enables(Stage::Tile),
            pack: self.enables(Stage::Pack),
            split: self.enables(Stage::Split),
            tasks: self.enables(Stage::Tasks),
            prefetch: self.enables(Stage::Prefetch),
        }
    }

    /// Whether the mode or `op`'s own flags grant `flag`.
    pub fn allows(&self, op: Op, flag: FastMath) -> bool {
        let by_mode = match flag {
            FastMath::Contract => self.fp >= FloatMode::Contract,
            FastMath::NInf => false,
            _ => self.fp == FloatMode::Fast,
        };
        by_mode || op.has_fastmath(flag)
    }

    /// Whether each decision is to be explained.
    pub fn explains(&self) -> bool {
        self.remarks && !self.brief
    }

    /// Emits a remark on one decision at `op`, if those are wanted.
    pub fn remark(&self, op: Op, message: impl fmt::Display) {
        if self.explains() {
            op.location().remark(message);
        }
    }

    /// Emits a remark at `op` that even the brief ones include.
    pub fn report(&self, op: Op, message: impl fmt::Display) {
        if self.remarks {
            op.location().remark(message);
        }
    }

    /// Each key of [`Self::set`], with its value as text.
    pub fn entries(&self) -> Vec<(&'static str, String)> {
        let disabled: Vec<_> = self.disabled.iter().map(Stage::to_string).collect();
        let cpu = self.cpu.clone().unwrap_or_default();
        let values = [
            self.fp.to_string(),
            cpu,
            self.unchecked.to_string(),
            self.remarks.to_string(),
            self.brief.to_string(),
            self.profile.to_string(),
            disabled.join(","),
            self.grid.as_ref().map(GridRequest::to_string).unwrap_or_default(),
            self.favoured.to_string(),
        ];
        Self::KEYS.into_iter().zip(values).collect()
    }
}
