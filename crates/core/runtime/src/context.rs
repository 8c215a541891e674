//! The state of one thread of a call.

use arr_distribution::Grid;

use crate::abi::Entry;
use crate::pool::Pool;
use crate::stack::Stack;
use crate::team::Team;
use crate::{Block, Detached, World, system};

/// A run-time error.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    /// `file:line:column`, or empty if the op had no location.
    pub location: String,
    /// What went wrong.
    pub message: String,
}

impl Fault {
    /// A fault that no op is to blame for.
    pub fn unlocated(message: impl ToString) -> Self {
        Self { location: String::new(), message: message.to_string() }
    }
}

/// Memory and threads for one call at a time. Reusing it saves allocating, and faulting pages in, again.
#[derive(Default)]
pub struct Context {
    pub(crate) pool: Pool,
    pub(crate) fault: Option<Fault>,
    pub(crate) stack: Option<Stack>,
    /// `None` within a task, and when there is one thread.
    pub(crate) team: Option<Team>,
    /// The processes of a partitioned program's call.
    pub(crate) grid: Option<(World, Grid)>,
    /// Whether they all know of the fault already.
    pub(crate) has_agreed: bool,
}

impl Context {
    /// Calls `entry` with up to `threads` threads. After a fault no array is left.
    ///
    /// # Safety
    ///
    /// The slots must be as `entry` expects. Each block among the results must then be detached from the pool, or
    /// released.
    pub(crate) unsafe fn call(
        &mut self,
        entry: Entry,
        arguments: &[u64],
        results: &mut [u64],
        threads: usize,
    ) -> Result<(), Fault> {
        let threads = threads.min(Team::LARGEST);
        if self.team.as_ref().map_or(1, Team::size) != threads {
            self.team = (threads > 1).then(|| Team::new(threads));
        }
        self.pool.take_back();
        // SAFETY: the caller's promise.
        self.enter(|context| unsafe { entry(context, arguments.as_ptr(), results.as_mut_ptr()) })
    }

    /// Runs compiled code on this context's own stack, which is deep and of a known size on every thread.
    pub(crate) fn enter(&mut self, mut code: impl FnMut(*mut Self) -> bool) -> Result<(), Fault> {
        if self.stack.is_none() {
            self.stack = Stack::new();
        }
        let memory = self
            .stack
            .as_ref()
            .ok_or_else(|| Fault::unlocated("cannot allocate a stack: out of memory"))?
            .memory();
        let context = std::ptr::from_mut(self);
        // SAFETY: the memory is this context's, which only this thread uses, and compiled code does not unwind.
        if !unsafe { system::on_stack(memory, || code(context)) } {
            return Ok(());
        }
        self.pool.release_all();
        Err(self.fault.take().unwrap_or_else(|| Fault::unlocated("internal error: a failure with no cause")))
    }

    /// `len` bytes for the host, which `fill` gets as zeros.
    pub(crate) fn buffer(&mut self, len: usize, fill: impl FnOnce(&mut [u8])) -> Result<Detached, Fault> {
        self.pool.take_back();
        let refused = || Fault::unlocated(format_args!("cannot allocate {len} bytes: out of memory"));
        let block = self.pool.allocate(len).ok_or_else(refused)?;
        // SAFETY: the block is new and has room for `len` bytes, which this writes before anything reads them.
        let mut bytes = unsafe {
            Block::data(block).write_bytes(0, len);
            self.pool.detach(block).ok_or_else(refused)?
        };
        fill(&mut bytes);
        Ok(bytes)
    }

    /// The bytes of the arrays that are still referred to. Between calls, anything but zero is a leak.
    pub(crate) fn live_bytes(&self) -> usize {
        self.pool.live_bytes() + self.team.as_ref().map_or(0, Team::live_bytes)
    }
}
