//! Attributes.

use melior::ir::AttributeLike;
use mlir_sys as sys;

use crate::handle::{ffi, ffi_option, handle, interned, interned_bytes, string_ref};
use crate::{Context, Element, Type};

handle! {
    /// An attribute.
    Attr(melior::ir::Attribute<'static>, sys::MlirAttribute)
}

impl Attr {
    /// An attribute that has no constructor in the C API, such as an upstream enumeration's case.
    pub fn literal(context: Context, text: &str) -> Self {
        Self::parse(context, text).unwrap_or_else(|| panic!("{text} is not an attribute"))
    }

    /// The attribute that `text` spells. If it spells none, the context reports why.
    pub fn parse(context: Context, text: &str) -> Option<Self> {
        // MLIR's lexer reads on to a NUL.
        let terminated = format!("{text}\0");
        ffi_option!(Self, sys::mlirAttributeParseGet(context.raw(), string_ref(&terminated[..text.len()])))
    }

    /// The unit attribute.
    pub fn unit(context: Context) -> Self {
        ffi!(Self::from_raw(sys::mlirUnitAttrGet(context.raw())))
    }

    /// An integer of type `ty`, wrapped to its width.
    pub fn int(ty: Type, value: i64) -> Self {
        let value = match ty.element() {
            Some(Element::I1) => value & 1,
            element => element.map_or(value, |element| element.wrap(value)),
        };
        ffi!(Self::from_raw(sys::mlirIntegerAttrGet(ty.raw(), value)))
    }

    /// A 64-bit integer.
    pub fn i64(context: Context, value: i64) -> Self {
        Self::int(Type::scalar(context, Element::I64), value)
    }

    /// A float of type `ty`.
    pub fn float(ty: Type, value: f64) -> Self {
        ffi!(Self::from_raw(sys::mlirFloatAttrDoubleGet(ty.context().raw(), ty.raw(), value)))
    }

    /// A string.
    pub fn string(context: Context, text: &str) -> Self {
        Self::bytes(context, text.as_bytes())
    }

    /// A string of any bytes.
    pub fn bytes(context: Context, bytes: &[u8]) -> Self {
        let text = sys::MlirStringRef { data: bytes.as_ptr().cast(), length: bytes.len() };
        ffi!(Self::from_raw(sys::mlirStringAttrGet(context.raw(), text)))
    }

    /// A reference to the symbol `name`.
    pub fn symbol(context: Context, name: &str) -> Self {
        ffi!(Self::from_raw(sys::mlirFlatSymbolRefAttrGet(context.raw(), string_ref(name))))
    }

    /// A type as an attribute.
    pub fn of_type(ty: Type) -> Self {
        ffi!(Self::from_raw(sys::mlirTypeAttrGet(ty.raw())))
    }

    /// `array<i64: ...>`.
    pub fn ints(context: Context, values: &[i64]) -> Self {
        ffi!(Self::from_raw(sys::mlirDenseI64ArrayGet(context.raw(), values.len() as isize, values.as_ptr())))
    }

    /// `array<i32: ...>`.
    pub fn i32s(context: Context, values: &[i32]) -> Self {
        ffi!(Self::from_raw(sys::mlirDenseI32ArrayGet(context.raw(), values.len() as isize, values.as_ptr())))
    }

    /// A list of attributes.
    pub fn list(context: Context, items: &[Self]) -> Self {
        let items: Vec<_> = items.iter().map(|item| item.raw()).collect();
        ffi!(Self::from_raw(sys::mlirArrayAttrGet(context.raw(), items.len() as isize, items.as_ptr())))
    }

    /// A dictionary.
    pub fn dictionary(context: Context, entries: &[(&str, Self)]) -> Self {
        let entries: Vec<_> = entries.iter().map(|&(name, value)| value.named(name)).collect();
        ffi!(Self::from_raw(sys::mlirDictionaryAttrGet(
            context.raw(),
            entries.len() as isize,
            entries.as_ptr()
        )))
    }

    /// Dense elements of the static shaped type `ty`: all of them in row-major order, or one for a splat.
    pub fn elements(ty: Type, elements: &[Self]) -> Self {
        let elements: Vec<_> = elements.iter().map(|element| element.raw()).collect();
        ffi!(Self::from_raw(sys::mlirDenseElementsAttrGet(
            ty.raw(),
            elements.len() as isize,
            elements.as_ptr()
        )))
    }

    /// The value of an integer, sign-extended: `true` is -1.
    pub fn as_int(self) -> Option<i64> {
        let element = self.0.is_integer().then(|| Type(self.0.r#type()).element())??;
        Some(element.wrap(ffi!(sys::mlirIntegerAttrGetValueInt(self.raw()))))
    }

    /// The value of a float.
    pub fn as_float(self) -> Option<f64> {
        self.0.is_float().then(|| ffi!(sys::mlirFloatAttrGetValueDouble(self.raw())))
    }

    /// The text of a string, or the name in a flat symbol reference, as far as it is UTF-8.
    pub fn as_str(self) -> Option<&'static str> {
        if self.0.is_flat_symbol_ref() {
            return Some(interned(ffi!(sys::mlirFlatSymbolRefAttrGetValue(self.raw()))));
        }
        self.0.is_string().then(|| interned(ffi!(sys::mlirStringAttrGetValue(self.raw()))))
    }

    /// All the bytes of a string.
    pub fn as_bytes(self) -> Option<&'static [u8]> {
        self.0.is_string().then(|| interned_bytes(ffi!(sys::mlirStringAttrGetValue(self.raw()))))
    }

    /// The type in a type attribute.
    pub fn as_type(self) -> Option<Type> {
        self.0.is_type().then(|| ffi!(Type::from_raw(sys::mlirTypeAttrGetValue(self.raw()))))
    }

    /// The items of an `array<i64>` or an `array<i32>`.
    pub fn as_ints(self) -> Option<Vec<i64>> {
        let raw = self.raw();
        let items = || 0..ffi!(sys::mlirDenseArrayGetNumElements(raw));
        if ffi!(sys::mlirAttributeIsADenseI32Array(raw)) {
            return Some(items().map(|i| ffi!(sys::mlirDenseI32ArrayGetElement(raw, i)).into()).collect());
        }
        ffi!(sys::mlirAttributeIsADenseI64Array(raw))
            .then(|| items().map(|i| ffi!(sys::mlirDenseI64ArrayGetElement(raw, i))).collect())
    }

    /// The items of a list.
    pub fn as_list(self) -> Option<Vec<Self>> {
        let list = melior::ir::attribute::ArrayAttribute::try_from(self.0).ok()?;
        Some((0..list.len()).flat_map(|i| list.element(i)).map(Self).collect())
    }

    /// The entry `name` of a dictionary.
    pub fn entry(self, name: &str) -> Option<Self> {
        melior::ir::attribute::DictionaryAttribute::try_from(self.0).ok()?.element_by_name(name).map(Self)
    }

    /// The names in a dictionary.
    pub fn keys(self) -> Option<Vec<&'static str>> {
        let dictionary = melior::ir::attribute::DictionaryAttribute::try_from(self.0).ok()?;
        let entries = (0..dictionary.len()).flat_map(|i| dictionary.element(i));
        Some(entries.map(|(name, _)| interned(name.as_string_ref().to_raw())).collect())
    }

    /// The one element of dense elements that are all equal.
    pub fn as_splat(self) -> Option<Self> {
        let splat = self.0.is_dense_elements() && ffi!(sys::mlirDenseElementsAttrIsSplat(self.raw()));
        splat.then(|| ffi!(Self::from_raw(sys::mlirDenseElementsAttrGetSplatValue(self.raw()))))
    }

    pub(crate) fn named(self, name: &str) -> sys::MlirNamedAttribute {
        let name = ffi!(sys::mlirIdentifierGet(sys::mlirAttributeGetContext(self.raw()), string_ref(name)));
        sys::MlirNamedAttribute { name, attribute: self.raw() }
    }
}
