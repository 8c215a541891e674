//! The ops of `affine`, `index`, `cf` and `ub` that come with `linalg` programs.

use arr_dialect::{Check, Extent, Orient};
use arr_ir::{AffineExpr, AffineOperator, Attr, Builder, Op, Predicate, Value};

use crate::linalg::{is_array, is_scalar};

pub fn import(op: Op) -> Option<Vec<Value>> {
    let b = Builder::before(op);
    let value = match op.name() {
        "cf.assert" => {
            // In a check's message `{}` stands for a value.
            let message = op.attr("msg")?.as_str()?.replace("{}", "{ }");
            Check::build(b, op.operand(0), &message, &[]);
            return Some(Vec::new());
        }
        "ub.poison" => zero(b, op)?,
        "affine.apply" | "affine.min" | "affine.max" => affine(b, op)?,
        name => index(b, op, name.strip_prefix("index.")?)?,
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
        AffineOperator::FloorDiv => b.binary("arith.floordivsi", lhs, rhs),
        AffineOperator::CeilDiv => b.binary("arith.ceildivsi", lhs, rhs),
        AffineOperator::Mod => {
            let remainder = b.binary("arith.remsi", lhs, rhs);
            b.select(b.cmpi(Predicate::Slt, remainder, b.index(0)), b.addi(remainder, rhs), remainder)
        }
    }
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
    // The ops of an affine loop or branch accept only affine indices.
    if op.ancestors().any(|ancestor| ancestor.dialect() == "affine") {
        return None;
    }
    let results = op.attr("map")?.as_affine_map()?;
    let values = results.iter().map(|expr| evaluate(b, expr, &op.operands()));
    values.reduce(|x, y| if op.is("affine.min") { b.minsi(x, y) } else { b.maxsi(x, y) })
}

fn index(b: Builder, op: Op, mnemonic: &str) -> Option<Value> {
    let name = match mnemonic {
        "constant" | "bool.constant" => return Some(b.constant(op.result(0).ty(), op.attr("value")?)),
        "sizeof" => return Some(b.index(i64::BITS.into())),
        "cmp" => return Some(b.cmpi(predicate(op.attr("pred")?)?, op.operand(0), op.operand(1))),
        "casts" | "castu" if !is_scalar(op.operand(0).ty()) || !is_scalar(op.result(0).ty()) => return None,
        "casts" => "arith.index_cast".to_owned(),
        "castu" => "arith.index_castui".to_owned(),
        // The rest are binary, and `arith` has each with an `i` after its name.
        _ => format!("arith.{mnemonic}i"),
    };
    Some(b.op(&name).operands(&op.operands()).value(op.result(0).ty()))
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
