//! A nest as a tree with source and destination maps, in the notes' form.
//!
//! `b:[x->2,y->1]` says that `x` runs along the second axis of the template of `b`, and `y` along its first. An index
//! that is mapped to `*` is collapsed.

use arr_distribution::{Mapping, Range};
use pretty::RcDoc;

use crate::favoured::{Label, local_label};
use crate::{Expression, Kind, Nest, Node, Placement, Program};

const INDEX_NAMES: [&str; 6] = ["x", "y", "z", "w", "u", "v"];
const INDENT: usize = 2;
/// Where the source map and the destination map start.
const COLUMNS: [usize; 2] = [28, 50];

fn index_name(index: usize) -> String {
    INDEX_NAMES.get(index).map_or_else(|| format!("i{index}"), |&name| name.to_owned())
}

struct Tree<'a> {
    nest: &'a Nest,
    parents: Vec<Option<usize>>,
    labels: Vec<Label>,
}

/// The tree of one nest of `program`.
pub fn report(program: &Program, placement: &Placement, number: usize) -> String {
    let (nest, chosen) = (&program.nests[number], &placement.nests[number]);
    let labels = chosen.labels.clone().unwrap_or_else(|| describe(nest, placement, number));
    let tree = Tree { nest, parents: nest.expression.parents(), labels };
    let root = nest.expression.last();
    let indices: Vec<_> = (0..nest.space.rank()).map(index_name).collect();
    let heading = row(0, format!("arr {}", indices.join(", ")), &[tree.map(root, root)]);
    let document = heading.append(RcDoc::hardline().append(tree.node(root, root, 1)).nest(INDENT as isize));
    document.pretty(usize::MAX).to_string()
}

fn row(depth: usize, mut text: String, maps: &[String]) -> RcDoc<'static> {
    for (map, column) in maps.iter().zip(COLUMNS) {
        let width = column.saturating_sub(depth * INDENT + 1);
        text = format!("{text:width$} {map}");
    }
    RcDoc::text(text)
}

impl Tree<'_> {
    /// The source map of `owner`, on the indices of node `number`.
    fn map(&self, owner: usize, number: usize) -> String {
        let (nodes, label) = (self.nest.expression.nodes(), &self.labels[owner]);
        let target = |index: usize| match label.axes.get(index).copied().flatten() {
            Some(axis) => format!("{}->{}", index_name(index), axis + 1),
            None => format!("{}->*", index_name(index)),
        };
        let (mut indices, rank) = (nodes[number].indices.clone(), self.nest.space.rank());
        indices.sort_unstable();
        indices.extend(rank..rank + nodes[number].inner_indices);
        let template = label.template.map_or(&self.nest.name, |template| &nodes[template].name);
        format!("{template}:[{}]", indices.into_iter().map(target).collect::<Vec<_>>().join(","))
    }

    fn node(&self, number: usize, parent: usize, depth: usize) -> RcDoc<'static> {
        let Node { name, kind, children, .. } = &self.nest.expression.nodes()[number];
        let word = match kind {
            Kind::Index(index) => return RcDoc::text(format!("idx {}", index_name(*index))),
            Kind::Function => "fun",
            _ => "var",
        };
        let maps = [self.map(number, number), self.map(parent, number)];
        if !children.is_empty() && self.parents[number].is_some_and(|first| first != parent) {
            return row(depth, format!("{word} {name} (shared)"), &maps);
        }
        // A node that is its parent's operand twice is printed once.
        let firsts = children.iter().enumerate().filter(|&(at, child)| !children[..at].contains(child));
        let lines = firsts.map(|(_, &child)| RcDoc::hardline().append(self.node(child, number, depth + 1)));
        row(depth, format!("{word} {name}"), &maps).append(RcDoc::concat(lines).nest(INDENT as isize))
    }
}

/// `mapping` in terms of the template of `variable`, whose array has `parent`, if it can be put so.
fn relative(expression: &Expression, mapping: &Mapping, variable: usize, parent: &Mapping) -> Option<Label> {
    let natural = local_label(expression, variable);
    let axis_of = |(range, natural): (&Option<Range>, &Option<usize>)| {
        let Some(range) = range else { return Some(natural.filter(|&axis| parent.ranges[axis].is_none())) };
        let is_alike = |other: &Option<Range>| other.is_some_and(|other| other.dimension == range.dimension);
        let axis = parent.ranges.iter().position(is_alike)?;
        natural.is_none_or(|natural| natural == axis).then_some(Some(axis))
    };
    let axes = mapping.ranges.iter().zip(&natural.axes).map(axis_of).collect::<Option<_>>()?;
    Some(Label { template: Some(variable), axes })
}

/// Names the mappings that the search has chosen after the variables that they agree with.
fn describe(nest: &Nest, placement: &Placement, number: usize) -> Vec<Label> {
    let (expression, chosen) = (&nest.expression, &placement.nests[number]);
    let (nodes, parents) = (expression.nodes(), expression.parents());
    let after_variable = |node: usize, mapping: &Mapping| {
        let (mut variables, below): (Vec<_>, _) =
            (expression.references().collect(), first_below(nodes, node)..=node);
        variables.sort_by_key(|(variable, _)| !below.contains(variable));
        let fitting = variables.into_iter().find_map(|(variable, reference)| {
            relative(expression, mapping, variable, &placement.arrays[reference.array].on(&placement.grid))
        });
        let own = mapping.ranges.iter().enumerate().map(|(index, range)| range.map(|_| index));
        fitting.unwrap_or(Label { template: None, axes: own.collect() })
    };
    let mut labels = vec![Label::default(); nodes.len()];
    for (number, node) in nodes.iter().enumerate().rev() {
        let stored = chosen.stored.iter().find(|stored| stored.0 == number);
        let natural = local_label(expression, number);
        let is_direct = !matches!(node.kind, Kind::Function) && !expression.is_placed(number);
        labels[number] = match (parents[number], stored) {
            (None, _) => after_variable(number, &chosen.mapping),
            (_, Some((_, mapping))) => after_variable(number, mapping),
            _ if is_direct && node.indices.iter().all(|&index| natural.axes[index].is_some()) => natural,
            (Some(parent), None) => labels[parent].clone(),
        };
    }
    labels
}

/// The first node of the subtree of `node`.
fn first_below(nodes: &[Node], mut node: usize) -> usize {
    while let Some(&child) = nodes[node].children.first() {
        node = child;
    }
    node
}
