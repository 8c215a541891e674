"""Programs as text, their options, and their compiled functions."""

import dataclasses
import os
import re
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, Literal, NamedTuple, TypedDict, Unpack

from . import _arrays, _cache, _native

FloatMode = Literal["strict", "contract", "fast"]


class Keywords(TypedDict, total=False):
    fp: FloatMode | None
    cpu: str | None
    unchecked: bool
    disable: Sequence[str]
    threads: int | None


@dataclasses.dataclass(frozen=True)
class Options:
    """The options of `arr-run`. One that is left out keeps the value that the program states."""

    fp: FloatMode | None = None
    cpu: str | None = None
    unchecked: bool = False
    disable: Sequence[str] = ()
    #: It has no effect on the code.
    threads: int | None = dataclasses.field(default=None, repr=False)

    def __post_init__(self) -> None:
        if self.fp not in (None, "strict", "contract", "fast"):
            raise ValueError(f"expected 'strict', 'contract' or 'fast' for fp, but got {self.fp!r}")
        if self.threads is not None and self.threads < 1:
            raise ValueError(f"expected at least 1 thread, but got {self.threads}")
        if self.threads is not None:
            object.__setattr__(self, "threads", min(self.threads, sys.maxsize))


class Source(NamedTuple):
    name: str
    text: bytes
    is_sac: bool = False
    #: The parameters of `main` that get the same values in every call.
    fixed: tuple[int, ...] = ()

    def identity(self) -> list[bytes]:
        return [repr((self.name, self.is_sac, self.fixed)).encode(), self.text]


class Report(str):
    """Lines of text, which a prompt shows as they are."""

    __slots__ = ()

    def __repr__(self) -> str:
        return str(self)


class Unit:
    """A compiled program. `identity` determines what `source` gives, which is called only if the cache fails."""

    def __init__(self, identity: list[bytes], source: Callable[[], Source], options: Options) -> None:
        self.source, self.options = source, options
        self.key = _cache.key([*identity, repr(options).encode()])
        image = _cache.read(self.key)
        if image is None:
            image = _native.compile_image(source(), options)
            _cache.write(self.key, image)
        self.functions = {function.name: function for function in _native.load_image(image)}

    def explain(self) -> Report:
        return Report("\n".join(_native.remarks(self.source(), self.options)))

    def profile(
        self, name: str, arguments: Sequence[object], convert: Callable[[Any, str], object]
    ) -> Report:
        (function,) = (it for it in _native.compile_timed(self.source(), self.options) if it.name == name)
        return Report(function.profile(arguments, convert, self.options.threads))


def results(made: list[Any]) -> Any:
    return made[0] if len(made) == 1 else tuple(made) or None


class Function:
    """A public function of a program. It gives one array, or a tuple of several."""

    def __init__(self, program: "Program", unit: Unit, name: str) -> None:
        self._program, self._unit, self._native = program, unit, unit.functions[name]

    def __call__(self, *arguments: object) -> Any:
        made = self._native.run(arguments, _arrays.lend, self._unit.options.threads)
        return results([*map(_arrays.maker(arguments), made)])

    def profile(self, *arguments: object) -> Report:
        """The time of each kernel."""
        return self._unit.profile(self._native.name, arguments, _arrays.lend)

    def __reduce__(self) -> tuple[Any, ...]:
        return Program.__getitem__, (self._program, self._native.name)


class Program:
    """A compiled program. Each public function is an attribute and an item. A call goes to `main`, or to the only one."""

    def __init__(self, source: Source, options: Options) -> None:
        self._unit = Unit(source.identity(), lambda: source, options)
        self._functions = {name: Function(self, self._unit, name) for name in self._unit.functions}
        self._entry = next(iter(self._functions)) if len(self._functions) == 1 else "main"

    def __getitem__(self, name: str) -> Function:
        if name not in self._functions:
            raise KeyError(
                f"expected a public function {name!r}, but the program has {list(self._functions)}"
            )
        return self._functions[name]

    def __getattr__(self, name: str) -> Function:
        try:
            return self[name]
        except KeyError as error:
            raise AttributeError(*error.args) from None

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._functions]

    def __call__(self, *arguments: object) -> Any:
        return self[self._entry](*arguments)

    def explain(self) -> Report:
        """Each kernel's schedule, and why anything is slow."""
        return self._unit.explain()

    def profile(self, *arguments: object) -> Report:
        """The time of each kernel."""
        return self[self._entry].profile(*arguments)

    def __reduce__(self) -> tuple[Any, ...]:
        return Program, (self._unit.source(), self._unit.options)


def compile(program: str | bytes | os.PathLike[str], /, **options: Unpack[Keywords]) -> Program:
    """Compiles the text, the bytecode or the file of a program in `arr`, `linalg`, StableHLO or SaC-λ."""
    if isinstance(program, bytes):
        source = Source("<bytes>", program)
    elif isinstance(program, os.PathLike) or os.path.exists(program) or re.fullmatch(r"[^=\n{]+", program):
        source = Source(os.fspath(program), Path(program).read_bytes(), Path(program).suffix == ".sac")
    else:
        source = Source("<text>", program.encode(), is_sac="func.func" not in program)
    return Program(source, Options(**options))
