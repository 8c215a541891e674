"""Writes a .npy file by the format's specification: npy.py FILE DESCR SHAPE [C|F] [VERSION] -- ELEMENT..."""

import ast
import struct
import sys
from pathlib import Path

CODES = dict(
    zip(["b1", "i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8", "f2", "f4", "f8"], "?bBhHiIqQefd", strict=True)
)


def main(
    elements: list[str], path: str, descr: str, shape: str, order: str = "C", version: str = "1"
) -> None:
    extents = tuple(int(extent) for extent in shape.split("x") if extent != "scalar")
    header = repr({"descr": descr, "fortran_order": order == "F", "shape": extents}).encode()
    length = struct.Struct("<H" if version == "1" else "<I")
    header += b" " * (-(9 + length.size + len(header)) % 64) + b"\n"
    layout = (">" if descr[0] == ">" else "<") + CODES.get(descr[1:], "B") * len(elements)
    data = struct.pack(layout, *map(ast.literal_eval, elements))
    Path(path).write_bytes(b"\x93NUMPY" + bytes([int(version), 0]) + length.pack(len(header)) + header + data)


divider = sys.argv.index("--")
main(sys.argv[divider + 1 :], *sys.argv[1:divider])
