"""Whole programs, as JAX's users write them. Each takes its inputs from a generator, and gives one array."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array, lax
from numpy.random import Generator
from numpy.typing import NDArray

Inputs = Callable[[Generator], list[NDArray[Any]]]
Function = Callable[..., Array]


@dataclass(frozen=True)
class Program:
    function: Function
    inputs: Inputs


PROGRAMS: dict[str, Program] = {}


def program(inputs: Inputs) -> Callable[[Function], Function]:
    def register(function: Function) -> Function:
        PROGRAMS[function.__name__] = Program(function, inputs)
        return function

    return register


def floats(*shapes: tuple[int, ...], dtype: str = "f4") -> Inputs:
    return lambda rng: [rng.uniform(0, 1, shape).astype(dtype) for shape in shapes]


def repeat(steps: int, step: Callable[[Any], Any], start: Any) -> Any:
    return lax.fori_loop(0, steps, lambda _, state: step(state), start)


def definite(rng: Generator, n: int) -> NDArray[Any]:
    a = rng.uniform(0, 1, (n, n))
    return np.asarray(a + a.T + n * np.eye(n))


@program(lambda rng: [definite(rng, 300)])
def cholesky(a: Array) -> Array:
    at = jnp.arange(len(a))

    def column(k: Array, low: Array) -> Array:
        rest = a[:, k] - jnp.where(at < k, low * low[k], 0).sum(1)
        return low.at[:, k].set(jnp.where(at >= k, rest / jnp.sqrt(rest[k]), 0))

    return jnp.asarray(lax.fori_loop(0, len(a), column, jnp.zeros_like(a)))


@program(floats((400, 200), dtype="f8"))
def gram_schmidt(a: Array) -> Array:
    def column(k: Array, a: Array) -> Array:
        q = a[:, k] / jnp.linalg.norm(a[:, k])
        return jnp.where(jnp.arange(a.shape[1]) > k, a - jnp.outer(q, q @ a), a).at[:, k].set(q)

    return jnp.asarray(lax.fori_loop(0, a.shape[1], column, a))


@program(floats((512, 1024), dtype="f8"))
def tridiagonal(load: Array) -> Array:
    def down(above: tuple[Array, Array], row: Array) -> tuple[Any, Any]:
        pivot = 4 + above[0]
        return ((-1 / pivot, (row + above[1]) / pivot),) * 2

    def up(below: Array, row: tuple[Array, Array]) -> tuple[Array, Array]:
        x = row[1] - row[0] * below
        return x, x

    zero = jnp.zeros(len(load))
    return lax.scan(up, zero, lax.scan(down, (zero, zero), load.T)[1], reverse=True)[1].T


@program(floats((400, 400)))
def shortest_paths(way: Array) -> Array:
    return jnp.asarray(lax.fori_loop(0, len(way), lambda k, d: jnp.minimum(d, d[:, k, None] + d[k]), way))


@program(lambda rng: list(rng.integers(1, 200, (2, 1000), "i4")))
def knapsack(weights: Array, values: Array) -> Array:
    room = jnp.arange(20_000, dtype="i4")

    def item(best: Array, it: tuple[Array, Array]) -> tuple[Array, None]:
        return jnp.where(room >= it[0], jnp.maximum(best, best[room - it[0]] + it[1]), best), None

    return lax.scan(item, 0 * room, (weights, values))[0]


@program(floats((64, 64), (2000, 64)))
def viterbi(moves: Array, evidence: Array) -> Array:
    def step(score: Array, seen: Array) -> tuple[Array, Array]:
        ways = score[:, None] + moves
        return ways.max(0) + seen - 1.5, ways.argmax(0)

    return lax.scan(step, evidence[0], evidence)[1]


@program(floats((100, 100, 100)))
def heat(start: Array) -> Array:
    def step(u: Array) -> Array:
        near = u[2:, 1:-1, 1:-1] + u[:-2, 1:-1, 1:-1] + u[1:-1, 2:, 1:-1] + u[1:-1, :-2, 1:-1]
        near += u[1:-1, 1:-1, 2:] + u[1:-1, 1:-1, :-2]
        return u.at[1:-1, 1:-1, 1:-1].set(0.4 * u[1:-1, 1:-1, 1:-1] + 0.1 * near)

    return jnp.asarray(repeat(20, step, start))


@program(floats((700, 900)))
def shallow_water(depth: Array) -> Array:
    def slope(a: Array, axis: int) -> Array:
        return 0.01 * (jnp.roll(a, -1, axis) - jnp.roll(a, 1, axis))

    def step(fields: tuple[Array, Array, Array]) -> tuple[Array, Array, Array]:
        h, u, v = fields
        u, v = u - slope(h, 0), v - slope(h, 1)
        return h - slope(h * u, 0) - slope(h * v, 1), u, v

    return jnp.asarray(repeat(30, step, (1 + depth, 0 * depth, 0 * depth))[0])


@program(floats((9, 256, 384)))
def boltzmann(start: Array) -> Array:
    ways = np.array([(x, y) for x in (0, 1, -1) for y in (0, 1, -1)])
    weights = (4 / 9 / 4.0 ** np.abs(ways).sum(1)).astype("f4")[:, None, None]

    def step(f: Array) -> Array:
        mass = f.sum(0)
        flow = jnp.einsum("qd,qxy->dxy", ways.astype("f4"), f) / mass
        along = 3 * jnp.einsum("qd,dxy->qxy", ways.astype("f4"), flow)
        f += 0.8 * (weights * mass * (1 + along + along**2 / 2 - 1.5 * (flow**2).sum(0)) - f)
        return jnp.stack([jnp.roll(f[q], way, (0, 1)) for q, way in enumerate(ways)])

    return jnp.asarray(repeat(20, step, weights * (1 + start / 10)))


@program(floats((720, 1280, 3), (5, 5)))
def sharpen(image: Array, taps: Array) -> Array:
    padded = jnp.pad(image, ((2, 2), (2, 2), (0, 0)))
    rows, columns, _ = image.shape
    return jnp.asarray(sum(taps[i, j] * padded[i : i + rows, j : j + columns] for i, j in np.ndindex(5, 5)))


@program(floats((1_000_000,), (65,)))
def low_pass(signal: Array, taps: Array) -> Array:
    return jnp.convolve(signal, taps, "same")[::2]


@program(floats((64, 20_000)))
def biquad(channels: Array) -> Array:
    def sample(state: tuple[Array, Array], x: Array) -> tuple[tuple[Array, Array], Array]:
        y = 0.2 * x + state[0]
        return (0.4 * x + 0.5 * y + state[1], 0.2 * x - 0.3 * y), y

    return jax.vmap(lambda xs: lax.scan(sample, (jnp.float32(0), jnp.float32(0)), xs)[1])(channels)


def links(rng: Generator, nodes: int = 100_000) -> list[NDArray[Any]]:
    return [np.sort(rng.integers(0, nodes, 10 * nodes, "i4")), rng.integers(0, nodes, 10 * nodes, "i4")]


@program(links)
def page_rank(to: Array, source: Array) -> Array:
    nodes = len(to) // 10
    fan = jnp.maximum(jnp.zeros(nodes, "f4").at[source].add(1), 1)

    def step(rank: Array) -> Array:
        return 0.15 + 0.85 * jax.ops.segment_sum((rank / fan)[source], to, nodes)

    return jnp.asarray(repeat(10, step, jnp.ones(nodes, "f4")))


@program(floats((20_000, 100), dtype="f8"))
def correlation(samples: Array) -> Array:
    return jnp.corrcoef(samples.T)


@program(floats((200_000, 30), (200_000,)))
def logistic(x: Array, y: Array) -> Array:
    def step(w: Array) -> Array:
        return w - 1e-6 * (jax.nn.sigmoid(x @ w) - y) @ x

    return jnp.asarray(repeat(10, step, jnp.zeros(30, "f4")))


@program(floats((2000, 3000)))
def peaks(x: Array) -> Array:
    return jnp.concatenate([x.argmax(0), x.argmax(1), x.argmin()[None]])
