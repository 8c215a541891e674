//! Outside strict mode, a sum of 16-bit floats and a chain of ops on them keep `f32`.

use arr_analysis::combiner::operators;
use arr_dialect::{Decode, Encode, Map};
use arr_ir::{Builder, Element, Op, Opcode, Type, Value};

use super::half::format;

/// `value`, or each of its elements, as the float type `scalar`.
fn converted(b: Builder, opcode: Opcode, value: Value, scalar: Type) -> Value {
    let one = |b: Builder, element: Value| b.op(opcode).operands(&[element]).value(scalar);
    if value.ty().is_tensor() {
        Map::build(b, &[value], |b, it| vec![one(b, it[0])]).result(0)
    } else {
        one(b, value)
    }
}

/// Widens the accumulators and the terms of each reduction or scan within `root` that is one sum of 16-bit floats.
pub fn accumulate_in_singles(root: Op) {
    let single = Type::scalar(root.context(), Element::F32);
    let is_sum = |op: &Op| {
        let reduces = matches!(op.opcode(), Opcode::Reduce | Opcode::Scan | Opcode::Fold | Opcode::Running);
        let combiner = op.blocks().pop().filter(|_| reduces);
        matches!(combiner.and_then(operators).as_deref(), Some([sum]) if sum.is(Opcode::AddF) && !sum.result(0).ty().is_shaped() && format(sum.result(0).ty()).is_some())
    };
    for op in root.find_all(|op| Some(op).filter(is_sum)) {
        let (result, combiner) = (op.result(0), op.blocks().pop().expect("it has a combiner"));
        for user in std::iter::once(op).chain(op.is(Opcode::Fold).then(|| op.body().terminator())) {
            for (position, operand) in
                user.operands().into_iter().enumerate().filter(|it| format(it.1.ty()).is_some())
            {
                // The start of a running sum must come from outside its sweep.
                let sweep =
                    user.parent().filter(|&it| user.is(Opcode::Running) && !operand.is_defined_in(it));
                let b = Builder::before(sweep.unwrap_or(user));
                user.set_operand(position, converted(b, Opcode::ExtF, operand, single));
            }
        }
        let (ty, uses) = (result.ty(), result.uses());
        [combiner.args(), combiner.yielded()].concat().into_iter().for_each(|value| value.set_type(single));
        result.set_type(ty.with_scalar(single));
        let rounded = converted(Builder::after(op), Opcode::TruncF, result, ty.element_type());
        rounded.set_type(ty);
        uses.into_iter().for_each(|used| used.user.set_operand(used.position, rounded));
    }
}

/// Lets values within `root` stay `f32` where no use would see them rounded.
pub fn skip_roundings(root: Op) {
    for encode in root.find_all(Encode::of) {
        // The scalars and the arrays that the bits pass through, from map to map.
        let mut path = vec![encode.result(0)];
        while let Some(next) = passed_on(path[path.len() - 1]) {
            path.extend(next);
        }
        let users = path[path.len() - 1].users();
        if users.iter().all(|&user| Decode::of(user).is_some_and(|it| it.format() == encode.format())) {
            path.iter().for_each(|value| value.set_type(value.ty().with_scalar(encode.operand(0).ty())));
            users.into_iter().for_each(|decode| decode.replace_with(&[decode.operand(0)]));
            encode.replace_with(&[encode.operand(0)]);
        }
    }
}

/// The array of `scalar`, and its element in the next map, if those are their only uses.
fn passed_on(scalar: Value) -> Option<[Value; 2]> {
    let [used] = scalar.uses()[..] else { return None };
    let array =
        Map::of(used.user.parent().filter(|_| used.user.is(Opcode::ArrYield))?)?.result(used.position);
    let [used] = array.uses()[..] else { return None };
    Some([array, Map::of(used.user).filter(|map| !map.is_oriented())?.body().arg(used.position)])
}
