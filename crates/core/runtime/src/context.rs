//! The state of one thread of a call.

use std::ffi::c_void;
use std::ops::Range;
use std::sync::atomic::AtomicBool;

use arr_distribution::Grid;

use crate::Fault;
use crate::pool::Pool;
use crate::stack::{self, Stack};
use crate::team::{Lease, Nest};
use crate::{Block, World, process, system, with_default_floats};

/// The message of a call that the host has stopped.
pub(crate) const CANCELLED: &str = "the call was cancelled";

/// The host's flag that asks a call to stop. Compiled code reads it only during that call.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(crate) struct CancelFlag(*const AtomicBool);

// SAFETY: any thread may read an atomic.
unsafe impl Send for CancelFlag {}

static NEVER: AtomicBool = AtomicBool::new(false);

impl CancelFlag {
    pub fn new(flag: Option<&AtomicBool>) -> Self {
        Self(flag.unwrap_or(&NEVER))
    }
}

impl Default for CancelFlag {
    fn default() -> Self {
        Self::new(None)
    }
}

/// Memory and threads for one call at a time. Reusing it saves allocating, and faulting pages in, again.
#[derive(Default)]
#[repr(C)]
pub struct Context {
    /// First, where compiled code finds it.
    pub(crate) cancel: CancelFlag,
    pub(crate) pool: Pool,
    pub(crate) fault: Option<Fault>,
    /// `None` in a worker, whose thread's own stack serves.
    stack: Option<Stack>,
    deep_stack: Option<Stack>,
    /// Whether compiled code is to run on the deep stack.
    is_deep: bool,
    /// `None` within a task, and when there is one thread.
    pub(crate) lease: Option<Lease>,
    /// The processes of a partitioned program's call.
    pub(crate) grid: Option<(World, Grid)>,
    /// Whether they all know of the fault already.
    pub(crate) has_agreed: bool,
}

impl Context {
    /// Gives `call` an idle context with up to `threads` threads, in the default floating-point environment.
    pub(crate) fn lend<T>(threads: usize, call: impl FnOnce(&mut Self) -> T) -> T {
        let mut context = process::shared().contexts.pop().unwrap_or_default();
        process::claim_caller();
        if context.stack.is_none() {
            context.stack = Stack::new(stack::ORDINARY).map(Stack::hidden_from_valgrind);
        }
        context.lease = (threads > 1).then(|| Lease::of(threads));
        context.pool.take_back();
        let outcome = with_default_floats(|| call(&mut context));
        context.tidy();
        let (workers, team) = context.lease.take().map_or((0, None), Lease::end);
        let mut shared = process::shared();
        shared.contexts.push(context);
        shared.teams.extend(team);
        process::release(1 + workers);
        outcome
    }

    /// Runs compiled code on this context's stack, or on the thread's own if it has none.
    pub(crate) fn on_stack<T: Default>(&mut self, mut code: impl FnMut(&mut Self) -> T) -> T {
        let Some(memory) = self.current_stack().map(|stack| stack.memory()) else { return code(self) };
        let mut outcome = T::default();
        // SAFETY: only this thread uses the memory, a nested use is of the other stack, and compiled code does not unwind.
        unsafe { system::on_stack(memory, || outcome = code(self)) };
        outcome
    }

    /// Moves a call from the ordinary stack to a deep one, or as deep a one as the system has room for.
    pub(crate) fn on_deep_stack(&mut self, mut code: impl FnMut(&mut Self) -> bool) -> bool {
        if self.deep_stack.is_none() {
            self.deep_stack = Stack::deep().map(Stack::hidden_from_valgrind);
        }
        self.is_deep = self.deep_stack.is_some();
        if !self.is_deep {
            // Only our own stack tells when it is low.
            let lease = self.lease.take();
            let has_failed = code(self);
            self.lease = lease;
            return has_failed;
        }
        let has_failed = self.on_stack(code);
        self.is_deep = false;
        has_failed
    }

    pub(crate) fn current_stack(&mut self) -> Option<&mut Stack> {
        if self.is_deep { self.deep_stack.as_mut() } else { self.stack.as_mut() }
    }

    /// What a worker needs for [`Self::match_stack`].
    pub(crate) fn deep_stack_bytes(&self) -> usize {
        self.deep_stack.as_ref().filter(|_| self.is_deep).map_or(0, Stack::len)
    }

    /// Gives a worker a stack as deep as its leader's, and says whether it could.
    pub(crate) fn match_stack(&mut self, deep_bytes: usize) -> bool {
        self.is_deep = deep_bytes > 0;
        if self.is_deep && self.deep_stack_bytes() != deep_bytes {
            self.deep_stack = Stack::if_affordable(deep_bytes).map(Stack::hidden_from_valgrind);
        }
        self.deep_stack_bytes() == deep_bytes
    }

    /// After a call or a worker's job, gives back the memory that the next is unlikely to need.
    pub(crate) fn tidy(&mut self) {
        self.pool.trim();
        self.deep_stack.iter_mut().for_each(Stack::trim);
    }

    /// Runs `nest`, on threads if `threaded`, and returns whether it failed.
    ///
    /// # Safety
    ///
    /// As for [`Lease::run`].
    pub(crate) unsafe fn parallel(&mut self, nest: &Nest, threaded: bool) -> bool {
        // SAFETY: the caller's promise.
        unsafe {
            let Some(mut lease) = self.lease.take_if(|_| threaded && nest.count > 1) else {
                return (nest.tasks)(self, nest.captures, 0, nest.count);
            };
            self.fault = lease.run(self, nest).err();
            self.lease = Some(lease);
        }
        self.fault.is_some()
    }

    /// Runs `count` tasks of our own, of `work` cycles in all, some at a time.
    ///
    /// # Safety
    ///
    /// Several threads must be able to run different tasks at once.
    pub(crate) unsafe fn share<Tasks: Fn(Range<usize>)>(
        &mut self,
        count: usize,
        work: f64,
        threaded: bool,
        tasks: Tasks,
    ) {
        unsafe extern "C" fn run<Tasks: Fn(Range<usize>)>(
            _: *mut Context,
            tasks: *const c_void,
            begin: i64,
            end: i64,
        ) -> bool {
            // SAFETY: `share` passes its tasks.
            unsafe { (*tasks.cast::<Tasks>())(begin as usize..end as usize) };
            false
        }
        let nest =
            Nest { tasks: run::<Tasks>, captures: (&raw const tasks).cast(), count: count as i64, work };
        // SAFETY: the caller's promise.
        unsafe { self.parallel(&nest, threaded) };
    }

    /// Why compiled code has just failed. It records nothing when it is cancelled, which keeps its loops small.
    pub(crate) fn take_fault(&mut self) -> Fault {
        let is_cancellable = !std::ptr::eq(self.cancel.0, &NEVER);
        let otherwise = if is_cancellable { CANCELLED } else { "internal error: a failure with no cause" };
        self.fault.take().unwrap_or_else(|| Fault::unlocated(otherwise))
    }

    /// Fails if an array is still referred to, which none may be between calls.
    pub(crate) fn check_for_leaks(&mut self) -> Result<(), Fault> {
        let leaked = self.pool.live_bytes();
        if leaked == 0 {
            return Ok(());
        }
        self.pool.release_all();
        Err(Fault::unlocated(format_args!("internal error: the program leaked {leaked} bytes")))
    }

    /// A new block of `len` bytes, for a copy that no op asked for.
    pub(crate) fn allocate(&mut self, len: usize) -> Result<*mut Block, Fault> {
        let refused = || Fault::unlocated(format_args!("cannot allocate {len} bytes: out of memory"));
        self.pool.allocate(len).ok_or_else(refused)
    }
}
