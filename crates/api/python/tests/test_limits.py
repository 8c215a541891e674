"""The limits of `docs/limits.md`, from Python."""

import threading

import arr
import jax.numpy as jnp
import numpy as np
import pytest

ABS = "func.func @main(%a: tensor<?x?xf32>) -> tensor<?x?xf32> { %b = stablehlo.abs %a : tensor<?x?xf32> return %b : tensor<?x?xf32> }"


def test_axes():
    total = arr.jit(lambda x, axes: (x.reshape((1,) * axes) + 1).sum(), static_argnames="axes")
    assert total(np.float32(2), axes=64) == 3
    with pytest.raises(arr.Error, match="at most 64 axes, but got 65"):
        total(np.float32(2), axes=65)


def test_extents_and_memory():
    with pytest.raises(arr.Error, match=f"extents of at most {2**48}"):
        arr.compile(ABS)(np.empty((2**49, 0), "f4"))
    with pytest.raises(arr.Error, match="cannot allocate"):
        arr.compile(ABS)(np.broadcast_to(np.float32(1), (2**24, 2**24)))
    with pytest.raises(arr.Error, match="cannot allocate"):
        arr.jit(lambda x: jnp.ones(2**46) * x)(np.float32(2))


@pytest.mark.parametrize("threads", [2000, 2**70])
def test_any_number_of_threads_may_be_asked_for(threads):
    assert arr.compile(ABS, threads=threads)(-np.ones((2, 2), "f4")).sum() == 4


@pytest.mark.parametrize(
    ("start", "piece", "count", "limit"),
    [
        (b"", b" ", 2**30 + 1, "larger than the limit"),
        ("func.func @main() ", "{", 20000, "brackets nest deeper"),
        ("letrec main() = ", "(", 20000, "expressions nest deeper"),
    ],
)
def test_text(start, piece, count, limit):
    with pytest.raises(arr.Error, match=limit):
        arr.compile(start + piece * count)


def test_deep_programs_need_no_stack_of_the_caller():
    depth = (
        "letrec depth(n) = if n > 0 then depth(n - 1) / 2 + 1 else 0  main(n: int) = "
        + "(" * 400
        + "depth(n)"
        + ")" * 400
    )
    got = []
    usual = threading.stack_size(1 << 17)
    thread = threading.Thread(target=lambda: got.append(arr.compile(depth)(100_000)))
    thread.start()
    threading.stack_size(usual)
    thread.join()
    assert got == [1]
    with pytest.raises(arr.Error, match="recursion is too deep"):
        arr.compile(depth)(2**40)
