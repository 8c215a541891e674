//! The grids and the mappings among which the search chooses.

use arr_distribution::{self as distribution, Format, Grid, Mapping, Range};

use crate::costs::scatters_partials;
use crate::favoured::{self, Label};
use crate::inference::{Owner, Spaces};
use crate::program::Step;
use crate::{Array, Located, Nest, Program, Reference, Space, Subscript};

/// The most dimensions over which the ranks of an automatic grid are spread.
const MOST_FACTORS: usize = 3;
/// The most axes of one space that new block ranges are tried on.
const MOST_AXES: usize = 3;
/// The most mappings that one array or nest takes from others.
const MOST_INHERITED: usize = 10;

/// The mappings that each array and each node may have. The first of each list is the favoured one.
pub struct Candidates {
    /// Those of a nest's result match the nest's own, one for one.
    pub arrays: Vec<Vec<Mapping>>,
    /// For each nest and each node; none for a node that is not placed on its own.
    pub nodes: Vec<Vec<Vec<Mapping>>>,
    /// The favoured source maps of each nest's nodes.
    pub labels: Vec<Vec<Label>>,
}

/// The shapes of grid that are worth trying for `size` ranks.
pub fn grids(program: &Program, size: usize) -> Vec<Grid> {
    let stated =
        program.arrays.iter().filter_map(|array| array.stated.as_ref()).flat_map(Mapping::all_ranges);
    let named = stated.map(|range| range.dimension + 1).max().unwrap_or(0);
    let ranks = program.nests.iter().map(|nest| nest.space.rank());
    let factors = ranks.chain([named]).max().unwrap_or(0).clamp(1, MOST_FACTORS);
    let mut shapes = factorisations(size, factors);
    // Where nothing names a dimension, the dimensions are interchangeable.
    shapes.retain(|shape| named > 0 || shape.is_sorted_by(|a, b| a >= b));
    let grid = |mut shape: Vec<usize>| {
        shape.resize(shape.iter().rposition(|&extent| extent > 1).map_or(1, |last| last + 1).max(named), 1);
        Grid::new(shape).expect("the size and the dimensions have been checked")
    };
    shapes.into_iter().map(grid).collect()
}

fn factorisations(size: usize, factors: usize) -> Vec<Vec<usize>> {
    if factors == 1 {
        return vec![vec![size]];
    }
    let with_first = |first: usize| {
        factorisations(size / first, factors - 1).into_iter().map(move |rest| [vec![first], rest].concat())
    };
    (1..=size).rev().filter(|&first| size.is_multiple_of(first)).flat_map(with_first).collect()
}

/// Every way to give dimensions of `grid` to the longest axes of `space`, in blocks. The first uses the most.
fn in_blocks(space: &Space, grid: &Grid) -> Vec<Mapping> {
    let mut axes: Vec<_> = (0..space.rank()).filter(|&axis| space.likely[axis] > 1).collect();
    axes.sort_by_key(|&axis| std::cmp::Reverse(space.likely[axis]));
    axes.truncate(MOST_AXES);
    axes.sort_unstable();
    let mut mappings = vec![Mapping::replicated(space.rank())];
    for dimension in
        (0..grid.extents().len()).filter(|&dimension| grid.extents()[dimension] > 1).take(MOST_FACTORS)
    {
        let extend = |mapping: Mapping| {
            let on = |&axis: &usize| {
                let mut extended = mapping.clone();
                extended.ranges[axis] = Some(Range::new(dimension, Format::Block));
                extended
            };
            let mut extended: Vec<_> =
                axes.iter().filter(|&&axis| mapping.ranges[axis].is_none()).map(on).collect();
            extended.push(mapping);
            extended
        };
        mappings = mappings.into_iter().flat_map(extend).collect();
    }
    mappings
}

/// `mapping` less the ranges of the axes that are not among `indices`.
pub fn projected(mapping: &Mapping, indices: &[usize]) -> Mapping {
    let kept = |(axis, range): (usize, &Option<Range>)| range.filter(|_| indices.contains(&axis));
    Mapping {
        ranges: mapping.ranges.iter().enumerate().map(kept).collect(),
        locations: mapping.locations.clone(),
    }
}

fn distinct(mappings: impl IntoIterator<Item = Mapping>) -> Vec<Mapping> {
    let mut kept = Vec::new();
    for mapping in mappings {
        if !kept.contains(&mapping) {
            kept.push(mapping);
        }
    }
    kept
}

/// The nearest to `mapping` that `nest` can run on.
fn legal(nest: &Nest, mapping: Mapping) -> Mapping {
    if nest.is_replicated { Mapping::replicated(nest.space.rank()) } else { nest.effect.legal(mapping) }
}

/// Where a result of `nest` lives, if that runs on `mapping`. Partial results end in an all-reduce, or a reduce-scatter.
pub fn result_mapping(nest: &Nest, mapping: &Mapping, array: &Array, grid: &Grid) -> Mapping {
    let (kept, combined) = mapping.ranges.split_at(nest.kept());
    let mut result = Mapping { ranges: kept.to_vec(), locations: mapping.locations.clone() };
    result.ranges.resize(array.space.rank(), None);
    for &Range { dimension, .. } in combined.iter().flatten() {
        let (group, elements) = (
            grid.extents()[dimension],
            Located { space: &array.space, mapping: &result }.largest_piece(grid),
        );
        let free = (0..array.space.rank()).rev().filter(|&axis| result.ranges[axis].is_none());
        let longest = free.max_by_key(|&axis| array.space.likely[axis].min(group as i64));
        if let Some(axis) = longest.filter(|_| scatters_partials(array, elements, group)) {
            result.ranges[axis] = Some(Range::new(dimension, Format::Block));
        }
    }
    result
}

struct Builder<'a> {
    program: &'a Program,
    grid: &'a Grid,
    /// What the user has asked of any array, which others may do well to share.
    pool: Vec<Mapping>,
    spaces: Option<&'a Spaces>,
    favoured: Vec<Mapping>,
    candidates: Candidates,
}

impl Candidates {
    /// The candidates on `grid`, where some arrays have a `required` mapping.
    pub fn of(program: &Program, grid: &Grid, required: &[Option<Mapping>], spaces: Option<&Spaces>) -> Self {
        let count = program.arrays.len();
        let mut builder = Builder {
            program,
            grid,
            pool: distinct(required.iter().flatten().map(|mapping| mapping.on(grid))),
            spaces,
            favoured: vec![Mapping::default(); count],
            candidates: Self { arrays: vec![Vec::new(); count], nodes: Vec::new(), labels: Vec::new() },
        };
        let origins = program.origins();
        for step in program.steps() {
            match step {
                Step::Nest(nest) => builder.add_nest(nest),
                Step::Array(array) => match &required[array] {
                    Some(mapping) => {
                        builder.set(
                            array,
                            vec![mapping.on(grid).normalised(&program.arrays[array].space.shape)],
                        );
                    }
                    None => builder.add_array(array, origins[array]),
                },
            }
        }
        builder.candidates
    }
}

impl Builder<'_> {
    fn set(&mut self, array: usize, mappings: Vec<Mapping>) {
        self.favoured[array] = mappings[0].clone();
        self.candidates.arrays[array] = mappings;
    }

    /// The favoured mapping, then some of those `inherited`, then the `plain` ones, as the access types of `owner` allow.
    fn listed(
        &self,
        owner: Owner,
        favoured: Mapping,
        inherited: impl Iterator<Item = Mapping>,
        mut plain: Vec<Mapping>,
    ) -> Vec<Mapping> {
        if let Some(spaces) = self.spaces {
            plain.extend(plain.clone().into_iter().map(|mapping| spaces.balanced(owner, mapping)));
        }
        let is_wanted = |mapping: &Mapping| {
            !plain.contains(mapping) && self.spaces.is_none_or(|it| it.allows(owner, mapping))
        };
        let inherited = distinct(inherited.filter(is_wanted).take(8 * MOST_INHERITED));
        distinct([favoured].into_iter().chain(inherited.into_iter().take(MOST_INHERITED)).chain(plain))
    }

    /// Those of `mappings` that suit `space`.
    fn fitting<'a>(mappings: &'a [Mapping], space: &'a Space) -> impl Iterator<Item = Mapping> {
        let fits = |mapping: &&Mapping| mapping.check(&space.shape).is_ok();
        mappings.iter().filter(fits).map(|mapping| mapping.clone().normalised(&space.shape))
    }

    fn add_array(&mut self, array: usize, origin: Option<usize>) {
        let space = &self.program.arrays[array].space;
        let plain = in_blocks(space, self.grid);
        let earlier = origin.map_or(&[][..], |origin| &self.candidates.arrays[origin]);
        let favoured = Self::fitting(earlier, space).next().unwrap_or_else(|| plain[0].clone());
        let inherited = Self::fitting(earlier, space).chain(Self::fitting(&self.pool, space));
        self.set(array, self.listed(Owner::Array(array), favoured, inherited, plain));
    }

    /// The mappings under which `reference` would be local, for each mapping of its array.
    fn recycled(&self, nest: &Nest, reference: &Reference) -> Vec<Mapping> {
        let shape = &self.program.arrays[reference.array].space.shape;
        // A subscript whose constant is unknown can still pass on its format.
        let nearest = |subscript: &Subscript| match (subscript.as_section(), subscript.follows()) {
            (distribution::Subscript::General, Some((axis, _))) => {
                distribution::Subscript::Triplet { axis, first: 0, step: 1 }
            }
            (section, _) => section,
        };
        let subscripts: Vec<_> = reference.subscripts.iter().map(nearest).collect();
        let parents = self.candidates.arrays[reference.array].iter();
        parents.map(|parent| parent.section(shape, &subscripts, &nest.space.shape)).collect()
    }

    fn add_nest(&mut self, number: usize) {
        let nest = &self.program.nests[number];
        let (expression, plain) = (&nest.expression, in_blocks(&nest.space, self.grid));
        let labels = favoured::labels(expression);
        let favoured = |node: usize| {
            favoured::mapping(self.program, &self.favoured, nest, &labels[node])
                .unwrap_or_else(|| plain[0].clone())
        };
        // Each reference offers its favourite before any offers its second.
        let offers: Vec<_> =
            expression.references().map(|(_, reference)| self.recycled(nest, reference)).collect();
        let rounds = 0..offers.iter().map(Vec::len).max().unwrap_or(0);
        let offered =
            rounds.flat_map(|round| distinct(offers.iter().filter_map(|offer| offer.get(round).cloned())));
        let inherited = offered.chain(Self::fitting(&self.pool, &nest.space));
        let pool = self.listed(Owner::Nest(number), favoured(expression.last()), inherited, plain.clone());

        let roots = distinct(pool.iter().map(|mapping| legal(nest, mapping.clone())));
        let of_node = |(number, node): (usize, &crate::Node)| {
            if number == expression.last() {
                return roots.clone();
            }
            if !expression.is_placed(number) {
                return Vec::new();
            }
            let first = favoured(number);
            let all = [&first].into_iter().chain(&roots).chain(&pool);
            distinct(all.map(|mapping| projected(mapping, &node.indices)))
        };
        let nodes = expression.nodes().iter().enumerate().map(of_node).collect();
        for &result in nest.results() {
            let array = &self.program.arrays[result];
            self.set(result, roots.iter().map(|root| result_mapping(nest, root, array, self.grid)).collect());
        }
        self.candidates.nodes.push(nodes);
        self.candidates.labels.push(labels);
    }
}
