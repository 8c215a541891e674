"""Checks that what the manual names exists: `references.py [PAGE]...`.

That is its links, and in its commands and inline code the paths, make targets, flags, crates and packages.
"""

import functools
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from manual import PAGES, ROOT, blocks, prose

TOOLS = ["arr-agree", "arr-compile", "arr-fuzz", "arr-lsp-server", "arr-opt", "arr-run", "arr-translate"]
SUBCOMMANDS = {"arr-fuzz": ["parsers", "programs", "show"]}
FLAG = re.compile(r"(?<![\w,-])--\w[\w-]*")
PATH = re.compile(r"(?<![\w/.-])(?:crates|dialects|docs|passes|test|tools)/[\w./*-]*")


def read(path: str) -> str:
    return (ROOT / path).read_text(encoding="utf-8")


@functools.cache
def flags_of(*command: str) -> set[str]:
    flags = set(FLAG.findall(subprocess.check_output([*command, "--help"], cwd=ROOT, encoding="utf-8")))
    subcommands = SUBCOMMANDS.get(" ".join(command), [])
    return flags.union(*(flags_of(*command, subcommand) for subcommand in subcommands))


def headings(page: Path) -> list[str]:
    titles = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles]


def broken_links(page: Path) -> Iterator[str]:
    for link in re.findall(r"\]\((?!https?:)([^)\s]*)\)", re.sub(r"`[^`]*`", "", prose(page))):
        path, _, heading = link.partition("#")
        target = page.parent / path if path else page
        if not target.exists() or (heading and heading not in headings(target)):
            yield link


def unknown_to_make(arguments: list[str]) -> Iterator[str]:
    known = re.findall(r"^([\w-]+):", read("Makefile"), re.MULTILINE)
    known += re.findall(r"^(\w+) \?=", read("Makefile"), re.MULTILINE)
    known += re.findall(r"\$\((\w+)\)", read("Makefile"))
    return (argument for argument in arguments if argument.partition("=")[0] not in known)


def unknown_to_cargo(subcommand: str, arguments: str) -> Iterator[str]:
    own = arguments.partition(" -- ")[0]
    yield from set(FLAG.findall(own)) - flags_of("cargo", subcommand)
    yield from (name for name in re.findall(r"-p (\S+)", own) if f'name = "{name}"' not in read("Cargo.lock"))


def unknown_names(code: str) -> Iterator[str]:
    yield from (path for path in PATH.findall(code) if not any(ROOT.glob(path.rstrip("/"))))
    command = re.split(r"[#|]", re.sub(r"^(\w+=\w+ )+|'.*?'|\\\n", "", code))[0]
    match command.split():
        case ["make", *arguments]:
            yield from unknown_to_make(arguments)
        case ["cargo", subcommand, *arguments]:
            yield from unknown_to_cargo(subcommand, " ".join(arguments))
        case ["sudo", "apt-get", "install", *packages]:
            lists = re.findall(r"(?:BASE|LLVM)_PACKAGES=\(([^)]*)", read("tools/setup.sh"))
            yield from set(packages) ^ set(" ".join(lists).split())
        case [tool, *_] if tool in TOOLS:
            yield from set(FLAG.findall(command)) - flags_of(tool)
        case [flag, *_] if FLAG.match(flag):
            yield from set(FLAG.findall(command)).difference(*map(flags_of, TOOLS))


def missing(page: Path) -> Iterator[str]:
    yield from broken_links(page)
    commands = [it for block in blocks(page) if block.language == "sh" for it in block.commands()]
    for code in commands + re.findall(r"`([^`]*)`", prose(page)):
        yield from unknown_names(code)


if __name__ == "__main__":
    pages = [*map(Path, sys.argv[1:])] or PAGES
    errors = [f"{page}: error: cannot find {name}" for page in pages for name in missing(page)]
    sys.exit("\n".join(errors) or 0)
