"""Runs the examples' RUN lines with the configuration of the main suite.

`%{python-with-numpy}` is a Python that has NumPy.
"""

import importlib.util
import sys
from pathlib import Path
from typing import Any

# lit runs this file with these two names defined.
config: Any = globals()["config"]
lit_config: Any = globals()["lit_config"]

EXAMPLES = Path(__file__).resolve().parent

lit_config.load_config(config, str(EXAMPLES.parent.parent / "test" / "lit.cfg.py"))
config.name = "examples"
config.suffixes = [*config.suffixes, ".c", ".py"]
config.excludes = [*config.excludes, "lit.cfg.py"]
config.test_source_root = str(EXAMPLES)
config.test_exec_root = str(Path(config.test_exec_root).with_name("examples"))

# Debian's NumPy serves only Debian's Python, which need not be the one that runs lit.
HAS_NUMPY = importlib.util.find_spec("numpy") is not None
PYTHON = sys.executable if HAS_NUMPY else "/usr/bin/python3"
config.substitutions.append(("%{python-with-numpy}", PYTHON))
