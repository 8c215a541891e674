//! The notes' first solution, found in polynomial time.
//!
//! Their program tries each choice before its alternative, and backtracks when selection rejects the outcome. But
//! selection only asks that each group of unified maps be injective and have a template that is large enough, and a
//! node with no template can always take its parent's. So a choice is wrong only if it spoils its own group, or
//! leaves no variable that could give the root a template. Both can be seen when the choice is made.

use arr_distribution::{self as distribution, Mapping, Range};

use crate::{Expression, Kind, Nest, Node, Program};

/// An index map: a node whose variable is the template, and the template's axis for each index of the nest.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Label {
    /// `None` while there is none, and in the end if the nest is its own template.
    pub template: Option<usize>,
    /// `None` for an index that is not yet mapped, and in the end for one that is collapsed.
    pub axes: Vec<Option<usize>>,
}

fn rank_of(variable: &Node) -> usize {
    variable.reference().map_or(0, |reference| reference.subscripts.len())
}

fn is_variable(node: &Node) -> bool {
    !matches!(node.kind, Kind::Index(_) | Kind::Function)
}

/// The local reference mapping: an index that is alone in a subscript claims that axis.
pub fn local_label(expression: &Expression, number: usize) -> Label {
    let (node, root) = (&expression.nodes()[number], &expression.nodes()[expression.last()]);
    let mut axes = vec![None; root.indices.len()];
    for (axis, subscript) in node.reference().iter().flat_map(|reference| &reference.subscripts).enumerate() {
        if let [index] = subscript.indices[..] {
            axes[index].get_or_insert(axis);
        }
    }
    Label { template: Some(number), axes }
}

struct Phases<'a> {
    nodes: &'a [Node],
    parents: Vec<Option<usize>>,
    /// The least rank of a template on which indices may be collapsed.
    collapse_rank: usize,
    /// The source map of each node. Its destination map is its parent's, which is the horizontal constraint.
    labels: Vec<Label>,
    /// Whether a node's source and destination maps are unified.
    propagated: Vec<bool>,
}

/// The source map of each node of `expression`.
pub fn labels(expression: &Expression) -> Vec<Label> {
    let nodes = expression.nodes();
    let blank = Label { template: None, axes: vec![None; nodes[expression.last()].indices.len()] };
    let mut phases = Phases {
        nodes,
        parents: expression.parents(),
        collapse_rank: nodes.iter().map(rank_of).max().unwrap_or(0),
        labels: vec![blank; nodes.len()],
        propagated: vec![false; nodes.len()],
    };
    for number in (0..nodes.len()).filter(|&number| is_variable(&nodes[number])) {
        phases.attempt(number, local_label(expression, number));
    }
    (0..nodes.len()).for_each(|number| phases.propagate(number));
    (0..nodes.len()).rev().for_each(|number| phases.select(number));
    phases.labels
}

impl Phases<'_> {
    fn suits(&self, template: usize, number: usize) -> bool {
        let rank = rank_of(&self.nodes[template]);
        rank >= self.collapse_rank || rank >= self.nodes[number].indices.len()
    }

    /// Whether a variable that suits the root can still reach it, past no node with a template that does not.
    fn root_has_hope(&self) -> bool {
        let root = self.nodes.len() - 1;
        let mut pending = vec![root];
        while let Some(number) = pending.pop() {
            let template = self.labels[number].template;
            if template
                .or(is_variable(&self.nodes[number]).then_some(number))
                .is_some_and(|own| self.suits(own, root))
            {
                return true;
            }
            let children = self.nodes[number].children.iter().rev();
            pending
                .extend(children.filter(|&&child| template.is_none() && self.parents[child] == Some(number)));
        }
        false
    }

    /// Gives a node `label`, unless selection would then fail.
    fn attempt(&mut self, number: usize, label: Label) -> bool {
        let Some(template) = label.template else { return true };
        if !self.suits(template, number) {
            return false;
        }
        let old = std::mem::replace(&mut self.labels[number], label);
        let is_harmless =
            self.nodes[number].children.is_empty() || self.suits(template, self.nodes.len() - 1);
        if !is_harmless && !self.root_has_hope() {
            self.labels[number] = old;
            return false;
        }
        true
    }

    fn unified(&self, this: &Label, that: &Label) -> Option<Label> {
        let (Some(ours), Some(theirs)) = (this.template, that.template) else {
            return Some(if this.template.is_some() { this } else { that }.clone());
        };
        let variable = |number: usize| {
            let node = &self.nodes[number];
            node.reference().map(|reference| reference.variable).ok_or(&node.name)
        };
        let agreed = |(a, b): (&Option<usize>, &Option<usize>)| {
            a.zip(*b).is_none_or(|(a, b)| a == b).then(|| a.or(*b))
        };
        let axes: Vec<_> = this.axes.iter().zip(&that.axes).map(agreed).collect::<Option<_>>()?;
        let is_injective =
            (0..axes.len()).all(|index| axes[index].is_none() || !axes[..index].contains(&axes[index]));
        (variable(ours) == variable(theirs) && is_injective).then_some(Label { template: Some(ours), axes })
    }

    fn propagate(&mut self, number: usize) {
        let Some(parent) = self.parents[number] else { return };
        if let Some(label) = self.unified(&self.labels[parent], &self.labels[number]) {
            self.propagated[number] = self.attempt(parent, label);
        }
    }

    /// Gives each index that has no axis the first that is free, and collapses the rest.
    fn select(&mut self, number: usize) {
        if let Some(parent) = self.parents[number].filter(|_| self.propagated[number]) {
            self.labels[number] = self.labels[parent].clone();
            return;
        }
        let label = &mut self.labels[number];
        let rank = label.template.map_or(label.axes.len(), |template| rank_of(&self.nodes[template]));
        for &index in &self.nodes[number].indices {
            let free = (0..rank).find(|&axis| !label.axes.contains(&Some(axis)));
            label.axes[index] = label.axes[index].or(free);
        }
    }
}

/// The mapping of a nest's index space that `label` stands for, if its template is an array. The array's own template
/// is recycled where the subscript is linear, and otherwise a new one inherits its format.
pub fn mapping(program: &Program, arrays: &[Mapping], nest: &Nest, label: &Label) -> Option<Mapping> {
    let reference = nest.expression.nodes()[label.template?].reference()?;
    let parent = &arrays[reference.array];
    let index_on = |axis| label.axes.iter().position(|&target| target == Some(axis));
    let kept = |(axis, subscript): (usize, &crate::Subscript)| match (subscript.as_section(), index_on(axis))
    {
        (triplet @ distribution::Subscript::Triplet { axis: along, .. }, Some(index)) if along == index => {
            triplet
        }
        (scalar @ distribution::Subscript::Scalar(_), None) => scalar,
        _ => distribution::Subscript::General,
    };
    let subscripts: Vec<_> = reference.subscripts.iter().enumerate().map(kept).collect();
    let mut mapping =
        parent.section(&program.arrays[reference.array].space.shape, &subscripts, &nest.space.shape);
    for (range, axis) in mapping.ranges.iter_mut().zip(&label.axes) {
        let inherited = axis.and_then(|axis| parent.ranges[axis]);
        *range = range.or(inherited.map(|parent| Range::new(parent.dimension, parent.format)));
    }
    Some(mapping)
}
