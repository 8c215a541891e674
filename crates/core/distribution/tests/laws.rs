//! Shares, sections and fetches, against the definition of who owns an element.

use arr_distribution::{
    Distribution, Fetch, Format, Grid, GridRequest, Group, Mapping, Range, Span, Subscript,
};
use fastrand::Rng;

fn grid(extents: &[usize]) -> Grid {
    Grid::new(extents.to_vec()).unwrap()
}

fn random_range(rng: &mut Rng, dimension: usize, extent: i64) -> Range {
    let format = if rng.bool() { Format::Block } else { Format::Cyclic(rng.i64(1..4)) };
    if rng.bool() {
        return Range::new(dimension, format);
    }
    let stride = rng.i64(1..5) * if rng.bool() { 1 } else { -1 };
    let (reach, margin) = (stride.abs() * (extent - 1).max(0), rng.i64(0..4));
    let offset = margin + if stride < 0 { reach } else { 0 };
    Range { dimension, format, template: Some(margin + reach + rng.i64(1..5)), offset, stride }
}

fn random_mapping(rng: &mut Rng, extents: &[i64]) -> Mapping {
    let mut mapping = Mapping::replicated(extents.len());
    for dimension in 0..2 {
        match rng.usize(0..extents.len() + 2) {
            axis if axis < extents.len() => {
                mapping.ranges[axis] = Some(random_range(rng, dimension, extents[axis]))
            }
            axis if axis == extents.len() => mapping.locations.push(random_range(rng, dimension, 1)),
            _ => {}
        }
    }
    mapping.check(&known(extents)).unwrap();
    mapping
}

fn known(extents: &[i64]) -> Vec<Option<i64>> {
    extents.iter().copied().map(Some).collect()
}

fn random_array(rng: &mut Rng) -> (Grid, Mapping, Vec<i64>) {
    let extents = vec![rng.i64(0..14), rng.i64(1..9)];
    (grid(&[rng.usize(1..5), rng.usize(1..4)]), random_mapping(rng, &extents), extents)
}

/// The definition.
fn holds(grid: &Grid, mapping: &Mapping, extents: &[i64], rank: usize, indices: &[i64]) -> bool {
    let agrees = |range: &Range, extent: i64, index: i64| {
        let (processes, position) =
            (grid.extents()[range.dimension] as i64, range.offset + range.stride * index);
        let owner = match range.format {
            Format::Block => position / ((range.template.unwrap_or(extent) + processes - 1) / processes),
            Format::Cyclic(cycle) => position / cycle % processes,
        };
        owner as usize == grid.coordinate(rank, range.dimension)
    };
    let mut axes = mapping.ranges.iter().zip(extents).zip(indices);
    axes.all(|((range, &extent), &index)| range.is_none_or(|range| agrees(&range, extent, index)))
        && mapping.locations.iter().all(|location| agrees(location, 1, 0))
}

/// The offsets in the whole array of the elements that `rank` stores.
fn piece(distribution: &Distribution, rank: usize) -> Vec<i64> {
    distribution.piece(rank).spans().flatten().map(|offset| offset as i64).collect()
}

#[test]
fn a_piece_has_the_elements_that_its_process_owns() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..2000 {
        let (grid, mapping, extents) = random_array(&mut rng);
        assert_eq!(Mapping::from_words(&mapping.words()), mapping);
        let distribution = Distribution::new(&grid, &mapping, &extents);
        let indices = |offset: i64| [offset / extents[1], offset % extents[1]];
        for rank in 0..grid.size() {
            let all = 0..extents[0] * extents[1];
            let owned: Vec<_> =
                all.filter(|&at| holds(&grid, &mapping, &extents, rank, &indices(at))).collect();
            assert_eq!(piece(&distribution, rank), owned, "{mapping} of {extents:?} on {grid}");
            assert!(
                owned
                    .iter()
                    .all(|&at| distribution.first_owner(&indices(at)) == distribution.first_copy(rank))
            );
        }
    }
}

#[test]
fn a_section_of_a_section_lies_where_its_elements_do() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..2000 {
        let (grid, mapping, extents) = random_array(&mut rng);
        if extents[0] == 0 {
            continue;
        }
        let mut triplet = |extent: i64, axis: usize| {
            let (first, step) = (rng.i64(0..extent), rng.i64(1..4) * if rng.bool() { 1 } else { -1 });
            let count = 1 + if step > 0 { (extent - 1 - first) / step } else { first / -step };
            (Subscript::Triplet { axis, first, step }, count, move |i: i64| first + step * i)
        };
        let ((rows, height, row), (columns, width, column)) =
            (triplet(extents[0], 0), triplet(extents[1], 1));
        let outer = mapping.section(&known(&extents), &[rows, columns], &known(&[height, width]));
        let (part, length, along) = triplet(width, 0);
        let inner =
            outer.section(&known(&[height, width]), &[Subscript::Scalar(height - 1), part], &[Some(length)]);
        for (rank, i) in (0..grid.size()).flat_map(|rank| (0..length).map(move |i| (rank, i))) {
            let parent = holds(&grid, &mapping, &extents, rank, &[row(height - 1), column(along(i))]);
            assert_eq!(holds(&grid, &inner, &[length], rank, &[i]), parent, "{inner} of {mapping}");
        }
    }
}

#[test]
fn a_scalar_subscript_restricts_the_group() {
    let ranges = [0, 1].map(|dimension| Some(Range::new(dimension, Format::Block))).to_vec();
    let (matrix, whole) =
        (Mapping { ranges, locations: Vec::new() }, Subscript::Triplet { axis: 0, first: 0, step: 1 });
    let row = |index| matrix.section(&known(&[8, 9]), &[Subscript::Scalar(index), whole], &[Some(9)]);
    assert_eq!(row(0).group(&grid(&[2, 3])), Group { dimensions: 0b10, lead: 0 });
    assert_eq!(row(5).group(&grid(&[2, 3])), Group { dimensions: 0b10, lead: 3 });
    assert_eq!(row(5).to_string(), "[block on 1], within block on 0 at 5 of 8");
}

#[test]
fn a_fetch_fills_each_window_with_the_elements_that_its_spans_name() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..3000 {
        let (grid, mapping, extents) = random_array(&mut rng);
        let space = [rng.i64(0..12), rng.i64(1..7)];
        let nest = Distribution::new(&grid, &random_mapping(&mut rng, &space), &space);
        let mut span = || {
            let (mut steps, low) = (vec![0; 2], rng.i64(-4..12));
            steps[rng.usize(0..2)] = rng.i64(-3..4);
            Span { pointwise: steps != [0, 0] && rng.bool(), steps, low, high: low + rng.i64(0..3) }
        };
        let source = Distribution::new(&grid, &mapping, &extents);
        let fetch = Fetch { source, nest, spans: vec![span(), span()], halo: false, own_bounds: Vec::new() };
        (0..grid.size()).for_each(|rank| check_window(&fetch, rank));
    }
}

fn check_window(fetch: &Fetch, rank: usize) {
    let window = fetch.windows(rank).remove(0);
    let (shape, extents) = (window.shape(), fetch.source.extents());
    let (mut filled, mut received) = (vec![None; (shape[0] * shape[1]) as usize], 0);
    for sender in 0..fetch.source.grid().size() {
        let Some(transfer) = fetch.transfer(sender, rank, &window) else { continue };
        let stored = piece(&fetch.source, sender);
        for (from, to) in transfer.from.spans().flatten().zip(transfer.to.spans().flatten()) {
            assert_eq!(filled[to].replace(stored[from]), None);
        }
        received += if sender == rank { 0 } else { transfer.to.count() };
    }
    assert_eq!(fetch.received_and_kept(rank).0, received as f64);
    let shares = fetch.nest.shares(rank);
    for offset in piece(&fetch.nest, rank) {
        let point = [offset / fetch.nest.extents()[1], offset % fetch.nest.extents()[1]];
        let [(row, y), (column, x)] = [0, 1].map(|axis| {
            let Span { steps, low, high, pointwise } = &fetch.spans[axis];
            let (index, along) = (steps[0] * point[0] + steps[1] * point[1], usize::from(steps[1] != 0));
            match pointwise {
                true => (index + low, shares[along].below(point[along])),
                false => (index + high, index + high - window.starts()[axis]),
            }
        });
        if (0..extents[0]).contains(&row) && (0..extents[1]).contains(&column) {
            assert_eq!(filled[(y * shape[1] + x) as usize], Some(row * extents[1] + column), "{fetch:?}");
        }
    }
}

#[test]
fn a_halo_reaches_past_its_neighbour() {
    let mapping = Mapping { ranges: vec![Some(Range::new(0, Format::Block))], locations: Vec::new() };
    let source = Distribution::new(&grid(&[4]), &mapping, &[7]);
    let spans = vec![Span { steps: vec![1], low: -3, high: 3, pointwise: false }];
    let fetch = Fetch { nest: source.clone(), source, spans, halo: true, own_bounds: Vec::new() };
    let strips: Vec<_> = fetch.windows(2).iter().map(|strip| (strip.starts()[0], strip.shape()[0])).collect();
    assert_eq!(strips, [(1, 3), (6, 1)]);
    assert_eq!(fetch.received_and_kept(2), (4.0, 0.0));
}

#[test]
fn a_request_is_parsed_or_refused() {
    for text in ["4", "2x3x4", "auto:6"] {
        assert_eq!(text.parse::<GridRequest>().unwrap().to_string(), text);
    }
    for text in ["", "0", "2x", "auto", "auto:0", "-1", "4096x4096", "1x1x1x1x1x1x1x1x1"] {
        assert!(text.parse::<GridRequest>().is_err(), "{text}");
    }
}
