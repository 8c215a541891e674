//! The library's header.

use arr_jit::Stored;

use crate::{Function, Interface};

impl Interface {
    /// The text of the header, which is C99 and C++.
    pub fn header(&self) -> String {
        let declarations: String = self.functions.iter().map(|function| self.declaration(function)).collect();
        self.fill(include_str!("header.h.in"))
            .replace("@cpu@", &self.target.cpu)
            .replace("@functions@", &declarations)
    }

    fn declaration(&self, function: &Function) -> String {
        let describe = |noun: &str, all: &[Stored]| -> String {
            let line = |(i, Stored { ty, blocking }): (usize, &Stored)| match (&ty.shape[..], blocking) {
                ([], _) => format!(" *   {noun}{i}: {}\n", ty.element),
                (_, None) => format!(" *   {noun}{i}: {ty}\n"),
                _ => format!(
                    " *   {noun}{i}: {ty}, row-major here, and copied for the layout that it states\n"
                ),
            };
            all.iter().enumerate().map(line).collect()
        };
        let (arguments, results) = (&function.signature.parameters, &function.signature.results);
        let types = describe("arg", arguments) + &describe("result", results);
        format!("\n/* @{}\n{types} */\n{};\n", function.name, self.prototype(function))
    }
}
