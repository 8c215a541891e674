//! What the model must choose on any processor, shown on a matrix product.

use crate::*;

fn target(features: &[&str]) -> Target {
    Target::new("x86_64".into(), "test".into(), features.iter().map(|name| format!("+{name}")).collect())
}

fn nest(number: usize, form: Form, depth: usize, extents: &[f64], body: Body) -> Loop {
    let kind = if form == Form::Fold { AxisKind::Reduction } else { AxisKind::Parallel };
    let axis = |&extent: &f64| Axis { kind, extent, is_static: true, unknown: None, takes_lanes: true };
    Loop {
        numbers: number..2,
        form,
        depth,
        axes: extents.iter().map(axis).collect(),
        body,
        bounds: AxisSet::default(),
        slope: AxisSet::default(),
        varies: (0..depth).collect(),
        carried: Vec::new(),
        invariants: Vec::new(),
        temporaries: Vec::new(),
        recurrence: 0.0,
        critical_path: 0.0,
        may_stop: false,
        is_pure: true,
        can_split: form == Form::Fold,
        can_lift: form == Form::Fold,
        stated: Schedule::default(),
        is_fixed: false,
    }
}

/// `c[i, j] = Σ a[i, k] b[k, j]`, with the extents of `i`, `j` and `k`.
fn product(extents: [f64; 3]) -> Kernel {
    const DEPTHS: [[usize; 2]; 3] = [[0, 2], [2, 1], [0, 1]];
    let access = |array: usize| Access {
        array,
        subscripts: DEPTHS[array]
            .map(|depth| Subscript { steps: vec![(depth, 1)], ..Default::default() })
            .into(),
        varies: DEPTHS[array].into_iter().collect(),
        is_write: array == 2,
        fixed_along: Default::default(),
        runs: 1.0,
    };
    let array = |depths: [usize; 2]| Array {
        extents: depths.map(|depth| extents[depth]).into(),
        static_from: 0,
        bytes: 4,
        blocking: None,
        is_pinned: false,
        private: None,
        is_scalars: false,
        among: 0.0,
    };
    let all = (0..3).collect();
    let operations = vec![Operation { unit: Unit::Multiply, bytes: 4, varies: all, count: 1.0 }];
    let term = Body { operations, accesses: vec![access(0), access(1)], ..Body::default() };
    let carried = vec![Held { bytes: 4, varies: all }];
    let fold = Loop { carried, recurrence: 4.0, ..nest(1, Form::Fold, 2, &extents[2..], term) };
    let point = Body { accesses: vec![access(2)], loops: vec![fold], ..Body::default() };
    Kernel {
        root: nest(0, Form::Generate, 0, &extents[..2], point),
        arrays: DEPTHS.map(array).into(),
        repeats: 1.0,
    }
}

fn best(target: &Target, kernel: &Kernel) -> Plan {
    Search { known: &Default::default(), target, freedom: Freedom::ALL }.best(kernel)
}

#[test]
fn a_register_block_fills_the_registers_and_spills_none() {
    for target in [target(&["avx", "avx2"]), target(&["avx", "avx2", "avx512f"])] {
        let schedule = &best(&target, &product([960.0; 3])).schedules[0];
        let vectors = schedule.step(1) * 32 / target.vector_bits();
        let sums = vectors * schedule.copies(0);
        assert!(
            2 * sums >= target.vector_registers() && sums + vectors < target.vector_registers(),
            "{schedule}"
        );
        assert!(schedule.pack && schedule.has_threads(), "{schedule}");
    }
}

#[test]
fn no_schedule_is_priced_beyond_the_peak() {
    let target = target(&["avx", "avx2"]);
    let at_peak = 960f64.powi(3) * 32.0 / (target.resources.multiply_bits * target.resources.cores) as f64;
    let plans = Search { known: &Default::default(), target: &target, freedom: Freedom::ALL }
        .ranked(&product([960.0; 3]));
    assert!(plans.len() > 20 && plans.iter().all(|plan| plan.price.cycles >= at_peak));
    assert!(plans[0].price.cycles < 2.0 * at_peak);
}

#[test]
fn small_work_and_a_lone_core_get_no_threads() {
    let mut target = target(&["avx", "avx2"]);
    assert!(!best(&target, &product([8.0; 3])).schedules.iter().any(Schedule::has_threads));
    target.resources.cores = 1;
    assert!(best(&target, &product([960.0; 3])).schedules.iter().all(|it| it.split.is_none()));
}

#[test]
fn a_few_long_sums_are_split_and_many_are_not() {
    let target = target(&["avx", "avx2"]);
    assert!(best(&target, &product([1.0, 8.0, 1e6])).schedules[1].split.is_some());
    assert!(best(&target, &product([4000.0, 512.0, 4000.0])).schedules[1].split.is_none());
}

#[test]
fn a_stream_is_bound_by_where_it_lies() {
    let target = target(&["avx", "avx2"]);
    let bottleneck = |side: f64| best(&target, &product([1.0, side, side])).price.bottleneck;
    assert_eq!([bottleneck(64.0), bottleneck(16384.0)], [Bottleneck::Core, Bottleneck::Memory]);
}

#[test]
fn what_is_stated_stays_and_what_is_disabled_is_not_chosen() {
    let (target, mut kernel) = (target(&["avx", "avx2"]), product([960.0; 3]));
    kernel.root.stated.lanes = Some(Factor { axis: 0, count: 4 });
    let freedom = Freedom { jam: false, tasks: false, ..Freedom::ALL };
    let schedule =
        &Search { known: &Default::default(), target: &target, freedom }.best(&kernel).schedules[0];
    assert!(schedule.lanes == kernel.root.stated.lanes && schedule.jam.is_empty() && !schedule.has_threads());
}
