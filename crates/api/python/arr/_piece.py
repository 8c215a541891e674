"""One rank's part of an array."""

import dataclasses
from typing import Any


@dataclasses.dataclass(frozen=True)
class Piece:
    """The `elements` that this rank has of an array of `shape`. They are `whole[indices]`."""

    elements: Any
    shape: tuple[int, ...]
    #: A result has them. Those of an argument are checked, if it has any.
    indices: tuple[slice, ...] | None = None
