//! What `arr.routine` calls: the Fourier transforms of `rustfft`, and the factorisations of `faer` in LAPACK's formats.
//!
//! Only programs that have such an op link this crate. It starts no thread, so its caller shares out the batch.

mod decompose;
mod factorise;
mod fourier;
mod item;
mod request;
mod signature;

use std::ffi::{CStr, c_char};
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr::null;

use faer::{c32, c64};

use self::item::{Field, Item};
pub use self::request::{Operand, Request};
pub use self::signature::{Kind, Parameter, Routine};

/// The symbol of [`arr_routines`].
pub const SYMBOL: &CStr = c"arr_routines";

impl Request {
    /// Writes the results of `items`, or says why not. It checks the extents, also for no items.
    ///
    /// # Safety
    ///
    /// The operands must have the ranks and elements of the routine's signature. Nothing else may touch these items' results.
    pub unsafe fn run(&self, items: Range<usize>) -> Result<(), &'static CStr> {
        // SAFETY: the caller's promise.
        let first =
            unsafe { Item::first(self) }.ok_or(c"the extents of the arrays do not suit the routine")?;
        // SAFETY: the caller's promise, and the items are among the batch's.
        let items =
            items.take_while(|&number| number < first.count).map(|number| unsafe { first.nth(number) });
        let run = || match (self.real_bytes, self.is_complex) {
            (4, 0) => items.for_each(run::<f32>),
            (4, _) => items.for_each(run::<c32>),
            (_, 0) => items.for_each(run::<f64>),
            (_, _) => items.for_each(run::<c64>),
        };
        catch_unwind(AssertUnwindSafe(run)).map_err(|_| c"cannot allocate working memory: out of memory")
    }
}

fn run<T: Field>(item: Item) {
    if item.is_empty() {
        return item.clear();
    }
    match item.routine {
        Routine::Fft => fourier::complex::<T::Part>(item, rustfft::FftDirection::Forward),
        Routine::Ifft => fourier::complex::<T::Part>(item, rustfft::FftDirection::Inverse),
        Routine::Rfft => fourier::from_real::<T::Part>(item),
        Routine::Irfft => fourier::to_real::<T::Part>(item),
        Routine::Cholesky => factorise::cholesky::<T>(item),
        Routine::TriangularSolve => factorise::triangular_solve::<T>(item),
        Routine::TridiagonalSolve => factorise::tridiagonal_solve::<T>(item),
        Routine::Lu => factorise::lu::<T>(item),
        Routine::Qr => factorise::qr::<T>(item),
        Routine::PivotedQr => factorise::pivoted_qr::<T>(item),
        Routine::HouseholderProduct => factorise::householder_product::<T>(item),
        Routine::Eigh => decompose::eigh::<T>(item),
        Routine::Eig => decompose::eig::<T>(item),
        Routine::Svd => decompose::svd::<T>(item),
    }
}

/// [`Request::run`], for the run-time library. It gives null, or the message of a fault.
#[unsafe(no_mangle)]
pub extern "C" fn arr_routines() -> unsafe extern "C" fn(&Request, usize, usize) -> *const c_char {
    unsafe extern "C" fn run(request: &Request, begin: usize, end: usize) -> *const c_char {
        // SAFETY: the verifier has checked the op that compiled code makes this of.
        unsafe { request.run(begin..end) }.map_or_else(CStr::as_ptr, |()| null())
    }
    run
}
