//! Random programs of skeletons, loops, branches and calls, on small arrays that are mostly symmetric.

use arr::{Array, Program, Scalar};
use arr_dialect::{
    Affine, Cast, Concatenate, Dim, Extent, Extract, Generate, Juxtapose, Kind, Map, Orient, Polyhedron,
    Project, Reduce, Replace, Select,
};
use arr_ir::func::{Call, Func, Symbols};
use arr_ir::scf::{For, If, While, types_of};
use arr_ir::{Attr, Block, Builder, Element, Op, Opcode, Predicate, Type, Value};
use fastrand::Rng;

use crate::body::{Body, INTEGERS, number};

/// The name of the public function.
pub const ENTRY: &str = "main";

const STEPS: usize = 8;
const MOST_AXES: usize = 3;

/// The text of a program, and its inputs.
pub fn random(seed: u64) -> (String, Vec<Array>) {
    let program = Program::parse("empty.mlir", format!("func.func @{ENTRY}() {{ return }}")).unwrap();
    let module = Op::of_module(program.module());
    let entry = Func::all(module)[0];
    let exit = entry.body().terminator();
    let (b, rng) = (Builder::before(exit), Rng::with_seed(seed));
    let mut generator = Generator { entry, rng, inputs: Vec::new(), arrays: Vec::new() };
    for _ in 0..STEPS {
        let array = generator.step(b);
        generator.arrays.push(array);
    }
    // Those that are not returned need never be stored.
    let Generator { mut rng, inputs, mut arrays, .. } = generator;
    let last = arrays.pop();
    let results: Vec<_> = arrays.into_iter().filter(|_| rng.bool()).chain(last).collect();
    exit.set_operands(&results);
    entry.set_signature(&types_of(&entry.body().args()), &types_of(&results));
    (module.to_string(), inputs)
}

/// Whether `value` surely has no unbounded axis. Only an orientation that one map reads has any.
pub fn is_storable(value: Value) -> bool {
    Orient::defining(value).is_none_or(|orient| !orient.extents().contains(&Extent::UNBOUNDED))
}

/// A new function that is never inlined, beside the one that `b` is in. `body` is also given its name.
pub fn private_function(
    b: Builder,
    parameters: &[Type],
    results: &[Type],
    body: impl FnOnce(Builder, &str, &[Value]) -> Vec<Value>,
) -> Func {
    let module = b.block().parent().and_then(|op| op.ancestors().last()).unwrap();
    let (name, block) = (Symbols::of(module).fresh("callee"), Block::detached(parameters, b.location()));
    let func = Func::build_private(Builder::at_end(module.body(), b.location()), &name, block, results);
    func.set_attr("no_inline", Attr::unit(b.context()));
    let inner = Builder::at_end(block, b.location());
    let returned = body(inner, &name, &block.args());
    inner.op(Opcode::Return).operands(&returned).build();
    func
}

fn element_of(value: Value) -> Element {
    value.ty().element().unwrap()
}

/// `array` with no static extents, as loops and calls need it.
fn blurred(b: Builder, array: Value) -> Value {
    Cast::build(b, array, Type::tensor(&vec![None; array.ty().rank()], array.ty().element_type()))
}

struct Generator {
    entry: Func,
    rng: Rng,
    inputs: Vec<Array>,
    arrays: Vec<Value>,
}

/// Scalars, and the choice of operands.
impl Generator {
    fn parameter(&mut self, ty: Type, input: Array) -> Value {
        self.inputs.push(input);
        self.entry.body().add_arg(ty, self.entry.location())
    }

    /// `value` as a constant, or as an input that the compiler cannot see.
    fn scalar(&mut self, b: Builder, element: Element, value: i64) -> Value {
        if self.rng.u8(..3) > 0 {
            return b.int(b.ty(element), value);
        }
        self.parameter(b.ty(element), Array::from_scalar(Scalar::from_bits(element, value as u64)).unwrap())
    }

    fn any_scalar(&mut self, b: Builder, element: Element) -> Value {
        if element.is_float() {
            return b.float(b.ty(element), self.rng.i8(-2..3).into());
        }
        let value = if element == Element::I1 { -self.rng.i64(0..2) } else { number(&mut self.rng, element) };
        self.scalar(b, element, value)
    }

    fn extents(&mut self, b: Builder, count: usize) -> Vec<Extent> {
        let mut extent = |_| {
            let extent = match self.rng.u8(..40) {
                0 => 0,
                1 | 2 => 1,
                3..=6 if count < MOST_AXES => self.rng.i64(16..24),
                _ => self.rng.i64(2..7),
            };
            self.scalar(b, Element::Index, extent).into()
        };
        (0..count).map(&mut extent).collect()
    }

    fn element(&mut self) -> Element {
        let others = [Element::I1, Element::I1, Element::I1, Element::F32];
        self.rng.choice([&INTEGERS[..], &others].concat()).unwrap()
    }

    fn rank(&mut self) -> usize {
        self.rng.choice([1, 2, 2, 2, MOST_AXES]).unwrap()
    }

    /// A mask of `rank` bits, of which `ones` are set.
    fn mask(&mut self, rank: usize, ones: usize) -> Vec<bool> {
        let mut mask: Vec<_> = (0..rank).map(|axis| axis < ones).collect();
        self.rng.shuffle(&mut mask);
        mask
    }

    /// An earlier array of this rank, or a new one.
    fn array(&mut self, b: Builder, rank: usize, element: Option<Element>) -> Value {
        let fits =
            |array: &Value| array.ty().rank() == rank && element.is_none_or(|e| e == element_of(*array));
        let earlier: Vec<_> = self.arrays.iter().copied().filter(fits).collect();
        if !earlier.is_empty() && self.rng.u8(..4) > 0 {
            return earlier[self.rng.usize(..earlier.len())];
        }
        let element = element.unwrap_or_else(|| self.element());
        match self.rng.u8(..8) {
            0 => self.input(b, rank, element),
            1 | 2 => self.orient(b, rank, element),
            3..=5 if INTEGERS.contains(&element) => self.affine(b, rank, element),
            _ => self.generate(b, rank, element),
        }
    }

    fn any_array(&mut self, b: Builder) -> Value {
        let rank = self.rank();
        self.array(b, rank, None)
    }

    fn like(&mut self, b: Builder, other: Value) -> Value {
        self.array(b, other.ty().rank(), Some(element_of(other)))
    }

    fn expression(&mut self, b: Builder, leaves: &[Value], element: Element) -> Value {
        let depth = self.rng.u32(1..4);
        Body { b, rng: &mut self.rng, leaves: leaves.to_vec() }.expression(element, depth)
    }
}

/// Each gives a new array.
impl Generator {
    fn step(&mut self, b: Builder) -> Value {
        let (rank, element) = (self.rank(), self.element());
        match self.rng.u8(..20) {
            0 => self.orient(b, rank, element),
            1 => self.affine(b, rank, Element::I32),
            2 => self.generate(b, rank, element),
            3..=5 => self.map(b, rank, element),
            6 => self.juxtapose(b, rank),
            7..=9 => self.select(b, rank),
            10 => self.concatenate(b),
            11 => self.project(b),
            12..=14 => self.reduce(b),
            15 => self.oriented_map(b),
            16 => self.replace(b),
            17 => self.polyhedron(b),
            _ => self.control(b),
        }
    }

    fn input(&mut self, b: Builder, rank: usize, element: Element) -> Value {
        let shape: Vec<_> = (0..rank).map(|_| self.rng.usize(2..6)).collect();
        let mut input = Array::zeroed(element, &shape).unwrap();
        for position in 0..input.len() {
            let value = self.rng.i8(-9..9);
            let integer = Scalar::from_bits(element, value as u64);
            input.set(position, if element.is_float() { f32::from(value).into() } else { integer });
        }
        self.parameter(Type::tensor(&vec![None; rank], b.ty(element)), input)
    }

    /// An array, or a scalar for rank 0.
    fn operand(&mut self, b: Builder, rank: usize, element: Element) -> Value {
        if rank == 0 { self.any_scalar(b, element) } else { self.array(b, rank, Some(element)) }
    }

    fn orient(&mut self, b: Builder, rank: usize, element: Element) -> Value {
        let kept = self.rng.usize(..rank);
        let source = self.operand(b, kept, element);
        Orient::build(b, source, &self.mask(rank, kept), &self.extents(b, rank - kept))
    }

    fn affine(&mut self, b: Builder, rank: usize, element: Element) -> Value {
        let count = if self.rng.bool() { rank } else { self.rng.usize(1..=rank) };
        let mut coefficient = |_| {
            let value = self.operand(b, rank - count, element);
            if count < rank { blurred(b, value) } else { value }
        };
        let coefficients: Vec<_> = (0..=count).map(&mut coefficient).collect();
        Affine::partial(
            b,
            &self.mask(rank, count),
            coefficients[0],
            &coefficients[1..],
            &self.extents(b, count),
        )
    }

    /// A function of the indices, and perhaps of an array that it reads at them in some order.
    fn generate(&mut self, b: Builder, rank: usize, element: Element) -> Value {
        let earlier: Vec<_> = self.arrays.iter().copied().filter(|array| array.ty().rank() == rank).collect();
        let source = self.rng.choice(earlier).filter(|_| self.rng.bool());
        let mut order: Vec<_> = (0..rank).collect();
        self.rng.shuffle(&mut order);
        let mut extents = self.extents(b, rank);
        if let Some(source) = source {
            order.iter().zip(Dim::all(b, source)).for_each(|(&axis, extent)| extents[axis] = extent);
        }
        let captured = self.any_scalar(b, Element::Index);
        let body = |b: Builder, at: &[Value]| {
            let position: Vec<_> = order.iter().map(|&axis| at[axis]).collect();
            let read = source.map(|source| Extract::build(b, source, &position, false));
            vec![self.expression(
                b,
                &[at, at, &[captured], read.as_slice(), read.as_slice()].concat(),
                element,
            )]
        };
        Generate::build(b, &extents, body).result(0)
    }

    fn map(&mut self, b: Builder, rank: usize, element: Element) -> Value {
        let mut inputs: Vec<_> = (0..self.rng.usize(1..4)).map(|_| self.array(b, rank, None)).collect();
        if self.rng.u8(..4) == 0 {
            let source = self.operand(b, rank - 1, Element::Index);
            inputs.push(Orient::build(b, source, &self.mask(rank, rank - 1), &[Extent::UNBOUNDED]));
        }
        let other = self.element();
        let body = |b: Builder, x: &[Value]| [element, other].map(|e| self.expression(b, x, e)).to_vec();
        Map::build(b, &inputs, body).result(0)
    }

    fn oriented_map(&mut self, b: Builder) -> Value {
        let (input, mask) = (self.array(b, 2, None), self.mask(2, 1));
        let last = |b: Builder, row: &[Value]| {
            vec![Extract::build(b, row[0], &[b.subi(Dim::build(b, row[0], 0).value(b), b.index(1))], false)]
        };
        Map::oriented(b, &mask, &[input], last).result(0)
    }

    fn juxtapose(&mut self, b: Builder, rank: usize) -> Value {
        let inputs = [self.array(b, rank, None), self.array(b, rank, None), self.any_scalar(b, Element::I32)];
        Juxtapose::build(b, &inputs).result(self.rng.usize(..3))
    }

    fn select(&mut self, b: Builder, rank: usize) -> Value {
        let source = self.any_array(b);
        let mut indices: Vec<_> =
            Dim::all(b, source).into_iter().map(|limit| self.index(b, rank, limit)).collect();
        if self.rng.u8(..4) == 0 && indices.len() > 1 {
            indices[0] = b.index(0);
        }
        Select::build(b, source, &indices)
    }

    /// An array of indices below `limit`: a slice or a reversal along one axis, or anything.
    fn index(&mut self, b: Builder, rank: usize, limit: Extent) -> Value {
        if self.rng.u8(..4) == 0 {
            let any = self.array(b, rank, Some(Element::Index));
            return Map::build(b, &[any], |b, x| vec![b.remui(x[0], limit.value(b))]).result(0);
        }
        let (axis, mut extents) = (self.rng.usize(..rank), self.extents(b, rank));
        let (mut steps, stride) = (vec![b.index(0); rank], self.rng.choice([1, 1, 2, -1, -2i64]).unwrap());
        steps[axis] = self.scalar(b, Element::Index, stride);
        extents[axis] = b.ceildivui(limit.value(b), b.index(stride.abs())).into();
        let offset = if stride > 0 { b.index(0) } else { b.subi(limit.value(b), b.index(1)) };
        Affine::build(b, offset, &steps, &extents)
    }

    fn concatenate(&mut self, b: Builder) -> Value {
        let first = self.any_array(b);
        let others: Vec<_> = (0..self.rng.usize(1..3)).map(|_| self.like(b, first)).collect();
        Concatenate::build(b, &[&[first], &others[..]].concat(), self.rng.usize(..first.ty().rank()))
    }

    fn project(&mut self, b: Builder) -> Value {
        let rank = self.rng.usize(2..=MOST_AXES);
        let source = self.array(b, rank, None);
        Project::build(b, source, &self.mask(rank, rank - 1))
    }

    /// A reduction, often of terms that are a constant outside a guard.
    fn reduce(&mut self, b: Builder) -> Value {
        let (rank, element) = (self.rng.usize(2..=MOST_AXES), self.element());
        let mut terms = self.array(b, rank, Some(element));
        if self.rng.bool() {
            let inputs = [self.generate(b, rank, Element::I1), terms, self.any_scalar(b, element)];
            terms = Map::build(b, &inputs, |b, x| vec![b.select(x[0], x[1], x[2])]).result(0);
        }
        let any_kind = self.rng.choice([Kind::Ordered, Kind::Associative, Kind::Commutative]).unwrap();
        let (name, kind) = match (element, self.rng.u8(..6)) {
            (Element::F32, 0..3) => (Opcode::AddF, Kind::Ordered),
            (Element::F32, _) => (Opcode::MaximumF, any_kind),
            (_, 0) => (Opcode::SubI, Kind::Ordered),
            (_, choice) => (
                [Opcode::AddI, Opcode::MulI, Opcode::XOrI, Opcode::MaxSI, Opcode::AndI]
                    [usize::from(choice) - 1],
                any_kind,
            ),
        };
        let reduced = self.rng.usize(1..rank);
        let (mask, init_rank) = (self.mask(rank, reduced), self.rng.choice([0, 0, rank - reduced]).unwrap());
        let init = self.operand(b, init_rank, element);
        Reduce::build(b, kind, &mask, &[terms], &[init], |b, sum, x| vec![b.binary(name, sum[0], x[0])])
            .result(0)
    }

    fn replace(&mut self, b: Builder) -> Value {
        let source = self.any_array(b);
        let depth = self.rng.usize(1..=source.ty().rank());
        let value = self.operand(b, source.ty().rank() - depth, element_of(source));
        let position: Vec<_> =
            (0..depth).map(|axis| self.scalar(b, Element::Index, axis as i64 % 2)).collect();
        Replace::build(b, source, &position, value)
    }

    /// A table of one Boolean array, in which some hyperplanes are then replaced.
    fn polyhedron(&mut self, b: Builder) -> Value {
        let (first, mask) = (self.array(b, 2, Some(Element::I1)), [false, false, true, true]);
        let mut table = Orient::build(b, first, &mask, &[Extent::Static(2); 2]);
        for _ in 0..self.rng.usize(..3) {
            let rank = self.rng.choice([0, 2, 2]).unwrap();
            let value = self.operand(b, rank, Element::I1);
            let position =
                [self.rng.i64(0..2), self.rng.i64(0..2)].map(|at| self.scalar(b, Element::Index, at));
            table = Replace::build(b, table, &position, value);
        }
        Polyhedron::build(b, table)
    }

    /// A loop, a branch or a recursion, in which one array is combined with another.
    fn control(&mut self, b: Builder) -> Value {
        let first = self.any_array(b);
        let [first, second] = [first, self.like(b, first)].map(|array| blurred(b, array));
        let (trips, choice) = (self.rng.i64(0..4), self.rng.u8(..4));
        let (count, zero) = (self.scalar(b, Element::Index, trips), b.index(0));
        let mut next = |b: Builder, state: Value, other: Value, time: Value| {
            let body = |b: Builder, x: &[Value]| vec![self.expression(b, x, element_of(first))];
            Map::build(b, &[state, other, time], body).result(0)
        };
        let is_positive = |b: Builder, count| b.cmpi(Predicate::Sgt, count, b.index(0));
        let less = |b: Builder, count| b.subi(count, b.index(1));
        match choice {
            0 => If::build(b, is_positive(b, count), |_| vec![first], |_| vec![second]).result(0),
            1 => For::count(b, count, &[first], |b, time, state| vec![next(b, state[0], second, time)])
                .result(0),
            2 => {
                let test = |b: Builder, state: &[Value]| [&[is_positive(b, state[1])], state].concat();
                let step =
                    |b: Builder, state: &[Value]| vec![next(b, state[0], second, zero), less(b, state[1])];
                While::build(b, &[first, count], test, step).result(0)
            }
            _ => {
                let (arguments, results) = ([first, second, count], [first.ty()]);
                let callee = private_function(b, &types_of(&arguments), &results, |b, name, x| {
                    let again = |b: Builder| {
                        let arguments = [x[1], next(b, x[0], x[1], x[2]), less(b, x[2])];
                        Call::build(b, name, &arguments, &results).results()
                    };
                    If::build(b, is_positive(b, x[2]), again, |_| vec![x[0]]).results()
                });
                Call::build(b, callee.symbol(), &arguments, &results).result(0)
            }
        }
    }
}
