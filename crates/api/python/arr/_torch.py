"""The backend of `torch.compile`. Dynamo and AOTAutograd give graphs of ATen ops, whose weights are arguments."""

import copy
import functools
import importlib.metadata
import itertools
import operator
from collections.abc import Callable, Sequence
from typing import Any

import torch
from torch._dynamo.backends.common import aot_autograd

from . import _arrays, _native
from ._decompositions import decompositions
from ._extras import need
from ._program import Options, Source, Unit
from ._torch_mlir import to_linalg

aten = torch.ops.aten


def backend(
    graph: Any, inputs: Sequence[Any], options: dict[str, Any] | None = None, mode: object = None
) -> Any:
    """`options` are those of `arr.compile`. Every `mode` gives the same code."""
    need("torch", "torch_mlir")
    compiler = functools.partial(_compile, options=Options(**options or {}))
    compilers = {
        "fw_compiler": compiler,
        "inference_compiler": functools.partial(compiler, is_inference=True),
    }
    return aot_autograd(**compilers, decompositions=decompositions())(graph, inputs)


def _read_sizes_from_tensors(graph: Any) -> None:
    """A dynamic extent comes as an argument of its own, which the compiler could not know to equal its tensor's."""
    arguments = graph.find_nodes(op="placeholder")
    axes: dict[str, tuple[Any, int]] = {}
    for node in arguments:
        for axis, extent in enumerate(getattr(node.meta["val"], "shape", ())):
            axes.setdefault(str(extent), (node, axis))
    for node in arguments:
        if isinstance(node.meta["val"], torch.SymInt) and str(node.meta["val"]) in axes:
            with graph.inserting_after(arguments[-1]):
                size = graph.call_function(aten.sym_size.int, axes[str(node.meta["val"])])
            size.meta = node.meta
            node.replace_all_uses_with(size)


def _flatten_before_views(graph: Any) -> None:
    """torch-mlir guesses which dynamic axes a view merges, and may guess wrong. The symbols of their extents tell."""

    def products(shape: Sequence[Any]) -> list[Any]:
        extents = (it.node.expr if isinstance(it, torch.SymInt) else it for it in shape)
        return list(itertools.accumulate(extents, operator.mul, initial=1))

    for view in graph.find_nodes(op="call_function", target=aten.view.default):
        source, shape = view.args[0], view.args[0].meta["val"].shape
        kept = products(view.meta["val"].shape)
        cuts = [axis for axis, size in enumerate(products(shape)[:-1]) if size in kept]
        for start, end in reversed(list(itertools.pairwise([*cuts, len(shape)]))):
            if end - start > 1 and any(isinstance(it, torch.SymInt) for it in shape[start:end]):
                with graph.inserting_before(view):
                    flat = graph.call_function(aten.flatten.using_ints, (source, start, end - 1))
                flat.meta = {**view.meta, "val": source.meta["val"].flatten(start, end - 1)}
                flat.meta.pop("tensor_meta", None)
                view.update_arg(0, source := flat)


def _source(graph: Any) -> Source:
    from torch_mlir import ir
    from torch_mlir.dialects import torch as dialect
    from torch_mlir.extras.fx_importer import FxImporter

    context = ir.Context()
    dialect.register_dialect(context)
    importer = FxImporter(context=context)
    function = importer.import_stateless_graph(graph, func_name="main")
    function.attributes["torch.assume_strict_symbolic_shapes"] = ir.UnitAttr.get(context)
    pipeline = "torchdynamo-export-to-torch-backend-pipeline{backend-legal-ops=aten.flatten.using_ints}"
    return to_linalg("<torch.compile>", importer.module.operation, pipeline)


def _identity(module: Any) -> list[bytes]:
    versions = [torch.__version__, importlib.metadata.version("torch-mlir")]
    literals = [getattr(module, node.target) for node in module.graph.find_nodes(op="get_attr")]
    tensors = [
        it.contiguous().reshape(-1).view(torch.uint8).numpy().tobytes()
        for it in literals
        if torch.is_tensor(it)
    ]
    return [repr(versions).encode(), module.print_readable(print_output=False).encode(), *tensors]


class Code:
    """A graph's code. It packs the `weights` once, until they are seen to change, and from then on in each call."""

    def __init__(
        self, identity: list[bytes], source: Callable[[], Source], options: Options, weights: tuple[int, ...]
    ) -> None:
        self.identity, self.source, self.options = identity, source, options
        self.current = self.compile(weights)
        self.first: object = None

    def compile(self, fixed: tuple[int, ...]) -> tuple[tuple[int, ...], _native.Function]:
        unit = Unit(
            [*self.identity, repr(fixed).encode()], lambda: self.source()._replace(fixed=fixed), self.options
        )
        return fixed, unit.functions["main"]

    def run(self, arguments: list[Any]) -> list[Any]:
        (fixed, function), lent = self.current, [*map(_capsule, arguments)]
        if fixed:
            # A write through `.data` changes no version.
            versions = [0 if arguments[it].is_inference() else arguments[it]._version for it in fixed]
            state = versions, _native.sample([lent[it] for it in fixed])
            self.first = self.first or state
            if state != self.first:
                _, function = self.current = self.compile(())
        return function.run(lent, _arrays.lend, self.options.threads, True)


def _is_view(node: Any) -> bool:
    """Whether `node` is a view, or one of a list of them. `as_strided` depends on an order of elements that ours may not have."""
    if node.target is operator.getitem:
        return _is_view(node.args[0])
    return getattr(node.target, "is_view", False) and node.target is not torch.ops.aten.as_strided.default


def _view_sources(node: Any) -> list[Any]:
    """The array and the numbers from which views alone lead to `node`."""
    return (
        [it for operand in node.all_input_nodes for it in _view_sources(operand)]
        if _is_view(node)
        else [node]
    )


def _compile(
    module: Any, inputs: Sequence[Any], options: Options, is_inference: bool = False
) -> Callable[[list[Any]], list[Any]]:
    graph = copy.deepcopy(module.graph)
    graph.owning_module = module
    arguments, end = graph.find_nodes(op="placeholder"), graph.find_nodes(op="output")[0]
    outputs = list(module.graph.find_nodes(op="output")[0].args[0])
    # With symbolic sizes, PyTorch rebuilds an output that is a view from its strides and offset, so those must be a view's.
    is_symbolic = any(isinstance(it.meta.get("val"), torch.SymInt) for it in arguments)
    # An output may also be an argument as it is, or a constant such as `None`.
    needed = [it for it in end.args[0] if isinstance(it, torch.fx.Node)]
    viewed = {source for it in needed if _is_view(it) for source in _view_sources(it)}
    if is_symbolic:
        needed = [source for it in needed for source in _view_sources(it)]
    computed = list(dict.fromkeys(it for it in needed if it not in arguments))
    end.args = (tuple(computed),)
    for node in reversed(graph.nodes):
        if _is_view(node) and not node.users:
            graph.erase_node(node)
    places = {node.name: number for number, node in enumerate([*arguments, *computed])}
    _read_sizes_from_tensors(graph)
    _flatten_before_views(graph)
    passed = [number for number, node in enumerate(arguments) if node.users]
    numbers = [number for number, node in enumerate(computed) if not torch.is_tensor(node.meta["val"])]
    dtypes = [getattr(node.meta["val"], "dtype", None) for node in computed]
    # Our arrays are row-major, and a view may need the order that PyTorch would have given its source.
    orders = [
        (number, node.meta["val"].dim_order())
        for number, node in enumerate(computed)
        if node in viewed and number not in numbers and not node.meta["val"].is_contiguous()
    ]
    for node in arguments:
        if not node.users:
            graph.erase_node(node)

    static = torch._guards.TracingContext.get().fw_metadata.static_input_indices if is_inference else []
    weights = tuple(place for place, number in enumerate(passed) if number in static)
    with torch._subclasses.fake_tensor.unset_fake_temporarily():
        code = (
            Code(_identity(module), functools.cache(lambda: _source(graph)), options, weights)
            if computed
            else None
        )

    def run(given: list[Any]) -> list[Any]:
        capsules = code.run([given[number] for number in passed]) if code else []
        # torch-mlir gives unsigned bytes no sign.
        made = [
            it.view(dtype) if dtype is torch.uint8 else it
            for it, dtype in zip(map(_from_capsule, capsules), dtypes, strict=True)
        ]
        for number in numbers:
            made[number] = made[number].item()
        for number, order in orders:
            made[number] = torch.empty_permuted(made[number].shape, order, dtype=dtypes[number]).copy_(
                made[number]
            )
        values = given + made

        def value(node: Any) -> Any:
            if node.name in places:
                return values[places[node.name]]
            return node.target(*torch.fx.map_arg(node.args, value), **node.kwargs)

        return [value(it) if isinstance(it, torch.fx.Node) else it for it in outputs]

    run._boxed_call = True  # type: ignore[attr-defined]
    return run


_from_capsule = torch._C._from_dlpack


def _capsule(value: Any) -> object:
    is_plain = isinstance(value, torch.Tensor) and not value.is_conj() and not value.is_neg()
    return torch._C._to_dlpack(value) if is_plain else value
