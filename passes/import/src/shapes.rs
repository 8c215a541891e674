//! What is known about extents at one point of the program, so that none is read or checked twice.

use arr_dialect::{Cast, Check, Dim, Extent, fault};
use arr_ir::{Builder, Predicate, Scope, ScopedMap, Type, Value};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Subject {
    /// One axis of an array.
    Axis(Value, usize),
    /// An `index` that a check has shown to equal another extent.
    Checked(Value),
}

/// Facts that hold where the walk stands. Each comes from an op that dominates that point.
#[derive(Default)]
pub struct Shapes {
    facts: ScopedMap<Subject, Extent>,
}

impl Shapes {
    pub fn enter(&self) -> Scope {
        self.facts.enter()
    }

    /// Forgets what was learned in the block.
    pub fn leave(&mut self, scope: Scope) {
        self.facts.leave(scope);
    }

    /// The one spelling of all the extents that are known to equal `extent`.
    pub fn canonical(&self, mut extent: Extent) -> Extent {
        while let Extent::Dynamic(value) = extent
            && let Some(&equal) = self.facts.get(&Subject::Checked(value))
        {
            extent = equal;
        }
        extent
    }

    pub fn extents(&mut self, b: Builder, array: Value) -> Vec<Extent> {
        let array = sharpest(array);
        let extent = |(axis, fixed): (usize, Option<i64>)| {
            let known = fixed.map(Extent::Static).or(self.facts.get(&Subject::Axis(array, axis)).copied());
            let extent = known.unwrap_or_else(|| Dim::build(b, array, axis));
            self.facts.learn(Subject::Axis(array, axis), extent);
            self.canonical(extent)
        };
        array.ty().shape().into_iter().enumerate().map(extent).collect()
    }

    /// `array`, which is known to have `extents`, with all the static ones in its type.
    pub fn shaped(&mut self, b: Builder, array: Value, extents: &[Extent]) -> Value {
        let array = sharpest(array);
        let axes = array.ty().shape().into_iter().zip(extents);
        let shape: Vec<_> = axes.map(|(own, &extent)| self.canonical(extent).as_static().or(own)).collect();
        let array = match shape == array.ty().shape() {
            true => array,
            false => self.cast(b, array, Type::tensor(&shape, array.ty().element_type())),
        };
        for (axis, &extent) in extents.iter().enumerate() {
            self.facts.learn(Subject::Axis(array, axis), extent);
        }
        array
    }

    /// `value` as type `ty`.
    pub fn cast(&mut self, b: Builder, value: Value, ty: Type) -> Value {
        if value.ty() == ty {
            return value;
        }
        let mut source = sharpest(value);
        let extents = self.extents(b, source);
        // A clash that constants bring to light is still an error at run time, in code that may never run.
        if extent_pairs(source.ty(), ty).any(|(from, to)| from.is_some() && to.is_some() && from != to) {
            source = Cast::build(b, source, Type::tensor(&vec![None; ty.rank()], ty.element_type()));
        }
        let cast = Cast::build(b, source, ty);
        for (axis, extent) in extents.into_iter().enumerate() {
            self.facts.learn(Subject::Axis(cast, axis), extent);
        }
        cast
    }

    /// Checks at run time that two extents are equal, unless that is known.
    pub fn expect_equal(&mut self, b: Builder, expected: Extent, actual: Extent) {
        let (expected, actual) = (self.canonical(expected), self.canonical(actual));
        if expected == actual {
            return;
        }
        let values = [expected.value(b), actual.value(b)];
        Check::build(b, b.cmpi(Predicate::Eq, values[0], values[1]), fault::WRONG_EXTENT, &values);
        match (expected, actual) {
            (equal, Extent::Dynamic(value)) | (Extent::Dynamic(value), equal) => {
                self.facts.learn(Subject::Checked(value), equal);
            }
            (Extent::Static(_), Extent::Static(_)) => {}
        }
    }

    /// Checks that `array` has `extents`, and gives it with the static ones in its type.
    pub fn expect_extents(&mut self, b: Builder, array: Value, extents: &[Extent]) -> Value {
        for (actual, &expected) in self.extents(b, array).into_iter().zip(extents) {
            self.expect_equal(b, expected, actual);
        }
        self.shaped(b, array, extents)
    }

    /// Checks that some extents are all equal, and gives that extent. A static one is the one expected.
    pub fn common(&mut self, b: Builder, extents: &[Extent]) -> Extent {
        let fixed = extents.iter().find(|&&extent| self.canonical(extent).as_static().is_some());
        let expected = *fixed.unwrap_or(&extents[0]);
        for &actual in extents {
            self.expect_equal(b, expected, actual);
        }
        self.canonical(expected)
    }
}

/// `array` before the casts that only forget extents.
pub fn sharpest(mut array: Value) -> Value {
    while let Some(source) = Cast::defining(array).map(Cast::source)
        && extent_pairs(source.ty(), array.ty()).all(|(from, to)| to.is_none() || from == to)
    {
        array = source;
    }
    array
}

fn extent_pairs(from: Type, to: Type) -> impl Iterator<Item = (Option<i64>, Option<i64>)> {
    from.shape().into_iter().zip(to.shape())
}
