//! Views and builders of structured control flow.

use crate::{Block, Builder, Opcode, Type, Value, op_view};

op_view! {
    /// `scf.for`.
    For, For
}
op_view! {
    /// `scf.if`.
    If, If
}
op_view! {
    /// `scf.while`.
    While, While
}

/// The type of each value.
pub fn types_of(values: &[Value]) -> Vec<Type> {
    values.iter().map(|value| value.ty()).collect()
}

impl For {
    /// A loop over `[lower, upper, step]`. `body` takes the induction variable and the carried values.
    pub fn build(
        b: Builder,
        bounds: [Value; 3],
        inits: &[Value],
        body: impl FnOnce(Builder, Value, &[Value]) -> Vec<Value>,
    ) -> Self {
        let carried = types_of(inits);
        let arguments = [&[bounds[0].ty()], &carried[..]].concat();
        let block = b.region(&arguments, Opcode::ScfYield, |b, args| body(b, args[0], &args[1..]));
        Self(b.op(Self::OPCODE).operands(&bounds).operands(inits).results(&carried).region(block).build())
    }

    /// A loop from 0 up to the index `count`.
    pub fn count(
        b: Builder,
        count: Value,
        inits: &[Value],
        body: impl FnOnce(Builder, Value, &[Value]) -> Vec<Value>,
    ) -> Self {
        Self::build(b, [b.index(0), count, b.index(1)], inits, body)
    }

    /// `[lower, upper, step]`.
    pub fn bounds(self) -> [Value; 3] {
        [0, 1, 2].map(|i| self.operand(i))
    }

    /// Whether the bounds compare as unsigned numbers.
    pub fn is_unsigned(self) -> bool {
        self.attr("unsignedCmp").is_some()
    }

    /// Makes the bounds compare as those of `other` do.
    pub fn compared_as(self, other: Self) -> Self {
        if let Some(unsigned) = other.attr("unsignedCmp") {
            self.set_attr("unsignedCmp", unsigned);
        }
        self
    }

    /// The number of iterations, if the bounds are constants.
    pub fn static_trips(self) -> Option<i64> {
        let [lower, upper, step] = self.bounds().map(Value::as_int);
        let (span, step) = (upper?.checked_sub(lower?)?, step.filter(|&step| step > 0)?);
        (!self.is_unsigned()).then(|| (span.max(0) as u64).div_ceil(step as u64) as i64)
    }

    /// The first values of what the loop carries.
    pub fn inits(self) -> Vec<Value> {
        self.operands().split_off(3)
    }

    /// The induction variable.
    pub fn induction(self) -> Value {
        self.body().arg(0)
    }

    /// The carried values, as the body sees them.
    pub fn carried(self) -> Vec<Value> {
        self.body().args().split_off(1)
    }
}

impl If {
    /// A branch whose results are what the arms return.
    pub fn build(
        b: Builder,
        condition: Value,
        then: impl FnOnce(Builder) -> Vec<Value>,
        otherwise: impl FnOnce(Builder) -> Vec<Value>,
    ) -> Self {
        let then = b.region(&[], Opcode::ScfYield, |b, _| then(b));
        Self::from_arms(b, condition, then, b.region(&[], Opcode::ScfYield, |b, _| otherwise(b)))
    }

    /// A branch that adopts two finished, detached arms.
    pub fn from_arms(b: Builder, condition: Value, then: Block, otherwise: Block) -> Self {
        let results = types_of(&then.yielded());
        Self(
            b.op(Self::OPCODE)
                .operands(&[condition])
                .results(&results)
                .region(then)
                .region(otherwise)
                .build(),
        )
    }

    /// The condition.
    pub fn condition(self) -> Value {
        self.operand(0)
    }

    /// The arm that runs when the condition is `taken`; an `if` without results may have no `else`.
    pub fn arm(self, taken: bool) -> Option<Block> {
        self.region(usize::from(!taken))
    }
}

impl While {
    /// A loop. `before` returns the condition followed by the values that it forwards.
    pub fn build(
        b: Builder,
        inits: &[Value],
        before: impl FnOnce(Builder, &[Value]) -> Vec<Value>,
        after: impl FnOnce(Builder, &[Value]) -> Vec<Value>,
    ) -> Self {
        let before = b.region(&types_of(inits), Opcode::Condition, before);
        let forwarded = types_of(&before.yielded()[1..]);
        let after = b.region(&forwarded, Opcode::ScfYield, after);
        Self(b.op(Self::OPCODE).operands(inits).results(&forwarded).region(before).region(after).build())
    }

    /// The region that computes the condition.
    pub fn before(self) -> Block {
        self.body()
    }

    /// The region that runs while it holds.
    pub fn after(self) -> Block {
        self.region(1).expect("a while loop has two regions")
    }

    /// The condition.
    pub fn condition(self) -> Value {
        self.before().terminator().operand(0)
    }

    /// The values that go on to [`Self::after`], or become the results.
    pub fn forwarded(self) -> Vec<Value> {
        self.before().yielded().split_off(1)
    }
}
