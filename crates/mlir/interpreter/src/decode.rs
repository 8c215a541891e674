//! From MLIR to the machine's blocks: gives each value a slot, and finds where each array is last needed.

use std::collections::HashMap;
use std::fmt::Display;

use arr_array::Element;
use arr_dialect::facts::Typed;
use arr_ir::func::{Func, Symbols};
use arr_ir::{self as ir, Error, Op, Opcode, Result};

use crate::machine::{Action, Block, Extent, Function, Handover, Slot, Step};
use crate::symmetry::require_symmetry;
use crate::value::{Values, element_of};
use crate::{ops, with_stack};

const TERMINATORS: [Opcode; 6] =
    [Opcode::Assign, Opcode::Combine, Opcode::ArrYield, Opcode::Return, Opcode::Condition, Opcode::ScfYield];

/// `entry`, then every function that it may call.
pub fn reachable_from(entry: Func) -> Result<Vec<Function>> {
    let module = entry.parent().ok_or_else(|| unsupported_because(*entry, "it is in no module"))?;
    let mut decoder = Decoder {
        symbols: Symbols::of(module),
        found: vec![entry],
        numbers: HashMap::from([(entry, 0)]),
        slots: HashMap::new(),
    };
    let mut functions = Vec::new();
    while let Some(&function) = decoder.found.get(functions.len()) {
        decoder.slots = HashMap::new();
        check_types(*function, &function.body().args())?;
        let body = decoder.block(function.body(), &[])?;
        functions.push(Function { body, slots: decoder.slots.len() });
    }
    Ok(functions)
}

pub fn unsupported(op: Op) -> Error {
    op.error("cannot be interpreted")
}

pub fn unsupported_because(op: Op, reason: impl Display) -> Error {
    op.error(format_args!("cannot be interpreted: {reason}"))
}

fn check_types(op: Op, values: &[ir::Value]) -> Result {
    let mut types = values.iter().map(|value| value.ty());
    match types.find(|ty| ty.element().is_none() || ty.is_shaped() && !ty.is_tensor()) {
        Some(ty) => Err(unsupported_because(op, format_args!("{ty} is not one of arr's types"))),
        None => Ok(()),
    }
}

struct Decoder {
    symbols: Symbols,
    found: Vec<Func>,
    /// Positions in `found`.
    numbers: HashMap<Func, usize>,
    slots: HashMap<ir::Value, Slot>,
}

impl Decoder {
    /// `inherited` are arrays from outside that nothing needs after this block.
    fn block(&mut self, block: ir::Block, inherited: &[ir::Value]) -> Result<Block> {
        let mut last_uses = last_uses(block, inherited);
        let mut steps: Vec<_> = block.args().into_iter().filter_map(|arg| self.symmetry_check(arg)).collect();
        for op in block.body_ops() {
            check_types(op, &op.results())?;
            let mut site = Site { op, last_uses: last_uses.remove(&op).unwrap_or_default(), decoder: self };
            let action = with_stack(|| ops::decode(&mut site))?;
            let (results, released) = (site.slots(&op.results()), site.last_uses());
            steps.push(Step { action, results, released: Vec::new(), location: op.location() });
            steps.extend(op.results().into_iter().filter_map(|result| self.symmetry_check(result)));
            steps.last_mut().expect("one was just added").released = released;
        }
        let op = block.terminator();
        if !TERMINATORS.contains(&op.opcode()) {
            return Err(unsupported(op));
        }
        let mut site = Site { op, last_uses: last_uses.remove(&op).unwrap_or_default(), decoder: self };
        Ok(Block { parameters: site.slots(&block.args()), steps, yielded: site.handover(&op.operands()) })
    }

    /// The step that checks `value` against its type, if that states a symmetry.
    fn symmetry_check(&mut self, value: ir::Value) -> Option<Step> {
        let symmetry = Some(value.ty().symmetry()).filter(|symmetry| !symmetry.is_general())?;
        let array = self.slot(value);
        let action: Action =
            Box::new(move |frame| require_symmetry(frame[array].array(), &symmetry).map(|()| Values::new()));
        Some(Step { action, results: Vec::new(), released: Vec::new(), location: value.location() })
    }

    fn slot(&mut self, value: ir::Value) -> Slot {
        let next = Slot(self.slots.len());
        *self.slots.entry(value).or_insert(next)
    }
}

/// For each op of `block`, the block's own and inherited arrays that no later op needs.
fn last_uses(block: ir::Block, inherited: &[ir::Value]) -> HashMap<Op, Vec<ir::Value>> {
    let owned =
        |value: &ir::Value| value.ty().is_tensor() && (value.block() == block || inherited.contains(value));
    let mut last_users = HashMap::new();
    for op in block.ops() {
        let values = op.inputs_and_captures().into_iter().chain(op.results());
        last_users.extend(values.filter(owned).map(|value| (value, op)));
    }
    let mut last_uses = HashMap::<_, Vec<_>>::new();
    for (value, op) in last_users {
        last_uses.entry(op).or_default().push(value);
    }
    last_uses
}

/// One op that is being decoded.
pub struct Site<'a> {
    pub op: Op,
    last_uses: Vec<ir::Value>,
    decoder: &'a mut Decoder,
}

impl Site<'_> {
    pub fn slot(&mut self, value: ir::Value) -> Slot {
        self.decoder.slot(value)
    }

    pub fn slots(&mut self, values: &[ir::Value]) -> Vec<Slot> {
        values.iter().map(|&value| self.slot(value)).collect()
    }

    pub fn operands(&mut self) -> Vec<Slot> {
        self.slots(&self.op.operands())
    }

    pub fn extents(&mut self, extents: &[arr_dialect::Extent]) -> Vec<Extent> {
        let decode = |extent: &arr_dialect::Extent| match *extent {
            arr_dialect::Extent::Static(extent) => Extent::Static(extent),
            arr_dialect::Extent::Dynamic(value) => Extent::Dynamic(self.slot(value)),
        };
        extents.iter().map(decode).collect()
    }

    /// The element type of each result.
    pub fn elements(&self) -> Vec<Element> {
        self.op.result_types().into_iter().map(element_of).collect()
    }

    /// The arrays that nothing needs after the op.
    pub fn last_uses(&mut self) -> Vec<Slot> {
        self.last_uses.iter().map(|&value| self.decoder.slot(value)).collect()
    }

    /// Those of [`Self::last_uses`] that the regions of `later` do not read.
    pub fn unneeded_by(&mut self, later: Option<Op>) -> Vec<Slot> {
        let captures = later.map(Op::captures).unwrap_or_default();
        let unneeded = self.last_uses.iter().filter(|value| !captures.contains(value));
        unneeded.map(|&value| self.decoder.slot(value)).collect()
    }

    /// `values`, which are all the arrays that the op reads outside its regions.
    pub fn handover(&mut self, values: &[ir::Value]) -> Handover {
        Handover { values: self.slots(values), released: self.unneeded_by(Some(self.op)) }
    }

    /// A block that may run many times.
    pub fn repeated(&mut self, block: ir::Block) -> Result<Block> {
        self.decoder.block(block, &[])
    }

    /// A block that runs at most once, as the last thing that the op does.
    pub fn branch(&mut self, block: ir::Block) -> Result<Block> {
        self.decoder.block(block, &self.last_uses)
    }

    /// The number by which the machine knows the function `name`.
    pub fn function(&mut self, name: &str) -> Result<usize> {
        let Decoder { symbols, found, numbers, .. } = self.decoder;
        let missing = || unsupported_because(self.op, format_args!("@{name} has no body"));
        let function = symbols.function(name).ok_or_else(missing)?;
        Ok(*numbers.entry(function).or_insert_with(|| {
            found.push(function);
            found.len() - 1
        }))
    }
}
