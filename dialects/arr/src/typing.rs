//! The layout signatures with which vector code calls a function: its attribute `arr.typings`.
//!
//! ```mlir
//! func.func private @depth(%i: index, %x: f32, %limit: i32) -> i32
//!     attributes {arr.typings = [{arguments = ["idx", "stacked", "uniform"], width = 16}]}
//! ```
//!
//! A builtin scalar has no encoding, so these stand beside the types. Every result is stacked.

use std::fmt;

use arr_ir::func::Func;
use arr_ir::{Attr, Element, Op, Result, Type};

use crate::Layout;

const ATTRIBUTE: &str = crate::attribute::TYPINGS;

/// What a value is from one vector lane to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Variability {
    /// The same. An array has the layout of its type.
    Uniform,
    /// idx(k): the index of the axis that runs in lanes, so one more in each.
    Index,
    /// △: anything.
    Stacked,
}

impl Variability {
    fn word(self) -> &'static str {
        match self {
            Self::Uniform => "uniform",
            Self::Index => "idx",
            Self::Stacked => "stacked",
        }
    }

    fn parse(word: Attr, ty: Type) -> std::result::Result<Self, String> {
        let all = [Self::Uniform, Self::Index, Self::Stacked];
        match all.into_iter().find(|lanes| word.as_str() == Some(lanes.word())) {
            Some(Self::Index) if ty != Type::scalar(ty.context(), Element::Index) => {
                Err(format!("expected \"idx\" only on an index, but got {ty}"))
            }
            Some(lanes) => Ok(lanes),
            None => Err(format!("expected \"uniform\", \"idx\" or \"stacked\", but got {word}")),
        }
    }
}

/// One layout signature.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Typing {
    /// What each argument is. At most one is [`Variability::Index`].
    pub arguments: Vec<Variability>,
    /// The number of lanes.
    pub width: usize,
}

impl Typing {
    /// The typings that `op` states.
    pub fn all(op: Op) -> Result<Vec<Self>> {
        let Some(stated) = op.attr(ATTRIBUTE) else { return Ok(Vec::new()) };
        let located = |problem: String| op.error(format_args!("in '{ATTRIBUTE}': {problem}"));
        let func = Func::of(op).ok_or_else(|| located("expected it only on a 'func.func'".into()))?;
        let typings =
            stated.as_list().ok_or_else(|| located(format!("expected a list, but got {stated}")))?;
        let parameters = func.signature().0;
        typings.into_iter().map(|typing| Self::parse(typing, &parameters).map_err(located)).collect()
    }

    /// Replaces the typings that `func` states.
    pub fn set_all(func: Func, typings: &[Self]) {
        let context = func.context();
        let encode = |typing: &Self| {
            let words: Vec<_> =
                typing.arguments.iter().map(|lanes| Attr::string(context, lanes.word())).collect();
            let width = Attr::i64(context, typing.width as i64);
            Attr::dictionary(context, &[("arguments", Attr::list(context, &words)), ("width", width)])
        };
        if typings.is_empty() {
            func.remove_attr(ATTRIBUTE);
        } else {
            func.set_attr(ATTRIBUTE, Attr::list(context, &typings.iter().map(encode).collect::<Vec<_>>()));
        }
    }

    /// Which argument is the index.
    pub fn index(&self) -> Option<usize> {
        self.arguments.iter().position(|&lanes| lanes == Variability::Index)
    }

    /// The typing of the instance for a call of this typing: the first of the `stated` ones that can serve it, or
    /// else its own.
    #[must_use]
    pub fn served_by(self, stated: &[Self]) -> Self {
        let other = stated.iter().find(|typing| typing.admits(&self));
        other.filter(|_| !stated.contains(&self)).cloned().unwrap_or(self)
    }

    /// Anything can be stacked.
    fn admits(&self, actual: &Self) -> bool {
        let mut pairs = self.arguments.iter().zip(&actual.arguments);
        self.width == actual.width && pairs.all(|(&this, &that)| this == that || this == Variability::Stacked)
    }

    fn parse(typing: Attr, parameters: &[Type]) -> std::result::Result<Self, String> {
        let words = typing.entry("arguments").and_then(Attr::as_list);
        let Some((words, width)) = words.zip(typing.entry("width").and_then(Attr::as_int)) else {
            return Err(format!("expected {{arguments = [...], width = ...}}, but got {typing}"));
        };
        if words.len() != parameters.len() {
            return Err(format!("expected {} 'arguments', but got {}", parameters.len(), words.len()));
        }
        let arguments = words.into_iter().zip(parameters).map(|(word, &ty)| Variability::parse(word, ty));
        let arguments = arguments.collect::<std::result::Result<Vec<_>, _>>()?;
        match arguments.iter().filter(|&&lanes| lanes == Variability::Index).count() {
            0 | 1 => Ok(Self { arguments, width: Layout::checked_width(width)? }),
            count => Err(format!("expected at most one \"idx\", but got {count}")),
        }
    }
}

impl fmt::Display for Typing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let words: Vec<_> = self.arguments.iter().map(|lanes| lanes.word()).collect();
        write!(f, "({}) in {} lanes", words.join(", "), self.width)
    }
}
