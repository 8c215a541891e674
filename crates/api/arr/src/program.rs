//! A module with the context that it lives in.

use std::borrow::Cow;

use arr_array::Array;
use arr_dialect::ENTRY;
use arr_ir::func::{Func, Symbols};
use arr_ir::{Attr, Location, Op};
use arr_runtime::with_default_floats;
use melior::Context;
use melior::ir::Module;
use melior::ir::operation::OperationLike;
use melior::pass::PassManager;

use crate::build::Builder;
use crate::context::{new_context, with_diagnostics};
use crate::diagnostic::{position, whole};
use crate::host::{add_passes, append};
use crate::names::Names;
use crate::parse::{parse, read, verify, within_limit};
use crate::signature::Entries;
use crate::{Diagnostic, Error, FloatMode, Result, Settings, Signature};

/// What brings a program to the ops that the interpreter knows.
const IMPORT: &str = "arr-configure,arr-pin-mappings,arr-import-stablehlo,arr-import-linalg";

/// A verified program in the `arr`, the `linalg` or the StableHLO dialect.
pub struct Program {
    /// Declared before the context, so that it is dropped first.
    module: Module<'static>,
    /// The copy that the interpreter runs, kept until the module changes. It too must go before the context.
    reference: Option<Module<'static>>,
    context: Context,
    file: String,
    /// As parsed: passes keep the types of public functions, until lowering removes the functions.
    entries: Entries,
    pub(crate) names: Names,
    remarks: Vec<Diagnostic>,
    imported: bool,
    /// A pass that fails may leave anything behind, so the module is never used after one.
    failure: Option<Error>,
}

impl Program {
    /// Parses and verifies MLIR text or bytecode, in any form and within the limits that the tools take. Positions
    /// in text name `file`.
    pub fn parse(file: &str, source: impl AsRef<[u8]>) -> Result<Self> {
        Self::parse_cow(file, source.as_ref().into())
    }

    /// As [`Self::parse`], without a copy of a `source` that is given up. Text with weights may be a gigabyte.
    #[doc(hidden)]
    pub fn parse_cow(file: &str, source: Cow<[u8]>) -> Result<Self> {
        let context = new_context();
        let (module, remarks, names) = parse(&context, file, source)?;
        let mut program = Self::new(module, context, file, remarks);
        program.names = names;
        Ok(program)
    }

    /// The program of the functions that `define` builds; see [`build`](crate::build).
    pub fn build(file: &str, define: impl FnOnce(&Builder) -> Result) -> Result<Self> {
        let context = new_context();
        let location = Location::new(arr_ir::Context::of(&context), file, 0, 0);
        // SAFETY: we own the new module, and drop it before the context.
        let mut module = unsafe { Module::from_raw(mlir_sys::mlirModuleCreateEmpty(location.raw())) };
        crate::build::build(&mut module, file, define)?;
        Ok(Self::new(module, context, file, Vec::new()))
    }

    /// A copy of a module of the caller's, which may hold only our ops and upstream's. It keeps its locations.
    pub fn copy_of(module: &Module) -> Result<Self> {
        let (op, mut bytecode) = (Op::of_module(module), Vec::<u8>::new());
        let file = position(op.location(), "<module>").file;
        let context = module.context();
        // SAFETY: a context outlives its modules.
        verify(unsafe { context.to_ref() }, &file, module)?;
        // SAFETY: the module is valid, and `append` gets the vector that it expects.
        unsafe { mlir_sys::mlirOperationWriteBytecode(op.raw(), Some(append), (&raw mut bytecode).cast()) };
        Self::parse_cow(&file, bytecode.into())
    }

    fn new(module: Module<'static>, context: Context, file: &str, remarks: Vec<Diagnostic>) -> Self {
        let entries = Entries::of(Op::of_module(&module), file);
        let file = file.to_owned();
        Self {
            module,
            reference: None,
            context,
            file,
            entries,
            names: Names::new(),
            remarks,
            imported: false,
            failure: None,
        }
    }

    /// The module, as the passes so far have left it.
    pub fn module(&self) -> &Module<'_> {
        &self.module
    }

    /// The names of the public functions, in order.
    pub fn entry_names(&self) -> impl Iterator<Item = &str> {
        self.entries.names()
    }

    /// The type of the public function `entry`.
    pub fn signature(&self, entry: &str) -> Result<&Signature> {
        self.entries.get(entry)
    }

    /// Promises that each call of the compiled `entry` gets the same values for these parameters, counted from 0. What
    /// depends only on them is then computed once. It is the attribute `arr.fixed`.
    pub fn fix_parameters(&mut self, entry: &str, numbers: &[usize]) -> Result {
        self.signature(entry)?;
        self.check_intact()?;
        Symbols::of(self.op())
            .function(entry)
            .into_iter()
            .for_each(|func| arr_dialect::fix_arguments(func, numbers));
        Ok(())
    }

    /// What the module's attribute `arr.settings` says.
    pub fn settings(&self) -> Result<Settings> {
        arr_dialect::Settings::of(self.op()).map(Settings::from_dialect).map_err(|error| self.located(error))
    }

    /// Replaces the settings that passes follow.
    pub fn set_settings(&mut self, settings: &Settings) {
        self.reference = None;
        settings.to_dialect().attach(self.op());
    }

    /// Runs a textual pipeline of ours and upstream's passes on the module, such as `arr-fuse,cse`.
    pub fn run_passes(&mut self, pipeline: &str) -> Result {
        self.run_verifying(pipeline, true)
    }

    /// Runs `pipeline`, and verifies the module after `each` pass, or else once at the end.
    pub(crate) fn run_verifying(&mut self, pipeline: &str, each: bool) -> Result {
        self.check_intact()?;
        self.reference = None;
        let manager = pass_manager(&self.context, &self.file, pipeline)?;
        manager.enable_verifier(each);
        let run =
            || manager.run(&mut self.module).ok().filter(|()| each || self.module.as_operation().verify());
        let outcome = with_diagnostics(&self.context, &self.file, run);
        self.failure = outcome.as_ref().err().cloned();
        outcome.map(|((), remarks)| self.remarks.extend(remarks))
    }

    /// Replaces `linalg` and `tensor` ops with `arr` ops, unless that is done. Outside
    /// [`FloatMode::Strict`], a sum such as `(total + a) + b` may become `total + (a + b)`.
    pub fn import(&mut self) -> Result {
        self.check_intact()?;
        if !self.imported {
            self.run_passes(IMPORT)?;
            self.imported = true;
        }
        Ok(())
    }

    /// Calls `entry` in the reference interpreter. No setting changes the results, and the module stays as it is.
    pub fn interpret(&mut self, entry: &str, inputs: &[Array]) -> Result<Vec<Array>> {
        self.signature(entry)?.check(inputs)?;
        self.check_intact()?;
        let reference = self.reference.take().map_or_else(|| self.import_strict_copy(), Ok)?;
        let module = Op::of_module(self.reference.insert(reference));
        // A pass may have changed the function, or removed it.
        let signature = Entries::of(module, &self.file).get(entry)?.clone();
        signature.check(inputs)?;
        let function = Symbols::of(module).function(entry).expect("every entry is a function with a body");
        let results = with_default_floats(|| arr_interpreter::interpret(function, inputs));
        let results = results.map_err(|error| self.located(error))?.into_iter().enumerate();
        results.map(|(i, result)| signature.typed(i, result)).collect()
    }

    /// Importing fixes whether a float sum may be reordered, which a later compilation must be free to decide anew.
    fn import_strict_copy(&self) -> Result<Module<'static>> {
        // SAFETY: the clone of a module is a module, which we own, and drop before the context.
        let mut copy = unsafe {
            Module::from_raw(mlir_sys::mlirModuleFromOperation(mlir_sys::mlirOperationClone(self.op().raw())))
        };
        // Until it is marked, a function of scalars alone is the host's, and keeps its elements.
        let is_illegal = |op: Op| {
            op.defined().iter().any(|it| it.ty().element().is_none() && it.ty().data_type().is_some())
        };
        let mut waiting = Func::all(Op::of_module(&copy));
        waiting.retain(|func| {
            func.is_public() && func.descendants().into_iter().chain([**func]).any(is_illegal)
        });
        waiting.iter().for_each(|func| func.set_attr(ENTRY, Attr::unit(func.context())));
        if !self.imported || !waiting.is_empty() {
            let settings = Settings { fp: FloatMode::Strict, grid: None, ..self.settings()? };
            settings.to_dialect().attach(Op::of_module(&copy));
            let manager = pass_manager(&self.context, &self.file, IMPORT)?;
            with_diagnostics(&self.context, &self.file, || manager.run(&mut copy).ok())?;
        }
        Ok(copy)
    }

    /// The remarks and warnings of the steps that succeeded.
    pub fn remarks(&self) -> &[Diagnostic] {
        &self.remarks
    }

    pub(crate) fn op(&self) -> Op {
        Op::of_module(&self.module)
    }

    pub(crate) fn current_entries(&self) -> Entries {
        Entries::of(self.op(), &self.file)
    }

    /// Runs a `step` in which MLIR may report errors, which then come before the step's own.
    pub(crate) fn reporting<T>(&self, step: impl FnOnce() -> std::result::Result<T, String>) -> Result<T> {
        let emit = |problem| self.op().location().error(problem).emit();
        with_diagnostics(&self.context, &self.file, || step().map_err(emit).ok()).map(|(value, _)| value)
    }

    pub(crate) fn located(&self, error: arr_ir::Error) -> Error {
        Error::new(position(error.location, &self.file), error.message)
    }

    pub(crate) fn file(&self) -> &str {
        &self.file
    }

    pub(crate) fn check_intact(&self) -> Result {
        self.failure.clone().map_or(Ok(()), Err)
    }

    /// Fails if the regions of `source` nest too deep. It leaves any other fault to a driver that parses for itself.
    #[doc(hidden)]
    pub fn check_nesting(file: &str, source: &[u8]) -> Result {
        let context = new_context();
        read(&context, file, &mut source.to_vec())
            .map_or(Ok(()), |(module, _)| within_limit(module, file).map(drop))
    }

    /// The name of parameter `number` of the public function `entry`, counted from 0. In MLIR that is an attribute such as
    /// `onnx.name`, or else its `loc("name")`, or else what follows its `%`.
    pub fn parameter_name(&self, entry: &str, number: usize) -> Option<&str> {
        self.names.get(entry)?.get(number)?.as_deref()
    }

    /// Names the parameters of the public function `entry`, for a front end whose language has names.
    pub fn set_parameter_names(&mut self, entry: &str, names: &[&str]) {
        self.names.insert(entry.to_owned(), names.iter().map(|&name| Some(name.to_owned())).collect());
    }
}

fn pass_manager<'c>(context: &'c Context, file: &str, pipeline: &str) -> Result<PassManager<'c>> {
    let manager = PassManager::new(context);
    add_passes(manager.as_operation_pass_manager(), pipeline)
        .map_err(|error| Error::new(whole(file), &error.cause().message))?;
    Ok(manager)
}
