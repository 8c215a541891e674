//! Fourier transforms, which are not scaled.

use std::cell::RefCell;
use std::collections::HashSet;
use std::thread::LocalKey;

use realfft::RealFftPlanner;
use rustfft::num_complex::Complex;
use rustfft::{FftDirection, FftNum, FftPlanner};

use crate::item::Item;

/// A thread forgets its plans once it has them for this many lengths.
const MOST_LENGTHS: usize = 32;

pub struct Plans<T: FftNum> {
    lengths: HashSet<usize>,
    complex: FftPlanner<T>,
    real: RealFftPlanner<T>,
    scratch: Vec<Complex<T>>,
    /// A copy of the input, which the real transforms overwrite.
    copies: (Vec<T>, Vec<Complex<T>>),
}

impl<T: FftNum> Plans<T> {
    fn new() -> Self {
        let (complex, real) = (FftPlanner::new(), RealFftPlanner::new());
        Self { lengths: HashSet::new(), complex, real, scratch: Vec::new(), copies: Default::default() }
    }
}

pub trait Planned: FftNum {
    const PLANS: &LocalKey<RefCell<Plans<Self>>>;
}

thread_local! {
    static SINGLE: RefCell<Plans<f32>> = RefCell::new(Plans::new());
    static DOUBLE: RefCell<Plans<f64>> = RefCell::new(Plans::new());
}

impl Planned for f32 {
    const PLANS: &LocalKey<RefCell<Plans<Self>>> = &SINGLE;
}

impl Planned for f64 {
    const PLANS: &LocalKey<RefCell<Plans<Self>>> = &DOUBLE;
}

fn with_plans<T: Planned>(length: usize, work: impl FnOnce(&mut Plans<T>)) {
    T::PLANS.with_borrow_mut(|plans| {
        if plans.lengths.insert(length) && plans.lengths.len() > MOST_LENGTHS {
            *plans = Plans::new();
        }
        work(plans);
    });
}

fn room<T: FftNum>(scratch: &mut Vec<Complex<T>>, length: usize) -> &mut [Complex<T>] {
    scratch.resize(length, T::zero().into());
    scratch
}

pub fn complex<T: Planned>(mut item: Item, direction: FftDirection) {
    let (input, result) = (item.input(0), item.result());
    with_plans::<T>(input.len(), |plans| {
        let plan = plans.complex.plan_fft(input.len(), direction);
        result.copy_from_slice(input);
        plan.process_with_scratch(result, room(&mut plans.scratch, plan.get_inplace_scratch_len()));
    });
}

pub fn from_real<T: Planned>(mut item: Item) {
    let input = item.input(0);
    with_plans::<T>(input.len(), |Plans { real, scratch, copies: (copy, _), .. }| {
        let plan = real.plan_fft_forward(input.len());
        input.clone_into(copy);
        plan.process_with_scratch(copy, item.result(), room(scratch, plan.get_scratch_len()))
            .expect("the extents are checked");
    });
}

pub fn to_real<T: Planned>(mut item: Item) {
    let (input, result) = (item.input::<Complex<T>>(0), item.result());
    with_plans::<T>(result.len(), |Plans { real, scratch, copies: (_, copy), .. }| {
        let plan = real.plan_fft_inverse(result.len());
        input.clone_into(copy);
        // The terms that are their own conjugates.
        copy[0].im = T::zero();
        if result.len() % 2 == 0 {
            copy[result.len() / 2].im = T::zero();
        }
        plan.process_with_scratch(copy, result, room(scratch, plan.get_scratch_len()))
            .expect("the extents are checked");
    });
}
