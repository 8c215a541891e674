"""Configures lit for `test/` and `docs/examples/`. Run the suite with `make lit`.

`--param bin=FOLDER` names the folder of the tools under test; the default is `target/release`.
`--param long=1` adds the tests that need gigabytes of memory or that measure growth, as `make fuzz` does.

RUN lines may call our tools and LLVM's by name. `%{root}` is the top of the repository, `%{bin}` the folder
of our tools and `%{llvm}` that of LLVM. `%{expect-status} N COMMAND` succeeds if the command exits
with status N.
`%{mpirun}` launches ranks on this machine, and `%{on-grid}` is `on-grid.py`.
"""

import importlib.util
import os
import platform
import subprocess
import sys
from pathlib import Path
from typing import Any

import lit.formats

# lit runs this file with these two names defined.
config: Any = globals()["config"]
lit_config: Any = globals()["lit_config"]

ROOT = Path(__file__).resolve().parent.parent
OUR_TOOLS = Path(lit_config.params.get("bin", ROOT / "target" / "release")).resolve()
LLVM = Path(os.environ.get("MLIR_SYS_220_PREFIX", "/usr/lib/llvm-22"))
LLVM_TOOLS = LLVM / "bin"

for tool, remedy in [
    (OUR_TOOLS / "arr-opt", "build it with `make build`"),
    (LLVM_TOOLS / "FileCheck", "run `make setup`, or set MLIR_SYS_220_PREFIX"),
]:
    if not tool.exists():
        lit_config.fatal(f"{tool} is missing; {remedy}")

config.name = "arr"
config.test_format = lit.formats.ShTest()
config.suffixes = [".mlir", ".sac", ".test"]
config.excludes = ["Inputs"]
config.test_source_root = str(ROOT / "test")
config.test_exec_root = str(OUR_TOOLS / "lit" / "test")
config.environment["PATH"] = os.pathsep.join([str(OUR_TOOLS), str(LLVM_TOOLS), os.environ["PATH"]])
config.environment["MLIR_SYS_220_PREFIX"] = str(LLVM)
config.available_features.add(platform.machine())
NAMESPACES = "unshare --map-root-user --net --uts ip link add here type veth peer name there"
if subprocess.run(NAMESPACES, shell=True, capture_output=True, check=False).returncode == 0:
    config.available_features.add("network-namespaces")
if "long" in lit_config.params:
    config.available_features.add("long")
# Debian's NumPy serves only Debian's Python, which need not be the one that runs lit.
PYTHON = sys.executable if importlib.util.find_spec("numpy") else "/usr/bin/python3"
MPIRUN = f"sh {ROOT / 'test' / 'mpirun.sh'}"
# Freed memory is overwritten, so that a use of it shows.
config.environment["MALLOC_PERTURB_"] = "165"
config.environment["ARR_PYTHON"] = str(ROOT / "target" / "frameworks" / "bin" / "python")
config.environment["ARR_MPIRUN"] = MPIRUN
config.substitutions += [
    ("%{mpirun}", MPIRUN),
    ("%{python-with-numpy}", PYTHON),
    ("%{on-grid}", f"{PYTHON} {ROOT / 'test' / 'on-grid.py'}"),
    # The workers of lit ignore Ctrl-C, and a tool would keep that. lit's own `env` cannot undo it.
    ("%{interruptible}", "/usr/bin/env --default-signal=INT"),
    ("%{root}", str(ROOT)),
    ("%{bin}", str(OUR_TOOLS)),
    ("%{llvm}", str(LLVM)),
    ("%{python}", sys.executable),
    ("%{expect-status}", f"sh {ROOT / 'test' / 'expect-status.sh'}"),
]
