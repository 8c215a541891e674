"""Lays the Python package out in `FOLDER/python` as if it were installed, with links: `stage.py FOLDER`.

`FOLDER` holds Cargo's build. A wheel would take minutes.
"""

import shutil
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def stage(built: Path) -> None:
    shutil.rmtree(built / "python", ignore_errors=True)
    package, records = built / "python" / "arr", built / "python" / "arr-0.dist-info"
    package.mkdir(parents=True)
    for file in filter(Path.is_file, (ROOT / "crates/api/python/arr").iterdir()):
        (package / file.name).symlink_to(file)
    (package / "_native.abi3.so").symlink_to(built / "libarr_python.so")

    records.mkdir()
    (records / "METADATA").write_text("Name: arr\nVersion: 0\n")
    groups = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["entry-points"]
    lines = [f"[{group}]\n{name} = {target}\n" for group in groups for name, target in groups[group].items()]
    (records / "entry_points.txt").write_text("".join(lines))


if __name__ == "__main__":
    stage(Path(sys.argv[1]).resolve())
