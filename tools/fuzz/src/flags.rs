//! How each program is tested: the flags of `arr-agree`. Shrinking may drop any of them.

use fastrand::Rng;

use crate::generator::{Dialects, Floats, Program};

const STAGES: [&str; 15] = [
    "symmetry",
    "rewrite",
    "fuse",
    "layout",
    "vectorize",
    "order",
    "tile",
    "overlap",
    "jam",
    "unroll",
    "pack",
    "split",
    "tasks",
    "prefetch",
    "versions",
];
const GRIDS: [&str; 5] = ["2x1", "1x2", "3x1", "2x2", "1x1"];

pub const AVX512: &str = "x86-64-v4";

/// The other processors whose code this machine can run, one for each width of vector.
fn processors() -> Vec<&'static str> {
    #[cfg(target_arch = "x86_64")]
    return [
        Some("x86-64"),
        is_x86_feature_detected!("avx2").then_some("x86-64-v3"),
        is_x86_feature_detected!("avx512vl").then_some(AVX512),
    ]
    .into_iter()
    .flatten()
    .collect();
    #[cfg(not(target_arch = "x86_64"))]
    Vec::new()
}

pub fn choose(seed: u64, program: &Program) -> Vec<String> {
    let (rng, style) = (&mut Rng::with_seed(seed), &program.style);
    let mut flags = match style.floats {
        Floats::Strict => Vec::new(),
        Floats::Contract => vec!["--fp=contract".to_owned(), "--tolerance=0".to_owned()],
        Floats::Fast => vec!["--fp=fast".to_owned(), "--tolerance=0".to_owned()],
    };
    if style.has_grid {
        flags.push(format!("--grid={}", GRIDS[rng.usize(..GRIDS.len())]));
        return flags;
    }
    flags.extend(["--each-pass", "--native"].map(str::to_owned));
    // Of two zeros, upstream lets these give either.
    let is_open = ["arith.maxnumf", "arith.minnumf"].iter().any(|op| program.text.contains(op));
    flags.extend((style.dialects == Dialects::Upstream && !is_open).then(|| "--stock".to_owned()));
    flags.extend(rng.choice(processors()).filter(|_| rng.bool()).map(|cpu| format!("--cpu={cpu}")));
    flags.extend(rng.bool().then(|| "--threads=1,3".to_owned()));
    flags.extend(STAGES.get(rng.usize(..3 * STAGES.len())).map(|stage| format!("--disable={stage}")));
    flags.push(format!("--schedules={}", rng.u32(..)));
    // The costs would turn most rules down on such small arrays.
    let mut rules = program.rules.clone();
    rules.extend((rng.u32(..4) == 0).then_some("normalise"));
    rules.sort_unstable();
    rules.dedup();
    rng.shuffle(&mut rules);
    flags.extend(rules.iter().take(3).map(|rule| format!("--passes=arr-rewrite{{force={rule} explain}}")));
    flags
}

/// `flags` as a shell takes them.
pub fn quoted(flags: &[String]) -> String {
    let quote = |flag: &String| if flag.contains(' ') { format!("'{flag}'") } else { flag.clone() };
    flags.iter().map(quote).collect::<Vec<_>>().join(" ")
}
