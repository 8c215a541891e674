//! The flags that steer a compilation.

use std::str::FromStr;

use arr::{FloatMode, GridRequest, Settings, Stage};

/// The tuning flags. One that is not given keeps what the program's `arr.settings` says.
#[derive(clap::Args, Debug)]
#[command(next_help_heading = "Tuning")]
pub struct Tuning {
    /// strict keeps every rounding, contract (the default) allows fused multiply-add, fast also reassociates
    #[arg(long, value_name = "MODE")]
    fp: Option<FloatMode>,
    /// LLVM's name of the target processor, or native (the default)
    #[arg(long, value_name = "NAME")]
    cpu: Option<String>,
    /// Drop the run-time checks that cannot be proved
    #[arg(long)]
    unchecked: bool,
    /// Turn off some of symmetry, rewrite, fuse, layout, vectorize, or of the parts of a schedule: order, tile, overlap,
    /// jam, unroll, pack, split, tasks, prefetch, versions
    #[arg(long, value_name = "PASS,...", value_delimiter = ',')]
    disable: Vec<Stage>,
    /// Describe each kernel on standard error
    #[arg(long)]
    remarks: bool,
    /// Spread the program over MPI ranks: a grid such as 2x2, or auto for a shape that suits it (auto:N for N ranks)
    #[arg(long, value_name = "auto|PxQ...")]
    grid: Option<GridFlag>,
    /// Place arrays on the grid by Carpenter's first solution, and not by cost
    #[arg(long)]
    favoured: bool,
}

/// `None` for `auto`, which leaves the number of ranks to the launcher.
#[derive(Clone, Debug)]
struct GridFlag(Option<GridRequest>);

impl FromStr for GridFlag {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        Ok(Self(if text == "auto" { None } else { Some(text.parse()?) }))
    }
}

impl Tuning {
    /// `settings`, overridden by the flags that were given.
    pub fn apply(&self, mut settings: Settings) -> Settings {
        settings.fp = self.fp.unwrap_or(settings.fp);
        settings.cpu = self.cpu.clone().or(settings.cpu).filter(|cpu| cpu != "native");
        settings.unchecked |= self.unchecked;
        settings.favoured |= self.favoured;
        settings.remarks |= self.remarks;
        if !self.disable.is_empty() {
            settings.disabled = self.disable.clone();
        }
        settings.grid = self.grid.clone().and_then(|flag| flag.0).or(settings.grid);
        settings
    }

    /// Whether `--grid` was given.
    pub fn has_grid(&self) -> bool {
        self.grid.is_some()
    }
}
