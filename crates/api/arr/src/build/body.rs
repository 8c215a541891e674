//! Bodies under construction, and the check that keeps the handles of `arr_ir` safe behind a [`Value`].
//!
//! Nothing in an open scope is erased, and no scope's number is used twice. So a value whose scope is open is live.

use std::cell::RefCell;
use std::sync::atomic::{AtomicU64, Ordering};

use arr_ir::{self as ir, Block, Opcode};

use super::{Builder, Scope, Value};
use crate::Result;

/// MLIR and the passes recurse over nested bodies.
const MAX_DEPTH: usize = 1000;

/// A finished block that no op holds. What has not been moved out of it is destroyed with it.
pub struct Body(pub Block);

impl Drop for Body {
    fn drop(&mut self) {
        // SAFETY: the block is detached, and its scope is closed, so nothing outside it uses its values.
        unsafe { mlir_sys::mlirBlockDestroy(self.0.raw()) };
    }
}

impl Body {
    /// Moves the ops to `b`, with the parameters bound to `arguments`, and returns the results.
    pub fn splice(self, b: ir::Builder, arguments: &[ir::Value]) -> Vec<ir::Value> {
        b.take_body(self.0, arguments)
    }

    pub fn results(&self) -> Vec<ir::Value> {
        self.0.yielded()
    }
}

/// Closes the innermost scope, even if the embedder's closure panics.
struct Closer<'a>(&'a RefCell<Vec<Scope>>);

impl Drop for Closer<'_> {
    fn drop(&mut self) {
        self.0.borrow_mut().pop();
    }
}

impl Builder {
    /// A body that takes `parameters`. The position is the same after as before.
    pub(super) fn body(
        &self,
        parameters: &[ir::Type],
        fill: impl FnOnce(&[Value]) -> Result<Vec<Value>>,
    ) -> Result<Body> {
        let depth = self.scopes.borrow().iter().rev().take_while(|scope| !scope.isolated).count();
        self.expect(depth < MAX_DEPTH, format_args!("at most {MAX_DEPTH} nested bodies"), "more")?;
        self.here()?;
        self.scope(false, parameters, fill)
    }

    pub(super) fn scope(
        &self,
        isolated: bool,
        parameters: &[ir::Type],
        fill: impl FnOnce(&[Value]) -> Result<Vec<Value>>,
    ) -> Result<Body> {
        static SCOPES: AtomicU64 = AtomicU64::new(0);
        let location = self.location.get();
        let body = Body(Block::detached(parameters, location));
        self.scopes.borrow_mut().push(Scope {
            number: SCOPES.fetch_add(1, Ordering::Relaxed),
            block: body.0,
            isolated,
        });
        let _closer = Closer(&self.scopes);
        let results = fill(&self.wrap_all(&body.0.args()));
        self.location.set(location);
        self.here()?.op(Opcode::ArrYield).operands(&self.unwrap_all(&results?)?).build();
        Ok(body)
    }

    /// Where the next op goes.
    pub(super) fn here(&self) -> Result<ir::Builder> {
        let block = self.scopes.borrow().last().map(|scope| scope.block);
        let block = block.ok_or_else(|| self.error("expected a function here, but got an op outside any"))?;
        Ok(ir::Builder::at_end(block, self.location.get()))
    }

    /// A value that is visible in the innermost scope.
    pub(super) fn wrap(&self, raw: ir::Value) -> Value {
        let scope = self.scopes.borrow().last().expect("ops are built in a scope").number;
        let data_type = raw.ty().data_type().expect("builders make scalars and arrays");
        Value { raw, scope, data_type, rank: raw.ty().rank() }
    }

    pub(super) fn wrap_all(&self, values: &[ir::Value]) -> Vec<Value> {
        values.iter().map(|&value| self.wrap(value)).collect()
    }

    pub(super) fn unwrap(&self, value: Value) -> Result<ir::Value> {
        let scopes = self.scopes.borrow();
        match scopes.iter().rev().find(|scope| scope.number == value.scope || scope.isolated) {
            Some(scope) if scope.number == value.scope => Ok(value.raw),
            _ => Err(self.error("expected a value of this body or of one around it, but got one of another")),
        }
    }

    pub(super) fn unwrap_all(&self, values: &[Value]) -> Result<Vec<ir::Value>> {
        values.iter().map(|&value| self.unwrap(value)).collect()
    }
}
