//! Folds whose parts can be computed apart, because each starts from the combiner's identity. A combiner with no
//! known identity gets one: a flag that says whether there is a value yet.

use arr_analysis::combiner;
use arr_dialect::Fold;
use arr_ir::scf::If;
use arr_ir::{Builder, Value};

/// Replaces `fold` by one that starts from the identity, which this gives, and a last step that combines the true
/// start values in.
pub fn start_from_identity(fold: Fold) -> Fold {
    let (b, count) = (Builder::before(*fold), fold.inits().len());
    let identities = combiner::identities(b, fold);
    let flagged = identities.is_none();
    let with_flag = |b: Builder, values: Vec<Value>, flag: bool| {
        values.into_iter().chain(flagged.then(|| b.bool(flag))).collect::<Vec<_>>()
    };
    let combine = |b: Builder, left: &[Value], right: &[Value]| {
        if !flagged {
            return fold.combine(b, left, right);
        }
        let both = |b| with_flag(b, fold.combine(b, &left[..count], &right[..count]), true);
        let one = |b: Builder| {
            left.iter().zip(right).map(|(&this, &that)| b.select(left[count], this, that)).collect()
        };
        If::build(b, b.andi(left[count], right[count]), both, one).results()
    };
    let starts = with_flag(b, identities.unwrap_or_else(|| fold.inits()), false);
    let terms = |b: Builder, at: &[Value]| with_flag(b, b.take_body(fold.body(), at), true);
    let plain = Fold::build(b, fold.kind(), &fold.extents(), &starts, terms, combine);
    plain.nest().set_lanes(fold.nest().lanes());
    let results = combine(b, &with_flag(b, fold.inits(), true), &plain.results());
    fold.replace_with(&results[..count]);
    plain
}
