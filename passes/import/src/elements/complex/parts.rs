//! A complex value as its two parts, and as one array with a last axis for them.

use arr_dialect::{Array, Cast, Dim, Extent, Extract, Generate, Orient};
use arr_ir::{Attr, Builder, Op, Opcode, Type, Value};

pub fn is_complex(ty: Type) -> bool {
    ty.is_complex() && (ty.is_tensor() || !ty.is_shaped())
}

/// The type of each part of a complex `ty`; any other as it is.
pub fn part_type(ty: Type) -> Type {
    let element = ty.data_type().filter(|_| is_complex(ty)).map(|it| it.element());
    element.map_or(ty, |element| ty.with_scalar(Type::scalar(ty.context(), element)))
}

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
