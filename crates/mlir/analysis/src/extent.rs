//! Extents that an array's definition gives away, and when two are equal.

use arr_dialect::{Build, Cast, Dim, Extent, Generate, RoutineCall, SortKeys, Sweep};
use arr_ir::scf::If;
use arr_ir::{Op, Opcode, Value};

use crate::{Linear, Prover, flow};

/// `array` before any casts.
pub fn uncast(mut array: Value) -> Value {
    while let Some(cast) = Cast::defining(array) {
        array = cast.source();
    }
    array
}

/// One extent of `array`, or else the earliest array that surely has the same.
pub fn known_extent(mut array: Value, axis: usize) -> Result<Extent, Value> {
    loop {
        let shape = array.ty().shape();
        if let Some(extent) = shape[axis] {
            return Ok(Extent::Static(extent));
        }
        let op = array.def().ok_or(array)?;
        if let Some(generate) = Generate::of(op) {
            return Ok(generate.result_extents(array.position())[axis].folded());
        }
        if let Some(sweep) = Sweep::of(op) {
            return Ok(sweep.extents()[axis].folded());
        }
        if let Some(call) = RoutineCall::of(op) {
            return Ok(call.result_extents()[array.position()][axis].folded());
        }
        if op.is(Opcode::Filter) {
            return Err(op.result(0));
        }
        if SortKeys::of(op).is_some_and(|sort| sort.first().is_none() || axis + 1 < shape.len()) {
            array = op.operand(0);
            continue;
        }
        if op.is(Opcode::Kernel) {
            let extent = known_extent(op.body().yielded()[array.position()], axis);
            let (Ok(Extent::Dynamic(origin)) | Err(origin)) = extent else { return extent };
            return if origin.is_defined_in(op) { Err(array) } else { extent };
        }
        if let Some(extent) = If::of(op).and_then(|branch| extent_of_versions(branch, array.position(), axis))
        {
            return Ok(extent);
        }
        array = match (op.opcode(), Build::of(op)) {
            (
                Opcode::Cast
                | Opcode::Distribute
                | Opcode::Relayout
                | Opcode::Update
                | Opcode::Upgrade
                | Opcode::Downgrade,
                _,
            ) => op.operand(0),
            (_, Some(build)) => match build.source() {
                Some(source) => source,
                None => {
                    let earlier = op.result_types()[..array.position()]
                        .iter()
                        .flat_map(|ty| ty.shape())
                        .collect::<Vec<_>>();
                    let position =
                        earlier.iter().chain(&shape[..axis]).filter(|extent| extent.is_none()).count();
                    return Ok(build.extents()[position].into());
                }
            },
            _ => return Err(array),
        };
    }
}

/// The extent that one result of `branch` has either way, where each arm makes it with a nest.
fn extent_of_versions(branch: If, position: usize, axis: usize) -> Option<Extent> {
    let [then, otherwise] = [true, false].map(|taken| {
        let array = branch.arm(taken)?.yielded()[position];
        let is_made = array.block().parent() == Some(*branch)
            && array
                .def()
                .is_some_and(|op| matches!(op.opcode(), Opcode::Generate | Opcode::Sweep | Opcode::If));
        known_extent(Some(array).filter(|_| is_made)?, axis).ok()
    });
    then.filter(|_| then == otherwise)
}

/// The normal form of an extent. Every proof that two extents are equal compares these.
#[derive(Clone, PartialEq, Eq)]
pub enum Origin {
    /// An axis of an array that says no more about it.
    Axis(Value, usize),
    /// A computation.
    Form(Linear),
}

impl From<Extent> for Origin {
    fn from(extent: Extent) -> Self {
        let form = Linear::of_extent(extent);
        form.as_atom()
            .and_then(Dim::defining)
            .map_or(Self::Form(form), |dim| Self::of(dim.source(), dim.axis()))
    }
}

impl Origin {
    /// The origin of one extent of `array`.
    pub fn of(array: Value, axis: usize) -> Self {
        known_extent(array, axis).map_or_else(|array| Self::Axis(array, axis), Self::from)
    }

    /// The ways in which the program spells it.
    fn forms(&self) -> Vec<Linear> {
        match *self {
            Self::Form(ref form) => vec![form.clone()],
            Self::Axis(array, axis) => {
                let dims = array.users().into_iter().filter_map(Dim::of).filter(|dim| dim.axis() == axis);
                dims.map(|dim| Linear::atom(dim.result(0))).collect()
            }
        }
    }

    fn is_defined_in(&self, op: Op) -> bool {
        match self {
            Self::Form(form) => form.terms().iter().any(|(atom, _)| atom.is_defined_in(op)),
            Self::Axis(array, _) => array.is_defined_in(op),
        }
    }

    /// Whether this extent is surely `other`, where `prover` stands or else anywhere. A loop keeps an extent if it
    /// starts with it, and each trip keeps it.
    pub fn equals(self, other: &Self, prover: Option<&Prover>) -> bool {
        let is_proved = |this: &Self| {
            prover.is_some_and(|prover| {
                let is_zero = |form: Linear| prover.proves(&form) && prover.proves(&-form);
                this.forms()
                    .iter()
                    .any(|this| other.forms().into_iter().any(|that| is_zero(this.clone() - that)))
            })
        };
        let (mut pending, mut assumed) = (vec![self], Vec::new());
        while let Some(this) = pending.pop() {
            if this == *other || assumed.contains(&this) || is_proved(&this) {
                continue;
            }
            let Self::Axis(array, axis) = this else { return false };
            let owner = array.def().or(array.binder()).filter(|&owner| !other.is_defined_in(owner));
            let Some(sources) = owner.and_then(|_| flow::sources(array)) else { return false };
            assumed.push(this);
            pending.extend(sources.into_iter().map(|source| Self::of(source, axis)));
        }
        true
    }
}

/// Whether two extents are surely equal.
pub fn same_extent(this: Extent, that: Extent) -> bool {
    this == that || Origin::from(this) == that.into()
}

/// Whether two arrays of one rank surely have the same extents.
pub fn same_shape(this: Value, that: Value) -> bool {
    (0..this.ty().rank()).all(|axis| Origin::of(this, axis) == Origin::of(that, axis))
}
