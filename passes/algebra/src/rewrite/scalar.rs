//! Scalar ops as the functions of terms, and back.

use arr_algebra::{Flags, Function, Operator};
use arr_analysis::{cost, effects};
use arr_array::Scalar;
use arr_ir::{Attr, Block, Builder, Element, FastMath, Op, Opcode, Value};

/// The op of each operator on integers and on floats.
const OPERATORS: [(Operator, Option<Opcode>, Option<Opcode>); 14] = [
    (Operator::Add, Some(Opcode::AddI), Some(Opcode::AddF)),
    (Operator::Sub, Some(Opcode::SubI), Some(Opcode::SubF)),
    (Operator::Mul, Some(Opcode::MulI), Some(Opcode::MulF)),
    (Operator::Div, None, Some(Opcode::DivF)),
    (Operator::Neg, None, Some(Opcode::NegF)),
    (Operator::Shl, Some(Opcode::ShLI), None),
    (Operator::Select, Some(Opcode::Select), Some(Opcode::Select)),
    (Operator::And, Some(Opcode::AndI), None),
    (Operator::Or, Some(Opcode::OrI), None),
    (Operator::Xor, Some(Opcode::XOrI), None),
    (Operator::Min, Some(Opcode::MinSI), Some(Opcode::MinimumF)),
    (Operator::Max, Some(Opcode::MaxSI), Some(Opcode::MaximumF)),
    (Operator::MinUnsigned, Some(Opcode::MinUI), None),
    (Operator::MaxUnsigned, Some(Opcode::MaxUI), None),
];

const FLAGS: [(FastMath, Flags); 7] = [
    (FastMath::Reassoc, Flags::REASSOC),
    (FastMath::Nsz, Flags::NSZ),
    (FastMath::NNan, Flags::NNAN),
    (FastMath::Arcp, Flags::ARCP),
    (FastMath::NInf, Flags::NINF),
    (FastMath::Contract, Flags::CONTRACT),
    (FastMath::Afn, Flags::AFN),
];

/// The flags that `is_set` accepts.
pub fn flags_where(is_set: impl Fn(FastMath) -> bool) -> Flags {
    FLAGS.into_iter().filter(|pair| is_set(pair.0)).fold(Flags::default(), |all, pair| all | pair.1)
}

/// A longer body stays out of the e-graph.
pub const MOST_OPS: usize = 200;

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
}

/// Whether `op` is on scalars, and cannot fault.
pub fn is_total_op(op: Op) -> bool {
    let is_scalar = |value: &Value| !value.ty().is_shaped() && value.ty().element().is_some();
    let (can_fault, results) = (!effects::is_speculatable(op) || op.is(Opcode::IPowI), op.results());
    effects::is_primitive(op)
        && !can_fault
        && results.len() == 1
        && op.operands().iter().chain(&results).all(is_scalar)
}

/// Whether `body` is a short run of such ops.
pub fn is_total(body: Block) -> bool {
    let ops = body.body_ops();
    ops.len() <= MOST_OPS && ops.into_iter().all(is_total_op)
}

/// The scalar that `value` is, if it is a constant.
pub fn as_constant(value: Value) -> Option<Scalar> {
    let element = value.ty().element()?;
    match value.as_float() {
        // The bits of a NaN would not survive a conversion.
        Some(number) if number.is_nan() => None,
        Some(number) => Some(element.as_float()?.round(number)),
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
        let Some(&(operator, ..)) = OPERATORS.iter().find(|row| [row.1, row.2].contains(&Some(op.opcode())))
        else {
            let key = self.key(Template::Op(op.name(), op.attrs()));
            return Function::Other { name: op.name(), key, cost: cost::of_op(op) as u32 };
        };
        Function::Known(operator, flags_where(|flag| op.has_fastmath(flag)))
    }

    /// The function of a total `body` that combines an accumulator and an element, if it is an operator with an identity.
    pub fn of_operator(&mut self, body: Block) -> Option<Function> {
        let [op] = body.body_ops()[..] else { return None };
        let is_whole =
            op.results() == body.yielded() && body.args().iter().all(|it| op.operands().contains(it));
        let known @ Function::Known(operator, _) = is_whole.then(|| self.of_op(op))? else { return None };
        operator.identity(op.result(0).ty().element()?).map(|_| known)
    }

    /// The function of a reduction's total body.
    pub fn of_combiner(&mut self, reduce: Op) -> Function {
        self.of_operator(reduce.body()).unwrap_or_else(|| Function::Other {
            name: "body",
            key: self.key(Template::Body(reduce)),
            cost: cost::of_block(reduce.body()) as u32,
        })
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
                let set = FLAGS.into_iter().filter(|pair| flags & pair.1 == pair.1).map(|pair| pair.0);
                let flags = (flags != Flags::default()).then(|| Attr::fastmath(b.context(), set));
                let opcode = if element.is_float() { row.2 } else { row.1 };
                b.op(opcode.expect("rules keep an operator to its types")).attr("fastmath", flags)
            }
            Function::Other { key, .. } => match &self.templates[key] {
                Template::Op(name, attrs) => {
                    attrs.iter().fold(b.op_named(name), |spec, &(name, value)| spec.attr(name, value))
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
