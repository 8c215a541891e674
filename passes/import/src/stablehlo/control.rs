//! Regions, branches and loops.

use arr_analysis::effects;
use arr_dialect::shape::{pick, weave};
use arr_dialect::{Cast, Extract};
use arr_ir::scf::{For, If, While, types_of};
use arr_ir::{Block, Builder, Element, Mapping, Op, Opcode, Predicate, Result, Type, Value};

use super::Importer;
use super::hlo::Hlo;
use super::scalars::{unwrap, unwrapped, wrap};

impl Importer {
    /// Imports a region of `op`, which must take `parameters` and give `results`. Then it takes and yields a scalar for
    /// each of rank 0. The op keeps it.
    fn region(&mut self, op: &Hlo, position: usize, parameters: &[Type], results: &[Type]) -> Result<Block> {
        op.expect(position < op.op.regions().len(), format_args!("a region #{position}"), "none")?;
        let block = op.op.blocks()[position];
        let end = block.last().filter(|end| end.name() == "stablehlo.return" && end.results().is_empty());
        let end = end.ok_or_else(|| op.refuse("expected a region that ends in stablehlo.return"))?;
        let agree = |these: &[Type], those: &[Type]| {
            let fits = |(&x, &y): (&Type, &Type)| {
                x.element_type() == y.element_type() && x.rank() == y.rank() && Cast::can_join(x, y)
            };
            these.len() == those.len() && these.iter().zip(those).all(fits)
        };
        let (takes, gives) = (types_of(&block.args()), types_of(&end.operands()));
        let [wanted, own] =
            [(parameters, results), (&takes, &gives)].map(|it| Type::function(op.b.context(), it.0, it.1));
        op.expect(
            agree(parameters, &takes) && agree(results, &gives),
            format_args!("a region of type {wanted}"),
            own,
        )?;

        let start = Builder::at_start(block, op.b.location());
        for (argument, &ty) in block.args().into_iter().zip(parameters) {
            let (uses, old) = (argument.uses(), argument.ty());
            argument.set_type(unwrapped(ty));
            let array = Cast::build(start, wrap(start, argument), old);
            uses.into_iter().for_each(|used| used.user.set_operand(used.position, array));
        }
        self.block(block)?;
        let b = Builder::before(end);
        let yielded =
            end.operands().into_iter().zip(results).map(|(value, &ty)| unwrap(b, Cast::build(b, value, ty)));
        b.op(Opcode::ScfYield).operands(&yielded.collect::<Vec<_>>()).build();
        end.erase();
        // What is left shows whether a body is a single op.
        let is_dead =
            |op: Op| op.results().len() == 1 && !op.result(0).is_used() && effects::is_speculatable(op);
        block.body_ops().into_iter().rev().filter(|&op| is_dead(op)).for_each(Op::erase);
        Ok(block)
    }

    /// A region that takes an element of each of `arrays`, and gives an element of each of `results`.
    pub fn scalar_region(
        &mut self,
        op: &Hlo,
        position: usize,
        arrays: &[Value],
        results: &[Type],
    ) -> Result<Block> {
        let of_rank_0 =
            |types: &[Type]| types.iter().map(|ty| Type::tensor(&[], ty.element_type())).collect::<Vec<_>>();
        self.region(op, position, &of_rank_0(&types_of(arrays)), &of_rank_0(results))
    }

    /// A `case` whose index is out of range takes its last branch.
    pub fn branch(&mut self, op: &Hlo) -> Result<Vec<Value>> {
        let (b, [selector], count) = (op.b, op.first()?, op.op.regions().len());
        let element = if op.mnemonic() == "if" { Element::I1 } else { Element::I32 };
        let wanted = Type::tensor(&[], b.ty(element));
        op.expect(selector.ty() == wanted, wanted, selector.ty())?;
        for position in 0..count.max(if element == Element::I1 { 2 } else { 1 }) {
            self.region(op, position, &[], &op.op.result_types())?;
        }
        let selector = unwrap(b, selector);
        Ok(match (element, count) {
            (Element::I1, _) => {
                If::from_arms(b, selector, op.op.take_region(0), op.op.take_region(1)).results()
            }
            (_, 1) => b.take_body(op.op.body(), &[]),
            _ => {
                let arms: Vec<_> = (0..count).map(|position| op.op.take_region(position)).collect();
                crate::linalg::control::branch(b, b.resize(selector, Element::Index), 0, &arms)
            }
        })
    }

    pub fn repeat(&mut self, op: &Hlo) -> Result<Vec<Value>> {
        let (b, types) = (op.b, types_of(&op.operands));
        let starts: Vec<_> = op.operands.iter().map(|&start| unwrap(b, start)).collect();
        // What no trip changes is not carried, so that it is seen to be fixed.
        let step = op.op.regions().get(1).copied().flatten();
        let ends = step.and_then(Block::last).map(Op::operands).unwrap_or_default();
        let is_fixed = |position: usize| step.is_some_and(|it| it.args().get(position) == ends.get(position));
        let changes: Vec<_> = (0..types.len()).map(|position| !is_fixed(position)).collect();
        for block in op.op.blocks().into_iter().filter(|block| types_of(&block.args()) == types) {
            let fixed = block.args().into_iter().zip(&op.operands).zip(&changes).filter(|it| !it.1);
            fixed.for_each(|((argument, &start), _)| argument.replace_with(start));
        }
        let test = self.region(op, 0, &types, &[Type::tensor(&[], b.ty(Element::I1))])?;
        let step = self.region(op, 1, &types, &types)?;

        let Some((counter, bound)) = counter(op, test, step) else {
            let whole = |carried: &[Value]| weave(&changes, carried, &pick(&starts, &changes, false));
            let before =
                |b: Builder, carried: &[Value]| [&b.take_body(test, &whole(carried)), carried].concat();
            let after =
                |b: Builder, carried: &[Value]| pick(&b.take_body(step, &whole(carried)), &changes, true);
            return Ok(whole(&While::build(b, &pick(&starts, &changes, true), before, after).results()));
        };
        let mut outside = Mapping::default();
        outside.clone_body(b, test, &starts);
        let (first, bound, mut carries) = (starts[counter], outside.get(bound), changes);
        carries[counter] = false;
        let whole = |carried: &[Value], count| {
            let mut state = weave(&carries, carried, &pick(&starts, &carries, false));
            state[counter] = count;
            state
        };
        let bounds = [b.resize(first, Element::Index), b.resize(bound, Element::Index), b.index(1)];
        let repeat = For::build(b, bounds, &pick(&starts, &carries, true), |b, trip, carried| {
            let count = b.resize(trip, first.ty().element().expect("an integer"));
            pick(&b.take_body(step, &whole(carried, count)), &carries, true)
        });
        Ok(whole(&repeat.results(), b.maxsi(first, bound)))
    }
}

/// The position of the part of a loop's state that goes up by one to a fixed bound, and that bound.
fn counter(op: &Hlo, test: Block, step: Block) -> Option<(usize, Value)> {
    let comparison = test.yielded()[0].def().filter(|&it| Predicate::of(it) == Some(Predicate::Slt))?;
    let (count, bound) = (comparison.operand(0), comparison.operand(1));
    let position = test.args().into_iter().position(|argument| argument == count)?;
    let increment = step.yielded()[position].defined_by(Opcode::AddI)?.operands();
    let counts = increment.contains(&step.arg(position)) && increment.iter().any(|it| it.as_int() == Some(1));
    let cannot_fault = |op| effects::is_speculatable(op) || Extract::of(op).is_some_and(Extract::in_bounds);
    let is_fixed =
        test.args().into_iter().all(|it| !arr_analysis::flow::dependents(op.op, it).contains(&bound));
    (counts && is_fixed && test.body_ops().into_iter().all(cannot_fault)).then_some((position, bound))
}
