//! Polynomial coefficients and split constants, lowest degree or largest part first.
//!
//! Each polynomial `P` is a minimax fit by the Remez exchange in 600-bit arithmetic, weighted to minimise the
//! relative error of the whole formula that its comment gives. Its coefficients were rounded from the lowest
//! up, fitting the others again after each. The errors quoted leave out the rounding of the evaluation.

#![expect(clippy::approx_constant, reason = "the first part of a split constant is the rounded constant")]

/// A list of numbers for each precision.
pub(crate) struct Coefficients {
    pub single: &'static [f32],
    pub double: &'static [f64],
}

/// `exp(r) = 1 + r P(r)` for `|r| <= 0.3467`.
/// Degrees 4 and 10; errors 9.2e-08 and 3.7e-18.
pub(crate) const EXP: Coefficients = Coefficients {
    single: &[0.9999997, 0.4999915, 0.16667643, 0.041897852, 0.008290092],
    double: &[
        1.0,
        0.5000000000000011,
        0.1666666666666646,
        0.0416666666665285,
        0.008333333333472604,
        0.0013888888943822911,
        0.00019841269542792133,
        2.4801493015271337e-05,
        2.7557560368944826e-06,
        2.763025772302641e-07,
        2.500693087454185e-08,
    ],
};

/// `exp(r) - 1 = r + r^2 P(r)` for `|r| <= 0.3467`.
/// Degrees 4 and 9; errors 1.4e-08 and 1.9e-17.
pub(crate) const EXPM1: Coefficients = Coefficients {
    single: &[0.49999997, 0.16666546, 0.041667435, 0.008366259, 0.0013870647],
    double: &[
        0.5000000000000006,
        0.16666666666666646,
        0.04166666666657597,
        0.008333333333360858,
        0.001388888893148745,
        0.00019841269769645817,
        2.4801505503890207e-05,
        2.7557369713240834e-06,
        2.762592714368642e-07,
        2.5063985948092803e-08,
    ],
};

/// `log(1 + f) = f + f^2 P(f)` for `-0.2929 <= f <= 0.4143`.
/// Degrees 7 and 18; errors 3.0e-08 and 5.0e-17.
pub(crate) const LOG1P: Coefficients = Coefficients {
    single: &[
        -0.4999999,
        0.33333945,
        -0.25001764,
        0.19962229,
        -0.16570637,
        0.14916837,
        -0.14305519,
        0.08734547,
    ],
    double: &[
        -0.4999999999999997,
        0.33333333333328113,
        -0.2500000000001305,
        0.20000000001738744,
        -0.16666666666155477,
        0.1428571408730477,
        -0.12499999837575095,
        0.11111122019652009,
        -0.10000017901144988,
        0.09090582975271469,
        -0.0833255792685719,
        0.07697721599146734,
        -0.07160194302625647,
        0.06621434359813717,
        -0.06041470503867428,
        0.05974869907078528,
        -0.06786854411205082,
        0.06321048081100358,
        -0.028265343062554182,
    ],
};

/// `atanh(s) = s + s^3 / 3 + s^5 P(s^2)` for `|s| <= 0.1716`.
/// Degrees 2 and 6; errors 8.5e-12 and 1.1e-20.
pub(crate) const ATANH: Coefficients = Coefficients {
    single: &[0.20000076, 0.14273545, 0.11709797],
    double: &[
        0.2000000000000113,
        0.14285714285048495,
        0.11111111260191564,
        0.09090892163301684,
        0.07693379608120401,
        0.06628386681262576,
        0.06598372652575622,
    ],
};

/// `sin(r) = r + r^3 P(r^2)` for `|r| <= 0.8`.
/// Degrees 2 and 5; errors 4.6e-09 and 4.7e-18.
pub(crate) const SIN: Coefficients = Coefficients {
    single: &[-0.16666654, 0.008332095, -0.0001950554],
    double: &[
        -0.1666666666666662,
        0.00833333333331973,
        -0.00019841269827642033,
        2.755731293560084e-06,
        -2.5050639064688152e-08,
        1.5889866216658056e-10,
    ],
};

/// `cos(r) = 1 + r^2 P(r^2)` for `|r| <= 0.8`.
/// Degrees 3 and 6; errors 1.5e-10 and 7.5e-20.
pub(crate) const COS: Coefficients = Coefficients {
    single: &[-0.5, 0.04166664, -0.001388713, 2.4412111e-05],
    double: &[
        -0.5,
        0.041666666666666574,
        -0.001388888888886977,
        2.480158728678195e-05,
        -2.755731357721263e-07,
        2.087561855162932e-09,
        -1.1354257767805146e-11,
    ],
};

/// `erf(a) = 1 - exp(-a - a P(a))` for `0 <= a <= 4` in single and `0 <= a <= 6` in double precision. The
/// weight takes `1 - erf(a)` to be at least two ULPs, so that the result at the interval's end rounds to 1.
/// Degrees 7 and 22; errors 3.9e-08 and 7.1e-17.
pub(crate) const ERF: Coefficients = Coefficients {
    single: &[
        0.12837921,
        0.63661623,
        0.10281741,
        -0.019333692,
        0.0002273776,
        0.0012325256,
        -0.00037288194,
        3.9409893e-05,
    ],
    double: &[
        0.1283791670955125,
        0.6366197723676107,
        0.10277260330008192,
        -0.019128446963237455,
        -0.00020919523056989997,
        0.0016962105430779924,
        -0.000590146913928977,
        2.595564030322942e-05,
        6.428877203542853e-05,
        -2.932100726954816e-05,
        2.7920210866558688e-06,
        3.5691225504430005e-06,
        -2.433754544402398e-06,
        8.56464643032284e-07,
        -1.7558802070494102e-07,
        9.005922161075448e-09,
        7.57302556986999e-09,
        -3.100066441635856e-09,
        6.709876011629316e-10,
        -9.408353041367087e-11,
        8.588480319455577e-12,
        -4.677987494899755e-13,
        1.1594588335221931e-14,
    ],
};

/// `log(2)` as a sum.
pub(crate) const LN_2: Coefficients = Coefficients {
    single: &[0.6931472, -1.9046542e-09],
    double: &[0.6931471805599453, 2.3190468138462996e-17],
};

/// `log2(e)` as a sum.
pub(crate) const LOG2_E: Coefficients =
    Coefficients { single: &[1.442695, 1.925963e-08], double: &[1.4426950408889634, 2.0355273740931033e-17] };

/// `log10(e)` as a sum.
pub(crate) const LOG10_E: Coefficients = Coefficients {
    single: &[0.4342945, -1.010305e-08],
    double: &[0.4342944819032518, 1.098319650216765e-17],
};

/// `log10(2)` as a sum.
pub(crate) const LOG10_2: Coefficients = Coefficients {
    single: &[0.30103, -1.4320989e-08],
    double: &[0.3010299956639812, -2.8037281277851704e-18],
};

/// `1 / 3` as a sum.
pub(crate) const THIRD: Coefficients = Coefficients {
    single: &[0.33333334, -9.934108e-09],
    double: &[0.3333333333333333, 1.850371707708594e-17],
};

/// `pi / 2` as a sum.
pub(crate) const HALF_PI: Coefficients = Coefficients {
    single: &[1.5707964, -4.371139e-08, -1.7151245e-15],
    double: &[1.5707963267948966, 6.123233995736766e-17, -1.4973849048591698e-33],
};
