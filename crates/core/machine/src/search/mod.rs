//! The search for a kernel's cheapest schedules.
//!
//! Each loop is planned from the inside out. What happens in registers (lanes, jam, unrolling, order and packing) is
//! ranked by the core's time alone. The best few then get their tasks, tiles and pieces, by the whole price.

mod cuts;
mod known;

pub use self::known::Known;
use crate::candidates::Unrolling;
use crate::costs::{LINE, PREFETCH_DISTANCE};
use crate::model::Model;
use crate::{Factor, Form, Kernel, Loop, Price, Schedule, Target};

/// How many of the schedules that are best in registers go on, besides the best of each loop order and each width around a loop.
const FINALISTS: usize = 3;

/// The parts of a schedule that the search may choose. What the user states is kept in any case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "most are the fields of a schedule")]
pub struct Freedom {
    pub lanes: bool,
    /// Lanes on any axis but the last of an innermost nest.
    pub outer_lanes: bool,
    pub jam: bool,
    pub unroll: bool,
    pub order: bool,
    pub tiles: bool,
    pub pack: bool,
    pub split: bool,
    pub tasks: bool,
    pub prefetch: bool,
}

impl Freedom {
    /// Everything.
    pub const ALL: Self = Self {
        lanes: true,
        outer_lanes: true,
        jam: true,
        unroll: true,
        order: true,
        tiles: true,
        pack: true,
        split: true,
        tasks: true,
        prefetch: true,
    };
}

/// Schedules for a loop and those within it, by their numbers, and what they cost.
#[derive(Clone, Debug)]
pub struct Plan {
    /// The schedules.
    pub schedules: Vec<Schedule>,
    /// Their price.
    pub price: Price,
}

/// Chooses and prices schedules for one processor.
#[derive(Clone, Copy)]
pub struct Search<'a> {
    /// The processor.
    pub target: &'a Target,
    /// What may be chosen.
    pub freedom: Freedom,
    /// What it has found before.
    pub known: &'a Known,
}

impl Search<'_> {
    /// The cheapest plan.
    pub fn best(self, kernel: &Kernel) -> Plan {
        self.known.get(kernel, self.freedom, || self.plans(kernel, false).swap_remove(0))
    }

    /// The cheapest plan; then the best for each other choice of lanes, jam, unrolling, order and packing; then those
    /// with other tasks, tiles and pieces.
    pub fn ranked(self, kernel: &Kernel) -> Vec<Plan> {
        let mut plans = vec![self.best(kernel)];
        let without_estimates =
            |plan: &Plan| plan.schedules.iter().map(Schedule::to_string).collect::<Vec<_>>();
        for plan in self.plans(kernel, true) {
            if plans.iter().all(|known| without_estimates(known) != without_estimates(&plan)) {
                plans.push(plan);
            }
        }
        plans
    }

    /// The price of given `schedules`.
    pub fn price(self, kernel: &Kernel, schedules: &[Schedule]) -> Price {
        Model { schedules: schedules.to_vec(), ..Model::new(self.target, kernel) }.price(&kernel.root)
    }

    fn plans(self, kernel: &Kernel, is_exhaustive: bool) -> Vec<Plan> {
        let mut planner = Planner {
            model: Model::new(self.target, kernel),
            freedom: self.freedom,
            rejected: is_exhaustive.then(Vec::new),
        };
        let mut plans = planner.plans(&kernel.root, true, is_exhaustive);
        let mut rejected = planner.rejected.unwrap_or_default();
        rank(&mut rejected);
        plans.extend(rejected);
        for plan in &mut plans {
            if self.freedom.prefetch && !kernel.root.is_fixed && self.should_prefetch(kernel, plan) {
                plan.schedules[0].prefetch = Some(PREFETCH_DISTANCE);
            }
            plan.apportion(&kernel.root);
        }
        plans
    }

    /// A processor's own prefetcher stays only a little ahead of vector code. It keeps up with scalar code, unless the
    /// misses of scattered accesses keep it from memory, and with plain rows from the shared cache, unless a vector is a whole line.
    fn should_prefetch(self, kernel: &Kernel, plan: &Plan) -> bool {
        let may_exceed = |access: &crate::Access, cache: usize| {
            let array = &kernel.arrays[access.array];
            let bytes = array.extents.iter().product::<f64>() * array.bytes as f64;
            array.private.is_none() && (array.static_from > 0 || bytes > cache as f64)
        };
        let (resources, accesses) = (&self.target.resources, || kernel.root.accesses());
        let is_held_back = accesses().any(|it| {
            it.subscripts.iter().any(|it| !it.indirect.is_empty()) && may_exceed(it, resources.l1_bytes)
        });
        let loops = kernel.root.with_descendants();
        let is_far = plan.price.reaches_memory
            || self.target.vector_bits() as f64 >= 8.0 * LINE
            || accesses().any(|it| kernel.arrays[it.array].static_from > 0);
        let outruns = |nest: &&Loop| {
            let (schedule, is_rolled) =
                (&plan.schedules[nest.number()], |it: &Loop| !it.is_straight(&plan.schedules[it.number()]));
            let is_innermost =
                |lanes: Factor| schedule.loop_order(nest.axes.len()).last() == Some(&lanes.axis);
            schedule.lanes.is_some_and(|lanes| {
                is_far || !is_innermost(lanes) || nest.children().into_iter().any(is_rolled)
            })
        };
        (is_held_back && is_far || loops.iter().any(outruns))
            && accesses().any(|access| may_exceed(access, resources.l2_bytes))
    }
}

impl Plan {
    /// Shares the time on one thread among the outermost loop and those whose extents may turn out otherwise.
    fn apportion(&mut self, root: &Loop) {
        /// Gives each such loop a weight for one point, and returns the weights of a run: within those loops, and not.
        fn weigh(nest: &Loop, schedules: &mut [Schedule], may_measure: bool) -> [f64; 2] {
            let may_measure = may_measure && nest.bounds.is_empty() && nest.form != Form::While;
            let own =
                nest.body.with_arms().iter().map(|it| it.operations.len() + it.accesses.len()).sum::<usize>();
            let inner = nest.children().into_iter().map(|inner| weigh(inner, schedules, may_measure));
            let [within, left] =
                inner.fold([0.0, 1.0 + own as f64], |sum, it| [sum[0] + it[0], sum[1] + it[1]]);
            let schedule = &mut schedules[nest.number()];
            let is_cut = schedule.has_threads() || schedule.block.is_some();
            let is_measured =
                nest.number() == 0 || is_cut || nest.axes.iter().any(|axis| axis.unknown.is_some());
            schedule.cycles = (may_measure && is_measured).then_some(left);
            let weights = if schedule.cycles.is_some() { [within + left, 0.0] } else { [within, left] };
            weights.map(|weight| weight * nest.points())
        }
        let scale = self.price.serial_cycles / weigh(root, &mut self.schedules, true)[0].max(1.0);
        for cycles in self.schedules.iter_mut().filter_map(|schedule| schedule.cycles.as_mut()) {
            // Three digits are more than the model knows, and keep the IR readable.
            *cycles = format!("{:.2e}", (*cycles * scale).min(f64::MAX / 2.0)).parse().unwrap_or_default();
        }
    }
}

struct Planner<'a> {
    model: Model<'a>,
    freedom: Freedom,
    /// The cuts of the outermost nest that lost, if they are wanted.
    rejected: Option<Vec<Plan>>,
}

fn rank(plans: &mut [Plan]) {
    plans.sort_by(|a, b| {
        b.price.followed.cmp(&a.price.followed).then(a.price.score.total_cmp(&b.price.score))
    });
}

impl Planner<'_> {
    fn schedule(&mut self, nest: &Loop) -> &mut Schedule {
        &mut self.model.schedules[nest.number()]
    }

    fn taken(&self, nest: &Loop, price: Price) -> Plan {
        Plan { schedules: self.model.schedules[nest.numbers.clone()].to_vec(), price }
    }

    fn adopt(&mut self, nest: &Loop, plan: &Plan) {
        self.model.schedules[nest.numbers.clone()].clone_from_slice(&plan.schedules);
    }

    /// The plans for `nest`, around which there are no lanes, cheapest first.
    fn plans(&mut self, nest: &Loop, may_thread: bool, is_exhaustive: bool) -> Vec<Plan> {
        let inner = &nest.with_descendants()[1..];
        let has_inner_threads = inner.iter().any(|inner| inner.stated.has_threads());
        let has_inner_lanes = inner.iter().any(|inner| inner.stated.lanes.is_some());
        let mut plans = Vec::new();
        if nest.stated.lanes.is_none() {
            self.with_lanes_further_in(nest, false, &mut plans);
        }
        let holds_no_lanes =
            inner.iter().any(|it| it.stated.has_threads() && !it.can_lift) || has_inner_lanes;
        if nest.stated.lanes.is_some() || !nest.is_fixed && !holds_no_lanes {
            self.with_own_lanes(nest, &mut plans);
        }
        rank(&mut plans);
        let mut seen = Vec::new();
        let mut place = 0;
        plans.retain(|plan| {
            let own = &plan.schedules[0];
            let kind = (
                own.lanes.filter(|_| !inner.is_empty()),
                own.lanes.map(|lanes| lanes.axis),
                own.order.clone(),
                own.pack,
            );
            place += 1;
            let is_new = !seen.contains(&kind);
            seen.push(kind);
            is_exhaustive || is_new || place <= FINALISTS
        });

        let is_innermost = inner.is_empty() && !may_thread && nest.number() > 0;
        for plan in plans.iter_mut().filter(|_| !is_innermost) {
            self.adopt(nest, plan);
            *plan = self.cut(nest, may_thread && !has_inner_threads, plan.price.core_cycles);
        }
        // Threads go further in where this loop has too few tasks to give.
        let few = 4.0 * self.model.target.resources.cores as f64;
        let is_narrow = !nest.is_parallel() || nest.points() < few || nest.is_fixed;
        if may_thread
            && is_narrow
            && !inner.is_empty()
            && nest.stated.lanes.is_none()
            && !nest.stated.has_threads()
        {
            let mut deeper = Vec::new();
            self.with_lanes_further_in(nest, true, &mut deeper);
            self.adopt(nest, &deeper[0]);
            if self.model.schedules[nest.numbers.clone()].iter().any(Schedule::has_threads) {
                plans.push(self.taken(nest, self.model.price(nest)));
            }
        }
        rank(&mut plans);
        plans
    }

    fn with_lanes_further_in(&mut self, nest: &Loop, may_thread: bool, plans: &mut Vec<Plan>) {
        for inner in nest.children() {
            let best = self.plans(inner, may_thread && !inner.can_lift, false).swap_remove(0);
            self.adopt(inner, &best);
        }
        self.in_registers(nest, None, plans);
    }

    fn with_own_lanes(&mut self, nest: &Loop, plans: &mut Vec<Plan>) {
        let is_plain = nest.children().is_empty()
            && nest.accesses().all(|it| it.elements(&self.model.kernel.arrays[it.array]) == 1.0);
        let is_free = |&axis: &usize| {
            nest.axes[axis].takes_lanes
                && nest.stated.copies(axis) == 1
                && self.freedom.lanes
                && (self.freedom.outer_lanes || is_plain && axis + 1 == nest.axes.len())
        };
        let on_axis =
            |axis| self.model.widths(nest, axis).into_iter().map(move |count| Factor { axis, count });
        let choices: Vec<_> = match nest.stated.lanes {
            Some(lanes) => vec![lanes],
            None => (0..nest.axes.len()).rev().filter(is_free).flat_map(on_axis).collect(),
        };
        let mut tried = Vec::new();
        for how in [Unrolling::Nothing, Unrolling::Whole, Unrolling::Strips] {
            nest.children().into_iter().for_each(|inner| self.within_lanes(inner, how));
            let within = self.model.schedules[nest.number() + 1..nest.numbers.end].to_vec();
            if !tried.contains(&within) {
                choices.iter().for_each(|&lanes| self.in_registers(nest, Some(lanes), plans));
                tried.push(within);
            }
        }
        for lanes in choices {
            let (depth, width) = (nest.depth + lanes.axis, lanes.count);
            if nest
                .children()
                .iter()
                .any(|it| self.may_jam(it) && self.model.inner_block(it, (depth, width)).is_some())
            {
                nest.children()
                    .into_iter()
                    .for_each(|inner| self.within_lanes(inner, Unrolling::Blocks(depth, width)));
                self.in_registers(nest, Some(lanes), plans);
            }
        }
    }

    fn within_lanes(&mut self, nest: &Loop, how: Unrolling) {
        nest.children().into_iter().for_each(|inner| self.within_lanes(inner, how));
        let mut schedule = nest.stated.clone();
        if !nest.is_fixed && nest.form == Form::Fold && self.freedom.unroll {
            schedule.unroll = self.model.unrolled(nest, None, how);
        } else if let Unrolling::Blocks(depth, width) = how
            && let Some(block) = self.model.inner_block(nest, (depth, width)).filter(|_| self.may_jam(nest))
        {
            schedule.jam = vec![block];
        } else if self.may_jam(nest) && how > Unrolling::Nothing {
            schedule.jam = self.model.record(nest, None);
        }
        *self.schedule(nest) = schedule;
    }

    fn may_jam(&self, nest: &Loop) -> bool {
        self.freedom.jam
            && !nest.is_fixed
            && nest.stated.jam.is_empty()
            && nest.form == Form::Generate
            && nest.is_pure
    }

    /// Adds the ways to run `nest` with `lanes`, around the loops within it as they are now scheduled.
    fn in_registers(&mut self, nest: &Loop, lanes: Option<Factor>, plans: &mut Vec<Plan>) {
        let (plain, axis) = (Schedule { lanes, ..nest.stated.clone() }, lanes.map(|lanes| lanes.axis));
        let mut schedules = vec![plain.clone()];
        if !nest.is_fixed && nest.form == Form::Fold && self.freedom.unroll {
            let unroll = self.model.unrolled(nest, axis, Unrolling::Strips);
            schedules.extend((!unroll.is_empty()).then(|| Schedule { unroll, ..plain.clone() }));
        }
        if self.may_jam(nest) {
            let blocks = self.model.blocks(nest, lanes).into_iter().map(|block| vec![block]);
            let mut jams: Vec<_> = blocks.collect();
            let record = self.model.record(nest, axis);
            jams.extend((!record.is_empty() && !jams.contains(&record)).then_some(record));
            schedules.extend(jams.into_iter().map(|jam| Schedule { jam, ..plain.clone() }));
        }
        if nest.is_parallel() && !nest.is_fixed {
            let others: Vec<_> = schedules.iter().flat_map(|it| self.model.orders(nest, it)).collect();
            let is_free = |it: &Schedule| {
                (self.freedom.order || it.order.is_empty()) && (self.freedom.pack || !it.pack)
            };
            schedules.extend(others.into_iter().filter(is_free));
        }
        for schedule in schedules {
            *self.schedule(nest) = schedule;
            plans.push(self.taken(nest, self.model.core_price(nest)));
        }
    }
}
