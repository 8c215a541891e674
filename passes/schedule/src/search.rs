//! The search over layouts, for the least cost of all nests and conversions together.
//!
//! A layout pays only if the arrays that a nest reads and writes change together, so the first moves are whole
//! *families*: the axes that nests join by indexing them with one index. A family is tried, each member that is
//! better off without is taken out again, and the move stands if the total fell. Then each class tries each of its
//! layouts alone. A move prices only the nests that it touches, so the time is polynomial.

use std::collections::HashMap;

use arr_analysis::{Linear, cost};
use arr_dialect::{Layout, Nest};
use arr_ir::{Dialect, Type, Value};
use petgraph::unionfind::UnionFind;

use crate::access::accesses;
use crate::arrays::{Arrays, repeats};
use crate::choose::{Chooser, Cost, Decision};
use crate::flows::is_in_nest;

/// Stands for whatever width the nests turn out to have.
const ANY_WIDTH: usize = 1024;
const LARGEST_RECORD: i64 = 64;
/// A layout must win by this factor on the nests that it touches.
const MARGIN: f64 = 0.95;
/// Reading, shuffling and writing one element, with the traffic to memory.
const CONVERSION: f64 = 1.0;

/// An outermost nest or a conversion, with how often it runs.
enum Part {
    Nest(Nest, f64),
    Conversion([usize; 2], f64),
}

struct Search<'a> {
    chooser: &'a Chooser<'a>,
    arrays: &'a Arrays,
    parts: Vec<Part>,
    /// The classes of each part, and the parts of each class.
    classes: Vec<Vec<usize>>,
    touched: Vec<Vec<usize>>,
    layouts: Vec<Layout>,
    priced: HashMap<(usize, Vec<Layout>), Cost>,
}

/// The layout of each class, and the decisions for the nests under those. Only if `varies` is any layout chosen.
pub fn cheapest(chooser: &Chooser, arrays: &Arrays, varies: bool) -> (Vec<Layout>, Vec<Decision>) {
    let mut search = Search::new(chooser, arrays);
    if varies {
        let families = search.families();
        families.iter().for_each(|family| search.try_family(family));
        families.iter().flatten().for_each(|&member| search.try_family(&[member]));
    }
    let plans = search.nests().map(|nest| chooser.plan(*nest, &search.layouts));
    let decisions: Vec<_> = plans.flat_map(|plan| plan.decisions).collect();
    (search.with_widths(&decisions), decisions)
}

impl<'a> Search<'a> {
    fn new(chooser: &'a Chooser, arrays: &'a Arrays) -> Self {
        let (mut parts, mut classes) = (Vec::new(), Vec::new());
        for &(func, frequency) in &arrays.functions {
            for op in
                func.descendants().into_iter().filter(|op| op.dialect() == Dialect::Arr && !is_in_nest(*op))
            {
                if let Some(nest) = Nest::of(op) {
                    parts.push(Part::Nest(nest, frequency * repeats(op)));
                    classes.push(accesses(nest).iter().map(|access| arrays.class_of(access.array)).collect());
                } else if let Some(conversion) = arr_dialect::Relayout::of(op) {
                    let time = frequency * repeats(op) * cost::size(op.result(0)) * CONVERSION;
                    parts.push(Part::Conversion(arrays.ends(conversion), time));
                    classes.push(arrays.ends(conversion).to_vec());
                }
            }
        }
        let mut touched = vec![Vec::new(); arrays.classes.len()];
        for (part, classes) in classes.iter_mut().enumerate() {
            let classes: &mut Vec<usize> = classes;
            classes.sort_unstable();
            classes.dedup();
            classes.iter().for_each(|&class| touched[class].push(part));
        }
        let layouts = arrays.classes.iter().map(|class| class.fixed.unwrap_or(Layout::RowMajor)).collect();
        Self { chooser, arrays, parts, classes, touched, layouts, priced: HashMap::new() }
    }

    fn nests(&self) -> impl Iterator<Item = Nest> {
        self.parts.iter().filter_map(|part| if let Part::Nest(nest, _) = part { Some(*nest) } else { None })
    }

    /// The classes whose layout is ours to choose, and that are used often enough to pay for their conversions.
    fn free_classes(&self) -> Vec<bool> {
        let mut balance = vec![0.0; self.layouts.len()];
        for part in &self.parts {
            match *part {
                Part::Conversion(ends, time) => ends.into_iter().for_each(|class| balance[class] -= time),
                Part::Nest(nest, frequency) => {
                    for access in accesses(nest) {
                        let uses = frequency * access.count(nest);
                        balance[self.arrays.class_of(access.array)] += uses * CONVERSION / 2.0;
                    }
                }
            }
        }
        let classes = self.arrays.classes.iter().zip(balance);
        classes.map(|(class, balance)| class.fixed.is_none() && !class.is_inner && balance > 0.0).collect()
    }

    /// Lists of a class and an axis.
    fn families(&self) -> Vec<Vec<(usize, usize)>> {
        let (is_free, mut members, mut numbers) = (self.free_classes(), Vec::new(), HashMap::new());
        let (mut sets, mut first_along) = (UnionFind::<usize>::new_empty(), HashMap::new());
        for access in self.nests().flat_map(accesses) {
            let class = self.arrays.class_of(access.array);
            for (axis, &index) in
                access.indices.iter().enumerate().filter(|pair| has_records(access.array, pair.0))
            {
                let Some(index) = Linear::of(index).as_atom().filter(|_| is_free[class]) else { continue };
                let number = *numbers.entry((class, axis)).or_insert_with(|| {
                    members.push((class, axis));
                    sets.new_set()
                });
                sets.union(number, *first_along.entry(index).or_insert(number));
            }
        }
        let mut families = vec![Vec::<(usize, usize)>::new(); members.len()];
        for (number, member) in members.into_iter().enumerate() {
            families[sets.find_mut(number)].push(member);
        }
        families.retain(|family| !family.is_empty());
        families
    }

    fn try_family(&mut self, family: &[(usize, usize)]) {
        let classes: Vec<_> = family.iter().map(|member| member.0).collect();
        let old: Vec<_> = classes.iter().map(|&class| self.layouts[class]).collect();
        let before = self.cost_around(&classes);
        for &(class, axis) in family {
            self.layouts[class] = Layout::Blocked { axis, width: ANY_WIDTH };
        }
        for (&class, &layout) in classes.iter().zip(&old) {
            let with = self.cost_around(&[class]);
            let tried = std::mem::replace(&mut self.layouts[class], layout);
            if with.beats(self.cost_around(&[class]), 1.0) {
                self.layouts[class] = tried;
            }
        }
        if !self.cost_around(&classes).beats(before, MARGIN) {
            classes.into_iter().zip(old).for_each(|(class, layout)| self.layouts[class] = layout);
        }
    }

    /// The cost of all that touches `classes`.
    fn cost_around(&mut self, classes: &[usize]) -> Cost {
        let mut parts: Vec<_> = classes.iter().flat_map(|&class| self.touched[class].clone()).collect();
        parts.sort_unstable();
        parts.dedup();
        parts.into_iter().map(|part| self.cost(part)).sum()
    }

    fn cost(&mut self, part: usize) -> Cost {
        let layouts = &self.layouts;
        match self.parts[part] {
            Part::Conversion([from, to], time) => {
                Cost::from(if layouts[from] == layouts[to] { 0.0 } else { time })
            }
            Part::Nest(nest, frequency) => {
                let key = (part, self.classes[part].iter().map(|&class| layouts[class]).collect());
                *self
                    .priced
                    .entry(key)
                    .or_insert_with(|| self.chooser.plan(*nest, layouts).cost.times(frequency))
            }
        }
    }

    /// The layouts, each chosen one as wide as the widest nest that runs along it.
    fn with_widths(&self, decisions: &[Decision]) -> Vec<Layout> {
        let mut widths = vec![1; self.layouts.len()];
        for decision in decisions {
            let Ok(choice) = &decision.outcome else { continue };
            let lane = decision.nest.indices()[choice.lanes.axis];
            for access in accesses(decision.nest) {
                let class = self.arrays.class_of(access.array);
                let index = self.layouts[class].blocking().and_then(|(axis, _)| access.indices.get(axis));
                if index.is_some_and(|&index| Linear::of(index).coefficient(lane) == 1) {
                    widths[class] = widths[class].max(choice.lanes.count);
                }
            }
        }
        let settle = |(class, width): (usize, usize)| match self.layouts[class] {
            layout if self.arrays.classes[class].fixed.is_some() => layout,
            Layout::Blocked { axis, .. } if width > 1 => Layout::Blocked { axis, width },
            _ => Layout::RowMajor,
        };
        widths.into_iter().enumerate().map(settle).collect()
    }
}

/// Whether what follows `axis` is a record: small enough that a block of them stays in cache. After a last axis nothing
/// does, and blocking it would only pad the rows.
fn has_records(array: Value, axis: usize) -> bool {
    let fields = Type::tensor(&array.ty().shape()[axis + 1..], array.ty().element_type());
    fields.rank() > 0 && fields.static_size().is_some_and(|size| size <= LARGEST_RECORD)
}
