"""`arr.from_onnx`. The weights leave the graph, to become arguments, and torch-mlir lowers the rest."""

import copy
import importlib.metadata
import math
import os
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import onnx

from . import _arrays
from ._native import Error
from ._program import Options, Report, Source, Unit, results
from ._torch_mlir import to_linalg

#: A tensor with more elements is a weight. A shorter one may be a shape or an axis, which lowering has to know.
LONGEST_LITERAL = 16
#: torch-mlir knows many ops only in their forms from this version on.
LEAST_OPSET = 17

Shapes = tuple[tuple[int | None, ...], ...]


def _take_weights(graph: Any, folder: Path) -> list[Any]:
    """Makes the large constants of `graph` its last inputs, and gives their arrays."""
    for node in [it for it in graph.node if it.op_type == "Constant" and it.attribute[0].name == "value"]:
        node.attribute[0].t.name = node.output[0]
        graph.initializer.append(node.attribute[0].t)
        graph.node.remove(node)
    names = {tensor.name for tensor in graph.initializer}
    inputs, literals, weights = [it for it in graph.input if it.name not in names], [], []
    for tensor in graph.initializer:
        array = onnx.numpy_helper.to_array(tensor, str(folder))
        if math.prod(tensor.dims) > LONGEST_LITERAL:
            inputs.append(onnx.helper.make_tensor_value_info(tensor.name, tensor.data_type, tensor.dims))
            weights.append(array)
        else:
            literals.append(onnx.numpy_helper.from_array(array, tensor.name))
    for field, items in [(graph.input, inputs), (graph.initializer, literals)]:
        del field[:]
        field.extend(items)
    return weights


def _lower(name: str, model: Any) -> Source:
    from torch_mlir.dialects import torch as dialect
    from torch_mlir.extras import onnx_importer
    from torch_mlir.ir import Context

    try:
        if any(it.domain in ("", "ai.onnx") and it.version < LEAST_OPSET for it in model.opset_import):
            model = onnx.version_converter.convert_version(model, LEAST_OPSET)
        info = onnx_importer.ModelInfo(onnx.shape_inference.infer_shapes(model, data_prop=True))
        context = Context()
        dialect.register_dialect(context)
        module = info.create_module(context=context).operation
        onnx_importer.NodeImporter.define_function(info.main_graph, module).import_all()
    except (RuntimeError, onnx.shape_inference.InferenceError, onnx_importer.OnnxImportError) as error:
        raise Error(f"{name}: error: {error}") from None
    return to_linalg(name, module, "torch-onnx-to-torch-backend-pipeline")


def _with_sign(array: Any, output: Any) -> Any:
    """torch-mlir gives unsigned bytes no sign."""
    if output.type.tensor_type.elem_type != onnx.TensorProto.UINT8:
        return array
    return array.view(sys.modules["torch"].uint8 if _arrays.is_tensor(array) else "uint8")


class Model:
    """An ONNX model. It gives one array, or a tuple in the order of `output_names`.

    It is compiled for the shapes of its first call. An extent that a later call changes becomes dynamic.
    """

    def __init__(self, path: str | os.PathLike[str], options: Options) -> None:
        from google.protobuf.message import DecodeError

        self._path, self._options = Path(path), options
        try:
            model = onnx.load(self._path, "protobuf", load_external_data=False)
            if not model.graph.output:
                raise Error(f"{path}: error: expected an ONNX model with outputs")
            self._weights = _take_weights(model.graph, self._path.parent)
        except (DecodeError, onnx.checker.ValidationError, ValueError) as error:
            raise Error(f"{path}: error: cannot read an ONNX model: {error}") from None
        model.graph.name = "main"
        # A copy does not keep the memory of what was deleted.
        self._model = onnx.load_from_string(model.SerializeToString())
        self._inputs = self._model.graph.input[: len(model.graph.input) - len(self._weights)]
        self.input_names: list[str] = [it.name for it in self._inputs]
        self.output_names: list[str] = [it.name for it in model.graph.output]
        self._units: dict[Shapes, Unit] = {}

    def __call__(self, /, *inputs: Any, **named: Any) -> Any:
        arrays = self._in_order(inputs, named)
        made = (
            self._unit(arrays)
            .functions["main"]
            .run(arrays + self._weights, _arrays.lend, self._options.threads)
        )
        return results([*map(_with_sign, map(_arrays.maker(arrays), made), self._model.graph.output)])

    def explain(self, /, *inputs: Any, **named: Any) -> Report:
        """Each kernel's schedule, and why anything is slow."""
        return self._unit(self._in_order(inputs, named)).explain()

    def profile(self, /, *inputs: Any, **named: Any) -> Report:
        """The time of each kernel."""
        arrays = self._in_order(inputs, named)
        return self._unit(arrays).profile("main", arrays + self._weights, _arrays.lend)

    def _in_order(self, inputs: Sequence[Any], named: Mapping[str, Any]) -> list[Any]:
        if len(inputs) == 1 and isinstance(inputs[0], Mapping):
            return self._in_order((), {**inputs[0], **named})
        rest = self.input_names[len(inputs) :]
        if len(inputs) > len(self.input_names) or set(named) != set(rest):
            raise TypeError(
                f"expected the inputs {self.input_names}, but got {len(inputs)} in order and {list(named)}"
            )
        return [*inputs, *(named[name] for name in rest)]

    def _unit(self, arrays: list[Any]) -> Unit:
        shapes = tuple(map(_arrays.shape, arrays))
        if shapes not in self._units:
            self._check(shapes)
            self._units[shapes] = self._compile_for(shapes)
        return self._units[shapes]

    def _check(self, shapes: Shapes) -> None:
        for value, shape in zip(self._inputs, shapes, strict=True):
            stated = [it.dim_value if it.dim_value > 0 else None for it in value.type.tensor_type.shape.dim]
            fits = len(stated) == len(shape) and all(
                it in (None, own) for it, own in zip(stated, shape, strict=True)
            )
            if value.type.tensor_type.HasField("shape") and not fits:
                raise TypeError(f"expected the shape {tuple(stated)} for {value.name!r}, but got {shape}")

    def _compile_for(self, shapes: Shapes) -> Unit:
        earlier = [it for it in self._units if [*map(len, it)] == [*map(len, shapes)]]
        general = tuple(
            tuple(
                extent if all(it[number][axis] == extent for it in earlier) else None
                for axis, extent in enumerate(shape)
            )
            for number, shape in enumerate(shapes)
        )
        if general not in self._units:
            try:
                self._units[general] = self._compile(general)
            except Error:
                if general == shapes:
                    raise
                return self._compile(shapes)
        return self._units[general]

    def _compile(self, shapes: Shapes) -> Unit:
        model = copy.deepcopy(self._model)
        for value, shape in zip(model.graph.input, shapes, strict=False):
            axes = value.type.tensor_type.shape.dim
            for axis, extent in enumerate(shape):
                dimension = axes[axis] if axis < len(axes) else axes.add()
                if extent is not None:
                    dimension.dim_value = extent
                elif not dimension.dim_param:
                    dimension.dim_param = f"{value.name}.{axis}"
        # What the file says of other shapes may be stale, or less than inference finds.
        del model.graph.value_info[:]
        versions = repr([self._path.name, onnx.__version__, importlib.metadata.version("torch-mlir")])
        fixed = tuple(range(len(shapes), len(shapes) + len(self._weights)))
        identity = [versions.encode(), repr(fixed).encode(), model.SerializeToString()]
        return Unit(identity, lambda: _lower(self._path.name, model)._replace(fixed=fixed), self._options)

    def __reduce__(self) -> tuple[Any, ...]:
        return Model, (self._path.absolute(), self._options)
