//! Brackets a contraction by cost, summing each axis as soon as no other factor needs it.
//!
//! This one rule stands for associativity, commutativity and moving a factor out of a sum, which as rules of
//! their own would fill the e-graph with every subset of the factors.

use arr_array::Element;

use crate::cost::BYTE;
use crate::function::number;
use crate::{Extent, Flags, Graph, Index, Operator, Read, Skeleton, Term};

/// Every bracketing of this many factors is priced. Of more, the cheapest pairs are contracted first.
const MOST_EXACT: usize = 8;

/// A set of axes.
type Axes = u64;

struct Factor {
    read: Read,
    axes: Axes,
}

/// The factors of a contraction, which become fewer as they are contracted.
struct Planner<'a> {
    graph: &'a mut Graph,
    term: &'a Term,
    factors: Vec<Factor>,
    free: Axes,
    /// The likely extent of each axis.
    extents: Vec<f64>,
}

fn members(set: u64) -> impl Iterator<Item = usize> {
    let rest = std::iter::successors(Some(set), |rest| Some(rest & rest.wrapping_sub(1)));
    rest.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
}

fn set_of(members: impl IntoIterator<Item = usize>) -> u64 {
    members.into_iter().fold(0, |set, member| set | 1 << member)
}

/// `Σ(j, k) a[i, j] · b[j, k] · c[k] = Σ(j) a[i, j] · (Σ(k) b[j, k] · c[k])`, `Σ(j) a[i] · b[j] = a[i] · Σ(j) b[j]`,
/// and so on.
pub fn rebracket(graph: &mut Graph, term: &Term) -> Option<Read> {
    let Skeleton::Contract(plus, _) = term.skeleton else { return None };
    let count = term.reads.len();
    let is_common = |axis| term.reads.iter().all(|read| read.uses(axis));
    let has_no_choice = count == 1 || count == 2 && (term.rank..term.space.len()).all(is_common);
    // Sets of axes and of factors are words, and the planner may add a factor.
    let is_too_large = term.space.len().max(count + 1) > u64::BITS as usize;
    if has_no_choice || is_too_large {
        return None;
    }
    let product = Planner::new(graph, term, plus)?.contract_all();
    if !term.element.is_float() || term.bound().iter().all(|extent| extent.is_at_least(1)) {
        return Some(product);
    }
    // An empty sum is zero, but an infinite factor that has moved out of it would make it NaN.
    let occupied = Term {
        skeleton: Skeleton::Occupied,
        element: Element::I1,
        space: term.bound().to_vec(),
        rank: 0,
        reads: Vec::new(),
    };
    let empty = if plus == Operator::Add { number(term.element, 0) } else { plus.identity(term.element)? };
    let reads = vec![graph.add(occupied), product, graph.constant(empty)];
    Some(graph.apply(Operator::Select, Flags::default(), term.shape(), reads))
}

impl<'a> Planner<'a> {
    fn new(graph: &'a mut Graph, term: &'a Term, plus: Operator) -> Option<Self> {
        let mut factors: Vec<_> =
            term.reads.iter().map(|read| Factor { read: read.clone(), axes: set_of(read.axes()) }).collect();
        // Axes that nothing uses are those of a factor of ones, which counts them.
        let idle = set_of((term.rank..term.space.len()).filter(|&axis| !term.uses(axis)));
        if idle != 0 {
            let one = plus.times(term.element)?.identity(term.element)?;
            factors.push(Factor { read: graph.constant(one), axes: idle });
        }
        let extents = term.space.iter().map(|extent| Extent::points([extent], graph.guess())).collect();
        Some(Self { graph, term, factors, free: set_of(0..term.rank), extents })
    }

    fn contract_all(mut self) -> Read {
        for factor in 0..self.factors.len() {
            let kept = self.kept(1 << factor);
            self.factors[factor] = contract(self.graph, self.term, &[&self.factors[factor]], kept, false);
        }
        while self.factors.len() > MOST_EXACT {
            self.contract_cheapest_pair();
        }
        let splits = self.best_splits();
        self.build(&splits, splits.len() as u64 - 1).read
    }

    /// The axes of the product of a set of factors: those that the result or another factor has too.
    fn kept(&self, set: u64) -> Axes {
        let (mut inside, mut outside) = (0, self.free);
        for (position, factor) in self.factors.iter().enumerate() {
            if set >> position & 1 == 1 {
                inside |= factor.axes;
            } else {
                outside |= factor.axes;
            }
        }
        inside & outside
    }

    /// The cost of one contraction of two factors, which between them have `axes`.
    fn price(&self, axes: Axes, kept: Axes) -> f64 {
        let points = |axes| members(axes).map(|axis| self.extents[axis]).product::<f64>();
        2.0 * points(axes) + points(kept) * self.term.element.bytes() as f64 * BYTE
    }

    fn contract_cheapest_pair(&mut self) {
        let pairs = (0..self.factors.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
        let priced = pairs.map(|(first, second)| {
            let kept = self.kept(set_of([first, second]));
            (self.price(self.factors[first].axes | self.factors[second].axes, kept), first, second, kept)
        });
        let (_, first, second, kept) =
            priced.min_by(|a, b| a.0.total_cmp(&b.0)).expect("there are several factors");
        let second = self.factors.remove(second);
        self.factors[first] = contract(self.graph, self.term, &[&self.factors[first], &second], kept, false);
    }

    /// For each set of factors, one side of its cheapest bracketing.
    fn best_splits(&self) -> Vec<u64> {
        let sets = 1 << self.factors.len();
        let kept: Vec<_> = (0..sets as u64).map(|set| self.kept(set)).collect();
        let (mut costs, mut splits) = (vec![0.0; sets], vec![0; sets]);
        for set in (1..sets).filter(|set| !set.is_power_of_two()) {
            let sides = std::iter::successors(Some(set), |side| Some(side.checked_sub(1)? & set));
            let priced = sides.filter(|&side| side != 0 && side < set ^ side).map(|side| {
                let step = self.price(kept[side] | kept[set ^ side], kept[set]);
                (costs[side] + costs[set ^ side] + step, side as u64)
            });
            (costs[set], splits[set]) =
                priced.min_by(|a, b| a.0.total_cmp(&b.0)).expect("the set can be split");
        }
        splits
    }

    fn build(&mut self, splits: &[u64], set: u64) -> Factor {
        if set.is_power_of_two() {
            let Factor { read, axes } = &self.factors[set.trailing_zeros() as usize];
            return Factor { read: read.clone(), axes: *axes };
        }
        let side = splits[set as usize];
        let (left, right, kept) = (self.build(splits, side), self.build(splits, set ^ side), self.kept(set));
        contract(self.graph, self.term, &[&left, &right], kept, set as usize == splits.len() - 1)
    }
}

/// The product of some factors of `term`, summed over all their axes but those `kept`.
fn contract(graph: &mut Graph, term: &Term, factors: &[&Factor], kept: Axes, is_result: bool) -> Factor {
    let reads: Vec<_> = factors.iter().map(|factor| factor.read.clone()).collect();
    let mut free: Vec<_> = members(kept).collect();
    if !is_result {
        // Rows stay rows and columns stay columns, so that the product is laid out as a programmer's would be.
        let depth = |axis: &usize| {
            reads.iter().filter_map(|read| read.axes().iter().position(|other| other == axis)).max()
        };
        free.sort_by_key(|axis| (depth(axis), axis + 1 == term.rank));
    }
    let bound: Vec<_> = members(factors.iter().fold(0, |axes, factor| axes | factor.axes) & !kept).collect();
    let read = graph.add(term.reading(reads).over(&free, &bound)).at(&Index::all(free));
    Factor { read, axes: kept }
}
