//! The library's header.

use crate::jit::Stored;

use crate::aot::{Function, Interface};

impl Interface {
    /// The text of the header, which is C99 and C++.
    pub fn header(&self) -> String {
        let declarations: String = self.functions.iter().map(|function| self.declaration(function)).collect();
        let on_grid = self.grid().map(|grid| include_str!("grid.h.in").replace("@grid@", &grid.to_string()));
        self.fill(include_str!("header.h.in"))
            .replace("@cpu@", &self.target.cpu)
            .replace("@mpi@", self.grid().map_or("", |_| "#include <mpi.h>\n"))
            .replace("@functions@", &(on_grid.unwrap_or_default() + &declarations))
    }

    fn declaration(&self, function: &Function) -> String {
        let describe = |noun: &str, all: &[Stored]| -> String {
            let line = |(i, Stored { ty, data_type, blocking, mapping }): (usize, &Stored)| {
                let on = mapping.as_ref().map(|mapping| format!(" on {mapping}")).unwrap_or_default();
                let on = if *data_type == ty.element.into() {
                    on
                } else {
                    format!(", which stores {data_type}{on}")
                };
                match (&ty.shape[..], blocking) {
                    ([], _) => format!(" *   {noun}{i}: {}{on}\n", ty.element),
                    (_, None) => format!(" *   {noun}{i}: {ty}{on}\n"),
                    _ => format!(
                        " *   {noun}{i}: {ty}{on}, row-major here, and copied for the layout that it states\n"
                    ),
                }
            };
            all.iter().enumerate().map(line).collect()
        };
        let (arguments, results) = (&function.signature.parameters, &function.signature.results);
        let types = describe("arg", arguments) + &describe("result", results);
        let inquiry = self.grid().map(|_| self.inquiry(function) + ";\n").unwrap_or_default();
        let general = self.general_prototype(function).map(|head| head + ";\n").unwrap_or_default();
        format!("\n/* @{}\n{types} */\n{};\n{general}{inquiry}", function.name, self.prototype(function))
    }
}
