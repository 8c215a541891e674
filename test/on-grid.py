"""Runs a program on process grids, and checks that each gives the interpreter's results, bit for bit.

For each grid it prints the bytes that were sent, and those that the placement's model expected. Other flags go to
`arr-run`.
"""

import argparse
import json
import math
import os
import re
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np


def make_input(description: str, path: Path, seed: int) -> str:
    """`f8:3x4` is an array of small whole numbers, and `i8:5<7` has them below 7. Anything else is a scalar.

    A capital type, such as `F8`, is stored in Fortran's order and big-endian.
    """
    match = re.fullmatch(r"(\w\d):([\dx]+)(?:<(\d+))?", description)
    if not match:
        return description
    kind, shape, limit = match.groups()
    numbers = np.random.default_rng(seed).integers(0, int(limit or 100), [int(n) for n in shape.split("x")])
    np.save(
        path,
        numbers.astype(kind) if kind.islower() else np.asfortranarray(numbers.astype(f">{kind.lower()}")),
    )
    return str(path)


def run(command: list[str]) -> subprocess.CompletedProcess[str]:
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(f"{shlex.join(command)}\n{done.stderr}")
    return done


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("--grids", nargs="+", required=True, help="such as 2x2 or auto:3")
    parser.add_argument("--inputs", nargs="*", default=[])
    parser.add_argument("--results", type=int, default=1)
    parser.add_argument("--entry", default="main")
    arguments, flags = parser.parse_known_args()
    with tempfile.TemporaryDirectory() as scratch:
        call = ["arr-run", arguments.program, "--entry", arguments.entry]
        for number, description in enumerate(arguments.inputs):
            call.append("--input=" + make_input(description, Path(scratch, f"in{number}.npy"), number))
        outputs = [Path(scratch, f"out{number}.npy") for number in range(arguments.results)]
        call += [f"--output={path}" for path in outputs]
        run([*call, "--interpret"])
        expected = [path.read_bytes() for path in outputs]
        for grid in arguments.grids:
            ranks = math.prod(int(extent) for extent in grid.removeprefix("auto:").split("x"))
            for path in outputs:
                path.unlink()
            launcher = [*shlex.split(os.environ["ARR_MPIRUN"]), "-n", str(ranks)]
            done = run(
                [*launcher, *call, "--grid", grid, "--fp", "strict", "--remarks", "--bench", "1", *flags]
            )
            for number, (path, wanted) in enumerate(zip(outputs, expected, strict=True)):
                if path.read_bytes() != wanted:
                    sys.exit(f"{grid}: result #{number} is not the interpreter's:\n{np.load(path)}")
            modelled = re.findall(r"the model has (\d+) bytes", done.stderr)[-1]
            print(f"{grid}: sent {json.loads(done.stdout)['bytes_sent']}, modelled {modelled}")


if __name__ == "__main__":
    main()
