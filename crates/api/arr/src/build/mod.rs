//! Typed builders of `arr` programs.
//!
//! A [`Builder`] keeps the place where the next op goes, as MLIR's own does. An op with a body takes a closure,
//! and what the closure builds goes inside it. Each method checks its operands and infers its result's type, so a
//! mistake is an [`Error`] at the position last given to [`Builder::set_position`].
//!
//! ```
//! use arr::build::{Binary, Function, Kind, Start, Type};
//! use arr::{Element, Program, Settings};
//!
//! let vector = Type::array(Element::F32, &[None]);
//! let program = Program::build("dot", |b| {
//!     b.function(&Function::public("dot", &[vector.clone(), vector]), |vectors| {
//!         let product = |at: &[_]| {
//!             let (x, y) = (b.extract(vectors[0], at)?, b.extract(vectors[1], at)?);
//!             Ok(vec![b.binary(Binary::Mul, x, y)?])
//!         };
//!         let add = |sums: &[_], terms: &[_]| Ok(vec![b.binary(Binary::Add, sums[0], terms[0])?]);
//!         b.fold(Kind::Commutative, &b.extents(vectors[0])?, Start::Identity(Binary::Add), product, add)
//!     })?;
//!     Ok(())
//! })?;
//! let dot = program.compile(&Settings::default())?;
//! let results = dot.call("dot", [&[1.0f32, 2.0], &[3.0f32, 4.0]])?;
//! assert_eq!(results[0].as_slice(), Some(&[11.0f32][..]));
//! # Ok::<(), arr::Error>(())
//! ```

mod array;
mod body;
mod cells;
mod control;
mod convert;
mod counted;
mod facts;
mod function;
mod nest;
mod operations;
mod scalar;
mod sequence;
mod skeleton;
mod types;

use std::cell::{Cell, RefCell};
use std::collections::{HashMap, HashSet};
use std::fmt::Display;

pub use arr_dialect::Kind;
use arr_ir::func::Func;
use arr_ir::{self as ir, Location, Op};
use arr_transform::Class;
pub use function::Function;
use melior::ir::Module;
pub use nest::Start;
pub use operations::{Binary, Comparison, Unary};
pub use sequence::{Outside, Scan};
pub use types::{Layout, Type};

use crate::diagnostic::position;
use crate::parse::verify;
use crate::{DataType, Element, Error, MAX_RANK, Position, Result};

struct Scope {
    number: u64,
    block: ir::Block,
    /// Whether this is a function's body, which sees nothing outside it.
    isolated: bool,
}

/// A scalar or an array. It can be used until the body that made it ends, and later use is an error.
#[derive(Clone, Copy)]
pub struct Value {
    /// Valid only while the scope is open: [`Builder::unwrap`] is the one way to it.
    raw: ir::Value,
    scope: u64,
    data_type: DataType,
    rank: usize,
}

impl Value {
    /// How the scalar, or the array's elements, are stored.
    pub fn element(self) -> Element {
        self.data_type.element()
    }

    /// The type of the scalar, or of the array's values.
    pub fn data_type(self) -> DataType {
        self.data_type
    }

    /// The number of axes; 0 for a scalar.
    pub fn rank(self) -> usize {
        self.rank
    }
}

impl std::fmt::Debug for Value {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Value").field("data_type", &self.data_type).field("rank", &self.rank).finish()
    }
}

/// Adds functions to a module. [`build`] and [`Program::build`](crate::Program::build) lend one.
pub struct Builder {
    module: Op,
    file: String,
    location: Cell<Location>,
    /// The bodies that are being built, outermost first.
    scopes: RefCell<Vec<Scope>>,
    /// The symbols that the module had before.
    earlier: HashSet<&'static str>,
    functions: RefCell<HashMap<String, Func>>,
    /// How many ops have been copied to find the shapes of cells.
    copied: Cell<usize>,
}

/// Adds the functions that `define` builds to a module of the caller's, and verifies it. If that fails, the module
/// is left as it was. Positions name `file` until [`Builder::set_position`] gives another.
pub fn build(module: &mut Module, file: &str, define: impl FnOnce(&Builder) -> Result) -> Result {
    let op = Op::of_module(module);
    let context = module.context();
    // SAFETY: a context outlives its modules.
    let context = unsafe { context.to_ref() };
    crate::register(context);
    let builder = Builder {
        module: op,
        file: file.to_owned(),
        location: Location::new(op.context(), file, 0, 0).into(),
        scopes: RefCell::default(),
        earlier: op.body().ops().into_iter().filter_map(|op| op.attr("sym_name")?.as_str()).collect(),
        functions: RefCell::default(),
        copied: Cell::default(),
    };
    let outcome = define(&builder).and_then(|()| verify(context, file, module));
    if outcome.is_err() {
        builder.functions.take().into_values().for_each(|function| function.erase());
    }
    outcome.map(|_| ())
}

impl Builder {
    /// Gives the ops that follow a place in the source, for errors now and at run time.
    pub fn set_position(&self, Position { file, line, column }: &Position) {
        let [line, column] = [line, column].map(|&count| u32::try_from(count).unwrap_or(u32::MAX));
        self.location.set(Location::new(self.module.context(), file, line, column));
    }

    /// The current position. A body that sets another leaves this one as it found it.
    pub fn position(&self) -> Position {
        position(self.location.get(), &self.file)
    }

    /// An error at the current position.
    pub fn error(&self, message: impl Display) -> Error {
        Error::new(self.position(), message)
    }

    /// The type of `value`, with the extents that are known now.
    pub fn type_of(&self, value: Value) -> Result<Type> {
        Ok(Type::of(self.unwrap(value)?.ty()))
    }

    fn expect(&self, holds: bool, expected: impl Display, got: impl Display) -> Result {
        if holds { Ok(()) } else { Err(self.error(format_args!("expected {expected}, but got {got}"))) }
    }

    fn expect_count(&self, what: &str, expected: usize, got: usize) -> Result {
        self.expect(expected == got, format_args!("{expected} {what}"), got)
    }

    fn expect_rank(&self, rank: usize) -> Result {
        self.expect(rank <= MAX_RANK, format_args!("at most {MAX_RANK} axes"), rank)
    }

    fn expect_axis(&self, axis: usize, rank: usize) -> Result {
        self.expect(axis < rank, format_args!("an axis below {rank}"), axis)
    }

    /// `value`, if its type `fits`.
    fn operand(
        &self,
        value: Value,
        expected: impl Display,
        fits: impl FnOnce(&Type) -> bool,
    ) -> Result<ir::Value> {
        let ty = self.type_of(value)?;
        self.expect(fits(&ty), expected, ty)?;
        self.unwrap(value)
    }

    fn scalar(&self, value: Value, data_type: impl Into<DataType>) -> Result<ir::Value> {
        let wanted = Type::of_data(data_type.into(), &[]);
        self.operand(value, &wanted, |ty| *ty == wanted)
    }

    fn array_operand(&self, value: Value) -> Result<ir::Value> {
        self.operand(value, "an array", |ty| !ty.shape.is_empty())
    }

    /// Integers of any width as `index` values.
    fn indices(&self, values: &[Value]) -> Result<Vec<ir::Value>> {
        let index = |&value| {
            self.operand(value, "an integer", |ty| {
                ty.shape.is_empty() && Class::of(ty.data_type()).is_integer()
            })?;
            self.unwrap(self.convert(value, Element::Index)?)
        };
        values.iter().map(index).collect()
    }
}
