"""GPT-2 with a cache of keys and values, compiled as one program: `python gpt2.py "A prompt"`.

It needs `pip install transformers`, which fetches the weights and the tokeniser.
"""

import sys
from typing import Any

import arr
import jax
import jax.numpy as jnp
from jax import Array, lax

MODEL = "distilbert/distilgpt2"
HEAD = 64

Weights = dict[str, Any]
#: The keys and the values of a layer, each by head and position.
Cache = tuple[Array, Array]


def normalise(weights: Weights, name: str, x: Array) -> Array:
    x = (x - x.mean(-1, keepdims=True)) * lax.rsqrt(x.var(-1, keepdims=True) + 1e-5)
    return x * weights[f"{name}.weight"] + weights[f"{name}.bias"]


def dense(weights: Weights, name: str, x: Array) -> Array:
    return x @ weights[f"{name}.weight"] + weights[f"{name}.bias"]


def layer(weights: Weights, name: str, x: Array, cache: Cache, first: Array) -> tuple[Array, Cache]:
    """The next state of the tokens from position `first` on."""
    parts = dense(weights, f"{name}.attn.c_attn", normalise(weights, f"{name}.ln_1", x))
    query, key, value = parts.reshape(len(x), 3, -1, HEAD).transpose(1, 2, 0, 3)
    keys = lax.dynamic_update_slice_in_dim(cache[0], key, first, 1)
    values = lax.dynamic_update_slice_in_dim(cache[1], value, first, 1)
    is_seen = jnp.arange(keys.shape[1]) <= first + jnp.arange(len(x))[:, None]
    shares = jax.nn.softmax(jnp.where(is_seen, query @ keys.mT / HEAD**0.5, -jnp.inf))
    x += dense(weights, f"{name}.attn.c_proj", (shares @ values).transpose(1, 0, 2).reshape(x.shape))
    hidden = dense(weights, f"{name}.mlp.c_fc", normalise(weights, f"{name}.ln_2", x))
    return x + dense(weights, f"{name}.mlp.c_proj", jax.nn.gelu(hidden)), (keys, values)


def predict(weights: Weights, tokens: Array, caches: list[Cache], first: Array) -> tuple[Array, list[Cache]]:
    """The likeliest token to follow `tokens`."""
    x = weights["wte.weight"][tokens] + lax.dynamic_slice_in_dim(weights["wpe.weight"], first, len(tokens))
    filled = []
    for number, cache in enumerate(caches):
        x, cache = layer(weights, f"h.{number}", x, cache, first)
        filled.append(cache)
    return (weights["wte.weight"] @ normalise(weights, "ln_f", x[-1])).argmax(), filled


def empty_caches(weights: Weights, length: int) -> list[Cache]:
    empty = jnp.zeros((weights["wte.weight"].shape[1] // HEAD, length, HEAD), "f4")
    return [(empty, empty) for name in weights if name.endswith("ln_1.bias")]


def continuation(weights: Weights, prompt: Array, count: int) -> Array:
    """The `count` tokens that follow, each the likeliest."""

    def step(state: tuple[Array, list[Cache]], position: Array) -> tuple[Any, Array]:
        state = predict(weights, state[0][None], state[1], position)
        return state, state[0]

    state = predict(weights, prompt, empty_caches(weights, len(prompt) + count), jnp.int32(0))
    return jnp.append(state[0], lax.scan(step, state, len(prompt) + jnp.arange(count - 1))[1])


generate = arr.jit(continuation, static_argnames="count")


def weights_of(model: Any) -> Weights:
    return {name: tensor.numpy() for name, tensor in model.transformer.state_dict().items()}


if __name__ == "__main__":
    from transformers import AutoModelForCausalLM, AutoTokenizer

    tokeniser = AutoTokenizer.from_pretrained(MODEL)
    tokens = jnp.asarray(tokeniser.encode(sys.argv[1]))
    new = generate(weights_of(AutoModelForCausalLM.from_pretrained(MODEL)), tokens, count=40)
    print(sys.argv[1] + tokeniser.decode(new.tolist()))
