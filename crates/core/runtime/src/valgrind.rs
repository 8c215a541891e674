//! Valgrind's client requests: runs of instructions that it recognises, and that do nothing on a real processor.

use std::arch::asm;
use std::ops::Range;

const RUNNING_ON_VALGRIND: usize = 0x1001;
const MAKE_MEM_NOACCESS: usize = 0x4d43_0000;

/// Whether valgrind runs this process.
pub fn is_running() -> bool {
    request(RUNNING_ON_VALGRIND, 0, 0) != 0
}

/// Has valgrind report any access to `bytes`.
pub fn forbid(bytes: Range<*mut u8>) {
    request(MAKE_MEM_NOACCESS, bytes.start.addr(), bytes.end.addr() - bytes.start.addr());
}

/// Valgrind's answer, or 0 without it.
fn request(code: usize, first: usize, second: usize) -> usize {
    let words = [code, first, second, 0, 0, 0];
    let mut answer = 0;
    // SAFETY: the rotations add up to whole turns, and the last instruction copies a register to itself.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        asm!(
            "rol rdi, 3; rol rdi, 13; rol rdi, 61; rol rdi, 51; xchg rbx, rbx",
            in("rax") words.as_ptr(),
            inout("rdx") answer,
            options(nostack),
        );
        #[cfg(target_arch = "aarch64")]
        asm!(
            "ror x12, x12, #3; ror x12, x12, #13; ror x12, x12, #51; ror x12, x12, #61; orr x10, x10, x10",
            in("x4") words.as_ptr(),
            inout("x3") answer,
            options(nostack),
        );
    }
    answer
}
