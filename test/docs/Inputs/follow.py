"""Follows a page of the manual: `follow.py PAGE.md` runs its `sh` blocks, but for `make`, in this folder.

A block that comes straight after one shows lines of its output, in order. `...` stands for anything.
"""

import re
import subprocess
import sys
from pathlib import Path

COMMANDS = re.compile(r"^```sh\n(?!make )(.*?)^```\n(?:```\w*\n(.*?)^```\n)?", re.MULTILINE | re.DOTALL)


def follow(commands: str, shown: str) -> None:
    done = subprocess.run(
        ["bash", "-eo", "pipefail", "-c", commands],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        check=False,
    )
    if done.returncode:
        sys.exit(f"{commands}ended with status {done.returncode}:\n{done.stdout}")
    rest = done.stdout
    for line in shown.splitlines():
        found = re.search(".*".join(map(re.escape, line.strip().split("..."))), rest)
        if not found:
            sys.exit(f"{commands}did not print `{line}` in\n{rest}")
        rest = rest[found.end() :]


if __name__ == "__main__":
    steps = COMMANDS.findall(Path(sys.argv[1]).read_text())
    assert steps, "the page has no commands"
    for step in steps:
        follow(*step)
