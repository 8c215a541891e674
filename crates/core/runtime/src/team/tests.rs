use std::sync::atomic::{AtomicBool, AtomicI64};

use super::*;

/// Tasks for one thread, which make batches of unequal sizes.
const SHARE: usize = 100;

/// Counts each task's runs, and fails at those whose count starts negative.
unsafe extern "C" fn count_runs(context: *mut Context, runs: *const c_void, begin: i64, end: i64) -> bool {
    // SAFETY: the tests pass a counter for each task, and the team a context.
    (begin..end).any(|task| unsafe {
        let failed = (*runs.cast::<AtomicI64>().add(task as usize)).fetch_add(1, Relaxed) < 0;
        (*context).fault = failed.then(|| Fault { location: task.to_string(), message: String::new() });
        failed
    })
}

fn counters(count: usize) -> Vec<AtomicI64> {
    (0..count).map(|_| AtomicI64::new(0)).collect()
}

fn team_of(size: usize) -> Team {
    let mut team = Team::new();
    assert_eq!(team.grow_to(size), size);
    team
}

fn run(team: &mut Team, size: usize, tasks: Tasks, runs: &[AtomicI64]) -> Result<(), Fault> {
    let nest = Nest { tasks, captures: runs.as_ptr().cast(), count: runs.len() as i64, work: 1e9 };
    // SAFETY: as `count_runs` expects.
    unsafe { team.run(&mut Context::default(), &nest, 0..nest.count, size, Instant::now()) }
}

#[test]
fn every_task_runs_once_in_job_after_job_of_any_size() {
    let mut team = team_of(7);
    for job in 0..3000 {
        let runs = counters([2, 3, 333, 1001][job % 4]);
        assert_eq!(run(&mut team, 2 + job % 6, count_runs, &runs), Ok(()));
        assert!(runs.iter().all(|runs| runs.load(Relaxed) == 1));
    }
}

#[test]
fn workers_that_never_come_are_not_waited_for() {
    let (mut team, runs) = (Team::new(), counters(500));
    team.seats.extend([leak::<Seat>(), leak()]);
    assert_eq!(run(&mut team, 3, count_runs, &runs), Ok(()));
    assert!(runs.iter().all(|runs| runs.load(Relaxed) == 1));
}

fn wait_until(is_so: impl Fn() -> bool) {
    let deadline = Instant::now() + Duration::from_secs(60);
    while !is_so() {
        assert!(Instant::now() < deadline);
        std::thread::sleep(Duration::from_millis(1));
    }
}

/// As `count_runs`, but task 0 ends only after the last of its share, which another thread must therefore take.
unsafe extern "C" fn stall_at_first(
    context: *mut Context,
    runs: *const c_void,
    begin: i64,
    end: i64,
) -> bool {
    // SAFETY: as for `count_runs`.
    unsafe {
        let awaited = &*runs.cast::<AtomicI64>().add(SHARE - 1);
        wait_until(|| begin > 0 || awaited.load(Relaxed) > 0);
        count_runs(context, runs, begin, end)
    }
}

#[test]
fn idle_workers_sleep_and_wake_to_help_a_slow_thread() {
    for size in [2, 3, 8] {
        let (mut team, runs) = (team_of(size), counters(size * SHARE));
        wait_until(|| team.seats[1..].iter().all(|seat| seat.parker.is_parked()));
        assert_eq!(run(&mut team, size, stall_at_first, &runs), Ok(()));
        assert!(runs.iter().all(|runs| runs.load(Relaxed) == 1));
    }
}

#[test]
fn all_of_a_large_team_wakes() {
    const SIZE: usize = 64;
    static HAVE_COME: [AtomicBool; SIZE] = [const { AtomicBool::new(false) }; SIZE];
    unsafe extern "C" fn meet(_: *mut Context, _: *const c_void, task: i64, _: i64) -> bool {
        HAVE_COME[task as usize].store(true, Relaxed);
        wait_until(|| HAVE_COME.iter().all(|has_come| has_come.load(Relaxed)));
        false
    }
    let mut team = team_of(SIZE);
    wait_until(|| team.seats[1..].iter().all(|seat| seat.parker.is_parked()));
    assert_eq!(run(&mut team, SIZE, meet, &counters(SIZE)), Ok(()));
}

#[test]
fn sleepers_are_woken_for_a_run_of_short_nests_and_not_for_one() {
    let mut team = team_of(2);
    wait_until(|| team.seats[1].parker.is_parked());
    let (nest, start) =
        (Nest { tasks: count_runs, captures: std::ptr::null(), count: 8, work: 3e4 }, Instant::now());
    let mut asks_at = |micros| team.is_worth_asking(&nest, start + Duration::from_micros(micros));
    assert_eq!([0, 1000, 2000, 2050, 2100].map(&mut asks_at), [false, false, false, false, true]);
}

#[test]
fn the_first_fault_is_reported() {
    let runs: Vec<_> = (0..1000).map(|task| AtomicI64::new(if task >= 499 { -9 } else { 0 })).collect();
    assert_eq!(run(&mut team_of(4), 4, count_runs, &runs).unwrap_err().location, "499");
}
