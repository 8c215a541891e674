//! Extents, types and values, as the generator knows them.

use std::fmt;

use arr_array::Element;

/// A program runs on this many sets of inputs.
pub const ROUNDS: usize = 4;

/// A number for each round.
pub type Sizes = [i64; ROUNDS];

/// The length of an axis. The generator knows it in every round, and the compiler only if it is static.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Extent {
    pub sizes: Sizes,
    pub dynamic: bool,
}

impl Extent {
    pub fn fixed(size: i64) -> Self {
        Self { sizes: [size; ROUNDS], dynamic: false }
    }

    /// The same length, written `?`.
    pub fn hidden(self) -> Self {
        Self { dynamic: true, ..self }
    }

    pub fn as_static(self) -> Option<i64> {
        (!self.dynamic).then_some(self.sizes[0])
    }

    pub fn may_be_empty(self) -> bool {
        self.sizes.contains(&0)
    }

    pub fn is_at_most(self, other: Self) -> bool {
        self.sizes.iter().zip(other.sizes).all(|(&this, that)| this <= that)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Type {
    pub element: Element,
    /// `None` for a scalar.
    pub shape: Option<Vec<Extent>>,
}

impl From<Element> for Type {
    fn from(element: Element) -> Self {
        Self { element, shape: None }
    }
}

impl Type {
    pub fn array(element: Element, extents: &[Extent]) -> Self {
        Self { element, shape: Some(extents.to_vec()) }
    }

    pub fn is_array(&self) -> bool {
        self.shape.is_some()
    }

    pub fn extents(&self) -> &[Extent] {
        self.shape.as_deref().unwrap_or_default()
    }

    pub fn rank(&self) -> usize {
        self.extents().len()
    }

    /// The number of elements, if it is static.
    pub fn static_size(&self) -> Option<i64> {
        self.extents().iter().map(|extent| extent.as_static()).product()
    }

    pub fn with_element(&self, element: Element) -> Self {
        Self { element, shape: self.shape.clone() }
    }

    pub fn with_extents(&self, extents: &[Extent]) -> Self {
        Self::array(self.element, extents)
    }

    pub fn with_extent(&self, axis: usize, extent: Extent) -> Self {
        let mut extents = self.extents().to_vec();
        extents[axis] = extent;
        self.with_extents(&extents)
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(extents) = &self.shape else { return write!(f, "{}", self.element) };
        let axis = |extent: &Extent| extent.as_static().map_or("?x".to_owned(), |size| format!("{size}x"));
        write!(f, "tensor<{}{}>", extents.iter().map(axis).collect::<String>(), self.element)
    }
}

/// An SSA value. It displays as its name.
#[derive(Clone, Debug)]
pub struct Value {
    pub name: String,
    pub ty: Type,
    /// Unlike the name, it stays the same when other parts of the program are shrunk.
    pub id: u64,
}

impl Value {
    /// `%name : type`.
    pub fn typed(&self) -> String {
        format!("{self} : {}", self.ty)
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
}

/// The items, with commas between them.
pub fn list(items: impl IntoIterator<Item = impl fmt::Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

pub fn types(values: &[Value]) -> String {
    list(values.iter().map(|value| &value.ty))
}

/// `%a, %b : A, B`.
pub fn operands(values: &[Value]) -> String {
    if values.is_empty() { String::new() } else { format!("{} : {}", list(values), types(values)) }
}

/// `%a : A, %b : B`.
pub fn parameters(values: &[Value]) -> String {
    list(values.iter().map(Value::typed))
}

/// How a program computes a dynamic extent: an `arith` op and its operands.
pub type Recipe = (&'static str, Extent, Extent);
