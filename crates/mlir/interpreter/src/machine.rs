//! Decoded code, and the state in which it runs.

use std::ops::Index as Subscript;

use arr_array::{Element, Scalar};
use arr_dialect::fault::RECURSION;
use arr_ir::Location;

use crate::fault::{Result, require};
use crate::tensor::Index;
use crate::value::{Number, Value, Values};
use crate::{MAX_CALL_DEPTH, with_stack};

/// Where a frame keeps one SSA value.
#[derive(Clone, Copy)]
pub struct Slot(pub usize);

/// An extent that an op has as a number or as an operand.
pub enum Extent {
    Static(i64),
    Dynamic(Slot),
}

/// Operands that become another block's arguments or an op's results.
pub struct Handover {
    pub values: Vec<Slot>,
    /// What the giver no longer needs, so that the taker may be an array's only owner.
    pub released: Vec<Slot>,
}

/// What one op does: it reads its operands from the frame, and gives its results.
pub type Action = Box<dyn Fn(&mut Frame) -> Result<Values>>;

pub struct Step {
    pub action: Action,
    pub results: Vec<Slot>,
    /// The arrays that no later op needs.
    pub released: Vec<Slot>,
    pub location: Location,
}

pub struct Block {
    pub parameters: Vec<Slot>,
    pub steps: Vec<Step>,
    pub yielded: Handover,
}

pub struct Function {
    pub body: Block,
    pub slots: usize,
}

/// One call of a function.
pub struct Frame<'a> {
    values: Vec<Value>,
    functions: &'a [Function],
    depth: usize,
}

/// What a slot holds while its value is not alive.
const VACANT: Value = Value::Scalar(Scalar::from_bits(Element::I1, 0));

/// Calls the first of `functions`.
pub fn start(functions: &[Function], arguments: Values) -> Result<Values> {
    Frame { values: Vec::new(), functions, depth: 0 }.call(0, arguments)
}

impl Frame<'_> {
    pub fn call(&self, function: usize, arguments: Values) -> Result<Values> {
        require(self.depth < MAX_CALL_DEPTH, RECURSION, &[])?;
        let Function { body, slots } = &self.functions[function];
        let mut values = Vec::new();
        values.try_reserve_exact(*slots)?;
        values.resize(*slots, VACANT);
        Frame { values, functions: self.functions, depth: self.depth + 1 }.run(body, arguments)
    }

    /// Runs `block`, and gives its terminator's operands.
    pub fn run(&mut self, block: &Block, arguments: impl IntoIterator<Item = Value>) -> Result<Values> {
        self.bind(&block.parameters, arguments);
        with_stack(|| {
            for step in &block.steps {
                let results = (step.action)(self).map_err(|fault| fault.at(step.location))?;
                self.bind(&step.results, results);
                self.release(&step.released);
            }
            Ok(self.hand_over(&block.yielded))
        })
    }

    pub fn get_all(&self, slots: &[Slot]) -> Values {
        slots.iter().map(|&slot| self[slot].clone()).collect()
    }

    pub fn integers(&self, slots: &[Slot]) -> Index {
        slots.iter().map(|&slot| self[slot].scalar().signed()).collect()
    }

    pub fn extents(&self, extents: &[Extent]) -> Index {
        let value = |extent: &Extent| match *extent {
            Extent::Static(extent) => extent,
            Extent::Dynamic(slot) => self[slot].scalar().signed(),
        };
        extents.iter().map(value).collect()
    }

    pub fn hand_over(&mut self, handover: &Handover) -> Values {
        let values = self.get_all(&handover.values);
        self.release(&handover.released);
        values
    }

    pub fn release(&mut self, slots: &[Slot]) {
        self.bind(slots, std::iter::repeat(VACANT));
    }

    pub fn bind(&mut self, slots: &[Slot], values: impl IntoIterator<Item = Value>) {
        for (slot, value) in slots.iter().zip(values) {
            self.values[slot.0] = value;
        }
    }
}

impl Subscript<Slot> for Frame<'_> {
    type Output = Value;

    fn index(&self, slot: Slot) -> &Value {
        &self.values[slot.0]
    }
}
