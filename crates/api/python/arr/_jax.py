"""`arr.jit`. JAX traces and lowers a function, and we compile its StableHLO."""

import contextvars
import functools
import inspect
import secrets
import sys
import types
from collections.abc import Callable, Hashable, Iterable
from typing import Any

import jax
import numpy as np
from jax._src.config import trace_context
from jax.extend.core import ClosedJaxpr, jaxpr_as_fun
from jaxlib._jax import dlpack_managed_tensor_to_buffer

from . import _arrays, _native
from ._program import Options, Report, Source, Unit

#: A constant with more elements is passed as memory. A shorter one is of more use in the program's text.
LONGEST_LITERAL = 256
#: Whether we are tracing, so that an `arr.jit` within becomes part of the same program.
_is_tracing = contextvars.ContextVar("is_tracing", default=False)
_flatten = jax.tree_util.default_registry.flatten
_ARRAY = type(jax.device_put(np.zeros(0, np.float32), jax.local_devices(backend="cpu")[0]))
_CPU = jax.local_devices(backend="cpu")[0]

jax.ffi.register_ffi_target("arr_call", _native.xla_handler(), platform="cpu")


def adopt(capsule: Any) -> Any:
    # `jax.dlpack.from_dlpack` takes six times as long.
    return dlpack_managed_tensor_to_buffer(capsule, _CPU, None)


def _is_key(value: Any) -> bool:
    return hasattr(value, "dtype") and bool(jax.dtypes.issubdtype(value.dtype, jax.dtypes.prng_key))


def _bits(value: Any) -> Any:
    return jax.random.key_data(value) if _is_key(value) else value


def _lend(value: Any, expected: str) -> object:
    """As JAX does, this narrows 64-bit arrays unless they are enabled, and fetches those on other devices."""
    if _arrays.is_tensor(value):
        return _arrays.lend(value.to("cpu", getattr(sys.modules["torch"], expected)), expected)
    return _arrays.lend(np.asarray(_bits(value), _arrays.dtype(expected)), expected)


def _abstract(leaf: Any) -> Any:
    if _arrays.is_tensor(leaf):
        dtype = jax.dtypes.canonicalize_dtype(_arrays.dtype(str(leaf.dtype).removeprefix("torch.")))
        return jax.ShapeDtypeStruct(tuple(leaf.shape), dtype)
    aval = jax.typeof(leaf)
    return jax.ShapeDtypeStruct(aval.shape, aval.dtype, weak_type=aval.weak_type)


def _kind(leaf: Any) -> Hashable:
    """What of an argument the program depends on."""
    kind = type(leaf)
    if kind is _ARRAY:
        return (leaf.aval,)
    if kind in (float, int, bool, complex):
        return kind.__name__
    if isinstance(leaf, jax.core.Tracer):
        return None
    return (kind, leaf.shape, leaf.dtype) if hasattr(leaf, "dtype") else (jax.typeof(leaf),)


class Selection:
    """The parameters that `..._argnums` and `..._argnames` name. Where just one is given, it implies the other."""

    def __init__(
        self,
        function: Callable[..., Any],
        numbers: int | Iterable[int] | None,
        names: str | Iterable[str] | None,
    ) -> None:
        self.numbers = {numbers} if isinstance(numbers, int) else set(numbers or ())
        self.names = {names} if isinstance(names, str) else set(names or ())
        if (numbers is None) == (names is None):
            return
        for number, parameter in enumerate(inspect.signature(function).parameters.values()):
            is_named = number in self.numbers or parameter.name in self.names
            if is_named and parameter.kind is parameter.POSITIONAL_OR_KEYWORD:
                self.numbers.add(number)
                self.names.add(parameter.name)

    def places(self, count: int, keywords: Iterable[str]) -> list[int | str]:
        numbers = [it for it in range(count) if it in self.numbers or it - count in self.numbers]
        return [*numbers, *sorted(self.names.intersection(keywords))]


class Traced:
    """A function of flat arguments, traced at one signature and compiled."""

    def __init__(self, name: str, function: Callable[..., Any], leaves: list[Any], options: Options) -> None:
        abstract = [_abstract(leaf) for leaf in leaves]
        token = _is_tracing.set(True)
        try:
            closed, shapes = jax.make_jaxpr(function, return_shape=True)(*abstract)
        finally:
            _is_tracing.reset(token)
        self.shapes, self.tree = _flatten(shapes)
        self.jaxpr, self.threads = closed.jaxpr, options.threads
        self.keys = [number for number, shape in enumerate(self.shapes) if _is_key(shape)]
        is_passed = [isinstance(it, jax.core.Tracer) or np.size(it) > LONGEST_LITERAL for it in closed.consts]
        self.constants = [it for it, passed in zip(closed.consts, is_passed, strict=True) if passed]
        # As in `jax.jit`, a later change to one of NumPy's arrays is not seen.
        self.constants = [it if isinstance(it, jax.Array) else np.array(it) for it in self.constants]
        self.has_tracers = any(isinstance(it, jax.core.Tracer) for it in self.constants)

        def evaluate(*arguments: Any) -> Any:
            given = iter(arguments[len(abstract) :])
            constants = [
                next(given) if passed else it for it, passed in zip(closed.consts, is_passed, strict=True)
            ]
            return jaxpr_as_fun(ClosedJaxpr(self.jaxpr, constants))(*arguments[: len(abstract)])

        self.evaluate = evaluate
        self.parameters = [*abstract, *map(_abstract, self.constants)]
        traced = jax.jit(evaluate, keep_unused=True).trace(*self.parameters)
        source = Source(name, traced.lower(lowering_platforms=("cpu",)).as_text(debug_info=True).encode())
        if not self.has_tracers:
            source = source._replace(fixed=tuple(range(len(abstract), len(abstract) + len(self.constants))))
        self.source, self.options = source, options
        self.donated: list[int] | None = None
        #: What XLA knows it by.
        self.number = 0

    @functools.cached_property
    def unit(self) -> Unit:
        return Unit(self.source.identity(), lambda: self.source, self.options)

    @functools.cached_property
    def function(self) -> _native.Function:
        return self.unit.functions["main"]

    def with_keys(self, results: list[Any]) -> list[Any]:
        for number in self.keys:
            results[number] = jax.random.wrap_key_data(results[number], dtype=self.shapes[number].dtype)
        return results

    def run(self, leaves: list[Any]) -> Any:
        donated = self.donated and [number for number in self.donated if type(leaves[number]) is _ARRAY]
        capsules = self.function.run(leaves + self.constants, _lend, self.threads, True, donated)
        results = [dlpack_managed_tensor_to_buffer(capsule, _CPU, None) for capsule in capsules]
        for number in donated or ():
            leaves[number].delete()
        return self.tree.unflatten(self.with_keys(results) if self.keys else results)

    def run_on_tensors(self, leaves: list[Any]) -> Any:
        results = self.function.run(leaves + self.constants, _lend, self.threads)
        return self.tree.unflatten(map(_arrays.to_torch, results))

    def stage(self, leaves: list[Any]) -> Any:
        """The call within one of JAX's transformations. XLA calls our code, and computes any derivative itself."""
        number = self.number = self.number or secrets.randbits(63) + 1
        self.function.register_with_xla(number, self.threads)
        shapes = [jax.eval_shape(_bits, shape) for shape in self.shapes]
        foreign = jax.ffi.ffi_call("arr_call", shapes, vmap_method="sequential")

        def call(*arguments: Any) -> list[Any]:
            return self.with_keys(list(foreign(*map(_bits, arguments), function=np.uint64(number))))

        differentiable = jax.custom_jvp(call)
        differentiable.defjvp(lambda primals, tangents: jax.jvp(self.evaluate, primals, tangents))
        return self.tree.unflatten(differentiable(*map(jax.numpy.asarray, leaves + self.constants)))


class Jitted:
    """A JAX function that arr compiles, once for each signature."""

    def __init__(
        self,
        function: Callable[..., Any],
        static_argnums: int | Iterable[int] | None = None,
        static_argnames: str | Iterable[str] | None = None,
        donate_argnums: int | Iterable[int] | None = None,
        donate_argnames: str | Iterable[str] | None = None,
        **options: Any,
    ) -> None:
        if not callable(function):
            raise TypeError(f"expected a function, but got {function!r}")
        functools.update_wrapper(self, function, updated=())
        self._recipe = (function, static_argnums, static_argnames, donate_argnums, donate_argnames), options
        self._function, self._options = function, Options(**options)
        self._static = Selection(function, static_argnums, static_argnames)
        self._donated = Selection(function, donate_argnums, donate_argnames)
        self._has_static = bool(self._static.numbers or self._static.names)
        self._traced: dict[Hashable, Traced] = {}
        self._calls: dict[Hashable, Callable[[list[Any]], Any]] = {}

    def __call__(self, /, *arguments: Any, **keywords: Any) -> Any:
        leaves, key = self._signature(arguments, keywords)
        call = self._calls.get(key)
        if call is not None and not _is_tracing.get():
            return call(leaves)
        if _is_tracing.get():
            return self._function(*arguments, **keywords)
        traced = self._trace(leaves, key)
        if traced.has_tracers or None in key[3:]:
            return traced.stage(leaves)
        call = self._calls[key] = traced.run_on_tensors if any(map(_arrays.is_tensor, leaves)) else traced.run
        return call(leaves)

    def _signature(
        self,
        arguments: tuple[Any, ...],
        keywords: dict[str, Any],
        outline: Callable[[Any], Any] | None = None,
    ) -> tuple[list[Any], tuple[Any, ...]]:
        """The arrays among the arguments, and all that a trace depends on."""
        static: tuple[Any, ...] = ()
        if self._has_static:
            given: dict[Any, Any] = {**dict(enumerate(arguments)), **keywords}
            places = self._static.places(len(arguments), keywords)
            static = tuple((place, type(given[place]), given[place]) for place in places)
            try:
                hash(static)
            except TypeError as error:
                raise ValueError(f"a static argument must be hashable: {error}") from None
            arguments = tuple(None if number in places else it for number, it in enumerate(arguments))
            keywords = {name: it for name, it in keywords.items() if name not in places}
        leaves, tree = _flatten((arguments, keywords))
        return leaves, (
            tree,
            static,
            trace_context(),
            *map(_kind, map(outline, leaves) if outline else leaves),
        )

    def _trace(self, leaves: list[Any], key: tuple[Any, ...]) -> Traced:
        key = (*key[:3], *map(_abstract, leaves))
        if key in self._traced:
            return self._traced[key]
        tree, static = key[:2]

        def flat(*tracers: Any) -> Any:
            arguments, keywords = tree.unflatten(tracers)
            given = {**dict(enumerate(arguments)), **keywords, **{place: it for place, _, it in static}}
            return self._function(*[given.pop(number) for number in range(len(arguments))], **given)

        traced = Traced(f"<{getattr(self, '__name__', 'function')}>", flat, leaves, self._options)
        arguments, keywords = tree.unflatten(range(len(leaves)))
        numbers = {**dict(enumerate(arguments)), **keywords}
        if places := self._donated.places(len(arguments), keywords):
            traced.donated = _flatten([numbers[it] for it in places])[0]
        if not traced.has_tracers:
            self._traced[key] = traced
        return traced

    def explain(self, /, *arguments: Any, **keywords: Any) -> Report:
        """Each kernel's schedule, and why anything is slow, by Python line."""
        return self._trace(*self._signature(arguments, keywords)).unit.explain()

    def profile(self, /, *arguments: Any, **keywords: Any) -> Report:
        """The time of each kernel, by Python line."""
        leaves, key = self._signature(arguments, keywords)
        traced = self._trace(leaves, key)
        return traced.unit.profile("main", leaves + traced.constants, _lend)

    def clear_cache(self) -> None:
        """Forgets what was compiled in this process."""
        self._traced.clear()
        self._calls.clear()

    def __get__(self, instance: object, owner: object = None) -> Any:
        return self if instance is None else types.MethodType(self, instance)

    def __reduce__(self) -> str | tuple[Any, ...]:
        # As a decorator this has taken the function's name, by which that would be pickled.
        name = getattr(self, "__qualname__", "")
        if getattr(sys.modules.get(self.__module__), name, None) is self:
            return name
        return functools.partial(Jitted, **self._recipe[1]), self._recipe[0]
