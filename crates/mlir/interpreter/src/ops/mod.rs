//! What each op does. A decoder reads the op once, and returns the closure that runs it.

mod common;
mod control;
mod float;
mod index_space;
mod integer;
mod routine;
mod scalar;
mod sequence;
mod skeleton;

use arr_dialect as arr;
use arr_ir::Opcode;
use arr_ir::func::Call;
use arr_ir::scf::{For, If, While};
use smallvec::smallvec;

use crate::decode::Site;
use crate::fault::Result;
use crate::machine::{Action, Frame};
use crate::value::{Value, Values};

type Decoded = arr_ir::Result<Action>;

pub fn decode(site: &mut Site) -> Decoded {
    macro_rules! by_view {
        ($($view:ty => $decoder:path,)*) => {$(
            if let Some(op) = <$view>::of(site.op) {
                return $decoder(site, op);
            }
        )*};
    }
    by_view! {
        arr::Map => skeleton::map,
        arr::Juxtapose => skeleton::juxtapose,
        arr::Reduce => skeleton::reduce,
        arr::Select => skeleton::select,
        arr::Concatenate => skeleton::concatenate,
        arr::Orient => skeleton::orient,
        arr::Project => skeleton::project,
        arr::Affine => skeleton::affine,
        arr::Replace => skeleton::replace,
        arr::Polyhedron => skeleton::polyhedron,
        arr::Scan => sequence::scan,
        arr::Accumulate => sequence::accumulate,
        arr::Sort => sequence::sort,
        arr::Compress => sequence::compress,
        arr::Sweep => sequence::sweep,
        arr::Running => sequence::running,
        arr::Filter => sequence::filter,
        arr::SortKeys => sequence::sort_keys,
        arr::RoutineCall => routine::call,
        arr::Generate => index_space::generate,
        arr::Fold => index_space::fold,
        arr::Extract => index_space::extract,
        arr::Update => index_space::update,
        arr::Dim => common::dim,
        arr::Cast => common::cast,
        arr::Array => common::array,
        arr::Check => common::check,
        arr::Kernel => control::kernel,
        For => control::for_loop,
        While => control::while_loop,
        If => control::branch,
        Call => control::call,
    }
    match site.op.opcode() {
        Opcode::Upgrade | Opcode::Downgrade | Opcode::Relayout | Opcode::Distribute => common::coerce(site),
        Opcode::Profile => action(|_| Ok(Values::new())),
        Opcode::Constant => common::constant(site),
        Opcode::Select if !site.op.operand(0).ty().is_tensor() => common::choose(site),
        _ => scalar::decode(site),
    }
}

/// An op with any number of results.
fn action(run: impl Fn(&mut Frame) -> Result<Values> + 'static) -> Decoded {
    Ok(Box::new(run))
}

/// An op with one result.
fn single<T: Into<Value>>(run: impl Fn(&mut Frame) -> Result<T> + 'static) -> Decoded {
    action(move |frame| Ok(smallvec![run(frame)?.into()]))
}
