//! The named `linalg` ops that reduce: products, convolutions and pooling.

use std::collections::BTreeMap;

use arr_array::Element;

use super::leaf::number;
use super::skeleton::with_axes_up_to;
use super::tensor::without_unit_axes;
use super::whole::exact;
use crate::generator::{Extent, Generator, Type, Value, list, operands};

/// Named ops, then the loops that index each axis of their two inputs and of their output. `h+r` is a window.
const CONTRACTIONS: [(&str, &str); 36] = [
    ("dot", "k, k, "),
    ("matvec", "m k, k, m"),
    ("vecmat", "k, k n, n"),
    ("matmul matmul matmul matmul quantized_matmul", "m k, k n, m n"),
    ("contract", "k m, n k, m n"),
    ("batch_matvec", "b m k, b k, b m"),
    ("batch_vecmat", "b k, b k n, b n"),
    ("batch_matmul quantized_batch_matmul", "b m k, b k n, b m n"),
    ("batch_reduce_matmul", "b m k, b k n, m n"),
    ("mmt4d", "m k g c, n k f c, m n g f"),
    ("batch_mmt4d", "b m k g c, b n k f c, b m n g f"),
    ("conv_1d", "w+s, s, w"),
    ("conv_2d", "h+r w+s, r s, h w"),
    ("conv_3d", "d+q h+r w+s, q r s, d h w"),
    ("conv_1d_ncw_fcw", "n c w+s, f c s, n f w"),
    ("conv_1d_nwc_wcf", "n w+s c, s c f, n w f"),
    ("conv_2d_nchw_fchw conv_2d_nchw_fchw_q", "n c h+r w+s, f c r s, n f h w"),
    ("conv_2d_ngchw_fgchw", "n g c h+r w+s, f g c r s, n g f h w"),
    ("conv_2d_ngchw_gfchw conv_2d_ngchw_gfchw_q", "n g c h+r w+s, g f c r s, n g f h w"),
    ("conv_2d_nhwc_fhwc conv_2d_nhwc_fhwc_q", "n h+r w+s c, f r s c, n h w f"),
    ("conv_2d_nhwc_hwcf conv_2d_nhwc_hwcf_q", "n h+r w+s c, r s c f, n h w f"),
    ("conv_2d_nhwgc_gfhwc conv_2d_nhwgc_gfhwc_q", "n h+r w+s g c, g f r s c, n h w g f"),
    ("conv_3d_ncdhw_fcdhw", "n c d+q h+r w+s, f c q r s, n f d h w"),
    ("conv_3d_ndhwc_dhwcf conv_3d_ndhwc_dhwcf_q", "n d+q h+r w+s c, q r s c f, n d h w f"),
    ("depthwise_conv_1d_ncw_cw", "n c w+s, c s, n c w"),
    ("depthwise_conv_1d_nwc_wc", "n w+s c, s c, n w c"),
    ("depthwise_conv_1d_nwc_wcm", "n w+s c, s c m, n w c m"),
    ("depthwise_conv_2d_nchw_chw", "n c h+r w+s, c r s, n c h w"),
    ("depthwise_conv_2d_nhwc_hwc depthwise_conv_2d_nhwc_hwc_q", "n h+r w+s c, r s c, n h w c"),
    ("depthwise_conv_2d_nhwc_hwcm depthwise_conv_2d_nhwc_hwcm_q", "n h+r w+s c, r s c m, n h w c m"),
    ("depthwise_conv_3d_ncdhw_cdhw", "n c d+q h+r w+s, c q r s, n c d h w"),
    ("depthwise_conv_3d_ndhwc_dhwc", "n d+q h+r w+s c, q r s c, n d h w c"),
    ("depthwise_conv_3d_ndhwc_dhwcm", "n d+q h+r w+s c, q r s c m, n d h w c m"),
    ("pooling_ncw_max pooling_ncw_sum", "n c w+s, s, n c w"),
    ("pooling_nchw_max pooling_nchw_sum", "n c h+r w+s, r s, n c h w"),
    ("pooling_ndhwc_max pooling_ndhwc_min pooling_ndhwc_sum", "n d+q h+r w+s c, q r s, n d h w c"),
];

/// The layouts that have every kind of pooling.
const POOLED: [(&str, &str); 2] = [("nwc", "n w+s c, s, n w c"), ("nhwc", "n h+r w+s c, r s, n h w c")];
const POOLINGS: [&str; 5] = ["max", "min", "sum", "max_unsigned", "min_unsigned"];

/// An op's name, and the axes of its operands.
#[derive(Clone)]
struct Named(String, [Vec<&'static str>; 3]);

impl Named {
    fn all() -> impl Iterator<Item = Self> {
        let listed =
            CONTRACTIONS.iter().flat_map(|(names, axes)| names.split(' ').map(|name| (name.into(), *axes)));
        let pooling = POOLED
            .iter()
            .flat_map(|(layout, axes)| POOLINGS.map(|how| (format!("pooling_{layout}_{how}"), *axes)));
        listed.chain(pooling).map(|(name, axes)| {
            let mut operands = axes.split(',').map(|operand| operand.split_whitespace().collect());
            Self(name, std::array::from_fn(|_| operands.next().expect("three operands")))
        })
    }

    fn has_zero_points(&self) -> bool {
        self.0.ends_with("_q") || self.0.starts_with("quantized")
    }

    /// The output may have two more axes, of one index each.
    fn can_make(&self, ty: &Type) -> bool {
        let needs_integers = self.has_zero_points() || self.0.ends_with("unsigned");
        (ty.rank()..=ty.rank() + 2).contains(&self.1[2].len()) && !(needs_integers && ty.element.is_float())
    }
}

pub fn contraction(g: &mut Generator, ty: &Type) -> Option<Value> {
    let has_own_rank = g.chance(60);
    let fits = |op: &Named| op.can_make(ty) && (!has_own_rank || op.1[2].len() == ty.rank());
    let fitting: Vec<_> = Named::all().filter(fits).collect();
    if fitting.is_empty() || matches!(ty.element, Element::I1 | Element::Index) {
        return None;
    }
    let op = g.choose(&fitting);
    let units = vec![Extent::fixed(1); op.1[2].len() - ty.rank()];
    let (shape, _) = with_axes_up_to(g, ty.extents(), &units, 6)?;
    let made = apply(g, &op, &ty.with_extents(&shape));
    Some(without_unit_axes(g, made, ty))
}

fn apply(g: &mut Generator, op: &Named, ty: &Type) -> Value {
    let Named(name, [first, second, output]) = op;
    let mut loops: BTreeMap<_, _> = output.iter().copied().zip(ty.extents().iter().copied()).collect();
    for &name in second {
        let taken: Vec<_> = loops.values().copied().collect();
        let fresh = if matches!(name, "q" | "r" | "s") { taps(g, &taken) } else { g.extent(&taken) };
        loops.entry(name).or_insert(fresh);
    }
    let windows = first.iter().filter(|axis| axis.contains('+')).count();
    let has_strides = windows > 0 && ty.rank() > windows;
    let [stride, dilation] = [(); 2].map(|()| if has_strides { g.choose(&[1, 1, 2]) } else { 1 });
    let mut input = |axes: &[&str]| {
        let extent = |&axis: &&str| match axis.split_once('+') {
            Some((place, tap)) => {
                let span = g.times(loops[place], stride);
                g.plus(span, (loops[tap].sizes[0] - 1) * dilation)
            }
            None => loops[axis],
        };
        let shape: Vec<_> = axes.iter().map(extent).collect();
        exact(g, &ty.with_extents(&shape), false)
    };
    let mut inputs = vec![input(first), input(second)];
    if op.has_zero_points() {
        inputs.extend([g.value(Element::I32), g.value(Element::I32)]);
    }
    let start = if g.chance(50) { number(g, ty, 0) } else { exact(g, ty, false) };
    let attributes = if has_strides {
        let of = format!("tensor<{windows}xi64>");
        format!(" {{strides = dense<{stride}> : {of}, dilations = dense<{dilation}> : {of}}}")
    } else if name == "contract" {
        let map = |axes: &Vec<&str>| format!("affine_map<({}) -> ({})>", list(loops.keys()), list(axes));
        format!(" indexing_maps = [{}]", list(op.1.iter().map(map)))
    } else {
        String::new()
    };
    g.op(ty, format!("linalg.{name}{attributes} ins({}) outs({}) -> {ty}", operands(&inputs), start.typed()))
}

/// The length of a window that can join `space`.
fn taps(g: &mut Generator, space: &[Extent]) -> Extent {
    let wanted = Extent::fixed(g.choose(&[1, 2, 2, 3, 3, 3, 5, 7, 19, 33]));
    if g.affords(&[space, &[wanted]].concat()) { wanted } else { Extent::fixed(1) }
}
