"""Lists the public surface: the tools' flags, the passes, the C API and the Rust API.

The Rust API is read from the source as rustfmt lays it out, so what a macro or a `derive` defines is left out. So is
what is `#[doc(hidden)]`.
"""

import re
import subprocess
import tomllib
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
CRATES = tomllib.loads((ROOT / "Cargo.toml").read_text())["workspace"]["dependencies"]
PUBLIC_MODULES = ["crates/api/arr/src/lib.rs", "crates/api/arr/src/build/mod.rs"]

RE_EXPORT = re.compile(r"^pub use (\w+)([^;]*);", re.MULTILINE)
SIGNATURE = r"(?:\w+ )*fn (?s:.*?)(?=\{\n)"
LONE_ITEM = re.compile(rf"^pub (?:{SIGNATURE}|(?:const|type) [^;]*|mod \w+)", re.MULTILINE)
TYPE = re.compile(
    r"^((?:#\[non_exhaustive\]\n)?pub (?:struct|enum|trait) (\w+)[^{;(]*)(?:(?:\(.*?)?;|\{\}|\{\n(.*?)^\})",
    re.MULTILINE | re.DOTALL,
)
IMPL = re.compile(r"^(impl\b[^{]*)(?:\{\}|\{\n(.*?)^\})", re.MULTILINE | re.DOTALL)
FIELD_OR_VARIANT = re.compile(r"^    (pub \w+: .*|[A-Z].*)", re.MULTILINE)
METHOD = re.compile(rf"(?<!#\[doc\(hidden\)\]\n)^    (pub (?:{SIGNATURE}|const [^=]*))", re.MULTILINE)


def usage(tool: str) -> str:
    return subprocess.check_output([tool, "--help"], encoding="utf-8")


def flags() -> Iterator[str]:
    for tool in ["arr-compile", "arr-lsp-server", "arr-run", "arr-translate"]:
        for line in re.findall(r"^ +(-.*?)(?:  |$)", usage(tool), re.MULTILINE):
            yield f"{tool} {line}"


def passes() -> Iterator[str]:
    overview = usage("arr-opt").partition("USAGE")[0]
    for description in re.split(r"\n +(?=--arr-)", overview)[1:]:
        flag = description.split()[0]
        yield f"arr-opt {flag}"
        yield from (f"arr-opt {flag}={it}" for it in re.findall(r"^ +([\w-]+)=", description, re.MULTILINE))


def c_api() -> Iterator[str]:
    header = (ROOT / "crates/api/capi/include/arr-c/Arr.h").read_text(encoding="utf-8")
    for declaration in re.findall(r"^(?:MLIR_CAPI_EXPORTED\s|(?=MLIR_DECLARE))([^;]*)", header, re.MULTILINE):
        yield f"Arr.h {declaration}"
    for definition in re.findall(
        r"^typedef [^{;]*(?:\{[^}]*\})?[^;]*", re.sub(r"(?s)/\*.*?\*/", "", header), re.MULTILINE
    ):
        yield f"Arr.h {definition}"


def source_of(crate: str) -> str:
    folder = ROOT / CRATES[crate.replace("_", "-")]["path"] / "src"
    return "".join(path.read_text(encoding="utf-8") for path in sorted(folder.rglob("*.rs")))


def name_of(item: str) -> str:
    return str(re.findall(r"(?:fn|const(?! fn)|type|mod) (\w+)", item)[0])


def items(source: str, names: list[str]) -> Iterator[str]:
    """The items that have these names; types with their fields, variants, methods and traits."""
    yield from (f"arr: {item}" for item in LONE_ITEM.findall(source) if name_of(item) in names)
    for head, name, body in TYPE.findall(source):
        if name in names:
            yield f"arr: {head}"
            yield from (f"arr: {name}: {member}" for member in FIELD_OR_VARIANT.findall(body))
    for head, body in IMPL.findall(source):
        name = re.sub(r"^impl(<.*?>)?|.* for ", "", head).partition("<")[0].split()[-1]
        if name in names and " for " in head:
            yield f"arr: {head}"
        elif name in names:
            yield from (f"arr: {name}: {method}" for method in METHOD.findall(body))


def rust_api() -> Iterator[str]:
    modules = "".join((ROOT / path).read_text(encoding="utf-8") for path in PUBLIC_MODULES)
    defined = [*map(name_of, LONE_ITEM.findall(modules)), *(name for _, name, _ in TYPE.findall(modules))]
    yield from items(source_of("arr"), defined)
    for origin, listed in RE_EXPORT.findall(modules):
        names = re.findall(r"\w+", listed) or [origin]
        yield from (f"arr: pub use {name}" for name in names)
        yield from items(source_of(origin if origin.startswith("arr_") else "arr"), names)


def tidy(line: str) -> str:
    """The same however the source is wrapped."""
    return " ".join(line.split()).replace("( ", "(").replace(", )", ")").rstrip(", {")


print("\n".join(sorted({tidy(line) for part in [flags, passes, c_api, rust_api] for line in part()})))
