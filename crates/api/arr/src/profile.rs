//! Where the time of a call goes, for `arr-run --profile` and for Python.

use std::fmt;
use std::hint::black_box;
use std::time::{Duration, Instant};

use arr_runtime::profile::{self, Account};

/// Calls are repeated for this long, so that short kernels are timed many times.
const DURATION: Duration = Duration::from_millis(250);

/// Displays as a table, with a row for each kernel.
pub struct Profile {
    accounts: Vec<Account>,
    calls: u32,
    time: Duration,
    hertz: f64,
}

impl Profile {
    /// Profiles `call`, which has been made before.
    pub fn of<T, E>(mut call: impl FnMut() -> Result<T, E>) -> Result<Self, E> {
        profile::take();
        let (started, mut calls) = (Instant::now(), 0);
        while calls == 0 || started.elapsed() < DURATION {
            call()?;
            calls += 1;
        }
        Ok(Self { time: started.elapsed(), accounts: profile::take(), calls, hertz: clock_rate() })
    }
}

/// The cycles in a second, from a chain of ops that take one each. The system reports only a nominal rate.
fn clock_rate() -> f64 {
    const LINKS: u32 = 200_000;
    let chain = |_| {
        let (started, [term, mask]) = (Instant::now(), black_box([3u64, 0x5555]));
        black_box((0..LINKS).fold(black_box(1u64), |link, _| link.wrapping_add(term) ^ mask));
        started.elapsed()
    };
    2.0 * f64::from(LINKS) / (0..20).map(chain).min().unwrap_or_default().as_secs_f64()
}

impl fmt::Display for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (whole, calls) = (self.time.as_secs_f64(), f64::from(self.calls));
        let spent =
            |seconds: f64| format!("{:>11.4} {:>4.0}%", 1e3 * seconds / calls, 100.0 * seconds / whole);
        writeln!(f, "one call, of {} at {:.1} GHz:", self.calls, self.hertz / 1e9)?;
        writeln!(f, "measured ms share modelled ms of peak    runs  kernel")?;
        for account in &self.accounts {
            let Account { location, label, .. } = account;
            let (seconds, runs) = (account.time.as_secs_f64(), account.runs / u64::from(self.calls));
            let modelled = 1e3 * account.modelled_cycles / self.hertz / calls;
            // Scalar loops outside any nest have no model.
            let modelled = if modelled.is_finite() { format!("{modelled:.4}") } else { "-".into() };
            let peak = 100.0 * account.peak_cycles / (self.hertz * seconds).max(1.0);
            writeln!(f, "{} {modelled:>11} {peak:>6.0}% {runs:>7}  {location}: {label}", spent(seconds))?;
        }
        let rest = self.time.saturating_sub(self.accounts.iter().map(|account| account.time).sum());
        writeln!(f, "{} {:>27}  between kernels", spent(rest.as_secs_f64()), "")?;
        writeln!(f, "{} {:>27}  in all", spent(whole), "")
    }
}
