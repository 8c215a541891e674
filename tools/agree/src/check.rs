//! Running a function in rounds, and judging each candidate against the reference.

use std::fmt;
use std::num::NonZeroUsize;
use std::rc::Rc;

use arr::{Array, ArrayType, Error, Executable, Program, Signature};
use arr_interpreter::BROKEN_PROMISE;

use crate::{Grid, Parameter, Round, Stock, Tolerance, Valgrind};

/// Scattered extents often break a function's own rules, so they are drawn until this many draws have run.
const SCATTERED_SUCCESSES: usize = 3;
const SCATTERED_DRAWS: usize = 16;

type Outcome = arr::Result<Vec<Array>>;

/// A way to run a program.
pub enum Engine {
    /// The interpreter.
    Interpreter(Box<Program>),
    /// Compiled code, on some threads.
    Native(Rc<Executable>, NonZeroUsize),
    /// A library under valgrind, on some threads.
    Valgrind(Rc<Valgrind>, NonZeroUsize),
    /// Upstream's own code.
    Stock(Stock),
    /// Compiled code, on several ranks.
    Grid(Grid),
}

/// What is compared with the reference.
pub struct Candidate {
    /// How a report names it, such as `after 'cse'`.
    pub label: String,
    /// How it runs.
    pub engine: Engine,
}

/// The test of one function.
#[derive(Clone, Debug)]
pub struct Test {
    /// The function.
    pub signature: Signature,
    /// How its arguments are made.
    pub parameters: Vec<Parameter>,
    /// Whether the reference must fault in some round, and each candidate wherever it does.
    pub faults: bool,
}

/// A test that failed. It displays as a diagnostic.
#[derive(Debug)]
pub struct Disagreement {
    /// What went wrong, located at the function.
    pub error: Error,
    /// The arguments that show it; none if no single round does.
    pub inputs: Vec<Array>,
}

/// What the reference has done so far.
#[derive(Default)]
struct Tally {
    successes: usize,
    elements: usize,
    fault: Option<Error>,
}

impl Test {
    /// Runs every round, up to the first that fails.
    pub fn run(
        &self,
        reference: &mut Program,
        candidates: &mut [Candidate],
        tolerance: Tolerance,
        seed: u64,
    ) -> Result<(), Disagreement> {
        let (mut tally, mut scattered) = (Tally::default(), 0);
        for round in self.rounds() {
            let inputs = round.inputs(&self.parameters, seed).map_err(|error| self.failure(error, vec![]))?;
            let expected = reference.interpret(&self.signature.name, &inputs);
            // Compiled code may do anything with these inputs.
            if !breaks_promise(&expected) {
                for Candidate { label, engine } in &mut *candidates {
                    if expected.is_err() && matches!(engine, Engine::Stock(_)) {
                        continue;
                    }
                    let actual = engine.run(&self.signature.name, &inputs);
                    if let Err(difference) =
                        actual.and_then(|actual| self.judge(&expected, &actual, tolerance))
                    {
                        return Err(self.failure(format_args!("differs {label}: {difference}"), inputs));
                    }
                }
            }
            scattered += usize::from(matches!(round, Round::Scattered(_)) && expected.is_ok());
            tally.add(expected);
            if scattered == SCATTERED_SUCCESSES {
                break;
            }
        }
        tally.verdict(self.faults).map_err(|problem| self.failure(problem, vec![]))
    }

    fn rounds(&self) -> impl Iterator<Item = Round> {
        let count = self.parameters.iter().map(|parameter| parameter.extents.count()).max().unwrap_or(1);
        let free: Vec<_> = self.parameters.iter().flat_map(Parameter::free_axes).collect();
        let staggered = if free.iter().any(|&axis| axis != free[0]) { count } else { 0 };
        let scattered = if free.len() > 1 { SCATTERED_DRAWS } else { 0 };
        let equal = (0..count).map(Round::Equal);
        equal.chain((0..staggered).map(Round::Staggered)).chain((0..scattered).map(Round::Scattered))
    }

    fn judge(&self, expected: &Outcome, actual: &Outcome, tolerance: Tolerance) -> Result<(), String> {
        let agree = match (expected, actual) {
            (Ok(expected), Ok(actual)) => return tolerance.compare(expected, actual),
            (Ok(_), Err(_)) => false,
            // Optimisation may drop an error, but never turn it into a read past an array, or into a leak.
            (Err(_), _) if !self.faults => !breaks_promise(actual) && !fails_with(actual, "internal error"),
            (Err(_), Ok(_)) => false,
            (Err(expected), Err(actual)) => describe(expected) == describe(actual),
        };
        let [expected, actual] = [expected, actual]
            .map(|outcome| outcome.as_ref().map_or_else(describe, |_| "results".to_owned()));
        if agree { Ok(()) } else { Err(format!("expected {expected}, but got {actual}")) }
    }

    fn failure(&self, problem: impl fmt::Display, inputs: Vec<Array>) -> Disagreement {
        let Signature { name, position, .. } = &self.signature;
        Disagreement { error: Error::new(position.clone(), format_args!("@{name} {problem}")), inputs }
    }
}

impl Engine {
    /// Gives an error for what is wrong whatever the reference does.
    fn run(&mut self, entry: &str, inputs: &[Array]) -> Result<Outcome, String> {
        Ok(match self {
            Self::Valgrind(host, threads) => {
                host.run(entry, inputs, *threads).map_err(|error| error.to_string())?
            }
            Self::Interpreter(program) => program.interpret(entry, inputs),
            Self::Native(executable, threads) => executable.run(entry, inputs, *threads),
            Self::Grid(grid) => grid.run(entry, inputs),
            Self::Stock(stock) => stock.run(entry, inputs),
        })
    }
}

impl Tally {
    fn add(&mut self, outcome: Outcome) {
        match outcome {
            Ok(results) => {
                self.successes += 1;
                self.elements += results.iter().map(Array::len).sum::<usize>();
            }
            Err(fault) => self.fault = Some(fault),
        }
    }

    /// Refuses a test that has asserted nothing.
    fn verdict(&self, must_fault: bool) -> Result<(), String> {
        match &self.fault {
            None if must_fault => Err("has test.faults, but faults in no round".to_owned()),
            Some(fault) if !must_fault && self.elements == 0 => {
                let rounds = if self.successes == 0 { "round" } else { "round whose results are not empty" };
                Err(format!("faults in every {rounds}, the last time with {}", describe(fault)))
            }
            _ => Ok(()),
        }
    }
}

fn breaks_promise(outcome: &Outcome) -> bool {
    fails_with(outcome, BROKEN_PROMISE)
}

fn fails_with(outcome: &Outcome, start: &str) -> bool {
    outcome.as_ref().is_err_and(|error| error.cause().message.starts_with(start))
}

/// All that two faults must share.
fn describe(fault: &Error) -> String {
    format!("the fault \"{}\" on line {}", fault.cause().message, fault.cause().position.line)
}

impl fmt::Display for Disagreement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// Larger inputs show only their type.
        const MOST_SHOWN: usize = 25;
        write!(f, "{}", self.error)?;
        for (i, input) in self.inputs.iter().enumerate() {
            write!(f, "\n  argument #{i}: {}", ArrayType::of(input))?;
            if (1..=MOST_SHOWN).contains(&input.len()) {
                write!(f, " = {}", input.to_string().split_whitespace().collect::<Vec<_>>().join(" "))?;
            }
        }
        Ok(())
    }
}
