//! The one place where `melior`'s references become handles.

use melior::StringRef;
use mlir_sys::MlirStringRef;

/// Defines a handle that wraps a `melior` reference and compares by address.
macro_rules! handle {
    ($(#[$doc:meta])* $name:ident($melior:ty, $raw:ty)) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $name(pub(crate) $melior);

        impl $name {
            /// Wraps an object of MLIR's C API.
            ///
            /// # Safety
            ///
            /// `raw` must be valid for as long as the handle is used.
            pub unsafe fn from_raw(raw: $raw) -> Self {
                // SAFETY: the caller's promise.
                Self(unsafe { <$melior>::from_raw(raw) })
            }

            /// The object as MLIR's C API knows it.
            pub fn raw(self) -> $raw {
                self.live().to_raw()
            }

            pub(crate) fn live(self) -> $melior {
                debug_assert!(
                    !$crate::erased::contains(self.0.to_raw().ptr.addr()),
                    concat!("this ", stringify!($name), " has been erased")
                );
                self.0
            }
        }

        impl PartialEq for $name {
            fn eq(&self, other: &Self) -> bool {
                self.0.to_raw().ptr == other.0.to_raw().ptr
            }
        }

        impl Eq for $name {}

        impl std::hash::Hash for $name {
            fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
                self.0.to_raw().ptr.hash(state);
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Display::fmt(&self.0, f)
            }
        }

        impl std::fmt::Debug for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Display::fmt(&self.0, f)
            }
        }
    };
}

/// Calls the C API where `melior` has no method, or one that loses information.
///
/// The arguments must be handles, or plain data that outlives the call.
macro_rules! ffi {
    ($call:expr) => {{
        // SAFETY: handles are valid by the crate's contract, and MLIR keeps no pointer to the rest.
        unsafe { $call }
    }};
}

/// As `ffi!`, for a function that returns a handle or null.
macro_rules! ffi_option {
    ($handle:ident, $call:expr) => {{
        let raw = $crate::handle::ffi!($call);
        (!raw.ptr.is_null()).then(|| $crate::handle::ffi!($handle::from_raw(raw)))
    }};
}

pub(crate) use {ffi, ffi_option, handle};

pub(crate) fn string_ref(text: &str) -> MlirStringRef {
    StringRef::new(text).to_raw()
}

/// The bytes of a string that a context owns, and so outlives every handle.
pub(crate) fn interned_bytes(text: MlirStringRef) -> &'static [u8] {
    if text.length == 0 {
        return &[];
    }
    // SAFETY: MLIR gave us this pointer and length together.
    unsafe { std::slice::from_raw_parts(text.data.cast(), text.length) }
}

/// As [`interned_bytes`], cut short where it stops being UTF-8.
pub(crate) fn interned(text: MlirStringRef) -> &'static str {
    interned_bytes(text).utf8_chunks().next().map_or("", |chunk| chunk.valid())
}
