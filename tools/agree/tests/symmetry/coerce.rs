//! The two sides of the homomorphism restriction.

use arr_dialect::facts::{Rule, Typed};
use arr_dialect::{Upgrade, is_skeleton};
use arr_ir::func::{Call, Symbols};
use arr_ir::scf::types_of;
use arr_ir::{Builder, Mapping, Op, Value};
use arr_symmetry::{Axis, Parts, Symmetry};
use fastrand::Rng;

use crate::program::{ENTRY, is_storable, private_function};

/// Makes the entry of an annotated `module` return the results of its skeletons, and then those of the same
/// skeletons on operands of random supertypes. Gives the names of the skeletons.
pub fn both_ways(module: Op, seed: u64) -> Result<Vec<String>, String> {
    let entry = Symbols::of(module).function(ENTRY).expect("the program has its entry");
    let (exit, rng) = (entry.body().terminator(), &mut Rng::with_seed(seed));
    let b = Builder::before(exit);
    let (mut names, mut applied_first, mut coerced_first) = (Vec::new(), Vec::new(), Vec::new());
    for op in entry.body().ops().into_iter().filter(|&op| is_skeleton(op)) {
        let is_symmetric = |operand: &Value| !operand.ty().symmetry().is_general();
        if !op.operands().iter().any(is_symmetric)
            || !op.operands().into_iter().chain(op.results()).all(is_storable)
        {
            continue;
        }
        let operands: Vec<_> = op.operands().into_iter().map(|operand| coerced(b, operand, rng)).collect();
        let twin = Mapping::default().clone_op(b, op);
        twin.set_operands(&operands);
        let mut rule = Rule::of(twin, |array| array.ty().symmetry()).expect("a skeleton has a rule");
        for (position, result) in twin.results().into_iter().enumerate() {
            let senior = rule.least(position);
            let mut original = Rule::of(op, |array| array.ty().symmetry()).expect("a skeleton has a rule");
            if !original.admits(position, &senior) {
                return Err(format!("result #{position} of {op} is not of the type <{senior}>"));
            }
            result.set_type(result.ty().with_facts(&senior.into()));
        }
        names.push(op.name().to_owned());
        applied_first.extend(op.results());
        coerced_first.extend(twin.results());
    }
    let plain = |value: Value| Upgrade::build(b, value, value.ty().plain());
    let results: Vec<_> = applied_first.into_iter().chain(coerced_first).map(plain).collect();
    exit.set_operands(&results);
    entry.set_signature(&entry.signature().0, &types_of(&results));
    Ok(names)
}

/// `value` as a random supertype. It goes through a call, so that it is kept in that type's form.
fn coerced(b: Builder, value: Value, rng: &mut Rng) -> Value {
    if !value.ty().is_tensor() {
        return value;
    }
    let symmetry = value.ty().symmetry();
    let (is_float, is_boolean) = (value.ty().is_float(), value.ty().element() == Some(arr::Element::I1));
    let senior = |_| match rng.u8(..4) {
        0 => Axis::General,
        1 if !is_float => Axis::Affine,
        _ => Axis::Replicated,
    };
    let axes = (0..value.ty().rank()).map(senior).collect();
    let other =
        Symmetry::new(axes, is_boolean.then(Parts::half_space), symmetry.range().filter(|_| rng.bool()));
    let ty = value.ty().with_facts(&symmetry.join(&other).into());
    let identity = private_function(b, &[ty], &[ty], |_, _, parameters| parameters.to_vec());
    Call::build(b, identity.symbol(), &[Upgrade::build(b, value, ty)], &[ty]).result(0)
}
