//! The custom calls through which JAX reaches LAPACK.

use arr_dialect::Extent;
use arr_ir::{Result, Value};
use arr_routines::Routine;

use super::Importer;
use super::hlo::Hlo;
use super::routines::Triangular;
use crate::space;

/// One of LAPACK's options, which are letters.
fn option(op: &Hlo, name: &str) -> Result<u8> {
    let letter = op.op.attr("mhlo.backend_config").and_then(|all| all.entry(name));
    letter
        .and_then(|it| it.to_string().split(' ').next()?.parse().ok())
        .ok_or_else(|| op.refuse(format_args!("expected the option '{name}'")))
}

impl Importer {
    /// `name` is like `lapack_sgetrf_ffi`. A result that LAPACK leaves unspecified is zeros, or the input in whose place it is.
    pub fn lapack(&mut self, op: &Hlo, name: &str) -> Result<Vec<Value>> {
        let b = op.b;
        match name.strip_suffix("_ffi").and_then(|name| name.get("lapack_s".len()..)).unwrap_or_default() {
            "getrf" => self.routine(op, Routine::Lu, &op.first::<1>()?, &[]),
            "geqrf" => self.routine(op, Routine::Qr, &op.first::<1>()?, &[]),
            "geqp3" => self.routine(op, Routine::PivotedQr, &op.first::<1>()?, &[]),
            "orgqr" | "ungqr" => self.routine(op, Routine::HouseholderProduct, &op.first::<2>()?, &[]),
            "potrf" => self.cholesky(op, option(op, "uplo")? == b'L'),
            "trsm" => {
                let form = Triangular {
                    is_left: option(op, "side")? == b'L',
                    is_lower: option(op, "uplo")? == b'L',
                    has_unit_diagonal: option(op, "diag")? == b'U',
                    is_transposed: option(op, "trans_x")? != b'N',
                    is_conjugated: option(op, "trans_x")? == b'C',
                };
                let x = self.triangular_solve(op, form)?;
                // Older exports have a factor.
                let Some(&factor) = op.operands.get(2) else { return Ok(vec![x]) };
                op.expect_like(factor, x, 0)?;
                let (_, times) = super::arithmetic::function(op, "multiply", op.takes[0])?.expect("numbers multiply");
                Ok(vec![self.map(b, &[x, factor], times)])
            }
            "gtsv" => {
                let inputs = op.first::<4>()?;
                Ok([&inputs[..3], &self.routine(op, Routine::TridiagonalSolve, &inputs, &[])?].concat())
            }
            "syevd" | "heevd" => {
                let ([a], is_upper) = (op.matrices()?, option(op, "uplo")? == b'U');
                let (a, n) = (self.flipped(b, a, is_upper, is_upper), self.sides(op, a)[1]);
                self.routine(op, Routine::Eigh, &[a], &[('v', n)])
            }
            "gesdd" | "gesvd" => {
                let [a] = op.matrices()?;
                let [m, n] = self.sides(op, a);
                let counts = match option(op, "mode")? {
                    b'A' => vec![('p', m), ('q', n)],
                    b'N' => vec![('p', Extent::Static(0)), ('q', Extent::Static(0))],
                    _ => Vec::new(),
                };
                let results = [vec![a], self.routine(op, Routine::Svd, &[a], &counts)?].concat();
                Ok(self.with_unasked(op, results))
            }
            "geev" => {
                let [a] = op.matrices()?;
                let n = self.sides(op, a)[1];
                let count = |side| option(op, side).map(|it| if it == b'V' { n } else { Extent::Static(0) });
                let counts = [('u', count("compute_left")?), ('v', count("compute_right")?)];
                let mut results = self.routine(op, Routine::Eig, &[a], &counts)?;
                if !a.ty().element_type().is_complex() {
                    let values = space::map(&mut self.shapes, b, &results[..1], |b, x| b.parts(x[0]).into());
                    results.splice(..1, values);
                }
                Ok(self.with_unasked(op, results))
            }
            _ => Err(op.refuse(format_args!(
                "arr has no routine for @{name}; compute that step outside the program, or from eig, eigh, qr or svd"
            ))),
        }
    }

    fn sides(&mut self, op: &Hlo, matrices: Value) -> [Extent; 2] {
        *self.shapes.extents(op.b, matrices).last_chunk().expect("they are matrices")
    }

    /// `results`, with zeros of the op's own type for the vectors that were not computed.
    fn with_unasked(&mut self, op: &Hlo, mut results: Vec<Value>) -> Vec<Value> {
        for (result, ty) in results.iter_mut().zip(op.op.result_types()) {
            if result.ty().shape().contains(&Some(0)) && result.ty().rank() == ty.rank() {
                let own = self.shapes.extents(op.b, *result);
                let extents: Vec<_> = ty
                    .shape()
                    .into_iter()
                    .zip(own)
                    .map(|(fixed, own)| fixed.map_or(own, Extent::Static))
                    .collect();
                *result = space::fill(&mut self.shapes, op.b, op.b.zero(ty.element_type()), &extents);
            }
        }
        results
    }
}
