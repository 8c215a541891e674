//! A safe wrapper of `cpp/Compile.cpp`.

use std::ffi::c_void;
use std::ptr::NonNull;
use std::sync::atomic::{AtomicBool, Ordering};

use arr_ir::Op;
use arr_machine::Target;
use mlir_sys::{MlirOperation, MlirStringRef};

use crate::glue::{Append, append, borrow, message};

#[expect(improper_ctypes, reason = "the glue only hands the vector back to `append`")]
unsafe extern "C" {
    fn arrTranslate(module: MlirOperation, count: *mut usize) -> Option<NonNull<c_void>>;
    fn arrCompileUnit(
        units: NonNull<c_void>,
        number: usize,
        triple: MlirStringRef,
        cpu: MlirStringRef,
        features: MlirStringRef,
        append: Append,
        output: *mut Vec<u8>,
    ) -> bool;
    fn arrFreeUnits(units: NonNull<c_void>);
}

/// A module as LLVM IR, in units that several threads may compile at once.
pub struct Units {
    raw: NonNull<c_void>,
    taken: Vec<AtomicBool>,
    /// The triple, the processor and its features.
    target: [String; 3],
}

// SAFETY: distinct units share only bytes that nothing changes, and `taken` gives each to one thread.
unsafe impl Sync for Units {}

impl Units {
    pub fn of(module: Op, target: &Target) -> Result<Self, String> {
        let mut count = 0;
        // SAFETY: the module is valid by the contract of handles.
        let raw = unsafe { arrTranslate(module.raw(), &mut count) };
        Ok(Self {
            raw: raw.ok_or("the module cannot be translated to LLVM IR")?,
            taken: (0..count).map(|_| AtomicBool::new(false)).collect(),
            target: [target.triple.clone(), target.cpu.clone(), target.features.join(",")],
        })
    }

    pub fn len(&self) -> usize {
        self.taken.len()
    }

    /// The object file of a unit, which may be asked for once.
    pub fn compile(&self, number: usize) -> Result<Vec<u8>, String> {
        assert!(!self.taken[number].swap(true, Ordering::Relaxed), "a unit is compiled once");
        let ([triple, cpu, features], mut output) =
            (self.target.each_ref().map(|text| borrow(text.as_bytes())), Vec::new());
        // SAFETY: this unit exists and is ours alone, and the strings outlive the call.
        let compiled =
            unsafe { arrCompileUnit(self.raw, number, triple, cpu, features, append, &mut output) };
        if compiled { Ok(output) } else { Err(message(&output)) }
    }
}

impl Drop for Units {
    fn drop(&mut self) {
        // SAFETY: `of` made it, and no thread still borrows it.
        unsafe { arrFreeUnits(self.raw) };
    }
}
