//! `--grid`: every rank compiles the program and runs its share. They take each step together, so that an error on one
//! ends them all, and the first rank alone prints.

mod files;

use std::error::Error;
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::num::NonZeroUsize;
use std::time::{Duration, Instant};

use arr::{Executable, GridRequest, Piece, Signature};
use arr_files::{check_writable, silence_interrupts};
use arr_runtime::{Fault, World, default_threads, requested_threads};
use arr_tools::{Failure, ProgramFile, Step, print_remarks};

use crate::bench::Timings;
use crate::input::{self, Source};
use crate::{Arguments, bench, output};

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    #[cfg(feature = "mpi")]
    let world = World::start();
    #[cfg(not(feature = "mpi"))]
    let world: Result<World, _> =
        Err(Fault::unlocated("cannot run on a grid: this build lacks the feature 'mpi'"));
    let world = world.map_err(|fault| Failure::report(lost(fault)))?;
    // MPI ends when the world is dropped, and that waits until the message is out.
    run_on(&world, arguments).map_err(|error| {
        // As soon as one rank has failed, the launcher interrupts the rest.
        silence_interrupts();
        if world.rank() == 0 || world.is_broken() { Failure::report(error) } else { Failure::Input }
    })
}

/// The outcome of a step that every rank takes: the first error, if any has one.
fn together<T>(world: &World, outcome: Step<T>) -> Step<T> {
    let diagnostic = |fault: Fault| if world.is_broken() { lost(fault) } else { fault.message.into() };
    world.agree(outcome.map_err(Fault::unlocated)).map_err(diagnostic)
}

/// The diagnostic for an error of MPI.
fn lost(fault: Fault) -> Box<dyn Error> {
    format!("arr-run: error: {}", fault.message).into()
}

/// A step that only the first rank takes, but whose error is everybody's. The others get the default value.
fn on_first<T: Default, E: Error + 'static>(world: &World, step: impl FnOnce() -> Result<T, E>) -> Step<T> {
    let outcome = if world.rank() == 0 { step() } else { Ok(T::default()) };
    together(world, outcome.map_err(Into::into))
}

fn run_on(world: &World, arguments: &Arguments) -> Step {
    let started = Instant::now();
    let compiled = compile(world, arguments);
    let compile_time = started.elapsed();
    let (executable, signature, sources) = together(world, compiled)?;
    let targets = together(world, output::assign(&signature, &arguments.outputs).map_err(Into::into))?;
    if world.rank() == 0 {
        print_remarks(executable.remarks());
    }
    let placement = executable.placement(&signature.name)?;
    let inputs = together(world, files::read_all(&signature, &placement, &sources, world.rank()))?;
    let inputs: Vec<_> =
        inputs.iter().map(|it| Piece { shape: it.shape.clone(), elements: (&it.elements).into() }).collect();
    // Every rank takes part in sharing the cores, whatever its own flags are.
    let share = share_of_cores(world)?;
    let threads = arguments.threads.or_else(requested_threads).unwrap_or(share);

    let (processes, mut sent) = (arr::World::from_runtime(world.clone()), 0);
    let call = || {
        let before = world.bytes_sent();
        let results = executable.run_mapped(&processes, &signature.name, &inputs, threads);
        sent = world.bytes_sent() - before;
        results.map_err(Into::into)
    };
    let (results, timings) = bench::run(arguments.bench, compile_time, call, |time| slowest(world, time))?;
    let with_bytes =
        |timings: Timings| world.all_gather(sent).map(|all| timings.with_bytes_sent(all.into_iter().sum()));
    let timings = timings.map(with_bytes).transpose().map_err(lost)?;
    files::write_all(world, &targets, results, timings)
}

fn compile(world: &World, arguments: &Arguments) -> Step<(Executable, Signature, Vec<Source>)> {
    if arguments.file.as_os_str() == "-" && world.size() > 1 {
        return Err("<stdin>: error: expected a file that every rank can read, but got standard input".into());
    }
    let mut program = ProgramFile::read(&arguments.file)?.parse()?;
    let signature = arguments.signature(&program)?;
    let sources = input::assign(&program, &signature, &arguments.inputs)?;
    if world.rank() == 0 {
        arguments.outputs.iter().try_for_each(check_writable)?;
    }
    let mut settings = arguments.tuning.apply(program.settings()?);
    let grid = settings.grid.get_or_insert(GridRequest::auto(world.size())?);
    if grid.size() != world.size() {
        let (expected, given) = (grid.size(), world.size());
        let advice = format!("start it with 'mpirun -n {expected}'");
        return Err(format!(
            "arr-run: error: expected {expected} ranks for the grid {grid}, but got {given}; {advice}"
        )
        .into());
    }
    program.leave_results_unmapped(&signature.name);
    Ok((program.compile(&settings)?, signature, sources))
}

/// The longest of the ranks' times.
fn slowest(world: &World, time: Duration) -> Step<Duration> {
    Ok(Duration::from_nanos(
        world.all_gather(time.as_nanos() as u64).map_err(lost)?.into_iter().fold(0, u64::max),
    ))
}

/// The cores that this rank may use, divided among the ranks on its machine that may use the same ones.
fn share_of_cores(world: &World) -> Step<NonZeroUsize> {
    let ours = identify_cores();
    let rivals = world.all_gather(ours).map_err(lost)?.into_iter().filter(|&theirs| theirs == ours).count();
    Ok(NonZeroUsize::new(default_threads().get() / rivals).unwrap_or(NonZeroUsize::MIN))
}

/// A number that is the same in processes that may use the same cores of one machine.
fn identify_cores() -> u64 {
    let read = |path| fs::read_to_string(path).unwrap_or_default();
    let mut hasher = DefaultHasher::new();
    read("/proc/sys/kernel/hostname").hash(&mut hasher);
    read("/proc/self/status").lines().find(|line| line.starts_with("Cpus_allowed:")).hash(&mut hasher);
    hasher.finish()
}
