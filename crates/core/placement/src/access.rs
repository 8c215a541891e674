//! The mappings that access types ask for, as §4 and §5 of Shafarenko's paper intend.
//!
//! A sequencer or a director is in blocks, and a collector, which has no order to keep, is dealt out cyclically. A
//! replicator is whole wherever the array is. So is a locator, but the array then has just one copy. The axes that
//! name one axis of an alignment space get one range.

use std::collections::BTreeMap;

use arr_distribution::{Format, Grid, Mapping, Range, Subscript};
use arr_symmetry::{Access, AxisAccess};

use crate::{Array, Effect, Nest, Program};

/// The mapping that each array must have on `grid`, by what the user has stated. A returned section of
/// such an array stays where its elements are.
pub fn required(program: &Program, grid: &Grid) -> Vec<Option<Mapping>> {
    let spaces = alignment_spaces(program, grid);
    let mapping = |array: &Array| {
        let states_access = array.access.iter().any(Option::is_some);
        array.stated.clone().or_else(|| states_access.then(|| of_access(array, &spaces, grid)))
    };
    let mut required: Vec<_> = program.arrays.iter().map(mapping).collect();
    for nest in &program.nests {
        let (Effect::Define(results), Some(section)) = (&nest.effect, section(program, nest, &required))
        else {
            continue;
        };
        for flow in program
            .flows
            .iter()
            .filter(|flow| results.contains(&flow.from) && program.arrays[flow.to].is_external)
        {
            required[flow.to].get_or_insert_with(|| section.clone());
        }
    }
    required
}

/// Where the elements are that `nest` copies, if it is a section of a distributed array whose mapping is `required`.
fn section(program: &Program, nest: &Nest, required: &[Option<Mapping>]) -> Option<Mapping> {
    let nodes = nest.expression.nodes();
    let &[value] = &nodes[nest.expression.last()].children[..] else { return None };
    let reference = nodes[value].reference()?;
    let subscripts: Vec<_> = reference.subscripts.iter().map(crate::Subscript::as_section).collect();
    let parent = required[reference.array]
        .as_ref()
        .filter(|it| !it.is_replicated() && !subscripts.contains(&Subscript::General))?;
    Some(parent.section(&program.arrays[reference.array].space.shape, &subscripts, &nest.space.shape))
}

impl Array {
    /// Whether the user has said that it is read at random.
    pub fn is_director(&self) -> bool {
        self.access.iter().flatten().any(|axis| axis.access == Access::Director)
    }
}

fn format(access: Option<&AxisAccess>) -> Option<Format> {
    match access.map_or(Access::Sequencer, |axis| axis.access) {
        Access::Sequencer | Access::Director => Some(Format::Block),
        Access::Collector => Some(Format::Cyclic(1)),
        Access::Replicator | Access::Locator => None,
    }
}

fn aligned_axes(array: &Array) -> impl Iterator<Item = (usize, &str)> {
    array
        .access
        .iter()
        .enumerate()
        .filter_map(|(axis, access)| Some((axis, access.as_ref()?.alignment.as_deref()?)))
}

fn free_dimension(grid: &Grid, taken: &[Range]) -> Option<usize> {
    (0..grid.extents().len()).find(|&dimension| {
        grid.extents()[dimension] > 1 && taken.iter().all(|range| range.dimension != dimension)
    })
}

/// The range of each axis of each alignment space. Two that meet in an array get different dimensions.
fn alignment_spaces<'a>(program: &'a Program, grid: &Grid) -> BTreeMap<&'a str, Option<Range>> {
    let mut members: BTreeMap<&str, Vec<(&Array, usize)>> = BTreeMap::new();
    let mut ranges = BTreeMap::new();
    for array in &program.arrays {
        for (axis, name) in aligned_axes(array) {
            members.entry(name).or_default().push((array, axis));
            if let Some(stated) = &array.stated {
                let range = stated.ranges[axis]
                    .map(|range| range.subrange(array.space.shape[axis], 0, 1).unwrap_or(range));
                ranges.entry(name).or_insert(range);
            }
        }
    }
    for (name, members) in members {
        let neighbours = members.iter().flat_map(|(array, _)| aligned_axes(array));
        let taken: Vec<_> = neighbours.filter_map(|(_, other)| *ranges.get(other)?).collect();
        let extents: Option<Vec<_>> = members.iter().map(|(array, axis)| array.space.shape[*axis]).collect();
        let template = extents.and_then(|extents| extents.into_iter().max());
        let placed = free_dimension(grid, &taken).zip(format(members[0].0.access[members[0].1].as_ref()));
        let range = placed.map(|(dimension, format)| Range { template, ..Range::new(dimension, format) });
        ranges.entry(name).or_insert(range);
    }
    ranges
}

fn of_access(array: &Array, spaces: &BTreeMap<&str, Option<Range>>, grid: &Grid) -> Mapping {
    let mut mapping = Mapping::replicated(array.space.rank());
    for (axis, name) in aligned_axes(array) {
        mapping.ranges[axis] = spaces[name];
        if mapping.check(&array.space.shape).is_err() {
            mapping.ranges[axis] = None;
        }
    }
    for (axis, access) in array.access.iter().enumerate() {
        if access.as_ref().is_none_or(|access| access.alignment.is_none()) {
            let dimension = free_dimension(grid, &mapping.all_ranges().collect::<Vec<_>>());
            mapping.ranges[axis] =
                dimension.zip(format(access.as_ref())).map(|(on, format)| Range::new(on, format));
        }
    }
    if array.access.iter().flatten().any(|axis| axis.access == Access::Locator) {
        mapping = mapping.first_copy(grid);
    }
    mapping.normalised(&array.space.shape)
}
