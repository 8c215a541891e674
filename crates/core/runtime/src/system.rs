//! What we use of Linux and of the processor. The crates `libc` and `psm` have these, but `rustc` alone must compile us.

use std::arch::naked_asm;
use std::ffi::{c_char, c_int, c_long, c_ulong, c_void};
use std::ptr::{NonNull, null_mut};

#[cfg(not(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64"))))]
compile_error!("arr runs on Linux, on x86-64 and AArch64");

pub const PROT_NONE: c_int = 0;
pub const PROT_READ: c_int = 1;
pub const PROT_WRITE: c_int = 2;
const MAP_PRIVATE: c_int = 0x2;
const MAP_ANONYMOUS: c_int = 0x20;
pub const MAP_GROWSDOWN: c_int = 0x100;
pub const MAP_NORESERVE: c_int = 0x4000;
pub const MAP_STACK: c_int = 0x20000;
const MAP_FAILED: *mut c_void = usize::MAX as _;
pub const MADV_DONTNEED: c_int = 4;
pub const MADV_HUGEPAGE: c_int = 14;
pub const RTLD_LAZY: c_int = 1;
pub const RTLD_NOLOAD: c_int = 4;
pub const RTLD_NODELETE: c_int = 0x1000;
pub const RLIMIT_AS: c_int = 9;
pub const RLIM_INFINITY: u64 = u64::MAX;
pub const SIG_SETMASK: c_int = 2;
pub const SIGILL: c_int = 4;
pub const SIGTRAP: c_int = 5;
pub const SIGBUS: c_int = 7;
pub const SIGFPE: c_int = 8;
pub const SIGSEGV: c_int = 11;
pub const SIGPROF: c_int = 27;
pub const SIGSYS: c_int = 31;
pub const SYS_FUTEX: c_long = if cfg!(target_arch = "x86_64") { 202 } else { 98 };
pub const FUTEX_WAIT_PRIVATE: c_int = 128;
pub const FUTEX_WAKE_PRIVATE: c_int = 129;

/// Room for a `pthread_attr_t` or a `sigset_t`.
pub type Opaque = [u64; 16];

unsafe extern "C" {
    fn mmap(
        at: *mut c_void,
        len: usize,
        protection: c_int,
        flags: c_int,
        file: c_int,
        offset: i64,
    ) -> *mut c_void;
    fn munmap(start: *mut c_void, len: usize) -> c_int;
    pub fn madvise(start: *mut c_void, len: usize, advice: c_int) -> c_int;
    pub safe fn getrlimit(resource: c_int, limits: &mut [u64; 2]) -> c_int;
    pub fn syscall(number: c_long, ...) -> c_long;

    pub fn dlopen(name: *const c_char, flags: c_int) -> *mut c_void;
    pub fn dlsym(library: *mut c_void, name: *const c_char) -> *mut c_void;
    pub fn dlclose(library: *mut c_void) -> c_int;
    /// The first word of the answer is the name of the file.
    pub safe fn dladdr(address: *const c_void, answer: &mut [*const c_char; 4]) -> c_int;

    pub safe fn sched_getcpu() -> c_int;
    pub fn sched_getaffinity(thread: c_int, bytes: usize, set: *mut u64) -> c_int;
    pub fn sched_setaffinity(thread: c_int, bytes: usize, set: *const u64) -> c_int;

    pub safe fn sigfillset(set: &mut Opaque) -> c_int;
    pub safe fn sigdelset(set: &mut Opaque, signal: c_int) -> c_int;
    pub safe fn pthread_sigmask(how: c_int, set: &Opaque, old: Option<&mut Opaque>) -> c_int;

    pub safe fn pthread_attr_init(attributes: &mut Opaque) -> c_int;
    pub fn pthread_attr_setstack(attributes: &mut Opaque, start: *mut c_void, len: usize) -> c_int;
    pub fn pthread_attr_destroy(attributes: &mut Opaque) -> c_int;
    pub fn pthread_create(
        thread: &mut c_ulong,
        attributes: &Opaque,
        start: unsafe extern "C" fn(*mut c_void) -> *mut c_void,
        argument: *mut c_void,
    ) -> c_int;
    pub safe fn pthread_self() -> c_ulong;
    pub fn pthread_setname_np(thread: c_ulong, name: *const c_char) -> c_int;
    pub fn pthread_once(control: *mut c_int, action: extern "C" fn()) -> c_int;
    pub safe fn pthread_atfork(
        before: extern "C" fn(),
        in_parent: extern "C" fn(),
        in_child: extern "C" fn(),
    ) -> c_int;
}

/// Fresh pages, which go back to the system when dropped.
pub struct Pages {
    pub start: NonNull<u8>,
    pub len: usize,
}

// SAFETY: it owns its mapping.
unsafe impl Send for Pages {}

impl Pages {
    pub fn map(len: usize, protection: c_int, flags: c_int) -> Option<Self> {
        // SAFETY: an anonymous mapping at an address of the kernel's choice disturbs no other memory.
        let start = unsafe { mmap(null_mut(), len, protection, MAP_PRIVATE | MAP_ANONYMOUS | flags, -1, 0) };
        NonNull::new(start.cast()).filter(|_| start != MAP_FAILED).map(|start| Self { start, len })
    }
}

impl Drop for Pages {
    fn drop(&mut self) {
        // SAFETY: `map` mapped exactly this range.
        unsafe { munmap(self.start.as_ptr().cast(), self.len) };
    }
}

/// Runs `code` with `stack` as its stack.
///
/// # Safety
///
/// `stack` must end on a multiple of 16, be large enough, and be used by nothing else. `code` must not unwind.
pub unsafe fn on_stack(stack: *mut [u8], mut code: impl FnMut()) {
    extern "C" fn run(code: &mut &mut dyn FnMut()) {
        code()
    }
    // SAFETY: the caller's promise.
    unsafe { switch(&mut (&mut code as _), run, stack.cast::<u8>().add(stack.len())) }
}

type Code<'a> = &'a mut dyn FnMut();

/// Calls `run(code)` with the stack pointer at `top`. The directives let a debugger see through it.
#[unsafe(naked)]
unsafe extern "C" fn switch(code: &mut Code, run: extern "C" fn(&mut Code), top: *mut u8) {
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
