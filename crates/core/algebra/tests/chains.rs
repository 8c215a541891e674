//! Products of matrices: what is found, what it takes, and what is reported.

use arr_algebra::{
    Bound, Bounds, Extent, Flags, Function, Goal, Graph, Id, Index, Kind, Operator, Read, Skeleton, Term,
};
use arr_array::{Element, Scalar};

const BOUNDS: Bounds = Bounds { nodes: 2000, iterations: 64 };

fn empty_graph() -> Graph {
    Graph::new(Flags::default(), 1000.0)
}

/// Matrix `i` has `extents[i]` rows. The product is taken from the left.
fn chain(extents: &[i64]) -> (Graph, Id) {
    let mut graph = empty_graph();
    let shape = |axes: &[usize]| axes.iter().map(|&axis| Extent::from(extents[axis])).collect::<Vec<_>>();
    let matrix = |graph: &mut Graph, i: usize| {
        graph.leaf(Skeleton::Input(i, format!("m{i}").into()), Element::I32, &shape(&[i, i + 1]))
    };
    let multiply = |graph: &mut Graph, left: Read, i: usize| {
        let space = shape(&[0, i + 1, i]);
        let factors = vec![left.at(&Index::all([0, 2])), matrix(graph, i).at(&Index::all([2, 1]))];
        let reads = vec![
            graph.constant(Scalar::from(0i32)),
            graph.apply(Operator::Mul, Flags::default(), &space, factors),
        ];
        let skeleton = Skeleton::Reduce(Function::Known(Operator::Add, Flags::default()), Kind::Commutative);
        graph.add(Term { skeleton, element: Element::I32, space, rank: 2, reads })
    };
    let first = matrix(&mut graph, 0);
    let product = (1..extents.len() - 1).fold(first, |left, i| multiply(&mut graph, left, i));
    let root = graph.array(product, &shape(&[0, extents.len() - 1]));
    (graph, root)
}

/// The points of the largest index space in the cheapest program.
fn largest_space(graph: &Graph, root: Id) -> i64 {
    let points = |term: &Term| term.space.iter().filter_map(Extent::as_static).product();
    graph
        .extract(&[root], Goal::Cheapest)
        .statements
        .iter()
        .map(|statement| points(&statement.term))
        .max()
        .unwrap()
}

#[test]
fn explains_a_chain() {
    let (mut graph, root) = chain(&[30, 35, 15, 5, 10, 20, 25]);
    assert_eq!(graph.saturate(&[root], BOUNDS), None);
    insta::assert_snapshot!(graph.explain(&graph.extract(&[root], Goal::Cheapest)));
}

#[test]
fn a_name_stays_within_its_graphviz_label() {
    let mut graph = empty_graph();
    graph.leaf(Skeleton::Input(0, r#"a"] \N\"#.into()), Element::I32, &[]);
    assert!(graph.dot().contains(r#"[label = "a\"] \\N\\ : i32"]"#), "{}", graph.dot());
}

#[test]
fn long_chains_stay_linear_in_the_long_extent() {
    for length in [3, 9, 15, 31, 61] {
        let extents: Vec<_> = (0..=length).map(|i| if i % 2 == 0 { 1_000_000 } else { 2 + i % 3 }).collect();
        let (mut graph, root) = chain(&extents);
        graph.saturate(&[root], BOUNDS);
        assert!(largest_space(&graph, root) <= 16_000_000, "{length} matrices");
    }
}

#[test]
fn square_matrices_stay_as_written() {
    let (mut graph, root) = chain(&[100; 7]);
    assert_eq!(graph.saturate(&[root], BOUNDS), None);
    assert!(
        graph.extract(&[root], Goal::Cheapest).statements.iter().all(|statement| !statement.is_rewritten)
    );
}

#[test]
fn no_bound_makes_the_result_dearer() {
    for nodes in 0..40 {
        let (mut graph, root) = chain(&[500, 2, 400, 3, 300, 2]);
        let written = graph.extract(&[root], Goal::Written).cost;
        let bound = graph.saturate(&[root], Bounds { nodes, ..BOUNDS });
        assert!(nodes > 5 || bound == Some(Bound::Nodes(nodes)));
        assert!(graph.extract(&[root], Goal::Cheapest).cost <= written, "{nodes} nodes");
    }
}
