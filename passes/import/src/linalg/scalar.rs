//! The ops of `affine`, `index`, `cf` and `ub` that come with `linalg` programs.

use arr_dialect::{Check, Extent, Orient};
use arr_ir::{AffineExpr, AffineOperator, Attr, Builder, Dialect, Op, Opcode, Predicate, Value};

use crate::linalg::{is_array, is_scalar};

pub fn import(op: Op) -> Option<Vec<Value>> {
    let b = Builder::before(op);
    let value = match op.opcode() {
        Opcode::Assert => {
            // In a check's message `{}` stands for a value.
            let message = op.attr("msg")?.as_str()?.replace("{}", "{ }");
            Check::build(b, op.operand(0), &message, &[]);
            return Some(Vec::new());
        }
        Opcode::AffineDelinearize | Opcode::AffineLinearize if is_in_affine(op) => return None,
        Opcode::AffineDelinearize => return Some(delinearize(b, op)),
        Opcode::AffineLinearize => linearize(b, op),
        Opcode::Poison => zero(b, op)?,
        Opcode::AffineApply | Opcode::AffineMin | Opcode::AffineMax => affine(b, op)?,
        _ => index(b, op)?,
    };
    Some(vec![value])
}

/// The value of `expr` at `inputs`.
pub fn evaluate(b: Builder, expr: &AffineExpr, inputs: &[Value]) -> Value {
    let (operator, operands) = match expr {
        AffineExpr::Input(position) => return inputs[*position],
        AffineExpr::Constant(number) => return b.index(*number),
        AffineExpr::Binary(operator, operands) => (operator, operands),
    };
    let (lhs, rhs) = (evaluate(b, &operands[0], inputs), evaluate(b, &operands[1], inputs));
    match operator {
        AffineOperator::Add => b.addi(lhs, rhs),
        AffineOperator::Mul => b.muli(lhs, rhs),
        AffineOperator::FloorDiv => b.binary(Opcode::FloorDivSI, lhs, rhs),
        AffineOperator::CeilDiv => b.binary(Opcode::CeilDivSI, lhs, rhs),
        AffineOperator::Mod => modulo(b, lhs, rhs),
    }
}

fn modulo(b: Builder, lhs: Value, rhs: Value) -> Value {
    let remainder = b.binary(Opcode::RemSI, lhs, rhs);
    b.select(b.cmpi(Predicate::Slt, remainder, b.index(0)), b.addi(remainder, rhs), remainder)
}

/// The extents of all but the first of `rank` axes. That one's may be stated, and is only a hint.
fn basis(b: Builder, op: Op, dynamic: &[Value], rank: usize) -> Vec<Value> {
    let mut dynamic = dynamic.iter().copied();
    let extent = |size: i64| if size == i64::MIN { dynamic.next() } else { Some(b.index(size)) };
    let mut all: Vec<_> = op.ints("static_basis").into_iter().filter_map(extent).collect();
    all.split_off((all.len() + 1).saturating_sub(rank).min(all.len()))
}

fn delinearize(b: Builder, op: Op) -> Vec<Value> {
    let mut indices = vec![op.operand(0)];
    for extent in basis(b, op, &op.operands()[1..], op.results().len()).into_iter().rev() {
        let rest = indices[0];
        indices.splice(..1, [b.binary(Opcode::FloorDivSI, rest, extent), modulo(b, rest, extent)]);
    }
    indices
}

fn linearize(b: Builder, op: Op) -> Value {
    let indices = op.segment(0);
    let Some((&first, rest)) = indices.split_first() else { return b.index(0) };
    let extents = basis(b, op, &op.segment(1), indices.len());
    rest.iter().zip(extents).fold(first, |sum, (&index, extent)| b.addi(b.muli(sum, extent), index))
}

/// The ops of an affine loop or branch accept only affine indices.
fn is_in_affine(op: Op) -> bool {
    op.ancestors().any(|ancestor| ancestor.dialect() == Dialect::Affine)
}

fn zero(b: Builder, op: Op) -> Option<Value> {
    let ty = op.result(0).ty();
    if !is_array(ty) {
        return is_scalar(ty).then(|| b.zero(ty));
    }
    let extents: Vec<_> = ty.shape().into_iter().map(|extent| Extent::Static(extent.unwrap_or(0))).collect();
    Some(Orient::fill(b, b.zero(ty.element_type()), &extents))
}

fn affine(b: Builder, op: Op) -> Option<Value> {
    if is_in_affine(op) {
        return None;
    }
    let results = op.attr("map")?.as_affine_map()?;
    let values = results.iter().map(|expr| evaluate(b, expr, &op.operands()));
    values.reduce(|x, y| if op.is(Opcode::AffineMin) { b.minsi(x, y) } else { b.maxsi(x, y) })
}

fn index(b: Builder, op: Op) -> Option<Value> {
    let opcode = match op.opcode() {
        Opcode::IndexConstant | Opcode::IndexBoolConstant => {
            return Some(b.constant(op.result(0).ty(), op.attr("value")?));
        }
        Opcode::IndexSizeOf => return Some(b.index(i64::BITS.into())),
        Opcode::IndexCmp => return Some(b.cmpi(predicate(op.attr("pred")?)?, op.operand(0), op.operand(1))),
        Opcode::IndexCastS | Opcode::IndexCastU
            if !is_scalar(op.operand(0).ty()) || !is_scalar(op.result(0).ty()) =>
        {
            return None;
        }
        Opcode::IndexCastS => Opcode::IndexCast,
        Opcode::IndexCastU => Opcode::IndexCastUI,
        Opcode::IndexAdd => Opcode::AddI,
        Opcode::IndexSub => Opcode::SubI,
        Opcode::IndexMul => Opcode::MulI,
        Opcode::IndexDivS => Opcode::DivSI,
        Opcode::IndexDivU => Opcode::DivUI,
        Opcode::IndexCeilDivS => Opcode::CeilDivSI,
        Opcode::IndexCeilDivU => Opcode::CeilDivUI,
        Opcode::IndexFloorDivS => Opcode::FloorDivSI,
        Opcode::IndexRemS => Opcode::RemSI,
        Opcode::IndexRemU => Opcode::RemUI,
        Opcode::IndexMaxS => Opcode::MaxSI,
        Opcode::IndexMaxU => Opcode::MaxUI,
        Opcode::IndexMinS => Opcode::MinSI,
        Opcode::IndexMinU => Opcode::MinUI,
        Opcode::IndexShl => Opcode::ShLI,
        Opcode::IndexShrS => Opcode::ShRSI,
        Opcode::IndexShrU => Opcode::ShRUI,
        Opcode::IndexXOr => Opcode::XOrI,
        Opcode::IndexAnd => Opcode::AndI,
        Opcode::IndexOr => Opcode::OrI,
        _ => return None,
    };
    Some(b.op(opcode).operands(&op.operands()).value(op.result(0).ty()))
}

/// The C API shows `#index<cmp_predicate slt>` only as text.
fn predicate(attr: Attr) -> Option<Predicate> {
    Some(match attr.to_string().trim_end_matches('>').rsplit([' ', '<']).next()? {
        "eq" => Predicate::Eq,
        "ne" => Predicate::Ne,
        "slt" => Predicate::Slt,
        "sle" => Predicate::Sle,
        "sgt" => Predicate::Sgt,
        "sge" => Predicate::Sge,
        "ult" => Predicate::Ult,
        "ule" => Predicate::Ule,
        "ugt" => Predicate::Ugt,
        "uge" => Predicate::Uge,
        _ => return None,
    })
}
