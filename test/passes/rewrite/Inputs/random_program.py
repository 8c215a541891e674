"""Prints functions of random skeletons, rich in what the rewrite rules look for. A seed always gives the same."""

import argparse
import random
from dataclasses import dataclass

#: The extents of an array; `None` is dynamic.
Shape = tuple[int | None, ...]

INTEGER_OPS = ["muli"] * 5 + ["addi", "addi", "subi", "shli", "andi", "xori", "minsi", "maxui"]
FLOAT_OPS = ["mulf"] * 5 + ["addf", "addf", "subf", "maximumf"]
#: Combiners with their identities.
INTEGER_SUMS = [("addi", "0")] * 6 + [("xori", "0"), ("ori", "0"), ("minui", "-1"), ("muli", "1")]
FLOAT_SUMS = [("addf", "0.0")]


@dataclass(frozen=True)
class Array:
    name: str
    shape: Shape


def smallest(a: Shape, b: Shape) -> Shape:
    return tuple(None if x is None or y is None else min(x, y) for x, y in zip(a, b, strict=True))


class Function:
    def __init__(self, rng: random.Random, element: str, longest: int) -> None:
        self.rng, self.element, self.longest = rng, element, longest
        self.is_float = element.startswith("f")
        self.dynamic = rng.choice([0.0, 0.0, 0.3, 1.0])
        self.lines: list[str] = []
        self.parameters = [Array(f"%arg{i}", self.shape(1 + i % 2)) for i in range(6)]
        self.arrays: list[Array] = []
        self.unused: list[Array] = []
        self.ops = 0

    def shape(self, rank: int) -> Shape:
        extents = [1, 2, 3, self.longest - 1, self.longest, self.longest]
        return tuple(
            None if self.rng.random() < self.dynamic else self.rng.choice(extents) for _ in range(rank)
        )

    def type(self, shape: Shape, element: str = "") -> str:
        extents = [str(extent or "?") for extent in shape]
        return f"tensor<{'x'.join([*extents, element or self.element])}>"

    def emit(self, text: str) -> str:
        self.ops += 1 + text.count("\n    ")
        self.lines.append(f"  %{len(self.lines)} = {text}")
        return f"%{len(self.lines) - 1}"

    def constant(self, value: object, element: str = "index") -> str:
        return self.emit(f"arith.constant {value} : {element}")

    def extent(self, a: Array, axis: int) -> str:
        return str(a.shape[axis] or self.emit(f"arr.dim {a.name}, {axis} : {self.type(a.shape)}"))

    def pick(self, *ranks: int) -> Array:
        recent = self.arrays[-5:] if self.rng.random() < 0.75 else []
        found = [a for a in recent if len(a.shape) in ranks]
        array = self.rng.choice(found or [a for a in self.parameters if len(a.shape) in ranks])
        self.unused = [a for a in self.unused if a != array]
        return array

    def map(self, a: Array, b: Array, op: str = "") -> Array:
        op = op or self.rng.choice([*(FLOAT_OPS if self.is_float else INTEGER_OPS), "mask"])
        body = f"%z = arith.{op} %x, %y : {self.element}"
        if op == "mask":
            zero = self.constant("0.0" if self.is_float else "0", self.element)
            test = "cmpf ogt" if self.is_float else "cmpi sgt"
            body = f"%c = arith.{test}, %y, {zero} : {self.element}\n    "
            body += f"%z = arith.select %c, %x, {zero} : {self.element}"
        shape = smallest(a.shape, b.shape)
        inputs = f"%x = {a.name} : {self.type(a.shape)}, %y = {b.name} : {self.type(b.shape)}"
        region = f"{{\n    {body}\n    arr.yield %z : {self.element}\n  }}"
        return Array(self.emit(f"arr.map ({inputs}) -> {self.type(shape)} {region}"), shape)

    def orient(self, a: Array, axis: int, like: Array, along: int) -> Array:
        shape = (*a.shape[:axis], like.shape[along], *a.shape[axis:])
        mask = [int(other != axis) for other in range(len(shape))]
        types = f"{self.type(a.shape)} -> {self.type(shape)}"
        return Array(
            self.emit(f"arr.orient {a.name} {mask} to [{self.extent(like, along)}] : {types}"), shape
        )

    def reduce(self, a: Array, mask: list[int]) -> Array:
        op, identity = self.rng.choice(FLOAT_SUMS if self.is_float else INTEGER_SUMS)
        kind = self.rng.choice(["commutative"] * 8 + ["associative", "ordered"])
        if kind == "ordered" and self.rng.random() < 0.5:
            op = "subf" if self.is_float else "subi"
        start = self.constant(
            self.rng.choice([identity] * 5 + ["3.0" if self.is_float else "3"]), self.element
        )
        shape = tuple(extent for extent, bit in zip(a.shape, mask, strict=True) if not bit)
        head = f"arr.reduce {kind} {mask} (%x = {a.name} : {self.type(a.shape)}) from (%s = {start} : {self.element})"
        region = f"{{\n    %z = arith.{op} %s, %x : {self.element}\n    arr.yield %z : {self.element}\n  }}"
        return Array(self.emit(f"{head} -> {self.type(shape)} {region}"), shape)

    def select(self, a: Array) -> Array:
        """A transpose, with some static axes sliced or fixed."""
        axes = [axis for axis, extent in enumerate(a.shape) if not extent or self.rng.random() < 0.8] or [0]
        self.rng.shuffle(axes)
        ranges = [self.slice(extent) if extent else None for extent in a.shape]
        shape = tuple(len(span) if (span := ranges[axis]) else None for axis in axes)
        extents = [str(extent or self.extent(a, axis)) for axis, extent in zip(axes, shape, strict=True)]
        index_type, indices = self.type(shape, "index"), []
        for axis, span in enumerate(ranges):
            steps = [self.constant((span.step if span else 1) * (axis == other)) for other in axes]
            listed = ", ".join(f"{step} : {extent}" for step, extent in zip(steps, extents, strict=True))
            offset = self.constant(span.start if span else 0)
            indices.append(self.emit(f"arr.affine {offset} + [{listed}] : index -> {index_type}"))
        types = f"({', '.join([self.type(a.shape)] + [index_type] * len(indices))}) -> {self.type(shape)}"
        return Array(self.emit(f"arr.select {a.name}[{', '.join(indices)}] : {types}"), shape)

    def slice(self, extent: int) -> range:
        start = self.rng.randrange(extent)
        whole = range(extent)
        return self.rng.choice([whole, whole, whole[::-1], whole[start:], whole[start::2], whole[start::-2]])

    def concatenate(self, a: Array, b: Array) -> Array:
        axis = self.rng.randrange(len(a.shape))
        shape, x, y = list(smallest(a.shape, b.shape)), a.shape[axis], b.shape[axis]
        shape[axis] = x and y and x + y
        types = f"({self.type(a.shape)}, {self.type(b.shape)}) -> {self.type(tuple(shape))}"
        return Array(self.emit(f"arr.concatenate {a.name}, {b.name} along {axis} : {types}"), tuple(shape))

    def step(self) -> Array:
        a = self.pick(1, 2)
        rank = len(a.shape)
        match self.rng.choice(["map", "outer", "outer", "product", "product", "reduce", "select", "join"]):
            case "outer" if rank == 1:
                b = self.pick(1)
                return self.map(self.orient(a, 1, b, 0), self.orient(b, 0, a, 0))
            case "outer":
                axis = self.rng.randrange(2)
                return self.map(a, self.orient(self.pick(1), axis, a, axis))
            case "product" if rank == 1:
                b = self.pick(2)
                return self.reduce(self.map(b, self.orient(a, 0, b, 0), self.times()), [0, 1])
            case "product":
                b = self.pick(2)
                terms = self.map(self.orient(a, 2, b, 1), self.orient(b, 0, a, 0), self.times())
                return self.reduce(terms, [0, 1, 0])
            case "reduce":
                return self.reduce(a, self.rng.choice([[0, 1], [1, 0], [1, 1]]) if rank == 2 else [1])
            case "select":
                return self.select(a)
            case "join":
                return self.concatenate(a, self.pick(rank))
            case _:
                return self.map(a, self.pick(rank))

    def times(self) -> str:
        return "mulf" if self.is_float else self.rng.choice(["muli"] * 7 + ["andi"])

    def text(self, name: str, ops: int) -> str:
        while self.ops < ops:
            self.arrays.append(self.step())
            self.unused.append(self.arrays[-1])
        special = "" if self.is_float else " {test.special}"
        parameters = ", ".join(f"{a.name}: {self.type(a.shape)}{special}" for a in self.parameters)
        types = ", ".join(self.type(a.shape) for a in self.unused)
        exit = f"  return {', '.join(a.name for a in self.unused)} : {types}"
        return "\n".join([f"func.func @{name}({parameters}) -> ({types}) {{", *self.lines, exit, "}"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--functions", type=int, default=1)
    parser.add_argument("--ops", type=int, default=50, help="the least number of ops in a function")
    parser.add_argument("--element", default="i32")
    parser.add_argument("--longest", type=int, default=6, help="the longest static extent of a parameter")
    args = parser.parse_args()
    rng = random.Random(args.seed)
    for number in range(args.functions):
        print(Function(rng, args.element, args.longest).text(f"f{number}" if number else "main", args.ops))


if __name__ == "__main__":
    main()
