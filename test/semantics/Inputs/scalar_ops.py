"""Prints programs that apply every op of `arith` and `math` to every element type that it takes.

scalar_ops.py exact|rounded scalar|lanes|constants
"""

import itertools
import sys
from collections.abc import Iterator

INTEGERS = {"i1": 1, "i8": 8, "i16": 16, "i32": 32, "i64": 64, "index": 64}
FLOATS = {"f32": 32, "f64": 64}
WIDTHS = INTEGERS | FLOATS

ON_INTEGERS = "addi subi muli andi ori xori maxsi minsi maxui minui shli shrui shrsi"
DIVISIONS = "divsi divui remsi remui floordivsi ceildivsi ceildivui"
ON_FLOATS = "addf subf mulf divf remf maximumf minimumf maxnumf minnumf"
EXACT_FUNCTIONS = "absf ceil floor round roundeven trunc sqrt rsqrt"
FUNCTIONS = """acos acosh asin asinh atan atanh cbrt cos cosh erf erfc exp exp2 expm1 log log10 log1p log2 sin
    sinh tan tanh"""
INTEGER_PREDICATES = "eq ne slt sle sgt sge ult ule ugt uge"
FLOAT_PREDICATES = "false oeq ogt oge olt ole one ord ueq ugt uge ult ule une uno true"

# The types of an op's results, and its text, in which `%a`, `%b` and `%c` are operands of one type.
Op = tuple[list[str], str]


def conversions(ty: str) -> Iterator[Op]:
    for to in WIDTHS:
        widens = WIDTHS[ty] < WIDTHS[to]
        if to == ty:
            continue
        if "index" in (ty, to):
            names = "index_cast index_castui" if {ty, to} <= set(INTEGERS) else ""
        elif ty in FLOATS:
            names = "fptosi fptoui" if to in INTEGERS else "extf" if widens else "truncf"
        else:
            names = "sitofp uitofp" if to in FLOATS else "extsi extui" if widens else "trunci"
        if WIDTHS[ty] == WIDTHS[to] and "index" not in (ty, to):
            names += " bitcast"
        yield from (([to], f"arith.{name} %a : {ty} to {to}") for name in names.split())


def on_integers(ty: str) -> Iterator[Op]:
    yield from (([ty], f"arith.{name} %a, %b : {ty}") for name in ON_INTEGERS.split())
    yield from (([ty], f"math.{name} %a : {ty}") for name in ["absi", "ctpop", "ctlz", "cttz"])
    yield from ((["i1"], f"arith.cmpi {name}, %a, %b : {ty}") for name in INTEGER_PREDICATES.split())
    yield from (([ty], f"arith.{name} %a, %divisor : {ty}") for name in DIVISIONS.split() if ty != "i1")
    yield [ty], f"arith.remsi %a, %nonzero : {ty}"
    yield [ty], f"math.ipowi %nonzero, %a : {ty}"
    yield [ty, "i1"], f"arith.addui_extended %a, %b : {ty}, i1"
    yield from (([ty, ty], f"arith.{name}_extended %a, %b : {ty}") for name in ["mulsi", "mului"])


def on_floats(ty: str) -> Iterator[Op]:
    yield from (([ty], f"arith.{name} %a, %b : {ty}") for name in ON_FLOATS.split())
    yield from (([ty], f"math.{name} %a : {ty}") for name in EXACT_FUNCTIONS.split())
    yield from ((["i1"], f"math.is{name} %a : {ty}") for name in ["finite", "inf", "nan", "normal"])
    yield from ((["i1"], f"arith.cmpf {name}, %a, %b : {ty}") for name in FLOAT_PREDICATES.split())
    yield [ty], f"arith.negf %a : {ty}"
    yield [ty], f"math.copysign %a, %b : {ty}"
    yield [ty], f"math.fma %a, %b, %c : {ty}"
    yield [ty], f"math.clampf %a to [%b, %c] : {ty}"


def rounded(ty: str) -> Iterator[Op]:
    yield from (([ty], f"math.{name} %a : {ty}") for name in FUNCTIONS.split())
    yield from (([ty], f"math.{name} %a, %b : {ty}") for name in ["atan2", "powf"])
    yield [ty, ty], f"math.sincos %a : {ty}"
    yield [ty], f"math.fpowi %a, %small : {ty}, i8"
    yield [ty], f"math.fpowi %sign, %large : {ty}, i64"


def prelude(ty: str) -> list[str]:
    """Further operands, on which the ops are defined and well conditioned."""
    if ty in FLOATS:
        return [
            f"%one = arith.constant 1.0 : {ty}",
            f"%sign = math.copysign %one, %a : {ty}",
            f"%bits = arith.bitcast %b : {ty} to i{WIDTHS[ty]}",
            f"%index = arith.index_cast %bits : i{WIDTHS[ty]} to index",
            "%large = arith.index_cast %index : index to i64",
            "%byte = arith.trunci %large : i64 to i8",
            "%four = arith.constant 4 : i8",
            "%small = arith.remsi %byte, %four : i8",
        ]
    return [
        f"%zero = arith.constant 0 : {ty}",
        f"%one = arith.constant 1 : {ty}",
        f"%minus = arith.subi %zero, %one : {ty}",
        f"%is_zero = arith.cmpi eq, %b, %zero : {ty}",
        f"%nonzero = arith.select %is_zero, %one, %b : {ty}",
        f"%is_minus = arith.cmpi eq, %b, %minus : {ty}",
        f"%divisor = arith.select %is_minus, %one, %nonzero : {ty}",
    ]


def function(name: str, ty: str, ops: list[Op], operands: list[str], lanes: str) -> str:
    lines = [f"%{letter} = {text}" for letter, text in zip("abc", operands, strict=True)] + prelude(ty)
    names, types = [], []
    for number, (results, text) in enumerate(ops):
        own = [f"%r{number}_{position}" for position in range(len(results))]
        lines.append(f"{', '.join(own)} = {text}")
        names += own
        types += results
    arrays = ", ".join(f"tensor<?x{element}>" for element in types)
    attributes = "test.special, test.extents = [[301]]" + (
        ", test.range = [-70, 70]" if ty in INTEGERS else ""
    )
    parameters = ", ".join(f"%{letter}s: tensor<?x{ty}> {{{attributes}}}" for letter in "abc")
    body = "\n    ".join(lines)
    return f"""func.func @{name}({parameters}) -> ({arrays}) {{
  %n = arr.dim %as, 0 : tensor<?x{ty}>
  %all:{len(names)} = arr.generate (%i < {"1" if "constant" in operands[0] else "%n"}{lanes}) -> ({arrays}) {{
    {body}
    arr.yield {", ".join(names)} : {", ".join(types)}
  }}
  return {", ".join(f"%all#{position}" for position in range(len(names)))} : {arrays}
}}"""


def pairs(ty: str) -> list[tuple[str, str]]:
    """Constants on which a folder may go wrong."""
    if ty in FLOATS:
        infinity, nan = (
            ("0xFF800000", "0x7FC00000") if ty == "f32" else ("0xFFF" + 13 * "0", "0x7FF8" + 12 * "0")
        )
        return [("0.0", "-0.0"), ("-0.0", "0.0"), ("-2.5", nan), (nan, "1.0e20"), (infinity, "0.0")]
    least = -(1 << (WIDTHS[ty] - 1))
    of_least = [(str(least), divisor) for divisor in ("-1", "2", "-3")]
    return [("1", "1")] if ty == "i1" else [("0", "-1"), ("-7", "65"), *of_least]


def main(family: str, form: str) -> None:
    for ty in WIDTHS if family == "exact" else FLOATS:
        exact = itertools.chain(on_floats(ty) if ty in FLOATS else on_integers(ty), conversions(ty))
        ops = list(exact if family == "exact" else rounded(ty))
        if form == "constants":
            for number, (a, b) in enumerate(pairs(ty)):
                print(
                    function(f"{ty}_{number}", ty, ops, [f"arith.constant {x} : {ty}" for x in (a, b, a)], "")
                )
        else:
            reads = [f"arr.extract %{letter}s[%i] : tensor<?x{ty}>" for letter in "abc"]
            print(function(ty, ty, ops, reads, " lanes 8" if form == "lanes" else ""))


main(*sys.argv[1:])
