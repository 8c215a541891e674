//! Takes terms back to skeletons. Maps over one space, of which only the last is needed elsewhere, share a body.

use std::collections::HashMap;

use arr_algebra::{Extent, Function, Index, Kind, Program, Read, Skeleton, Term};
use arr_array::Scalar;
use arr_dialect::facts::Typed;
use arr_dialect::{Affine, Cast, Concatenate, Extract, Map, Orient, Reduce, Select, Upgrade};
use arr_ir::{Builder, Opcode, Predicate, Value};

use crate::rewrite::changes::Changes;
use crate::rewrite::piece::{Piece, Root};
use crate::rewrite::scalar::build_constant;
use crate::rewrite::sizes::Sizes;

struct Emitter<'a> {
    piece: &'a Piece,
    sizes: &'a Sizes,
    program: &'a Program,
    /// The value of each statement so far. One with no axes may be a scalar or an array.
    values: Vec<Option<Value>>,
    /// What has been built. It all stands before the ops to come.
    extents: HashMap<Extent, Value>,
    indices: HashMap<(Index, Vec<Extent>), Value>,
}

/// Builds the new statements of `program`, and has the users of the roots use them.
pub fn emit(piece: &Piece, sizes: &Sizes, program: &Program, roots: &[Root], changes: &Changes) {
    let kept = changes.old.iter().zip(&changes.is_new).map(|(old, is_new)| old.filter(|_| !is_new));
    let mut emitter = Emitter {
        piece,
        sizes,
        program,
        values: kept.collect(),
        extents: HashMap::new(),
        indices: HashMap::new(),
    };
    let owners = owners(program, changes);
    for (position, statement) in program.statements.iter().enumerate() {
        if changes.is_new[position] && owners[position] == position {
            let b = Builder::before(changes.places[position]).located(piece.places[statement.place]);
            let body: Vec<_> = (0..=position).filter(|&other| owners[other] == position).collect();
            emitter.values[position] = Some(emitter.statement(b, &statement.term, &body));
        }
    }
    for (root, &position) in
        roots.iter().zip(&program.roots).filter(|&(_, &position)| changes.is_new[position])
    {
        let (b, ty) = (Builder::before(root.op), root.value.ty());
        let mut value = as_array(b, emitter.value(b, position), &[]);
        if value.ty().shape() != ty.shape() {
            value = Cast::build(b, value, ty.plain());
        }
        // The new ops may themselves ask for an extent of the old array.
        root.value.replace_where(in_place_of(b, root.value, value), |user| !user.is(Opcode::Dim));
    }
}

/// `new` with the type of `old`, which some users depend on. Inference then keeps the upgrade for just those, and
/// finds out whether it holds.
pub fn in_place_of(b: Builder, old: Value, new: Value) -> Value {
    Upgrade::build(b, new, old.ty())
}

/// For each statement, the one whose op computes it: itself, or a map that it is fused into.
fn owners(program: &Program, changes: &Changes) -> Vec<usize> {
    let is_map = |position: usize| {
        let term = &program.statements[position].term;
        changes.is_new[position] && matches!(term.skeleton, Skeleton::Map(_)) && term.rank > 0
    };
    let mut owners = vec![None; program.statements.len()];
    program.roots.iter().for_each(|&root| owners[root] = Some(root));
    for (position, statement) in program.statements.iter().enumerate().rev() {
        let owner = *owners[position].get_or_insert(position);
        for read in &statement.term.reads {
            let operand = usize::from(read.class);
            let is_aligned =
                read.is_identity(&statement.term.space, program.statements[operand].term.shape());
            let fuses = is_map(position)
                && is_map(operand)
                && is_aligned
                && owners[operand].is_none_or(|other| other == owner);
            owners[operand] = Some(if fuses { owner } else { operand });
        }
    }
    owners.into_iter().flatten().collect()
}

/// `value`, or an array with `extents` that is full of it if it is a scalar.
fn as_array(b: Builder, value: Value, extents: &[arr_dialect::Extent]) -> Value {
    if value.ty().is_tensor() { value } else { Orient::fill(b, value, extents) }
}

impl Emitter<'_> {
    /// The value of a statement. A leaf is built when it is first needed.
    fn value(&mut self, b: Builder, position: usize) -> Value {
        let value = self.values[position]
            .unwrap_or_else(|| self.statement(b, &self.program.statements[position].term, &[]));
        *self.values[position].insert(value)
    }

    /// The ops of `term`. If it is a map, `body` has the statements that it computes, itself last.
    fn statement(&mut self, b: Builder, term: &Term, body: &[usize]) -> Value {
        match term.skeleton {
            Skeleton::Input(key, _) => self.piece.inputs[key],
            Skeleton::Constant(bits) => build_constant(b, Scalar::from_bits(term.element, bits)),
            Skeleton::Iota => {
                let ty = b.ty(term.element);
                Affine::build(b, b.int(ty, 0), &[b.int(ty, 1)], &self.space(b, &term.space))
            }
            Skeleton::Occupied => self.space(b, &term.space).into_iter().fold(b.bool(true), |all, extent| {
                b.andi(b.cmpi(Predicate::Sgt, extent.value(b), b.index(0)), all)
            }),
            Skeleton::View => self.array(b, &term.reads[0], &term.space),
            Skeleton::Map(_) => self.map(b, &term.space, body),
            Skeleton::Reduce(function, kind) => {
                let (start, input) =
                    (self.read(b, &term.reads[0], term.shape()), self.array(b, &term.reads[1], &term.space));
                self.reduce(b, term, function, kind, start, input)
            }
            Skeleton::Contract(..) => self.contract(b, term),
            Skeleton::Concatenate(axis, _) => {
                let part = |(operand, read)| self.array(b, read, &term.space_of(operand));
                Concatenate::build(b, &term.reads.iter().enumerate().map(part).collect::<Vec<_>>(), axis)
            }
        }
    }

    fn map(&mut self, b: Builder, space: &[Extent], body: &[usize]) -> Value {
        let (program, functions) = (self.program, &self.piece.functions);
        let mut inputs: Vec<&Read> = Vec::new();
        for read in body.iter().flat_map(|&position| &program.statements[position].term.reads) {
            if !body.contains(&read.class.into()) && !inputs.contains(&read) {
                inputs.push(read);
            }
        }
        self.elementwise(b, &inputs, space, |b, elements| {
            let mut results: Vec<Value> = Vec::new();
            for term in body.iter().map(|&position| &program.statements[position].term) {
                let Skeleton::Map(function) = term.skeleton else { unreachable!("only maps share a body") };
                let operand = |read: &Read| match inputs.iter().position(|&input| input == read) {
                    Some(input) => elements[input],
                    None => results[body.partition_point(|&position| position < read.class.into())],
                };
                let operands: Vec<_> = term.reads.iter().map(operand).collect();
                results.push(functions.build(b, function, &operands, term.element));
            }
            results[results.len() - 1]
        })
    }

    /// A map of `reads` over `space`, or just its body if they are all scalars.
    fn elementwise(
        &mut self,
        b: Builder,
        reads: &[&Read],
        space: &[Extent],
        body: impl FnOnce(Builder, &[Value]) -> Value,
    ) -> Value {
        let inputs: Vec<_> = reads.iter().map(|read| self.read(b, read, space)).collect();
        if inputs.iter().all(|input| !input.ty().is_tensor()) {
            return body(b, &inputs);
        }
        Map::build(b, &inputs, |b, elements| vec![body(b, elements)]).result(0)
    }

    fn contract(&mut self, b: Builder, term: &Term) -> Value {
        let Skeleton::Contract(plus, flags) = term.skeleton else {
            unreachable!("the caller has matched it")
        };
        let (times, identity) =
            plus.times(term.element).zip(plus.identity(term.element)).expect("a contraction has a semiring");
        let functions = &self.piece.functions;
        let product = match &term.reads[..] {
            [read] => self.read(b, read, &term.space),
            reads => self.elementwise(b, &reads.iter().collect::<Vec<_>>(), &term.space, |b, factors| {
                let multiply = |product, &factor| {
                    functions.build(b, Function::Known(times, flags), &[product, factor], term.element)
                };
                factors[1..].iter().fold(factors[0], multiply)
            }),
        };
        if term.bound().is_empty() {
            return product;
        }
        // A float sum that may be contracted ignores the sign of zero, and +0 is the start that others know.
        let start =
            if identity.to_f64() == Some(0.0) { Scalar::from_bits(term.element, 0) } else { identity };
        let input = as_array(b, product, &self.space(b, &term.space));
        self.reduce(b, term, Function::Known(plus, flags), Kind::Commutative, build_constant(b, start), input)
    }

    fn reduce(
        &self,
        b: Builder,
        term: &Term,
        function: Function,
        kind: Kind,
        start: Value,
        input: Value,
    ) -> Value {
        let kind = match kind {
            Kind::Ordered => arr_dialect::Kind::Ordered,
            Kind::Associative => arr_dialect::Kind::Associative,
            Kind::Commutative => arr_dialect::Kind::Commutative,
        };
        let mask: Vec<_> = (0..term.space.len()).map(|axis| axis >= term.rank).collect();
        let combine = |b, totals: &[Value], elements: &[Value]| {
            vec![self.piece.functions.build(b, function, &[totals[0], elements[0]], term.element)]
        };
        Reduce::build(b, kind, &mask, &[input], &[start], combine).result(0)
    }

    /// `read` as an array over `space`.
    fn array(&mut self, b: Builder, read: &Read, space: &[Extent]) -> Value {
        let value = self.read(b, read, space);
        as_array(b, value, &self.space(b, space))
    }

    /// `read` as an array over `space`, or as a scalar if it does not vary.
    fn read(&mut self, b: Builder, read: &Read, space: &[Extent]) -> Value {
        let mut value = self.value(b, read.class.into());
        let (used, unused): (Vec<_>, Vec<_>) = (0..space.len()).partition(|&axis| read.uses(axis));
        let [spanned, repeated] =
            [&used, &unused].map(|axes| axes.iter().map(|&axis| space[axis].clone()).collect::<Vec<_>>());
        let read = read.over(&used);
        if !value.ty().is_tensor() {
            return value;
        }
        if !read.is_identity(&spanned, self.program.statements[usize::from(read.class)].term.shape())
            || used.is_empty()
        {
            let indices: Vec<_> = read.at.iter().map(|index| self.index(b, index, &spanned)).collect();
            if used.is_empty() {
                return Extract::build(b, value, &indices, indices.is_empty());
            }
            value = Select::build(b, value, &indices);
        }
        if unused.is_empty() {
            return value;
        }
        let mask: Vec<_> = (0..space.len()).map(|axis| used.contains(&axis)).collect();
        Orient::build(b, value, &mask, &self.space(b, &repeated))
    }

    /// `index` as an affine array over `space`, or as a scalar if it does not vary.
    fn index(&mut self, b: Builder, index: &Index, space: &[Extent]) -> Value {
        let key = (index.clone(), space.to_vec());
        if let Some(&known) = self.indices.get(&key) {
            return known;
        }
        let mut value = self.number(b, &index.offset.clone().into());
        if !index.steps().is_empty() {
            let steps: Vec<_> =
                (0..space.len()).map(|axis| self.number(b, &index.step(axis).into())).collect();
            value = Affine::build(b, value, &steps, &self.space(b, space));
        }
        self.indices.insert(key, value);
        value
    }

    fn space(&mut self, b: Builder, space: &[Extent]) -> Vec<arr_dialect::Extent> {
        space.iter().map(|extent| self.number(b, extent).into()).collect()
    }

    fn number(&mut self, b: Builder, number: &Extent) -> Value {
        *self.extents.entry(number.clone()).or_insert_with(|| self.sizes.build_extent(b, number))
    }
}
