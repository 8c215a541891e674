//! The context, as the source of types and attributes.

use melior::ContextRef;

/// A handle to an MLIR context.
#[derive(Clone, Copy)]
pub struct Context(pub(crate) ContextRef<'static>);

impl Context {
    /// A handle to a context that the caller owns.
    pub fn of(context: &melior::Context) -> Self {
        // SAFETY: `context` is live, and the crate's contract covers later use.
        Self(unsafe { ContextRef::from_raw(context.to_raw()) })
    }

    /// The context as MLIR's C API knows it.
    pub fn raw(self) -> mlir_sys::MlirContext {
        // SAFETY: the reference does not outlive this call.
        unsafe { self.0.to_ref() }.to_raw()
    }
}
