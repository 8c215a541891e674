//! Where complex values are whole: in constants, for callers, and for the ops of other dialects.

use arr_dialect::attribute::TYPICAL;
use arr_dialect::facts::{Typed, has_facts};
use arr_ir::func::Func;
use arr_ir::scf::types_of;
use arr_ir::{Attr, Builder, Op, Opcode, Result, Value};

use super::Splitter;
use super::parts::{is_complex, joined_type, split};

impl Splitter<'_> {
    pub fn public(&mut self, func: Func) -> Result {
        let (parameters, results) = func.signature();
        if let Some(ty) =
            parameters.iter().chain(&results).find(|&&ty| is_complex(ty) && has_facts(ty) && ty != ty.plain())
        {
            return Err(
                func.error(format_args!("expected no facts on a complex argument or result, but got {ty}"))
            );
        }
        let (ops, arguments) =
            (func.blocks().into_iter().flat_map(|block| block.ops()).collect(), func.body().args());
        let b = Builder::at_start(func.body(), func.location());
        let complex: Vec<_> = arguments.iter().copied().filter(|it| is_complex(it.ty())).collect();
        // The ops still see the old types, so each argument has a stand-in until they are gone.
        let stand_in = |&argument: &Value| {
            let (ty, stand_in) = (argument.ty(), b.op(Opcode::UnrealizedConversionCast).value(argument.ty()));
            argument.replace_with(stand_in);
            argument.set_type(joined_type(ty));
            self.parts.insert(stand_in, split(b, argument, ty));
            stand_in
        };
        let stand_ins: Vec<_> = complex.iter().map(stand_in).collect();
        self.ops(ops);
        for stand_in in stand_ins {
            self.parts.remove(&stand_in);
            stand_in.def().into_iter().for_each(Op::erase);
        }
        func.set_signature(&types_of(&arguments), &results.into_iter().map(joined_type).collect::<Vec<_>>());
        lengthen_typical(func, &complex);
        Ok(())
    }
}

/// Adds the axis of the parts to the typical extents that these `arguments` state.
fn lengthen_typical(func: Func, arguments: &[Value]) {
    let (context, Some(mut all)) = (func.context(), func.attr("arg_attrs").and_then(Attr::as_list)) else {
        return;
    };
    for argument in arguments.iter().map(|it| it.position()) {
        let own = all[argument];
        let entry = |key: &'static str| match (key, own.entry(key)?) {
            (TYPICAL, extents) => Some((key, Attr::ints(context, &[extents.as_ints()?, vec![2]].concat()))),
            other => Some(other),
        };
        all[argument] = Attr::dictionary(
            context,
            &own.keys().into_iter().flatten().filter_map(entry).collect::<Vec<_>>(),
        );
    }
    func.set_attr("arg_attrs", Attr::list(context, &all));
}
