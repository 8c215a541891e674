//! The symmetry rule of each op.

use std::collections::HashMap;

use arr_ir::{Op, Opcode, Value};
use arr_symmetry::{Degree, Form, Symmetry, rule};

use super::body::{Forms, arrays_read, is_function_of_inputs, scalar_symmetry};
use crate::ops::skeleton::mask_of;
use crate::{Affine, Concatenate, Generate, Map, Reduce, Scan};

/// The form of each result's elements, along the axes that a mask sets.
type Results = Box<dyn Fn(&[bool]) -> Vec<Form>>;

/// What the symmetry of an op's operands implies of its results.
pub struct Rule {
    rank: usize,
    results: Results,
    answers: HashMap<Vec<bool>, Vec<Form>>,
}

impl Rule {
    /// The rule of `op`, if it has one. `symmetry` gives the type of each array that it takes or reads.
    pub fn of(op: Op, symmetry: impl Fn(Value) -> Symmetry) -> Option<Self> {
        let rank = op.results().first().filter(|result| result.ty().is_tensor())?.ty().rank();
        let of = |value: Value| if value.ty().is_tensor() { symmetry(value) } else { scalar_symmetry(value) };
        let read = arrays_read(op).into_iter().map(|array| (array, symmetry(array))).collect();
        let results = results(op, op.operands().into_iter().map(of).collect(), read)?;
        Some(Self { rank, results, answers: HashMap::new() })
    }

    /// The most symmetric type of one result.
    pub fn least(&mut self, result: usize) -> Symmetry {
        Symmetry::least(self.rank, |along| self.form(result, along))
    }

    /// Whether one result has the type `stated`.
    pub fn admits(&mut self, result: usize, stated: &Symmetry) -> bool {
        stated.follows_from(|along| self.form(result, along))
    }

    fn form(&mut self, result: usize, along: &[bool]) -> Form {
        self.answers.entry(along.to_vec()).or_insert_with(|| (self.results)(along))[result].clone()
    }
}

fn single(form: impl Fn(&[bool]) -> Form + 'static) -> Results {
    Box::new(move |along| vec![form(along)])
}

fn results(op: Op, operands: Vec<Symmetry>, read: HashMap<Value, Symmetry>) -> Option<Results> {
    let mask = mask_of(op);
    Some(match op.opcode() {
        Opcode::Map if !Map::of(op)?.is_oriented() => {
            body(op, read, move |along| operands.iter().map(|input| input.form(along)).collect())
        }
        Opcode::Generate if op.body().yielded().iter().all(|value| !value.ty().is_tensor()) => {
            let extents = Generate::of(op)?.extents();
            let index = |(&chosen, extent): (&bool, &crate::Extent)| Form::index(chosen, extent.as_static());
            body(op, read, move |along| along.iter().zip(&extents).map(index).collect())
        }
        Opcode::Map | Opcode::Reduce if is_function_of_inputs(op) => {
            let inputs = Reduce::of(op).map_or(operands.len(), |reduce| reduce.inputs().len());
            Box::new(move |along| {
                let inits = operands[inputs..].iter().map(|init| init.form(along).degree);
                let degree =
                    Degree::of_function(inits.chain([rule::reduce(&operands[..inputs], &mask, along)]));
                vec![degree.into(); op.results().len()]
            })
        }
        Opcode::Scan | Opcode::Sort if is_function_of_inputs(op) => {
            let (axis, scan) = (op.int("axis") as usize, Scan::of(op));
            let along_axis = scan.map_or(Degree::Constant, |it| {
                if it.is_integer_sum() { Degree::Linear } else { Degree::Higher }
            });
            Box::new(move |along| {
                vec![rule::along_axis(&operands, axis, along_axis, along).into(); op.results().len()]
            })
        }
        Opcode::Accumulate | Opcode::Compress => {
            Box::new(move |_| vec![Degree::Higher.into(); op.results().len()])
        }
        Opcode::Juxtapose | Opcode::Cast | Opcode::Upgrade => {
            Box::new(move |along| operands.iter().map(|input| input.form(along)).collect())
        }
        Opcode::ArrSelect => single(move |along| rule::select(&operands[0], &operands[1..], along)),
        Opcode::Orient => single(move |along| rule::orient(&operands[0], &mask, along)),
        Opcode::Project => single(move |along| rule::project(&operands[0], &mask, along)),
        Opcode::Concatenate => {
            let axis = Concatenate::of(op)?.axis();
            single(move |along| rule::concatenate(&operands, axis, along))
        }
        Opcode::Affine => {
            let extents = Affine::of(op)?.extents().into_iter().map(|extent| extent.as_static());
            let steps: Vec<_> = operands[1..].iter().cloned().zip(extents).collect();
            let bits = op.result(0).ty().element()?.bits();
            single(move |along| rule::affine(&mask, &operands[0], &steps, bits, along))
        }
        Opcode::Replace => {
            single(move |along| rule::replace(&operands[0], &operands[1], operands.len() - 2, along))
        }
        Opcode::Polyhedron => {
            let shape = op.operand(0).ty().shape();
            single(move |along| rule::polyhedron(&operands[0], [shape[0], shape[1]], along))
        }
        _ => return None,
    })
}

/// The rule of an op that gives what its body yields.
fn body(
    op: Op,
    read: HashMap<Value, Symmetry>,
    arguments: impl Fn(&[bool]) -> Vec<Form> + 'static,
) -> Results {
    Box::new(move |along| {
        let forms = Forms::reading(op.body(), arguments(along), &read);
        op.body().yielded().into_iter().map(|value| forms.of_result(value)).collect()
    })
}
