//! `--arr-insert-checks` makes each run-time check an `arr.check`, and drops those that can be proved.
//!
//! It comes early in its stage, while the nests have their true extents. So it also refuses an illegal schedule, and marks
//! the branches that are safe without their guards.

use arr_analysis::{CallGraph, effects, legality};
use arr_dialect::attribute::SPECULATABLE;
use arr_dialect::facts::Typed;
use arr_dialect::{
    Check, Combine, Dim, Extract, Filter, Generate, Layout, Nest, Settings, SortKeys, Update, fault,
};
use arr_ir::func::Func;
use arr_ir::pass::{Invocation, Outcome, Pass};
use arr_ir::scf::{For, If};
use arr_ir::{Attr, Builder, Element, Op, Opcode, Predicate, Result, Value};
use arr_transform::{check_casts, check_extent, check_index, propagate_loop_shapes, simplify};

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-insert-checks",
    summary: "Make the run-time checks that cannot be proved explicit",
    options: &[],
    run,
};

fn run(pass: &Invocation) -> Outcome {
    let settings = Settings::of(pass.module)?;
    arr_dialect::data_types::expect_legal(pass.module)?;
    arr_transform::drop_coercions(pass.module);
    let calls = CallGraph::of(pass.module);
    calls.ours().into_iter().try_for_each(|func| check_input(func, &calls))?;
    for func in calls.ours() {
        insert(*func, &calls, &settings);
        let guards = func.find_all(|op| op.is(Opcode::Fold).then(|| op.parent().and_then(If::of))?);
        let in_nests =
            guards.into_iter().filter(|branch| branch.ancestors().any(|op| Nest::of(op).is_some()));
        for branch in
            in_nests.flat_map(|it| std::iter::successors(Some(it), |it| it.parent().and_then(If::of)))
        {
            if branch.attr(SPECULATABLE).is_none() && effects::can_run_both_arms(branch) {
                branch.set_attr(SPECULATABLE, Attr::unit(branch.context()));
            }
        }
    }
    Ok(())
}

fn check_input(func: Func, calls: &CallGraph) -> Result {
    let blocking = |array: Value| array.ty().layout().and_then(Layout::blocking);
    for op in func.descendants() {
        if arr_dialect::is_skeleton(op) {
            return Err(op.error("is a skeleton: run --arr-fuse first"));
        }
        let passes_on = matches!(op.opcode(), Opcode::Cast | Opcode::Update);
        if op.is(Opcode::Relayout) || passes_on && blocking(op.operand(0)) != blocking(op.result(0)) {
            return Err(op.error("changes the layout: run --arr-infer-layout first"));
        }
    }
    legality::check_stated(func, calls)
}

fn insert(root: Op, calls: &CallGraph, settings: &Settings) {
    check_casts(root);
    for op in root.descendants() {
        let b = Builder::before(op);
        if let Some(read) = Extract::of(op).filter(|read| !read.in_bounds()) {
            check_position(b, read.source(), &read.indices());
            read.set_attr("in_bounds", Attr::unit(b.context()));
        } else if let Some(filter) = Filter::of(op) {
            let (extent, length) = (filter.extents()[0].value(b), Dim::build(b, filter.mask(), 0).value(b));
            Check::build(b, b.cmpi(Predicate::Sle, extent, length), fault::OUT_OF_RANGE, &[length, length]);
        } else if let &[keys, payload] = &SortKeys::of(op).map(|it| it.operands()).unwrap_or_default()[..] {
            Dim::all(b, keys)
                .into_iter()
                .zip(Dim::all(b, payload))
                .for_each(|(this, that)| check_extent(b, this, that));
        } else if let Some(update) = Update::of(op).filter(|it| !it.combine().is_some_and(Combine::drops)) {
            check_position(Builder::before(update.body().terminator()), update.source(), &update.position());
        } else if let Some(generate) = Generate::of(op) {
            check_cells(generate);
        } else if let Some(repeat) = For::of(op) {
            let step = repeat.bounds()[2];
            let positive = b.cmpi(
                if repeat.is_unsigned() { Predicate::Ne } else { Predicate::Sgt },
                step,
                b.int(step.ty(), 0),
            );
            Check::build(b, positive, fault::STEP_NOT_POSITIVE, &[b.resize(step, Element::Index)]);
        } else if effects::is_division(op) && !op.result(0).ty().is_shaped() {
            check_division(b, op);
        } else if op.is(Opcode::IPowI) && !op.result(0).ty().is_shaped() {
            let zero = b.zero(op.result(0).ty());
            let defined = b
                .ori(b.cmpi(Predicate::Ne, op.operand(0), zero), b.cmpi(Predicate::Sge, op.operand(1), zero));
            Check::build(b, defined, fault::ZERO_DIVISOR, &[]);
        }
    }
    simplify(root, calls);
    propagate_loop_shapes(root, calls);
    if settings.unchecked {
        root.descendants().into_iter().filter(|op| op.is(Opcode::Check)).for_each(Op::erase);
    }
}

fn check_position(b: Builder, array: Value, position: &[Value]) {
    for (&index, extent) in position.iter().zip(Dim::all(b, array)) {
        check_index(b, index, extent);
    }
}

fn check_cells(generate: Generate) {
    let b = Builder::before(generate.body().terminator()).located(generate.location());
    for (cell, expected) in generate.body().yielded().into_iter().zip(generate.cells()) {
        for (expected, actual) in expected.into_iter().zip(Dim::all(b, cell)) {
            check_extent(b, expected, actual);
        }
    }
}

fn check_division(b: Builder, op: Op) {
    let (dividend, divisor) = (op.operand(0), op.operand(1));
    let differs = |value, constant| b.cmpi(Predicate::Ne, value, b.int(divisor.ty(), constant));
    Check::build(b, differs(divisor, 0), fault::ZERO_DIVISOR, &[]);
    if op.is(Opcode::RemSI) {
        // Any remainder by -1 is 0, as it is by 1, but the processor traps on one of them.
        op.set_operand(1, b.select(differs(divisor, -1), divisor, b.int(divisor.ty(), 1)));
    } else if effects::is_signed_division(op) {
        let least = i64::MIN >> (64 - divisor.ty().element().map_or(64, Element::bits));
        Check::build(b, b.ori(differs(divisor, -1), differs(dividend, least)), fault::DIVISION_OVERFLOW, &[]);
    }
}
