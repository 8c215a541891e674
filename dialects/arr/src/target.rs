//! The processor that a module is compiled for.

use std::ffi::{CString, c_char, c_void};

use arr_ir::{Op, Result};
use arr_machine::Target;

use crate::Settings;

/// Taken for a processor that we cannot ask.
const USUAL_L1_BYTES: usize = 32 << 10;
const USUAL_L2_BYTES: usize = 512 << 10;
const USUAL_CORES: usize = 8;

type Report = unsafe extern "C" fn(*mut c_void, *const u8, usize);

unsafe extern "C" {
    fn arrDescribeProcessor(cpu: *const c_char, report: Report, words: *mut c_void);
}

/// The processor that the settings of `module` name.
pub fn of(module: Op) -> Result<Target> {
    let Some(cpu) = Settings::of(module)?.cpu else { return Ok(host()) };
    let described = CString::new(cpu.as_str()).ok().and_then(|name| describe(Some(&name)));
    described.filter(|target| !target.is_x86() || target.has("64bit")).ok_or_else(|| {
        let examples = "such as x86-64-v3 or neoverse-n1";
        module
            .location()
            .error(format_args!("expected a 64-bit processor that LLVM knows, {examples}, but got '{cpu}'"))
    })
}

/// This machine's processor.
pub fn host() -> Target {
    let mut host = describe(None).expect("LLVM describes any host");
    // SAFETY: `sysconf` only reads.
    let ask = |name| usize::try_from(unsafe { libc::sysconf(name) }).ok().filter(|&answer| answer > 0);
    host.l1_bytes = ask(libc::_SC_LEVEL1_DCACHE_SIZE).unwrap_or(USUAL_L1_BYTES);
    host.l2_bytes = ask(libc::_SC_LEVEL2_CACHE_SIZE).unwrap_or(USUAL_L2_BYTES);
    host.cores = ask(libc::_SC_NPROCESSORS_ONLN).unwrap_or(USUAL_CORES);
    host
}

fn describe(cpu: Option<&CString>) -> Option<Target> {
    unsafe extern "C" fn push(words: *mut c_void, word: *const u8, length: usize) {
        // SAFETY: `words` is the vector below, and the glue passes a whole string.
        let (words, word) =
            unsafe { (&mut *words.cast::<Vec<String>>(), std::slice::from_raw_parts(word, length)) };
        words.push(String::from_utf8_lossy(word).into_owned());
    }
    let mut words = Vec::<String>::new();
    let name = cpu.map_or(std::ptr::null(), |name| name.as_ptr());
    // SAFETY: the name is null or ends in NUL, and `push` expects this vector.
    unsafe { arrDescribeProcessor(name, push, (&raw mut words).cast()) };
    let mut words = words.into_iter();
    let (triple, cpu) = (words.next()?, words.next()?);
    let mut features: Vec<_> = words.collect();
    features.sort();
    Some(Target {
        triple,
        cpu,
        features,
        l1_bytes: USUAL_L1_BYTES,
        l2_bytes: USUAL_L2_BYTES,
        cores: USUAL_CORES,
    })
}
