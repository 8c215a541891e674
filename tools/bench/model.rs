//! `arr-bench-model` times the schedule that the model chooses for each of `nests.txt`, beside those that it ranks next.

use std::process::ExitCode;
use std::time::{Duration, Instant};

use arr::{Array, Executable, FloatMode, Settings};
use arr_agree::{Round, Tolerance, read_tests};
use arr_tools::{Failure, Step};
use clap::Parser;

const NESTS: &str = include_str!("nests.txt");
const OTHERS: usize = 20;
/// A choice is good if it takes at most this many times as long as the best other.
const GOOD: f64 = 1.15;
/// The schedules take turns, since a shared machine is slow for seconds on end. Each keeps its best turn's median.
const TURNS: usize = 7;
const TURN: Duration = Duration::from_millis(6);

/// Time the schedule that the model chooses for each of some nests, beside the 20 that it ranks next
#[derive(Parser)]
#[command(name = "arr-bench-model")]
struct Arguments {
    /// Only the nests of these names
    names: Vec<String>,
    /// Print every schedule, with its time
    #[arg(long)]
    all: bool,
    /// LLVM's name of the target processor
    #[arg(long, value_name = "NAME")]
    cpu: Option<String>,
}

struct Candidate {
    executable: Executable,
    /// The remarks on its kernels.
    description: String,
    time: Duration,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    arr_tools::run("arr-bench-model", move || run(&arguments).map_err(Failure::report))
}

fn run(arguments: &Arguments) -> Step {
    let mut settings = Settings::default();
    (settings.fp, settings.cpu) = (FloatMode::Fast, arguments.cpu.clone());
    let nests = NESTS.split("\n\n").filter_map(|paragraph| paragraph.strip_prefix("// ")?.split_once('\n'));
    println!("| Nest | Other schedules | Chosen (ms) | Best other (ms) | Ratio |\n|---|--:|--:|--:|--:|");
    let mut ratios = Vec::new();
    for (name, source) in
        nests.filter(|(name, _)| arguments.names.is_empty() || arguments.names.iter().any(|it| it == name))
    {
        let candidates = measure(name, &format!("letrec {source}"), &settings)?;
        let milliseconds = |candidate: &Candidate| 1e3 * candidate.time.as_secs_f64();
        let (chosen, others) = (milliseconds(&candidates[0]), &candidates[1..]);
        let best = others.iter().map(milliseconds).fold(f64::INFINITY, f64::min);
        println!("| `{name}` | {} | {chosen:.3} | {best:.3} | {:.2} |", others.len(), chosen / best);
        for candidate in candidates.iter().filter(|_| arguments.all) {
            println!("{:9.3}  {}", milliseconds(candidate), candidate.description);
        }
        ratios.push(chosen / best);
    }
    let good = ratios.iter().filter(|&&ratio| ratio <= GOOD).count();
    println!("\nOn {good} of {} nests, the ratio is at most {GOOD}", ratios.len());
    Ok(())
}

/// The schedules of one nest with their times, in the model's order. All must give one result.
fn measure(
    name: &str,
    source: &str,
    settings: &Settings,
) -> Result<Vec<Candidate>, Box<dyn std::error::Error>> {
    let tests = read_tests(&arr_sac::import(name, source)?, &[0])?;
    let inputs = Round::Equal(0).inputs(&tests[0].parameters, 0)?;
    let mut candidates = Vec::<Candidate>::new();
    for rank in 0..=OTHERS {
        let candidate = compile(name, source, settings, rank)?;
        if candidates.last().is_some_and(|last| last.description == candidate.description) {
            break;
        }
        candidates.push(candidate);
    }
    let expected = candidates[0].executable.call("main", &inputs)?;
    for Candidate { executable, description, .. } in &candidates {
        let verdict = Tolerance::relative(1e-3).compare(&expected, &executable.call("main", &inputs)?);
        verdict.map_err(|difference| format!("{name}: error: {description} differs: {difference}"))?;
    }
    for _ in 0..TURNS {
        for candidate in &mut candidates {
            candidate.time = candidate.time.min(median_time(&candidate.executable, &inputs)?);
        }
    }
    Ok(candidates)
}

fn compile(name: &str, source: &str, settings: &Settings, rank: usize) -> arr::Result<Candidate> {
    let (mut program, mut explained) = (arr_sac::import(name, source)?, settings.clone());
    explained.remarks = true;
    program.set_settings(&explained);
    program.run_passes(&format!("arr-configure{{brief=true}},arr-fuse,arr-schedule{{rank={rank}}}"))?;
    let remarks: Vec<_> = program.remarks().iter().map(|remark| remark.message.replace("\n ", ";")).collect();
    Ok(Candidate {
        description: remarks.join(" | "),
        executable: program.compile(settings)?,
        time: Duration::MAX,
    })
}

fn median_time(executable: &Executable, inputs: &[Array]) -> arr::Result<Duration> {
    let (started, mut times) = (Instant::now(), Vec::new());
    while times.is_empty() || started.elapsed() < TURN {
        let call = Instant::now();
        executable.call("main", inputs)?;
        times.push(call.elapsed());
    }
    times.sort();
    Ok(times[(times.len() - 1) / 2])
}
