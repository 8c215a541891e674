"""`arr.jit(f, grid=...)`, whose calls take an `mpi4py` communicator and each rank's pieces."""

import functools
import math
import os
import re
import socket
from collections.abc import Callable
from typing import Any

import jax
import numpy as np
from mpi4py import MPI

from . import _arrays, _native
from ._jax import Jitted, Traced, _bits
from ._piece import Piece
from ._program import Report


class Link:
    """The messages of compiled code. `src/grid.rs` calls these, with views of its own memory."""

    def __init__(self, communicator: Any) -> None:
        self.ranks = communicator
        self.requests: dict[int, Any] = {}

    def minimum(self, values: memoryview) -> None:
        self.ranks.Allreduce(MPI.IN_PLACE, [values, MPI.INT64_T], MPI.MIN)

    def all_gather(self, mine: memoryview, everyones: memoryview) -> None:
        self.ranks.Allgather(mine, everyones)

    def all_to_all(self, outgoing: memoryview, incoming: memoryview) -> None:
        self.ranks.Alltoall(outgoing, incoming)

    def broadcast(self, root: int, data: memoryview) -> None:
        self.ranks.Bcast(data, root)

    def post(self, peer: int, is_outgoing: int, data: memoryview) -> int:
        request = (self.ranks.Isend if is_outgoing else self.ranks.Irecv)(data, peer, 0)
        self.requests[id(request)] = request
        return id(request)

    def wait(self, ticket: int) -> None:
        self.requests.pop(ticket).Wait()


class Ranks:
    """What we keep with a communicator: a duplicate, so that our messages never meet the caller's."""

    def __init__(self, communicator: Any) -> None:
        self.duplicate = communicator.Dup()
        self.world = _native.World(Link(self.duplicate), communicator.rank, communicator.size)
        cores = socket.gethostname(), os.sched_getaffinity(0)
        self.threads = max(1, len(cores[1]) // self.duplicate.allgather(cores).count(cores))

    @staticmethod
    @functools.cache
    def key() -> int:
        return int(MPI.Comm.Create_keyval(delete_fn=lambda _communicator, _key, it: it.duplicate.Free()))

    @staticmethod
    def of(communicator: Any) -> "Ranks":
        if not isinstance(communicator, MPI.Intracomm):
            raise TypeError(f"expected an intra-communicator first, but got a {type(communicator).__name__}")
        if communicator.Get_attr(Ranks.key()) is None:
            communicator.Set_attr(Ranks.key(), Ranks(communicator))
        ranks: Ranks = communicator.Get_attr(Ranks.key())
        return ranks

    def agree(self, attempt: Callable[[], Any]) -> Any:
        """What `attempt` gives, unless it raises on some rank. The others would otherwise wait for that one for ever."""
        try:
            outcome = attempt()
        except Exception as error:
            self.duplicate.allgather(f"rank {self.duplicate.rank} failed: {error}")
            raise
        for problem in filter(None, self.duplicate.allgather(None)):
            raise _native.Error(problem)
        return outcome


def _slices(runs: list[list[tuple[int, int]]], rank: int) -> tuple[slice, ...]:
    """Placement chooses blocks, or deals single indices round. Either is a slice."""

    def of_axis(runs: list[tuple[int, int]]) -> slice:
        step = runs[1][0] - runs[0][0] if len(runs) > 1 else None
        return slice(runs[0][0], runs[-1][1], step) if runs else slice(0, 0)

    if any(axis != [(0, 2)] for axis in runs[rank:]):
        raise _native.Error("expected both parts of each complex number on one rank; state the grid's shape")
    return tuple(map(of_axis, runs[:rank]))


def _stored_shape(array: Any) -> tuple[int, ...]:
    return (*array.shape, 2) if array.dtype.kind == "c" else array.shape


def _outline(leaf: Any) -> Any:
    return (
        jax.ShapeDtypeStruct(leaf.shape, jax.dtypes.result_type(leaf.elements))
        if isinstance(leaf, Piece)
        else leaf
    )


def _own(number: int, leaf: Any, outline: Any, indices: tuple[slice, ...]) -> Any:
    """This rank's elements of an argument, which may be given whole."""
    elements = np.asarray(leaf.elements) if isinstance(leaf, Piece) else np.asarray(_bits(leaf))[indices]
    shape = tuple(len(range(extent)[it]) for extent, it in zip(outline.shape, indices, strict=True))
    if isinstance(leaf, Piece) and (elements.shape != shape or leaf.indices not in (None, indices)):
        raise TypeError(f"expected array #{number} at {indices}, but got {leaf.indices or elements.shape}")
    return _arrays.lend(np.asarray(elements, outline.dtype), outline.dtype.name)


class Placed:
    """A traced function, compiled for a number of ranks."""

    def __init__(self, traced: Traced, grid: str, ranks: Ranks) -> None:
        shape = f"auto:{ranks.duplicate.size}" if grid == "auto" else grid
        if grid != "auto" and (size := math.prod(map(int, re.findall(r"\d+", grid)))) != ranks.duplicate.size:
            raise _native.Error(f"expected {size} ranks for the grid {grid}, but got {ranks.duplicate.size}")
        functions, self.remarks = _native.compile_for_grid(traced.source, traced.options, shape)
        (self.function,) = (it for it in functions if it.name == "main")
        self.traced, self.outlines = traced, [jax.eval_shape(_bits, it) for it in traced.parameters]
        self.shapes = [_stored_shape(it) for it in self.outlines]

    def indices(self, ranks: Ranks) -> list[tuple[slice, ...]]:
        runs = ranks.world.indices(self.function, self.shapes)
        return [_slices(it, outline.ndim) for it, outline in zip(runs, self.outlines, strict=True)]


class Distributed:
    """A JAX function that arr spreads over the ranks of a communicator. Every rank must make the same calls."""

    def __init__(self, function: Callable[..., Any], grid: str, **keywords: Any) -> None:
        functools.update_wrapper(self, function, updated=())
        self._local, self._grid = Jitted(function, **keywords), grid
        self._placed: dict[tuple[Traced, int], Placed] = {}

    def _place(
        self, ranks: Ranks, arguments: tuple[Any, ...], keywords: dict[str, Any]
    ) -> tuple[Placed, list[Any], Any]:
        leaves, key = self._local._signature(arguments, keywords, _outline)
        traced = self._local._trace([*map(_outline, leaves)], key)
        if (traced, ranks.duplicate.size) not in self._placed:
            self._placed[traced, ranks.duplicate.size] = Placed(traced, self._grid, ranks)
        return self._placed[traced, ranks.duplicate.size], leaves, key[0]

    def indices(self, communicator: Any, /, *arguments: Any, **keywords: Any) -> Any:
        """For each array among the positional arguments, the slices of it that this rank is to have.

        An argument may be a `jax.ShapeDtypeStruct`.
        """
        ranks = Ranks.of(communicator)
        placed, leaves, tree = self._place(ranks, arguments, keywords)
        return tree.unflatten(placed.indices(ranks)[: len(leaves)])[0]

    def explain(self, communicator: Any, /, *arguments: Any, **keywords: Any) -> Report:
        """Where each nest runs, what is sent, and each kernel's schedule."""
        return Report("\n".join(self._place(Ranks.of(communicator), arguments, keywords)[0].remarks))

    def __call__(self, communicator: Any, /, *arguments: Any, **keywords: Any) -> Any:
        def prepare() -> tuple[Placed, list[Any]]:
            placed, leaves, _ = self._place(ranks, arguments, keywords)
            given = zip(leaves + placed.traced.constants, placed.outlines, placed.indices(ranks), strict=True)
            return placed, [_own(number, *it) for number, it in enumerate(given)]

        ranks = Ranks.of(communicator)
        placed, pieces = ranks.agree(prepare)
        results = []
        for shape, runs, buffer in ranks.world.run(
            placed.function, pieces, placed.shapes, placed.traced.threads or ranks.threads
        ):
            elements = _arrays.to_numpy(buffer)
            results.append(Piece(elements, tuple(shape[: elements.ndim]), _slices(runs, elements.ndim)))
        return placed.traced.tree.unflatten(results)
