//! Branches, loops and checks.

use arr_dialect::shape::{pick, weave};
use arr_dialect::{Cast, Check};
use arr_ir::scf::{If, While, types_of};
use arr_ir::{self as ir};

use super::body::Body;
use super::counted::Counter;
use super::{Builder, Type, Value};
use crate::{Element, Result};

impl Builder {
    /// Runs `then` if `condition` holds, and else `otherwise`. An extent on which they differ becomes dynamic.
    pub fn branch(
        &self,
        condition: Value,
        then: impl FnOnce() -> Result<Vec<Value>>,
        otherwise: impl FnOnce() -> Result<Vec<Value>>,
    ) -> Result<Vec<Value>> {
        let (b, condition) = (self.here()?, self.scalar(condition, Element::I1)?);
        let (then, otherwise) = (self.body(&[], |_| then())?, self.body(&[], |_| otherwise())?);
        self.expect_count("results from each arm", then.results().len(), otherwise.results().len())?;
        let join = |(x, y): (ir::Value, ir::Value)| {
            let (x, y) = (Type::of(x.ty()), Type::of(y.ty()));
            let differ = || self.error(format_args!("expected arms of one type, but got {x} and {y}"));
            Ok(x.join(&y).ok_or_else(differ)?.plain(b.context()))
        };
        let types =
            then.results().into_iter().zip(otherwise.results()).map(join).collect::<Result<Vec<_>>>()?;
        // What both arms give alike stays outside, so that a loop around them can see that it is fixed.
        let differs: Vec<_> =
            then.results().into_iter().zip(otherwise.results()).map(|(x, y)| x != y).collect();
        let same = pick(&then.results(), &differs, false);
        let arm = |b, arm: Body| pick(&Cast::all(b, &arm.splice(b, &[]), &types), &differs, true);
        let branch = If::build(b, condition, |b| arm(b, then), |b| arm(b, otherwise));
        Ok(self.wrap_all(&weave(&differs, &branch.results(), &same)))
    }

    /// Takes a state from `start` through `step` for as long as `condition` holds of it, and gives the last.
    ///
    /// The state keeps the types of `start`. A loop that counts by one to a fixed bound becomes an `scf.for`.
    pub fn repeat_while(
        &self,
        start: &[Value],
        condition: impl FnOnce(&[Value]) -> Result<Value>,
        step: impl FnOnce(&[Value]) -> Result<Vec<Value>>,
    ) -> Result<Vec<Value>> {
        let (b, start) = (self.here()?, self.unwrap_all(start)?);
        let types = types_of(&start);
        let condition = self.body(&types, |state| {
            let holds = condition(state)?;
            self.scalar(holds, Element::I1).map(|_| vec![holds])
        })?;
        let step = self.body(&types, |state| self.cast_like("values of the state", &step(state)?, state))?;

        // What no step changes is not carried, so that the passes see it as fixed.
        let changes: Vec<_> =
            step.results().into_iter().zip(step.0.args()).map(|(new, old)| new != old).collect();
        for position in (0..start.len()).filter(|&position| !changes[position]) {
            condition.0.arg(position).replace_with(start[position]);
            step.0.arg(position).replace_with(start[position]);
        }
        let (first, fixed) = (pick(&start, &changes, true), pick(&start, &changes, false));
        let whole = |carried: &[ir::Value]| weave(&changes, carried, &fixed);
        let last = match Counter::find(self, &condition, &step)? {
            Some(counter) => counter.build(b, &start, &changes, step),
            None => {
                let before = |b, carried: &[_]| [&condition.splice(b, &whole(carried)), carried].concat();
                let after = |b, carried: &[_]| pick(&step.splice(b, &whole(carried)), &changes, true);
                whole(&While::build(b, &first, before, after).results())
            }
        };
        Ok(self.wrap_all(&last))
    }

    /// Stops the program unless `condition` holds. The error has one of up to three integer `values` in place of
    /// each `{}` in `message`.
    pub fn check(&self, condition: Value, message: &str, values: &[Value]) -> Result {
        let most = Check::MOST_VALUES;
        self.expect(values.len() <= most, format_args!("at most {most} values"), values.len())?;
        self.expect_count("values, one for each {}", message.matches("{}").count(), values.len())?;
        Check::build(self.here()?, self.scalar(condition, Element::I1)?, message, &self.indices(values)?);
        Ok(())
    }
}
