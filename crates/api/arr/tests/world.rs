//! A `World` among threads, and from communicators that it cannot use. Each test starts itself again under `mpirun`.

use std::num::NonZeroUsize;
use std::process::Command;
use std::{env, thread};

use arr::{Executable, GridRequest, Piece, Program, Settings, View, World};
use mpi::traits::{AsRaw, Communicator};
use mpi::{Threading, ffi};

const TOTAL: &str = "!numbers = tensor<2xi64, #arr.facts<mapping = <[block on 0]>>>
func.func @total(%a: !numbers) -> i64 {
  %zero = arith.constant 0 : i64
  %sum = arr.fold commutative (%i < 2) from (%zero : i64) {
    %x = arr.extract %a[%i] : !numbers
    arr.yield %x : i64
  } combine (%x: i64, %y: i64) {
    %z = arith.addi %x, %y : i64
    arr.yield %z : i64
  }
  return %sum : i64
}";

/// Runs `test` on each of two ranks, which talk through shared memory and loopback.
fn on_two_ranks(test: impl FnOnce(&Executable)) {
    if env::var_os("OMPI_COMM_WORLD_RANK").is_some() {
        let mut settings = Settings::default();
        settings.grid = Some(GridRequest::fixed(&[2]).unwrap());
        return test(&Program::parse("total.mlir", TOTAL).unwrap().compile(&settings).unwrap());
    }
    let mut launcher = Command::new("mpirun");
    launcher.args([
        "--timeout",
        "120",
        "--allow-run-as-root",
        "--oversubscribe",
        "--bind-to",
        "none",
        "-n",
        "2",
    ]);
    for (key, value) in [("btl", "self,vader"), ("oob_tcp_if_include", "lo"), ("mpi_yield_when_idle", "1")] {
        launcher.args(["--mca", key, value]);
    }
    // Launches that share a temporary folder race to make their session directory in it.
    let folder = tempfile::tempdir().unwrap();
    launcher.env("TMPDIR", folder.path()).arg(env::current_exe().unwrap());
    let output = launcher.args(["--exact", thread::current().name().unwrap()]).output().unwrap();
    assert!(output.status.success(), "{output:?}");
}

/// Rank 0 gives 3, and rank 1 gives 4.
fn total(executable: &Executable, world: &World) -> Result<i64, String> {
    let mine = [3 + world.rank() as i64];
    let piece = Piece { shape: vec![2], elements: View::from(&mine) };
    let results = executable.run_on(world, "total", &[piece], NonZeroUsize::MIN);
    results
        .map(|results| results[0].elements.as_slice().unwrap()[0])
        .map_err(|error| error.cause().message.clone())
}

#[test]
fn calls_from_several_threads_take_turns() {
    on_two_ranks(|executable| {
        let world = World::start().unwrap();
        thread::scope(|scope| {
            for _ in 0..4 {
                scope.spawn(|| (0..200).for_each(|_| assert_eq!(total(executable, &world), Ok(7))));
            }
        });
    });
}

#[test]
fn an_inter_communicator_and_a_thread_that_mpi_does_not_allow_are_refused() {
    on_two_ranks(|executable| {
        let (universe, _) = mpi::initialize_with_threading(Threading::Funneled).unwrap();
        let (all, other) = (universe.world().as_raw(), 1 - universe.world().rank());
        let mut between = all;
        // SAFETY: both communicators are live, and only the worlds call MPI afterwards.
        let [world, refused] = unsafe {
            ffi::MPI_Intercomm_create(ffi::RSMPI_COMM_SELF, 0, all, other, 0, &mut between);
            [all, between].map(|ranks| World::from_communicator((&raw const ranks).cast()))
        };
        assert_eq!(
            total(executable, &refused).unwrap_err(),
            "expected an intra-communicator, but got an inter-communicator"
        );
        let elsewhere = thread::scope(|scope| scope.spawn(|| total(executable, &world)).join().unwrap());
        assert!(elsewhere.unwrap_err().starts_with("expected MPI_THREAD_SERIALIZED"));
        assert_eq!(total(executable, &world), Ok(7));
    });
}
