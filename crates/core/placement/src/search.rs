//! The cost of every choice, as a graph with a variable for each array and each placed node.

use std::collections::HashMap;

use arr_distribution::{Format, Grid, Mapping};

use crate::candidates::{Candidates, projected, result_mapping};
use crate::costs::{
    self, BYTE_COPIED, BYTE_EXTERNAL, BYTE_RECEIVED, INNER_AXIS, INSPECTED, LOOKUP, OFFSET_BYTES, ROUND,
    STORE, UNKNOWN_WIDTH,
};
use crate::inference::Spaces;
use crate::solver::Graph;
use crate::{
    Array, Effect, Kind, Located, Nest, NestPlacement, Node, Placement, Program, Reading, Reference, Space,
    Strategy, Subscript, access,
};

/// An array, or a stored node, as a source of elements.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Source {
    space: Space,
    element_bytes: usize,
}

/// All that the costs of fetching depend on. The nodes of a large expression have few of these between them.
#[derive(PartialEq, Eq, Hash)]
struct Edge {
    source: Source,
    from: Vec<Mapping>,
    nest: Space,
    to: Vec<Mapping>,
    subscripts: Vec<Subscript>,
}

/// A placed node, with the mappings that it may have.
struct Host<'a> {
    nest: &'a Nest,
    variable: usize,
    space: Space,
    mappings: Vec<Mapping>,
}

impl Host<'_> {
    fn edge(&self, source: Source, from: &[Mapping], subscripts: Vec<Subscript>) -> Edge {
        Edge { source, from: from.to_vec(), nest: self.space.clone(), to: self.mappings.clone(), subscripts }
    }
}

pub struct Search<'a> {
    program: &'a Program,
    grid: Grid,
    required: Vec<Option<Mapping>>,
    spaces: Option<Spaces>,
    candidates: Candidates,
    /// The variable of each array.
    arrays: Vec<usize>,
    /// That of each placed node of each nest.
    nodes: Vec<HashMap<usize, usize>>,
    pub graph: Graph,
}

type Tables = HashMap<Edge, Vec<f64>>;

impl Source {
    fn of(array: &Array) -> Self {
        Self { space: array.space.clone(), element_bytes: array.element_bytes }
    }

    fn holding_cost(&self) -> f64 {
        costs::holding(&self.space, self.element_bytes)
    }

    fn fetching_cost(&self, reading: Reading) -> f64 {
        if reading.is_local(|axis, index| reading.seem_equal(axis, index)) {
            return 0.0;
        }
        let bytes = self.element_bytes as f64;
        if reading.keeps_pace() {
            return ROUND + reading.array.largest_piece(reading.grid) * bytes * BYTE_COPIED;
        }
        let cost = |(received, kept): (f64, f64)| {
            let received = if reading.is_inspected() { INSPECTED * received } else { received };
            let latency = if received > 0.0 { ROUND } else { 0.0 };
            latency + received * (bytes * BYTE_RECEIVED + self.holding_cost()) + kept * bytes * BYTE_COPIED
        };
        reading.sampled(reading.method()).map(cost).fold(0.0, f64::max)
    }

    /// The cost of sending single elements, one for each of `count` points.
    fn irregular_cost(&self, count: f64) -> f64 {
        2.0 * ROUND + count * (LOOKUP + (OFFSET_BYTES + self.element_bytes as f64) * BYTE_RECEIVED)
    }
}

/// The subscripts that read a stored node, or any array if `indices` are all its axes.
fn identity(rank: usize, indices: &[usize]) -> Vec<Subscript> {
    (0..rank).map(|axis| Subscript::linear(rank, axis, indices.contains(&axis).into(), 0)).collect()
}

/// A table with a row for each of `rows`.
fn table(
    rows: &[Mapping],
    columns: &[Mapping],
    mut entry: impl FnMut(usize, &Mapping, &Mapping) -> f64,
) -> Vec<f64> {
    let pairs = rows.iter().flat_map(|row| columns.iter().map(move |column| (row, column)));
    pairs.enumerate().map(|(at, (row, column))| entry(at, row, column)).collect()
}

impl<'a> Search<'a> {
    pub fn new(program: &'a Program, grid: Grid) -> Self {
        let required = access::required(program, &grid);
        let spaces = program.infers.then(|| Spaces::of(program, &required));
        let candidates = Candidates::of(program, &grid, &required, spaces.as_ref());
        let mut graph = Graph::default();
        let mut variables = |nodes: &Vec<Vec<Mapping>>| -> HashMap<_, _> {
            let placed = nodes.iter().enumerate().filter(|(_, mappings)| !mappings.is_empty());
            placed.map(|(node, mappings)| (node, graph.add_variable(mappings.len()))).collect()
        };
        let nodes: Vec<_> = candidates.nodes.iter().map(&mut variables).collect();
        let mut roots = HashMap::new();
        for (nest, nodes) in program.nests.iter().zip(&nodes) {
            roots.extend(nest.results().iter().map(|&result| (result, nodes[&nest.expression.last()])));
        }
        let variable = |(array, mappings): (usize, &Vec<Mapping>)| {
            roots.get(&array).copied().unwrap_or_else(|| graph.add_variable(mappings.len()))
        };
        let arrays = candidates.arrays.iter().enumerate().map(variable).collect();
        let mut search = Self { program, grid, required, spaces, candidates, arrays, nodes, graph };
        let mut tables = Tables::new();
        search.price_arrays(&mut tables);
        (0..program.nests.len()).for_each(|nest| search.price_nest(nest, &mut tables));
        search
    }

    /// The cost of one fetch, for each pair of mappings.
    fn fetching<'t>(&self, edge: Edge, tables: &'t mut Tables) -> &'t [f64] {
        tables.entry(edge).or_insert_with_key(|Edge { source, from, nest, to, subscripts }| {
            table(from, to, |_, from, to| {
                let (array, nest) =
                    (Located { space: &source.space, mapping: from }, Located { space: nest, mapping: to });
                source.fetching_cost(Reading { grid: &self.grid, array, nest, subscripts })
            })
        })
    }

    fn price_holding(&mut self, array: usize, per_element: f64) {
        let space = &self.program.arrays[array].space;
        let cost = |mapping: &Mapping| {
            let mut axes = mapping.ranges.iter().zip(&space.shape).enumerate();
            // Where the number of rows is known, it can be weighed against the rest.
            let is_doubtful = space.shape.first() == Some(&None)
                && axes.any(|(axis, (range, extent))| extent.is_none() && range.is_some() != (axis == 0));
            let doubt =
                if is_doubtful && self.program.arrays[array].is_external { UNKNOWN_WIDTH } else { 1.0 };
            doubt * per_element * Located { space, mapping }.largest_piece(&self.grid)
        };
        let costs = self.candidates.arrays[array].iter().map(cost).collect();
        self.graph.add_factor(vec![self.arrays[array]], costs);
    }

    fn price_arrays(&mut self, tables: &mut Tables) {
        // An array is held for as long as it is read.
        let mut times = vec![1.0f64; self.program.arrays.len()];
        for nest in &self.program.nests {
            nest.expression
                .references()
                .for_each(|(_, it)| times[it.array] = times[it.array].max(nest.frequency));
        }
        for (number, array) in self.program.arrays.iter().enumerate().filter(|(_, array)| array.is_external) {
            self.price_holding(
                number,
                BYTE_EXTERNAL * array.element_bytes as f64 + times[number] * Source::of(array).holding_cost(),
            );
        }
        for flow in &self.program.flows {
            let source = Source::of(&self.program.arrays[flow.from]);
            let [from, to] = [flow.from, flow.to].map(|array| self.candidates.arrays[array].clone());
            let (nest, rank) = (source.space.clone(), source.space.rank());
            let subscripts = identity(rank, &Vec::from_iter(0..rank));
            let copy =
                source.space.points() * source.element_bytes as f64 * BYTE_COPIED / self.grid.size() as f64;
            let fetches =
                self.fetching(Edge { source, from: from.clone(), nest, to: to.clone(), subscripts }, tables);
            let costs = table(&from, &to, |at, from, to| {
                flow.frequency * if from == to { 0.0 } else { fetches[at].max(copy) }
            });
            self.graph.add_factor(vec![self.arrays[flow.from], self.arrays[flow.to]], costs);
        }
    }

    fn price_nest(&mut self, number: usize, tables: &mut Tables) {
        let nest = &self.program.nests[number];
        let (expression, nodes) = (&nest.expression, nest.expression.nodes());
        for &result in nest.results() {
            self.price_holding(
                result,
                nest.frequency * Source::of(&self.program.arrays[result]).holding_cost(),
            );
        }
        for host in (0..nodes.len()).filter(|&node| expression.is_placed(node)) {
            let (members, inputs) = expression.region(host);
            let (variable, space) = (self.nodes[number][&host], nest.space.only(&nodes[host].indices));
            let mappings = self.candidates.nodes[number][host].clone();
            let work = members.iter().map(|&member| nodes[member].work).sum();
            let costs = mappings
                .iter()
                .map(|mapping| self.running_cost(nest, host, work, Located { space: &space, mapping }));
            self.graph.add_factor(vec![variable], costs.collect());

            let host = Host { nest, variable, space, mappings };
            members.into_iter().for_each(|member| self.price_reference(&host, &nodes[member], tables));
            for input in inputs {
                let costs =
                    self.moving_costs(&host, &nodes[input], &self.candidates.nodes[number][input], tables);
                self.graph.add_factor(vec![self.nodes[number][&input], variable], costs);
            }
        }
    }

    /// Prices `node`, which is computed with `host`, if it reads or writes an array.
    fn price_reference(&mut self, host: &Host, node: &Node, tables: &mut Tables) {
        let Some(reference) = node.reference() else { return };
        let (source, from) =
            (Source::of(&self.program.arrays[reference.array]), &self.candidates.arrays[reference.array]);
        let fetches = self.fetching(host.edge(source, from, reference.subscripts.clone()), tables);
        let costs = table(from, &host.mappings, |at, array, mapping| {
            let reading = self.reading(reference, array, Located { space: &host.space, mapping });
            if let Kind::Write(_) = node.kind {
                return self.writing_cost(host.nest, reference, reading);
            }
            let gathered = self.gathering_cost(host.nest, reference, reading, fetches[at]);
            gathered.unwrap_or(reference.frequency * fetches[at])
        });
        self.graph.add_factor(vec![self.arrays[reference.array], host.variable], costs);
    }

    /// The cost of bringing the values of `input` from each of its mappings to each of those of `host`.
    fn moving_costs(&self, host: &Host, input: &Node, from: &[Mapping], tables: &mut Tables) -> Vec<f64> {
        let source =
            Source { space: host.nest.space.only(&input.indices), element_bytes: input.bytes.unwrap_or(0) };
        let piece = |mapping| Located { space: &source.space, mapping }.largest_piece(&self.grid);
        let stores: Vec<_> =
            from.iter().map(|mapping| piece(mapping) * (STORE + source.holding_cost())).collect();
        let fetches =
            self.fetching(host.edge(source, from, identity(host.space.rank(), &input.indices)), tables);
        let destinations: Vec<_> =
            host.mappings.iter().map(|mapping| projected(mapping, &input.indices)).collect();
        let moved = |at: usize| host.nest.frequency * (stores[at / destinations.len()] + fetches[at]);
        table(from, &destinations, |at, from, to| if from == to { 0.0 } else { moved(at) })
    }

    fn reading<'r>(
        &'r self,
        reference: &'r Reference,
        mapping: &'r Mapping,
        nest: Located<'r>,
    ) -> Reading<'r> {
        let array = Located { space: &self.program.arrays[reference.array].space, mapping };
        Reading { grid: &self.grid, array, nest, subscripts: &reference.subscripts }
    }

    /// The time that the busiest process spends on the `work` of `host`. Lost parallelism shows here.
    fn running_cost(&self, nest: &Nest, host: usize, work: f64, located: Located) -> f64 {
        let innermost = located.mapping.ranges.iter().rposition(Option::is_some).unwrap_or(0);
        let (points, work) = (located.largest_piece(&self.grid), work + INNER_AXIS * innermost as f64);
        // The last of the blocks of a triangle has nearly twice the average.
        let in_blocks = nest
            .uneven
            .iter()
            .filter_map(|&axis| located.mapping.ranges[axis].filter(|it| it.format == Format::Block));
        let points = in_blocks
            .fold(points, |points, it| points * (2.0 - 1.0 / self.grid.extents()[it.dimension] as f64));
        if host != nest.expression.last() {
            return nest.frequency * points * work;
        }
        let work = work + nest.expression.arithmetic();
        let once = match nest.effect {
            Effect::Define(_) | Effect::Assign => points * work,
            _ if located.mapping.is_replicated() => points * work,
            Effect::Scan { .. } if located.mapping.ranges[0].is_none() => points * work,
            Effect::Scan { .. } => points * (work + 1.0) + ROUND,
            Effect::Compress(_) => points * (work + STORE) + 3.0 * ROUND,
            Effect::Reduce { .. } => points * work + self.combining_cost(nest, located.mapping),
            Effect::Commutative | Effect::Associative => points * work + ROUND,
            Effect::Ordered => located.space.points() * work + ROUND * self.grid.size() as f64,
        };
        nest.frequency * once
    }

    /// The cost of holding the partial results of `nest`, and of combining them with those of other ranks.
    fn combining_cost(&self, nest: &Nest, mapping: &Mapping) -> f64 {
        let ranges = mapping.ranges[nest.kept()..].iter().flatten();
        let group: f64 = ranges.map(|range| self.grid.extents()[range.dimension] as f64).product();
        let of_result = |&result: &usize| {
            let (array, mut own) = (&self.program.arrays[result], mapping.clone());
            own.ranges.truncate(nest.kept());
            own.ranges.resize(array.space.rank(), None);
            let [partial, whole] = [own, result_mapping(nest, mapping, array, &self.grid)]
                .map(|mapping| Located { space: &array.space, mapping: &mapping }.largest_piece(&self.grid));
            let received = whole * (group - 1.0) * array.element_bytes as f64;
            ROUND + partial * (STORE + Source::of(array).holding_cost()) + received * BYTE_RECEIVED
        };
        if group > 1.0 { nest.results().iter().map(of_result).sum() } else { 0.0 }
    }

    fn writing_cost(&self, nest: &Nest, reference: &Reference, reading: Reading) -> f64 {
        if reading.is_owner_computed(|axis, index| reading.seem_equal(axis, index)) {
            return 0.0;
        }
        // An assignment goes to every copy.
        let target = Source::of(&self.program.arrays[reference.array]);
        let density = reading.array.largest_piece(&self.grid) / target.space.points().max(1.0);
        let busiest = reading.nest.largest_piece(&self.grid).max(density * reading.nest.space.points());
        nest.frequency * target.irregular_cost(busiest)
    }

    /// The cost of asking for single elements, if that is how they are to be read. `fetch` is that of one window.
    fn gathering_cost(
        &self,
        nest: &Nest,
        reference: &Reference,
        reading: Reading,
        fetch: f64,
    ) -> Option<f64> {
        let array = &self.program.arrays[reference.array];
        let per_point = reference.listed.filter(|_| reading.is_irregular())?;
        let cost = nest.frequency
            * Source::of(array).irregular_cost(per_point * reading.nest.largest_piece(&self.grid));
        (array.is_director() || cost < reference.frequency * fetch).then_some(cost)
    }

    pub fn run(self, strategy: Strategy) -> Placement {
        let values = match strategy {
            Strategy::Favoured => vec![0; self.graph.sizes().len()],
            Strategy::Cost => self.graph.minimise(),
        };
        let chosen = |array: usize| self.candidates.arrays[array][values[self.arrays[array]]].clone();
        let arrays: Vec<_> = (0..self.arrays.len()).map(chosen).collect();
        let nests =
            (0..self.nodes.len()).map(|nest| self.nest_placement(nest, &arrays, &values, strategy)).collect();
        let arrays =
            self.required.into_iter().zip(arrays).map(|(required, chosen)| required.unwrap_or(chosen));
        let inferred = self.spaces.map(|spaces| spaces.describe(self.program)).unwrap_or_default();
        Placement {
            cost: self.graph.cost(&values),
            grid: self.grid,
            arrays: arrays.collect(),
            nests,
            inferred,
        }
    }

    fn nest_placement(
        &self,
        number: usize,
        arrays: &[Mapping],
        values: &[usize],
        strategy: Strategy,
    ) -> NestPlacement {
        let nest = &self.program.nests[number];
        let (expression, nodes) = (&nest.expression, nest.expression.nodes());
        let mapping_of =
            |node: usize| &self.candidates.nodes[number][node][values[self.nodes[number][&node]]];
        let (mut stored, mut gathered) = (Vec::new(), Vec::new());
        for host in (0..nodes.len()).filter(|&node| expression.is_placed(node)) {
            let ((members, inputs), mapping) = (expression.region(host), mapping_of(host));
            let moves = |&input: &usize| *mapping_of(input) != projected(mapping, &nodes[input].indices);
            stored.extend(inputs.into_iter().filter(moves));
            let space = nest.space.only(&nodes[host].indices);
            let is_gathered = |&member: &usize| {
                let Kind::Read(reference) = &nodes[member].kind else { return false };
                let reading =
                    self.reading(reference, &arrays[reference.array], Located { space: &space, mapping });
                let fetch = || Source::of(&self.program.arrays[reference.array]).fetching_cost(reading);
                reading.is_irregular() && self.gathering_cost(nest, reference, reading, fetch()).is_some()
            };
            gathered.extend(members.into_iter().filter(is_gathered));
        }
        stored.sort_unstable();
        stored.dedup();
        NestPlacement {
            mapping: mapping_of(expression.last()).clone(),
            stored: stored.into_iter().map(|node| (node, mapping_of(node).clone())).collect(),
            gathered,
            labels: (strategy == Strategy::Favoured).then(|| self.candidates.labels[number].clone()),
        }
    }
}
