//! The notes' examples, and the search against exhaustive ones.

use arr_distribution::{Format, Grid, GridRequest, Mapping, Range};
use fastrand::Rng;

use crate::search::Search;
use crate::{
    Array, Effect, Expression, Kind, Nest, Program, Reference, Space, Strategy, Subscript, favoured, place,
    report,
};

const EXTENT: i64 = 1000;
const NAMES: [&str; 6] = ["a", "b", "c", "u", "v", "w"];

/// The notes' model language. `a`, `b` and `c` are matrices, `u`, `v` and `w` are vectors, and the rest are scalars.
#[derive(Clone, Debug)]
enum Term {
    Index(usize),
    Var(&'static str, Vec<Term>),
    Fun(&'static str, Vec<Term>),
}

const X: Term = Term::Index(0);
const Y: Term = Term::Index(1);

fn var<const COUNT: usize>(name: &'static str, subscripts: [Term; COUNT]) -> Term {
    Term::Var(name, subscripts.into())
}

fn fun(name: &'static str, left: Term, right: Term) -> Term {
    Term::Fun(name, vec![left, right])
}

fn add(term: &Term, is_target: bool, rank: usize, expression: &mut Expression) -> usize {
    let (name, operands) = match term {
        Term::Index(index) => {
            expression.push("", Kind::Index(*index), Vec::new());
            return expression.last();
        }
        Term::Var(name, operands) | Term::Fun(name, operands) => (*name, operands),
    };
    let children: Vec<_> = operands.iter().map(|operand| add(operand, false, rank, expression)).collect();
    let subscript = |(operand, &child): (&Term, &usize)| match operand {
        Term::Index(index) => Subscript::linear(rank, *index, 1, 0),
        _ => Subscript {
            indices: expression.nodes()[child].indices.clone(),
            span: None,
            constants: None,
            is_point: false,
            is_scaled: false,
            has_hull: false,
        },
    };
    let subscripts = operands.iter().zip(&children).map(subscript).collect();
    let array = NAMES.iter().position(|&known| known == name);
    let kind = match (
        term,
        array.map(|array| Reference {
            array,
            variable: array,
            subscripts,
            frequency: 1.0,
            listed: Some(1.0),
        }),
    ) {
        (Term::Fun(..), _) => Kind::Function,
        (_, Some(reference)) if is_target => Kind::Write(reference),
        (_, reference) => reference.map_or(Kind::Scalar, Kind::Read),
    };
    let node = expression.push(name, kind, children);
    (node.work, node.bytes) = (1.0, (!is_target).then_some(8));
    expression.last()
}

fn cube(rank: usize) -> Space {
    Space { shape: vec![Some(EXTENT); rank], likely: vec![EXTENT; rank] }
}

/// `FORALL target = value`, where each array is in blocks if `stated`.
fn forall(rank: usize, target: &Term, value: &Term, stated: bool) -> Program {
    let mut expression = Expression::default();
    let children = vec![add(target, true, rank, &mut expression), add(value, false, rank, &mut expression)];
    expression.finish("=", children, rank).work = 1.0;
    let array = |(number, name): (usize, &str)| {
        let rank = if number < 3 { 2 } else { 1 };
        let ranges = (0..rank).map(|dimension| Some(Range::new(dimension, Format::Block))).collect();
        let (space, stated) = (cube(rank), stated.then_some(Mapping { ranges, locations: Vec::new() }));
        Array {
            name: name.to_owned(),
            space,
            element_bytes: 8,
            stated,
            access: Vec::new(),
            is_external: true,
        }
    };
    let space = cube(rank);
    let nest = Nest {
        name: "forall".into(),
        space,
        effect: Effect::Assign,
        expression,
        frequency: 1.0,
        is_replicated: false,
        uneven: Vec::new(),
    };
    Program {
        arrays: NAMES.into_iter().enumerate().map(array).collect(),
        flows: Vec::new(),
        nests: vec![nest],
        infers: true,
    }
}

fn square() -> Grid {
    Grid::new(vec![2, 2]).unwrap()
}

fn tree(strategy: Strategy, rank: usize, target: Term, value: Term) -> String {
    let program = forall(rank, &target, &value, true);
    report(&program, &place(&program, &GridRequest::Fixed(square()), strategy), 0)
}

#[test]
fn the_favoured_mappings_are_the_notes() {
    let favoured = |rank, target, value| tree(Strategy::Favoured, rank, target, value);
    let (a, r) = (|| var("a", [X, Y]), || var("r", []));
    let flat = fun("+", X, fun("*", var("n", []), fun("-", Y, var("1", []))));
    insta::assert_snapshot!("natural", favoured(2, a(), fun("+", X, Y)));
    insta::assert_snapshot!("collapsed", favoured(2, var("v", [flat]), fun("+", X, Y)));
    insta::assert_snapshot!(
        "pivot",
        favoured(1, var("u", [X]), fun("/", var("a", [r(), X]), var("w", [r()])))
    );
    insta::assert_snapshot!("diagonals", favoured(2, a(), var("v", [fun("+", X, Y)])));
    insta::assert_snapshot!("transposed", favoured(2, a(), fun("+", var("b", [Y, X]), var("c", [Y, X]))));
    insta::assert_snapshot!("outer", favoured(2, a(), fun("*", var("u", [X]), var("w", [Y]))));
}

#[test]
fn the_search_remaps_a_sum_and_not_its_terms() {
    let sum = fun("+", var("b", [Y, X]), var("c", [Y, X]));
    insta::assert_snapshot!(
        "cheapest",
        tree(Strategy::Cost, 2, var("a", [X, Y]), fun("-", sum, var("b", [X, Y])))
    );
}

fn random_variable(rng: &mut Rng, depth: u32) -> Term {
    let number = rng.usize(0..NAMES.len());
    let mut subscript = || {
        if depth > 0 && rng.u8(0..4) == 0 {
            random_term(rng, depth - 1)
        } else {
            Term::Index(rng.usize(0..2))
        }
    };
    Term::Var(NAMES[number], (0..if number < 3 { 2 } else { 1 }).map(|_| subscript()).collect())
}

fn random_term(rng: &mut Rng, depth: u32) -> Term {
    match rng.u8(0..8) {
        0 => var("n", []),
        1..4 => random_variable(rng, depth),
        _ if depth == 0 => random_variable(rng, 0),
        _ => fun("+", random_term(rng, depth - 1), random_term(rng, depth - 1)),
    }
}

fn random_program(rng: &mut Rng) -> Program {
    let (target, value) = (random_variable(rng, 1), random_term(rng, 2));
    let mut program = forall(2, &target, &value, true);
    for array in program.arrays.iter_mut().filter_map(|array| array.stated.as_mut()) {
        rng.shuffle(&mut array.ranges);
        array.ranges[0] = array.ranges[0].map(|range| Range {
            format: if rng.bool() { Format::Cyclic(2) } else { Format::Block },
            ..range
        });
    }
    program.arrays[rng.usize(0..NAMES.len())].stated = None;
    program
}

#[test]
fn the_cost_strategy_equals_an_exhaustive_search() {
    let (mut rng, mut compared, mut better) = (Rng::with_seed(1), 0, 0);
    for _ in 0..150 {
        let program = random_program(&mut rng);
        let [cost, favoured] =
            [Strategy::Cost, Strategy::Favoured].map(|how| Search::new(&program, square()).run(how).cost);
        assert!(cost <= favoured);
        better += usize::from(cost < favoured);
        let graph = Search::new(&program, square()).graph;
        let combinations = graph.sizes().iter().fold(1usize, |product, &size| product.saturating_mul(size));
        if combinations <= 200_000 {
            let values = |mut number: usize| {
                graph.sizes().iter().map(|&size| (number % size, number /= size).0).collect::<Vec<_>>()
            };
            let least =
                (0..combinations).map(|number| graph.cost(&values(number))).fold(f64::INFINITY, f64::min);
            assert!((cost - least).abs() <= 1e-12 * least, "{cost} against {least} for {program:?}");
            compared += 1;
        }
    }
    assert!(compared > 100 && better > 50, "{compared} compared, {better} better");
}

/// The array that is the template of each node, if selection accepts these choices of the notes' program.
fn templates(expression: &Expression, is_local: &[bool], propagates: &[bool]) -> Option<Vec<String>> {
    let (nodes, parents) = (expression.nodes(), expression.parents());
    let rank = |node: usize| nodes[node].reference().map_or(0, |reference| reference.subscripts.len());
    let collapse_rank = (0..nodes.len()).map(rank).max()?;
    let top = |node: usize| {
        std::iter::successors(Some(node), |&node| parents[node].filter(|_| propagates[node])).last()
    };
    let template = |node: usize| {
        let locals: Vec<_> =
            (0..nodes.len()).filter(|&other| is_local[other] && top(other) == top(node)).collect();
        let claims = |local: &usize| favoured::local_label(expression, *local).axes.into_iter().enumerate();
        let claims: Vec<_> = locals.iter().flat_map(claims).filter(|claim| claim.1.is_some()).collect();
        let is_consistent =
            claims.iter().all(|this| claims.iter().all(|that| (this.0 == that.0) == (this.1 == that.1)));
        let first = *locals.first()?;
        let fits = rank(first) >= collapse_rank.min(nodes[node].indices.len());
        (is_consistent && fits && locals.iter().all(|&it| nodes[it].name == nodes[first].name))
            .then(|| nodes[first].name.clone())
    };
    (0..nodes.len()).filter(|&node| !matches!(nodes[node].kind, Kind::Index(_))).map(template).collect()
}

/// Each way to say yes or no for the nodes in `order`, as Prolog would try them.
fn choices(order: &[usize], count: usize) -> impl Iterator<Item = Vec<bool>> {
    (0..1usize << order.len()).map(move |noes| {
        let mut answers = vec![false; count];
        order.iter().rev().enumerate().for_each(|(bit, &node)| answers[node] = noes >> bit & 1 == 0);
        answers
    })
}

#[test]
fn the_favoured_strategy_equals_backtracking() {
    let (mut rng, mut compared) = (Rng::with_seed(2), 0);
    for _ in 0..400 {
        let program = random_program(&mut rng);
        let expression = &program.nests[0].expression;
        let (nodes, mut pending, mut variables) = (expression.nodes(), vec![expression.last()], Vec::new());
        while let Some(node) = pending.pop() {
            variables.extend((!matches!(nodes[node].kind, Kind::Index(_) | Kind::Function)).then_some(node));
            pending.extend(nodes[node].children.iter().rev());
        }
        let arcs: Vec<_> =
            (0..expression.last()).filter(|&node| !matches!(nodes[node].kind, Kind::Index(_))).collect();
        if variables.len() + arcs.len() > 14 {
            continue;
        }
        let with_locals = |locals: Vec<bool>| {
            choices(&arcs, nodes.len()).find_map(|arcs| templates(expression, &locals, &arcs))
        };
        let labels = favoured::labels(expression);
        let ours = arcs
            .iter()
            .chain([&expression.last()])
            .map(|&node| Some(nodes[labels[node].template?].name.clone()))
            .collect();
        assert_eq!(choices(&variables, nodes.len()).find_map(with_locals), ours, "{nodes:?}");
        compared += 1;
    }
    assert!(compared > 250, "{compared}");
}

#[test]
fn a_large_expression_is_placed() {
    fn sum(rng: &mut Rng, terms: usize) -> Term {
        let left = rng.usize(1..terms.max(2));
        if terms == 1 { random_variable(rng, 0) } else { fun("+", sum(rng, left), sum(rng, terms - left)) }
    }
    let value = sum(&mut Rng::with_seed(3), 500);
    for stated in [true, false] {
        let program = forall(2, &var("a", [X, Y]), &value, stated);
        assert!(program.nests[0].expression.nodes().len() > 1000);
        let [cost, favoured] =
            [Strategy::Cost, Strategy::Favoured].map(|how| place(&program, &GridRequest::Auto(4), how).cost);
        assert!(cost < favoured);
    }
}
