//! From `--input` to arrays.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use arr::{Array, DataType, Element, Error, Program, Scalar, Signature};
use arr_array::npy::{self, Archive};
use arr_tools::Step;

/// Where one argument comes from.
#[derive(Clone)]
pub enum Source {
    Literal(String),
    File(PathBuf),
    /// An archive, and the array's position in it.
    Member(Rc<RefCell<Archive>>, usize),
}

/// The source of each argument. Arrays that have the names of parameters go to those, and all else fills the rest in order.
pub fn assign(program: &Program, signature: &Signature, inputs: &[PathBuf]) -> arr::Result<Vec<Source>> {
    let count = signature.parameters.len();
    let (mut named, mut in_order) = (vec![None; count], Vec::new());
    let refusal = |problem: String| Error::new(signature.position.clone(), problem);
    for path in inputs {
        if !Archive::is_named(path) {
            in_order.push(as_literal(path).map_or_else(|| Source::File(path.clone()), Source::Literal));
            continue;
        }
        let archive = Archive::open(path).map_err(|error| refusal(error.to_string()))?;
        let (names, archive) = (archive.names().to_vec(), Rc::new(RefCell::new(archive)));
        let member = |position| Source::Member(Rc::clone(&archive), position);
        let parameters: Vec<_> = names.iter().map(|name| parameter(program, signature, name)).collect();
        let has_names = parameters.iter().any(Option::is_some);
        for position in order(&names) {
            let name = &names[position];
            match parameters[position] {
                Some(number) if named[number].is_none() => named[number] = Some(member(position)),
                Some(number) => {
                    return Err(signature.argument_error(
                        number,
                        format_args!("expected one array for {name:?}, but got two"),
                    ));
                }
                None if has_names && numpys_number(name).is_none() => {
                    let (path, entry) = (path.display(), &signature.name);
                    return Err(refusal(format!(
                        "in '{path}': expected the name of a parameter of @{entry}, but got {name:?}"
                    )));
                }
                None => in_order.push(member(position)),
            }
        }
    }
    let given = named.iter().flatten().count() + in_order.len();
    if given < count && in_order.len() < given {
        let number =
            (0..count).filter(|&number| named[number].is_none()).nth(in_order.len()).unwrap_or_default();
        let name =
            program.parameter_name(&signature.name, number).map_or(format!("arg{number}"), str::to_owned);
        return Err(
            signature.argument_error(number, format_args!("expected an array named {name:?}, but got none"))
        );
    }
    signature.check_input_count(given)?;
    let mut in_order = in_order.into_iter();
    Ok(named.into_iter().filter_map(|source| source.or_else(|| in_order.next())).collect())
}

/// The parameter that has this `name`. Each is also called `arg` and its number.
fn parameter(program: &Program, signature: &Signature, name: &str) -> Option<usize> {
    let mut numbers = 0..signature.parameters.len();
    let named = numbers.clone().find(|&number| program.parameter_name(&signature.name, number) == Some(name));
    named.or_else(|| numbers.find(|number| name == format!("arg{number}")))
}

/// NumPy numbers the arrays that it gets without a name.
fn numpys_number(name: &str) -> Option<usize> {
    name.strip_prefix("arr_")?.parse().ok()
}

/// The positions of an archive's arrays: the numbered ones in order, then the others as they were saved.
fn order(names: &[String]) -> Vec<usize> {
    let mut positions: Vec<_> = (0..names.len()).collect();
    positions.sort_by_key(|&position| numpys_number(&names[position]).unwrap_or(usize::MAX));
    positions
}

/// The arguments of a function, checked against its `signature`.
pub fn read_all(signature: &Signature, sources: &[Source]) -> arr::Result<Vec<Array>> {
    let read = |(i, source): (usize, &Source)| {
        source.read(signature, i).map_err(|why| signature.argument_error(i, why))
    };
    sources.iter().enumerate().map(read).collect()
}

impl Source {
    /// The whole array, which must have the type of the parameter of this `number`.
    pub fn read(&self, signature: &Signature, number: usize) -> Step<Array> {
        let (ty, data_type) = (&signature.parameters[number], signature.parameter_data_types[number]);
        let (array, path) = match self {
            Self::File(path) => (npy::read(path)?, path.clone()),
            Self::Member(archive, position) => {
                let mut archive = archive.borrow_mut();
                (archive.read(*position)?, archive.path_of(*position))
            }
            Self::Literal(text) if data_type.value_shape(&ty.shape).is_empty() => {
                return data_type.parse(text).map_err(|why| why.to_string().into());
            }
            Self::Literal(text) => {
                let ty = ty.spelt_as(data_type);
                return Err(
                    format!("expected a .npy file of {ty}, but got '{text}', which is no file").into()
                );
            }
        };
        check_type((signature, number), &path, array.data_type(), array.shape())?;
        Ok(array)
    }
}

/// Checks that the array in the file at `path` has the type of one parameter.
pub fn check_type(
    (signature, number): (&Signature, usize),
    path: &Path,
    given: DataType,
    shape: &[usize],
) -> Step {
    let checked =
        signature.parameters[number].check_values(signature.parameter_data_types[number], given, shape);
    checked.map_err(|mismatch| format!("in '{}': {mismatch}", path.display()).into())
}

/// A number or a Boolean is a literal even where a file has that name. So is a mistyped one: any other word
/// that neither names a file nor looks as if it should.
fn as_literal(input: &Path) -> Option<String> {
    let text = input.to_str()?;
    let is_scalar = [Element::F64, Element::I1].iter().any(|&element| Scalar::parse(element, text).is_ok());
    let is_path = input.exists() || text.contains('/') || text.ends_with(".npy");
    (is_scalar || !is_path).then(|| text.to_owned())
}
