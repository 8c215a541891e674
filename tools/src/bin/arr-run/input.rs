//! From `--input` to arrays.

use std::path::{Path, PathBuf};

use arr::{Array, ArrayType, Element, Scalar, Signature};
use arr_array::npy;
use arr_tools::Step;

/// The arguments of a function, checked against its `signature`.
pub fn read_all(signature: &Signature, inputs: &[PathBuf]) -> arr::Result<Vec<Array>> {
    let arguments = signature.parameters.iter().zip(inputs).enumerate();
    arguments
        .map(|(i, (ty, input))| read(ty, input).map_err(|why| signature.argument_error(i, why)))
        .collect()
}

/// The array in a file, or the scalar that a literal spells.
pub fn read(ty: &ArrayType, input: &Path) -> Step<Array> {
    let Some(literal) = as_literal(input) else {
        let array = npy::read(input)?;
        check_type(ty, input, array.element(), array.shape())?;
        return Ok(array);
    };
    if !ty.shape.is_empty() {
        return Err(format!("expected a .npy file of {ty}, but got '{literal}', which is no file").into());
    }
    Ok(Array::from_scalar(Scalar::parse(ty.element, literal)?)?)
}

/// Checks that the array in the file at `path` has the type `ty`.
pub fn check_type(ty: &ArrayType, path: &Path, element: Element, shape: &[usize]) -> Step {
    ty.check_shape(element, shape).map_err(|mismatch| format!("in '{}': {mismatch}", path.display()).into())
}

/// A number or a Boolean is a literal even where a file has that name. So is a mistyped one: any other word
/// that neither names a file nor looks as if it should.
pub fn as_literal(input: &Path) -> Option<&str> {
    let text = input.to_str()?;
    let is_scalar = [Element::F64, Element::I1].iter().any(|&element| Scalar::parse(element, text).is_ok());
    let is_path = input.exists() || text.contains('/') || text.ends_with(".npy");
    (is_scalar || !is_path).then_some(text)
}
