"""The pages of the manual, and the fenced blocks in them."""

import re
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
FENCED = re.compile(r"^[ >]*(```+|~~~+)([^\n]*)\n(.*?)^[ >]*\1\n", re.MULTILINE | re.DOTALL)


@dataclass
class Block:
    line: int
    language: str
    # The words after the language, such as `file=a.mlir`.
    tags: dict[str, str]
    text: str
    # The block that follows commands with no line between.
    output: str = ""

    def commands(self) -> list[str]:
        """A command runs on over a line that ends in `\\` or `|`."""
        return re.split(r"(?<![\\|])\n", self.text.strip())


def blocks(page: Path) -> list[Block]:
    text = page.read_text(encoding="utf-8")
    found: list[Block] = []
    end_of_commands = None
    for match in FENCED.finditer(text):
        if match.start() == end_of_commands:
            found[-1].output = match[3]
            continue
        language, *words = match[2].split() or [""]
        tags = dict(word.partition("=")[::2] for word in words)
        found.append(Block(text.count("\n", 0, match.start()) + 1, language, tags, match[3]))
        end_of_commands = match.end() if language == "sh" else None
    return found


def prose(page: Path) -> str:
    return FENCED.sub("", page.read_text(encoding="utf-8"))
