"""Runs the examples' RUN lines with the configuration of the main suite.

`%{python-with-numpy}` is a Python that has NumPy.
"""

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
# The Python package's tests run it.
config.excludes += ["gpt2.py"]
config.test_source_root = str(EXAMPLES)
config.test_exec_root = str(Path(config.test_exec_root).with_name("examples"))
