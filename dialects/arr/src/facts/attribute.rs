//! Reading and writing the encoding of a tensor.

use std::ops::Range;

use arr_distribution::Mapping;
use arr_ir::{Attr, Context, Element, Type};
use arr_symmetry::{
    Access, Axis, AxisAccess, Facts, Interval, MOST_HYPERPLANES, MOST_PARTS, Parts, Symmetry,
};
use mlir_sys::{MlirAttribute, MlirContext, MlirType};

use super::{decode_mapping, encode_mapping};
use crate::Layout;

const NULL: MlirAttribute = MlirAttribute { ptr: std::ptr::null() };

/// The attribute's parameters, in the order of `cpp/Facts.cpp`.
type Fields = [Option<Attr>; FIELDS];
type RawFields = [MlirAttribute; FIELDS];
const FIELDS: usize = 7;
/// Where each group of them lies.
const SYMMETRY_AND_ACCESS: Range<usize> = 0..4;
const LAYOUT: Range<usize> = 4..6;
const MAPPING: Range<usize> = 6..7;

unsafe extern "C" {
    fn arrFactsGet(context: MlirContext, fields: &RawFields) -> MlirAttribute;
    fn arrFactsRead(attribute: MlirAttribute, fields: &mut RawFields) -> bool;
}

/// The parameters of `attribute`, if it is an `#arr.facts`.
fn fields(attribute: Attr) -> Option<Fields> {
    let mut fields = [NULL; FIELDS];
    // SAFETY: the attribute is live, and the glue fills in live or null attributes.
    unsafe {
        arrFactsRead(attribute.raw(), &mut fields)
            .then(|| fields.map(|field| (!field.ptr.is_null()).then(|| Attr::from_raw(field))))
    }
}

/// `ty` with other `values` for one `group` of fields. Anything but a tensor, and one with another dialect's
/// encoding, stays.
fn with_fields(ty: Type, group: Range<usize>, values: &[Option<Attr>]) -> Type {
    let plain = ty.plain();
    if !ty.is_tensor() || plain.encoding().is_some() {
        return ty;
    }
    let mut all = ty.encoding().and_then(fields).unwrap_or_default();
    all[group].copy_from_slice(values);
    if all.iter().all(Option::is_none) {
        return plain;
    }
    Type::encoded_tensor(&ty.shape(), ty.element_type(), Some(encode_facts(ty.context(), all)))
}

/// The `#arr.facts` with these parameters, in the order and of the kinds that ODS declares.
pub fn encode_facts(context: Context, fields: Fields) -> Attr {
    // SAFETY: each field is null or a live attribute.
    unsafe { Attr::from_raw(arrFactsGet(context.raw(), &fields.map(|field| field.map_or(NULL, Attr::raw)))) }
}

/// Whether `attribute` is an `#arr.facts`.
pub fn is_facts(attribute: Attr) -> bool {
    fields(attribute).is_some()
}

/// Whether `ty` is a tensor whose encoding is an `#arr.facts`.
pub fn has_facts(ty: Type) -> bool {
    ty.encoding().is_some_and(is_facts)
}

/// The facts of a type.
pub trait Typed: Copy {
    /// What the encoding says; nothing, for a plain tensor or a scalar.
    fn facts(self) -> Facts;

    /// This type with other symmetry and access types.
    #[must_use]
    fn with_facts(self, facts: &Facts) -> Self;

    /// The layout, if the type states one.
    fn layout(self) -> Option<Layout>;

    /// This type with another layout, or with none stated.
    #[must_use]
    fn with_layout(self, layout: Option<Layout>) -> Self;

    /// The mapping, if the type states one.
    fn mapping(self) -> Option<Mapping>;

    /// This type with another mapping, or with none stated.
    #[must_use]
    fn with_mapping(self, mapping: Option<&Mapping>) -> Self;

    /// This type with no facts.
    #[must_use]
    fn plain(self) -> Self;

    /// The symmetry among the facts.
    fn symmetry(self) -> Symmetry {
        self.facts().symmetry().clone()
    }
}

impl Typed for Type {
    fn facts(self) -> Facts {
        let stated = self.encoding().and_then(|encoding| decode(encoding, self.rank(), self.element())?.ok());
        stated.unwrap_or_else(|| Symmetry::general(self.rank()).into())
    }

    fn with_facts(self, facts: &Facts) -> Self {
        let (context, symmetry) = (self.context(), facts.symmetry());
        let words = |words: Vec<String>| {
            Attr::list(context, &words.iter().map(|word| Attr::string(context, word)).collect::<Vec<_>>())
        };
        let sizes = |parts: &Parts| parts.sizes().iter().map(|&size| size as i64).collect::<Vec<_>>();
        let fields = [
            (!symmetry.is_general()).then(|| words(symmetry.axes().iter().map(Axis::to_string).collect())),
            symmetry.parts().map(|parts| Attr::ints(context, &sizes(parts))),
            symmetry.range().map(|range| Attr::ints(context, &[range.least, range.most])),
            facts.states_access().then(|| words(facts.access_words())),
        ];
        with_fields(self, SYMMETRY_AND_ACCESS, &fields)
    }

    fn layout(self) -> Option<Layout> {
        Layout::decode(&fields(self.encoding()?)?[LAYOUT], self.rank()).ok()?
    }

    fn with_layout(self, layout: Option<Layout>) -> Self {
        let numbers = layout.map(Layout::encode).unwrap_or_default();
        with_fields(self, LAYOUT, &numbers.map(|number| Some(Attr::i64(self.context(), number?))))
    }

    fn mapping(self) -> Option<Mapping> {
        stated_mapping(self.encoding()?)
    }

    fn with_mapping(self, mapping: Option<&Mapping>) -> Self {
        with_fields(self, MAPPING, &[mapping.map(|mapping| encode_mapping(self.context(), mapping))])
    }

    fn plain(self) -> Self {
        if has_facts(self) { Self::tensor(&self.shape(), self.element_type()) } else { self }
    }
}

fn stated_mapping(encoding: Attr) -> Option<Mapping> {
    decode_mapping(fields(encoding)?[MAPPING.start]?)
}

/// The hook of the attribute's verifier.
#[unsafe(export_name = "arrFactsProblem")]
extern "C" fn problem_raw(
    facts: MlirAttribute,
    shape: *const i64,
    rank: usize,
    element: MlirType,
) -> MlirAttribute {
    // SAFETY: MLIR passes the parts of the type that it is verifying.
    let (facts, element) = unsafe { (Attr::from_raw(facts), Type::from_raw(element)) };
    // SAFETY: the shape has `rank` extents, of which a negative one is `?`.
    let extent = |axis| Some(unsafe { *shape.add(axis) }).filter(|&extent| extent >= 0);
    let misfit = || stated_mapping(facts)?.check(&(0..rank).map(extent).collect::<Vec<_>>()).err();
    let problem = decode(facts, rank, element.element()).and_then(Result::err).or_else(misfit);
    problem.map_or(NULL, |problem| Attr::string(element.context(), &problem).raw())
}

/// The facts of an array, or why it cannot have them; `None` if `attribute` is not an `#arr.facts`.
fn decode(attribute: Attr, rank: usize, element: Option<Element>) -> Option<Result<Facts, String>> {
    let all = fields(attribute)?;
    let [axes, parts, range, access, ..] = all;
    let facts = || {
        let element =
            element.ok_or("expected facts on an array of i1, i8, i16, i32, i64, index, f32 or f64")?;
        let axes =
            per_axis("symmetry", axes, rank, |_, word| word.parse())?.unwrap_or(vec![Axis::General; rank]);
        let access = per_axis("access", access, rank, |axis, word| decode_access(word, axes[axis]))?
            .unwrap_or_default();
        let [parts, range] = [parts, range].map(|field| field.and_then(Attr::as_ints));
        let (parts, range) = (decode_parts(parts, &axes, element)?, decode_range(range, &axes, element)?);
        if Layout::decode(&all[LAYOUT], rank)?.is_some() && axes.iter().any(|&axis| axis != Axis::General) {
            return Err("expected a 'layout' only on an array with no 'ts' or 'as' axis".into());
        }
        Ok(Facts::new(Symmetry::new(axes, parts, range), &access))
    };
    Some(facts())
}

fn per_axis<T>(
    name: &str,
    field: Option<Attr>,
    rank: usize,
    parse: impl Fn(usize, &str) -> Result<T, String>,
) -> Result<Option<Vec<T>>, String> {
    let Some(words) = field.and_then(Attr::as_list) else { return Ok(None) };
    if words.len() != rank {
        return Err(format!("expected {rank} '{name}' entries, one for each axis, but got {}", words.len()));
    }
    let words = words.into_iter().map(|word| word.as_str().unwrap_or_default());
    words.enumerate().map(|(axis, word)| parse(axis, word).map(Some)).collect()
}

fn decode_access(word: &str, axis: Axis) -> Result<Option<AxisAccess>, String> {
    let access = (word != Facts::ANY).then(|| word.parse::<AxisAccess>()).transpose()?;
    if axis != Axis::General && access.as_ref().is_some_and(|access| access.access != Access::Replicator) {
        return Err(format!("expected 'replicator' on an axis that is '{axis}', but got '{word}'"));
    }
    Ok(access)
}

fn decode_parts(sizes: Option<Vec<i64>>, axes: &[Axis], element: Element) -> Result<Option<Parts>, String> {
    match (axes.contains(&Axis::Affine), element, sizes) {
        (true, Element::F32 | Element::F64, _) => {
            Err(format!("expected integers or Booleans for an 'as' axis, but got {element}"))
        }
        (true, Element::I1, sizes) => {
            let sizes = sizes.unwrap_or_default();
            Parts::new(sizes.iter().map(|&size| size as usize).collect()).map(Some).ok_or(format!(
                "expected 1 to {MOST_PARTS} 'parts' of 1 to {MOST_HYPERPLANES} hyperplanes, but got {sizes:?}"
            ))
        }
        (_, _, None) => Ok(None),
        _ => Err("expected 'parts' only on Booleans with an 'as' axis".into()),
    }
}

fn decode_range(
    bounds: Option<Vec<i64>>,
    axes: &[Axis],
    element: Element,
) -> Result<Option<Interval>, String> {
    let Some(bounds) = bounds else { return Ok(None) };
    if element.is_float() || element == Element::I1 || axes.iter().all(|&axis| axis == Axis::General) {
        return Err("expected a 'range' only on integers with a 'ts' or an 'as' axis".into());
    }
    match bounds[..] {
        [least, most] if least <= most && bounds.iter().all(|&bound| element.wrap(bound) == bound) => {
            Ok(Some(Interval { least, most }))
        }
        _ => Err(format!("expected a 'range' of two {element} numbers in order, but got {bounds:?}")),
    }
}
