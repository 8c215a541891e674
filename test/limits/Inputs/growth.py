"""Compiles and runs programs of stress.py at two sizes, and fails if the cost grows much faster than the size.

The arguments are shapes, and flags for arr-run.
"""

import os
import subprocess
import sys
from pathlib import Path

SMALL, LARGE, MOST_GROWTH = 200, 2000, 15
FLAGS = [word for word in sys.argv[1:] if word.startswith("--")]


def cost(shape: str, size: int) -> tuple[float, float]:
    """Seconds of processor time, and the most megabytes in use."""
    program = subprocess.check_output(
        [sys.executable, Path(__file__).with_name("stress.py"), shape, str(size)]
    )
    tool = subprocess.Popen(
        ["arr-run", "-", "--input", "5", *FLAGS], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL
    )
    assert tool.stdin
    tool.stdin.write(program)
    tool.stdin.close()
    _, status, usage = os.wait4(tool.pid, 0)
    assert status == 0
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def grows_linearly(shape: str) -> bool:
    pairs = list(zip(cost(shape, SMALL), cost(shape, LARGE), strict=True))
    print(shape, "{:.2f} s to {:.2f} s, {:.0f} MB to {:.0f} MB".format(*pairs[0], *pairs[1]), flush=True)
    return all(large <= MOST_GROWTH * small for small, large in pairs)


outcomes = [grows_linearly(shape) for shape in sys.argv[1:] if shape not in FLAGS]
sys.exit(not all(outcomes))
