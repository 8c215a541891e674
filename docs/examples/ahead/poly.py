"""Calls a library that arr-compile has made, with ctypes and NumPy."""

# RUN: arr-compile %S/poly.sac -o %t.so --prefix poly
# RUN: %{python-with-numpy} %s %t.so | FileCheck %s
#
# CHECK: [ 1.  6. 17.]

import ctypes
import sys
import weakref

import numpy as np
from numpy.typing import ArrayLike, NDArray

library = ctypes.CDLL(sys.argv[1])
library.poly_error.restype = ctypes.c_char_p


def evaluate(coefficients: ArrayLike, points: ArrayLike) -> NDArray[np.float64]:
    """Copies neither an input that is a contiguous vector of doubles, nor the result."""
    c, xs = (np.ascontiguousarray(array, np.float64).ravel() for array in (coefficients, points))
    data, shape = ctypes.POINTER(ctypes.c_double)(), (ctypes.c_int64 * 1)()
    if library.poly_evaluate(c.ctypes, c.ctypes.shape, xs.ctypes, xs.ctypes.shape, ctypes.byref(data), shape):
        raise RuntimeError(library.poly_error().decode())
    result: NDArray[np.float64] = np.ctypeslib.as_array(data, tuple(shape))
    weakref.finalize(result, library.poly_free, data)
    return result


print(evaluate([1, 2, 3], np.arange(3.0)))
