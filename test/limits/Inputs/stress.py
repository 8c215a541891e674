"""Prints a program that is large in one way: stress.py SHAPE SIZE. Each takes a number, and gives one."""

import sys
from collections.abc import Iterator

ARRAY = "tensor<?xindex>"
SUM = """%zero = arith.constant 0 : index
%total = arr.reduce commutative {mask} (%x = {array} : {ty}) from (%s = %zero : index) -> tensor<index> {{
  %next = arith.addi %s, %x : index
  arr.yield %next : index
}}
%r = arr.extract %total[] : tensor<index>"""


def maps(size: int) -> Iterator[str]:
    yield f"%a0 = arr.generate (%i < %n) -> {ARRAY} {{ arr.yield %i : index }}"
    for step in range(size):
        op = ["addi", "xori", "muli"][step % 3]
        yield f"%a{step + 1} = arith.{op} %a{step}, %a0 : {ARRAY}"
    yield SUM.format(mask=[1], array=f"%a{size}", ty=ARRAY)


def stencils(size: int) -> Iterator[str]:
    """Each step reads two elements of the one before, so recomputing everything would take 2^size reads."""
    yield "%one = arith.constant 1 : index"
    yield f"%a0 = arr.generate (%i < %n) -> {ARRAY} {{ arr.yield %i : index }}"
    for step in range(size):
        yield f"""%a{step + 1} = arr.generate (%i < %n) -> {ARRAY} {{
          %half = arith.shrui %i, %one : index
          %x = arr.extract %a{step}[%i] : {ARRAY}
          %y = arr.extract %a{step}[%half] : {ARRAY}
          %z = arith.xori %x, %y : index
          arr.yield %z : index
        }}"""
    yield SUM.format(mask=[1], array=f"%a{size}", ty=ARRAY)


def scalars(size: int) -> Iterator[str]:
    yield "%x0 = arith.addi %n, %n : index"
    for step in range(size):
        yield f"%x{step + 1} = arith.{['addi', 'xori', 'muli'][step % 3]} %x{step}, %n : index"
    yield f"%r = arith.addi %x{size}, %n : index"


def branches(size: int) -> Iterator[str]:
    for level in range(size):
        yield f"%k{level} = arith.constant {level + 100} : index"
        yield f"%c{level} = arith.cmpi ne, %n, %k{level} : index"
        yield f"%r{level or ''} = scf.if %c{level} -> index {{"
    yield f"%r{size} = arith.muli %n, %n : index"
    for level in reversed(range(size)):
        yield f"scf.yield %r{level + 1} : index }} else {{ scf.yield %k{level} : index }}"


def folds(size: int) -> Iterator[str]:
    yield "%one = arith.constant 1 : index\n%m = arith.minui %n, %one : index"
    for level in range(size):
        yield f"%r{level or ''} = arr.fold commutative (%i{level} < %m) from (%n : index) {{"
    yield f"%r{size} = arith.addi %i0, %i{size - 1} : index"
    for level in reversed(range(size)):
        yield f"arr.yield %r{level + 1} : index }} combine (%s: index, %x: index) {{"
        yield "%next = arith.addi %s, %x : index\narr.yield %next : index }"


def axes(size: int) -> Iterator[str]:
    ty = f"tensor<{'1x' * (size - 2)}?x?xindex>"
    space = ", ".join(f"%i{axis} < {'%n' if axis >= size - 2 else 1}" for axis in range(size))
    yield f"%a = arr.generate ({space}) -> {ty} {{ arr.yield %i{size - 1} : index }}"
    yield SUM.format(mask=[1] * size, array="%a", ty=ty)


def calls(size: int) -> Iterator[str]:
    """Each function calls the next twice, so inlining them all would make 2^size copies."""
    for level in range(size):
        yield f"""%zero = arith.constant 0 : index
          %more = arith.cmpi sgt, %n, %zero : index
          %r = scf.if %more -> index {{
            %x = func.call @f{level}(%n) : (index) -> index
            scf.yield %x : index
          }} else {{
            %x = func.call @f{level}(%zero) : (index) -> index
            scf.yield %x : index
          }}
          return %r : index
        }}
        func.func private @f{level}(%n: index) -> index {{"""
    yield "%r = arith.muli %n, %n : index"


SHAPES = {shape.__name__: shape for shape in [maps, stencils, scalars, branches, folds, axes, calls]}
print("func.func @main(%n: index) -> index {")
print("\n".join(SHAPES[sys.argv[1]](int(sys.argv[2]))))
print("return %r : index\n}")
