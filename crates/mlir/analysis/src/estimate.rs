//! The likely values of extents and indices. They steer choices, and no program is wrong for them.

use arr_dialect::{Dim, Extent, Nest, Update, typical_extents};
use arr_ir::func::Func;
use arr_ir::scf::For;
use arr_ir::{Block, Op, Opcode, Value};

use crate::{Linear, Origin, known_extent};

/// The elements of a function's largest array, where it does not say: more than the nearer caches hold.
const LARGE_ARRAY: f64 = (1 << 22) as f64;
/// No unknown extent is taken to be shorter. One that is gets a version of its own.
const LEAST_UNKNOWN: f64 = 64.0;
/// The length of something that depends on data, such as a row of a sparse matrix or the trips of an `scf.while`.
const IRREGULAR: f64 = 32.0;
/// The most trips that a counted loop is taken to make, where its bounds do not say.
const MANY_TRIPS: f64 = 1000.0;

/// Likely values, given one for the numbers of which nothing is known.
#[derive(Clone, Copy, Debug)]
pub struct Estimates {
    unknown: f64,
    /// The bytes of the function's constants and static arguments, all of which a call may read.
    pub(crate) given_bytes: f64,
}

impl Estimates {
    /// For choices that turn only on an unknown number being far above the known ones.
    pub const LARGE: Self = Self { unknown: (1 << 20) as f64, given_bytes: 0.0 };

    /// For the code of `func`, whose largest argument or result, or else whose largest nest, is taken to be large. The
    /// number is a power of two, so that a guessed remainder favours no width.
    pub fn of(func: Func) -> Self {
        let (parameters, results) = func.signature();
        let side = |shape: Vec<Option<i64>>| {
            let unknown = shape.iter().filter(|extent| extent.is_none()).count();
            let known: f64 = shape.iter().flatten().map(|&extent| extent.max(1) as f64).product();
            (unknown > 0).then(|| (LARGE_ARRAY / known).powf(1.0 / unknown as f64))
        };
        let sides = parameters.iter().chain(&results).filter_map(|ty| side(ty.shape()));
        let of_nests = || {
            let shape = |nest: Nest| nest.extents().iter().map(|it| it.as_static()).collect();
            func.find_all(Nest::of).into_iter().filter_map(|nest| side(shape(nest))).reduce(f64::min)
        };
        let least = sides.reduce(f64::min).or_else(of_nests).unwrap_or(LARGE_ARRAY.sqrt());
        let constants = func.blocks().into_iter().flat_map(Block::ops).filter(|op| op.is(Opcode::Constant));
        let given = constants.map(|op| op.result(0).ty()).chain(parameters).filter(|ty| ty.is_tensor());
        let given_bytes =
            given.filter_map(|ty| Some(ty.static_size()? as f64 * ty.element()?.bytes() as f64)).sum();
        Self { unknown: least.max(LEAST_UNKNOWN).log2().round().exp2(), given_bytes }
    }

    /// The likely value of a form. Indices are halfway along their axes.
    pub fn value(self, form: &Linear) -> f64 {
        form.estimate(self.unknown, guess)
    }

    /// The likely value of an extent. The difference of two unknowns is taken to be neither empty nor tiny.
    pub fn extent(self, extent: Extent) -> f64 {
        let form = Linear::of_extent(extent);
        match form.as_constant() {
            Some(extent) => extent.max(0) as f64,
            None => Some(self.value(&form).round()).filter(|&guess| guess >= 1.0).unwrap_or(IRREGULAR),
        }
    }

    /// Whether the estimate of `extent` rests on what the program states, and on no guess.
    pub fn is_stated(self, extent: Extent) -> bool {
        self.extent(extent) == Self { unknown: 2.0 * self.unknown, ..self }.extent(extent)
    }

    /// The likely number of points in a space.
    pub fn points(self, extents: &[Extent]) -> f64 {
        extents.iter().map(|&extent| self.extent(extent)).product()
    }

    /// The likely extents of an array.
    pub fn shape(self, array: Value) -> Vec<f64> {
        let extent = |axis| first_extent(array, axis).map_or(self.unknown, |extent| self.extent(extent));
        (0..array.ty().rank()).map(extent).collect()
    }

    /// The likely number of elements of an array.
    pub fn size(self, array: Value) -> f64 {
        self.shape(array).into_iter().product()
    }

    /// How often a block of `op` runs each time that `op` does.
    pub fn trips(self, op: Op) -> f64 {
        match (op.opcode(), For::of(op)) {
            (_, Some(repeat)) => {
                repeat.static_trips().map_or_else(|| self.dynamic_trips(repeat), |it| it as f64)
            }
            (Opcode::If, _) => 0.5,
            (Opcode::While, _) => IRREGULAR,
            _ => Nest::of(op).map_or(1.0, |nest| self.points(&nest.extents())),
        }
    }

    /// How often `op` runs each time that its function does.
    pub fn repeats(self, op: Op) -> f64 {
        op.ancestors().map(|around| self.trips(around)).product()
    }

    fn dynamic_trips(self, repeat: For) -> f64 {
        let [lower, upper, step] = repeat.bounds().map(Linear::of);
        let trips = (self.value(&(upper - lower)) / self.value(&step)).ceil();
        if trips > 1.0 { trips.min(MANY_TRIPS) } else { IRREGULAR }
    }
}

/// The share of its source, of the extents `whole`, that `update` is taken to write. In a loop a wrong guess would cost a copy
/// on each trip, so there a window whose width has nothing to do with those extents counts as small.
pub fn written_share(update: Update, whole: &[Extent]) -> f64 {
    let atoms =
        |extent: &Extent| Linear::of_extent(*extent).terms().iter().map(|term| term.0).collect::<Vec<_>>();
    let first = |array: &Value| {
        let carried = (0..whole.len()).find_map(|axis| known_extent(*array, axis).err())?;
        Some(crate::flow::first_and_next(carried)?[0])
    };
    let arrays: Vec<_> = std::iter::successors(Some(update.source()), first).collect();
    let mut origins: Vec<_> =
        arrays.iter().flat_map(|&it| (0..whole.len()).map(move |axis| Origin::of(it, axis))).collect();
    let parts = origins.iter().filter_map(|it| if let Origin::Form(form) = it { Some(form) } else { None });
    let parts: Vec<_> = parts.flat_map(|form| form.terms()).map(|term| term.0).collect();
    origins.extend(parts.into_iter().map(|atom| Origin::from(Extent::from(atom))));
    let is_known = |atom: Value| origins.contains(&Extent::from(atom).into());
    let likely = |extent: &Extent| match update.is_in_loop() && !atoms(extent).into_iter().all(is_known) {
        true => Estimates::LARGE.extent(*extent).min(IRREGULAR),
        false => Estimates::LARGE.extent(*extent),
    };
    update.extents().iter().map(likely).product::<f64>() / Estimates::LARGE.points(whole).max(1.0)
}

/// Whether a `remainder` is of a periodic axis: its divisor is about as long as the axis of `index`.
pub fn wraps_seldom(remainder: Op, index: Value) -> bool {
    let [dividend, divisor] = [0, 1].map(|i| Linear::of(remainder.operand(i)));
    let likely = |form: &Linear| Estimates::LARGE.value(form);
    dividend.coefficient(index).unsigned_abs() == 1
        && likely(&divisor) >= likely(&Linear::atom(index)).max(16.0)
}

/// One extent of `array`: as it is known, as the array that a loop started it from has it, or as is typical.
fn first_extent(array: Value, axis: usize) -> Option<Extent> {
    known_extent(array, axis).map_or_else(
        |root| match crate::flow::first_and_next(root) {
            Some([first, _]) => first_extent(first, axis),
            None => typical_extents(root).map(|extents| Extent::Static(extents[axis])),
        },
        Some,
    )
}

fn guess(atom: Value, likely: &dyn Fn(Linear) -> f64) -> Option<f64> {
    let of = |value| likely(Linear::of(value));
    let Some(op) = atom.def() else {
        let binder = atom.binder()?;
        if let Some(nest) = Nest::of(binder).filter(|nest| nest.body() == atom.block()) {
            return Some((likely(Linear::of_extent(nest.extents()[atom.position()])) - 1.0) / 2.0);
        }
        let halfway = |repeat: For| ((of(repeat.bounds()[0]) + of(repeat.bounds()[1])) / 2.0).floor();
        let typical = || Some(*typical_extents(atom)?.first()? as f64);
        return For::of(binder).filter(|repeat| repeat.induction() == atom).map(halfway).or_else(typical);
    };
    let operand = |position| of(op.operand(position));
    Some(match op.opcode() {
        Opcode::Dim => likely(Linear::of_extent(first_extent(op.operand(0), Dim::of(op)?.axis())?)),
        Opcode::MinSI | Opcode::MinUI => operand(0).min(operand(1)),
        Opcode::MaxSI | Opcode::MaxUI => operand(0).max(operand(1)),
        Opcode::MulI => operand(0) * operand(1),
        Opcode::RemUI => {
            ((operand(1) - 1.0) / 2.0).min(op.operand(0).as_int().map_or(f64::MAX, |it| it as f64))
        }
        Opcode::DivSI | Opcode::DivUI | Opcode::FloorDivSI => (operand(0) / operand(1).max(1.0)).floor(),
        Opcode::CeilDivSI | Opcode::CeilDivUI => (operand(0) / operand(1).max(1.0)).ceil(),
        _ => return None,
    })
}
