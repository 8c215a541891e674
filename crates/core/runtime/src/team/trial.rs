//! Whether short nests gain from workers at all. Between two dies a fork can take longer than such a nest, and a virtual
//! machine's cores move, so only a measurement can tell.
//!
//! Short nests go by in *rounds*, all of one round either alone or together. Now and then a round tries the other way.

use std::time::Duration;

/// The nests of a round. The first half is not counted, as workers must wake and data must move.
const ROUND: u32 = 64;
/// The rounds until the next try, for each whole time that the last one lost; and their least and greatest number.
const WAIT: f64 = 50.0;
const WAITS: [f64; 2] = [8.0, 1000.0];

#[derive(Default)]
pub struct Trial {
    pub is_alone: bool,
    /// The seconds for each modelled cycle of the round before, if this one tries the other way.
    to_beat: Option<f64>,
    /// The rounds until then.
    wait: u32,
    last_wait: u32,
    nests: u32,
    seconds: f64,
    cycles: f64,
}

impl Trial {
    /// Notes that a nest of so many modelled `cycles` has taken `time`.
    pub fn record(&mut self, cycles: f64, time: Duration) {
        self.nests += 1;
        if self.nests > ROUND / 2 {
            (self.seconds, self.cycles) = (self.seconds + time.as_secs_f64(), self.cycles + cycles);
        }
        if self.nests < ROUND {
            return;
        }
        let rate = self.seconds / self.cycles.max(1.0);
        (self.nests, self.seconds, self.cycles) = (0, 0.0, 0.0);
        match self.to_beat.take() {
            // The other round may have been disturbed, so that way soon gets another.
            Some(other) if rate < other => (self.wait, self.last_wait) = (WAITS[0] as u32, 0),
            Some(other) => {
                self.is_alone = !self.is_alone;
                // So may this one, and the wait therefore only doubles from one loss to the next.
                let due = (WAIT * (rate / other - 1.0)).min(2.0 * f64::from(self.last_wait));
                self.wait = due.clamp(WAITS[0], WAITS[1]) as u32;
                self.last_wait = self.wait;
            }
            None if self.wait == 0 => (self.is_alone, self.to_beat) = (!self.is_alone, Some(rate)),
            None => self.wait -= 1,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The mean microseconds of many nests that take the first of `times` together, and the second alone.
    fn mean(trial: &mut Trial, times: [u64; 2]) -> f64 {
        const NESTS: u32 = 5_000_000;
        let run = |_| {
            let time = times[usize::from(trial.is_alone)];
            trial.record(3e4, Duration::from_micros(time));
            time as f64
        };
        (0..NESTS).map(run).sum::<f64>() / f64::from(NESTS)
    }

    #[test]
    fn it_follows_the_quicker_way_at_little_cost() {
        let mut trial = Trial::default();
        for times in [[6, 10], [18, 10], [2, 40], [11, 10]] {
            let best = times[0].min(times[1]) as f64;
            assert!(mean(&mut trial, times) < 1.07 * best, "{times:?}");
        }
    }
}
