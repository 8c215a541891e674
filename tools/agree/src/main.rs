//! `arr-agree` checks that passes and native code leave a program's values as the interpreter defines them.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;
use std::rc::Rc;

use arr::{FloatMode, Program, Settings, Stage};
use arr_agree::{Candidate, Engine, Grid, Reached, Stock, Tolerance, Valgrind, draw_schedules, read_tests};
use arr_tools::{Failure, ProgramFile};
use clap::{ArgGroup, Parser};
use melior::ir::operation::{OperationLike, OperationPrintingFlags};

const ATTRIBUTES: &str = "\
Attributes of an argument:
  test.range = [1, 9]              The least and the greatest element
  test.special                     Mix in NaN, infinities and signed zeros, or extreme integers
  test.extents = [2, 40]           In place of --extents. A scalar integer takes these values
  test.extents = [[2, 3], [4, 1]]  Whole shapes, one for each round
  test.extents                     On a scalar integer: take the values of --extents
Attributes of a function:
  test.faults                      It must fault in some round, and there with the same message and line";

/// From this pass on, the IR has ops that the interpreter does not know. Partitioning makes some too, for a grid.
const VECTORIZE: &str = "arr-vectorize";
const BEFORE_SCHEDULES: &str = "arr-pin-layouts,arr-infer-symmetry,arr-rewrite,arr-fuse";

/// Compare every public function of a program, on seeded inputs, with its interpretation as written
#[derive(Parser)]
#[command(name = "arr-agree", after_help = ATTRIBUTES)]
#[command(group = ArgGroup::new("candidates").args(["passes", "each_pass", "native", "schedules", "valgrind", "stock", "grids", "list_ops"]).required(true).multiple(true))]
struct Arguments {
    /// The program; - is standard input
    #[arg(required_unless_present = "list_ops")]
    file: Option<PathBuf>,
    /// Compare the interpreter after this pipeline, such as 'arr-fuse,cse'; repeatable
    #[arg(long, value_name = "PIPELINE")]
    passes: Vec<String>,
    /// Compare the interpreter after each pass of the pipeline, as far as it can follow
    #[arg(long)]
    each_pass: bool,
    /// Compare the program as written, compiled
    #[arg(long)]
    native: bool,
    /// Compare the program compiled with the random legal schedules of this seed; repeatable
    #[arg(long, value_name = "SEED", value_delimiter = ',')]
    schedules: Vec<u64>,
    /// Compare the program as a library for C, under valgrind, which takes no AVX-512 [default --cpu: x86-64-v3]
    #[arg(long)]
    valgrind: bool,
    /// Compare the program as upstream MLIR's own passes compile it, wherever it does not fault
    #[arg(long)]
    stock: bool,
    /// Compare the program under mpirun, on a grid such as 2x2 or auto:3; repeatable
    #[arg(long = "grid", value_name = "PxQ")]
    grids: Vec<String>,
    /// List the ops, types, rules and decisions that were met on the way
    #[arg(long)]
    reached: bool,
    /// Only list the ops of every dialect, as --reached would
    #[arg(long, conflicts_with = "file")]
    list_ops: bool,
    /// strict, contract or fast
    #[arg(long, value_name = "MODE", default_value = "strict")]
    fp: FloatMode,
    /// A processor to run the passes and compile for; repeatable
    #[arg(long = "cpu", value_name = "NAME", value_delimiter = ',')]
    cpus: Vec<String>,
    /// A number of threads for compiled code; repeatable
    #[arg(long, value_name = "N", value_delimiter = ',', default_value = "1,2")]
    threads: Vec<NonZeroUsize>,
    /// Turn off passes and parts of a schedule, as arr-run does
    #[arg(long, value_name = "PASS,...", value_delimiter = ',')]
    disable: Vec<Stage>,
    /// How far floats may differ, relative to a result's largest magnitude [default: the same bits if strict,
    /// and otherwise 256 epsilons]
    #[arg(long, value_name = "T")]
    tolerance: Option<f64>,
    /// The values of dynamic extents
    #[arg(long, value_name = "N,...", value_delimiter = ',', default_value = "0,1,5,17,67")]
    extents: Vec<usize>,
    /// Another number gives other inputs
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    arr_runtime::guard::turn_on();
    arr_tools::run("arr-agree", move || run(&arguments).map_err(Failure::report))
}

fn run(arguments: &Arguments) -> Result<(), Box<dyn std::error::Error>> {
    let Some(file) = &arguments.file else {
        Reached::all_ops().print();
        return Ok(());
    };
    let source = ProgramFile::read(file)?;
    let mut reference = source.parse()?;
    let tests = read_tests(&reference, &arguments.extents)?;
    if tests.is_empty() {
        return Err(format!("{}: error: expected a public function, but got none", source.name()).into());
    }
    let mut reached = Reached::default();
    reached.add_program(&reference);
    let mut candidates = candidates(&source, &reference.settings()?, arguments, &mut reached)?;
    if arguments.reached {
        reached.print();
    }
    let tolerance = arguments.tolerance.map_or(Tolerance::of_mode(arguments.fp), Tolerance::relative);
    let outcomes =
        tests.iter().map(|test| test.run(&mut reference, &mut candidates, tolerance, arguments.seed));
    let failures: Vec<_> = outcomes.filter_map(Result::err).map(|failure| failure.to_string()).collect();
    if failures.is_empty() { Ok(()) } else { Err(failures.join("\n").into()) }
}

/// Transforms and compiles the program, once for each processor.
fn candidates(
    source: &ProgramFile,
    own: &Settings,
    arguments: &Arguments,
    reached: &mut Reached,
) -> Result<Vec<Candidate>, Box<dyn std::error::Error>> {
    let parse = || source.parse();
    let mut cpus: Vec<_> = arguments.cpus.iter().cloned().map(Some).collect();
    if cpus.is_empty() {
        let is_limited = arguments.valgrind && cfg!(target_arch = "x86_64");
        cpus.push(own.cpu.clone().or(is_limited.then(|| "x86-64-v3".to_owned())));
    }
    let mut candidates = Vec::new();
    if arguments.stock {
        let engine = Engine::Stock(Stock::compile(parse()?)?);
        candidates.push(Candidate { label: "in stock MLIR".to_owned(), engine });
        reached.add("oracle stock".to_owned());
    }
    for shape in &arguments.grids {
        let engine = Engine::Grid(Grid::new(&parse()?, shape, arguments.fp)?);
        candidates.push(Candidate { label: format!("on the grid {shape}"), engine });
        if arguments.reached {
            let mut program = parse()?;
            program.run_passes(&format!("arr-configure{{grid={shape}}}"))?;
            stages(program, source.name(), arguments.reached.then_some(reached))?;
        }
    }
    for cpu in cpus {
        let target = cpu.as_ref().map(|cpu| format!(" for {cpu}")).unwrap_or_default();
        let mut settings = own.clone();
        settings.fp = arguments.fp;
        settings.cpu = cpu.filter(|cpu| cpu != "native");
        settings.remarks = arguments.reached;
        if !arguments.disable.is_empty() {
            settings.disabled = arguments.disable.clone();
        }
        for pipeline in &arguments.passes {
            let mut program = parse()?;
            program.set_settings(&settings);
            program.import()?;
            program.run_passes(pipeline)?;
            reached.add_remarks(program.remarks());
            let engine = Engine::Interpreter(Box::new(program));
            candidates.push(Candidate { label: format!("after '{pipeline}'{target}"), engine });
        }
        if arguments.each_pass {
            let mut program = parse()?;
            program.set_settings(&settings);
            for (pass, stage) in stages(program, source.name(), arguments.reached.then_some(reached))? {
                let engine = Engine::Interpreter(Box::new(stage));
                candidates.push(Candidate { label: format!("after '{pass}'{target}"), engine });
            }
        }
        let mut compiled = Vec::new();
        if arguments.native {
            compiled.push((String::new(), parse()?));
        }
        for &seed in &arguments.schedules {
            let mut program = parse()?;
            program.set_settings(&settings);
            program.import()?;
            program.run_passes(BEFORE_SCHEDULES)?;
            draw_schedules(&program, seed);
            reached.add_schedules(&program, "drawn");
            compiled.push((format!(" with --schedules {seed}"), program));
        }
        for (how, program) in compiled {
            let executable = Rc::new(program.compile(&settings)?);
            reached.add_remarks(executable.remarks());
            candidates.extend(arguments.threads.iter().map(|&threads| Candidate {
                label: format!("in native code{target}{how} with --threads {threads}"),
                engine: Engine::Native(executable.clone(), threads),
            }));
        }
        if arguments.valgrind {
            let host = Rc::new(Valgrind::compile(parse()?, &settings)?);
            candidates.extend(arguments.threads.iter().map(|&threads| Candidate {
                label: format!("under valgrind{target} with --threads {threads}"),
                engine: Engine::Valgrind(host.clone(), threads),
            }));
        }
    }
    Ok(candidates)
}

/// `program` after each pass that changes it, printed and parsed again, for as long as the interpreter can follow.
/// Only what is `reached` goes further, up to the loops.
fn stages(
    mut program: Program,
    file: &str,
    mut reached: Option<&mut Reached>,
) -> arr::Result<Vec<(&'static str, Program)>> {
    let print = |program: &Program| {
        let flags = OperationPrintingFlags::new().enable_debug_info(true, false);
        program.module().as_operation().to_string_with_flags(flags).expect("MLIR prints UTF-8")
    };
    // Recording the machine is no stage, and upstream prints some `linalg.map`s in a form that it cannot read.
    program.run_passes("arr-configure")?;
    let (mut stages, mut text) = (Vec::new(), print(&program));
    let has_grid = program.settings()?.grid.is_some();
    let steps = arr_pipeline::steps().into_iter().take_while(|step| step.name() != VECTORIZE);
    for pass in steps.flat_map(|step| step.passes()).map(|pass| pass.name) {
        program.run_passes(pass)?;
        if std::mem::replace(&mut text, print(&program)) != text {
            reached.iter_mut().for_each(|reached| reached.add_program(&program));
            if !has_grid {
                stages.push((pass, Program::parse(file, &text)?));
            }
        }
    }
    if let Some(reached) = reached {
        reached.add_schedules(&program, "chosen");
        program.run_passes(VECTORIZE)?;
        reached.add_program(&program);
        reached.add_remarks(program.remarks());
    }
    Ok(stages)
}
