//! What we use of Linux and of the processor. The crates `libc` and `psm` have these, but `rustc` alone must compile us.

use std::arch::naked_asm;
use std::ffi::{c_char, c_int, c_ulong, c_void};

#[cfg(not(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64"))))]
compile_error!("arr runs on Linux, on x86-64 and AArch64");

pub const PROT_READ: c_int = 1;
pub const PROT_WRITE: c_int = 2;
pub const MAP_PRIVATE: c_int = 0x2;
pub const MAP_ANONYMOUS: c_int = 0x20;
pub const MAP_GROWSDOWN: c_int = 0x100;
pub const MAP_NORESERVE: c_int = 0x4000;
pub const MAP_STACK: c_int = 0x20000;
pub const MAP_FAILED: *mut c_void = usize::MAX as _;
pub const MADV_HUGEPAGE: c_int = 14;
pub const RTLD_NOW: c_int = 2;

unsafe extern "C" {
    pub fn mmap(
        at: *mut c_void,
        len: usize,
        protection: c_int,
        flags: c_int,
        file: c_int,
        offset: i64,
    ) -> *mut c_void;
    pub fn munmap(start: *mut c_void, len: usize) -> c_int;
    pub fn madvise(start: *mut c_void, len: usize, advice: c_int) -> c_int;
    pub fn dlopen(name: *const c_char, flags: c_int) -> *mut c_void;
    pub fn dlsym(library: *mut c_void, name: *const c_char) -> *mut c_void;
    pub fn pthread_create(
        thread: *mut c_ulong,
        attributes: *const c_void,
        start: extern "C" fn(*mut c_void) -> *mut c_void,
        argument: *mut c_void,
    ) -> c_int;
    pub fn pthread_join(thread: c_ulong, result: *mut *mut c_void) -> c_int;
}

/// Runs `code` with `stack` as its stack.
///
/// # Safety
///
/// `stack` must end on a multiple of 16, be large enough, and be used by nothing else. `code` must not unwind.
pub unsafe fn on_stack(stack: *mut [u8], mut code: impl FnMut() -> bool) -> bool {
    extern "C" fn run(code: &mut &mut dyn FnMut() -> bool) -> bool {
        code()
    }
    // SAFETY: the caller's promise.
    unsafe { switch(&mut (&mut code as _), run, stack.cast::<u8>().add(stack.len())) }
}

type Code<'a> = &'a mut dyn FnMut() -> bool;

/// Calls `run(code)` with the stack pointer at `top`. The directives let a debugger see through it.
#[unsafe(naked)]
unsafe extern "C" fn switch(code: &mut Code, run: extern "C" fn(&mut Code) -> bool, top: *mut u8) -> bool {
    #[cfg(target_arch = "x86_64")]
    naked_asm!(
        ".cfi_startproc",
        "push rbp",
        "mov rbp, rsp",
        ".cfi_def_cfa rbp, 16",
        ".cfi_offset rbp, -16",
        "mov rsp, rdx",
        "call rsi",
        "leave",
        ".cfi_def_cfa rsp, 8",
        "ret",
        ".cfi_endproc",
    );
    #[cfg(target_arch = "aarch64")]
    naked_asm!(
        ".cfi_startproc",
        "stp x29, x30, [sp, #-16]!",
        "mov x29, sp",
        ".cfi_def_cfa x29, 16",
        ".cfi_offset x29, -16",
        ".cfi_offset x30, -8",
        "mov sp, x2",
        "blr x1",
        "mov sp, x29",
        "ldp x29, x30, [sp], #16",
        "ret",
        ".cfi_endproc",
    );
}
