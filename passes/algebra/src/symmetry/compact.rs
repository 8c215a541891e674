//! The form in which a symmetric array is kept.

use arr_dialect::facts::Typed;
use arr_dialect::shape::pick;
use arr_dialect::{Cast, Dim, Extent, Generate};
use arr_ir::{Builder, Element, Predicate, Type, Value};
use arr_symmetry::{Axis, Symmetry};

use crate::expand::elements;

/// An array as its extents and coefficients.
#[derive(Clone)]
pub struct Compact {
    pub symmetry: Symmetry,
    pub extents: Vec<Extent>,
    /// An offset, then a step for each affine axis: of the elements, or of each hyperplane in turn. Each is a
    /// scalar, or an array along the axes that have no symmetry.
    pub coefficients: Vec<Value>,
}

/// The number of coefficients in one affine form.
fn form_length(symmetry: &Symmetry) -> usize {
    1 + symmetry.axes().iter().filter(|&&axis| axis == Axis::Affine).count()
}

/// For each axis of `ty`, whether its extent is a value that the coefficients do not have.
fn separate_extents(ty: Type) -> Vec<bool> {
    let general = ty.symmetry().mask(Axis::General);
    ty.shape().into_iter().zip(general).map(|(extent, general)| extent.is_none() && !general).collect()
}

fn coefficient_type(ty: Type) -> Type {
    let symmetry = ty.symmetry();
    let element = symmetry.parts().map_or(ty.element_type(), |_| Type::scalar(ty.context(), Element::Index));
    let shape = pick(&ty.shape(), &symmetry.mask(Axis::General), true);
    if shape.is_empty() { element } else { Type::tensor(&shape, element) }
}

impl Compact {
    /// The types of the values that stand for a value of type `ty` where it is passed on.
    pub fn types(ty: Type) -> Vec<Type> {
        let symmetry = ty.symmetry();
        if symmetry.is_general() {
            return vec![ty];
        }
        let forms = symmetry.parts().map_or(1, |parts| parts.sizes().iter().sum());
        let extents =
            pick(&vec![Type::scalar(ty.context(), Element::Index); ty.rank()], &separate_extents(ty), true);
        [extents, vec![coefficient_type(ty); forms * form_length(&symmetry)]].concat()
    }

    /// The array of type `ty` that `values`, of its [`Self::types`], stand for.
    pub fn from_values(b: Builder, ty: Type, values: &[Value]) -> Self {
        let (symmetry, separate) = (ty.symmetry(), separate_extents(ty));
        let (extents, coefficients) = values.split_at(separate.iter().filter(|&&set| set).count());
        let (mut extents, mut stored) = (extents.iter(), Dim::all(b, coefficients[0]).into_iter());
        let extent = |(&axis, fixed): (&Axis, Option<i64>)| match axis {
            Axis::General => stored.next(),
            _ => fixed.map(Extent::Static).or_else(|| extents.next().map(|&extent| Extent::Dynamic(extent))),
        };
        let extents = symmetry.axes().iter().zip(ty.shape()).filter_map(extent).collect();
        Self { symmetry, extents, coefficients: coefficients.to_vec() }
    }

    /// The inverse of [`Self::from_values`].
    pub fn to_values(&self, b: Builder, ty: Type) -> Vec<Value> {
        let (stored, wanted) =
            (pick(&self.extents, &self.symmetry.mask(Axis::General), true), coefficient_type(ty));
        let coefficient = |&value: &Value| match wanted.is_tensor() && !value.ty().is_tensor() {
            true => Cast::build(b, Generate::build(b, &stored, |_, _| vec![value]).result(0), wanted),
            false => Cast::build(b, value, wanted),
        };
        let extents =
            pick(&self.extents, &separate_extents(ty), true).into_iter().map(|extent| extent.value(b));
        extents.chain(self.coefficients.iter().map(coefficient)).collect()
    }

    /// The element at indices that are in range, on the axes that have no symmetry at least.
    pub fn element(&self, b: Builder, at: &[Value]) -> Value {
        let [general, affine] =
            [Axis::General, Axis::Affine].map(|kind| pick(at, &self.symmetry.mask(kind), true));
        let evaluate = |form: &[Value]| {
            let element = form[0].ty().element().expect("a coefficient is an element");
            let terms = form[1..].iter().zip(&affine);
            terms.fold(form[0], |sum, (&step, &index)| b.addi(sum, b.muli(b.resize(index, element), step)))
        };
        let coefficients = elements(b, &self.coefficients, &general);
        let mut forms = coefficients.chunks(form_length(&self.symmetry)).map(evaluate);
        let Some(parts) = self.symmetry.parts() else { return forms.next().expect("there is one form") };
        parts.sizes().iter().fold(b.bool(false), |union, &size| {
            let sides = forms.by_ref().take(size).map(|form| b.cmpi(Predicate::Sge, form, b.index(0)));
            b.ori(sides.fold(b.bool(true), |part, side| b.andi(side, part)), union)
        })
    }
}
