//! What the host may call, and with what.

use std::fmt::Display;

use arr_array::{Array, ArrayType, DataType, View};
use arr_dialect::data_types;
use arr_ir::func::Func;
use arr_ir::{Op, Position, Type};

use crate::diagnostic::{position, whole};
use crate::{Error, Result};

/// The type of a public function, as the host sees it: a scalar is an array of rank 0.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Signature {
    /// The function's name, without the `@`.
    pub name: String,
    /// Where it is defined.
    pub position: Position,
    /// What it takes.
    pub parameters: Vec<ArrayType>,
    /// What it returns.
    pub results: Vec<ArrayType>,
    /// What the elements of each parameter stand for.
    pub parameter_data_types: Vec<DataType>,
    /// What those of each result do.
    pub result_data_types: Vec<DataType>,
}

impl Signature {
    /// Checks that `inputs` can be the function's arguments.
    pub fn check<'a>(&self, inputs: impl IntoIterator<Item: Into<View<'a>>>) -> Result {
        let inputs: Vec<_> = inputs.into_iter().collect();
        self.check_input_count(inputs.len())?;
        inputs
            .into_iter()
            .map(Into::into)
            .enumerate()
            .try_for_each(|(i, it)| self.check_argument(i, it.data_type(), it.shape()))
    }

    /// Checks one argument. Plain elements pass for any type that is stored as they are.
    pub(crate) fn check_argument(&self, index: usize, given: DataType, shape: &[usize]) -> Result {
        let expected = self.parameter_data_types[index];
        let is_stored =
            given == expected.element().into() && (!expected.is_complex() || shape.last() == Some(&2));
        let checked =
            self.parameters[index].check_values(expected, if is_stored { expected } else { given }, shape);
        checked.map_err(|why| self.argument_error(index, why))
    }

    /// The result at `index`, with the type that its elements stand for.
    pub(crate) fn typed(&self, index: usize, result: Array) -> Result<Array> {
        result
            .with_data_type(self.result_data_types[index])
            .map_err(|why| Error::new(self.position.clone(), why))
    }

    /// Checks that the function takes `given` arguments.
    #[doc(hidden)]
    pub fn check_input_count(&self, given: usize) -> Result {
        self.check_count("input", &self.parameters, &self.parameter_data_types, given)
    }

    /// Checks that the function has `given` results.
    #[doc(hidden)]
    pub fn check_output_count(&self, given: usize) -> Result {
        self.check_count("output", &self.results, &self.result_data_types, given)
    }

    /// An error about the argument at `index`, counted from 0.
    #[doc(hidden)]
    pub fn argument_error(&self, index: usize, problem: impl Display) -> Error {
        Error::new(self.position.clone(), format_args!("argument #{index} of @{}: {problem}", self.name))
    }

    fn check_count(&self, noun: &str, types: &[ArrayType], data_types: &[DataType], given: usize) -> Result {
        if types.len() == given {
            return Ok(());
        }
        let types: Vec<_> = types.iter().zip(data_types).map(|(ty, &it)| ty.spelt_as(it)).collect();
        let expected = match &types[..] {
            [] => format!("no {noun}s"),
            [ty] => format!("1 {noun} ({ty})"),
            _ => format!("{} {noun}s ({})", types.len(), list(&types)),
        };
        let message = format_args!("expected {expected} for @{}, but got {given}", self.name);
        Err(Error::new(self.position.clone(), message))
    }

    fn of(function: Func, file: &str) -> Result<Self> {
        let (name, position) = (function.symbol().to_owned(), position(function.location(), file));
        let host_types = |noun: &str, types: Vec<Type>| {
            let convert = |(i, ty)| {
                host_type(ty).ok_or_else(|| {
                    let expected =
                        "a scalar or a ranked tensor of integers, indices, floats or complex numbers";
                    let message = format_args!("{noun} #{i} of @{name}: expected {expected}, but got {ty}");
                    Error::new(position.clone(), message)
                })
            };
            types.into_iter().enumerate().map(convert).collect::<Result<_>>()
        };
        let (parameters, results) = function.signature();
        let (parameters, results) = (host_types("argument", parameters)?, host_types("result", results)?);
        let [parameter_data_types, result_data_types] =
            data_types::of(function).map(|all| all.into_iter().flatten().collect());
        Ok(Self { name, position, parameters, results, parameter_data_types, result_data_types })
    }
}

fn host_type(ty: Type) -> Option<ArrayType> {
    let data_type = ty.data_type().filter(|_| ty.is_tensor() || !ty.is_shaped())?;
    let shape: Vec<_> = ty.shape().into_iter().map(|extent| extent.map(|extent| extent as usize)).collect();
    Some(ArrayType { element: data_type.element(), shape: data_type.stored_shape(&shape) })
}

fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

/// The public functions of a module, as they were when this was made.
pub(crate) struct Entries {
    file: String,
    /// A function that the host cannot call is an error only once it is asked for.
    signatures: Vec<(String, Result<Signature>)>,
}

impl Entries {
    pub fn of(module: Op, file: &str) -> Self {
        let public = Func::all(module).into_iter().filter(|function| function.is_public());
        let signatures = public.map(|function| (function.symbol().to_owned(), Signature::of(function, file)));
        Self { file: file.to_owned(), signatures: signatures.collect() }
    }

    pub fn with(file: &str, signatures: impl IntoIterator<Item = Signature>) -> Self {
        Self {
            file: file.to_owned(),
            signatures: signatures.into_iter().map(|it| (it.name.clone(), Ok(it))).collect(),
        }
    }

    pub fn callable(&self) -> impl Iterator<Item = &Signature> {
        self.signatures.iter().filter_map(|(_, signature)| signature.as_ref().ok())
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.signatures.iter().map(|(name, _)| name.as_str())
    }

    pub fn get(&self, entry: &str) -> Result<&Signature> {
        if let Some((_, signature)) = self.signatures.iter().find(|(name, _)| name == entry) {
            return signature.as_ref().map_err(Error::clone);
        }
        let names = list(self.names().map(|name| format!("@{name}")));
        let others = if names.is_empty() { "none".to_owned() } else { format!("only {names}") };
        let message = format_args!("expected a public function @{entry}, but the program has {others}");
        Err(Error::new(whole(&self.file), message))
    }
}
