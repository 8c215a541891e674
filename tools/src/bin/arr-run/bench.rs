//! `--bench`.

use std::fmt;
use std::num::NonZeroUsize;
use std::time::{Duration, Instant};

/// Warming up lasts for both of these, so that pages are mapped, and threads have started and settled on their cores.
const WARM_UP_RUNS: usize = 2;
const WARM_UP_TIME: Duration = Duration::from_millis(250);

/// Displays as one line of JSON.
pub struct Timings {
    compile: Duration,
    median: Duration,
    min: Duration,
    bytes_sent: Option<u64>,
}

/// Makes one call or, given a number of `runs`, warms up and times that many. Gives the last call's results; those
/// of the others are dropped at once, so that the next can reuse their memory. `slowest` turns this rank's time into
/// everybody's.
pub fn run<T, E>(
    runs: Option<NonZeroUsize>,
    compile: Duration,
    mut call: impl FnMut() -> Result<T, E>,
    slowest: impl Fn(Duration) -> Result<Duration, E>,
) -> Result<(T, Option<Timings>), E> {
    let Some(runs) = runs else { return Ok((call()?, None)) };
    let (started, mut warm_ups) = (Instant::now(), 0);
    while warm_ups < WARM_UP_RUNS || slowest(started.elapsed())? < WARM_UP_TIME {
        call()?;
        warm_ups += 1;
    }
    let mut times = Vec::new();
    let last = loop {
        let started = Instant::now();
        let results = call()?;
        times.push(slowest(started.elapsed())?);
        if times.len() == runs.get() {
            break results;
        }
    };
    times.sort();
    let median = (times[(times.len() - 1) / 2] + times[times.len() / 2]) / 2;
    Ok((last, Some(Timings { compile: slowest(compile)?, median, min: times[0], bytes_sent: None })))
}

impl Timings {
    pub fn with_bytes_sent(self, bytes: u64) -> Self {
        Self { bytes_sent: Some(bytes), ..self }
    }
}

impl fmt::Display for Timings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [compile, median, min] =
            [self.compile, self.median, self.min].map(|time| time.as_secs_f64() * 1e3);
        write!(f, r#"{{"compile_ms": {compile:.3}, "median_ms": {median:.6}, "min_ms": {min:.6}"#)?;
        if let Some(bytes) = self.bytes_sent {
            write!(f, r#", "bytes_sent": {bytes}"#)?;
        }
        f.write_str("}")
    }
}
