//! Where complex values are whole: in constants, for callers, and for the ops of other dialects.

use arr_dialect::attribute::TYPICAL;
use arr_dialect::facts::{Typed, has_facts};
use arr_dialect::{Array, Cast, Dim, Extent, Extract, Generate, Orient};
use arr_ir::func::Func;
use arr_ir::scf::types_of;
use arr_ir::{Attr, Builder, Op, Opcode, Result, Type, Value};

use super::{Splitter, is_complex, part_type};

/// The type in which callers see a complex `ty`: as NumPy stores it. Any other stays.
pub fn joined_type(ty: Type) -> Type {
    if is_complex(ty) {
        Type::tensor(&[ty.shape(), vec![Some(2)]].concat(), part_type(ty).element_type())
    } else {
        ty
    }
}

/// The parts of a value of the complex type `ty`, from one of its [`joined_type`].
pub fn split(b: Builder, joined: Value, ty: Type) -> [Value; 2] {
    let extents = &Dim::all(b, joined)[..ty.rank()];
    [0, 1].map(|part| {
        let read = |b: Builder, at: &[Value]| {
            vec![Extract::build(b, joined, &[at, &[b.index(part)]].concat(), true)]
        };
        if ty.is_tensor() {
            Cast::build(b, Generate::build(b, extents, read).result(0), part_type(ty))
        } else {
            read(b, &[])[0]
        }
    })
}

/// The inverse of [`split`].
pub fn join(b: Builder, parts: [Value; 2], ty: Type) -> Value {
    let pair = |b: Builder, at: &[Value]| {
        let parts = parts.map(|part| if ty.is_tensor() { Extract::build(b, part, at, true) } else { part });
        vec![Array::build(b, joined_type(ty.element_type()), &parts)]
    };
    if ty.is_tensor() { Generate::build(b, &Dim::all(b, parts[0]), pair).result(0) } else { pair(b, &[])[0] }
}

/// A value of the complex type `ty`, for an op of another dialect.
pub fn create(b: Builder, parts: [Value; 2], ty: Type) -> Value {
    if ty.is_tensor() {
        b.op(Opcode::UnrealizedConversionCast).operands(&parts).value(ty)
    } else {
        b.complex(parts)
    }
}

/// The inverse of [`create`].
pub fn take_apart(b: Builder, whole: Value, ty: Type) -> [Value; 2] {
    if !ty.is_tensor() {
        return b.parts(whole);
    }
    let cast = b.op(Opcode::UnrealizedConversionCast).operands(&[whole]).results(&[part_type(ty); 2]).build();
    [cast.result(0), cast.result(1)]
}

/// The parts of a constant, unless its data are missing.
pub fn constant(b: Builder, op: Op) -> Option<Vec<Value>> {
    let (ty, value) = (op.result(0).ty(), op.attr("value")?);
    let scalar = part_type(ty).element_type();
    if let Some(parts) = value.as_list() {
        return Some(parts.into_iter().map(|part| b.constant(scalar, part)).collect());
    }
    let bytes = value.element_bytes()?;
    if bytes.len() != ty.data_type()?.bytes() {
        return Some(
            split(b, b.constant(joined_type(ty), value.reinterpreted(joined_type(ty))?), ty).to_vec(),
        );
    }
    let extents: Vec<_> = ty.shape().into_iter().flatten().map(Extent::Static).collect();
    let fill = |bytes: &[u8]| {
        let element = Attr::from_bytes(Type::tensor(&[], scalar), bytes).as_splat()?;
        Some(Cast::build(b, Orient::fill(b, b.constant(scalar, element), &extents), part_type(ty)))
    };
    bytes.chunks(bytes.len() / 2).map(fill).collect()
}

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
