//! The contents of constants.

use std::borrow::Cow;

use melior::ir::AttributeLike;
use mlir_sys as sys;

use crate::handle::{ffi, interned_bytes};
use crate::{Attr, Element, Opcode, Type, Value, glue};

impl Attr {
    /// The row-major bytes of `dense` or `dense_resource` elements, with a byte for each `i1`. A splat gives
    /// one element. `None` for any other attribute, and for a resource whose data is missing.
    pub fn element_bytes(self) -> Option<Cow<'static, [u8]>> {
        let raw = self.raw();
        let resource = ffi!(sys::mlirAttributeIsADenseResourceElements(raw));
        if !resource && !self.0.is_dense_elements() {
            return None;
        }
        let ty = Type(self.0.r#type());
        let element = ty.element()?;
        let count = if self.as_splat().is_some() { 1 } else { ty.static_size()? as usize };
        let length = count.checked_mul(element.bytes())?;
        if resource {
            let bytes = interned_bytes(ffi!(glue::arrResourceElementsGetBytes(raw)));
            return (bytes.len() == length).then_some(bytes.into());
        }
        if element == Element::I1 {
            let bit = |i| u8::from(ffi!(sys::mlirDenseElementsAttrGetBoolValue(raw, i as isize)));
            return Some((0..count).map(bit).collect());
        }
        let data = ffi!(sys::mlirDenseElementsAttrGetRawData(raw)).cast();
        Some(interned_bytes(sys::MlirStringRef { data, length }).into())
    }
}

impl Value {
    /// The attribute of the `arith.constant` that defines this value.
    pub fn constant(self) -> Option<Attr> {
        self.defined_by(Opcode::Constant)?.attr("value")
    }

    /// The value of a scalar integer constant, sign-extended: `true` is -1.
    pub fn as_int(self) -> Option<i64> {
        self.constant()?.as_int()
    }

    /// The value of a scalar float constant.
    pub fn as_float(self) -> Option<f64> {
        self.constant()?.as_float()
    }

    /// The value of a scalar Boolean constant.
    pub fn as_bool(self) -> Option<bool> {
        self.as_int().map(|value| value != 0)
    }
}
