//! Facts. Only signatures and coercions state them, and every other value has a plain type for the passes to refine.

use arr_dialect::facts::Typed;
use arr_dialect::{Distribute, Downgrade, Layout, Relayout, Upgrade};
use arr_ir::{self as ir, Attr};

use super::{Builder, Type, Value};
use crate::context::with_diagnostics;
use crate::{Error, Result};

impl Builder {
    /// `value`, which has the layout and the [facts](Type::with_facts) of `ty` at this point. It is a run-time error if
    /// it lacks the symmetry or the extents that `ty` states.
    pub fn state(&self, value: Value, ty: &Type) -> Result<Value> {
        Ok(self.take_over(&self.hand_over("values", &[value], std::slice::from_ref(ty))?)?[0])
    }

    /// `values` as `types` state them.
    pub(super) fn hand_over(&self, what: &str, values: &[Value], types: &[Type]) -> Result<Vec<ir::Value>> {
        let (values, b) = (self.unwrap_all(&self.cast_all(what, values, types)?)?, self.here()?);
        let stated = |(mut value, ty): (ir::Value, ir::Type)| {
            if ty.facts() != value.ty().facts() {
                value = Downgrade::build(b, value, value.ty().with_facts(&ty.facts()));
            }
            if let Some(mapping) = ty.mapping() {
                value = Distribute::build(b, value, &mapping, ty.with_layout(None));
            }
            relayout(b, value, ty)
        };
        Ok(values.into_iter().zip(self.stated_types(types)?).map(stated).collect())
    }

    /// `values` with plain types.
    pub(super) fn take_over(&self, values: &[ir::Value]) -> Result<Vec<Value>> {
        let b = self.here()?;
        let plain = |value: ir::Value| {
            Upgrade::build(b, relayout(b, value, value.ty().with_layout(None)), value.ty().plain())
        };
        Ok(values.iter().map(|&value| self.wrap(plain(value))).collect())
    }

    pub(super) fn stated_types(&self, types: &[Type]) -> Result<Vec<ir::Type>> {
        types.iter().map(|ty| self.stated_type(ty)).collect()
    }

    fn stated_type(&self, ty: &Type) -> Result<ir::Type> {
        let plain = self.plain_type(ty)?;
        let plain = ty.facts.as_ref().map_or(Ok(plain), |facts| self.with_facts(plain, facts))?;
        let Some(layout) = ty.layout else { return Ok(plain) };
        let rank = ty.shape.len();
        self.expect(rank > 0, "an array for a layout", ty)?;
        self.expect(layout.axis <= rank, format_args!("a layout from 0 to {rank}"), layout.axis)?;
        let stated = match (layout.axis.checked_sub(1), layout.width) {
            (None, None) => Layout::RowMajor,
            (None, Some(_)) => return Err(self.error("expected a width only with a layout above 0")),
            (Some(axis), width) => {
                let width = i64::try_from(width.unwrap_or(Layout::DEFAULT_WIDTH)).unwrap_or(i64::MAX);
                Layout::Blocked { axis, width: Layout::checked_width(width).map_err(|why| self.error(why))? }
            }
        };
        Ok(plain.with_layout(Some(stated)))
    }

    fn with_facts(&self, plain: ir::Type, facts: &str) -> Result<ir::Type> {
        self.expect(plain.is_tensor(), "an array for facts", plain)?;
        let (context, spelt) = (self.module.context(), plain.to_string());
        let text = format!("{}, #arr.facts<{facts}>>", &spelt[..spelt.len() - 1]);
        // SAFETY: the context is the module's, and outlives it.
        let borrowed = unsafe { melior::ContextRef::from_raw(context.raw()) };
        // SAFETY: as above.
        let owner = unsafe { borrowed.to_ref() };
        let parsed = with_diagnostics(owner, &self.file, || Attr::parse(context, &text)?.as_type());
        let refused =
            |error: Error| self.error(format_args!("in the facts '{facts}': {}", error.cause().message));
        parsed.map(|(ty, _)| ty).map_err(refused)
    }

    pub(super) fn plain_type(&self, ty: &Type) -> Result<ir::Type> {
        const LONGEST: usize = arr_runtime::abi::LONGEST_AXIS as usize;
        self.expect_rank(ty.shape.len())?;
        let fits = ty.shape.iter().flatten().all(|&extent| extent <= LONGEST);
        self.expect(fits, format_args!("extents of at most {LONGEST}"), ty)?;
        Ok(ty.plain(self.module.context()))
    }
}

fn relayout(b: ir::Builder, value: ir::Value, ty: ir::Type) -> ir::Value {
    if value.ty() == ty { value } else { Relayout::build(b, value, ty).result(0) }
}
