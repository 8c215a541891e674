"""Compiles array programs to native code: JAX functions, ONNX files, MLIR and SaC-λ.

`torch.compile(module, backend="arr")` needs no import of this package.
"""

from __future__ import annotations

import functools
import os
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, Unpack, overload

from ._extras import need
from ._native import VERSION, Error
from ._piece import Piece
from ._program import Keywords, Options, Program, compile

if TYPE_CHECKING:
    from ._grid import Distributed
    from ._jax import Jitted
    from ._onnx import Model

__all__ = ["Error", "Piece", "Program", "compile", "from_onnx", "jit"]
__version__ = VERSION


class _JitKeywords(Keywords, total=False):
    static_argnums: int | Iterable[int] | None
    static_argnames: str | Iterable[str] | None
    donate_argnums: int | Iterable[int] | None
    donate_argnames: str | Iterable[str] | None


@overload
def jit(function: Callable[..., Any], /, **keywords: Unpack[_JitKeywords]) -> Jitted: ...
@overload
def jit(function: Callable[..., Any], /, *, grid: str, **keywords: Unpack[_JitKeywords]) -> Distributed: ...
@overload
def jit(*, grid: str, **keywords: Unpack[_JitKeywords]) -> Callable[[Callable[..., Any]], Distributed]: ...
@overload
def jit(**keywords: Unpack[_JitKeywords]) -> Callable[[Callable[..., Any]], Jitted]: ...
def jit(function: Callable[..., Any] | None = None, /, **keywords: Any) -> Any:
    """As `jax.jit`, with the options of `compile` too. With a `grid`, calls are spread over MPI ranks."""
    if function is None:
        return functools.partial(jit, **keywords)
    need("jax", "jax")
    if "grid" in keywords:
        need("mpi", "mpi4py")
        from ._grid import Distributed

        return Distributed(function, **keywords)
    from ._jax import Jitted

    return Jitted(function, **keywords)


def from_onnx(path: str | os.PathLike[str], **options: Unpack[Keywords]) -> Model:
    """The model in an ONNX file. It takes its inputs in order or by name, and is compiled at its first call."""
    need("onnx", "onnx", "torch_mlir")
    from ._onnx import Model

    return Model(path, Options(**options))
