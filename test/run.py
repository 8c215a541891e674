"""Runs lit with the given arguments, and closes with the line `N passed, N failed`."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

LIT = Path(os.environ.get("MLIR_SYS_220_PREFIX", "/usr/lib/llvm-22")) / "bin" / "lit"


def main() -> int:
    if not LIT.exists():
        sys.exit(f"error: {LIT} is missing; run `make setup`, or set MLIR_SYS_220_PREFIX")
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder) / "report.json"
        status = subprocess.run([LIT, "--output", report, *sys.argv[1:]], check=False).returncode
        if report.exists():
            codes = [test["code"] for test in json.loads(report.read_text())["tests"]]
            passed = codes.count("PASS")
            skipped = codes.count("UNSUPPORTED") + codes.count("SKIPPED")
            failed = len(codes) - codes.count("EXCLUDED") - passed - skipped
            print(f"{passed} passed, {failed} failed" + (f", {skipped} skipped" if skipped else ""))
    return status


if __name__ == "__main__":
    sys.exit(main())
