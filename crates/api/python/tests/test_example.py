import runpy
from pathlib import Path

import jax.numpy as jnp
import numpy as np

GPT2 = Path(__file__).resolve().parents[4] / "docs" / "examples" / "gpt2.py"


def small_weights(rng, width=128, words=50):
    shapes = {"wte.weight": (words, width), "wpe.weight": (32, width)}
    layer = {
        "ln_1": (width,),
        "ln_2": (width,),
        "attn.c_attn": (width, 3 * width),
        "attn.c_proj": (width, width),
    }
    layer |= {"mlp.c_fc": (width, 2 * width), "mlp.c_proj": (2 * width, width)}
    parts = {f"h.{number}.{name}": shape for number in range(2) for name, shape in layer.items()}
    for name, shape in (parts | {"ln_f": (width,)}).items():
        shapes |= {f"{name}.weight": shape, f"{name}.bias": shape[-1:]}
    # Large biases would give the same word whatever came before.
    return {
        name: rng.standard_normal(shape, "f4") / (100 if "bias" in name else 1)
        for name, shape in shapes.items()
    }


def test_the_decoder_gives_what_xla_does_without_a_cache():
    gpt2, weights = runpy.run_path(str(GPT2)), small_weights(np.random.default_rng(3))
    tokens = jnp.int32([3, 1, 4])
    new = gpt2["generate"](weights, tokens, count=4)
    for _ in new:
        caches = gpt2["empty_caches"](weights, len(tokens))
        tokens = jnp.append(tokens, gpt2["predict"](weights, tokens, caches, jnp.int32(0))[0])
    assert new.tolist() == tokens[3:].tolist()
    assert len(set(new.tolist())) > 1
