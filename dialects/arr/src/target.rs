//! The processor that a module is compiled for.

use std::ffi::{CString, c_char, c_void};

use arr_ir::{Attr, Op, Result};
use arr_machine::{Resources, Target};

use crate::Settings;
use crate::attribute::MACHINE;

/// No machine has more of anything, and the model's sums of such numbers cannot overflow.
const MOST: i64 = 1 << 31;

type Report = unsafe extern "C" fn(*mut c_void, *const u8, usize);

unsafe extern "C" {
    fn arrDescribeProcessor(cpu: *const c_char, report: Report, words: *mut c_void);
}

/// The processor that the settings of `module` name, with the resources that the module records for it.
pub fn of(module: Op) -> Result<Target> {
    let mut target = named(module)?;
    let name = module.attr(MACHINE).and_then(|machine| machine.entry("cpu")?.as_str());
    if name.is_none_or(|name| name == target.cpu) {
        recorded(module, &mut target.resources)?;
    }
    Ok(target)
}

/// Records `target` on `module`, as `arr.machine`.
pub fn record(module: Op, target: &Target) {
    let (context, mut resources) = (module.context(), target.resources);
    let numbers = resources.fields().map(|(name, number)| (name, Attr::i64(context, *number as i64)));
    let entries = [&numbers[..], &[("cpu", Attr::string(context, &target.cpu))]].concat();
    module.set_attr(MACHINE, Attr::dictionary(context, &entries));
}

/// Changes the `resources` that `module` records.
pub(crate) fn recorded(module: Op, resources: &mut Resources) -> Result {
    let Some(machine) = module.attr(MACHINE) else { return Ok(()) };
    let located = |problem: String| module.location().error(format_args!("in '{MACHINE}': {problem}"));
    let mut fields = resources.fields();
    for key in machine.keys().unwrap_or_default().into_iter().filter(|&key| key != "cpu") {
        let names = fields.each_ref().map(|field| field.0).join(", ");
        let field = fields.iter_mut().find(|field| field.0 == key);
        let field = field.ok_or_else(|| located(format!("expected one of cpu, {names}, but got '{key}'")))?;
        let number = machine.entry(key).and_then(Attr::as_int).filter(|number| (1..=MOST).contains(number));
        *field.1 = number
            .ok_or_else(|| located(format!("expected '{key}' to be an integer from 1 to {MOST}")))?
            as usize;
    }
    Ok(())
}

fn named(module: Op) -> Result<Target> {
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
    let it = &mut host.resources;
    it.l1_bytes = ask(libc::_SC_LEVEL1_DCACHE_SIZE).unwrap_or(it.l1_bytes);
    it.l2_bytes = ask(libc::_SC_LEVEL2_CACHE_SIZE).unwrap_or(it.l2_bytes);
    // AMD's processors report the shared caches of all their dies, of which a core uses one.
    it.l3_bytes = ask(libc::_SC_LEVEL3_CACHE_SIZE).map_or(it.l3_bytes, |bytes| bytes.min(it.l3_bytes));
    it.cores = ask(libc::_SC_NPROCESSORS_ONLN).unwrap_or(it.cores);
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
    Some(Target::new(triple, cpu, words.collect()))
}
