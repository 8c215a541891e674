"""arr beside plain C, ISPC, Halide and OpenBLAS, in one run, with every result checked. Run it with `make bench`."""

import argparse
import math
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import report
from cases import KERNELS, Kernel
from measure import COMPILERS, HERE, Problem, Run, WrongResult, peak_operations_per_second

ROOT = Path(__file__).resolve().parents[2]
OLDER_TARGET = "x86-64-v3"
#: Enough for the runs that only show a ratio, some of which are very slow.
FEW_RUNS = 7
PEAK_ROUNDS = 10
ROUNDS = 2
#: What takes longer than this runs in the first round only.
SLOW_MILLISECONDS = 25


def has_older_target() -> bool:
    return " avx2" in Path("/proc/cpuinfo").read_text()


def ispc_targets() -> list[str]:
    """The sizes of gang that suit this processor."""
    is_wide = " avx512bw" in Path("/proc/cpuinfo").read_text()
    return ["avx512skx-x16", "avx512skx-x32"] if is_wide else ["avx2-i32x8", "avx2-i32x16", "avx2-i64x4"]


def fastest(ways: dict[str, Callable[[], Run]]) -> dict[str, Run]:
    """The best of several rounds of each way, taken in turn, since a shared machine is slow for seconds on end."""
    best = {name: way() for name, way in ways.items()}
    for _ in range(ROUNDS - 1):
        for name, way in ways.items():
            if best[name].milliseconds < SLOW_MILLISECONDS:
                best[name] = min(best[name], way(), key=lambda run: run.milliseconds)
    return best


def measure(kernel: Kernel, tools: Path, folder: Path) -> report.Figures:
    problem = Problem(kernel, kernel.extents, tools, folder)
    peers: dict[str, Callable[[], Run]] = {compiler: partial(problem.c, compiler) for compiler in COMPILERS}
    if kernel.has_blas:
        peers["OpenBLAS"] = problem.library
    if kernel.has_halide:
        peers["Halide"] = problem.library
    if (HERE / "sources" / f"{kernel.name}.ispc").exists() and shutil.which("ispc") and has_older_target():
        peers["ISPC"] = lambda: min(map(problem.ispc, ispc_targets()), key=lambda run: run.milliseconds)
    ways = peers | {
        "arr": problem.arr,
        "dynamic": partial(problem.arr, dynamic=True),
        "one thread": partial(problem.arr, "--threads=1"),
    }
    for stage in report.STAGES:
        ways[stage] = partial(problem.arr, f"--disable={stage}", runs=FEW_RUNS)
    if has_older_target():
        ways["older arr"] = partial(problem.arr, f"--cpu={OLDER_TARGET}")
        ways["older clang"] = partial(problem.c, "clang", OLDER_TARGET)
    runs = fastest(ways)

    longer = round(kernel.extents["N"] * (math.sqrt(10) if kernel.square else 10))
    large = Problem(kernel, {**kernel.extents, "N": longer}, tools, folder)
    return report.Figures(
        kernel,
        runs["arr"],
        peers={name: runs[name] for name in peers},
        one_thread=runs["one thread"],
        dynamic=runs["dynamic"],
        without={stage: runs[stage] for stage in report.STAGES},
        older_target=(runs["older arr"], runs["older clang"]) if has_older_target() else None,
        large=fastest({"arr": partial(large.arr, runs=FEW_RUNS)})["arr"],
        more_work=(longer / kernel.extents["N"]) ** kernel.growth,
    )


def rewriting_milliseconds(tools: Path, ops: int) -> float:
    generator = ROOT / "test" / "passes" / "rewrite" / "Inputs" / "random_program.py"
    program = subprocess.check_output([sys.executable, generator, f"--ops={ops}", "--longest=1000"])
    command = [str(tools / "arr-opt"), "--arr-rewrite", "--mlir-timing", "-o", os.devnull]
    timing = subprocess.run(command, input=program, stderr=subprocess.PIPE, check=True).stderr.decode()
    seconds = re.search(r"([0-9.]+) \( *[0-9.]+%\) +arr-rewrite", timing)
    assert seconds, timing
    return 1e3 * float(seconds[1])


def main() -> None:
    names = [kernel.name for kernel in KERNELS]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kernels", nargs="*", metavar="KERNEL", help=f"only some of {', '.join(names)}")
    parser.add_argument(
        "--bin", type=Path, default=ROOT / "target" / "release", help="the folder of the tools"
    )
    parser.add_argument("--chart", type=Path, help="where to write the chart, as SVG")
    parser.add_argument("--check", action="store_true", help="only check arr's results, static and dynamic")
    arguments = parser.parse_args()
    if unknown := set(arguments.kernels) - set(names):
        parser.error(f"no such kernel: {', '.join(sorted(unknown))}")
    chosen = [kernel for kernel in KERNELS if kernel.name in (arguments.kernels or names)]

    with tempfile.TemporaryDirectory() as name:
        folder, results = Path(name), []
        for kernel in chosen:
            print(kernel.name, file=sys.stderr, flush=True)
            if arguments.check:
                problem = Problem(kernel, kernel.extents, arguments.bin, folder)
                for dynamic in (False, True):
                    problem.arr(dynamic=dynamic, runs=1)
            else:
                results.append(measure(kernel, arguments.bin, folder))
        if arguments.check:
            return
        peak = max(peak_operations_per_second(folder) for _ in range(PEAK_ROUNDS))

    print(f"Milliseconds on {os.cpu_count()} cores, whose measured peak is {peak / 1e9:.0f} GFLOP/s in f32\n")
    print(report.against_peers(results, peak))
    print(f"How many times as long it takes with --disable\n\n{report.worth_of_passes(results)}")
    print(f"Time over that above, for each unit of work; compile time; memory\n\n{report.scaling(results)}")
    if has_older_target():
        print(f"Milliseconds for {OLDER_TARGET}\n\n{report.older_target(results)}")
    print(
        f"--arr-rewrite takes {rewriting_milliseconds(arguments.bin, 5000):.0f} ms on a function of 5,000 ops"
    )
    if arguments.chart:
        arguments.chart.write_text(report.chart(results))


if __name__ == "__main__":
    try:
        main()
    except (WrongResult, subprocess.CalledProcessError) as failure:
        sys.exit(f"bench: error: {failure}")
