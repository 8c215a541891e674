//! The call of a library's routine.

use arr_ir::{Attr, Builder, Opcode, Type, Value, op_view};
use arr_routines::Routine;

use crate::Extent;

op_view! {
    /// `arr.routine`.
    RoutineCall, Routine
}

impl RoutineCall {
    /// A call with `results` of these elements and extents.
    pub fn build(
        b: Builder,
        routine: Routine,
        is_complex: bool,
        inputs: &[Value],
        results: &[(Type, Vec<Extent>)],
    ) -> Self {
        let extents: Vec<_> = results.iter().flat_map(|(_, extents)| Extent::dynamic(extents)).collect();
        let types: Vec<_> =
            results.iter().map(|(ty, extents)| Type::tensor(&Extent::shape(extents), *ty)).collect();
        let spec = b.op(Opcode::Routine).attr("routine", Attr::string(b.context(), routine.name()));
        Self(spec.flag("complex", is_complex).segment(inputs).segment(&extents).results(&types).build())
    }

    pub(crate) fn stated(self) -> &'static str {
        self.attr("routine").and_then(Attr::as_str).unwrap_or_default()
    }

    /// What it calls.
    pub fn routine(self) -> Routine {
        Routine::named(self.stated()).expect("the verifier knows the name")
    }

    /// Whether its matrices are complex.
    pub fn is_complex(self) -> bool {
        self.attr("complex").is_some()
    }

    /// The arrays that it takes.
    pub fn inputs(self) -> Vec<Value> {
        self.segment(0)
    }

    /// The number of leading axes that are the batch's.
    pub fn batch_rank(self) -> usize {
        let first = self.routine().inputs()[0];
        self.operand(0)
            .ty()
            .rank()
            .saturating_sub(first.1.len() + usize::from(first.has_pairs(self.is_complex())))
    }

    /// The extents of each result.
    pub fn result_extents(self) -> Vec<Vec<Extent>> {
        let mut dynamic = self.segment(1).into_iter().map(Extent::Dynamic);
        let mut extent = |fixed: Option<i64>| fixed.map(Extent::Static).or_else(|| dynamic.next());
        self.result_types()
            .into_iter()
            .map(|ty| ty.shape().into_iter().filter_map(&mut extent).collect())
            .collect()
    }
}
