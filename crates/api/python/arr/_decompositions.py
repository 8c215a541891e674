"""ATen's ops, in terms of those that torch-mlir can lower. The parameters are named as in ATen's schemas."""

import functools
import math
from collections.abc import Sequence
from typing import Any

import torch
from torch._decomp import core_aten_decompositions, get_decompositions
from torch.nn import functional

aten = torch.ops.aten


def _for_each_head(array: Any, query: Any) -> Any:
    """Keys or values, of which several heads may share one, in the type that attention computes in."""
    working = torch.promote_types(query.dtype, torch.float32)
    sharers = query.size(1) // array.size(1)
    if sharers > 1:
        array = array.index_select(1, torch.arange(query.size(1)) // sharers)
    return array.to(working)


def _scale(query: Any, scale: float | None) -> float:
    return 1 / math.sqrt(query.size(-1)) if scale is None else scale


def _scores(query: Any, key: Any, is_causal: bool, mask: Any, scale: float | None) -> Any:
    key = _for_each_head(key, query)
    scores = query.to(key.dtype) @ key.mT * _scale(query, scale)
    if is_causal:
        rows, columns = (torch.arange(extent) for extent in scores.shape[-2:])
        scores = torch.where(columns <= rows[:, None], scores, -math.inf)
    return scores if mask is None else scores + mask


def _laid_out(array: Any, order: Sequence[int]) -> Any:
    """Later views count on the strides that the replaced op gave."""
    return array.permute(order).contiguous().permute([order.index(axis) for axis in range(len(order))])


def _like(array: Any, model: Any) -> Any:
    return _laid_out(array.to(model.dtype), [*sorted(range(3), key=lambda axis: -model.stride(axis)), 3])


def _attention(
    query: Any,
    key: Any,
    value: Any,
    dropout_p: float = 0.0,
    is_causal: bool = False,
    *,
    attn_mask: Any = None,
    scale: float | None = None,
) -> tuple[Any, Any]:
    """PyTorch's own decomposition makes more passes over the scores, and does not give their log-sum-exp."""
    scores = _scores(query, key, is_causal, attn_mask, scale)
    greatest = scores.amax(-1, keepdim=True).clamp_min(torch.finfo(scores.dtype).min)
    weights = (scores - greatest).exp()
    sums = weights.sum(-1, keepdim=True).clamp_min(torch.finfo(scores.dtype).tiny)
    return _like(weights @ _for_each_head(value, query) / sums, query), (greatest + sums.log()).squeeze(-1)


def _attention_gradient(
    grad_out: Any,
    query: Any,
    key: Any,
    value: Any,
    out: Any,
    logsumexp: Any,
    dropout_p: float,
    is_causal: bool,
    *,
    attn_mask: Any = None,
    scale: float | None = None,
) -> tuple[Any, ...]:
    shares = (_scores(query, key, is_causal, attn_mask, scale) - logsumexp[..., None]).exp()
    incoming = grad_out.to(shares.dtype)
    of_scores = shares * (incoming @ _for_each_head(value, query).mT - (incoming * out).sum(-1, keepdim=True))
    of_scores = of_scores * _scale(query, scale)
    gradients = [
        of_scores @ _for_each_head(key, query),
        of_scores.mT @ query.to(shares.dtype),
        shares.mT @ incoming,
    ]
    summed = [
        it.unflatten(1, (own.size(1), -1)).sum(2)
        for it, own in zip(gradients, (query, key, value), strict=True)
    ]
    return tuple(_laid_out(it.to(query.dtype), [0, 2, 1, 3]) for it in summed)


def _multi_head_attention(
    query: Any,
    key: Any,
    value: Any,
    embed_dim: int,
    num_head: int,
    qkv_weight: Any,
    qkv_bias: Any,
    proj_weight: Any,
    proj_bias: Any,
    mask: Any = None,
    need_weights: bool = True,
    average_attn_weights: bool = True,
    mask_type: int | None = None,
) -> tuple[Any, Any]:
    parts = zip((query, key, value), qkv_weight.chunk(3), qkv_bias.chunk(3), strict=True)
    query, key, value = (functional.linear(*it).unflatten(-1, (num_head, -1)).transpose(1, 2) for it in parts)
    scores = _scores(query, key, False, None, None)
    if mask is not None:
        # Type 1 hides keys, for each item of the batch.
        scores = scores.masked_fill((mask[:, None, None] if mask_type == 1 else mask) != 0, -math.inf)
    shares = scores.softmax(-1).to(query.dtype)
    result = functional.linear((shares @ value).transpose(1, 2).flatten(2), proj_weight, proj_bias)
    return result, (shares.mean(1) if average_attn_weights else shares) if need_weights else query.new_empty(
        0
    )


def _encoder_layer(
    src: Any,
    embed_dim: int,
    num_heads: int,
    qkv_weight: Any,
    qkv_bias: Any,
    proj_weight: Any,
    proj_bias: Any,
    use_gelu: bool,
    norm_first: bool,
    eps: float,
    norm_weight_1: Any,
    norm_bias_1: Any,
    norm_weight_2: Any,
    norm_bias_2: Any,
    ffn_weight_1: Any,
    ffn_bias_1: Any,
    ffn_weight_2: Any,
    ffn_bias_2: Any,
    mask: Any = None,
    mask_type: int | None = None,
) -> Any:
    def attend(x: Any) -> Any:
        weights = (qkv_weight, qkv_bias, proj_weight, proj_bias)
        return _multi_head_attention(x, x, x, embed_dim, num_heads, *weights, mask, False, True, mask_type)[0]

    def feed(x: Any) -> Any:
        hidden = functional.linear(x, ffn_weight_1, ffn_bias_1)
        return functional.linear(
            functional.gelu(hidden) if use_gelu else hidden.relu(), ffn_weight_2, ffn_bias_2
        )

    for step, weight, bias in [(attend, norm_weight_1, norm_bias_1), (feed, norm_weight_2, norm_bias_2)]:
        norm = functools.partial(
            functional.layer_norm, normalized_shape=[embed_dim], weight=weight, bias=bias, eps=eps
        )
        src = src + step(norm(src)) if norm_first else norm(src + step(src))
    return src


def _split(whole: Any, sizes: Sequence[int], dim: int = 0) -> list[Any]:
    return [whole.narrow(dim, sum(sizes[:number]), size) for number, size in enumerate(sizes)]


@functools.cache
def decompositions() -> dict[Any, Any]:
    """To the core of ATen, and further for the ops that torch-mlir cannot lower as they stand."""
    further = [
        aten._adaptive_avg_pool2d,
        aten._log_softmax,
        aten._native_batch_norm_legit,
        aten._native_batch_norm_legit_functional,
        aten._native_batch_norm_legit_no_training,
        aten.addmm,
        aten.grid_sampler_2d,
        aten.native_dropout,
        aten.native_group_norm,
        aten.native_layer_norm,
        aten.squeeze.dims,
    ]
    return {
        **core_aten_decompositions(),
        **get_decompositions(further),
        aten._scaled_dot_product_flash_attention_for_cpu.default: _attention,
        aten._scaled_dot_product_flash_attention_for_cpu_backward.default: _attention_gradient,
        aten._native_multi_head_attention.default: _multi_head_attention,
        aten._transformer_encoder_layer_fwd.default: _encoder_layer,
        aten.split_with_sizes.default: _split,
    }
