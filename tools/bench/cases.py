"""The kernels: their sizes, their inputs, and their right answers.

Each has a program in `sources/`, with `$NAME` for its sizes, and a C version with macros of those names. Those that
diverge have one in ISPC too.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import DTypeLike, NDArray

Array = NDArray[Any]
Sizes = dict[str, int]


@dataclass(frozen=True)
class Kernel:
    name: str
    #: The extents that may be static or dynamic. Ten times the data is ten times `N`, or `N²` if `square`.
    extents: Sizes
    inputs: Callable[[Generator, Sizes], list[Array]]
    #: The answer, from the inputs in double precision.
    answer: Callable[..., Array]
    steps: int = 0
    #: The power of `N` by which the work grows.
    growth: int = 1
    square: bool = False
    #: Floating-point operations, where they and not memory or branches bound the time.
    operations: float = 0
    #: Whether `answer`, on the inputs as they are, is a fair way to call OpenBLAS.
    has_blas: bool = False
    #: Whether `stencils.py` has it.
    has_halide: bool = False
    #: The share of results that one rounding may change wholly.
    outliers: float = 0


def uniform(rng: Generator, *shape: int, dtype: DTypeLike = np.float32) -> Array:
    return rng.uniform(-1, 1, shape).astype(dtype)


def gravity(pos: Array, steps: int) -> Array:
    vel = np.zeros_like(pos)
    for _ in range(steps):
        for start in range(0, len(pos), 256):
            way = pos[None] - pos[start : start + 256, None]
            r2 = 0.01 + np.einsum("ijc,ijc->ij", way, way)
            vel[start : start + 256] += 0.01 * np.einsum("ijc,ij->ic", way, 0.001 / (r2 * np.sqrt(r2)))
        pos = pos + 0.01 * vel
    return pos


def flock(pos: Array, steps: int) -> Array:
    for _ in range(steps):
        way = pos.mean(0) - pos
        pos = pos + way * 0.002 / np.sqrt(0.1 + np.einsum("ic,ic->i", way, way))[:, None]
    return pos


def lorenz(state: Array, steps: int) -> Array:
    def slope(s: Array) -> Array:
        x, y, z = s
        return np.stack([10 * (y - x), x * (28 - z) - y, x * y - 2.5 * z])

    state = state.T.copy()
    for _ in range(steps):
        state = state + 0.002 * slope(state + 0.001 * slope(state))
    return state.T


def julia(xs: Array, ys: Array, steps: int) -> Array:
    z: Array = (xs[None] + 1j * ys[:, None]).ravel()
    left: Array = np.arange(z.size)
    counts = np.zeros(z.size, np.int32)
    for _ in range(steps):
        inside = z.real**2 + z.imag**2 <= 4
        z, left = z[inside] ** 2 + (-0.12 + 0.75j), left[inside]
        counts[left] += 1
    return counts.reshape(len(ys), len(xs))


def collatz(x: Array) -> Array:
    lengths, left = np.zeros_like(x), np.arange(x.size)
    while (going := x != 1).any():
        x, left = x[going], left[going]
        x = np.where(x & 1, 3 * x + 1, x >> 1)
        lengths[left] += 1
    return lengths


def plate(a: Array, steps: int) -> Array:
    a = a.copy()
    for _ in range(steps):
        a[1:-1, 1:-1] = 0.2 * (a[1:-1, 1:-1] + a[:-2, 1:-1] + a[2:, 1:-1] + a[1:-1, :-2] + a[1:-1, 2:])
    return a


def room(a: Array, steps: int) -> Array:
    a, inner = a.copy(), (slice(1, -1),) * 3
    for _ in range(steps):
        a[inner] = (0.4 * a + 0.1 * sum(np.roll(a, by, axis) for axis in range(3) for by in (-1, 1)))[inner]
    return a


def blur(a: Array) -> Array:
    for _ in range(2):
        a = np.asarray(sum(tap / 16 * a[k : len(a) - 4 + k] for k, tap in enumerate([1, 4, 6, 4, 1]))).T
    return a


def softmax(x: Array) -> Array:
    e = np.exp(x)
    return np.asarray(e / e.sum(1, keepdims=True))


def layernorm(x: Array, gain: Array) -> Array:
    return np.asarray(gain * (x - x.mean(1, keepdims=True)) / np.sqrt(1e-5 + x.var(1, keepdims=True)))


def density(at: Array, samples: Array) -> Array:
    return np.array([np.exp(-8 * ((samples[:, 0] - x) ** 2 + (samples[:, 1] - y) ** 2)).sum() for x, y in at])


def stochastic(rng: Generator, count: int) -> Array:
    weights = rng.uniform(0, 1, (count, 4, 4))
    return np.asarray(weights / weights.sum(2, keepdims=True), np.float32)


KERNELS = [
    Kernel(
        "gravity",
        {"N": 2000},
        lambda rng, n: [uniform(rng, n["N"], 3)],
        gravity,
        steps=2,
        growth=2,
        operations=2 * 19 * 2000**2,
    ),
    Kernel("flock", {"N": 30_000}, lambda rng, n: [uniform(rng, n["N"], 3)], flock, steps=60),
    Kernel(
        "lorenz",
        {"N": 60_000},
        lambda rng, n: [uniform(rng, n["N"], 3)],
        lorenz,
        steps=80,
        operations=60_000 * 80 * 28,
    ),
    Kernel(
        "markov",
        {"N": 30_000},
        lambda rng, n: [stochastic(rng, n["N"])],
        lambda a, steps: np.linalg.matrix_power(a, steps + 1),
        steps=12,
        operations=30_000 * 12 * 112,
    ),
    Kernel(
        "julia",
        {"N": 600, "M": 900},
        lambda rng, n: [np.linspace(-1.5, 1.5, n[axis], dtype=np.float32) for axis in "MN"],
        julia,
        steps=200,
        outliers=0.01,
    ),
    Kernel("collatz", {"N": 100_000}, lambda rng, n: [rng.integers(1, 100_000, n["N"])], collatz),
    Kernel(
        "matmul",
        {"N": 900, "K": 1100, "M": 1024},
        lambda rng, n: [uniform(rng, n["N"], n["K"]), uniform(rng, n["K"], n["M"])],
        lambda a, b: a @ b,
        operations=2 * 900 * 1100 * 1024,
        has_blas=True,
    ),
    Kernel(
        "dense",
        {"N": 512, "K": 784, "M": 600},
        lambda rng, n: [uniform(rng, n["N"], n["K"]), uniform(rng, n["M"], n["K"]), uniform(rng, n["M"])],
        lambda x, w, bias: np.maximum(x @ w.T + bias, 0),
        operations=2 * 512 * 784 * 600,
        has_blas=True,
    ),
    Kernel(
        "causal",
        {"N": 1200, "K": 128},
        lambda rng, n: [uniform(rng, n["N"], n["K"]), uniform(rng, n["N"], n["K"])],
        lambda queries, keys: np.tril(queries @ keys.T),
        growth=2,
        square=True,
        operations=1200 * 1201 * 128,
        has_blas=True,
    ),
    Kernel(
        "chain",
        {"N": 1000},
        lambda rng, n: [uniform(rng, n["N"], n["N"]), uniform(rng, n["N"], n["N"]), uniform(rng, n["N"])],
        lambda a, b, v: a @ (b @ v),
        growth=2,
        square=True,
        has_blas=True,
    ),
    Kernel(
        "plate",
        {"N": 1200, "M": 800},
        lambda rng, n: [uniform(rng, n["N"], n["M"], dtype=np.float64)],
        plate,
        steps=30,
        has_halide=True,
    ),
    Kernel(
        "room",
        {"N": 100, "M": 100, "K": 100},
        lambda rng, n: [uniform(rng, n["N"], n["M"], n["K"])],
        room,
        steps=20,
        has_halide=True,
    ),
    Kernel(
        "blur", {"N": 1080, "M": 1920}, lambda rng, n: [uniform(rng, n["N"], n["M"])], blur, has_halide=True
    ),
    Kernel("softmax", {"N": 3000, "M": 700}, lambda rng, n: [8 * uniform(rng, n["N"], n["M"])], softmax),
    Kernel(
        "layernorm",
        {"N": 3000, "M": 768},
        lambda rng, n: [uniform(rng, n["N"], n["M"]), uniform(rng, n["M"])],
        layernorm,
    ),
    Kernel(
        "density",
        {"N": 3000, "M": 3500},
        lambda rng, n: [uniform(rng, n["N"], 2), uniform(rng, n["M"], 2)],
        density,
    ),
    Kernel(
        "neighbours",
        {"N": 150_000},
        lambda rng, n: [
            uniform(rng, n["N"], 6),
            rng.integers(0, n["N"], (n["N"], 6), dtype=np.int32),
            uniform(rng, n["N"]),
        ],
        lambda weight, neighbour, value: (weight * value[neighbour]).sum(1),
    ),
]
