"""Runs a tool into each mishap with its files, and prints what it says: `mishaps.py PROGRAM OUTPUT COMMAND...`.

The command names the files `IN` and `OUT`. Each run must end with status 1, and leave an older output alone.
"""

import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

PROGRAM = Path(sys.argv[1]).read_bytes()
IN, OUT = Path("in" + Path(sys.argv[1]).suffix), Path(sys.argv[2])
COMMAND = sys.argv[3:]

Tool = subprocess.Popen[str]


def start(source: Path = IN, output: Path = OUT, stdout: int | None = None, launcher: str = "") -> Tool:
    command = [{"IN": str(source), "OUT": str(output)}.get(word, word) for word in COMMAND]
    return subprocess.Popen([*launcher.split(), *command], stdout=stdout, stderr=subprocess.PIPE, text=True)


def link_to(device: str) -> Path:
    """`arr-compile` goes by the output's suffix."""
    link = OUT.with_stem("link")
    link.symlink_to(device)
    return link


def missing_file() -> Tool:
    return start(IN.with_stem("absent"))


def binary_file() -> Tool:
    IN.write_bytes(b"\x93NUMPY\x01\x00")
    return start()


def unmarked_utf16() -> Tool:
    IN.write_bytes(PROGRAM.decode().encode("utf-16-le"))
    return start()


def oversized_file() -> Tool:
    os.truncate(IN, 2**30 + 1)
    return start()


def missing_folder() -> Tool:
    return start(output="nowhere" / OUT)


def full_disk() -> Tool:
    return start(output=link_to("/dev/full"))


def write_cut_short() -> Tool:
    return start(launcher="prlimit --fsize=16")


def closed_pipe() -> Tool:
    reader, writer = os.pipe()
    os.close(reader)
    return start(output=link_to("/dev/stdout"), stdout=writer)


def ctrl_c() -> Tool:
    IN.unlink()
    os.mkfifo(IN)
    tool = start()
    # This returns once the tool has opened the other end, where it then waits for its program.
    with IN.open("w"):
        tool.send_signal(signal.SIGINT)
        tool.wait()
    return tool


def suffer(mishap: Callable[[], Tool]) -> None:
    IN.write_bytes(PROGRAM)
    OUT.write_text("old")
    tool = mishap()
    print(f"{mishap.__name__}: {tool.communicate()[1]}", end="")
    assert tool.returncode == (-signal.SIGINT if mishap is ctrl_c else 1), tool.returncode
    assert OUT.read_text() == "old"
    assert {path.stem for path in Path().iterdir()} <= {IN.stem, OUT.stem, "link"}


for mishap in [
    *(missing_file, binary_file, unmarked_utf16, oversized_file),
    *(missing_folder, full_disk, write_cut_short, closed_pipe, ctrl_c),
]:
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        suffer(mishap)
