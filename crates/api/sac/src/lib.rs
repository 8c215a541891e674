//! A front end for SaC-λ, the language of Šinkarovs and Scholz's paper on data layouts. `docs/sac.md` defines it.
//!
//! It is also the worked example of a compiler that embeds `arr`, and uses nothing but that crate's public API.
//! There is no type checker: the builders infer and check each type as [`import`] walks the syntax tree.
//!
//! ```
//! let mut program = arr_sac::import("squares.sac", "reduce i < 4 (+) i * i")?;
//! assert_eq!(program.interpret("main", &[])?[0].as_slice(), Some(&[14i64][..]));
//! # Ok::<(), arr::Error>(())
//! ```

mod annotation;
mod expression;
mod function;
mod lexer;
mod nest;
mod parser;
mod primitive;
mod sequence;
mod syntax;
mod tail;
mod translator;

use arr::Program;

use crate::translator::{Assumptions, Translator};

/// Translates a SaC-λ program in UTF-8. Errors, now and at run time, point into `file`.
///
/// ```
/// // A byte-order mark and CRLF line ends change nothing.
/// let [plain, windows] = ["1 +\n2", "\u{feff}1 +\r\n2"].map(|source| arr_sac::import("sum.sac", source));
/// assert_eq!(plain?.interpret("main", &[])?, windows?.interpret("main", &[])?);
/// # Ok::<(), arr::Error>(())
/// ```
pub fn import(file: &str, source: impl AsRef<[u8]>) -> arr::Result<Program> {
    let text = String::from_utf8_lossy(source.as_ref());
    let definitions = parser::parse(file, text.strip_prefix('\u{feff}').unwrap_or(&text))?;
    let assumptions = Assumptions::default();
    loop {
        let program =
            Program::build(file, |b| Translator::new(b, file, &definitions, &assumptions)?.export_all());
        if !assumptions.revised.take() {
            let mut program = program?;
            for definition in definitions.iter().filter(|definition| definition.exported) {
                let names: Vec<_> = definition.parameters.iter().map(|parameter| parameter.name).collect();
                program.set_parameter_names(definition.name, &names);
            }
            return Ok(program);
        }
    }
}

/// Runs one level of a recursion over the program, on a new stack if the caller's runs low.
fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(1 << 20, 16 << 20, level)
}
