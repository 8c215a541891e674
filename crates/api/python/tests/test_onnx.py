"""`arr.from_onnx`."""

import pickle

import arr
import numpy as np
import onnx
import pytest
from onnx import TensorProto, helper, numpy_helper

RANDOM = np.random.default_rng(0)
WEIGHTS, TABLE = RANDOM.standard_normal((2, 64, 64), np.float32)


def save(path, opset=17, last="Softmax", **options):
    nodes = [
        helper.make_node("Constant", [], ["table"], value=numpy_helper.from_array(TABLE)),
        helper.make_node("Gather", ["table", "ids"], ["rows"]),
        helper.make_node("Add", ["rows", "input.1"], ["sum"]),
        helper.make_node("MatMul", ["sum", "weights"], ["scores"]),
        helper.make_node(last, ["scores"], ["shares"], axis=1),
        helper.make_node("Reshape", ["scores", "shape"], ["flat"]),
    ]
    value = helper.make_tensor_value_info
    inputs = [value("ids", TensorProto.INT64, ["batch"]), value("input.1", TensorProto.FLOAT, ["batch", 64])]
    outputs = [value("shares", TensorProto.FLOAT, ["batch", 64]), value("flat", TensorProto.FLOAT, [None])]
    constants = [
        numpy_helper.from_array(WEIGHTS, "weights"),
        numpy_helper.from_array(np.array([-1]), "shape"),
    ]
    graph = helper.make_graph(nodes, "a graph", inputs, outputs, constants)
    onnx.save(helper.make_model(graph, opset_imports=[helper.make_opsetid("", opset)]), path, **options)
    return path


def check(model, batch):
    ids, x = RANDOM.integers(0, 64, batch), RANDOM.standard_normal((batch, 64), np.float32)
    scores = (TABLE[ids] + x) @ WEIGHTS
    for shares, flat in [model(ids, x), model(ids, **{"input.1": x}), model({"input.1": x, "ids": ids})]:
        np.testing.assert_allclose(flat, scores.ravel(), atol=1e-4)
        np.testing.assert_allclose(shares, np.exp(scores) / np.exp(scores).sum(1, keepdims=True), atol=1e-4)


@pytest.mark.parametrize("options", [{}, {"opset": 11}, {"save_as_external_data": True, "size_threshold": 0}])
def test_files(tmp_path, compilations, options):
    model = arr.from_onnx(save(tmp_path / "model.onnx", **options))
    assert (model.input_names, model.output_names) == (["ids", "input.1"], ["shares", "flat"])
    check(model, 2)
    check(pickle.loads(pickle.dumps(model)), 2)
    assert len(compilations) == 1 and len(compilations[0].text) < WEIGHTS.nbytes


def test_an_extent_that_changes_becomes_dynamic(tmp_path, compilations):
    model = arr.from_onnx(save(tmp_path / "model.onnx"))
    for batch in (1, 3, 8, 1):
        check(model, batch)
    assert len(compilations) == 2


def test_errors(tmp_path):
    model, ids = arr.from_onnx(save(tmp_path / "model.onnx")), np.zeros(2, np.int64)
    with pytest.raises(TypeError, match="expected the inputs.*input.1"):
        model(ids=ids, other=ids)
    with pytest.raises(TypeError, match=r"expected the shape \(None, 64\)"):
        model(ids, WEIGHTS[:2, :3])
    with pytest.raises(arr.Error, match="Hardest"):
        arr.from_onnx(save(tmp_path / "unknown.onnx", last="Hardest"))(ids, WEIGHTS[:2])
    (tmp_path / "cut.onnx").write_bytes((tmp_path / "model.onnx").read_bytes()[:999])
    save(tmp_path / "apart.onnx", save_as_external_data=True, location="gone.data")
    (tmp_path / "gone.data").unlink()
    for name in ("cut.onnx", "apart.onnx"):
        with pytest.raises(arr.Error, match=f"{name}: error: cannot read"):
            arr.from_onnx(tmp_path / name)


def test_unsigned_output(tmp_path):
    value = helper.make_tensor_value_info
    cast = helper.make_node("Cast", ["x"], ["y"], to=TensorProto.UINT8)
    graph = helper.make_graph(
        [cast], "g", [value("x", TensorProto.INT32, [2])], [value("y", TensorProto.UINT8, [2])]
    )
    onnx.save(helper.make_model(graph, opset_imports=[helper.make_opsetid("", 17)]), tmp_path / "m.onnx")
    assert arr.from_onnx(tmp_path / "m.onnx")(np.array([200, 7], np.int32)).tolist() == [200, 7]
