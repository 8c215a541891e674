//! Making the dialect's attributes.

use arr_dialect::facts::{decode_mapping, encode_facts, encode_mapping, is_facts};
use arr_distribution::Mapping;
use arr_ir::{Attr, Context, Element, Type};
use mlir_sys::{MlirAttribute, MlirContext, MlirStringRef};

use crate::{items, text};

const NULL: MlirAttribute = MlirAttribute { ptr: std::ptr::null() };

/// `ArrRange`, whose fields are the words of a range.
type Range = [i64; 5];

/// `ArrFacts`.
#[repr(C)]
struct Facts {
    rank: usize,
    symmetry: *const MlirStringRef,
    access: *const MlirStringRef,
    part_count: usize,
    parts: *const i64,
    range: *const i64,
    has_layout: bool,
    layout: i64,
    width: i64,
    mapping: MlirAttribute,
}

/// # Safety
///
/// `context` must be live.
unsafe fn with_dialect(context: MlirContext) -> Context {
    // SAFETY: the caller's promise.
    unsafe {
        mlir_sys::mlirDialectHandleLoadDialect(arr_dialect::handle().to_raw(), context);
        Context::of(arr::melior::ContextRef::from_raw(context).to_ref())
    }
}

/// # Safety
///
/// `attribute` must be null or live.
unsafe fn given(attribute: MlirAttribute) -> Option<Attr> {
    // SAFETY: the caller's promise.
    (!attribute.ptr.is_null()).then(|| unsafe { Attr::from_raw(attribute) })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn arrMappingAttrGet(
    context: MlirContext,
    rank: usize,
    axes: *const Range,
    within_count: usize,
    within: *const Range,
) -> MlirAttribute {
    // SAFETY: the caller passes a live context, and each list with its length.
    let (context, axes, within) =
        unsafe { (with_dialect(context), items(axes, rank), items(within, within_count)) };
    let mapping = Mapping::from_words(&[&[rank as i64], axes.as_flattened(), within.as_flattened()].concat());
    let is_valid = mapping.locations.len() == within.len() && mapping.check(&vec![None; rank]).is_ok();
    if is_valid { encode_mapping(context, &mapping).raw() } else { NULL }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn arrFactsAttrGet(context: MlirContext, facts: &Facts) -> MlirAttribute {
    // SAFETY: the caller passes a live context, and fields that are null or as the header says.
    unsafe {
        let (context, mapping) = (with_dialect(context), given(facts.mapping));
        if mapping.is_some_and(|mapping| decode_mapping(mapping).is_none()) {
            return NULL;
        }
        let words = |list: *const MlirStringRef| {
            let word = |&word| Attr::string(context, &text(word));
            (!list.is_null())
                .then(|| Attr::list(context, &items(list, facts.rank).iter().map(word).collect::<Vec<_>>()))
        };
        let numbers =
            |list: *const i64, count| (!list.is_null()).then(|| Attr::ints(context, items(list, count)));
        let fields = [
            words(facts.symmetry),
            numbers(facts.parts, facts.part_count),
            numbers(facts.range, 2),
            words(facts.access),
            facts.has_layout.then(|| Attr::i64(context, facts.layout)),
            (facts.width != 0).then(|| Attr::i64(context, facts.width)),
            mapping,
        ];
        encode_facts(context, fields).raw()
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn arrReductionKindAttrGet(context: MlirContext, kind: u32) -> MlirAttribute {
    // SAFETY: the caller passes a live context.
    let ty = Type::scalar(unsafe { with_dialect(context) }, Element::I32);
    if kind <= arr_dialect::Kind::Commutative as u32 { Attr::int(ty, kind.into()).raw() } else { NULL }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn arrAttributeIsAFacts(attribute: MlirAttribute) -> bool {
    // SAFETY: the caller passes a live attribute.
    unsafe { given(attribute) }.is_some_and(is_facts)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn arrAttributeIsAMapping(attribute: MlirAttribute) -> bool {
    // SAFETY: the caller passes a live attribute.
    unsafe { given(attribute) }.and_then(decode_mapping).is_some()
}
