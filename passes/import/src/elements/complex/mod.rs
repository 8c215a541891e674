//! Complex values become two: the real parts and the imaginary parts. So vector code has each in lanes of its own, and
//! each array gets the layout that suits it. Upstream has taken the arithmetic apart already.

mod boundary;
mod parts;
mod update;

use std::collections::HashMap;

use arr_analysis::CallGraph;
use arr_dialect::{Accumulate, Extent, Generate, Update};
use arr_ir::func::{Call, Func};
use arr_ir::{Block, Builder, Dialect, Element, Op, Opcode, Result, Type, Value};

use self::parts::{constant, is_complex, join, joined_type, part_type, split};
use super::is_ours;

struct Splitter<'a> {
    calls: &'a CallGraph,
    parts: HashMap<Value, [Value; 2]>,
}

fn spread_types(types: &[Type]) -> Vec<Type> {
    types.iter().flat_map(|&ty| vec![part_type(ty); 1 + usize::from(is_complex(ty))]).collect()
}

pub fn legalize(functions: &[Func], calls: &CallGraph) -> Result {
    let mut splitter = Splitter { calls, parts: HashMap::new() };
    for &func in functions {
        let (parameters, results) = func.signature();
        let has_complex = parameters.iter().chain(&results).any(|&ty| is_complex(ty));
        if has_complex && func.blocks().len() > 1 {
            return Err(func.error("expected one block of structured code around complex numbers"));
        }
        func.find_all(|op| {
            Accumulate::of(op).filter(|it| it.operands().iter().any(|it| is_complex(it.ty())))
        })
        .into_iter()
        .for_each(update::spell_out);
        if func.is_public() {
            splitter.public(func)?;
        } else {
            func.blocks().into_iter().for_each(|block| splitter.block(block));
            func.set_signature(&spread_types(&parameters), &spread_types(&results));
            ["arg_attrs", "res_attrs"]
                .into_iter()
                .filter(|_| has_complex)
                .for_each(|name| func.remove_attr(name));
        }
    }
    Ok(())
}

impl Splitter<'_> {
    /// What stands for `values`.
    fn spread(&self, values: &[Value]) -> Vec<Value> {
        values
            .iter()
            .flat_map(|value| self.parts.get(value).map_or(vec![*value], |parts| parts.to_vec()))
            .collect()
    }

    /// Makes the values that are `spread` stand for `values`.
    fn bind(&mut self, values: &[Value], spread: &[Value]) {
        let mut spread = spread.iter().copied();
        let mut next = || spread.next().expect("a value for each part");
        for &value in values {
            match is_complex(value.ty()) {
                true => _ = self.parts.insert(value, [next(), next()]),
                false => value.replace_with(next()),
            }
        }
    }

    fn block(&mut self, block: Block) {
        let old =
            Some(block.args()).filter(|all| all.iter().any(|it| is_complex(it.ty()))).unwrap_or_default();
        let add = |it: &Value| {
            spread_types(&[it.ty()])
                .into_iter()
                .map(|ty| block.add_arg(ty, it.location()))
                .collect::<Vec<_>>()
        };
        self.bind(&old, &old.iter().flat_map(add).collect::<Vec<_>>());
        self.ops(block.ops());
        for argument in old.into_iter().rev() {
            self.parts.remove(&argument);
            block.erase_arg(argument);
        }
    }

    /// Replaces those of `ops`, which are all of a block, that have to do with complex values.
    fn ops(&mut self, ops: Vec<Op>) {
        let replaced: Vec<_> = ops.into_iter().filter(|&op| self.op(op)).collect();
        for op in replaced.into_iter().rev() {
            op.results().iter().for_each(|result| _ = self.parts.remove(result));
            op.erase();
        }
    }

    /// Whether `op` is no longer needed.
    fn op(&mut self, op: Op) -> bool {
        let b = Builder::before(op);
        let is_plain = !op.operands().iter().any(|it| self.parts.contains_key(it))
            && !op.defined().iter().any(|it| is_complex(it.ty()));
        let assigns_complex = Update::of(op).filter(|update| is_complex(update.value().ty()) || !is_plain);
        let callee = Call::of(op).and_then(|call| self.calls.callee(call));
        let is_exit = op.is(Opcode::Return) && Func::enclosing(op).is_some_and(Func::is_public);
        let spread = match op.opcode() {
            // It reads a value that only another dialect's op defines.
            _ if op.dialect() == Dialect::Complex
                && op.operands().iter().any(|it| is_complex(it.ty()) && !self.parts.contains_key(it)) =>
            {
                return false;
            }
            _ if let Some(update) = assigns_complex => self.update(b, update),
            _ if is_plain => {
                op.blocks().into_iter().for_each(|block| self.block(block));
                return false;
            }
            Opcode::ComplexCreate => op.operands(),
            Opcode::ComplexRe | Opcode::ComplexIm => {
                vec![self.parts[&op.operand(0)][usize::from(op.is(Opcode::ComplexIm))]]
            }
            Opcode::ComplexBitcast => self.bitcast(b, op),
            Opcode::ComplexConstant | Opcode::Constant if let Some(parts) = constant(b, op) => parts,
            Opcode::Dim => self.part(b, op, 0).results(),
            Opcode::Select
            | Opcode::Array
            | Opcode::ArrSelect
            | Opcode::Cast
            | Opcode::Concatenate
            | Opcode::Distribute
            | Opcode::Downgrade
            | Opcode::Extract
            | Opcode::Orient
            | Opcode::Project
            | Opcode::Relayout
            | Opcode::Replace
            | Opcode::Upgrade => [0, 1].map(|part| self.part(b, op, part).result(0)).to_vec(),
            _ if is_exit || callee.is_some_and(Func::is_public) => {
                self.across(b, op, joined_type, join, split)
            }
            _ if is_ours(op, self.calls) && op.dialect() != Dialect::Arith => self.with_both_parts(b, op),
            _ => self.across(b, op, |ty| ty, parts::create, parts::take_apart),
        };
        self.bind(&op.results(), &spread);
        true
    }

    /// A copy of `op`, which only moves elements, for one part.
    fn part(&self, b: Builder, op: Op, part: usize) -> Op {
        let operands: Vec<_> =
            op.operands().iter().map(|it| self.parts.get(it).map_or(*it, |parts| parts[part])).collect();
        let types: Vec<_> = op.result_types().into_iter().map(part_type).collect();
        b.op_named(op.name()).attrs_of(op).operands(&operands).results(&types).build()
    }

    /// The results of an op like `op`, which takes any number of values, with two for each complex one.
    fn with_both_parts(&mut self, b: Builder, op: Op) -> Vec<Value> {
        let mut spec = b.op_named(op.name()).results(&spread_types(&op.result_types()));
        for (name, value) in op
            .attrs()
            .into_iter()
            .filter(|it| !matches!(it.0, "operandSegmentSizes" | "arg_attrs" | "res_attrs"))
        {
            spec = spec.attr(name, value);
        }
        spec = match (Generate::of(op), op.attr("operandSegmentSizes")) {
            (Some(generate), _) => {
                let twice = |(cell, ty): (Vec<Extent>, Type)| {
                    Extent::dynamic(&cell).repeat(1 + usize::from(is_complex(ty)))
                };
                let cells: Vec<_> =
                    generate.cells().into_iter().zip(op.result_types()).flat_map(twice).collect();
                spec.segment(&op.segment(0)).segment(&cells)
            }
            (_, Some(_)) => spec.segment(&self.spread(&op.segment(0))).segment(&self.spread(&op.segment(1))),
            _ => spec.operands(&self.spread(&op.operands())),
        };
        op.blocks().into_iter().for_each(|block| self.block(block));
        for (position, region) in op.regions().into_iter().enumerate() {
            spec = spec.region(region.map(|_| op.take_region(position)));
        }
        spec.build().results()
    }

    /// The results of an op like `op`, which sees each complex value whole, as `outside` has its type.
    fn across(
        &mut self,
        b: Builder,
        op: Op,
        outside: fn(Type) -> Type,
        join: fn(Builder, [Value; 2], Type) -> Value,
        split: fn(Builder, Value, Type) -> [Value; 2],
    ) -> Vec<Value> {
        let whole = |it: Value| self.parts.get(&it).map_or(it, |&parts| join(b, parts, it.ty()));
        let operands: Vec<_> = op.operands().into_iter().map(whole).collect();
        let types: Vec<_> = op.result_types().into_iter().map(outside).collect();
        let mut spec = b.op_named(op.name()).attrs_of(op).operands(&operands).results(&types);
        op.blocks().into_iter().for_each(|block| self.ops(block.ops()));
        for (position, region) in op.regions().into_iter().enumerate() {
            spec = spec.region(region.map(|_| op.take_region(position)));
        }
        let apart =
            |(new, ty): (Value, Type)| if is_complex(ty) { split(b, new, ty).to_vec() } else { vec![new] };
        spec.build().results().into_iter().zip(op.result_types()).flat_map(apart).collect()
    }

    /// A `complex<f32>` from or as 64 bits, of which the real part has the lower.
    fn bitcast(&self, b: Builder, op: Op) -> Vec<Value> {
        let ([single, word, wide], x) =
            ([Element::F32, Element::I32, Element::I64].map(|it| b.ty(it)), op.operand(0));
        let bitcast = |value: Value, ty: Type| {
            if value.ty() == ty { value } else { b.convert(Opcode::Bitcast, value, ty) }
        };
        match self.parts.get(&x) {
            Some(parts) if x.ty() == op.result(0).ty() => parts.to_vec(),
            Some(parts) => {
                let [low, high] = parts.map(|part| b.convert(Opcode::ExtUI, bitcast(part, word), wide));
                vec![bitcast(b.ori(low, b.binary(Opcode::ShLI, high, b.int(wide, 32))), op.result(0).ty())]
            }
            None => {
                let half = |shift| {
                    b.resize(b.binary(Opcode::ShRUI, bitcast(x, wide), b.int(wide, shift)), Element::I32)
                };
                [0, 32].map(|shift| bitcast(half(shift), single)).to_vec()
            }
        }
    }
}
