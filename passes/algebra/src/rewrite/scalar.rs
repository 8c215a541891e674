//! Scalar ops as the functions of terms, and back.

use std::collections::HashMap;

use arr_algebra::{Flags, Function, Operator};
use arr_analysis::{cost, effects};
use arr_array::Scalar;
use arr_ir::{Attr, Block, Builder, Element, Op, Value};

/// The op of each operator on integers and on floats.
const OPERATORS: [(Operator, &str, &str); 14] = [
    (Operator::Add, "arith.addi", "arith.addf"),
    (Operator::Sub, "arith.subi", "arith.subf"),
    (Operator::Mul, "arith.muli", "arith.mulf"),
    (Operator::Div, "", "arith.divf"),
    (Operator::Neg, "", "arith.negf"),
    (Operator::Shl, "arith.shli", ""),
    (Operator::Select, "arith.select", "arith.select"),
    (Operator::And, "arith.andi", ""),
    (Operator::Or, "arith.ori", ""),
    (Operator::Xor, "arith.xori", ""),
    (Operator::Min, "arith.minsi", "arith.minimumf"),
    (Operator::Max, "arith.maxsi", "arith.maximumf"),
    (Operator::MinUnsigned, "arith.minui", ""),
    (Operator::MaxUnsigned, "arith.maxui", ""),
];

/// A longer body stays out of the e-graph.
const MOST_OPS: usize = 200;

/// How to build a function that the rules do not know.
#[derive(Clone, PartialEq, Eq)]
enum Template {
    Op(&'static str, Vec<(&'static str, Attr)>),
    /// The body of a reduction.
    Body(Op),
}

/// The functions of one piece.
#[derive(Default)]
pub struct Functions {
    templates: Vec<Template>,
    flags: HashMap<Attr, Flags>,
}

/// Whether `body` is a short run of scalar ops that cannot fault.
pub fn is_total(body: Block) -> bool {
    let is_scalar = |value: &Value| !value.ty().is_shaped() && value.ty().element().is_some();
    let is_total = |op: &Op| {
        let can_fault = !effects::is_speculatable(*op) || op.is("math.ipowi");
        let results = op.results();
        effects::is_primitive(*op)
            && !can_fault
            && results.len() == 1
            && op.operands().iter().chain(&results).all(is_scalar)
    };
    let ops = body.body_ops();
    ops.len() <= MOST_OPS && ops.iter().all(is_total)
}

/// The scalar that `value` is, if it is a constant.
pub fn as_constant(value: Value) -> Option<Scalar> {
    let element = value.ty().element()?;
    match value.as_float() {
        // The bits of a NaN would not survive a conversion.
        Some(number) if number.is_nan() => None,
        Some(number) if element == Element::F32 => Some((number as f32).into()),
        Some(number) => Some(number.into()),
        None => Some(Scalar::from_bits(element, value.as_int()? as u64)),
    }
}

/// An `arith.constant`.
pub fn build_constant(b: Builder, value: Scalar) -> Value {
    let ty = b.ty(value.element());
    value.to_f64().map_or_else(|| b.int(ty, value.to_bits() as i64), |number| b.float(ty, number))
}

impl Functions {
    /// The function of one op of a total body.
    pub fn of_op(&mut self, op: Op) -> Function {
        let Some(&(operator, ..)) = OPERATORS.iter().find(|row| op.is(row.1) || op.is(row.2)) else {
            let key = self.key(Template::Op(op.name(), op.attrs()));
            return Function::Other { name: op.name(), key, cost: cost::of_op(op) as u32 };
        };
        let flags_of =
            |attr| *self.flags.entry(attr).or_insert_with(|| Flags::new(|name| op.has_fastmath(name)));
        Function::Known(operator, op.attr("fastmath").map(flags_of).unwrap_or_default())
    }

    /// The function of a reduction's total body, which takes one accumulator and one element.
    pub fn of_combiner(&mut self, reduce: Op) -> Function {
        let (body, element) = (reduce.body(), reduce.result(0).ty().element());
        if let [op] = body.body_ops()[..]
            && op.results() == body.yielded()
            && body.args().iter().all(|argument| op.operands().contains(argument))
            && let known @ Function::Known(operator, _) = self.of_op(op)
            && element.and_then(|element| operator.identity(element)).is_some()
        {
            return known;
        }
        Function::Other {
            name: "body",
            key: self.key(Template::Body(reduce)),
            cost: cost::of_block(body) as u32,
        }
    }

    /// The values that `function` uses besides its operands.
    pub fn captures(&self, function: Function) -> Vec<Value> {
        let Function::Other { key, .. } = function else { return Vec::new() };
        if let Template::Body(reduce) = self.templates[key] { reduce.captures() } else { Vec::new() }
    }

    /// `function` of `operands`. Nothing is folded, since upstream's folders do not keep all our semantics.
    pub fn build(&self, b: Builder, function: Function, operands: &[Value], element: Element) -> Value {
        let spec = match function {
            Function::Known(operator, flags) => {
                let row = OPERATORS.iter().find(|row| row.0 == operator).expect("every operator has a row");
                let flags = Some(flags.names().join(",")).filter(|names| !names.is_empty());
                let flags =
                    flags.map(|names| Attr::literal(b.context(), &format!("#arith.fastmath<{names}>")));
                b.op(if element.is_float() { row.2 } else { row.1 }).attr("fastmath", flags)
            }
            Function::Other { key, .. } => match &self.templates[key] {
                Template::Op(name, attrs) => {
                    attrs.iter().fold(b.op(name), |spec, &(name, value)| spec.attr(name, value))
                }
                Template::Body(reduce) => return b.inline(reduce.body(), operands)[0],
            },
        };
        spec.operands(operands).value(b.ty(element))
    }

    fn key(&mut self, template: Template) -> usize {
        self.templates.iter().position(|known| *known == template).unwrap_or_else(|| {
            self.templates.push(template);
            self.templates.len() - 1
        })
    }
}
