//! Programs in a dialect that we do not read. MLIR's own messages about them speak to a compiler's author.

use crate::Error;

/// What surrounds the name of the dialect in each of those messages.
const WORDINGS: [(&str, char, &str); 3] = [
    ("Dialect `", '\'', "not found"),
    ("'", '.', "unregistered dialect"),
    ("dialect '", '\'', "the bytecode interface"),
];

/// `error`, with what to do in its place if it is about an unknown dialect.
pub(crate) fn advise(error: Error) -> Error {
    let cause = error.cause();
    let dialect = WORDINGS.into_iter().find_map(|(before, after, rest)| {
        Some(cause.message.strip_prefix(before)?.split_once(after).filter(|it| it.1.contains(rest))?.0)
    });
    let advice = match dialect {
        None => return error,
        Some("vhlo" | "stablehlo" | "chlo" | "sdy") => {
            "this is StableHLO's own bytecode, such as a portable artifact; save its text, as `Exported.mlir_module()` gives it"
        }
        Some("torch" | "torch_c" | "onnx") => "lower the program with torch-mlir to linalg on tensors",
        Some(_) => "lower the program to StableHLO, or to linalg on tensors",
    };
    let dialect = dialect.unwrap_or_default();
    Error::new(cause.position.clone(), format_args!("arr does not read the dialect '{dialect}': {advice}"))
}
