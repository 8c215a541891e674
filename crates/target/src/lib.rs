//! What the passes need to know of a processor: its vectors, its registers and its caches.

use std::ffi::{CString, c_char, c_void};

use arr_dialect::Settings;
use arr_ir::{Element, Op, Result};

/// Taken for a processor that we cannot ask.
const USUAL_L1_BYTES: usize = 32 << 10;
const USUAL_L2_BYTES: usize = 512 << 10;
const USUAL_CORES: usize = 8;

/// A processor to generate code for.
#[derive(Clone, Debug)]
pub struct Target {
    /// LLVM's target triple.
    pub triple: String,
    /// LLVM's name of the processor.
    pub cpu: String,
    /// LLVM's features, each as `+name` or `-name`, sorted.
    pub features: Vec<String>,
    /// The size of one core's first-level data cache.
    pub l1_bytes: usize,
    /// The size of one core's second-level cache.
    pub l2_bytes: usize,
    /// How many threads to cut work for. Any number can run it, with the same results.
    pub cores: usize,
}

type Report = unsafe extern "C" fn(*mut c_void, *const u8, usize);

unsafe extern "C" {
    fn arrDescribeProcessor(cpu: *const c_char, report: Report, words: *mut c_void);
}

impl Target {
    /// The processor that the settings of `module` name.
    pub fn of(module: Op) -> Result<Self> {
        let Some(cpu) = Settings::of(module)?.cpu else { return Ok(Self::host()) };
        let described = CString::new(cpu.as_str()).ok().and_then(|name| Self::describe(Some(&name)));
        described.filter(|target| !target.is_x86() || target.has("64bit")).ok_or_else(|| {
            let examples = "such as x86-64-v3 or neoverse-n1";
            module.location().error(format_args!(
                "expected a 64-bit processor that LLVM knows, {examples}, but got '{cpu}'"
            ))
        })
    }

    /// This machine's processor.
    pub fn host() -> Self {
        let mut host = Self::describe(None).expect("LLVM describes any host");
        // SAFETY: `sysconf` only reads.
        let ask = |name| usize::try_from(unsafe { libc::sysconf(name) }).ok().filter(|&answer| answer > 0);
        host.l1_bytes = ask(libc::_SC_LEVEL1_DCACHE_SIZE).unwrap_or(USUAL_L1_BYTES);
        host.l2_bytes = ask(libc::_SC_LEVEL2_CACHE_SIZE).unwrap_or(USUAL_L2_BYTES);
        host.cores = ask(libc::_SC_NPROCESSORS_ONLN).unwrap_or(USUAL_CORES);
        host
    }

    fn describe(cpu: Option<&CString>) -> Option<Self> {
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
        Some(Self {
            triple,
            cpu,
            features,
            l1_bytes: USUAL_L1_BYTES,
            l2_bytes: USUAL_L2_BYTES,
            cores: USUAL_CORES,
        })
    }

    /// The names of the features that the processor has.
    pub fn present_features(&self) -> impl Iterator<Item = &str> {
        self.features.iter().filter_map(|feature| feature.strip_prefix('+'))
    }

    /// Whether the processor has LLVM's `feature`.
    pub fn has(&self, feature: &str) -> bool {
        self.present_features().any(|other| other == feature)
    }

    /// Whether this is an x86-64 processor.
    pub fn is_x86(&self) -> bool {
        self.triple.starts_with("x86_64")
    }

    /// The width of a vector register.
    pub fn vector_bits(&self) -> usize {
        [("avx512f", 512), ("avx", 256)]
            .into_iter()
            .find(|(feature, _)| self.has(feature))
            .map_or(128, |(_, bits)| bits)
    }

    /// How many of `element` a vector register holds.
    pub fn lanes(&self, element: Element) -> usize {
        self.vector_bits() / (8 * element.bytes())
    }

    /// Whether a vector of `element` at an odd address is quicker made from two aligned ones than loaded.
    pub fn shuffles_shifts(&self, element: Element) -> bool {
        self.has("avx512f") && element.bytes() >= 4
    }

    /// Whether a shuffle of two registers may take a permutation and a blend, as AVX keeps their halves apart.
    pub fn shuffles_by_halves(&self) -> bool {
        self.vector_bits() == 256
    }

    /// Whether one instruction reads or writes scattered lanes of `element`, also under a mask.
    pub fn gathers(&self, element: Element) -> bool {
        self.has("avx512f") && element.bytes() >= 4
    }

    /// Whether that instruction beats a load for each lane. AMD's processors run it in microcode, which does not.
    pub fn gathers_quickly(&self, element: Element) -> bool {
        self.gathers(element) && !self.cpu.starts_with("znver")
    }

    /// The number of vector registers.
    pub fn vector_registers(&self) -> usize {
        if self.is_x86() && !self.has("avx512f") { 16 } else { 32 }
    }
}
