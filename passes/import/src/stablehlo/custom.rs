//! The custom calls that we know.

use arr_dialect::Check;
use arr_ir::func::Func;
use arr_ir::{Attr, Element, Result, Type, Value};

use super::Importer;
use super::hlo::Hlo;
use super::scalars::{index, unwrap};

impl Importer {
    pub fn custom_call(&mut self, op: &Hlo) -> Result<Vec<Value>> {
        match op.string("call_target_name")? {
            "Sharding" | "LayoutConstraint" | "annotate_device_placement" | "xla.sdy.FuncResultSharding" => Ok(op.operands.clone()),
            "shape_assertion" => assertion(op).map(|()| Vec::new()),
            "stablehlo.dynamic_reduce_window" => self.dynamic_reduce_window(op),
            "stablehlo.dynamic_rng_bit_generator" => self.random_bits(op, Some(1)),
            "stablehlo.dynamic_top_k" => self.top_k(op, op.sizes(1, 1)?[0]),
            "mhlo.topk" => {
                let largest = op.op.attr("mhlo.attributes").and_then(|it| it.entry("largest")?.as_int());
                op.expect(largest != Some(0), "the largest elements", "the least")?;
                let count = op.result()?.shape().pop().flatten().ok_or_else(|| op.refuse("expected a static count"))?;
                self.top_k(op, op.b.index(count))
            }
            name if let Some(function) = name.strip_prefix("mhlo.") => Ok(vec![self.elementwise(op, function)?]),
            name if name.starts_with("lapack_") => self.lapack(op, name),
            name => Err(op.refuse(format_args!(
                "the custom call @{name} is unknown; export for the CPU, and write that step with array operations"
            ))),
        }
    }
}

/// The function of a call's `called_computations`, which combines two lists of scalars like `inits`.
pub fn computation(op: &Hlo, inits: &[Value]) -> Result<Func> {
    let name =
        op.op.attr("called_computations").and_then(Attr::as_list).and_then(|list| list.first()?.as_str());
    let types: Vec<_> = inits.iter().map(|init| Type::tensor(&[], init.ty())).collect();
    let fits =
        |func: &Func| Some(func.symbol()) == name && func.signature() == (types.repeat(2), types.clone());
    let module = op.op.ancestors().last().expect("a module");
    Func::all(module)
        .into_iter()
        .find(fits)
        .ok_or_else(|| op.refuse("expected 'called_computations' to name its reducer"))
}

/// A check on extents, whose message has `{0}`, `{1}` and so on for its further operands.
fn assertion(op: &Hlo) -> Result {
    let (b, [holds], mut values) = (op.b, op.first()?, Vec::new());
    op.expect(holds.ty() == Type::tensor(&[], b.ty(Element::I1)), "a condition", holds.ty())?;
    let text = op.string("error_message")?.replace("{}", "{ }");
    let mut pieces = text.split('{');
    let mut message = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let named = piece
            .split_once('}')
            .and_then(|(number, rest)| Some((number.parse::<usize>().ok()?.checked_add(1)?, rest)));
        match named.filter(|&(position, _)| position < op.operands.len()) {
            Some((position, rest)) if values.len() < Check::MOST_VALUES => {
                op.expect_integers(position)?;
                op.expect_rank(op.operands[position], 0)?;
                values.push(index(b, unwrap(b, op.operands[position]), op.takes[position]));
                message += &format!("{{}}{rest}");
            }
            Some((_, rest)) => message += &format!("?{rest}"),
            None => message += &format!("{{{piece}"),
        }
    }
    Check::build(b, unwrap(b, holds), &message, &values);
    Ok(())
}
