//! `arr.routine`, which means what the library does.

use arr_array::Array;
use arr_dialect::RoutineCall;
use arr_routines::{Operand, Request};

use super::{Decoded, action};
use crate::decode::Site;
use crate::fault::{Fault, Result, require_bounded, require_not_negative};
use crate::tensor::{Filling, Tensor};

pub fn call(site: &mut Site, op: RoutineCall) -> Decoded {
    let (inputs, elements) = (site.slots(&op.inputs()), site.elements());
    let extents: Vec<_> = op.result_extents().iter().map(|extents| site.extents(extents)).collect();
    let (routine, is_complex, batch_rank) = (op.routine(), op.is_complex().into(), op.batch_rank());
    action(move |frame| {
        let mut arrays: Vec<_> =
            inputs.iter().map(|&it| frame[it].clone().into_host()).collect::<Result<_>>()?;
        for (&element, extents) in elements.iter().zip(&extents) {
            let extents = frame.extents(extents);
            require_not_negative(&extents).and(require_bounded(&extents))?;
            arrays.push(Filling::new(element, &extents)?.finish());
        }
        let operand = |array: &mut Array| Operand {
            data: array.bytes_mut().as_mut_ptr(),
            extents: array.shape().as_ptr(),
        };
        let (real_bytes, operands) =
            (arrays[0].element().bytes(), arrays.iter_mut().map(operand).collect::<Vec<_>>());
        let request = Request { routine, real_bytes, is_complex, batch_rank, operands: operands.as_ptr() };
        // SAFETY: the verifier has checked the types, and the arrays are ours.
        unsafe { request.run(0..usize::MAX) }
            .map_err(|message| Fault::new(&message.to_string_lossy(), &[]))?;
        Ok(arrays.into_iter().skip(inputs.len()).map(|array| Tensor::new(array).into()).collect())
    })
}
