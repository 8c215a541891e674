//! The search over layouts, for the least cost of all nests and conversions together.
//!
//! A layout pays only if the arrays that a nest reads and writes change together, so the first moves are whole
//! *families*: the axes that nests join by indexing them with one index. A family is tried, each member that is
//! better off without is taken out again, and the move stands if the total fell. Then each class tries each of its
//! layouts alone. A move prices only the nests that it touches, so the time is polynomial.

use std::collections::HashMap;

use arr_analysis::{Access, CallGraph, Description, Estimates, Summary};
use arr_dialect::{Layout, Nest};
use arr_ir::{Op, Type, Value};
use arr_machine::costs::{BLOCKED_RECORD, CONVERSION};
use arr_machine::{Plan, Price};
use petgraph::unionfind::UnionFind;

use super::arrays::Arrays;
use super::flows::is_in_nest;
use crate::nests::outermost_nests;

/// Stands for whatever width the nests turn out to have.
const ANY_WIDTH: usize = 1024;
/// A layout must win by this factor on the nests that it touches.
const MARGIN: f64 = 0.95;

/// An outermost nest, or a conversion between two classes with its cycles.
enum Part {
    Nest(Box<Kernel>),
    Conversion([usize; 2], f64),
}

struct Kernel {
    nest: Nest,
    summary: Summary,
    estimates: Estimates,
    /// How often it runs.
    repeats: f64,
    /// Made only once the nest is priced.
    description: Option<Description>,
}

struct Search<'a> {
    model: arr_machine::Search<'a>,
    calls: &'a CallGraph,
    arrays: &'a Arrays,
    parts: Vec<Part>,
    /// The classes of each part, and the parts of each class.
    classes: Vec<Vec<usize>>,
    touched: Vec<Vec<usize>>,
    layouts: Vec<Layout>,
    plans: HashMap<(usize, Vec<Layout>), Plan>,
}

/// The layout of each class. Only if `varies` is any chosen.
pub fn cheapest(model: arr_machine::Search, arrays: &Arrays, calls: &CallGraph, varies: bool) -> Vec<Layout> {
    let mut search = Search::new(model, arrays, calls);
    if varies {
        let families = search.families();
        families.iter().for_each(|family| search.try_family(family));
        families.iter().flatten().for_each(|&member| search.try_family(&[member]));
    }
    (0..arrays.classes.len()).map(|class| search.with_width(class)).collect()
}

impl Kernel {
    /// How many elements `access` takes in all runs of the nest.
    fn count(&self, access: &Access) -> f64 {
        let around = access.op.ancestors().take_while(|&op| self.nest.contains(op));
        let within = access.read().map_or(self.estimates.trips(access.op), |_| 1.0);
        let cell: f64 = self.estimates.shape(access.array)[access.subscripts.len()..].iter().product();
        self.repeats * cell * within * around.map(|op| self.estimates.trips(op)).product::<f64>()
    }
}

impl<'a> Search<'a> {
    fn new(model: arr_machine::Search<'a>, arrays: &'a Arrays, calls: &'a CallGraph) -> Self {
        let (mut parts, mut classes) = (Vec::new(), Vec::<Vec<usize>>::new());
        for &(func, frequency) in &arrays.functions {
            let estimates = Estimates::of(func);
            let repeats = |op: Op| frequency * estimates.repeats(op);
            for nest in outermost_nests(func) {
                let summary = Summary::of(*nest);
                classes.push(summary.accesses().iter().map(|access| arrays.class_of(access.array)).collect());
                let kernel = Kernel { nest, summary, estimates, repeats: repeats(*nest), description: None };
                parts.push(Part::Nest(Box::new(kernel)));
            }
            for conversion in
                func.find_all(arr_dialect::Relayout::of).into_iter().filter(|it| !is_in_nest(**it))
            {
                let cycles = repeats(*conversion) * estimates.size(conversion.result(0)) * CONVERSION;
                parts.push(Part::Conversion(arrays.ends(conversion), cycles));
                classes.push(arrays.ends(conversion).to_vec());
            }
        }
        let mut touched = vec![Vec::new(); arrays.classes.len()];
        for (part, classes) in classes.iter_mut().enumerate() {
            classes.sort_unstable();
            classes.dedup();
            classes.iter().for_each(|&class| touched[class].push(part));
        }
        let layouts = arrays.classes.iter().map(|class| class.fixed.unwrap_or(Layout::RowMajor)).collect();
        Self { model, calls, arrays, parts, classes, touched, layouts, plans: HashMap::new() }
    }

    fn kernels(&self) -> impl Iterator<Item = &Kernel> {
        self.parts
            .iter()
            .filter_map(|part| if let Part::Nest(kernel) = part { Some(&**kernel) } else { None })
    }

    /// The classes whose layout is ours to choose, and that are used often enough to pay for their conversions.
    fn free_classes(&self) -> Vec<bool> {
        let mut balance = vec![0.0; self.layouts.len()];
        for part in &self.parts {
            match part {
                Part::Conversion(ends, cycles) => ends.iter().for_each(|&class| balance[class] -= cycles),
                Part::Nest(kernel) => {
                    for access in kernel.summary.accesses() {
                        balance[self.arrays.class_of(access.array)] +=
                            kernel.count(access) * CONVERSION / 2.0;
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
        for access in self.kernels().flat_map(|kernel| kernel.summary.accesses()) {
            let class = self.arrays.class_of(access.array);
            for (axis, subscript) in
                access.subscripts.iter().enumerate().filter(|pair| may_block(access.array, pair.0))
            {
                let Some(index) = subscript.form.as_atom().filter(|_| is_free[class]) else { continue };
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
            if with.beats(&self.cost_around(&[class])) {
                self.layouts[class] = tried;
            }
        }
        // On many cores the forks hide a saving of work, which is all there is to gain on fewer.
        let after = self.cost_around(&classes);
        let margin = if after.serial_cycles < MARGIN * before.serial_cycles { 1.0 } else { MARGIN };
        if !after.beats(&Price { score: margin * before.score, ..before }) {
            classes.into_iter().zip(old).for_each(|(class, layout)| self.layouts[class] = layout);
        }
    }

    /// The price of all that touches `classes`, as far as prices are compared.
    fn cost_around(&mut self, classes: &[usize]) -> Price {
        let mut parts: Vec<_> = classes.iter().flat_map(|&class| self.touched[class].clone()).collect();
        parts.sort_unstable();
        parts.dedup();
        let mut total = Price::default();
        for part in parts {
            let (followed, score, serial) = match &self.parts[part] {
                &Part::Conversion([from, to], cycles) => {
                    let cycles = if self.layouts[from] == self.layouts[to] { 0.0 } else { cycles };
                    (0, cycles, cycles)
                }
                Part::Nest(kernel) => {
                    let (repeats, price) =
                        (kernel.repeats, self.plan(part).map(|it| it.1.price).unwrap_or_default());
                    (price.followed, repeats * price.score, repeats * price.serial_cycles)
                }
            };
            total.followed += followed;
            total.score += score;
            total.serial_cycles += serial;
        }
        total
    }

    /// The best plan under the present layouts, if `part` is a nest.
    fn plan(&mut self, part: usize) -> Option<(&Kernel, &Plan)> {
        let Part::Nest(kernel) = &mut self.parts[part] else { return None };
        let key = (part, self.classes[part].iter().map(|&class| self.layouts[class]).collect());
        let plan = self.plans.entry(key).or_insert_with(|| {
            let describe = || Description::of(kernel.nest, kernel.repeats, kernel.estimates, self.calls);
            let description = kernel.description.get_or_insert_with(describe);
            for (array, &value) in description.kernel.arrays.iter_mut().zip(&description.arrays) {
                let class = self.arrays.class_of(value);
                array.blocking = self.layouts[class].blocking();
                array.is_pinned = self.arrays.classes[class].fixed.and_then(Layout::blocking).is_some();
            }
            self.model.best(&description.kernel)
        });
        Some((kernel, plan))
    }

    /// The layout of `class`. A chosen one is as wide as the widest nest that runs along it.
    fn with_width(&mut self, class: usize) -> Layout {
        let (arrays, layout) = (self.arrays, self.layouts[class]);
        let Some((axis, _)) = layout.blocking().filter(|_| arrays.classes[class].fixed.is_none()) else {
            return layout;
        };
        let mut width = 1;
        for part in self.touched[class].clone() {
            let Some((kernel, plan)) = self.plan(part) else { continue };
            let loops = kernel.description.iter().flat_map(|it| &it.loops).zip(&plan.schedules);
            for (nest, lanes) in loops.filter_map(|(&op, schedule)| Nest::of(op).zip(schedule.lanes)) {
                let accesses =
                    kernel.summary.accesses().iter().filter(|it| arrays.class_of(it.array) == class);
                let mut subscripts = accesses.filter_map(|access| access.subscripts.get(axis));
                if subscripts.any(|it| it.form.coefficient(nest.indices()[lanes.axis]) == 1) {
                    width = width.max(lanes.count);
                }
            }
        }
        if width > 1 { Layout::Blocked { axis, width } } else { Layout::RowMajor }
    }
}

/// Whether blocking `axis` may pay. Either a record follows it, small enough that a block of them stays in cache; or it fills
/// whole vectors and the rows after it do not, as with the channels of an image. A last axis would only be padded.
fn may_block(array: Value, axis: usize) -> bool {
    let fields = Type::tensor(&array.ty().shape()[axis + 1..], array.ty().element_type());
    let (shape, Some(size)) = (array.ty().shape(), fields.static_size()) else { return false };
    let is_multiple = |extent: Option<i64>, lanes: i64| extent.is_some_and(|extent| extent % lanes == 0);
    let is_channel = axis > 0 && is_multiple(shape[axis], 8) && !is_multiple(shape[shape.len() - 1], 16);
    fields.rank() > 0 && (size <= BLOCKED_RECORD || is_channel)
}
