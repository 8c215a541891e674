//! `#arr.mapping`, whose words `cpp/Facts.cpp` parses and prints.

use arr_distribution::Mapping;
use arr_ir::{Attr, Context, Op};
use mlir_sys::MlirAttribute;

unsafe extern "C" {
    fn arrMappingGet(words: MlirAttribute) -> MlirAttribute;
    fn arrMappingGetWords(attribute: MlirAttribute) -> MlirAttribute;
}

/// `mapping` as an attribute.
pub fn encode_mapping(context: Context, mapping: &Mapping) -> Attr {
    // SAFETY: the glue takes a live `array<i64>`, and gives a live attribute.
    unsafe { Attr::from_raw(arrMappingGet(Attr::ints(context, &mapping.words()).raw())) }
}

/// What `attribute` says, if it is an `#arr.mapping`.
pub fn decode_mapping(attribute: Attr) -> Option<Mapping> {
    // SAFETY: the attribute is live, and the glue gives a live one or null.
    let words = unsafe {
        let words = arrMappingGetWords(attribute.raw());
        (!words.ptr.is_null()).then(|| Attr::from_raw(words))
    };
    Some(Mapping::from_words(&words?.as_ints()?))
}

/// The mapping in the attribute `name`, which ODS requires of `op`.
pub(crate) fn required_mapping(op: Op, name: &str) -> Mapping {
    op.attr(name).and_then(decode_mapping).expect("ODS requires the mapping")
}
