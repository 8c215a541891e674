//! The forms that run a body at each index: `map`, `reduce`, `scan` and `update`.

use arr::build::{Binary, Kind, Outside, Scan, Start, Value};
use arr::{Element, Result, Scalar};

use crate::expression::elements;
use crate::primitive;
use crate::syntax::{Combiner, Expr, Nest};
use crate::translator::Values;
use crate::translator::{Scope, Translator};

impl<'a> Translator<'_, 'a> {
    pub fn map(&self, whole: &Expr, nest: &'a Nest<'a>, scope: &Scope<'_, 'a>, hints: &[Element]) -> Values {
        let (bound, extents) = self.bound(nest, scope)?;
        self.at(whole.at).generate(&extents, |index| self.point(nest, bound, index, scope, hints))
    }

    pub fn reduction(
        &self,
        whole: &Expr,
        nest: &'a Nest<'a>,
        combiner: &'a Combiner<'a>,
        scope: &Scope<'_, 'a>,
        hints: &[Element],
    ) -> Values {
        self.starting(combiner, scope, hints, |start, hints| {
            let (bound, extents) = self.bound(nest, scope)?;
            let body = |index: &[Value]| self.point(nest, bound, index, scope, hints);
            let combine = |sums: &[Value], terms: &[Value]| self.combine(combiner.function, sums, terms);
            self.at(whole.at).fold(Kind::Commutative, &extents, start, body, combine)
        })
    }

    pub fn scan(
        &self,
        whole: &Expr,
        nest: &'a Nest<'a>,
        combiner: &'a Combiner<'a>,
        scope: &Scope<'_, 'a>,
        hints: &[Element],
    ) -> Values {
        self.starting(combiner, scope, hints, |start, hints| {
            let (bound, extents) = self.bound(nest, scope)?;
            if extents.len() != 1 {
                return Err(self
                    .b
                    .error(format_args!("expected one extent to scan, but got {}", extents.len())));
            }
            let terms =
                self.at(whole.at).generate(&extents, |index| self.point(nest, bound, index, scope, hints))?;
            let kind = self.operation(combiner.function).map_or(Kind::Associative, |_| Kind::Commutative);
            let combine = |sums: &[Value], terms: &[Value]| self.combine(combiner.function, sums, terms);
            self.at(whole.at).scan(kind, Scan::along(0), &terms, start, combine)
        })
    }

    pub fn update(
        &self,
        whole: &Expr,
        nest: &'a Nest<'a>,
        array: &'a Expr<'a>,
        function: Option<&str>,
        scope: &Scope<'_, 'a>,
        hints: &[Element],
    ) -> Values {
        let (array, (bound, extents)) =
            (self.value(array, scope, hints.first().copied())?, self.bound(nest, scope)?);
        let (b, shape) = (self.at(whole.at), self.b.extents(array)?);
        let mut written = b.generate(&extents, |index| {
            let pair = self.point(nest, bound, index, scope, &[Element::Index, array.element()])?;
            let b = self.at(nest.body.at);
            let [position, value] = pair[..] else {
                return Err(b.error(format_args!("expected a position and a value, but got {}", pair.len())));
            };
            let position = self.components(position)?;
            // The skeleton would trim a subarray that is too long.
            let slice = b.generate(shape.get(position.len()..).unwrap_or_default(), |_| {
                Ok(vec![b.constant(Scalar::from_bits(array.element(), 0))?])
            })?[0];
            b.check_same_shape(slice, value)?;
            Ok([position, vec![value]].concat())
        })?;
        let values = written.remove(written.len() - 1);
        let kind = if function.is_some() { Kind::Commutative } else { Kind::Ordered };
        let combine =
            |old, new| match function.map_or(Ok(vec![new]), |it| self.combine(it, &[old], &[new]))?[..] {
                [element] => Ok(element),
                ref values => Err(b.error(format_args!("expected one value, but got {}", values.len()))),
            };
        Ok(vec![self.at(whole.at).accumulate(kind, array, &written, values, Outside::Fault, combine)?])
    }

    /// Calls `build` with what `combiner` starts from, and the hints for its terms.
    fn starting(
        &self,
        combiner: &'a Combiner<'a>,
        scope: &Scope<'_, 'a>,
        hints: &[Element],
        build: impl FnOnce(Start, &[Element]) -> Values,
    ) -> Values {
        match &combiner.neutral {
            Some(neutral) => {
                let neutral = self.values(neutral, scope, hints)?;
                build(Start::Values(&neutral), &elements(&neutral))
            }
            None => build(self.operation(combiner.function).map_or(Start::First, Start::Identity), hints),
        }
    }

    fn operation(&self, function: &str) -> Option<Binary> {
        primitive::binary(function).filter(|_| !self.by_name.contains_key(function))
    }

    /// An operator combines tuples part by part, and a function takes them whole.
    fn combine(&self, function: &str, sums: &[Value], terms: &[Value]) -> Values {
        match self.operation(function) {
            Some(_) => {
                sums.iter().zip(terms).map(|(&sum, &term)| self.primitive(function, &[sum, term])).collect()
            }
            None => self.apply(function, &[sums, terms].concat()),
        }
    }

    /// The body of a nest at `index`, which it sees as a scalar if `bound` is one.
    fn point(
        &self,
        nest: &'a Nest<'a>,
        bound: Value,
        index: &[Value],
        scope: &Scope<'_, 'a>,
        hints: &[Element],
    ) -> Values {
        let mut scope = scope.inner();
        let index = if bound.rank() == 0 { index[0] } else { self.array(index, Element::Index)? };
        scope.names.insert(nest.index, index);
        self.values(&nest.body, &scope, hints)
    }

    /// The bound of a nest, and its components.
    fn bound(&self, nest: &'a Nest<'a>, scope: &Scope<'_, 'a>) -> Result<(Value, Vec<Value>)> {
        let bound = self.value(&nest.bound, scope, None)?;
        self.at(nest.bound.at);
        Ok((bound, self.components(bound)?))
    }
}
