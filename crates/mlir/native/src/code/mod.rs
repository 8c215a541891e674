//! Compiles a module in the LLVM dialect to object files, on all cores.

mod constants;
mod units;

use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use arr_ir::Op;
use arr_machine::Target;

pub use self::constants::Constant;
pub(crate) use self::constants::{is_slot, write_object};
use self::units::Units;

/// LLVM recurses over long chains of instructions. Only the pages in use take memory.
const STACK_BYTES: usize = 256 << 20;

/// Machine code, still to be linked. It borrows its constants from the context of the module that it was made from.
pub struct Code<'a> {
    /// Position-independent object files.
    pub objects: Vec<Vec<u8>>,
    /// The arrays that they name, and do not define.
    pub constants: Vec<Constant<'a>>,
    /// Whether they call `arr-routines`.
    pub has_routines: bool,
}

/// Optimises and compiles `module` for `target`, and leaves it without its arrays. The bytes are the same whatever the
/// number of threads.
pub fn generate_code(module: Op, target: &Target) -> Result<Code<'static>, String> {
    let constants = constants::take_from(module);
    let name = |op: Op| op.attr("sym_name")?.as_str();
    let has_routines =
        module.body().ops().into_iter().any(|op| name(op) == arr_routines::SYMBOL.to_str().ok());
    let units = Units::of(module, target)?;
    let next = AtomicUsize::new(0);
    let work = || {
        let take = || Some(next.fetch_add(1, Ordering::Relaxed)).filter(|&number| number < units.len());
        std::iter::from_fn(take).map(|number| (number, units.compile(number))).collect::<Vec<_>>()
    };
    let threads = thread::available_parallelism().map_or(1, usize::from).min(units.len());
    let mut compiled = thread::scope(|scope| {
        // A refused thread only leaves more to the others.
        let spawn = |_| thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work).ok();
        let helpers: Vec<_> = (1..threads).map_while(spawn).collect();
        let mut compiled = work();
        compiled.extend(helpers.into_iter().flat_map(|helper| helper.join().expect("LLVM does not unwind")));
        compiled
    });
    compiled.sort_by_key(|(number, _)| *number);
    let objects = compiled.into_iter().map(|(_, object)| object).collect::<Result<_, _>>()?;
    Ok(Code { objects, constants, has_routines })
}
