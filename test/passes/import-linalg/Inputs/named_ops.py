"""Prints a function for each named op of `linalg`, with static extents or, given `?`, dynamic ones."""

import sys

# The loops that index each operand's axes, with the output last. In `h+r`, a window `r` slides along `h`.
CONTRACTIONS = {
    "dot": "k, k, ",
    "matvec": "m k, k, m",
    "vecmat": "k, k n, n",
    "matmul quantized_matmul": "m k, k n, m n",
    "batch_matvec": "b m k, b k, b m",
    "batch_vecmat": "b k, b k n, b n",
    "batch_matmul quantized_batch_matmul": "b m k, b k n, b m n",
    "batch_reduce_matmul": "b m k, b k n, m n",
    "mmt4d": "m k g c, n k f c, m n g f",
    "batch_mmt4d": "b m k g c, b n k f c, b m n g f",
    "conv_1d": "w+s, s, w",
    "conv_2d": "h+r w+s, r s, h w",
    "conv_3d": "d+q h+r w+s, q r s, d h w",
    "conv_1d_ncw_fcw": "n c w+s, f c s, n f w",
    "conv_1d_nwc_wcf": "n w+s c, s c f, n w f",
    "conv_2d_nchw_fchw conv_2d_nchw_fchw_q": "n c h+r w+s, f c r s, n f h w",
    "conv_2d_ngchw_fgchw": "n g c h+r w+s, f g c r s, n g f h w",
    "conv_2d_ngchw_gfchw conv_2d_ngchw_gfchw_q": "n g c h+r w+s, g f c r s, n g f h w",
    "conv_2d_nhwc_fhwc conv_2d_nhwc_fhwc_q": "n h+r w+s c, f r s c, n h w f",
    "conv_2d_nhwc_hwcf conv_2d_nhwc_hwcf_q": "n h+r w+s c, r s c f, n h w f",
    "conv_2d_nhwgc_gfhwc conv_2d_nhwgc_gfhwc_q": "n h+r w+s g c, g f r s c, n h w g f",
    "conv_3d_ncdhw_fcdhw": "n c d+q h+r w+s, f c q r s, n f d h w",
    "conv_3d_ndhwc_dhwcf conv_3d_ndhwc_dhwcf_q": "n d+q h+r w+s c, q r s c f, n d h w f",
    "depthwise_conv_1d_ncw_cw": "n c w+s, c s, n c w",
    "depthwise_conv_1d_nwc_wc": "n w+s c, s c, n w c",
    "depthwise_conv_1d_nwc_wcm": "n w+s c, s c m, n w c m",
    "depthwise_conv_2d_nchw_chw": "n c h+r w+s, c r s, n c h w",
    "depthwise_conv_2d_nhwc_hwc depthwise_conv_2d_nhwc_hwc_q": "n h+r w+s c, r s c, n h w c",
    "depthwise_conv_2d_nhwc_hwcm depthwise_conv_2d_nhwc_hwcm_q": "n h+r w+s c, r s c m, n h w c m",
    "depthwise_conv_3d_ncdhw_cdhw": "n c d+q h+r w+s, c q r s, n c d h w",
    "depthwise_conv_3d_ndhwc_dhwc": "n d+q h+r w+s c, q r s c, n d h w c",
    "depthwise_conv_3d_ndhwc_dhwcm": "n d+q h+r w+s c, q r s c m, n d h w c m",
    "pooling_ncw_max pooling_ncw_sum": "n c w+s, s, n c w",
    "pooling_nchw_max pooling_nchw_sum": "n c h+r w+s, r s, n c h w",
    "pooling_nwc_max pooling_nwc_min pooling_nwc_sum": "n w+s c, s, n w c",
    "pooling_nwc_max_unsigned pooling_nwc_min_unsigned": "n w+s c, s, n w c",
    "pooling_nhwc_max pooling_nhwc_min pooling_nhwc_sum": "n h+r w+s c, r s, n h w c",
    "pooling_nhwc_max_unsigned pooling_nhwc_min_unsigned": "n h+r w+s c, r s, n h w c",
    "pooling_ndhwc_max pooling_ndhwc_min pooling_ndhwc_sum": "n d+q h+r w+s c, q r s, n d h w c",
}
ELEMENTWISE = {
    "abs ceil copy erf exp floor log negf reciprocal round rsqrt sqrt square tanh": ["f32"] * 2,
    "add div max min mul powf sub": ["f32"] * 3,
    "div_unsigned": ["i32"] * 3,
    "select": ["i1", "f32", "f32", "f32"],
}
SIZES = dict(zip("bcdfghkmnqrsw", [2, 3, 2, 2, 2, 3, 5, 3, 2, 2, 2, 3, 4], strict=True))
STRIDE, DILATION = 2, 3

Operand = tuple[list[int] | None, str]


def function(op: str, attributes: str, operands: list[Operand], values: str = "") -> str:
    def spell(shape: list[int] | None, element: str) -> str:
        return element if shape is None else f"tensor<{''.join(f'{HIDDEN or n}x' for n in shape)}{element}>"

    types = [spell(*operand) for operand in operands]
    names = [f"%x{position}" for position in range(len(operands))]
    hints = [f" {{test.extents = [{shape}]{values}}}" if shape else "" for shape, _ in operands]
    parameters = ", ".join(f"{name}: {ty}{hint}" for name, ty, hint in zip(names, types, hints, strict=True))
    inputs = f"ins({', '.join(names[:-1])} : {', '.join(types[:-1])})"
    return f"""func.func @apply_{op}({parameters}) -> {types[-1]} {{
  %r = linalg.{op} {attributes}{inputs} outs({names[-1]} : {types[-1]}) -> {types[-1]}
  return %r : {types[-1]}
}}"""


def contraction(op: str, indexing: str) -> str:
    def extent(axis: str) -> int:
        place, _, tap = axis.partition("+")
        return (SIZES[place] - 1) * STRIDE + (SIZES[tap] - 1) * DILATION + 1 if tap else SIZES[place]

    first, second, output = ([extent(axis) for axis in axes.split()] for axes in indexing.split(","))
    windows = indexing.count("+")
    of = f"tensor<{windows}xi64>"
    strided = f"{{strides = dense<{STRIDE}> : {of}, dilations = dense<{DILATION}> : {of}}} "
    zero_points: list[Operand] = (
        [(None, "i32"), (None, "i32")] if op.endswith("_q") or op.startswith("quantized") else []
    )
    operands: list[Operand] = [(first, "i8"), (second, "i8"), *zero_points, (output, "i32")]
    return function(op, strided if 0 < windows < len(output) else "", operands)


HIDDEN = "".join(sys.argv[1:])
for ops, indexing in CONTRACTIONS.items():
    print("\n".join(contraction(op, indexing) for op in ops.split()))
for ops, elements in ELEMENTWISE.items():
    for op in ops.split():
        positive = ", test.range = [1, 9]" if op == "div_unsigned" else ""
        print(function(op, "", [([3, 5], element) for element in elements], positive))
