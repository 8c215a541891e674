"""Random JAX programs, compiled from their StableHLO and judged by XLA.

Every value is a small whole number, so the results must have the same bits in any mode. XLA runs in a process of its own,
so that a crash of the oracle cannot be taken for ours, or hide one.
"""

import argparse
import faulthandler
import multiprocessing
import random
import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from jax import lax

TYPES = [
    "int8",
    "int32",
    "int32",
    "uint16",
    "uint32",
    "float32",
    "float32",
    "float16",
    "bfloat16",
    "complex64",
]
EXTENTS = [1, 2, 3, 5, 8, 9, 16, 17, 33, 70]
LARGEST = 20_000

#: Each is an expression in two arrays of `int32` that have one shape, an `axis` of extent `n`, and a `k` from 0 below that.
#: `t` gives an array another type.
STEPS = [
    "t(a) + t(b)",
    "t(a) * t(b)",
    "jnp.where(a > b, t(a), t(b))",
    "a // (b % 3 + 1) ^ b << (a % 4)",
    "t(a).sum(axis, keepdims=True, dtype='complex64' if jnp.iscomplexobj(t(a)) else 'int32') + b",
    "a.max(axis, keepdims=True) - b",
    "jnp.argmin(a.astype('float32'), axis, keepdims=True)",
    "jnp.cumsum(a, axis)",
    "lax.cummax(a.astype('float32'), axis, reverse=k % 2 == 1)",
    "lax.associative_scan(jnp.add, a, axis=axis)",
    "jnp.sort(a.astype('float32'), axis, descending=k % 2 == 1)",
    "jnp.argsort(a, axis)",
    "lax.top_k(a, min(k + 1, a.shape[-1]))[1]",
    "jnp.roll(t(a), k, axis)",
    "jnp.roll(a, b.ravel()[0], axis)",
    "jnp.take(a, (jnp.arange(n) - k) % n, axis)",
    "jnp.flip(t(a), axis)",
    "jnp.moveaxis(t(a), axis, 0)",
    "t(a).reshape(n, -1)",
    "jnp.concatenate([t(a), t(b)], axis)",
    "jnp.stack([a, b], axis)",
    "jnp.repeat(a, 2, axis)",
    "jnp.pad(t(a), 1, ['constant', 'edge', 'wrap', 'symmetric'][k % 4])",
    "lax.pad(a, jnp.int32(3), [(1, 0, it == axis) for it in range(a.ndim)])",
    "lax.slice_in_dim(t(a), k, n, 2, axis)",
    "lax.dynamic_slice_in_dim(a, b.ravel()[0], k + 1, axis)",
    "lax.dynamic_update_slice_in_dim(a, lax.slice_in_dim(b, 0, k + 1, 1, axis), b.ravel()[-1], axis)",
    "jnp.take_along_axis(t(a), b % n, axis)",
    "jnp.take(a, b.ravel()[:5], axis, mode=['clip', 'wrap', 'fill'][k % 3], fill_value=2)",
    "a.at[k % len(a) :: 2].set(b[k % len(a) :: 2] + 1)",
    "jnp.zeros(n, 'float32').at[a.ravel()].add(b.ravel().astype('float32'), mode='drop')",
    "a.at[b.ravel()[:7]].max(3, mode='clip')",
    "jnp.nonzero(a.ravel() > 2, size=n, fill_value=-1)[0]",
    "jnp.searchsorted(jnp.sort(a.ravel()), b)",
    "jnp.tensordot(a.astype('float32'), jnp.moveaxis(b, axis, 0).reshape(n, -1)[:, :19].astype('float32'), (axis, 0))",
    "jnp.matmul(a.reshape(n, -1)[:, :40].T.astype('int8'), b.reshape(n, -1)[:, :40].astype('int8'), preferred_element_type='int32')",
    "jnp.tril(a.reshape(n, -1), k - 2)",
    "jnp.convolve(a.ravel().astype('float32'), b.ravel()[: k + 1].astype('float32'), ['same', 'valid', 'full'][k % 3])",
    "lax.reduce_window(a, -9, lax.max, [1 + 2 * (it == axis) for it in range(a.ndim)], [1 + k % 2] * a.ndim, 'SAME')",
    "lax.fori_loop(0, k + 2, lambda i, x: (x + jnp.roll(x, 1, axis) + i) % 7, a)",
    "lax.fori_loop(0, len(a), lambda i, x: x.at[i].set((x[i - 1] + b[i]) % 7), a)",
    "lax.fori_loop(0, n, lambda i, x: jnp.where(lax.broadcasted_iota('int32', x.shape, axis) > i, (x - jnp.take(x, i[None], axis)) % 7, x), a)",
    "lax.scan(lambda state, x: ((2 * state + x) % 7, state), b[0], a, reverse=k % 2 == 1)[1]",
    "lax.while_loop(lambda x: x.max() > 1, lambda x: x // 2, a)",
    "lax.cond(b.sum() % 2 == 0, lambda: a + 1, lambda: jnp.flip(b, axis))",
]


def program(seed: int) -> tuple[Callable[..., Any], list[Any], list[str]]:
    """A function, its arguments, and the lines that it has traced."""
    rng, lines = random.Random(seed), list[str]()
    shape = [rng.choice(EXTENTS) for _ in range(rng.randint(1, 3))]
    shape[0] = min(shape[0], max(1, LARGEST // int(np.prod(shape[1:]))))

    def function(*values: Any) -> Any:
        rng = random.Random(seed)
        lines[:] = [f"v0, v1 = arrays of {shape}"]
        for _ in range(rng.randint(2, 7)):
            first = rng.choice([len(values) - 1, len(values) - 1, rng.randrange(len(values))])
            second = rng.choice(
                [number for number, it in enumerate(values) if it.shape == values[first].shape]
            )
            axis, step, kind = rng.randrange(values[first].ndim), rng.choice(STEPS), rng.choice(TYPES)
            names = {
                "axis": axis,
                "n": values[first].shape[axis],
                "k": rng.randrange(values[first].shape[axis]),
            }
            given = {
                "a": values[first],
                "b": values[second],
                "t": lambda it, kind=kind: it.astype(kind),
                "jnp": jnp,
                "lax": lax,
            }
            value = eval(step, names | given).real.astype("int32") % 11
            if 0 < value.size <= LARGEST and value.ndim <= 4:
                lines.append(f"v{len(values)} = {step}  # a = v{first}, b = v{second}, t = {kind}, {names}")
                values = (*values, value)
        return values[-1], rng.choice(values)

    return function, list(np.random.default_rng(seed).integers(0, 11, (2, *shape), "int32")), lines


def oracle(seed: int) -> list[Any]:
    function, arguments, _ = program(seed)
    return [np.asarray(result) for result in jax.jit(function)(*arguments)]


def main() -> None:
    import arr

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=100, help="how many seeds to try")
    options, failed, void = parser.parse_args(), 0, 0
    faulthandler.enable()
    context = multiprocessing.get_context("spawn")
    xla = ProcessPoolExecutor(1, context)
    for seed in range(options.seed, options.seed + options.count):
        verdict, (function, arguments, lines) = xla.submit(oracle, seed), program(seed)
        try:
            found = arr.jit(function, fp=("strict", "contract", "fast")[seed % 3])(*arguments)
            problem = "" if all(map(np.array_equal, found, verdict.result())) else "the results differ"
        except arr.Error as error:
            problem = str(error)
        except BrokenProcessPool:
            xla, void, problem = ProcessPoolExecutor(1, context), void + 1, ""
        if problem:
            print(f"seed {seed}: {problem}", *lines, sep="\n  ", flush=True)
            failed += 1
    xla.shutdown()
    print(f"{options.count} programs: {void} void, {failed} failed")
    sys.exit(failed > 0)


if __name__ == "__main__":
    main()
