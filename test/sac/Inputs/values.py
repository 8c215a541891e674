"""SaC-λ's types and scalar operations in NumPy, as the manual defines them."""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

#: A NumPy scalar or array.
Value = Any
#: A number, or the name of a parameter.
Extent = int | str

DTYPES = {
    "bool": np.bool_,
    "i8": np.int8,
    "i16": np.int16,
    "i32": np.int32,
    "i64": np.int64,
    "int": np.int64,
    "f32": np.float32,
    "f64": np.float64,
}
FLOATS = ["f32", "f64"]
INTEGERS = ["i8", "i16", "i32", "i64", "int"]


@dataclass(frozen=True)
class Type:
    element: str
    shape: tuple[Extent, ...] = ()

    def __str__(self) -> str:
        return self.element + (f"[{', '.join(map(str, self.shape))}]" if self.shape else "")


def fits(amount: Value) -> Value:
    return (amount >= 0) & (amount < 8 * amount.dtype.itemsize)


def shift_left(x: Value, amount: Value) -> Value:
    return np.where(fits(amount), x << amount, np.zeros_like(x))


def shift_right(x: Value, amount: Value) -> Value:
    return np.where(fits(amount), x >> amount, -(x < 0).astype(x.dtype))


def divide(x: Value, y: Value) -> Value:
    return x / y if x.dtype.kind == "f" else (x - np.fmod(x, y)) // y


def convert(x: Value, element: str) -> Value:
    """Floats saturate, and NaN is 0."""
    if x.dtype.kind != "f" or element in FLOATS:
        return x.astype(DTYPES[element])
    limits = np.iinfo(DTYPES[element])
    whole = [0 if np.isnan(y) else int(min(max(float(y), limits.min), limits.max)) for y in np.ravel(x)]
    return np.array(whole, DTYPES[element]).reshape(x.shape)


OPERATIONS: dict[str, Callable[[Value, Value], Value]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": divide,
    "%": np.fmod,
    "&": operator.and_,
    "|": operator.or_,
    "^": operator.xor,
    "&&": operator.and_,
    "||": operator.or_,
    "<<": shift_left,
    ">>": shift_right,
    "min": np.minimum,
    "max": np.maximum,
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "++": lambda x, y: np.concatenate([np.atleast_1d(x), np.atleast_1d(y)]),
}


def identity(operation: str, element: str) -> Value:
    dtype = DTYPES[element]
    if operation in ("min", "max"):
        return dtype(np.iinfo(dtype).max if operation == "min" else np.iinfo(dtype).min)
    return dtype({"*": 1, "&": -1, "&&": 1}.get(operation, 0))
