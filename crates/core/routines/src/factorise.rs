//! Factorisations and solvers that take a fixed number of steps.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt::factor as llt;
use faer::linalg::lu::partial_pivoting::factor as lu;
use faer::linalg::qr::{col_pivoting::factor as pivoted, no_pivoting::factor as qr};
use faer::linalg::triangular_solve::{solve_lower_triangular_in_place, solve_unit_upper_triangular_in_place};
use faer::perm::swap_rows_idx;
use faer::traits::math_utils::{abs1, add, mul, nan, one, real, recip, sub, zero};
use faer::{Mat, MatRef, Par};

use crate::item::{Field, Item};

pub fn cholesky<T: Field>(mut item: Item) {
    let (mut a, n) = (item.copy::<T>(0), item.matrix::<T>(0).nrows());
    let mut memory = MemBuffer::new(llt::cholesky_in_place_scratch::<T>(n, Par::Seq, Default::default()));
    let stack = MemStack::new(&mut memory);
    let outcome = llt::cholesky_in_place(a.as_mut(), Default::default(), Par::Seq, stack, Default::default());
    let mut result = item.result_matrix::<T>();
    result.fill(zero());
    if outcome.is_err() {
        a.fill(nan());
    }
    result.copy_from_triangular_lower(&a);
    item.finish(outcome.map_or_else(|llt::LltError::NonPositivePivot { index }| index + 1, |_| 0));
}

pub fn triangular_solve<T: Field>(mut item: Item) {
    let mut x = item.result_matrix::<T>();
    x.copy_from(item.matrix::<T>(1));
    solve_lower_triangular_in_place(item.matrix::<T>(0), x, Par::Seq);
}

/// Gaussian elimination with row exchanges, which fill a second diagonal above. `faer` has no banded solver.
pub fn tridiagonal_solve<T: Field>(mut item: Item) {
    let ([below, middle, above], mut x) =
        ([0, 1, 2].map(|it| item.input::<T>(it)), item.result_matrix::<T>());
    x.copy_from(item.matrix::<T>(3));
    // Each row from its diagonal on.
    let (n, mut rows) = (middle.len(), vec![[middle[0], above[0], zero()]]);
    for i in 1..n {
        let mut next = [below[i], middle[i], above[i]];
        if abs1(&next[0]) > abs1(&rows[i - 1][0]) {
            std::mem::swap(&mut next, &mut rows[i - 1]);
            swap_rows_idx(x.as_mut(), i - 1, i);
        }
        let factor = mul(&next[0], &recip(&rows[i - 1][0]));
        let less = |own: T, pivots: T| sub(&own, &mul(&factor, &pivots));
        rows.push([less(next[1], rows[i - 1][1]), less(next[2], rows[i - 1][2]), zero()]);
        (0..x.ncols()).for_each(|j| x[(i, j)] = less(x[(i, j)], x[(i - 1, j)]));
    }
    for (i, row) in rows.iter().enumerate().rev() {
        for j in 0..x.ncols() {
            let known = (1..3.min(n - i)).fold(zero(), |sum, d| add(&sum, &mul(&row[d], &x[(i + d, j)])));
            x[(i, j)] = mul(&sub(&x[(i, j)], &known), &recip(&row[0]));
        }
    }
    item.finish(rows.iter().position(|row| row[0] == zero()).map_or(0, |i| i + 1));
}

pub fn lu<T: Field>(mut item: Item) {
    let (mut a, (m, n)) = (item.copy::<T>(0), item.matrix::<T>(0).shape());
    let (mut order, mut inverse) = (vec![0usize; m], vec![0; m]);
    let mut memory = MemBuffer::new(lu::lu_in_place_scratch::<usize, T>(m, n, Par::Seq, Default::default()));
    let stack = MemStack::new(&mut memory);
    lu::lu_in_place(a.as_mut(), &mut order, &mut inverse, Par::Seq, stack, Default::default());
    let first_zero = |a: &Mat<T>| (0..m.min(n)).position(|i| a[(i, i)] == zero());
    if first_zero(&a).is_some() {
        a = item.copy(0);
        order = eliminate(&mut a);
    }
    item.result_matrix::<T>().copy_from(&a);

    // The exchanges that lead to the order: `rows` is the order so far, and `places` its inverse.
    let (mut rows, mut places): (Vec<_>, Vec<_>) = (0..m).map(|i| (i, i)).unzip();
    for (i, pivot) in item.result::<i32>().iter_mut().enumerate() {
        let other = places[order[i]];
        places.swap(rows[i], rows[other]);
        rows.swap(i, other);
        *pivot = other as i32 + 1;
    }
    item.finish(first_zero(&a).map_or(0, |i| i + 1));
}

/// The LU factorisation of a singular matrix, and the order of its rows. `faer` divides by a zero pivot.
fn eliminate<T: Field>(a: &mut Mat<T>) -> Vec<usize> {
    let ((m, n), mut order) = (a.shape(), (0..a.nrows()).collect::<Vec<_>>());
    for k in 0..m.min(n) {
        let pivot = (k..m).fold(k, |best, i| if abs1(&a[(i, k)]) > abs1(&a[(best, k)]) { i } else { best });
        if a[(pivot, k)] == zero() {
            continue;
        }
        order.swap(k, pivot);
        swap_rows_idx(a.as_mut(), k, pivot);
        (k + 1..m).for_each(|i| a[(i, k)] = mul(&a[(i, k)], &recip(&a[(k, k)])));
        for j in k + 1..n {
            (k + 1..m).for_each(|i| a[(i, j)] = sub(&a[(i, j)], &mul(&a[(i, k)], &a[(k, j)])));
        }
    }
    order
}

pub fn qr<T: Field>(mut item: Item) {
    let (mut a, (m, n)) = (item.copy::<T>(0), item.matrix::<T>(0).shape());
    let mut blocks = Mat::zeros(qr::recommended_block_size::<T>(m, n), m.min(n));
    let mut memory =
        MemBuffer::new(qr::qr_in_place_scratch::<T>(m, n, blocks.nrows(), Par::Seq, Default::default()));
    qr::qr_in_place(a.as_mut(), blocks.as_mut(), Par::Seq, MemStack::new(&mut memory), Default::default());
    item.result_matrix::<T>().copy_from(&a);
    write_factors(blocks.as_ref(), item.result());
}

pub fn pivoted_qr<T: Field>(mut item: Item) {
    let (mut a, (m, n)) = (item.copy::<T>(0), item.matrix::<T>(0).shape());
    let (mut blocks, mut order, mut inverse) = (Mat::zeros(1, m.min(n)), vec![0usize; n], vec![0; n]);
    let mut memory =
        MemBuffer::new(pivoted::qr_in_place_scratch::<usize, T>(m, n, 1, Par::Seq, Default::default()));
    let stack = MemStack::new(&mut memory);
    pivoted::qr_in_place(
        a.as_mut(),
        blocks.as_mut(),
        &mut order,
        &mut inverse,
        Par::Seq,
        stack,
        Default::default(),
    );
    item.result_matrix::<T>().copy_from(&a);
    item.result().iter_mut().zip(order).for_each(|(column, number)| *column = number as i32 + 1);
    write_factors(blocks.as_ref(), item.result());
}

/// LAPACK multiplies by each reflector's factor, where `faer` divides by what is on the diagonals of its `blocks`.
fn write_factors<T: Field>(blocks: MatRef<T>, factors: &mut [T]) {
    for (j, factor) in factors.iter_mut().enumerate() {
        *factor = T::from_real_impl(&recip(&real(&blocks[(j % blocks.nrows(), j)])));
    }
}

/// The product of the reflectors `I - t v v*` is `I - V (I + D U)^-1 D V*`, where `D` has the factors on its diagonal, and `U`
/// is what `V* V` has above its own.
pub fn householder_product<T: Field>(mut item: Item) {
    let (a, factors) = (item.matrix::<T>(0), item.input::<T>(1));
    let vectors = Mat::from_fn(a.nrows(), factors.len(), |i, j| match i.cmp(&j) {
        std::cmp::Ordering::Greater if factors[j] != zero() => a[(i, j)],
        std::cmp::Ordering::Equal => one(),
        _ => zero(),
    });
    let scaled =
        Mat::from_fn(factors.len(), a.nrows(), |i, j| mul(&factors[i], &T::conj_impl(&vectors[(j, i)])));
    let mut solved = scaled.subcols(0, a.ncols()).cloned();
    solve_unit_upper_triangular_in_place((&scaled * &vectors).as_ref(), solved.as_mut(), Par::Seq);
    item.result_matrix::<T>().copy_from(Mat::<T>::identity(a.nrows(), a.ncols()) - vectors * solved);
}
