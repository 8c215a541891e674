//! The constants that only say where a kernel reads or writes. As operands they cost an addition outside its loops.

use arr_ir::scf::types_of;
use arr_ir::{Builder, Element, Opcode, Use, Value};

use super::{Launch, group};

/// Fewer kernels are quick enough to compile one by one.
const LEAST_VARIANTS: usize = 8;
/// Each takes a register.
const MOST_OPERANDS: usize = 4;
/// How many sums may lie between a constant and its access.
const MOST_SUMS: u32 = 4;

/// One use of such a constant.
pub struct Offset {
    used: Use,
    value: i64,
}

impl Offset {
    pub fn of(used: Use, constant: Value) -> Option<Self> {
        let value = constant.as_int().filter(|_| constant.ty().element() == Some(Element::Index))?;
        only_addresses(used, MOST_SUMS).then_some(Self { used, value })
    }
}

fn only_addresses(Use { user, position }: Use, depth: u32) -> bool {
    match user.opcode() {
        Opcode::Load => position == 1,
        Opcode::Store => position == 2,
        Opcode::AddI => {
            depth > 0 && user.result(0).uses().into_iter().all(|used| only_addresses(used, depth - 1))
        }
        _ => false,
    }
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
