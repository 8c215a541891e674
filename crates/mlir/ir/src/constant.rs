//! The contents of constants.

use std::borrow::Cow;
use std::ffi::c_void;

use melior::ir::AttributeLike;
use mlir_sys as sys;

use crate::handle::{ffi, interned_bytes, string_ref};
use crate::{Attr, Context, Element, Opcode, Type, Value, glue};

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
        let data_type = ty.data_type()?;
        let is_splat = !resource && ffi!(sys::mlirDenseElementsAttrIsSplat(raw));
        let count = if is_splat { 1 } else { ty.static_size()? as usize };
        let length = count.checked_mul(data_type.bytes())?;
        if resource {
            let bytes = interned_bytes(ffi!(glue::arrResourceElementsGetBytes(raw)));
            return (bytes.len() == length).then_some(bytes.into());
        }
        if data_type == Element::I1.into() {
            let bit = |i| u8::from(ffi!(sys::mlirDenseElementsAttrGetBoolValue(raw, i as isize)));
            return Some((0..count).map(bit).collect());
        }
        let data = ffi!(sys::mlirDenseElementsAttrGetRawData(raw)).cast();
        Some(interned_bytes(sys::MlirStringRef { data, length }).into())
    }

    /// The values of `dense` elements of type `i64` or `i1`, if there are at most `most`.
    pub fn int_elements(self, most: usize) -> Option<Vec<i64>> {
        let (bytes, ty) = (self.element_bytes()?, Type(self.0.r#type()));
        let count = usize::try_from(ty.static_size()?).ok().filter(|&count| count <= most)?;
        let values: Vec<_> = match ty.element()? {
            Element::I1 => bytes.iter().map(|&byte| byte.into()).collect(),
            Element::I64 => bytes.as_chunks().0.iter().map(|&word| i64::from_le_bytes(word)).collect(),
            _ => return None,
        };
        Some(values.into_iter().cycle().take(count).collect())
    }

    /// The type of `dense` or `dense_resource` elements.
    pub fn elements_type(self) -> Option<Type> {
        self.element_bytes().map(|_| Type(self.0.r#type()))
    }

    /// The bytes of a `dense_resource` that has all its data.
    pub fn resource_bytes(self) -> Option<&'static [u8]> {
        match ffi!(sys::mlirAttributeIsADenseResourceElements(self.raw())).then(|| self.element_bytes())?? {
            Cow::Borrowed(bytes) => Some(bytes),
            Cow::Owned(_) => None,
        }
    }

    /// Elements of type `ty` with the bytes of these, or of their one element. A resource's are shared.
    pub fn reinterpreted(self, ty: Type) -> Option<Self> {
        match self.resource_bytes() {
            Some(bytes) => Some(Self::typed_resource(ty, "constant", bytes.into())),
            None => Some(Self::from_bytes(ty, &self.element_bytes()?)),
        }
    }

    /// The `dense` elements of type `ty`, other than `i1`, that have these `bytes`: of all, or of one that fills it.
    pub fn from_bytes(ty: Type, bytes: &[u8]) -> Self {
        ffi!(Self::from_raw(sys::mlirDenseElementsAttrRawBufferGet(
            ty.raw(),
            bytes.len(),
            bytes.as_ptr().cast()
        )))
    }

    /// A `dense_resource` of `i8`, called something like `name`. It copies nothing: it takes `bytes` over, or shares
    /// those that [`Self::element_bytes`] lent from the same context.
    pub fn resource(context: Context, name: &str, bytes: Cow<'static, [u8]>) -> Self {
        let ty = Type::tensor(&[Some(bytes.len() as i64)], Type::scalar(context, Element::I8));
        Self::typed_resource(ty, name, bytes)
    }

    /// As [`Self::resource`], of type `ty`.
    pub fn typed_resource(ty: Type, name: &str, bytes: Cow<'static, [u8]>) -> Self {
        unsafe extern "C" fn free(owner: *mut c_void, _: *const c_void, _: usize, _: usize) {
            // SAFETY: this is the box below, and MLIR calls once, when it has done with the bytes.
            drop(unsafe { Box::from_raw(owner.cast::<Cow<'static, [u8]>>()) });
        }
        let (data, length) = (bytes.as_ptr().cast_mut().cast(), bytes.len());
        let (name, owner) = (string_ref(name), Box::into_raw(Box::new(bytes)).cast());
        let (alignment, is_mutable) = (1, false);
        ffi!(Self::from_raw(sys::mlirUnmanagedDenseResourceElementsAttrGet(
            ty.raw(),
            name,
            data,
            length,
            alignment,
            is_mutable,
            Some(free),
            owner
        )))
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
