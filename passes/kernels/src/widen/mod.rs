//! `--arr-widen` follows `lanes`: it runs those loops on vectors, by the transformation of Šinkarovs and Scholz. A spare
//! lane, or one in a branch that it does not take, never faults, touches memory or keeps a loop going.
//!
//! A value that differs from lane to lane (layout △) becomes a vector, or, if it is an array, an array with the
//! lanes as a last axis. The rest stays scalar. A function is given an instance for each pattern of varying
//! arguments and each width that it is called with.

mod columns;
mod compare;
mod control;
mod flags;
mod instance;
mod interior;
mod lane_loop;
mod memory;
mod modify;
mod shuffle;
mod window;

use std::collections::HashMap;

use arr_analysis::legality::has_lanes;
use arr_analysis::{CallGraph, Linear, Variance, effects};
use arr_dialect::Typing;
use arr_dialect::attribute::{EXACT, LIKELY, TEMPLATE};
use arr_dialect::facts::Typed;
use arr_dialect::{Append, Build, Cast, Check, Fold, Load, Modify, Nest, Parallel, Settings, Store};
use arr_ir::Result;
use arr_ir::func::{Call, Func};
use arr_ir::pass::{Invocation, Outcome, Pass};
use arr_ir::scf::{For, If, While};
use arr_ir::{Block, Builder, FastMath, Mapping, Op, Opcode, Type, Value};
use arr_machine::Target;

use self::instance::Instances;
use crate::linearize::fold_to_loops;
use crate::template::{Templates, templates};

/// The lanes that take part; `None` for all. Code that could fault or loop never runs with none.
type Mask = Option<Value>;

/// What all the widening in a module shares.
#[derive(Clone, Copy)]
struct Surroundings<'a> {
    calls: &'a CallGraph,
    settings: &'a Settings,
    target: &'a Target,
}

/// The pass.
pub static PASS: Pass =
    Pass { name: "arr-widen", summary: "Run the loops that have lanes on vectors", options: &[], run };

fn run(pass: &Invocation) -> Outcome {
    let (module, calls) = (pass.module, CallGraph::of(pass.module));
    let (settings, target) = (Settings::of(module)?, arr_dialect::target::of(module)?);
    let (mut functions, surroundings) =
        (calls.ours(), Surroundings { calls: &calls, settings: &settings, target: &target });
    let templates = templates(&functions);
    functions.retain(|func| func.attr(TEMPLATE).is_none());
    calls.ours().into_iter().try_for_each(|func| check_input(func, &calls, &templates))?;

    let outermost = |op: Op| Fold::of(op).filter(|fold| !fold.ancestors().any(has_lanes));
    let loops: Vec<_> = functions.iter().flat_map(|func| func.find_all(outermost)).collect();
    loops.iter().for_each(|fold| make_sequential(**fold));
    templates.values().for_each(|template| make_sequential(**template));
    let mut instances = Instances::new(module, templates);
    loops.into_iter().for_each(|fold| lane_loop::widen(fold, &mut instances, surroundings));
    functions.extend(instances.finish(surroundings));

    let calls = CallGraph::of(module);
    for func in functions {
        func.descendants().into_iter().for_each(|op| op.remove_attr(LIKELY));
        func.find_all(Modify::of).into_iter().for_each(modify::spell_out);
        Typing::set_all(func, &[]);
        arr_transform::simplify(*func, &calls);
    }
    Ok(())
}

fn check_input(func: Func, calls: &CallGraph, templates: &Templates) -> Result {
    let is_vector_code = |op: Op| func.attr(TEMPLATE).is_some() || op.ancestors().any(has_lanes);
    let is_early = |op: &Op| match op.opcode() {
        Opcode::Fold => !has_lanes(*op),
        Opcode::Extract | Opcode::Array => true,
        Opcode::Call if is_vector_code(*op) => Call::of(*op)
            .and_then(|call| calls.callee(call))
            .is_none_or(|it| !templates.contains_key(it.symbol())),
        _ => arr_dialect::is_skeleton(*op) || Nest::of(*op).is_some(),
    };
    let early = func.descendants().into_iter().find(is_early);
    early.map_or(Ok(()), |op| {
        Err(op.error("cannot be widened yet: run the earlier passes of --arr-vectorize first"))
    })
}

/// Turns the lanes and tasks within `root` into plain loops, since `root` has the lanes.
fn make_sequential(root: Op) {
    root.find_all(Fold::of).into_iter().for_each(fold_to_loops);
    for tasks in root.find_all(Parallel::of) {
        For::count(Builder::before(*tasks), tasks.count(), &[], |b, task, _| {
            b.take_body(tasks.body(), &[task])
        });
        tasks.erase();
    }
}

/// The type of a varying value.
fn wide_type(ty: Type, width: usize) -> Type {
    match ty {
        _ if ty.is_tensor() => {
            let shape = [ty.shape(), vec![Some(width as i64)]].concat();
            Type::tensor(&shape, ty.element_type()).with_layout(ty.layout())
        }
        _ => Type::vector(width, ty),
    }
}

/// Copies scalar code, for one vector of lanes.
struct Widener<'a> {
    variance: &'a Variance,
    instances: &'a mut Instances,
    surroundings: Surroundings<'a>,
    width: usize,
    /// The copy of each value: wide if the value varies, and else scalar.
    values: Mapping,
    /// The index that runs in lanes, and its value in the first: a multiple of the width, if the body needs that.
    index: Option<(Value, Value)>,
    /// The loads and stores that go through a transposed tile: the tile, and the offset in it.
    tiles: HashMap<Op, (Value, Value)>,
    /// A mask that seldom has a lane off, and whether it has none.
    mostly_full: Option<(Value, Value)>,
}

impl<'a> Widener<'a> {
    fn new(
        variance: &'a Variance,
        instances: &'a mut Instances,
        surroundings: Surroundings<'a>,
        width: usize,
    ) -> Self {
        let (values, tiles) = (Mapping::default(), HashMap::new());
        Self { variance, instances, surroundings, width, values, index: None, tiles, mostly_full: None }
    }

    /// Makes `index` count up through the lanes from `first`, and gives its copy.
    fn start_index(&mut self, b: Builder, index: Value, first: Value) -> Value {
        let lanes = b.addi(b.splat(first, self.width), b.iota(arr_ir::Element::Index, self.width, 1));
        self.index = Some((index, first));
        self.values.bind(&[index], &[lanes]);
        lanes
    }

    /// The value of `form` in the first lane. Only the index may vary in it.
    fn first(&self, b: Builder, form: &Linear) -> Value {
        form.build_with(b, |atom| {
            self.index.filter(|index| index.0 == atom).map_or_else(|| self.values.get(atom), |index| index.1)
        })
    }

    /// The copy of `value` as a varying one.
    fn wide(&self, b: Builder, value: Value) -> Value {
        let copy = self.values.get(value);
        match self.variance.varies(value) {
            true => copy,
            false if value.ty().is_tensor() => memory::stack(b, copy, self.width),
            false => b.splat(copy, self.width),
        }
    }

    /// The copies of `values`, each varying if the value that it is passed as does.
    fn passed(&self, b: Builder, values: &[Value], receivers: &[Value]) -> Vec<Value> {
        let pass = |(&value, &receiver)| {
            if self.variance.varies(receiver) { self.wide(b, value) } else { self.values.get(value) }
        };
        values.iter().zip(receivers).map(pass).collect()
    }

    /// Copies the ops of `block` before its terminator.
    fn block(&mut self, b: Builder, block: Block, mask: Mask) {
        let records = self.record_stores(block);
        let windows = if mask.is_none() { self.windows(block) } else { HashMap::new() };
        for op in block.body_ops() {
            let b = b.located(op.location());
            if let Some(record) = records.get(&op) {
                self.store_record(b, op, record, mask);
            } else if let Some(window) = windows.get(&op) {
                let lanes = self.load_in_window(
                    b,
                    self.values.get(op.operand(0)),
                    &Linear::of(op.operand(1)),
                    window,
                );
                self.values.bind(&op.results(), &[lanes]);
            } else {
                self.op(b, op, mask);
            }
        }
    }

    fn op(&mut self, b: Builder, op: Op, mask: Mask) {
        if let Some(quotient) = op.results().into_iter().find(|&result| self.variance.is_shared(result)) {
            let first = self.first(b, &Linear::of(op.operand(0)));
            return self.values.bind(&[quotient], &[b.divui(first, self.values.get(op.operand(1)))]);
        }
        if !self.variance.runs_in_each_lane(op) {
            self.values.clone_op(b, op);
            return;
        }
        let results = match op.opcode() {
            Opcode::If => If::of(op).map(|op| self.branch(b, op, mask)),
            Opcode::For => For::of(op).map(|op| self.counted_loop(b, op, mask)),
            Opcode::While => While::of(op).map(|op| self.while_loop(b, op, mask)),
            Opcode::Check => Check::of(op).map(|op| self.check(b, op, mask)),
            Opcode::Call => Call::of(op).map(|op| self.call(b, op, mask)),
            Opcode::Build => Build::of(op).map(|op| self.build(b, op, mask)),
            Opcode::Load => Load::of(op).map(|op| vec![self.load(b, op, mask)]),
            Opcode::Reload => Some(vec![self.reload(b, op, mask)]),
            Opcode::Store => Store::of(op).map(|op| self.store(b, op, mask)),
            Opcode::Modify => Modify::of(op).map(|op| self.modify(b, op, mask)),
            Opcode::Append => Append::of(op).map(|op| self.append(b, op, mask)),
            Opcode::Dim => Some(self.values.clone_op(b, op).results()),
            Opcode::Cast => Some(vec![Cast::build(
                b,
                self.wide(b, op.operand(0)),
                wide_type(op.result(0).ty(), self.width),
            )]),
            _ => Some(self.primitive(b, op, mask)),
        };
        self.values.bind(&op.results(), &results.expect("each name has its view"));
    }

    fn primitive(&mut self, b: Builder, op: Op, mask: Mask) -> Vec<Value> {
        if let Some(outcomes) = self.compare_index(b, op).or_else(|| self.compare_position(b, op)) {
            return vec![outcomes];
        }
        let mut operands: Vec<_> = op.operands().into_iter().map(|operand| self.wide(b, operand)).collect();
        if let Some(mask) = mask.filter(|_| effects::is_division(op) && !effects::is_speculatable(op)) {
            operands[1] = b.select(mask, operands[1], b.int(operands[1].ty(), 1));
        }
        // Another copy of an exact quotient may stay a division.
        let may_invert = || self.surroundings.settings.allows(op, FastMath::Arcp) && op.attr(EXACT).is_none();
        if op.is(Opcode::DivF) && !self.variance.varies(op.operand(1)) && may_invert() {
            let divisor = self.values.get(op.operand(1));
            let reciprocal = b.binary(Opcode::DivF, b.float(divisor.ty(), 1.0), divisor);
            return vec![
                b.op(Opcode::MulF)
                    .operands(&[operands[0], b.splat(reciprocal, self.width)])
                    .attrs_of(op)
                    .value(operands[0].ty()),
            ];
        }
        let types: Vec<_> = op.result_types().into_iter().map(|ty| wide_type(ty, self.width)).collect();
        let spec = b.op_named(op.name()).operands(&operands).attrs_of(op);
        if let [ty] = types[..] { vec![spec.folded(ty)] } else { spec.results(&types).build().results() }
    }
}
