//! The inverse trigonometric functions, each as the angle of a point. Symmetry takes that to the first octant.

use std::f64::consts::FRAC_PI_4;

use crate::coefficients::{ATAN, HALF_PI};
use crate::emitter::{Emitter, Term};
use crate::{Binary, Lanes, Unary};

impl<'a, L: Lanes> Emitter<'a, L> {
    pub fn asin(&self, x: Term<'a, L>) -> Term<'a, L> {
        self.atan2(x, self.other_side(x))
    }

    pub fn acos(&self, x: Term<'a, L>) -> Term<'a, L> {
        self.atan2(self.other_side(x), x)
    }

    pub fn atan2(&self, y: Term<'a, L>, x: Term<'a, L>) -> Term<'a, L> {
        let (rise, run, zero) = (y.abs(), x.abs(), self.float(0.0));
        let is_steep = run.less(rise);
        let q = is_steep.select(run, rise) / is_steep.select(rise, run);
        let square = q * q;
        let octant = (q * square).fma(self.polynomial(square, &self.numbers(&ATAN)), q);
        // Two zeros or two infinities have no quotient.
        let octant = rise.equals(run).select(rise.equals(zero).select(zero, self.float(FRAC_PI_4)), octant);
        // The angle is measured from the nearest axis: 0, 1 or 2 quadrants round.
        let is_left = x.unary(Unary::ToBits).binary(Binary::IntLess, self.int(0));
        let quadrants = is_steep.select(self.float(1.0), is_left.select(self.float(2.0), zero));
        let signed = octant.with_sign_of(x);
        let [high, low] = self.parts(&HALF_PI, 1.0);
        quadrants.fma(high, quadrants.fma(low, is_steep.select(-signed, signed))).with_sign_of(y)
    }

    /// `sqrt(1 - x^2)`.
    fn other_side(&self, x: Term<'a, L>) -> Term<'a, L> {
        let one = self.float(1.0);
        if self.has_fma() { x.fma(-x, one) } else { (one - x) * (one + x) }.sqrt()
    }
}
