//! Eigenvalues and singular values. Where the iteration fails, as it does on a NaN, every number is NaN and the status is 1.

use faer::diag::Diag;
use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::evd::{self, ComputeEigenvectors};
use faer::linalg::svd::{self, ComputeSvdVectors};
use faer::traits::math_utils::{abs, conj, imag, mul, mul_real, nan, real, recip, zero};
use faer::{Mat, MatMut, Par};
use rustfft::num_complex::Complex;

use crate::item::{Field, Item};

/// Room for as many vectors as `result` takes.
fn room<T: Field, U>(result: &MatMut<U>) -> Mat<T> {
    Mat::zeros(result.nrows(), result.ncols())
}

fn if_wanted<T>(vectors: &mut Mat<T>) -> Option<MatMut<'_, T>> {
    (vectors.ncols() > 0).then(|| vectors.as_mut())
}

fn eigenvectors<T>(vectors: &Mat<T>) -> ComputeEigenvectors {
    if vectors.ncols() > 0 { ComputeEigenvectors::Yes } else { ComputeEigenvectors::No }
}

fn spoil<T: Field>(values: &mut Diag<T>, vectors: &mut [&mut Mat<T>]) {
    values.as_mut().fill(nan());
    vectors.iter_mut().for_each(|vectors| vectors.fill(nan()));
}

fn write_reals<T: Field>(values: &Diag<T>, result: &mut [T::Part]) {
    result.iter_mut().zip(values.column_vector().iter()).for_each(|(to, from)| *to = real(from));
}

pub fn eigh<T: Field>(mut item: Item) {
    let (given, mut result) = (item.matrix::<T>(0), item.result_matrix::<T>());
    let (n, mut vectors) = (given.nrows(), room::<T, _>(&result));
    let (mut a, mut values) = (Mat::<T>::zeros(n, n), Diag::zeros(n));
    a.copy_from_triangular_lower(given);
    let needed = evd::self_adjoint_evd_scratch::<T>(n, eigenvectors(&vectors), Par::Seq, Default::default());
    let mut memory = MemBuffer::new(needed);
    let (stack, wanted) = (MemStack::new(&mut memory), if_wanted(&mut vectors));
    let has_failed = !a.is_all_finite()
        || evd::self_adjoint_evd(a.as_ref(), values.as_mut(), wanted, Par::Seq, stack, Default::default())
            .is_err();
    if has_failed {
        spoil(&mut values, &mut [&mut vectors]);
    }
    result.copy_from(&vectors);
    write_reals(&values, item.result());
    item.finish(has_failed.into());
}

pub fn svd<T: Field>(mut item: Item) {
    let (a, result) = (item.copy::<T>(0), item.result());
    let (mut left, mut right) = (item.result_matrix::<T>(), item.result_matrix::<T>().transpose_mut());
    let (mut values, mut u, mut v) = (Diag::zeros(result.len()), room::<T, _>(&left), room::<T, _>(&right));
    let [for_u, for_v] = [&u, &v].map(|vectors| match vectors.ncols() {
        0 => ComputeSvdVectors::No,
        count if count == vectors.nrows() => ComputeSvdVectors::Full,
        _ => ComputeSvdVectors::Thin,
    });
    let needed = svd::svd_scratch::<T>(a.nrows(), a.ncols(), for_u, for_v, Par::Seq, Default::default());
    let mut memory = MemBuffer::new(needed);
    let (stack, in_u, in_v) = (MemStack::new(&mut memory), if_wanted(&mut u), if_wanted(&mut v));
    let has_failed = !a.is_all_finite()
        || svd::svd(a.as_ref(), values.as_mut(), in_u, in_v, Par::Seq, stack, Default::default()).is_err();
    if has_failed {
        spoil(&mut values, &mut [&mut u, &mut v]);
    }
    write_reals(&values, result);
    left.copy_from(&u);
    right.copy_from(v.conjugate());
    item.finish(has_failed.into());
}

pub fn eig<T: Field>(mut item: Item) {
    let (a, values) = (item.copy::<T>(0), item.result::<Complex<T::Part>>());
    let results = [item.result_matrix::<Complex<T::Part>>(), item.result_matrix()];
    let [mut u, mut v] = [0, 1].map(|side| room::<T, _>(&results[side]));
    let (n, mut found, mut imaginary) = (a.nrows(), Diag::<T>::zeros(a.nrows()), Diag::<T>::zeros(a.nrows()));
    let needed = evd::evd_scratch::<T>(n, eigenvectors(&u), eigenvectors(&v), Par::Seq, Default::default());
    let (mut memory, wanted) = (MemBuffer::new(needed), [if_wanted(&mut u), if_wanted(&mut v)]);
    let has_failed = !a.is_all_finite()
        || T::eig(&a, [&mut found, &mut imaginary], wanted, MemStack::new(&mut memory)).is_err();
    if has_failed {
        spoil(&mut found, &mut [&mut u, &mut v]);
    }
    for (j, value) in values.iter_mut().enumerate() {
        *value = Complex::new(real(&found[j]), imag(&found[j]) + real(&imaginary[j]));
    }
    for (mut result, vectors) in results.into_iter().zip([u, v]) {
        let mut j = 0;
        while j < vectors.ncols() {
            // The vector of a conjugate pair has its parts in two columns.
            let is_pair = imaginary[j] != zero() && j + 1 < n;
            let element = |i| match is_pair {
                true => Complex::new(real(&vectors[(i, j)]), real(&vectors[(i, j + 1)])),
                false => vectors[(i, j)].widened(),
            };
            (0..n).for_each(|i| result[(i, j)] = element(i));
            normalise(result.as_mut().subcols_mut(j, 1));
            if is_pair {
                (0..n).for_each(|i| result[(i, j + 1)] = conj(&result[(i, j)]));
            }
            j += 1 + usize::from(is_pair);
        }
    }
    item.finish(has_failed.into());
}

/// Gives a column the length 1, and makes its largest element real.
fn normalise<T: faer::traits::ComplexField + Copy>(mut column: MatMut<T>) {
    let largest = column
        .as_ref()
        .col(0)
        .iter()
        .fold(zero(), |most: T, it| if abs(it) > abs(&most) { *it } else { most });
    let factor = mul_real(&conj(&largest), &recip(&mul(&abs(&largest), &column.norm_l2())));
    (0..column.nrows()).for_each(|i| column[(i, 0)] = mul(&column[(i, 0)], &factor));
}

/// The eigenvalues and vectors of any square matrix, which `faer` has a function for in each field.
pub trait General: Sized {
    /// A real matrix's values have their imaginary parts in the second of `values`.
    fn eig(
        a: &Mat<Self>,
        values: [&mut Diag<Self>; 2],
        vectors: [Option<MatMut<Self>>; 2],
        stack: &mut MemStack,
    ) -> Result<(), evd::EvdError>;
}

macro_rules! general {
    ($($field:ty: $function:ident($($values:ident),*);)*) => {$(
        impl General for $field {
            fn eig(
                a: &Mat<Self>,
                [$($values,)* ..]: [&mut Diag<Self>; 2],
                [left, right]: [Option<MatMut<Self>>; 2],
                stack: &mut MemStack,
            ) -> Result<(), evd::EvdError> {
                evd::$function(a.as_ref(), $($values.as_mut(),)* left, right, Par::Seq, stack, Default::default())
            }
        }
    )*};
}

general! {
    f32: evd_real(reals, imaginaries);
    f64: evd_real(reals, imaginaries);
    Complex<f32>: evd_cplx(values);
    Complex<f64>: evd_cplx(values);
}
