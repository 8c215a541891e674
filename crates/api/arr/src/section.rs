//! Results whose mapping only the run tells: sections with run-time bounds, which stay where their elements are.

use arr_array::{Array, ArrayType, Element};
use arr_dialect::MAPPED;
use arr_dialect::attribute::UNMAPPED;
use arr_dialect::facts::Typed;
use arr_distribution::{Grid, Mapping, Subscript};
use arr_ir::func::Symbols;
use arr_ir::{Attr, Op};
use arr_native::{Section, Stored};

use crate::Program;

impl Program {
    /// Promises not to ask where the results of `entry` live before a call, unless their types say.
    #[doc(hidden)]
    pub fn leave_results_unmapped(&mut self, entry: &str) {
        let Some(func) = Symbols::of(self.op()).function(entry) else { return };
        let results = func.signature().1.into_iter().zip(0..);
        let free: Vec<_> =
            results.filter(|(ty, _)| ty.is_tensor() && ty.plain() == *ty).map(|it| it.1).collect();
        func.set_attr(UNMAPPED, Attr::ints(func.context(), &free));
    }
}

/// Changes the `signature` of the function `name` for the sections that partitioning has recorded in `module`.
pub(crate) fn note_sections(module: Op, name: &str, grid: &Grid, signature: &mut arr_native::Signature) {
    let read = |record: Attr| {
        let ints = |key| record.entry(key)?.as_ints();
        let subscript = |(axis, step): (i64, i64)| match usize::try_from(axis) {
            Ok(axis) => Subscript::Triplet { axis, first: 0, step },
            Err(_) => Subscript::Scalar(0),
        };
        Some(Section {
            result: record.entry("result")?.as_int()? as usize,
            parent: record.entry("of")?.as_type()?.mapping()?.on(grid),
            subscripts: ints("axes")?.into_iter().zip(ints("steps")?).map(subscript).collect(),
        })
    };
    let records = module.attr(MAPPED).and_then(|all| all.entry("sections")?.entry(name)?.as_list());
    for section in records.into_iter().flatten().filter_map(read) {
        let piece = &mut signature.results[section.result];
        piece.ty.shape.fill(None);
        piece.mapping = None;
        let ty = ArrayType { element: Element::Index, shape: vec![None] };
        signature.results.push(Stored { data_type: ty.element.into(), ty, blocking: None, mapping: None });
        signature.sections.push(section);
    }
}

/// The shape and the mapping of `section`, given its `bounds`.
pub(crate) fn locate(section: &Section, bounds: &Array) -> (Vec<usize>, Mapping) {
    let numbers: Vec<_> = bounds.bytes().as_chunks().0.iter().copied().map(i64::from_ne_bytes).collect();
    let (shape, rest) = numbers.split_at(numbers.len() - 2 * section.subscripts.len());
    let (parent, firsts) = rest.split_at(section.subscripts.len());
    let starting = |(subscript, &first): (&Subscript, &i64)| match *subscript {
        Subscript::Triplet { axis, step, .. } => Subscript::Triplet { axis, first, step },
        _ => Subscript::Scalar(first),
    };
    let subscripts: Vec<_> = section.subscripts.iter().zip(firsts).map(starting).collect();
    let known = |extents: &[i64]| extents.iter().copied().map(Some).collect::<Vec<_>>();
    let mapping = section.parent.section(&known(parent), &subscripts, &known(shape));
    (shape.iter().map(|&extent| extent as usize).collect(), mapping)
}
