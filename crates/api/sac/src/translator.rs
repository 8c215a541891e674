//! The state of a translation.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;

use arr::build::{Builder, Function, Type, Value};
use arr::{Error, Result};

use crate::syntax::{Definition, Place};

pub type Values = Result<Vec<Value>>;

/// Specialisation can multiply a program's size, so a translation visits at most this many expressions.
const MOST_STEPS: usize = 2_000_000;

/// A function's name, and the types that it is called with.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Instance<'a> {
    pub name: &'a str,
    pub arguments: Vec<Type>,
}

/// What lasts from one attempt at a program to the next.
///
/// A recursive function is called before its type is known, so that is assumed. When an assumed extent turns out
/// to vary, it is made dynamic and the translation starts again. Extents never become static again, so this ends.
#[derive(Default)]
pub struct Assumptions<'a> {
    pub functions: RefCell<HashMap<Instance<'a>, Function>>,
    pub revised: Cell<bool>,
    steps: Cell<usize>,
}

pub struct Translator<'t, 'a> {
    pub b: &'t Builder,
    file: &'t str,
    pub definitions: &'a [Definition<'a>],
    pub by_name: HashMap<&'a str, &'a Definition<'a>>,
    pub assumptions: &'t Assumptions<'a>,
    pub finished: RefCell<HashMap<Instance<'a>, Function>>,
    /// How many instances of each function have been started.
    pub instance_counts: RefCell<HashMap<&'a str, usize>>,
    /// The instances that are being translated, callers first.
    pub active: RefCell<Vec<Instance<'a>>>,
    /// The functions whose result types are being guessed; see `guess_results`.
    pub guessing: RefCell<Vec<&'a str>>,
}

impl<'t, 'a> Translator<'t, 'a> {
    pub fn new(
        b: &'t Builder,
        file: &'t str,
        definitions: &'a [Definition<'a>],
        assumptions: &'t Assumptions<'a>,
    ) -> Result<Self> {
        let mut by_name = HashMap::new();
        for definition in definitions {
            if by_name.insert(definition.name, definition).is_some() {
                let message = format_args!("'{}' is defined twice", definition.name);
                return Err(Error::new(definition.at.in_file(file), message));
            }
        }
        let (finished, instance_counts, active, guessing) = Default::default();
        Ok(Self { b, file, definitions, by_name, assumptions, finished, instance_counts, active, guessing })
    }

    /// The builder, with its position set.
    pub fn at(&self, place: Place) -> &'t Builder {
        self.b.set_position(&place.in_file(self.file));
        self.b
    }

    pub fn take_step(&self) -> Result {
        let steps = &self.assumptions.steps;
        steps.set(steps.get() + 1);
        if steps.get() > MOST_STEPS {
            return Err(self
                .b
                .error(format_args!("the specialised program has more than {MOST_STEPS} expressions")));
        }
        Ok(())
    }

    pub fn types_of(&self, values: &[Value]) -> Result<Vec<Type>> {
        values.iter().map(|&value| self.b.type_of(value)).collect()
    }
}

/// The variables in scope.
#[derive(Default)]
pub struct Scope<'s, 'a> {
    pub names: HashMap<&'a str, Value>,
    outer: Option<&'s Scope<'s, 'a>>,
}

impl<'a> Scope<'_, 'a> {
    pub fn inner(&self) -> Scope<'_, 'a> {
        Scope { names: HashMap::new(), outer: Some(self) }
    }

    pub fn get(&self, name: &str) -> Option<Value> {
        std::iter::successors(Some(self), |scope| scope.outer)
            .find_map(|scope| scope.names.get(name).copied())
    }
}
