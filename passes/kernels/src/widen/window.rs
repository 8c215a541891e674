//! Loads of one row at several small shifts, as in a stencil. Where a vector is a whole cache line, each shifted one
//! would read two lines, so it is shuffled out of the unshifted vectors on either side, which the shifts share.

use std::collections::HashMap;
use std::ops::Range;

use arr_analysis::{Linear, effects};
use arr_dialect::Load;
use arr_ir::{Block, Builder, Op, Type, Value};

use super::memory::Spacing;
use super::{Widener, shuffle};

impl Widener<'_> {
    /// For each load of `block` that overlaps others, the constant offsets that they read between them.
    pub(super) fn windows(&self, block: Block) -> HashMap<Op, Range<i64>> {
        let mut rows: HashMap<(Value, Linear), Vec<(Op, i64)>> = HashMap::new();
        // A check may be what keeps a later load within its array, so only those after the last one count.
        for load in
            block.ops().into_iter().rev().take_while(|&op| !effects::may_check(op)).filter_map(Load::of)
        {
            let element =
                load.result(0).ty().element().filter(|&it| self.surroundings.target.shuffles_shifts(it));
            let element = element.filter(|_| !self.variance.varies(load.source()));
            if let (Some(_), Spacing::Regular(form, 1)) =
                (element, self.spacing(load.source(), load.offset()))
            {
                rows.entry((load.source(), form.clone() - form.constant))
                    .or_default()
                    .push((*load, form.constant));
            }
        }
        let width = self.width as i64;
        let window = |row: &[(Op, i64)], (load, shift): (Op, i64)| {
            let near = row.iter().map(|other| other.1).filter(|other| other.abs_diff(shift) <= width as u64);
            let (first, last) =
                near.fold((shift, shift), |(first, last), other| (first.min(other), last.max(other)));
            (first < last).then(|| (load, first..last.saturating_add(width)))
        };
        rows.values().flat_map(|row| row.iter().filter_map(|&load| window(row, load))).collect()
    }

    /// Reads the lanes at `form`, and nothing outside the `window`.
    pub(super) fn load_in_window(
        &self,
        b: Builder,
        source: Value,
        form: &Linear,
        window: &Range<i64>,
    ) -> Value {
        let element = source.ty().element().expect("arrays hold scalars");
        let lanes = self.surroundings.target.lanes(element).min(self.width);
        let (ty, step) = (Type::vector(lanes, b.ty(element)), lanes as i64);
        let read =
            |at: i64| Load::build(b, ty, source, self.first(b, &(form.clone() - form.constant + at)), None);
        let register = |number: i64| {
            let at = form.constant + number * step;
            let shift = at.rem_euclid(step);
            if shift == 0 || at - shift < window.start || at - shift + 2 * step > window.end {
                return read(at);
            }
            b.shuffle(
                read(at - shift),
                read(at - shift + step),
                (0..lanes).map(|lane| Some(lane + shift as usize)),
            )
        };
        shuffle::concatenate(b, (0..(self.width / lanes) as i64).map(register).collect())
    }
}
