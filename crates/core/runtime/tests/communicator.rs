//! A world made from a host's own communicator. The test starts itself again under `mpirun`.

use std::env;
use std::process::Command;

use arr_distribution::{Distribution, Format, Grid, Mapping, Range};
use arr_runtime::World;
use mpi::Threading;
use mpi::topology::Color;
use mpi::traits::{AsRaw, Communicator, Destination, Source};

/// Ranks talk through shared memory and loopback, and yield their cores while they wait.
const LAUNCHER: &str = "--kill-after 5 120 mpirun --allow-run-as-root --oversubscribe --bind-to none \
                        --mca btl self,vader --mca oob_tcp_if_include lo --mca mpi_yield_when_idle 1 -n 3";

#[test]
fn a_world_has_the_communicators_processes_and_none_of_its_messages() {
    if env::var_os("OMPI_COMM_WORLD_RANK").is_some() {
        return run_as_rank();
    }
    let mut launcher = Command::new("timeout");
    let output = launcher.args(LAUNCHER.split(' ')).arg(env::current_exe().unwrap()).output().unwrap();
    assert!(output.status.success(), "{output:?}");
}

fn run_as_rank() {
    let (universe, _) = mpi::initialize_with_threading(Threading::Serialized).unwrap();
    let rank = universe.world().rank();
    // Ranks 0 and 2 make a pair, and 1 is alone.
    let host = universe.world().split_by_color(Color::with_value(rank % 2)).unwrap();
    let handle = host.as_raw();
    // SAFETY: the communicator is live, and MPI outlives the world.
    let world = unsafe { World::from_communicator((&raw const handle).cast()) };
    assert_eq!((world.rank(), world.size()), (host.rank() as usize, host.size() as usize));
    assert_eq!(world.all_gather(rank as u64).unwrap(), if rank == 1 { vec![1] } else { vec![0, 2] });
    if rank == 1 {
        return;
    }

    // The host's message is under way while ours goes between the same processes.
    let mapping = Mapping { ranges: vec![Some(Range::new(0, Format::Block))], locations: Vec::new() };
    let array = Distribution::new(&Grid::new(vec![2]).unwrap(), &mapping, &[2]);
    if rank == 2 {
        host.process_at_rank(0).send(&99u8);
        world.collect(&array, 1, &[12], &mut []).unwrap();
    } else {
        let mut whole = [0; 2];
        world.collect(&array, 1, &[10], &mut whole).unwrap();
        assert_eq!(whole, [10, 12]);
        // The host's communicator outlives the world.
        drop(world);
        assert_eq!(host.process_at_rank(1).receive::<u8>().0, 99);
    }
}
