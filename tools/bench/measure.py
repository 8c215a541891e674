"""Runs one kernel one way, in a process of its own, and checks the result."""

import json
import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from string import Template

import numpy as np
from cases import Array, Kernel

HERE = Path(__file__).resolve().parent
LLVM = Path(os.environ.get("MLIR_SYS_220_PREFIX", "/usr/lib/llvm-22"))
C_FLAGS = ["-O3", "-ffast-math", "-fopenmp", "-shared", "-fPIC"]
IS_X86 = os.uname().machine == "x86_64"
COMPILERS = {
    "clang": [str(LLVM / "bin" / "clang"), "-fveclib=libmvec", f"-Wl,-rpath,{LLVM / 'lib'}"],
    "gcc": ["gcc"],
}
#: Relative to the largest magnitude in the answer.
TOLERANCE = 2e-4
#: A process inherits the peak of the one that starts it, so a small one stands between us and what is measured.
WITH_PEAK_MEMORY = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


class WrongResult(Exception):
    pass


@dataclass(frozen=True)
class Run:
    milliseconds: float
    compile_milliseconds: float
    peak_megabytes: float


def run_process(command: list[str]) -> Run:
    """Runs a command whose last line is the JSON of `arr-run --bench`."""
    output = subprocess.check_output([sys.executable, "-S", "-c", WITH_PEAK_MEMORY, *command], text=True)
    *_, report, kilobytes = output.splitlines()
    times = json.loads(report)
    return Run(times["median_ms"], times.get("compile_ms", 0), int(kilobytes) / 1024)


def compile_c(
    compiler: str, name: str, macros: dict[str, int], cpu: str, folder: Path, *objects: str
) -> Path:
    library = folder / f"{name}-{compiler}-{cpu}.so"
    target = [f"-march={cpu}", "-mprefer-vector-width=512"] if IS_X86 else [f"-mcpu={cpu}"]
    defines = [f"-D{macro}={value}" for macro, value in macros.items()]
    source = HERE / "sources" / f"{name}.c"
    command = [
        *COMPILERS[compiler],
        *C_FLAGS,
        *target,
        *defines,
        str(source),
        *objects,
        "-o",
        str(library),
        "-lm",
    ]
    subprocess.run(command, check=True)
    return library


def run_peer(what: str, inputs: list[Path], output: Path) -> Run:
    """Times a C library, or Halide or NumPy on a kernel's name. `output` has the result's type, and then the result."""
    return run_process([sys.executable, str(HERE / "peer.py"), what, *map(str, inputs), str(output)])


class Problem:
    """A kernel at one size, with its inputs and its answer."""

    def __init__(self, kernel: Kernel, extents: dict[str, int], tools: Path, folder: Path) -> None:
        self.kernel, self.extents, self.tools, self.folder = kernel, extents, tools, folder
        arrays = kernel.inputs(np.random.default_rng(1), extents)
        self.inputs = [folder / f"input{number}.npy" for number in range(len(arrays))]
        for path, array in zip(self.inputs, arrays, strict=True):
            np.save(path, array)
        precise = [array.astype(np.float64) if array.dtype.kind == "f" else array for array in arrays]
        self.answer: Array = kernel.answer(*precise, *([kernel.steps] if kernel.steps else []))
        self.result_type = arrays[0].dtype if self.answer.dtype.kind == "f" else self.answer.dtype
        self.output = folder / "output.npy"

    def arr(self, *flags: str, dynamic: bool = False, runs: int = 30) -> Run:
        (template,) = (HERE / "sources").glob(f"{self.kernel.name}.*.in")
        sizes = {name: "?" if dynamic else extent for name, extent in self.extents.items()}
        program = self.folder / template.stem
        program.write_text(Template(template.read_text()).substitute(sizes, STEPS=self.kernel.steps))
        command = [str(self.tools / "arr-run"), str(program), "--fp", "fast", "--bench", str(runs), *flags]
        command += [f"--input={path}" for path in self.inputs]
        return self.checked(run_process([*command, f"--output={self.output}"]), " ".join(["arr", *flags]))

    def c(self, compiler: str, cpu: str = "native") -> Run:
        macros = {**self.extents, "STEPS": self.kernel.steps}
        return self.peer(str(compile_c(compiler, self.kernel.name, macros, cpu, self.folder)))

    def ispc(self, target: str) -> Run:
        macros, code = {**self.extents, "STEPS": self.kernel.steps}, str(self.folder / "ispc.o")
        flags = [
            "-O3",
            "--opt=fast-math",
            "--pic",
            "--woff",
            f"--target={target}",
            *(f"-D{it}={macros[it]}" for it in macros),
        ]
        subprocess.run(
            ["ispc", *flags, str(HERE / "sources" / f"{self.kernel.name}.ispc"), "-o", code], check=True
        )
        return self.peer(str(compile_c("clang", "ispc", macros, "native", self.folder, code)))

    def library(self) -> Run:
        return self.peer(self.kernel.name)

    def peer(self, what: str) -> Run:
        np.save(self.output, np.zeros(self.answer.shape, self.result_type))
        return self.checked(run_peer(what, self.inputs, self.output), what)

    def checked(self, run: Run, who: str) -> Run:
        result = np.load(self.output)
        self.output.unlink()
        allowed = TOLERANCE * np.abs(self.answer).max() if self.answer.dtype.kind == "f" else 0
        if result.shape != self.answer.shape:
            raise WrongResult(
                f"{self.kernel.name}: {who} gave the shape {result.shape}, not {self.answer.shape}"
            )
        wrong = np.count_nonzero(~(np.abs(result - self.answer) <= allowed))
        if wrong > self.kernel.outliers * result.size:
            raise WrongResult(f"{self.kernel.name}: {who} got {wrong} of {result.size} elements wrong")
        return run


def peak_operations_per_second(folder: Path) -> float:
    """What all cores reach in single precision, on nothing but multiply-adds."""
    factors, count = folder / "factors.npy", folder / "count.npy"
    np.save(factors, np.array([0.5, 1], np.float32))
    np.save(count, np.zeros(2))
    run = run_peer(str(compile_c("clang", "peak", {}, "native", folder)), [factors], count)
    return float(np.load(count)[0]) / (run.milliseconds / 1e3)
