//! How much memory to keep between calls. Fresh pages are slow, so what call after call needs stays; but what only one
//! call needed is the system's again as soon as that call ends.

/// Idle memory may add this much, and half again, to what was live.
const ALLOWANCE: usize = 32 << 20;
/// A call is remembered for at least this many more, and at most twice as many.
const PERIOD: usize = 256;

#[derive(Clone, Copy, Default)]
struct Peaks {
    /// The most bytes that were live at once.
    highest: usize,
    /// The most that a call needed after an earlier one had needed as many.
    repeated: usize,
}

#[derive(Default)]
pub struct Demand {
    this_call: usize,
    /// Of this period and of the last.
    peaks: [Peaks; 2],
    calls: usize,
}

fn with_slack(bytes: usize) -> usize {
    bytes / 2 * 3 + ALLOWANCE
}

impl Demand {
    pub fn note(&mut self, live_bytes: usize) {
        self.this_call = self.this_call.max(live_bytes);
    }

    /// The most bytes, live and idle, to have during a call that now needs `live_bytes`.
    pub fn limit(&self, live_bytes: usize) -> usize {
        with_slack(self.peaks.iter().fold(self.this_call.max(live_bytes), |most, it| most.max(it.highest)))
    }

    /// Ends a call, and gives the most bytes to keep until the next.
    pub fn end_call(&mut self) -> usize {
        let (needed, [now, before]) = (std::mem::take(&mut self.this_call), &mut self.peaks);
        now.repeated = now.repeated.max(needed.min(now.highest.max(before.highest)));
        now.highest = now.highest.max(needed);
        let kept = with_slack(now.repeated.max(before.repeated));
        self.calls += 1;
        if self.calls.is_multiple_of(PERIOD) {
            *before = std::mem::take(now);
        }
        kept
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_need_that_recurs_is_kept_and_not_for_ever() {
        let mut demand = Demand::default();
        let mut call = |bytes| {
            demand.note(bytes);
            demand.end_call()
        };
        assert_eq!(call(1 << 30), ALLOWANCE);
        assert!(call(1 << 30) > 1 << 30);
        assert!((2..PERIOD).all(|_| call(0) > 1 << 30));
        assert_eq!((0..=PERIOD).map(|_| call(0)).last(), Some(ALLOWANCE));
    }
}
