//! The checks that several verifiers share.

use std::fmt::Display;

use arr_ir::scf::types_of;
use arr_ir::{Block, DYNAMIC, Op, Opcode, Result, Type, Value};

use crate::Kind;

fn list(types: &[Type]) -> String {
    format!("({})", types.iter().map(Type::to_string).collect::<Vec<_>>().join(", "))
}

/// Checks whose errors name the op.
pub trait Expect: Copy {
    fn op(self) -> Op;

    fn expect<T: PartialEq + Display>(self, what: impl Display, expected: T, actual: T) -> Result {
        if expected == actual {
            return Ok(());
        }
        Err(self.op().error(format_args!("expected {what} {expected}, but got {actual}")))
    }

    /// `what` is `singular|plural`, and may go on after a comma.
    fn expect_count(self, what: &str, expected: usize, actual: usize) -> Result {
        if expected == actual {
            return Ok(());
        }
        let (nouns, rest) = what.split_at(what.find(',').unwrap_or(what.len()));
        let (singular, plural) = nouns.split_once('|').unwrap_or((nouns, nouns));
        let noun = if expected == 1 { singular } else { plural };
        Err(self.op().error(format_args!("expected {expected} {noun}{rest}, but got {actual}")))
    }

    fn expect_some(self, what: &str, count: usize) -> Result {
        if count > 0 {
            Ok(())
        } else {
            Err(self.op().error(format_args!("expected at least 1 {what}, but got 0")))
        }
    }

    fn expect_types(self, what: &str, expected: &[Type], actual: &[Value]) -> Result {
        let actual = types_of(actual);
        if expected == actual { Ok(()) } else { self.expect(what, list(expected), list(&actual)) }
    }

    fn expect_axis(self, axis: usize, rank: usize) -> Result {
        if axis < rank {
            return Ok(());
        }
        Err(self.op().error(format_args!("expected an axis below the rank {rank}, but got {}", axis as i64)))
    }

    /// A mask of `rank` bits.
    fn expect_mask(self, rank: usize) -> Result {
        let mask = self.op().ints("mask");
        if let Some(other) = mask.iter().find(|bit| !matches!(bit, 0 | 1)) {
            return Err(self.op().error(format_args!("expected a mask of 0s and 1s, but got {other}")));
        }
        self.expect_count("mask bit|mask bits, one for each axis", rank, mask.len())
    }

    /// `count` extents, of which `operands` are values.
    fn expect_extents(self, count: usize, operands: usize) -> Result {
        let fixed = self.op().ints("static_extents");
        self.expect_count("extent|extents", count, fixed.len())?;
        if let Some(negative) = fixed.iter().find(|&&extent| extent < 0 && extent != DYNAMIC) {
            return Err(self.op().error(format_args!("expected an extent, but got {negative}")));
        }
        self.expect_count(
            "dynamic extent|dynamic extents",
            fixed.iter().filter(|&&extent| extent == DYNAMIC).count(),
            operands,
        )
    }

    /// The one rank of the arrays among `values`, if there are any.
    fn common_rank(self, what: &str, values: &[Value]) -> Result<Option<usize>> {
        let mut arrays = values.iter().enumerate().filter(|(_, value)| value.ty().is_tensor());
        let Some(rank) = arrays.next().map(|(_, first)| first.ty().rank()) else { return Ok(None) };
        arrays.try_for_each(|(i, value)| {
            self.expect(format_args!("{what} #{i} to have rank"), rank, value.ty().rank())
        })?;
        Ok(Some(rank))
    }

    /// The one rank of `inputs`, of which some must be arrays.
    fn input_rank(self, inputs: &[Value]) -> Result<usize> {
        let none = || {
            self.op().error(format_args!(
                "expected an array among the inputs, but got {}",
                list(&types_of(inputs))
            ))
        };
        self.common_rank("input", inputs)?.ok_or_else(none)
    }

    /// One result, of a `shape` that it may blur to `?`, for each of the element types of `elements`.
    fn expect_results(self, shape: &[Option<i64>], elements: &[Type]) -> Result {
        self.expect_count("result|results", elements.len(), self.op().results().len())?;
        (0..elements.len()).try_for_each(|i| self.expect_result(i, shape, elements[i]))
    }

    fn expect_result(self, position: usize, shape: &[Option<i64>], element: Type) -> Result {
        let (actual, element) = (self.op().result(position).ty(), element.element_type());
        let mut extents = actual.shape().into_iter().zip(shape);
        let fits = actual.rank() == shape.len()
            && extents.all(|(actual, &known)| actual.is_none() || actual == known);
        if fits && actual.element_type() == element {
            return Ok(());
        }
        self.expect(format_args!("result #{position} to have type"), Type::tensor(shape, element), actual)
    }

    /// A block that takes `parameters` and ends in `terminator`; gives the terminator's operands.
    fn expect_block(
        self,
        what: &str,
        block: Block,
        parameters: &[Type],
        terminator: Opcode,
    ) -> Result<Vec<Value>> {
        self.expect_types(&format!("{what} to take"), parameters, &block.args())?;
        self.expect(
            format_args!("{what} to end in"),
            terminator.name(),
            block.last().map_or("nothing", Op::name),
        )?;
        Ok(block.yielded())
    }

    /// A body that takes `parameters` and yields scalars, or arrays too if `arrays`.
    fn expect_body(self, parameters: &[Type], arrays: bool) -> Result<Vec<Type>> {
        let yielded =
            types_of(&self.expect_block("the body", self.op().body(), parameters, Opcode::ArrYield)?);
        let allowed = |ty: &Type| ty.data_type().is_some() && (!ty.is_shaped() || arrays && ty.is_tensor());
        match yielded.iter().find(|ty| !allowed(ty)) {
            None => Ok(yielded),
            Some(other) => {
                let expected = if arrays { "scalars or arrays" } else { "scalars" };
                Err(self.op().error(format_args!("expected the body to yield {expected}, but got {other}")))
            }
        }
    }

    /// A reduction's combining block.
    fn expect_combiner(self, what: &str, block: Block, accumulators: &[Type], terms: &[Type]) -> Result {
        if Kind::of(self.op()) != Kind::Ordered {
            let what = "the terms of a reduction that may be reordered to have the accumulators' types";
            self.expect(what, list(accumulators), list(terms))?;
        }
        let yielded = self.expect_block(what, block, &[accumulators, terms].concat(), Opcode::ArrYield)?;
        self.expect_types(&format!("{what} to yield"), accumulators, &yielded)
    }
}

impl<View: Copy + std::ops::Deref<Target = Op>> Expect for View {
    fn op(self) -> Op {
        *self
    }
}
