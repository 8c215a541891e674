"""Runs ops on each of the legalised element types, and compares the results with NumPy's."""

import subprocess
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

Array = Any
Conversion = Callable[[Array], Array]
RANDOM = np.random.default_rng(0)
WAYS = [["--interpret"], [], ["--cpu", "x86-64"]]


def run(name: str, source: str, inputs: list[Array], count: int, flags: list[str]) -> list[Array]:
    Path(name).write_text(source)
    for number, array in enumerate(inputs):
        np.save(f"in{number}.npy", array)
        flags = [*flags, "--input", f"in{number}.npy"]
    outputs = [word for number in range(count) for word in ("--output", f"out{number}.npy")]
    subprocess.run(["arr-run", name, "--fp", "strict", *flags, *outputs], check=True)
    return [np.load(f"out{number}.npy") for number in range(count)]


def elementwise(element: str, ops: list[tuple[str, str]]) -> str:
    """A map of two arrays, with a result for each op and its type."""
    array = f"tensor<?x{element}>"
    results = ", ".join(f"tensor<?x{ty}>" for _, ty in ops)
    lines = "\n".join(f"%v{number} = {text}" for number, (text, _) in enumerate(ops))
    yielded = ", ".join(f"%v{number}" for number in range(len(ops)))
    returned = ", ".join(f"%r#{number}" for number in range(len(ops)))
    return f"""func.func @main(%a: {array}, %b: {array}) -> ({results}) {{
      %r:{len(ops)} = arr.map (%x = %a : {array}, %y = %b : {array}) -> ({results}) {{
        {lines}
        arr.yield {yielded} : {", ".join(ty for _, ty in ops)}
      }}
      return {returned} : {results}
    }}"""


def to_bf16(singles: Array) -> Array:
    bits = singles.astype("f4").view("u4").astype("u8")
    rounded = ((bits + 0x7FFF + (bits >> 16 & 1)) >> 16).astype("u2")
    return np.where(np.isnan(singles), np.uint16(0x7FC0), rounded).view("V2")


def from_bf16(halves: Array) -> Array:
    return (halves.view("u2").astype("u4") << 16).view("f4")


def halves(name: str, dtype: str, encode: Conversion, decode: Conversion) -> None:
    """Every bit pattern is a left operand."""
    left = np.arange(1 << 16, dtype="u2").view(dtype)
    right = RANDOM.permutation(left)
    x, y = decode(left), decode(right)
    rounded = {
        "arith.addf %x, %y": x + y,
        "arith.mulf %x, %y": x * y,
        "arith.divf %x, %y": x / y,
        "arith.maximumf %x, %y": np.maximum(x, y),
        "math.sqrt %x": np.sqrt(x),
        "math.floor %x": np.floor(x),
        "arith.negf %x": -x,
    }
    ops = [(f"{op} : {name}", name) for op in rounded]
    ops += [(f"arith.cmpf olt, %x, %y : {name}", "i1"), (f"arith.extf %x : {name} to f64", "f64")]
    for way in WAYS:
        *results, less, wide = run("half.mlir", elementwise(name, ops), [left, right], len(ops), way)
        for (op, exact), result in zip(rounded.items(), results, strict=True):
            assert result.dtype == left.dtype
            np.testing.assert_array_equal(decode(result), decode(encode(exact)), op)
        np.testing.assert_array_equal(less, x < y)
        np.testing.assert_array_equal(wide, x.astype("f8"))
    print(f"{name}: right")


def complexes(dtype: str, part: str) -> None:
    ty, info = f"complex<{part}>", np.finfo(dtype)

    def some() -> Array:
        return (RANDOM.uniform(-2, 2, 500) + 1j * RANDOM.uniform(-2, 2, 500)).astype(dtype)

    def check(x: Array, y: Array, expected: dict[str, Array]) -> None:
        ops = [(f"complex.{op} : {ty}", ty if np.iscomplexobj(z) else part) for op, z in expected.items()]
        for way in WAYS:
            results = run("complex.mlir", elementwise(ty, ops), [x, y], len(ops), way)
            for (op, exact), result in zip(expected.items(), results, strict=True):
                assert result.dtype == exact.dtype
                np.testing.assert_allclose(result, exact, 300 * float(info.eps), err_msg=op)

    x, y = some(), some()
    functions = {
        f"{name} %x": getattr(np, name)(x)
        for name in ["exp", "log", "sin", "cos", "tan", "tanh", "sqrt", "abs", "angle"]
    }
    arithmetic = {"add %x, %y": x + y, "sub %x, %y": x - y, "mul %x, %y": x * y, "div %x, %y": x / y}
    others = {"pow %x, %y": x**y, "conj %x": x.conj(), "neg %x": -x, "im %x": x.imag, "sign %x": x / abs(x)}
    check(x, y, functions | arithmetic | others | {"rsqrt %x": 1 / np.sqrt(x), "expm1 %x": np.expm1(x)})
    # The squares of these parts overflow, or vanish.
    for scale in (info.max / 16, info.tiny * 4096):
        far = x * scale
        check(far, y * scale, {"div %x, %y": x / y, "abs %x": abs(x) * scale, "sqrt %x": np.sqrt(far)})
    print(f"{dtype}: right")


def unsigned() -> None:
    for bits in (8, 16, 32, 64):
        x, y = (RANDOM.integers(1, 1 << bits, 99, f"u{bits // 8}") for _ in range(2))
        own, signless = f"ui{bits}", f"i{bits}"
        ops = [(f"builtin.unrealized_conversion_cast %{it} : {own} to {signless}", signless) for it in "xy"]
        ops += [(f"arith.divui %v0, %v1 : {signless}", signless)]
        ops += [(f"builtin.unrealized_conversion_cast %v2 : {signless} to {own}", own)]
        for way in WAYS[:2]:
            quotients = run("unsigned.mlir", elementwise(own, ops), [x, y], len(ops), way)[-1]
            assert quotients.dtype == x.dtype
            np.testing.assert_array_equal(quotients, x // y)
    print("unsigned: right")


def sorts() -> None:
    floats = RANDOM.standard_normal(300_000).astype("f4")
    floats[::1000] = np.resize([np.nan, -np.nan, np.inf, -0.0, 0.0], 300)
    few = RANDOM.integers(-3, 3, 200_000).astype("i1")
    for ty, keys in [("f32", floats), ("i8", few), ("i64", RANDOM.integers(-(1 << 62), 1 << 62, 150_000))]:
        source = f"""letrec main(a: {ty}[N]) =
          let (s, p) = sort(a, map i < N i); (t, q) = sort(a, map i < N N - i) in (s, p, map i < 20 q[i])"""
        order = np.argsort(keys, kind="stable")
        for threads in "13":
            ordered, positions, first = run("sort.sac", source, [keys], 3, ["--threads", threads])
            np.testing.assert_array_equal(positions, order)
            assert ordered.tobytes() == keys[order].tobytes()
            np.testing.assert_array_equal(first, len(keys) - order[:20])
    print("sorts: right")


with np.errstate(all="ignore"):
    halves("f16", "f2", lambda singles: singles.astype("f2"), lambda values: values.astype("f4"))
    halves("bf16", "V2", to_bf16, from_bf16)
    complexes("complex64", "f32")
    complexes("complex128", "f64")
    unsigned()
    sorts()
