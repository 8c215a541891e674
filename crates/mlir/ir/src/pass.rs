//! Passes and pipelines written in Rust, registered with MLIR like any other.

use std::ffi::c_void;
use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::str::FromStr;

use mlir_sys::{MlirDialectRegistry, MlirOperation, MlirStringRef};

use crate::handle::{ffi, interned, string_ref};
use crate::{Error, Op, glue, limits};

/// A pass over a module.
pub struct Pass {
    /// The flag, without its dashes.
    pub name: &'static str,
    /// One line for `--help`.
    pub summary: &'static str,
    /// What may stand in `name{...}`.
    pub options: &'static [PassOption],
    /// The body.
    pub run: fn(&Invocation) -> Outcome,
}

/// An option of a [`Pass`].
pub struct PassOption {
    /// The key.
    pub name: &'static str,
    /// The value when the user gives none.
    pub default: &'static str,
    /// One line for `--help`.
    pub summary: &'static str,
}

/// What a pipeline is made of.
#[derive(Clone, Copy)]
pub enum Step {
    /// One pass.
    Pass(&'static Pass),
    /// Several under one name.
    Group(&'static Group),
}

/// A pass that only runs others, in order and with their default options. Unlike a [`Pipeline`], it can stand wherever
/// MLIR wants the name of a pass, as in `--mlir-print-ir-after`.
pub struct Group {
    /// The flag, without its dashes.
    pub name: &'static str,
    /// One line for `--help`.
    pub summary: &'static str,
    /// The passes. One may come more than once, and in several groups.
    pub passes: &'static [&'static Pass],
}

/// A sequence of passes that depends on options.
pub struct Pipeline {
    /// The flag, without its dashes.
    pub name: &'static str,
    /// One line for `--help`.
    pub summary: &'static str,
    /// Turns the text between the braces into a textual pipeline, or says what is wrong with it.
    pub expand: fn(&str) -> Result<String, String>,
}

/// Why a pass failed.
pub enum Failure {
    /// An error that is still to be reported.
    Error(Error),
    /// MLIR has the diagnostics already.
    Reported,
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

/// How a pass ended.
pub type Outcome = Result<(), Failure>;

/// One run of a [`Pass`].
pub struct Invocation<'a> {
    /// The `builtin.module` to transform.
    pub module: Op,
    options: Vec<(&'static str, &'a str)>,
    pass: *mut c_void,
}

impl Invocation<'_> {
    /// The value of one of the pass's options.
    pub fn option(&self, name: &str) -> &str {
        self.options.iter().find(|option| option.0 == name).expect("the pass declares this option").1
    }

    /// Whether a Boolean option is true, as it is when its key stands alone.
    pub fn flag(&self, name: &str) -> Result<bool, Error> {
        self.parsed(name, "true or false")
    }

    /// The value of an option as a `T`, which `expected` describes to the user.
    pub fn parsed<T: FromStr>(&self, name: &str, expected: impl Display) -> Result<T, Error> {
        self.option(name).parse().map_err(|_| self.refusal(name, expected))
    }

    /// The error for an option whose value is not as `expected`.
    pub fn refusal(&self, name: &str, expected: impl Display) -> Error {
        let value = self.option(name);
        self.module.location().error(format_args!("option '{name}': expected {expected}, but got '{value}'"))
    }

    /// Runs registered passes on the module, such as `canonicalize,cse`. Handles into it are stale after.
    pub fn run_nested(&self, pipeline: &str) -> Outcome {
        let succeeded = ffi!(glue::arrPassRunPipeline(self.pass, string_ref(pipeline)));
        if succeeded { Ok(()) } else { Err(Failure::Reported) }
    }
}

impl Pass {
    /// The limits are on what the user gives. Our own passes may then add axes and loops.
    fn run_within_limits(&self, invocation: &Invocation) -> Outcome {
        if ffi!(glue::arrPassIsFirst(invocation.pass)) {
            limits::check(invocation.module)?;
        }
        (self.run)(invocation)
    }
}

impl Step {
    /// The flag, without its dashes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Pass(pass) => pass.name,
            Self::Group(group) => group.name,
        }
    }

    /// The passes that the step runs.
    pub fn passes(self) -> Vec<&'static Pass> {
        match self {
            Self::Pass(pass) => vec![pass],
            Self::Group(group) => group.passes.to_vec(),
        }
    }

    /// Adds the step and its passes to MLIR's global registry. `add_dialects` names the dialects whose ops they may
    /// create.
    pub fn register(self, add_dialects: extern "C" fn(MlirDialectRegistry)) {
        let register = |name, summary, options: &[PassOption], run, definition| {
            let describe = |option: &PassOption| glue::PassOption {
                name: string_ref(option.name),
                initial: string_ref(option.default),
                description: string_ref(option.summary),
            };
            let options = options.iter().map(describe).collect::<Vec<_>>().leak();
            let info = Box::leak(Box::new(glue::PassInfo {
                argument: string_ref(name),
                description: string_ref(summary),
                options: options.as_ptr(),
                option_count: options.len(),
                add_dialects,
                run,
                definition,
            }));
            ffi!(glue::arrRegisterPass(info));
        };
        for pass in self.passes() {
            register(pass.name, pass.summary, pass.options, run_pass, std::ptr::from_ref(pass).cast());
        }
        if let Self::Group(group) = self {
            register(group.name, group.summary, &[], run_group, std::ptr::from_ref(group).cast());
        }
    }
}

unsafe extern "C" fn run_group(
    definition: *const c_void,
    pass: *mut c_void,
    _: MlirOperation,
    _: *const MlirStringRef,
) -> bool {
    // SAFETY: `register` gave the glue this pointer to a static `Group`.
    let group = unsafe { &*definition.cast::<Group>() };
    let names: Vec<_> = group.passes.iter().map(|pass| pass.name).collect();
    ffi!(glue::arrPassRunPipeline(pass, string_ref(&names.join(","))))
}

unsafe extern "C" fn run_pass(
    definition: *const c_void,
    pass: *mut c_void,
    module: MlirOperation,
    values: *const MlirStringRef,
) -> bool {
    // SAFETY: `register` gave the glue this pointer to a static `Pass`, and MLIR a live module.
    let (definition, module) = unsafe { (&*definition.cast::<Pass>(), Op::from_raw(module)) };
    // SAFETY: the glue passes one value for each option, alive during this call.
    let value = |i| interned(unsafe { *values.add(i) });
    let options = definition.options.iter().enumerate().map(|(i, option)| (option.name, value(i))).collect();
    let invocation = Invocation { module, options, pass };
    // Unwinding into MLIR would abort the host.
    let run = AssertUnwindSafe(|| definition.run_within_limits(&invocation));
    let outcome = catch_unwind(run).unwrap_or_else(|panic| {
        let text =
            panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        let message = format!("internal error in --{}: {}", definition.name, text.unwrap_or("no message"));
        Err(module.location().error(message).into())
    });
    if let Err(Failure::Error(error)) = &outcome {
        error.emit();
    }
    outcome.is_ok()
}

impl Pipeline {
    /// Adds the pipeline to MLIR's global registry.
    pub fn register(&'static self) {
        let (name, summary) = (string_ref(self.name), string_ref(self.summary));
        ffi!(glue::arrRegisterPipeline(name, summary, expand_pipeline, std::ptr::from_ref(self).cast()));
    }
}

unsafe extern "C" fn expand_pipeline(
    definition: *const c_void,
    options: MlirStringRef,
    append: glue::Append,
    output: *mut c_void,
) -> bool {
    // SAFETY: `register` gave the glue this pointer to a static `Pipeline`.
    let expanded = (unsafe { &*definition.cast::<Pipeline>() }.expand)(interned(options));
    let (Ok(text) | Err(text)) = &expanded;
    // SAFETY: the glue pairs `append` with `output`.
    unsafe { append(string_ref(text), output) };
    expanded.is_ok()
}
