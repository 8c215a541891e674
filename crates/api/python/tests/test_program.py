"""`arr.compile`, and what all calls share: arrays, faults, threads, processes and the cache."""

import concurrent.futures
import multiprocessing
import os
import pickle
import subprocess
import sys
import threading

import arr
import jax.numpy as jnp
import ml_dtypes
import numpy as np
import pytest
import torch

DOUBLE = """func.func @double(%a: tensor<?x?xf32>) -> tensor<?x?xf32> {
  %sum = arith.addf %a, %a : tensor<?x?xf32>
  return %sum : tensor<?x?xf32>
}"""
PICK = """func.func @main(%a: tensor<?xf64>, %i: index) -> f64 {
  %x = arr.extract %a[%i] : tensor<?xf64>
  return %x : f64
}
func.func @pair(%i: i32) -> (i32, i32) { return %i, %i : i32, i32 }"""
SLOW = "letrec main(n: int) = reduce i < n (+) sin(f64(i))"
MATRIX = np.arange(12, dtype=np.float32).reshape(3, 4)


def python(script, **options):
    return subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, timeout=120, check=False, **options
    )


def test_text_files_and_functions(tmp_path):
    (tmp_path / "pick.mlir").write_text(PICK.replace("\n", "\r\n"), encoding="utf-16")
    (tmp_path / "slow.sac").write_text(SLOW)
    for program in (
        arr.compile(PICK),
        arr.compile(tmp_path / "pick.mlir"),
        arr.compile(str(tmp_path / "pick.mlir")),
    ):
        assert program([0.5, 1.5], 1) == 1.5
        assert program.pair(7) == program["pair"](np.int32(7)) == (7, 7)
    assert arr.compile(SLOW)(2) == arr.compile(tmp_path / "slow.sac")(2) == pytest.approx(np.sin(1))
    with pytest.raises(AttributeError, match="'other'.*pair"):
        program.other()
    with pytest.raises(FileNotFoundError):
        arr.compile("missing.mlir")


@pytest.mark.parametrize(
    "array",
    [
        MATRIX,
        MATRIX.T,
        MATRIX[::-1, ::2],
        MATRIX[:0],
        np.broadcast_to(MATRIX[0], (5, 4)),
        MATRIX.astype(">f4"),
        np.frombuffer(b"." + MATRIX.tobytes(), np.float32, offset=1).reshape(3, 4),
        torch.tensor(MATRIX, requires_grad=True).T[1:],
        jnp.asarray(MATRIX),
    ],
)
def test_arrays_come_back_as_their_kind(array):
    result = arr.compile(DOUBLE)(array)
    assert type(result) is type(array)
    assert result.tolist() == (2 * array).tolist()


@pytest.mark.parametrize(
    ("element", "dtype"),
    [
        ("i1", bool),
        ("ui8", np.uint8),
        ("i16", np.int16),
        ("ui64", np.uint64),
        ("f16", np.float16),
        ("bf16", ml_dtypes.bfloat16),
        ("complex<f64>", np.complex128),
    ],
)
def test_element_types(element, dtype):
    ty = f"tensor<?x{element}>"
    result = arr.compile(f"func.func @main(%a: {ty}) -> {ty} {{ return %a : {ty} }}")(
        np.arange(9).astype(dtype)[::2]
    )
    assert result.dtype == dtype and result.flags.writeable
    np.testing.assert_array_equal(result, np.arange(9).astype(dtype)[::2])


@pytest.mark.parametrize("make", ["numpy.ones(n)", "torch.ones(n, dtype=torch.float64)"])
def test_arguments_are_not_copied(make):
    done = python(f"""
import arr, resource, {make.partition(".")[0]}
pick, n = arr.compile({PICK!r}), 50_000_000
array, peak = {make}, lambda: resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
before = peak()
assert pick(array, n - 1) == 1 and peak() - before < 100_000""")
    assert done.returncode == 0, done.stderr


def test_errors_have_their_places():
    with pytest.raises(arr.Error, match="<text>:2:8: error: index 2 is out of range for extent 2"):
        arr.compile(PICK)(np.ones(2), 2)
    with pytest.raises(arr.Error, match="<text>:2:.*error"):
        arr.compile(PICK.replace("%a[", "%b["))
    with pytest.raises(ValueError, match="'quick'"):
        arr.compile(PICK, fp="quick")
    for arguments, message in [
        ((np.ones(2),), "expected 2 inputs"),
        ((np.ones(2, np.float32), 0), "#0 of @main: expected elements of type float64, but got float32"),
        ((np.ones((2, 2)), 0), "argument #0"),
        ((np.ones(2), 0.5), "#1 of @main: expected elements of type int64"),
        ((None, 0), "but got a NoneType"),
    ]:
        with pytest.raises(TypeError, match=message):
            arr.compile(PICK)(*arguments)


def test_reports():
    program = arr.compile(DOUBLE)
    assert "<text>:2:10: remark" in program.explain()
    assert "<text>:2:10" in program.profile(MATRIX)


def test_threads_and_processes():
    double, arrays = arr.compile(DOUBLE), [np.full((500, 500), it, np.float32) for it in range(8)]
    double(arrays[0])
    assert pickle.loads(pickle.dumps(double.double))(MATRIX)[0, 1] == 2
    with concurrent.futures.ThreadPoolExecutor(4) as pool:
        assert [it.mean() for it in pool.map(double, arrays)] == [*range(0, 16, 2)]
    with multiprocessing.get_context("spawn").Pool(2) as pool:
        assert [it.mean() for it in pool.map(double, arrays)] == [*range(0, 16, 2)]
    done = python(f"""
import arr, multiprocessing
slow = arr.compile({SLOW!r})
with multiprocessing.get_context("fork").Pool(2) as pool:
    assert pool.map(slow, [10**6] * 4) == [slow(10**6)] * 4
with multiprocessing.get_context("fork").Pool(2) as pool:
    assert pool.map(slow, [10**6] * 4) == [slow(10**6)] * 4""")
    assert done.returncode == 0, done.stderr


def test_another_thread_can_run_and_interrupt():
    done = python(f"""
import arr, os, signal, threading
slow = arr.compile({SLOW!r})
for _ in range(2):
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
    try:
        slow(10**14)
    except KeyboardInterrupt:
        print("interrupted", slow(1))""")
    assert done.stdout == "interrupted 0.0\n" * 2, done.stderr


def test_a_missing_extra_is_named():
    done = python("""
import sys
sys.modules["jax"] = sys.modules["torch_mlir"] = None
import arr
for attempt in (lambda: arr.jit(abs), lambda: arr.from_onnx("model.onnx")):
    try:
        attempt()
    except ImportError as error:
        print(error)""")
    assert "pip install jax" in done.stdout and "pip install torch-mlir" in done.stdout


def test_the_cache_is_by_program_and_options(compilations):
    for options in [{}, {}, {"threads": 1}, {"fp": "strict"}, {"cpu": "native"}, {"fp": "strict"}]:
        assert arr.compile(DOUBLE, **options)(MATRIX)[0, 1] == 2
    arr.compile(PICK)
    assert len(compilations) == 4


@pytest.mark.parametrize(
    "damage", [lambda it: b"", lambda it: it[:-9], lambda it: it[:999] + b"\xcc" * 99 + it[1098:]]
)
def test_a_damaged_entry_is_replaced(cache, compilations, damage):
    arr.compile(DOUBLE)
    (entry,) = cache.iterdir()
    entry.write_bytes(damage(entry.read_bytes()))
    assert arr.compile(DOUBLE)(MATRIX)[0, 1] == arr.compile(DOUBLE)(MATRIX)[0, 1] == 2
    assert len(compilations) == 2


def test_the_cache_is_bounded(cache, monkeypatch):
    arr.compile(DOUBLE)
    (first,) = cache.iterdir()
    os.utime(first, (0, 0))
    (cache / "notes.txt").write_text("not ours")
    monkeypatch.setenv("ARR_CACHE_BYTES", str(first.stat().st_size * 3 // 2))
    arr.compile(DOUBLE.replace("addf", "mulf"))
    assert not first.exists() and len([*cache.iterdir()]) == 2


def test_a_folder_that_cannot_be_written(cache):
    cache.write_text("a file")
    assert arr.compile(DOUBLE)(MATRIX)[0, 1] == 2


def test_writers_at_once(cache):
    threads = [threading.Thread(target=arr.compile, args=[DOUBLE]) for _ in range(4)]
    for step in (threading.Thread.start, threading.Thread.join):
        for thread in threads:
            step(thread)
    assert len([*cache.iterdir()]) == 1 and arr.compile(DOUBLE)(MATRIX)[0, 1] == 2
