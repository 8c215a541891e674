//! Exporters often wrap their module in another.

use crate::{Op, Opcode};

/// The module that is all that `module` holds, if there is one.
pub fn lone_module(module: Op) -> Option<Op> {
    let body = module.body();
    body.first().filter(|&inner| inner.is(Opcode::Module) && body.last() == Some(inner))
}

/// Makes `module` hold what its innermost lone module does. Of two attributes of one name, the outer one stays.
pub fn flatten(module: Op) {
    while let Some(inner) = lone_module(module) {
        inner.body().ops().into_iter().for_each(|op| op.move_before(inner));
        let attributes = inner.attrs().into_iter().filter(|(name, _)| module.attr(name).is_none());
        attributes.for_each(|(name, value)| module.set_attr(name, value));
        inner.erase();
    }
}
