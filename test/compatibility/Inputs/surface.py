"""Lists the public surface: the tools' flags, the passes, the C API and the Rust API.

Given a snapshot, it fails if any line of that is no longer in the list.
"""

import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
RUST_ITEM = re.compile(r"^impl\b[^{]*|^ *pub (?!\()(?:use [^;]*|(?:\w+ )*fn [^{]*|[^{;=\n]*)", re.MULTILINE)


def usage(tool: str) -> str:
    return subprocess.check_output([tool, "--help"], text=True)


def flags() -> Iterator[str]:
    for tool in ["arr-run", "arr-compile", "arr-translate"]:
        yield from (
            f"{tool} {flag}" for flag in re.findall(r"^ +(?:-\w, )?(--?[\w-]+)", usage(tool), re.MULTILINE)
        )
    overview = usage("arr-opt").partition("USAGE")[0]
    yield from (
        f"arr-opt {name}" for name in re.findall(r"^ +(--arr-[\w-]+|[\w-]+=)", overview, re.MULTILINE)
    )


def c_api() -> Iterator[str]:
    header = (ROOT / "crates/capi/include/arr-c/Arr.h").read_text()
    yield from (f"Arr.h {declaration}" for declaration in re.findall(r"MLIR_CAPI_EXPORTED\s([^;]*)", header))


def rust_api() -> Iterator[str]:
    for path in sorted((ROOT / "crates/arr/src").rglob("*.rs")):
        owner, text = "", path.read_text()
        private = re.findall(r"^(?:pub\(\w+\) )?struct (\w+)", text, re.MULTILINE)
        for item in RUST_ITEM.findall(text):
            if item.startswith(("impl", "pub struct")):
                owner = re.sub(r"^impl(<.*?>)?|pub struct|<.*", "", item).strip()
            if owner in private and item.startswith(" "):
                continue
            if item.startswith("pub use") and "{" in item:
                yield from (f"arr: pub use {name}" for name in re.findall(r"\w+", item.partition("{")[2]))
            elif not item.startswith("impl"):
                yield f"arr: {owner}: {item}" if item.startswith(" ") else f"arr: {item}"


def tidy(line: str) -> str:
    """The same however the source is wrapped."""
    return re.sub(r",? \)|,$", lambda end: end[0].strip(", "), " ".join(line.split()).replace("( ", "("))


surface = sorted({tidy(line) for part in [flags, c_api, rust_api] for line in part()})
if len(sys.argv) == 1:
    print("\n".join(surface))
elif gone := [line for line in Path(sys.argv[1]).read_text().splitlines() if line not in surface]:
    sys.exit("\n".join(["these were public, and are gone or changed:", *gone]))
