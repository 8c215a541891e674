//! Affine maps, read into plain data.

use mlir_sys as sys;

use crate::handle::{ffi, ffi_option};
use crate::{Attr, Op};

/// One result of an affine map.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum AffineExpr {
    /// One of the map's inputs: its dimensions, then its symbols.
    Input(usize),
    /// A number.
    Constant(i64),
    /// An operator and its two operands.
    Binary(AffineOperator, Box<[Self; 2]>),
}

/// The operator of an [`AffineExpr`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names are upstream's")]
pub enum AffineOperator {
    Add,
    Mul,
    Mod,
    FloorDiv,
    CeilDiv,
}

impl AffineExpr {
    /// Which input this is, if it is no more than that.
    pub fn as_input(&self) -> Option<usize> {
        if let Self::Input(position) = self { Some(*position) } else { None }
    }

    fn read(raw: sys::MlirAffineExpr, dimensions: usize) -> Self {
        if ffi!(sys::mlirAffineExprIsADim(raw)) {
            return Self::Input(ffi!(sys::mlirAffineDimExprGetPosition(raw)) as usize);
        }
        if ffi!(sys::mlirAffineExprIsASymbol(raw)) {
            return Self::Input(dimensions + ffi!(sys::mlirAffineSymbolExprGetPosition(raw)) as usize);
        }
        if ffi!(sys::mlirAffineExprIsAConstant(raw)) {
            return Self::Constant(ffi!(sys::mlirAffineConstantExprGetValue(raw)));
        }
        let operator = match raw {
            _ if ffi!(sys::mlirAffineExprIsAAdd(raw)) => AffineOperator::Add,
            _ if ffi!(sys::mlirAffineExprIsAMul(raw)) => AffineOperator::Mul,
            _ if ffi!(sys::mlirAffineExprIsAMod(raw)) => AffineOperator::Mod,
            _ if ffi!(sys::mlirAffineExprIsAFloorDiv(raw)) => AffineOperator::FloorDiv,
            _ => AffineOperator::CeilDiv,
        };
        let operands = ffi!([sys::mlirAffineBinaryOpExprGetLHS(raw), sys::mlirAffineBinaryOpExprGetRHS(raw)]);
        Self::Binary(operator, Box::new(operands.map(|operand| Self::read(operand, dimensions))))
    }
}

impl Attr {
    /// The results of an affine map.
    pub fn as_affine_map(self) -> Option<Vec<AffineExpr>> {
        let map = ffi!(sys::mlirAttributeIsAAffineMap(self.raw()))
            .then(|| ffi!(sys::mlirAffineMapAttrGetValue(self.raw())))?;
        let dimensions = ffi!(sys::mlirAffineMapGetNumDims(map)) as usize;
        let result = |i| AffineExpr::read(ffi!(sys::mlirAffineMapGetResult(map, i)), dimensions);
        Some((0..ffi!(sys::mlirAffineMapGetNumResults(map))).map(result).collect())
    }
}

impl Op {
    /// The indexing map of each operand, if this is a structured `linalg` op, named or generic.
    pub fn indexing_maps(self) -> Option<Vec<Vec<AffineExpr>>> {
        let maps = ffi_option!(Attr, sys::mlirLinalgGetIndexingMapsAttribute(self.raw()))?;
        maps.as_list()?.into_iter().map(Attr::as_affine_map).collect()
    }
}
