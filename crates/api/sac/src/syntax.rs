//! The syntax tree.

use arr::build::Layout;
use arr::{Element, Position};

/// A line and a column, counted from 1.
#[derive(Clone, Copy)]
pub struct Place {
    pub line: usize,
    pub column: usize,
}

impl Place {
    pub const START: Self = Self { line: 1, column: 1 };

    /// The place that follows `text`, which starts here.
    pub fn after(self, text: &str) -> Self {
        match text.rsplit_once('\n') {
            Some((_, last)) => Self { line: self.line + text.matches('\n').count(), column: 1 + last.len() },
            None => Self { column: self.column + text.len(), ..self },
        }
    }

    pub fn in_file(self, file: &str) -> Position {
        Position { file: file.to_owned(), line: self.line, column: self.column }
    }
}

pub struct Definition<'a> {
    pub at: Place,
    pub name: &'a str,
    pub exported: bool,
    pub parameters: Vec<Parameter<'a>>,
    /// Empty if they are not stated.
    pub results: Vec<Annotation<'a>>,
    pub body: Expr<'a>,
}

impl Definition<'_> {
    /// The stated element types of the results.
    pub fn hints(&self) -> Vec<Element> {
        self.results.iter().map(|result| result.element).collect()
    }
}

pub struct Parameter<'a> {
    pub at: Place,
    pub name: &'a str,
    pub annotation: Option<Annotation<'a>>,
}

/// A type as written: `f32[n, 3] layout 1`.
pub struct Annotation<'a> {
    pub at: Place,
    pub element: Element,
    pub extents: Vec<Extent<'a>>,
    pub layout: Option<Layout>,
}

#[derive(Clone, Copy)]
pub enum Extent<'a> {
    Fixed(usize),
    Named(&'a str),
    Any,
}

pub struct Expr<'a> {
    pub at: Place,
    pub form: Form<'a>,
    /// The height of the tree.
    pub depth: usize,
    pub firmness: Firmness,
}

/// Operators and selections are calls, and `&&` and `||` are conditionals.
pub enum Form<'a> {
    Number(String),
    Boolean(bool),
    Name(&'a str),
    Call(&'a str, Vec<Expr<'a>>),
    Array(Vec<Expr<'a>>),
    Tuple(Vec<Expr<'a>>),
    /// The condition and the two arms.
    If(Box<[Expr<'a>; 3]>),
    Let(Vec<Binding<'a>>, Box<Expr<'a>>),
    Map(Box<Nest<'a>>),
    Reduce(Box<Nest<'a>>, Combiner<'a>),
    Scan(Box<Nest<'a>>, Combiner<'a>),
    /// With the array that it changes, and the function that combines an element with a value if there is one.
    Update(Box<Nest<'a>>, Box<Expr<'a>>, Option<&'a str>),
}

/// A function that combines, and its neutral element if that is stated.
pub struct Combiner<'a> {
    pub function: &'a str,
    pub neutral: Option<Box<Expr<'a>>>,
}

pub struct Binding<'a> {
    pub names: Vec<&'a str>,
    pub value: Expr<'a>,
}

/// `index < bound body`.
pub struct Nest<'a> {
    pub index: &'a str,
    pub bound: Expr<'a>,
    pub body: Expr<'a>,
}

/// How far an expression insists on its element type. Of several that must agree, the firmest decides.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Firmness {
    /// Made of whole-number literals, which can be any number type.
    Integer,
    /// Made of literals, which can be either float type.
    Float,
    Typed,
}

impl<'a> Expr<'a> {
    pub fn new(at: Place, form: Form<'a>) -> Self {
        let firmest =
            |parts: &[Self]| parts.iter().map(|part| part.firmness).max().unwrap_or(Firmness::Integer);
        let firmness = match &form {
            Form::Number(text) if text.ends_with('f') => Firmness::Typed,
            Form::Number(text) if text.contains(['.', 'e', 'E']) => Firmness::Float,
            Form::Number(_) => Firmness::Integer,
            Form::Call("+" | "-" | "*" | "/" | "%" | "++", parts) | Form::Array(parts) => firmest(parts),
            Form::Tuple(parts) => parts.iter().map(|part| part.firmness).min().unwrap_or(Firmness::Typed),
            Form::If(parts) => firmest(&parts[1..]),
            Form::Map(nest) => nest.body.firmness,
            _ => Firmness::Typed,
        };
        let depth = 1 + form.children().iter().map(|child| child.depth).max().unwrap_or_default();
        Self { at, form, depth, firmness }
    }
}

impl<'a> Form<'a> {
    pub fn children(&self) -> Vec<&Expr<'a>> {
        match self {
            Self::Number(_) | Self::Boolean(_) | Self::Name(_) => Vec::new(),
            Self::Call(_, parts) | Self::Array(parts) | Self::Tuple(parts) => parts.iter().collect(),
            Self::If(parts) => parts.iter().collect(),
            Self::Let(bindings, body) => {
                bindings.iter().map(|binding| &binding.value).chain([&**body]).collect()
            }
            Self::Map(nest) => vec![&nest.bound, &nest.body],
            Self::Reduce(nest, combiner) | Self::Scan(nest, combiner) => {
                [&nest.bound, &nest.body].into_iter().chain(combiner.neutral.as_deref()).collect()
            }
            Self::Update(nest, array, _) => vec![&nest.bound, array, &nest.body],
        }
    }
}

/// The element type that `name` stands for, in a type or as a conversion.
pub fn element(name: &str) -> Option<Element> {
    Some(match name {
        "i1" | "bool" => Element::I1,
        "i8" => Element::I8,
        "i16" => Element::I16,
        "i32" => Element::I32,
        "i64" => Element::I64,
        "index" | "int" => Element::Index,
        "f32" | "float" => Element::F32,
        "f64" | "double" => Element::F64,
        _ => return None,
    })
}
