//! From `--input` to arrays.

use std::error::Error;
use std::path::{Path, PathBuf};

use arr::{Array, ArrayType, Element, Scalar, Signature};
use arr_array::npy;

/// The arguments of a function, checked against its `signature`.
pub fn read_all(signature: &Signature, inputs: &[PathBuf]) -> arr::Result<Vec<Array>> {
    signature.check_input_count(inputs.len())?;
    let arguments = signature.parameters.iter().zip(inputs).enumerate();
    arguments
        .map(|(i, (ty, input))| read(ty, input).map_err(|why| signature.argument_error(i, why)))
        .collect()
}

pub fn read(ty: &ArrayType, input: &Path) -> Result<Array, Box<dyn Error>> {
    let Some(literal) = as_literal(input) else {
        let array = npy::read(input)?;
        ty.check(&array).map_err(|mismatch| format!("in '{}': {mismatch}", input.display()))?;
        return Ok(array);
    };
    if !ty.shape.is_empty() {
        return Err(format!("expected a .npy file of {ty}, but got '{literal}', which is no file").into());
    }
    Ok(Array::from_scalar(Scalar::parse(ty.element, literal)?)?)
}

/// A number or a Boolean is a literal even where a file has that name. So is a mistyped one: any other word
/// that neither names a file nor looks as if it should.
pub fn as_literal(input: &Path) -> Option<&str> {
    let text = input.to_str()?;
    let is_scalar = [Element::F64, Element::I1].iter().any(|&element| Scalar::parse(element, text).is_ok());
    let is_path = input.exists() || text.contains('/') || text.ends_with(".npy");
    (is_scalar || !is_path).then_some(text)
}
