//! The enumerations of floating-point ops.

use crate::handle::ffi;
use crate::{Attr, Context, Op, Opcode, glue};

/// The predicate of an `arith.cmpf`, in upstream's order. Of a NaN, those with `O` are false and those with `U` true.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the names are upstream's")]
pub enum FloatPredicate {
    False,
    Oeq,
    Ogt,
    Oge,
    Olt,
    Ole,
    One,
    Ord,
    Ueq,
    Ugt,
    Uge,
    Ult,
    Ule,
    Une,
    Uno,
    True,
}

impl FloatPredicate {
    /// The predicate of `op`, if it is an `arith.cmpf`.
    pub fn of(op: Op) -> Option<Self> {
        use FloatPredicate::{
            False, Oeq, Oge, Ogt, Ole, Olt, One, Ord, True, Ueq, Uge, Ugt, Ule, Ult, Une, Uno,
        };
        let code = op.is(Opcode::CmpF).then(|| op.int("predicate"))?;
        [False, Oeq, Ogt, Oge, Olt, Ole, One, Ord, Ueq, Ugt, Uge, Ult, Ule, Une, Uno, True]
            .get(code as usize)
            .copied()
    }
}

/// A `fastmath` flag, with upstream's bit for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FastMath {
    /// Operations may be reassociated.
    Reassoc = 1,
    /// No value is a NaN.
    NNan = 2,
    /// No value is infinite.
    NInf = 4,
    /// The sign of a zero does not matter.
    Nsz = 8,
    /// A division may be a product by the reciprocal.
    Arcp = 16,
    /// A product and a sum may be fused.
    Contract = 32,
    /// Functions may be approximated.
    Afn = 64,
}

impl Attr {
    /// `#arith.fastmath<...>`.
    pub fn fastmath(context: Context, flags: impl IntoIterator<Item = FastMath>) -> Self {
        let bits = flags.into_iter().fold(0, |bits, flag| bits | flag as u32);
        ffi!(Self::from_raw(glue::arrFastMathGet(context.raw(), bits)))
    }
}

impl Op {
    /// Whether the op's own `fastmath` flags include `flag`.
    pub fn has_fastmath(self, flag: FastMath) -> bool {
        self.attr("fastmath")
            .is_some_and(|flags| ffi!(glue::arrFastMathGetBits(flags.raw())) & flag as u32 != 0)
    }
}
