//! The access summary, and the proofs and estimates that go with it.

use arr_analysis::{Estimates, Prover, Summary};
use arr_dialect::Nest;
use arr_ir::Op;
use arr_ir::func::Func;
use arr_machine::{AxisKind, AxisSet};
use melior::Context;
use melior::dialect::DialectRegistry;
use melior::ir::Module;

/// Runs `check` on the first nest of `body`, which may use a matrix `%a` of `%n` by `%m`, and indices `%at`.
fn with_nest(body: &str, check: impl FnOnce(Nest, Summary)) {
    let (context, registry) = (Context::new(), DialectRegistry::new());
    arr_dialect::add_dialects(&registry);
    context.append_dialect_registry(&registry);
    context.load_all_available_dialects();
    let text = format!(
        "func.func @f(%a: tensor<?x?xf32>, %at: tensor<?xindex> {{arr.typical = array<i64: 12>}}, %shift: index) {{
          %c0 = arith.constant 0 : index
          %c1 = arith.constant 1 : index
          %c3 = arith.constant 3 : index
          %zero = arith.constant 0.0 : f32
          %n = arr.dim %a, 0 : tensor<?x?xf32>
          %m = arr.dim %a, 1 : tensor<?x?xf32>
          %count = arr.dim %at, 0 : tensor<?xindex>
          {body}
          return
        }}"
    );
    let module = Module::parse(&context, &text).expect("the test is valid");
    let nest =
        Op::of_module(&module).find_all(Nest::of).into_iter().find(|it| arr_dialect::is_outermost(**it));
    let nest = nest.expect("the test has a nest");
    check(nest, Summary::of(*nest));
}

/// A nest over `%i < %n` and `%j < %m` that reads `%a[%row, %j]`, where `code` defines `%row`.
fn reading(code: &str) -> String {
    format!(
        "%r = arr.generate (%i < %n, %j < %m) -> tensor<?x?xf32> {{
          {code}
          %x = arr.extract %a[%row, %j] : tensor<?x?xf32>
          arr.yield %x : f32
        }}"
    )
}

fn row(summary: &Summary) -> &arr_analysis::Subscript {
    &summary.accesses().iter().rfind(|it| it.read().is_some()).expect("a read").subscripts[0]
}

fn row_sums(kind: &str) -> String {
    format!(
        "%r = arr.generate (%i < %n) -> tensor<?xf32> {{
          %sum = arr.fold {kind} (%k < %m) from (%zero : f32) {{
            %x = arr.extract %a[%i, %k] : tensor<?x?xf32>
            arr.yield %x : f32
          }} combine (%s: f32, %t: f32) {{
            %next = arith.addf %s, %t : f32
            arr.yield %next : f32
          }}
          arr.yield %sum : f32
        }}"
    )
}

#[test]
fn axes_have_the_kinds_of_their_loops() {
    for (word, kind) in [("commutative", AxisKind::Reduction), ("ordered", AxisKind::Sequential)] {
        with_nest(&row_sums(word), |_, summary| {
            let kinds: Vec<_> = summary.axes().iter().map(|axis| axis.kind).collect();
            assert_eq!(kinds, [kind, AxisKind::Parallel]);
        });
    }
}

#[test]
fn a_fold_varies_only_along_the_axes_around_it() {
    with_nest(&row_sums("commutative"), |nest, summary| {
        let [read, write] = summary.accesses() else { panic!("expected a read and a write") };
        assert_eq!(summary.varies(read.op.result(0)), [0, 1].into_iter().collect());
        assert_eq!(summary.varies(nest.body().yielded()[0]), AxisSet::of(0));
        assert_eq!((write.array, write.subscripts.len()), (nest.result(0), 1));
        assert_eq!(summary.row_depth(&[read.array], 1), 1);
    });
}

#[test]
fn an_affine_subscript_has_its_steps_and_offset() {
    let code = "%p = arith.muli %i, %c3 : index
                %q = arith.subi %p, %j : index
                %s = arith.addi %q, %shift : index
                %row = arith.addi %s, %c1 : index";
    with_nest(&reading(code), |_, summary| {
        let it = row(&summary);
        assert!(it.movement.indirect.is_empty());
        assert_eq!((&it.movement.steps[..], it.movement.offset), (&[(0, 3), (1, -1)][..], 1));
        assert_eq!(summary.row_depth(&[summary.accesses()[0].array], 2), 0);
    });
}

#[test]
fn a_clamped_or_periodic_subscript_moves_as_its_interior() {
    for code in ["%row = arith.minsi %next, %n : index", "%row = arith.remui %next, %n : index"] {
        with_nest(&reading(&format!("%next = arith.addi %i, %c1 : index\n{code}")), |_, summary| {
            let it = row(&summary);
            assert_eq!(it.movement.step(0), Some(1), "{code}");
        });
    }
}

#[test]
fn a_subscript_from_data_or_a_product_is_indirect() {
    with_nest(&reading("%row = arr.extract %at[%i] : tensor<?xindex>"), |_, summary| {
        let it = row(&summary);
        assert_eq!((it.movement.step(0), it.movement.step(1)), (None, Some(0)));
    });
    with_nest(&reading("%row = arith.muli %i, %j : index"), |_, summary| {
        assert_eq!(row(&summary).movement.indirect, [0, 1].into_iter().collect());
    });
}

#[test]
fn an_update_is_parallel_only_if_its_positions_differ() {
    for (position, kind) in [
        ("%i, %j", AxisKind::Parallel),
        ("%j, %i", AxisKind::Parallel),
        ("%i, %i", AxisKind::Sequential),
        ("%sum, %c0", AxisKind::Sequential),
        ("%far, %j", AxisKind::Sequential),
    ] {
        let update = format!(
            "%r = arr.update %a (%i < %n, %j < %m) : tensor<?x?xf32> {{
              %sum = arith.addi %i, %j : index
              %far = arr.extract %at[%i] : tensor<?xindex>
              arr.assign %zero at [{position}] : f32
            }}"
        );
        with_nest(&update, |nest, summary| {
            assert_eq!(
                summary.kinds(*nest).contains(&AxisKind::Sequential),
                kind == AxisKind::Sequential,
                "{position}"
            )
        });
    }
}

#[test]
fn the_prover_knows_the_range_of_each_index() {
    for (code, is_proved) in [
        ("%row = arith.addi %i, %c0 : index", true),
        ("%last = arith.subi %n, %c1 : index\n%row = arith.subi %last, %i : index", true),
        ("%row = arith.addi %i, %c1 : index", false),
        ("%row = arith.addi %j, %c0 : index", false),
    ] {
        with_nest(&reading(code), |_, summary| {
            let read = summary.accesses()[0].read().expect("a read");
            assert_eq!(Prover::at(*read).proves_in_bounds(read), is_proved, "{code}");
        });
    }
}

#[test]
fn a_typical_extent_is_no_guess() {
    let nest = "%r = arr.generate (%i < %count, %j < %m) -> tensor<?x?xf32> { arr.yield %zero : f32 }";
    with_nest(nest, |nest, _| {
        let (estimates, extents) = (Estimates::of(Func::enclosing(*nest).expect("in one")), nest.extents());
        assert_eq!(estimates.extent(extents[0]), 12.0);
        assert!(estimates.is_stated(extents[0]) && !estimates.is_stated(extents[1]));
    });
}
