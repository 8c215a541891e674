//! Terms as text, such as `sum(k < 4) mul(a[i, k], b[k, j])`.

use std::fmt;

use arr_array::Scalar;
use egg::Id;
use pretty::RcDoc;

use crate::term::Node;
use crate::{Extent, Function, Index, Kind, Operator, Read, Size, Skeleton, Term};

const AXES: [&str; 8] = ["i", "j", "k", "l", "m", "p", "q", "r"];

fn axis_name(axis: usize) -> String {
    AXES.get(axis).map_or_else(|| format!("i{axis}"), |&name| name.into())
}

/// `constant + Σ coefficient · name`, without what is zero.
fn linear(terms: impl Iterator<Item = (String, i64)>, constant: i64) -> String {
    let scaled = |(name, factor)| match factor {
        1 => name,
        -1 => format!("-{name}"),
        _ => format!("{factor}{name}"),
    };
    let mut parts: Vec<_> = terms.map(scaled).collect();
    if constant != 0 || parts.is_empty() {
        parts.push(constant.to_string());
    }
    parts.join(" + ").replace("+ -", "- ")
}

fn symbols(size: &Size) -> impl Iterator<Item = (String, i64)> {
    size.terms().iter().map(|&(symbol, factor)| (format!("n{}", symbol.number), factor))
}

fn index(index: &Index) -> String {
    let steps = index.steps().iter().map(|&(axis, step)| (axis_name(axis), step));
    linear(steps.chain(symbols(&index.offset)), index.offset.constant())
}

fn extent(extent: &Extent) -> String {
    let sizes: Vec<_> = extent.sizes().iter().map(|size| linear(symbols(size), size.constant())).collect();
    if sizes.len() == 1 { sizes.concat() } else { format!("min({})", sizes.join(", ")) }
}

/// `i < 4, j < n0`, for the axes from `first` on.
pub fn ranges(extents: &[Extent], first: usize) -> String {
    let range = |(axis, bound)| format!("{} < {}", axis_name(axis), extent(bound));
    (first..).zip(extents).map(range).collect::<Vec<_>>().join(", ")
}

/// `name[items]`, or a bare name.
pub fn subscripted(name: String, items: &str) -> String {
    if items.is_empty() { name } else { format!("{name}[{items}]") }
}

fn operator_name(operator: Operator) -> String {
    format!("{operator:?}").to_lowercase()
}

fn function_name(function: Function) -> String {
    match function {
        Function::Known(operator, _) => operator_name(operator),
        Function::Other { name, .. } => name.into(),
    }
}

/// What comes before the operands.
pub fn head(term: &Term) -> String {
    let bound = ranges(term.bound(), term.rank);
    match &term.skeleton {
        Skeleton::Input(_, name) => name.to_string(),
        Skeleton::Constant(bits) => Scalar::from_bits(term.element, *bits).to_string(),
        Skeleton::Iota => "iota".into(),
        Skeleton::Occupied => format!("exists({bound})"),
        Skeleton::View => "view".into(),
        Skeleton::Map(function) => function_name(*function),
        Skeleton::Reduce(function, kind) => {
            let fold = if *kind == Kind::Ordered { "fold" } else { "reduce" };
            format!("{fold}({bound}) {}", function_name(*function))
        }
        Skeleton::Contract(plus, _) => {
            let times = plus.times(term.element).map(operator_name).unwrap_or_default();
            let sum = if *plus == Operator::Add { "sum".into() } else { operator_name(*plus) };
            if bound.is_empty() { times } else { format!("{sum}({bound}) {times}") }
        }
        Skeleton::Concatenate(axis, _) => format!("concatenate({})", axis_name(*axis)),
    }
}

/// `term`, on one line if it fits. `name` gives what its operands are called.
pub fn formula(term: &Term, name: impl Fn(Id) -> String) -> RcDoc<'static> {
    let head = RcDoc::text(head(term));
    if term.reads.is_empty() {
        return head;
    }
    let operand = |read: &Read| {
        RcDoc::text(subscripted(name(read.class), &read.at.iter().map(index).collect::<Vec<_>>().join(", ")))
    };
    let operands =
        RcDoc::intersperse(term.reads.iter().map(operand), RcDoc::text(",").append(RcDoc::softline()));
    head.append("(").append(operands.nest(4)).append(")")
}

/// A label for Graphviz, whose edges stand for the operands. `egg` puts it between quotes as it is.
impl fmt::Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let term = Term::from(self);
        let formula = formula(&term, |_| "_".into()).pretty(usize::MAX).to_string();
        let label = subscripted(format!("{formula} : {}", term.element), &ranges(term.shape(), 0));
        f.write_str(&label.replace('\\', "\\\\").replace('"', "\\\""))
    }
}
