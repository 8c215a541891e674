//! Expands `arr.sort`. A short axis gets a [`network`]. Otherwise an order of [`keys`] becomes `arr.sort_keys`, between
//! nests that fuse with what is around them, and any other comparator a merge sort.

mod keys;
mod network;

use arr_analysis::{Estimates, Range};
use arr_dialect::{Cast, Extent, Generate, Kind, Running, Sort, SortKeys, Sweep};
use arr_ir::scf::{If, While, types_of};
use arr_ir::{Builder, Element, Predicate, Value};

use self::keys::{Key, flip_sign, from_word, into_word};
use super::operand::{element, elements};
use super::sequence::by_lines;

/// The longest axis that gets a network, and the most ops that one may have.
const LONGEST_NETWORK: i64 = 32;
const MOST_OPS: i64 = 4096;

struct Sorting<'a> {
    sort: Sort,
    inputs: Vec<Value>,
    space: &'a [Extent],
    axis: usize,
    keys: Option<Vec<Key>>,
}

pub fn expand(b: Builder, sort: Sort) -> Vec<Value> {
    let (inputs, axis) = (sort.operands(), sort.axis());
    by_lines(b, (*sort, &inputs, axis), |space| {
        let sorting = Sorting { sort, inputs: inputs.clone(), space, axis, keys: keys::of(sort) };
        match (sorting.network_length(), &sorting.keys) {
            (Some(length), _) => sorting.by_network(b, length),
            (None, Some(keys)) => sorting.by_keys(b, keys),
            (None, None) => sorting.by_merging(b),
        }
    })
}

impl Sorting<'_> {
    /// The extent of the axis, if a network is small, and there are rows enough to repay compiling it.
    fn network_length(&self) -> Option<usize> {
        let length = self.space[self.axis].as_static().filter(|it| (1..=LONGEST_NETWORK).contains(it))?;
        let comparing = self.keys.as_ref().map_or(2 * self.sort.descendants().len(), |keys| 6 * keys.len());
        let ops = length * i64::from(length.ilog2()) * (comparing + 2 * self.inputs.len()) as i64;
        let rows = Estimates::LARGE.points(self.space) / length as f64 * Estimates::LARGE.repeats(*self.sort);
        (ops <= MOST_OPS && (length <= 4 || rows >= length as f64)).then_some(length as usize)
    }

    /// What there is for each axis, with that of the sorted axis moved to the end.
    fn axis_last<T: Copy>(&self, all: &[T]) -> Vec<T> {
        let mut all = all.to_vec();
        all[self.axis..].rotate_left(1);
        all
    }

    /// The inputs' elements at `index` along the line through `at`, which has the sorted axis last.
    fn tuple(&self, b: Builder, at: &[Value], index: Value) -> Vec<Value> {
        let mut at = at[..at.len() - 1].to_vec();
        at.insert(self.axis, b.resize(index, Element::Index));
        elements(b, &self.inputs, &at)
    }

    /// Sorts by each key in turn, from the least significant. The payload is the one result that is needed besides the
    /// key, or else where each tuple came from.
    fn by_keys(&self, b: Builder, keys: &[Key]) -> Vec<Value> {
        let (space, given) = (self.axis_last(self.space), keys[0].input(self.sort));
        let is_needed = |&input: &usize| self.sort.result(input).is_used() && Some(input) != given;
        let needed: Vec<_> = (0..self.inputs.len()).filter(is_needed).collect();
        let is_short = Range::of_extent(self.space[self.axis]).high <= i32::MAX.into();
        let mut sorted: Vec<Value> = Vec::new();
        for (number, key) in keys.iter().enumerate().rev() {
            let words = Generate::build(b, &space, |b, at| {
                let origin = sorted.get(1).map_or(at[at.len() - 1], |&origins| element(b, origins, at));
                let tuple = self.tuple(b, at, origin);
                let payload = match needed[..] {
                    [] if number == 0 => None,
                    [input] if number == 0 => Some(into_word(b, tuple[input])),
                    _ => Some(b.resize(origin, if is_short { Element::I32 } else { Element::I64 })),
                };
                std::iter::once(flip_sign(b, key.of(b, self.sort, &tuple))).chain(payload).collect()
            });
            sorted = SortKeys::build(b, &words.results(), None).results();
        }
        let result = |(input, array): (usize, &Value)| {
            let generate = Generate::build(b, self.space, |b, at| {
                let (at, ty) = (self.axis_last(at), array.ty());
                vec![match needed[..] {
                    _ if Some(input) == given => {
                        keys[0].restored(b, flip_sign(b, element(b, sorted[0], &at)))
                    }
                    _ if !needed.contains(&input) => b.zero(ty.element_type()),
                    [_] => {
                        from_word(b, element(b, sorted[1], &at), ty.element().expect("arrays hold scalars"))
                    }
                    _ => self.tuple(b, &at, element(b, sorted[1], &at))[input],
                }]
            });
            generate.result(0)
        };
        self.inputs.iter().enumerate().map(result).collect()
    }

    /// Merges runs of doubling width. Each round is a sweep, whose state is how far it has come in the earlier run.
    fn by_merging(&self, b: Builder) -> Vec<Value> {
        let arrays = Generate::build(b, self.space, |b, at| elements(b, &self.inputs, at)).results();
        let (length, types) = (self.space[self.axis].value(b), types_of(&arrays));
        let goes_on =
            |b: Builder, state: &[Value]| [&[b.cmpi(Predicate::Slt, state[0], length)], state].concat();
        let round = |b: Builder, state: &[Value]| {
            let (width, arrays) = (state[0], &state[1..]);
            let tuple = |b: Builder, at: &[Value], index: Value| {
                elements(b, arrays, &[&at[..self.axis], &[index], &at[self.axis + 1..]].concat())
            };
            let step = |b: Builder, state: &[Value], at: &[Value]| {
                let index = at[self.axis];
                let start = b.andi(index, b.muli(width, b.index(-2)));
                let [middle, end] =
                    [1, 2].map(|runs| b.minsi(b.addi(start, b.muli(width, b.index(runs))), length));
                let early = b.select(b.cmpi(Predicate::Eq, index, start), start, state[0]);
                let late = b.addi(middle, b.subi(index, early));
                let [has_early, has_late] =
                    [(early, middle), (late, end)].map(|it| b.cmpi(Predicate::Slt, it.0, it.1));
                let compare =
                    |b: Builder| vec![self.sort.precedes(b, &tuple(b, at, late), &tuple(b, at, early))];
                let takes_late =
                    If::build(b, b.andi(has_early, has_late), compare, |_| vec![has_late]).result(0);
                vec![
                    b.select(takes_late, early, b.addi(early, b.index(1))),
                    b.select(takes_late, late, early),
                ]
            };
            let inits = [b.index(0); 2];
            let merged = Sweep::along(b, self.space, (self.axis, false), arrays.len(), |b, at| {
                tuple(b, at, Running::build(b, Kind::Ordered, false, at, &inits, step).result(1))
            });
            [vec![b.addi(width, width)], Cast::all(b, &merged, &types)].concat()
        };
        While::build(b, &[vec![b.index(1)], arrays].concat(), goes_on, round).results().split_off(1)
    }
}
