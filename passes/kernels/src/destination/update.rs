//! Updates, which are written into their source where nothing else needs it.

use arr_analysis::{Linear, is_in_place, uncast, written_share};
use arr_dialect::shape::pick;
use arr_dialect::{Build, Cast, Dim, Extent, Extract, Generate, Reload, Scheduled, Update};
use arr_ir::scf::If;
use arr_ir::{Builder, Element, Op, Predicate, Value};

use super::{loop_like, store};
use crate::place::{Place, Storage};

pub fn lower(update: Update) {
    let (b, source) = (Builder::before(*update), update.source());
    let whole = Dim::all(b, source);
    let reads_source = update.captures().into_iter().any(|array| uncast(array) == uncast(source));
    let is_in_place = reads_source && is_in_place(update);
    if reads_source && !is_in_place && written_share(update, &whole) <= 0.25 {
        store(stage_reads(update).nest());
    }
    let storage = Storage::new(b, source.ty(), &whole);
    let built = Build::filled(b, &[source.ty()], &[], Some(source), |b, buffers| {
        let reads = update
            .find_all(|op| Extract::of(op).filter(|it| is_in_place && uncast(it.source()) == uncast(source)));
        for read in reads {
            let b = Builder::before(*read);
            read.replace_with(&Reload::each(b, buffers, storage.offset(b, &read.indices())));
        }
        let place = Place::whole(buffers[0], storage);
        loop_like(b, update.nest(), |b, at| {
            let combine = update.combine().map(|it| (it.kind(), it.drops(), it.copied()));
            let assigned = b.take_body(update.body(), at);
            let (value, place) = (assigned[0], place.at(&assigned[1..]));
            let Some((kind, drops, combiner)) = combine else { return place.store(b, value) };
            let modify = |b: Builder| {
                Place::modify(b, std::slice::from_ref(&place), kind, &[value], combiner);
                Vec::new()
            };
            let is_within =
                |(&index, extent): (&Value, &Extent)| b.cmpi(Predicate::Ult, index, extent.value(b));
            let tests = assigned[1..].iter().zip(&whole).filter(|_| drops).map(is_within);
            match tests.reduce(|all, test| b.andi(all, test)) {
                Some(is_within) => _ = If::build(b, is_within, modify, |_| Vec::new()),
                None => _ = modify(b),
            }
        });
    });
    update.replace_with(&[Cast::build(b, built.result(0), update.result(0).ty())]);
}

/// Computes the new elements and their positions first, so that the update itself no longer reads its source
/// and can be done in place.
fn stage_reads(update: Update) -> Generate {
    let (b, body) = (Builder::before(*update), update.body());
    let extents: Vec<_> =
        update.extents().iter().map(|extent| b.maxsi(extent.value(b), b.index(0)).into()).collect();
    let is_plain = |value: Value| {
        let form = Linear::of(value);
        let plain = form.terms().iter().all(|(atom, _)| atom.def().is_none_or(|op| !update.contains(op)));
        (value.ty().element() == Some(Element::Index) && plain).then_some(form)
    };
    let assigned = body.yielded();
    let forms: Vec<_> = assigned.iter().map(|&value| is_plain(value)).collect();
    let is_staged: Vec<_> = forms.iter().enumerate().map(|(i, form)| i == 0 || form.is_none()).collect();
    let staged = Generate::build(b, &extents, |b, at| pick(&b.inline(body, at), &is_staged, true));
    staged.copy_schedule(*update);
    let (old, inner) = (body.body_ops(), Builder::before(body.terminator()));
    let mut arrays = staged.results().into_iter();
    for (i, form) in forms.iter().enumerate() {
        let value = match form.as_ref().filter(|_| !is_staged[i]) {
            Some(form) => form.build(inner),
            None => {
                Extract::build(inner, arrays.next().expect("one for each staged value"), &body.args(), true)
            }
        };
        body.terminator().set_operand(i, value);
    }
    old.into_iter().rev().for_each(Op::erase);
    staged
}
