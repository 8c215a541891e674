//! `--arr-prepare-factors` stores the factors of a contraction in the form that is quickest to multiply. Each is used by many
//! points of the nest, which pays for storing it.
//!
//! Integers that fit 16 bits go two to a word, and the sum is taken in 32 bits where that gives the same result. Of two 16-bit
//! floats, the one with fewer elements is widened.
//!
//! ```mlir
//! generate (%i, %j) { fold (%k < 64) { extsi %a[%i, %k] * extsi %b[%k, %j] } }       // becomes
//! %x = generate (%i, %k < 32) { pair(%a[%i, 2 * %k], %a[%i, 2 * %k + 1]) }           // and %y likewise
//! generate (%i, %j) { fold (%k < 32) { arr.dot_pairs %x[%i, %k], %y[%k, %j] } }
//! ```

use arr_analysis::combiner::operators;
use arr_analysis::{Estimates, Range, effects};
use arr_dialect::{Extent, Extract, Fold, Generate, Scheduled, Stage};
use arr_ir::pass::Pass;
use arr_ir::{Builder, Element, Mapping, Op, Opcode, Predicate, Value};
use arr_machine::costs::FEWEST_SHARERS;

/// The most ops that compute one factor.
const MOST_OPS: usize = 64;

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-prepare-factors",
    summary: "Store the narrow factors of a contraction in pairs, or widened",
    options: &[],
    run: |pass| {
        crate::in_functions(pass.module, Some(Stage::Vectorize), |func, calls, settings| {
            let (mut has_changed, estimates) = (false, Estimates::of(func));
            for it in func.find_all(|op| Contraction::of(Fold::of(op)?, estimates)) {
                if it.pair().is_some() {
                    settings.remark(*it.nest, "multiplies integers in pairs");
                    has_changed = true;
                } else {
                    has_changed |= it.widen().is_some();
                }
            }
            if has_changed {
                arr_transform::simplify(*func, calls);
            }
        })
    },
};

/// Sums of products within a generate.
struct Contraction {
    nest: Generate,
    fold: Fold,
    estimates: Estimates,
}

/// A factor that many points share.
struct Factor {
    value: Value,
    /// The ops within the nest that compute it, each after its operands.
    slice: Vec<Op>,
    /// The axes that it depends on, of the nest's and then the fold's.
    axes: Vec<usize>,
}

impl Contraction {
    fn of(fold: Fold, estimates: Estimates) -> Option<Self> {
        let nest = fold.parent().and_then(Generate::of)?;
        let is_sum =
            |op: Op| matches!(op.opcode(), Opcode::AddI | Opcode::AddF) && !op.result(0).ty().is_shaped();
        // A factor is stored before the nest, so its reads must rest on no check within.
        let is_checked = std::iter::successors(fold.previous(), |op| op.previous()).any(effects::may_check);
        let fits = operators(fold.combiner())?.into_iter().all(is_sum)
            && !is_checked
            && fold.body().body_ops().into_iter().all(is_plain)
            && !Extent::dynamic(&fold.extents()).into_iter().any(|extent| extent.is_defined_in(*nest))
            && !nest.ancestors().any(|op| op.states_schedule())
            && !nest.states_schedule()
            && !fold.states_schedule();
        fits.then_some(Self { nest, fold, estimates })
    }

    fn indices(&self) -> Vec<Value> {
        [self.nest.nest().indices(), self.fold.nest().indices()].concat()
    }

    fn extents(&self) -> Vec<Extent> {
        [self.nest.extents(), self.fold.extents()].concat()
    }

    fn factors(&self, product: Op) -> Option<[Factor; 2]> {
        Some([self.factor(product.operand(0))?, self.factor(product.operand(1))?])
    }

    fn factor(&self, value: Value) -> Option<Factor> {
        let (mut slice, indices) = (Vec::new(), self.indices());
        self.gather(value, &mut slice)?;
        let is_used = |&axis: &usize| {
            indices[axis] == value || slice.iter().any(|op| op.operands().contains(&indices[axis]))
        };
        let axes: Vec<_> = (0..indices.len()).filter(is_used).collect();
        let others = self.nest.extents().into_iter().enumerate().filter(|(axis, _)| !axes.contains(axis));
        let sharers = self.estimates.points(&others.map(|it| it.1).collect::<Vec<_>>());
        (sharers >= FEWEST_SHARERS && !axes.is_empty()).then_some(Factor { value, slice, axes })
    }

    fn gather(&self, value: Value, slice: &mut Vec<Op>) -> Option<()> {
        if let Some(op) = value.def().filter(|&op| self.nest.contains(op) && !slice.contains(&op)) {
            (is_plain(op) && slice.len() < MOST_OPS && op.descendants().is_empty()).then_some(())?;
            op.operands().into_iter().try_for_each(|operand| self.gather(operand, slice))?;
            slice.push(op);
        }
        Some(())
    }

    /// An array over the axes of `factor`, with these `extents`. Its `element` is given the indices of all axes.
    fn store(
        &self,
        factor: &Factor,
        extents: &[Extent],
        element: impl FnOnce(Builder, Vec<Value>) -> Value,
    ) -> Value {
        let b = Builder::before(*self.nest);
        let mut own: Vec<_> = factor.axes.iter().map(|&axis| extents[axis]).collect();
        // Its reads are within bounds only if the fold has a term.
        let others = (0..extents.len()).filter(|axis| !factor.axes.contains(axis)).map(|axis| extents[axis]);
        let doubtful: Vec<_> = others.filter(|&extent| Range::of_extent(extent).low <= 0).collect();
        let runs = Extent::occupied(b, &doubtful);
        if !doubtful.is_empty()
            && !factor.slice.iter().filter_map(|&op| Extract::of(op)).all(is_always_inside)
        {
            own[0] = b.select(runs, own[0].value(b), b.index(0)).into();
        }
        let body = |b: Builder, at: &[Value]| {
            let mut all = vec![b.index(0); extents.len()];
            factor.axes.iter().zip(at).for_each(|(&axis, &index)| all[axis] = index);
            vec![element(b, all)]
        };
        Generate::build(b, &own, body).result(0)
    }

    fn evaluate(&self, b: Builder, factor: &Factor, at: &[Value]) -> Value {
        let mut mapping = Mapping::of(&self.indices(), at);
        factor.slice.iter().for_each(|&op| _ = mapping.clone_op(b, op));
        mapping.get(factor.value)
    }

    fn widen(&self) -> Option<()> {
        let extents = self.extents();
        let size = |it: &Factor| {
            self.estimates.points(&it.axes.iter().map(|&axis| extents[axis]).collect::<Vec<_>>())
        };
        let smaller = |term: Value| {
            let [x, y] = self.factors(term.defined_by(Opcode::MulF)?)?;
            Some(if size(&x) <= size(&y) { x } else { y })
                .filter(|it| it.value.defined_by(Opcode::Decode).is_some_and(|op| self.fold.contains(op)))
        };
        let mut has_changed = false;
        for number in 0..self.fold.inits().len() {
            let Some(factor) = smaller(self.fold.body().yielded()[number]) else { continue };
            let wide = self.store(&factor, &extents, |b, at| self.evaluate(b, &factor, &at));
            factor.value.replace_with(factor.read(Builder::after_value(factor.value), wide, &self.indices()));
            has_changed = true;
        }
        has_changed.then_some(())
    }

    fn pair(&self) -> Option<()> {
        let (fold, rank, mut extents) = (self.fold, self.nest.extents().len(), self.extents());
        let narrow = |(term, sum): (Value, Value)| {
            let product = unextended(term).defined_by(Opcode::MulI).filter(|it| bits(it.result(0)) >= 32)?;
            let [x, y] = [0, 1].map(|side| Range::of(product.operand(side)));
            let count =
                fold.extents().into_iter().map(Range::of_extent).fold(Range::exactly(1), Range::times);
            let is_cut = |user: Op| user.is(Opcode::TruncI) && bits(user.result(0)) <= 32;
            let is_exact = bits(sum) == 32
                || sum.users().into_iter().all(is_cut)
                || x.times(y).times(count).within(Range::full(Element::I32));
            (is_exact && [x, y].iter().all(|it| it.within(Range::full(Element::I16))))
                .then(|| self.factors(product))?
        };
        let terms: Vec<_> =
            fold.body().yielded().into_iter().zip(fold.results()).map(narrow).collect::<Option<_>>()?;
        let is_common = |axis: &usize| terms.iter().flatten().all(|factor| factor.axes.contains(axis));
        let axis = (rank..extents.len())
            .filter(is_common)
            .max_by_key(|&axis| self.estimates.extent(extents[axis]) as i64)?;

        let (b, whole) = (Builder::before(*self.nest), extents[axis]);
        extents[axis] = match whole {
            Extent::Static(length) => Extent::Static(length - length / 2),
            Extent::Dynamic(length) => b.binary(Opcode::CeilDivSI, length, b.index(2)).into(),
        };
        let mut stored: Vec<(Value, Value)> = Vec::new();
        for factor in terms.iter().flatten() {
            if stored.iter().all(|it| it.0 != factor.value) {
                stored.push((
                    factor.value,
                    self.store(factor, &extents, |b, at| self.word(b, factor, at, axis)),
                ));
            }
        }
        let b = Builder::before(*fold);
        let body = |b: Builder, inner: &[Value]| {
            let at = [&self.nest.nest().indices(), inner].concat();
            let word = |factor: &Factor| {
                factor.read(b, stored.iter().find(|it| it.0 == factor.value).expect("stored").1, &at)
            };
            terms.iter().map(|[x, y]| b.binary(Opcode::DotPairs, word(x), word(y))).collect()
        };
        let add = |b: Builder, sums: &[Value], terms: &[Value]| {
            sums.iter().zip(terms).map(|(&sum, &term)| b.addi(sum, term)).collect()
        };
        let zeros = vec![b.zero(b.ty(Element::I32)); terms.len()];
        let paired = Fold::build(b, fold.kind(), &extents[rank..], &zeros, body, add);
        let total = |(init, sum): (Value, Value)| {
            b.addi(init, b.resize(sum, init.ty().element().expect("an integer")))
        };
        fold.replace_with(&fold.inits().into_iter().zip(paired.results()).map(total).collect::<Vec<_>>());
        Some(())
    }

    /// Two successive values of `factor` along `axis`. After an odd number of them comes a zero.
    fn word(&self, b: Builder, factor: &Factor, mut at: Vec<Value>, axis: usize) -> Value {
        let (first, last) = (b.muli(at[axis], b.index(2)), b.subi(self.extents()[axis].value(b), b.index(1)));
        let [low, high] = [first, b.minsi(b.addi(first, b.index(1)), last)].map(|index| {
            at[axis] = index;
            b.resize(self.evaluate(b, factor, &at), Element::I32)
        });
        let high = b.select(b.cmpi(Predicate::Slt, first, last), high, b.zero(high.ty()));
        b.binary(
            Opcode::OrI,
            b.andi(low, b.int(low.ty(), 0xffff)),
            b.binary(Opcode::ShLI, high, b.int(high.ty(), 16)),
        )
    }
}

impl Factor {
    fn read(&self, b: Builder, stored: Value, at: &[Value]) -> Value {
        Extract::build(b, stored, &self.axes.iter().map(|&axis| at[axis]).collect::<Vec<_>>(), true)
    }
}

/// Whether `op` cannot fault where it stands.
fn is_plain(op: Op) -> bool {
    effects::is_primitive(op) && effects::is_speculatable(op)
        || Extract::of(op).is_some_and(|read| read.in_bounds() && !read.result(0).ty().is_shaped())
}

fn is_always_inside(read: Extract) -> bool {
    arr_analysis::Prover::unguarded(*read).proves_in_bounds(read)
}

fn bits(value: Value) -> u32 {
    value.ty().element().filter(|&it| it != Element::Index).map_or(0, Element::bits)
}

fn unextended(value: Value) -> Value {
    value.defined_by(Opcode::ExtSI).map_or(value, |op| unextended(op.operand(0)))
}
