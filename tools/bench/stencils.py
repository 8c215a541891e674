"""The stencils in Halide, each with a schedule for lanes and cores. Halide's first axis is NumPy's last."""

from collections.abc import Callable
from typing import Any

import halide as hl
from cases import Array

#: The rows that one task takes.
STRIP = 32


def lanes(array: Array) -> int:
    return int(hl.get_host_target().natural_vector_size(hl.Buffer(array).type()))


def relaxation(own: float, near: float, steps: int, start: Array, end: Array) -> Callable[[], None]:
    """Steps of a star whose rim is held. Each writes the interior of one of two arrays."""
    source, step = hl.ImageParam(hl.Buffer(start).type(), start.ndim), hl.Func()
    at = [hl.Var() for _ in start.shape]

    def shifted(axis: int, by: int) -> Any:
        return source[tuple(index + by * (other == axis) for other, index in enumerate(at))]

    own_share, near_share = (hl.cast(source.type(), hl.f64(share)) for share in (own, near))
    total = sum(shifted(axis, by) for axis in range(start.ndim) for by in (-1, 1))
    step[tuple(at)] = own_share * shifted(0, 0) + near_share * total
    step.vectorize(at[0], 2 * lanes(start)).parallel(at[-1], STRIP if start.ndim == 2 else 4)
    run = step.compile_to_callable([source])
    arrays = [end, start.copy()]
    end[...] = start
    wholes = [hl.Buffer(array) for array in (*arrays, start)]
    interiors = [hl.Buffer(array[(slice(1, -1),) * start.ndim]) for array in arrays]
    for interior in interiors:
        interior.set_min([1] * start.ndim)

    def all_steps() -> None:
        for left in reversed(range(steps)):
            run(wholes[2 if left == steps - 1 else 1 - left % 2], interiors[left % 2])

    return all_steps


def blur(start: Array, end: Array) -> Callable[[], None]:
    source, rows, both = hl.ImageParam(hl.Float(32), 2), hl.Func(), hl.Func()
    x, y, strip = hl.Var(), hl.Var(), hl.Var()
    taps = list(enumerate(hl.f32(tap / 16) for tap in (1, 4, 6, 4, 1)))
    rows[x, y] = sum(tap * source[x + k, y] for k, tap in taps)
    both[x, y] = sum(tap * rows[x, y + k] for k, tap in taps)
    both.split(y, strip, y, STRIP).parallel(strip).vectorize(x, 2 * lanes(start))
    rows.store_at(both, strip).compute_at(both, y).vectorize(x, 2 * lanes(start))
    run, buffers = both.compile_to_callable([source]), [hl.Buffer(array) for array in (start, end)]
    return lambda: run(*buffers)


def prepare(name: str, steps: int, start: Array, end: Array) -> Callable[[], None]:
    """What computes `end` from `start`."""
    if name == "blur":
        return blur(start, end)
    return relaxation(*{"plate": (0.2, 0.2), "room": (0.4, 0.1)}[name], steps, start, end)
