"""The arrays of NumPy, JAX and PyTorch, on their way in and out. Only a library that is loaded can have made one."""

import sys
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ._native import Buffer

Maker = Callable[[Buffer], Any]


def _is(module: str, name: str, value: object) -> bool:
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_tensor(value: object) -> bool:
    return _is("torch", "Tensor", value)


def dtype(name: str) -> "np.dtype[Any]":
    if name != "bfloat16":
        return np.dtype(name)
    types = sys.modules.get("ml_dtypes")
    return np.dtype(types.bfloat16 if types else "V2")


def lend(value: Any, expected: str) -> object:
    """`value` as a buffer or a DLPack capsule. Only Python's own numbers and lists take the `expected` type."""
    if is_tensor(value):
        value = value.detach().resolve_conj().resolve_neg()
        return sys.modules["torch"].utils.dlpack.to_dlpack(value)
    if type(value) in (bool, int, float, complex, list, tuple):
        given = np.asarray(value)
        if given.size == 0 or "buifc".find(given.dtype.kind) in range(_widest_kind(expected) + 1):
            given = np.asarray(value, dtype(expected))
        value = given
    if not isinstance(value, np.ndarray | np.generic):
        return value.__dlpack__() if hasattr(value, "__dlpack__") else value
    array = np.asarray(value)
    if array.dtype.kind == "V" and array.dtype.itemsize == 2 and expected == "bfloat16":
        array = array.view(np.uint16)
    return np.require(array, array.dtype.newbyteorder("="), ["A", "C"])


def _widest_kind(name: str) -> int:
    return {"boo": 0, "uin": 2, "int": 2, "com": 4}.get(name[:3], 3)


def shape(value: Any) -> tuple[int, ...]:
    return tuple(value.shape if hasattr(value, "shape") else np.shape(value))


def to_numpy(result: Buffer) -> Any:
    return np.ndarray(result.shape, dtype(result.dtype), result)  # type: ignore[arg-type]


def to_torch(result: Buffer) -> Any:
    return sys.modules["torch"].from_dlpack(result.capsule())


def to_jax(result: Buffer) -> Any:
    from ._jax import adopt

    return adopt(result.capsule())


def maker(arguments: Sequence[object]) -> Maker:
    """What makes results of the kind of the first argument that is PyTorch's or JAX's, and else of NumPy's."""
    for argument in arguments:
        if type(argument) is np.ndarray:
            continue
        if is_tensor(argument):
            return to_torch
        if _is("jax", "Array", argument):
            return to_jax
    return to_numpy
