"""`arr.jit` behaves as `jax.jit` does."""

import collections
import pickle

import arr
import jax
import jax.numpy as jnp
import numpy as np
import pytest
import torch

X = np.linspace(0, 1, 6, dtype=np.float32)
Point = collections.namedtuple("Point", "x y")


@arr.jit(static_argnames="power")
def raised(x, power=2):
    """To a power."""
    return x**power


def test_trees_and_keywords():
    def function(point, *, scales):
        return {"sum": point.x * scales["x"] + point.y, "rest": [None, (point.y,)], "none": 3}

    arguments, keywords = (Point(X, 2),), {"scales": {"x": 1.5, "unused": X}}
    ours, theirs = arr.jit(function)(*arguments, **keywords), jax.jit(function)(*arguments, **keywords)
    assert isinstance(ours["sum"], jax.Array)
    jax.tree.map(lambda x, y: np.testing.assert_allclose(x, y, rtol=1e-6, strict=True), ours, theirs)
    assert arr.jit(lambda: None)() is None


def test_one_compilation_for_each_signature(compilations):
    traces = []
    fast = arr.jit(lambda x, n: traces.append(n) or x * n, static_argnums=1)
    for x, n in [(X, 2), (X + 1, 2), (jnp.asarray(X), 2), (X.astype(float), 2), (X, 3), (X[1:], 3), (X, 2)]:
        np.testing.assert_allclose(fast(x, n), x * n)
    assert traces == [2, 3, 3] and len(compilations) == 3
    with pytest.raises(ValueError, match="hashable"):
        fast(X, [2])


def test_decorators_methods_and_pickles():
    class Scale:
        @arr.jit(static_argnums=0)
        def apply(self, x):
            return 2 * x

    assert Scale().apply(4) == 8
    assert (raised(2.0), raised(2.0, 3), raised(x=2.0, power=4)) == (4, 8, 16)
    assert raised.__doc__ == "To a power." and pickle.loads(pickle.dumps(raised)) is raised
    assert pickle.loads(pickle.dumps(arr.jit(abs, fp="fast")))(-2) == 2


def test_types_follow_jax():
    fast = arr.jit(lambda x, y: x * y)
    assert fast(X.astype(float), 2.0).dtype == np.float32
    assert (
        fast(X.astype(jnp.bfloat16), 2.0).dtype == fast(jnp.ones(2, jnp.bfloat16), 2.0).dtype == jnp.bfloat16
    )
    with jax.enable_x64():
        assert fast(X.astype(float), 2.0).dtype == np.float64
    assert torch.equal(fast(torch.arange(4)[::2], 2), torch.tensor([0, 4], dtype=torch.int32))


def test_random_keys():
    def step(key):
        key, own = jax.random.split(key)
        return key, jax.random.uniform(own, (3,))

    for ours in (arr.jit(step), jax.jit(arr.jit(step))):
        (key, numbers), expected = ours(jax.random.key(1)), step(jax.random.key(1))
        assert key == expected[0] and numbers.tolist() == expected[1].tolist()


def test_donation():
    step = arr.jit(lambda x, i: x.at[i].set(1.0), donate_argnums=0)
    first = jnp.zeros(1000)
    second = step(first, 1)
    address = second.unsafe_buffer_pointer()
    third = step(second, 2)
    assert first.is_deleted() and second.is_deleted() and third.unsafe_buffer_pointer() == address
    # Memory that something else still reads is left alone.
    view = np.asarray(third)
    assert step(third, 3).sum() == 3 and view.sum() == 2


def test_large_constants_are_memory(compilations):
    weights = np.arange(10_000, dtype=np.float32)
    assert arr.jit(lambda i: jnp.asarray(weights)[i])(9_999) == 9_999
    assert len(compilations[0].text) < 20_000


def test_within_transformations(compilations):
    def function(x):
        return (jnp.sin(x) * x).sum()

    fast = arr.jit(function)
    assert "arr_call" in jax.jit(fast).lower(X).as_text()
    for transform in [
        lambda f: jax.jit(lambda x: f(2 * x) + 1),
        jax.grad,
        jax.vmap,
        lambda f: lambda x: jax.lax.scan(lambda sum, it: (sum + f(it), sum), 0.0, x)[1],
        lambda f: arr.jit(lambda x: f(x) * 2),
        lambda f: jax.jit(lambda x: arr.jit(lambda y: f(x) + y)(1.0)),
    ]:
        np.testing.assert_allclose(transform(fast)(X), transform(function)(X), rtol=1e-5)


def test_reports_and_errors_name_python_lines():
    def function(x):
        return jnp.tanh(x @ x).sum(0)

    place, x = f"test_jit.py:{function.__code__.co_firstlineno + 1}:", np.ones((64, 64), np.float32)
    assert place in arr.jit(function).explain(x) and place in arr.jit(function).profile(x)
    with pytest.raises(arr.Error, match=r"test_jit.py:\d+:\d+: error: .*float(s)? of 16"):
        arr.jit(lambda x: x.astype(jnp.float8_e5m2) * 2)(X)
