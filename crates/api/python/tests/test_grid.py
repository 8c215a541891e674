"""The test starts this file on three ranks, where it makes each check."""

import subprocess
import sys
from pathlib import Path

import pytest

MPIRUN = Path(__file__).resolve().parents[4] / "test" / "mpirun.sh"


def results_equal_jax(ranks):
    def step(u, w, count):
        for _ in range(count):
            u = (jnp.roll(u, 1, 0) + jnp.roll(u, -1, 0)) / 2
        return {"u": u, "gram": u.T @ u @ w, "sums": jnp.cumsum(u[:, 0]), "z": jnp.sort(u[:, 1]) * 1j}

    u, w = (np.random.default_rng(1).integers(0, 8, it).astype("f4") for it in [(100_000, 4), (4, 4)])
    fast, expected = arr.jit(step, grid="auto", static_argnums=2), jax.jit(step, static_argnums=2)(u, w, 2)
    own = fast.indices(ranks, jax.ShapeDtypeStruct(u.shape, u.dtype), w, 2)[0]
    assert u[own].size < u.size / 2
    assert "reduction: " in fast.explain(ranks, u, w, 2)
    for given in arr.Piece(u[own], u.shape), u:
        for name, piece in fast(ranks, given, w, 2).items():
            assert piece.shape == expected[name].shape
            np.testing.assert_allclose(piece.elements, expected[name][piece.indices], rtol=1e-4)


def a_result_goes_back_in(ranks):
    halve, x = arr.jit(lambda x: x / 2, grid="3"), np.arange(90_000, dtype="f4")
    piece = halve(ranks, halve(ranks, x))
    assert piece.indices == (slice(30_000 * ranks.rank, 30_000 * (ranks.rank + 1)),)
    assert (piece.elements == x[piece.indices] / 4).all()


def a_wrong_piece_raises_on_every_rank(ranks):
    fast, x = arr.jit(jnp.sum, grid="auto"), np.ones(90_000, "f4")
    with pytest.raises(TypeError if ranks.rank == 1 else arr.Error, match="expected array #0 at"):
        fast(ranks, arr.Piece(x[: 7 if ranks.rank == 1 else 30_000], x.shape))
    assert fast(ranks, x).elements == 90_000
    with pytest.raises(arr.Error, match="expected 2 ranks"):
        arr.jit(jnp.sum, grid="2")(ranks, x)


def test_on_three_ranks():
    subprocess.run(["sh", MPIRUN, "-n", "3", sys.executable, "-m", "mpi4py", __file__], check=True)


if __name__ == "__main__":
    import arr
    import jax
    import jax.numpy as jnp
    import numpy as np
    from mpi4py import MPI

    for check in results_equal_jax, a_result_goes_back_in, a_wrong_piece_raises_on_every_rank:
        check(MPI.COMM_WORLD)
