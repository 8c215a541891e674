//! The floating-point environment: rounding, flushing to zero, traps and the flags of exceptions.

use std::arch::asm;

/// Runs `work` in the default environment, and then gives the thread its own back, flags included.
pub fn with_default_floats<T>(work: impl FnOnce() -> T) -> T {
    /// As a function apart, so that the optimiser moves no arithmetic across the change.
    #[inline(never)]
    fn apart<T>(work: impl FnOnce() -> T) -> T {
        std::hint::black_box(work())
    }
    let _hosts = Saved::replace_with_default();
    apart(std::hint::black_box(work))
}

/// The x87 unit counts too, as the C library reads the rounding mode from it.
#[cfg(target_arch = "x86_64")]
struct Saved {
    mxcsr: u32,
    x87: Option<[u32; 7]>,
}

#[cfg(target_arch = "x86_64")]
impl Saved {
    const MXCSR: u32 = 0x1f80;
    const FLAGS: u32 = 0x3f;
    const X87_CONTROL: u16 = 0x37f;

    fn mxcsr() -> u32 {
        let mut mxcsr = 0;
        // SAFETY: it writes the four bytes.
        unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut mxcsr, options(nostack)) };
        mxcsr
    }

    fn replace_with_default() -> Self {
        let (mut saved, mut control) = (Self { mxcsr: Self::mxcsr(), x87: None }, 0u16);
        // SAFETY: each operand has the size that its instruction needs, and Rust assumes the environment that they set.
        unsafe {
            if saved.mxcsr & !Self::FLAGS != Self::MXCSR {
                asm!("ldmxcsr [{}]", in(reg) &Self::MXCSR, options(nostack));
            }
            asm!("fnstcw [{}]", in(reg) &raw mut control, options(nostack));
            if control != Self::X87_CONTROL {
                let environment = saved.x87.insert([0; 7]).as_mut_ptr();
                asm!("fnstenv [{}]", "fldcw [{}]", in(reg) environment, in(reg) &Self::X87_CONTROL, options(nostack));
            }
        }
        saved
    }
}

#[cfg(target_arch = "x86_64")]
impl Drop for Saved {
    fn drop(&mut self) {
        // SAFETY: the thread had this environment when it came to us.
        unsafe {
            if Self::mxcsr() != self.mxcsr {
                asm!("ldmxcsr [{}]", in(reg) &self.mxcsr, options(nostack));
            }
            if let Some(environment) = &self.x87 {
                asm!("fldenv [{}]", in(reg) environment, options(nostack));
            }
        }
    }
}

#[cfg(target_arch = "aarch64")]
struct Saved {
    control: u64,
    status: u64,
}

#[cfg(target_arch = "aarch64")]
impl Saved {
    fn replace_with_default() -> Self {
        let (control, status): (u64, u64);
        // SAFETY: Rust assumes the environment that this sets.
        unsafe {
            asm!("mrs {}, fpcr", "mrs {}, fpsr", out(reg) control, out(reg) status, options(nostack));
            if control != 0 {
                asm!("msr fpcr, xzr", options(nostack));
            }
        }
        Self { control, status }
    }
}

#[cfg(target_arch = "aarch64")]
impl Drop for Saved {
    fn drop(&mut self) {
        // SAFETY: the thread had this environment when it came to us.
        unsafe {
            asm!("msr fpsr, {}", in(reg) self.status, options(nostack));
            if self.control != 0 {
                asm!("msr fpcr, {}", in(reg) self.control, options(nostack));
            }
        }
    }
}
