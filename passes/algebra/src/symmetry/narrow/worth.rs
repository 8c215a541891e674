//! The guards that are better left in their folds.

use arr_analysis::{Estimates, Linear};
use arr_dialect::Nest;
use arr_ir::{Opcode, Value};
use arr_symmetry::{Literal, Polyhedron};

use super::survey::Line;

/// A longer fold is narrowed even if its guard seems to cut nothing off.
const LONGEST_WINDOW: i64 = 256;

/// Whether a short axis likely lies all within `region`, as a window does but at the edges of a padded array.
/// Bounds that varied would then save little, and would cost the loops around the fold their unmasked interior.
pub fn is_padding(region: &Polyhedron<Line>, count: Value) -> bool {
    let Some(count) = count.as_int().filter(|&count| count <= LONGEST_WINDOW) else { return false };
    let holds_throughout = |side: &Literal<Line>| {
        let [offset, step] = side.half_space.map(|value| Estimates::LARGE.value(&Linear::of(value)));
        [offset, offset + step * (count - 1) as f64].iter().all(|&end| (end >= 0.0) != side.negated)
    };
    let slides = |side: &Literal<Line>| {
        Linear::of(side.half_space[0]).terms().iter().any(|term| term.0.binder().and_then(Nest::of).is_some())
    };
    region.convex_parts().iter().any(|part| part.iter().all(holds_throughout) && part.iter().any(slides))
}

/// Whether `region` likely leaves out only a sliver of a long axis, such as the diagonal of a sum over pairs. One masked
/// pass is then quicker than two with bounds that vary.
pub fn is_nearly_all(region: &Polyhedron<Line>, count: Value) -> bool {
    const SAMPLES: [f64; 8] = [0.03, 0.17, 0.31, 0.43, 0.59, 0.71, 0.83, 0.97];
    let count = Estimates::LARGE.value(&Linear::of(count));
    let holds = |side: &Literal<Line>, index: f64| {
        let [offset, step] = side.half_space.map(Linear::of);
        // What a run-time coefficient leaves out is anyone's guess.
        let is_known = step.terms().is_empty() && follows_indices(&offset, 4);
        is_known && (Estimates::LARGE.value(&offset) + step.constant as f64 * index >= 0.0) != side.negated
    };
    let is_inside = |share: &f64| {
        region.convex_parts().iter().any(|part| part.iter().all(|side| holds(side, share * count)))
    };
    count > LONGEST_WINDOW as f64 && SAMPLES.iter().all(is_inside)
}

/// Whether `form` is made of the indices of nests, clamped or not.
fn follows_indices(form: &Linear, depth: u32) -> bool {
    form.terms().iter().all(|&(atom, _)| match atom.def() {
        None => atom.binder().and_then(Nest::of).is_some(),
        Some(op) => {
            let is_clamp = depth > 0 && matches!(op.opcode(), Opcode::MinSI | Opcode::MaxSI);
            is_clamp && op.operands().into_iter().all(|side| follows_indices(&Linear::of(side), depth - 1))
        }
    })
}
