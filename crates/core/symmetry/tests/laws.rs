//! The laws of the lattices, on seeded random types.

use std::fmt::Debug;

use arr_symmetry::mask::{orient, pick};
use arr_symmetry::{Access, Axis, AxisAccess, Form, Interval, Parts, Polyhedron, Symmetry};
use fastrand::Rng;

const TRIALS: u64 = 5000;
const RANK: usize = 3;

fn axes(rng: &mut Rng) -> Vec<Axis> {
    (0..RANK).map(|_| [Axis::Replicated, Axis::Affine, Axis::General][rng.usize(..3)]).collect()
}

fn integer(rng: &mut Rng) -> Symmetry {
    let range = rng.bool().then(|| Interval { least: rng.i64(-2..=0), most: rng.i64(0..=2) });
    Symmetry::new(axes(rng), None, range)
}

fn boolean(rng: &mut Rng) -> Symmetry {
    let sizes = (0..rng.usize(1..3)).map(|_| rng.usize(1..3)).collect();
    Symmetry::new(axes(rng), Parts::new(sizes), None)
}

fn access(rng: &mut Rng) -> AxisAccess {
    let access = Access::ALL[rng.usize(..5)];
    let aligned = access != Access::Replicator && rng.bool();
    AxisAccess { access, alignment: aligned.then(|| format!("{access}.{}", rng.u8(..2))) }
}

/// The order is defined by `join`, so these laws make it a partial order with `join` its least upper bound.
fn assert_semilattice<T: PartialEq + Debug>(random: fn(&mut Rng) -> T, join: fn(&T, &T) -> T, top: &T) {
    for seed in 0..TRIALS {
        let rng = &mut Rng::with_seed(seed);
        let [a, b, c] = [(); 3].map(|()| random(rng));
        assert_eq!(join(&a, &a), a, "seed {seed}");
        assert_eq!(join(&a, &b), join(&b, &a), "seed {seed}");
        assert_eq!(join(&join(&a, &b), &c), join(&a, &join(&b, &c)), "seed {seed}");
        assert_eq!(join(&a, top), *top, "seed {seed}");
    }
}

#[test]
fn joins_are_least_upper_bounds() {
    assert_semilattice(integer, Symmetry::join, &Symmetry::general(RANK));
    let commensurable = |rng: &mut Rng| {
        let axes = [&[Axis::Affine], &axes(rng)[1..]].concat();
        Symmetry::new(axes, Parts::new((0..rng.usize(1..4)).map(|_| rng.usize(1..4)).collect()), None)
    };
    assert_semilattice(commensurable, Symmetry::join, &Symmetry::general(RANK));
    assert_semilattice(access, AxisAccess::join, &Access::Locator.into());
}

#[test]
fn polyhedra_in_any_axes_are_ordered_and_have_upper_bounds() {
    for seed in 0..TRIALS {
        let rng = &mut Rng::with_seed(seed);
        let [a, b, c] = [(); 3].map(|()| boolean(rng));
        assert_eq!(a.join(&b), b.join(&a), "seed {seed}");
        assert_eq!(a.is_subtype_of(&b) && b.is_subtype_of(&a), a == b, "seed {seed}");
        assert!(a.is_subtype_of(&a.join(&b)) && a.is_subtype_of(&a.join(&b).join(&c)), "seed {seed}");
    }
}

#[test]
fn a_scalar_is_a_member_of_every_rank() {
    for seed in 0..TRIALS {
        let rng = &mut Rng::with_seed(seed);
        assert!(Symmetry::scalar(Some(Interval::point(0))).is_subtype_of(&integer(rng)), "seed {seed}");
        assert!(Symmetry::scalar(None).is_subtype_of(&boolean(rng)), "seed {seed}");
    }
}

#[test]
fn integer_subtyping_is_axis_by_axis() {
    for seed in 0..TRIALS {
        let rng = &mut Rng::with_seed(seed);
        let [a, b] = [(); 2].map(|()| integer(rng).without_range());
        assert_eq!(a.is_subtype_of(&b), a.axes().iter().zip(b.axes()).all(|(a, b)| a <= b), "seed {seed}");
    }
}

#[test]
fn a_type_is_the_least_that_follows_from_its_own_forms() {
    for seed in 0..TRIALS {
        let rng = &mut Rng::with_seed(seed);
        let random = if rng.bool() { integer } else { boolean };
        let (ty, other) = (random(rng), random(rng));
        assert_eq!(Symmetry::least(RANK, |along| ty.form(along)), ty, "seed {seed}");
        assert!(ty.join(&other).follows_from(|along| ty.form(along)), "seed {seed}");
    }
}

#[test]
fn a_product_of_indices_keeps_the_later_axis_affine() {
    let product = |along: &[bool]| Form::index(along[0], None).multiply(&Form::index(along[1], None), 64);
    let follows = |axes: [Axis; 2]| Symmetry::new(axes.into(), None, None).follows_from(product);
    assert_eq!(Symmetry::least(2, product).axes(), [Axis::General, Axis::Affine]);
    assert!(follows([Axis::Affine, Axis::General]));
    assert!(!follows([Axis::Affine, Axis::Affine]));
}

#[test]
fn polyhedra_are_closed_under_the_connectives() {
    // A half-space is a variable, and a point an assignment of truth values.
    let holds = |polyhedron: &Polyhedron<u8>, point: u8| {
        let mut parts = polyhedron.convex_parts().iter();
        parts.any(|part| part.iter().all(|side| (point >> side.half_space & 1 == 1) != side.negated))
    };
    let mut widened = 0;
    for seed in 0..TRIALS / 10 {
        let rng = &mut Rng::with_seed(seed);
        let mut pool: Vec<_> = (0..4).map(Polyhedron::half_space).collect();
        for _ in 0..12 {
            let [a, b] = [(); 2].map(|()| pool[rng.usize(..pool.len())].clone());
            let (result, expected): (_, fn(bool, bool) -> bool) = match rng.u8(..3) {
                0 => (a.and(&b), |a, b| a && b),
                1 => (a.or(&b), |a, b| a || b),
                _ => (a.not(), |a, _| !a),
            };
            widened += usize::from(result.is_none());
            pool.extend(result.inspect(|result| {
                assert!(
                    (0..16).all(|p| holds(result, p) == expected(holds(&a, p), holds(&b, p))),
                    "seed {seed}"
                );
            }));
        }
    }
    assert!(widened > 0);
}

#[test]
fn juxtaposition_gives_the_senior_access_type_in_either_order() {
    for seed in 0..TRIALS {
        let rng = &mut Rng::with_seed(seed);
        let (a, b) = (access(rng), access(rng));
        let [forward, backward] = [a.juxtapose(&b), b.juxtapose(&a)].map(|axis| axis.map(|axis| axis.access));
        assert_eq!(forward, backward, "seed {seed}");
        assert!(forward.is_none_or(|access| access == a.access.max(b.access)), "seed {seed}");
    }
}

#[test]
fn projection_undoes_the_orientation_of_bits() {
    let bits = |text: &str| text.chars().map(|bit| bit == '1').collect::<Vec<_>>();
    let mask = bits("10110");
    assert_eq!(orient(&mask, &bits("101")), bits("10010"));
    assert_eq!(orient(&mask, &bits("010")), bits("00100"));
    assert_eq!(pick(&bits("10010"), &mask, true), bits("101"));
}
