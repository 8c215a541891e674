"""Times one peer: `peer.py LIBRARY.so|KERNEL INPUT.npy... OUTPUT.npy`. A kernel's name stands for Halide, or else OpenBLAS."""

import ctypes
import json
import statistics
import sys
import time
from collections.abc import Callable

import numpy as np
from cases import KERNELS, Array

#: As long as arr-run warms up.
WARM_UP_SECONDS = 0.25
RUNS = 30
#: A slow peer stops early, after at least three runs.
MOST_SECONDS = 0.4


def on_a_cache_line(array: Array) -> Array:
    """A copy that starts where arr's own arrays do."""
    room = np.empty(array.nbytes + 64, np.uint8)
    copy = room[-room.ctypes.data % 64 :][: array.nbytes].view(array.dtype).reshape(array.shape)
    np.copyto(copy, array)
    return copy


def median_milliseconds(call: Callable[[], object]) -> float:
    started = time.perf_counter()
    while time.perf_counter() - started < WARM_UP_SECONDS:
        call()
    times: list[float] = []
    while len(times) < 3 or len(times) < RUNS and sum(times) < MOST_SECONDS:
        started = time.perf_counter()
        call()
        times.append(time.perf_counter() - started)
    return 1e3 * statistics.median(times)


def main(what: str, *paths: str) -> None:
    *inputs, output = arrays = [on_a_cache_line(np.load(path)) for path in paths]
    if what.endswith(".so"):
        function = ctypes.CDLL(what).run
        addresses = [ctypes.c_void_p(array.ctypes.data) for array in arrays]
        milliseconds = median_milliseconds(lambda: function(*addresses))
    else:
        (kernel,) = (kernel for kernel in KERNELS if kernel.name == what)
        if kernel.has_halide:
            import stencils

            milliseconds = median_milliseconds(stencils.prepare(what, kernel.steps, inputs[0], output))
        else:
            milliseconds, output = median_milliseconds(lambda: kernel.answer(*inputs)), kernel.answer(*inputs)
    np.save(paths[-1], output)
    print(json.dumps({"median_ms": milliseconds}))


if __name__ == "__main__":
    main(*sys.argv[1:])
