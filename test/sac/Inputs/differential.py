"""Runs random SaC-λ programs, and compares their results with NumPy's.

The interpreter runs what the front end gives it, so it cannot judge the front end.
"""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from generator import INT, NAMES, SIZES, Generator, Scope
from terms import Bindings
from values import DTYPES, Type, Value

DEPTH = 4
RESULTS = 3


def program(seed: int) -> tuple[str, Bindings, tuple[Value, ...]]:
    """The text, the arguments and the results."""
    generator, rng = Generator(seed), np.random.default_rng(seed)
    types = dict.fromkeys(SIZES, INT) | {name: generator.type() for name in NAMES[:3]}
    body = generator.several([generator.type() for _ in range(RESULTS)], Scope(types, DEPTH))
    generator.define("main", [f"{name}: {ty}" for name, ty in types.items()], body)
    sizes = {name: rng.integers(1, 5) for name in SIZES}

    def argument(ty: Type) -> Value:
        shape = [sizes[length] if isinstance(length, str) else length for length in ty.shape]
        numbers = rng.integers(2, size=shape) if ty.element == "bool" else rng.uniform(-99, 99, shape)
        return np.asarray(numbers).astype(DTYPES[ty.element])

    arguments = sizes | {name: argument(types[name]) for name in NAMES[:3]}
    with np.errstate(all="ignore"):
        return "\n  ".join(["letrec", *generator.definitions]), arguments, body.value(arguments)


def difference(actual: Value, expected: Value) -> str | None:
    if actual.dtype == expected.dtype and np.array_equal(actual, expected, equal_nan=True):
        return None
    return f"expected {expected!r}, but got {actual!r}"


def fault(seed: int, folder: Path, tool: str) -> str | None:
    text, arguments, results = program(seed)
    (folder / "program.sac").write_text(text)
    for name, argument in arguments.items():
        np.save(folder / f"{name}.npy", argument)
    outputs = [folder / f"result{number}.npy" for number in range(RESULTS)]
    command = [tool, str(folder / "program.sac"), *(f"--input={folder / name}.npy" for name in arguments)]
    for mode in ["--interpret", "--fp=strict"]:
        flags = [mode, *(f"--output={output}" for output in outputs)]
        run = subprocess.run([*command, *flags], capture_output=True, text=True, timeout=120, check=False)
        problems = (difference(np.load(path), result) for path, result in zip(outputs, results, strict=True))
        problem = (
            f"status {run.returncode}: {run.stderr}" if run.returncode else next(filter(None, problems), None)
        )
        if problem:
            return f"seed {seed} with {mode}: {problem}\n{text}\n// {arguments}"
    return None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=100, help="how many seeds to try")
    parser.add_argument("--tool", default="arr-run", help="the path of arr-run")
    options = parser.parse_args()
    failed = 0
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(options.seed, options.seed + options.count):
            if report := fault(seed, Path(folder), options.tool):
                print(report, flush=True)
                failed += 1
    print(f"{options.count} programs: {failed} failed")
    sys.exit(failed > 0)


if __name__ == "__main__":
    main()
