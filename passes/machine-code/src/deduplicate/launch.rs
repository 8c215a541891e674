//! A kernel that is called once. Those that differ only in their offsets take them as operands.

use std::collections::HashMap;
use std::hash::Hash;

use arr_ir::func::{Call, Func};
use arr_ir::scf::types_of;
use arr_ir::{Builder, Element};

use super::equality::Sites;
use super::offsets::Offset;

/// Fewer kernels are quick enough to compile one by one.
const LEAST_VARIANTS: usize = 8;

/// Each takes a register.
const MOST_OPERANDS: usize = 4;

/// A kernel's function, with its one call.
pub struct Launch {
    pub func: Func,
    pub call: Call,
    pub sites: Sites,
    pub offsets: Vec<Offset>,
}

/// The items with each key, in the order in which they come.
pub fn group<Key: Eq + Hash, T>(items: impl IntoIterator<Item = (Key, T)>) -> Vec<Vec<T>> {
    let (mut groups, mut numbers) = (Vec::<Vec<T>>::new(), HashMap::new());
    for (key, item) in items {
        let number = *numbers.entry(key).or_insert(groups.len());
        groups.resize_with(groups.len().max(number + 1), Vec::new);
        groups[number].push(item);
    }
    groups
}

pub fn values(launch: &Launch) -> Vec<i64> {
    launch.offsets.iter().map(|offset| offset.value).collect()
}

/// Makes the first function of `variants` able to serve them all, if that pays. Offsets that move together from one variant
/// to the next share an operand, which is how far they have moved.
pub fn make_operands(variants: &[Vec<Launch>]) -> bool {
    if variants.len() < LEAST_VARIANTS {
        return false;
    }
    let first = &variants[0][0];
    let shift = |launch: &Launch, number: usize| {
        launch.offsets[number].value.wrapping_sub(first.offsets[number].value)
    };
    let shifts = |number| variants.iter().map(|equal| shift(&equal[0], number)).collect::<Vec<_>>();
    let moving = (0..first.offsets.len()).map(|number| (shifts(number), number));
    let together = group(moving.filter(|(shifts, _)| shifts.iter().any(|&shift| shift != 0)));
    if together.len() > MOST_OPERANDS || first.func.attr("arg_attrs").is_some() {
        return false;
    }
    let (body, b) = (first.func.body(), Builder::at_start(first.func.body(), first.func.location()));
    for numbers in together {
        let operand = body.add_arg(b.ty(Element::Index), b.location());
        for Offset { used, value } in numbers.iter().map(|&number| &first.offsets[number]) {
            used.user.set_operand(used.position, b.addi(operand, b.index(*value)));
        }
        for launch in variants.iter().flatten() {
            let moved = Builder::before(*launch.call).index(shift(launch, numbers[0]));
            launch.call.set_operands(&[launch.call.operands(), vec![moved]].concat());
        }
    }
    first.func.set_signature(&types_of(&body.args()), &first.func.signature().1);
    true
}
