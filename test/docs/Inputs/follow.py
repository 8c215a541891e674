"""Follows each page of the manual as a reader would: `follow.py BIN [PAGE]...`, in an empty folder.

Every fenced block must be of a kind that `docs/extending.md` lists, or be excused here.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

import fragment
from manual import PAGES, ROOT, Block, blocks

# `references.py` checks the targets, flags and packages that these name.
NOT_RUN = {
    r"make (run|test|plugin|docs|lit|python|wheel)\b": "it builds the tools under test, or runs this test",
    r"make bench\b": "it takes minutes, and a quiet machine",
    r"make package\b": "it takes Debian, and writes beside the tools under test",
    r"(\w+=\w+ )?cargo ": "it builds",
    r"(sudo apt|pip install)": "it changes the machine",
}
# Grammars, by page and language. There is nothing in them to run.
NOT_PROGRAMS = {
    ("dialect.md", ""): "TableGen writes these from what it makes the parser of",
    ("sac.md", "ebnf"): "test/sac has the language's tests",
}
# A reader's `python3` has NumPy, their `python` has our package and the frameworks, and ranks here must stay on this machine.
PRELUDE = """
set -eo pipefail
python3() { "$PYTHON" "$@"; }
python() { PYTHONPATH=$PWD/target/release/python ARR_CACHE_DIR=$PWD/cache "$ARR_PYTHON" "$@"; }
mpirun() { PYTHONPATH=$PWD/target/release/python $ARR_MPIRUN "${@/#python/$ARR_PYTHON}"; }
"""


class Untrue(Exception):
    pass


def expect_excerpt(shown: str, whole: str) -> None:
    """`shown` is a run of the lines of `whole`, indentation aside. `...` is any text, or alone any lines."""
    pattern = "^"
    text = "".join(line.strip() + "\n" for line in whole.splitlines())
    for line in map(str.strip, shown.splitlines()):
        pattern += r"(?:.*\n)*?" if line == "..." else ".*".join(map(re.escape, line.split("..."))) + r"\n"
        if not re.search(pattern, text, re.MULTILINE):
            raise Untrue(f"expected `{line}` at its place in\n{whole}")


def run(block: Block, folder: Path) -> None:
    commands = [it for it in block.commands() if not any(re.match(excused, it) for excused in NOT_RUN)]
    done = subprocess.run(
        ["bash", "-c", PRELUDE + "\n".join(commands)],
        cwd=folder,
        env={**os.environ, "PYTHON": sys.executable},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        check=False,
    )
    status = 1 if "error:" in block.output else 0
    if done.returncode != status:
        raise Untrue(f"expected status {status}, but got {done.returncode} after\n{done.stdout}")
    expect_excerpt(block.output, done.stdout)


def save(block: Block, later: list[Block], folder: Path) -> None:
    name = block.tags["file"]
    if not any(it.language == "sh" and name in it.text.split() for it in later):
        raise Untrue(f"no later command uses {name}")
    (folder / name).write_text(block.text, encoding="utf-8")


def check(page: Path, block: Block, later: list[Block], folder: Path) -> None:
    if "file" in block.tags:
        save(block, later, folder)
    elif "from" in block.tags:
        expect_excerpt(block.text, (folder / block.tags["from"]).read_text(encoding="utf-8"))
    elif block.language == "sh":
        run(block, folder)
    elif block.language == "mlir":
        if errors := fragment.errors(block.text):
            raise Untrue(errors)
    elif (page.name, block.language) not in NOT_PROGRAMS:
        raise Untrue("no test covers this block; docs/extending.md lists the kinds that are tested")


def pretend_checkout(folder: Path, tools: Path) -> None:
    """Makes `folder` look like the top of the repository, after a build."""
    (folder / "target").mkdir(parents=True)
    (folder / "target" / "release").symlink_to(tools)
    for name in ["crates", "dialects", "docs", "passes", "test", "tools"]:
        (folder / name).symlink_to(ROOT / name)


def follow(page: Path, tools: Path) -> bool:
    folder, steps, is_true = Path(page.stem), blocks(page), True
    pretend_checkout(folder, tools)
    for number, block in enumerate(steps):
        try:
            check(page, block, steps[number + 1 :], folder)
        except (Untrue, FileNotFoundError) as error:
            print(f"{page}:{block.line}: error: {error}")
            is_true = False
    return is_true


if __name__ == "__main__":
    outcomes = [follow(page, Path(sys.argv[1])) for page in [*map(Path, sys.argv[2:])] or PAGES]
    sys.exit(0 if all(outcomes) else 1)
