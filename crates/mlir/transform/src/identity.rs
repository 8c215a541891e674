//! Folds whose parts can be computed apart, because each starts from the combiner's identity. A combiner with no
//! known identity gets one: a flag that says whether there is a value yet.

use arr_analysis::combiner::{float_identity, integer_identity, only_picks, operators};
use arr_dialect::{Fold, Kind, Scheduled};
use arr_ir::scf::If;
use arr_ir::{Block, Builder, Op, Value};

/// Replaces `fold` by one that starts from the identity, which this gives, and a last step that combines the true
/// start values in.
pub fn start_from_identity(fold: Fold) -> Fold {
    let (b, count) = (Builder::before(*fold), fold.inits().len());
    let identities = identities(b, fold);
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
    plain.copy_schedule(*fold);
    let results = combine(b, &with_flag(b, fold.inits(), true), &plain.results());
    fold.replace_with(&results[..count]);
    plain
}

/// Values that the parts of a fold can start from without changing its result, if any are known. Where a commutative
/// combiner only picks, counting the start values again changes nothing.
pub fn identities(b: Builder, fold: Fold) -> Option<Vec<Value>> {
    if fold.kind() == Kind::Commutative && only_picks(fold) {
        return Some(fold.inits());
    }
    identities_of(b, fold.combiner())
}

/// The identity of each operator of `combiner`, if all are known.
pub fn identities_of(b: Builder, combiner: Block) -> Option<Vec<Value>> {
    let identity = |operator: Op| {
        let ty = operator.result(0).ty();
        let float = float_identity(operator).map(|identity| b.float(ty, identity));
        float.or_else(|| Some(b.int(ty, integer_identity(operator, ty.element()?)?)))
    };
    operators(combiner)?.into_iter().map(identity).collect()
}
