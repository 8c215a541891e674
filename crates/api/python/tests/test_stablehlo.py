"""Each op that JAX emits gives XLA's values."""

import arr
import jax
import jax.numpy as jnp
import numpy as np
import pytest
from jax import lax
from jax.scipy import linalg

RANDOM = np.random.default_rng(0)
A, B = RANDOM.standard_normal((2, 5, 7), np.float32)
I, J = RANDOM.integers(-40, 40, (2, 5, 7), np.int32)
Z = (A + 1j * B).astype(np.complex64)
IMAGE, KERNEL = (
    RANDOM.standard_normal((2, 4, 6, 5), np.float32),
    RANDOM.standard_normal((6, 2, 3, 2), np.float32),
)


def each(names, *arguments):
    return [getattr(lax, name)(*arguments) for name in names.split()]


def agree(ours, theirs, tolerance=2e-5):
    for x, y in zip(jax.tree.leaves(ours), jax.tree.leaves(theirs), strict=True):
        assert (x.shape, x.dtype) == (y.shape, y.dtype)
        if jnp.issubdtype(y.dtype, jnp.inexact):
            np.testing.assert_allclose(np.asarray(x, complex), np.asarray(y, complex), tolerance, tolerance)
        else:
            np.testing.assert_array_equal(x, y)


def random_bits(algorithm):
    state = jnp.arange(4, dtype=jnp.uint32)
    return [lax.rng_bit_generator(state, shape, algorithm=algorithm) for shape in [(3,), (4, 6)]]


def sharded(x):
    mesh = jax.sharding.Mesh(jax.devices()[:1], "x")
    return lax.with_sharding_constraint(x + 1, jax.NamedSharding(mesh, jax.P("x")))


PROGRAMS = {
    "floats": lambda a, b, *_: (
        each("add sub mul div rem max min atan2 nextafter lt le eq ne ge gt", a, b),
        each("abs neg sign ceil floor round exp expm1 sin cos tan tanh logistic cbrt is_finite square", a),
        each("log log1p sqrt rsqrt", abs(a)),
        [lax.pow(abs(a), b), jnp.round(a), lax.clamp(-0.5, a, 0.5), lax.select(a < b, a, b), lax.reduce_precision(a, 5, 10)],
    ),
    "special": lambda a, b, *_: (
        each("asinh atan sinh cosh erf erfc bessel_i1e", a),
        each("asin acos atanh erf_inv", jnp.tanh(a)),
        each("acosh lgamma digamma", abs(a) + 1),
        [lax.zeta(abs(a) + 2, abs(b) + 1), lax.polygamma(jnp.ones_like(a), abs(a) + 1)],
    ),
    "integers": lambda a, b, i, j, z: (
        each("add sub mul div rem max min bitwise_and bitwise_or bitwise_xor", i, j),
        each("shift_left shift_right_logical shift_right_arithmetic", i, j),
        each("abs neg sign bitwise_not population_count clz", i),
        each("div rem max lt", i.astype(np.uint8), j.astype(np.uint8)),
    ),
    "complex": lambda a, b, i, j, z: (
        each("abs real imag conj exp log sqrt sin tanh neg", z),
        [lax.complex(a, b), z * z[::-1], z / z[::-1], z.T @ z],
    ),
    "conversions": lambda a, b, i, *_: (
        [(a * 99).astype(it) for it in (bool, np.int8, np.uint16, np.float16, jnp.bfloat16, np.complex64)],
        [lax.bitcast_convert_type(a, np.int8), lax.bitcast_convert_type(i[:, :2].astype(np.uint16), np.uint32)],
    ),
    "movement": lambda a, b, i, *_: [
        a.T, a[::-1], a.reshape(7, 5), a[1:4, ::3], jnp.concatenate([a, b], 1), jnp.broadcast_to(a, (2, 5, 7)),
        lax.pad(a, 9.0, [(-1, 2, 1), (1, -2, 0)]), lax.iota(np.uint8, 4), lax.optimization_barrier((a, i)), sharded(a),
    ],
    "indexing": lambda a, b, i, j, z: [
        lax.dynamic_slice(a, i[0, :2], (2, 3)), lax.dynamic_update_slice(a, b[:2, :3], j[0, :2]), a[i % 9, j % 7],
        jnp.take_along_axis(a, j % 7, 1), a.at[1].set(2.0), a.at[i[:, 0] % 6].add(b), a.at[i % 5, j % 7].max(b),
    ],
    "reductions": lambda a, b, i, *_: [
        a.sum(), a.max(0), a.argmin(1), (i > 0).any(1), jnp.cumsum(i, 1), lax.cummax(a, 0, reverse=True), jnp.sort(a, 0),
        jnp.argsort(i), lax.top_k(a, 3), lax.reduce_window(a, 0.0, lax.add, (2, 3), (1, 2), "SAME", (1, 2), (2, 1)),
        jax.grad(lambda x: (lax.reduce_window(x, -jnp.inf, lax.max, (2, 2), (2, 1), "VALID") ** 2).sum())(a),
    ],
    "products": lambda a, b, i, j, z: [
        a @ b.T, jnp.einsum("ij,ij->j", a, b), jnp.matmul(i.astype(np.int8).T, j.astype(np.int8), preferred_element_type=np.int32),
        lax.conv_general_dilated(IMAGE * a[0, 0], KERNEL, (2, 1), [(1, 2), (-1, 1)], (1, 2), (2, 1), feature_group_count=2),
    ],
    "control": lambda a, b, i, *_: [
        lax.cond(i[0, 0] > 0, jnp.sin, jnp.cos, a), lax.switch(i[0, 1], [jnp.sin, jnp.cos, jnp.tanh], a),
        lax.while_loop(lambda x: x.sum() < 99, lambda x: abs(x) * 2, a), lax.scan(lambda s, x: (s * x + 1, s), b[0], a),
        lax.fori_loop(0, i[0, 2] % 5, lambda k, x: x.at[k].mul(2), a), lax.composite(lambda x: x * x, "our.square")(a),
    ],
    "random": lambda *_: [
        jax.random.bits(jax.random.key(0), (9,)),
        random_bits(lax.RandomAlgorithm.RNG_THREE_FRY),
        random_bits(lax.RandomAlgorithm.RNG_PHILOX),
        random_bits(lax.RandomAlgorithm.RNG_DEFAULT),
    ],
    "fourier": lambda a, b, i, j, z: [
        jnp.fft.fft(z), jnp.fft.ifft2(z), jnp.fft.rfft(a), jnp.fft.rfftn(IMAGE * a[0, 0], axes=(1, 2, 3)), jnp.fft.irfft(z),
        jnp.fft.irfft2(z, (5, 13)),
    ],
}  # fmt: skip


@pytest.mark.parametrize("name", PROGRAMS)
def test_ops(name):
    agree(arr.jit(PROGRAMS[name])(A, B, I, J, Z), jax.jit(PROGRAMS[name])(A, B, I, J, Z))


def adjoint(x):
    return x.conj().swapaxes(-1, -2)


def factorisations(tall):
    """What does not depend on the signs of vectors."""
    square, wide, column = adjoint(tall) @ tall, adjoint(tall), adjoint(tall)[..., :2]
    singular = square.at[..., 1].set(0)
    results = [lax.linalg.lu(it) for it in (tall, wide, singular)]
    results += [
        jnp.linalg.cholesky(square),
        jnp.linalg.cholesky(-square),
        jnp.linalg.solve(square, column),
        jnp.linalg.det(singular),
    ]
    for matrix in (tall, wide, singular):
        q, r = jnp.linalg.qr(matrix, "complete")
        u, s, v = jnp.linalg.svd(matrix, full_matrices=False)
        results += [q @ r, adjoint(q) @ q, s, u * s[..., None, :] @ v, jnp.linalg.svdvals(matrix)]
    q, r, order = linalg.qr(tall, pivoting=True)
    u = jnp.linalg.svd(tall)[0]
    values, vectors = jnp.linalg.eigh(square, UPLO="U", symmetrize_input=False)
    results += [q @ r, order, adjoint(u) @ u, values, vectors * values[..., None, :] @ adjoint(vectors)]
    general = tall[..., : square.shape[-1], :]
    values, left, right = lax.linalg.eig(general)
    results += [
        jnp.sort(abs(values)),
        general @ right - right * values[..., None, :],
        jnp.linalg.norm(right, axis=-2),
    ]
    results += [adjoint(left) @ general - values[..., None] * adjoint(left)]
    results += [lax.linalg.tridiagonal_solve(*jnp.moveaxis(square, -2, 0)[:3], column)]
    for left_side, lower, transpose_a, conjugate_a, unit in [
        (1, 1, 0, 0, 0),
        (1, 0, 1, 1, 1),
        (0, 1, 1, 0, 0),
        (0, 0, 0, 1, 1),
    ]:
        results.append(
            lax.linalg.triangular_solve(
                square + general,
                general,
                left_side=left_side,
                lower=lower,
                transpose_a=transpose_a,
                conjugate_a=conjugate_a,
                unit_diagonal=unit,
            )
        )
    return results


@pytest.mark.parametrize(
    ("dtype", "size"), [("float32", 4), ("float64", 70), ("complex64", 5), ("complex128", 40)]
)
def test_factorisations(dtype, size):
    real, imaginary = np.random.default_rng(1).standard_normal((2, 2, 3 * size, size)) / size**0.5
    tall = (real + 1j * imaginary if "complex" in dtype else real).astype(dtype)
    with jax.enable_x64(size > 9):
        # XLA can deadlock on two cores when it runs several batched factorisations at once.
        theirs = jax.tree.map(lambda *it: np.stack(it), *map(jax.jit(factorisations), tall))
        agree(arr.jit(factorisations)(tall), theirs, 1e-8 if size > 9 else 1e-3)


def test_dynamic_extents():
    def function(x, y):
        rows = x.shape[0]
        return [
            x @ y.T, x.reshape(-1)[::2], jnp.cumsum(x, 0), jnp.pad(x, ((1, rows), (0, 0))), x.mean(0), jnp.arange(rows) * 2,
            jnp.concatenate([x, y])[::-1], jnp.sort(x, 0), x[jnp.arange(rows) // 2], lax.top_k(x.T, rows), jnp.fft.rfft(x),
            lax.fori_loop(0, rows, lambda i, it: it.at[i].add(1), x), jnp.linalg.cholesky(x @ x.T + 9 * jnp.eye(rows)),
            jax.random.uniform(jax.random.key(0), (rows, 2)), lax.conv(x[None], y[None, :1, :2].repeat(rows, 1), (1,), "SAME"), jnp.linalg.svdvals(x),
        ]  # fmt: skip

    shapes = [jax.ShapeDtypeStruct((it, 7), np.float32) for it in jax.export.symbolic_shape("m, n")]
    program = arr.compile(jax.export.export(jax.jit(function))(*shapes).mlir_module())
    for rows in (2, 5):
        agree(program(A[:rows], B[:3]), jax.jit(function)(A[:rows], B[:3]))
    with pytest.raises(arr.Error, match="Expected value >= 1"):
        program(A[:0], B)


def test_a_portable_artifact_is_refused():
    with pytest.raises(arr.Error, match="portable artifact; save its text"):
        arr.compile(bytes(jax.export.export(jax.jit(jnp.sin))(A).mlir_module_serialized))
