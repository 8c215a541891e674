"""Verifies a fragment of MLIR: some ops whose operands come from nowhere, or a type or an attribute on each line."""

import re
import subprocess

UNDEFINED = re.compile(r"^<stdin>:(\d+):(\d+): error: use of undeclared SSA value name", re.MULTILINE)
MISTYPED = re.compile(r"use of value '(%\w+)' expects different type than prior uses: '(.*)' vs 'none'")


def errors(fragment: str) -> str:
    """What `arr-opt` has against the fragment, if anything."""
    lines = enumerate(fragment.splitlines())
    if fragment.startswith("tensor<"):
        return parse("".join(f"func.func private @f{number}({line}\n)\n" for number, line in lines))
    if fragment.startswith("#"):
        return parse("".join(f"module attributes {{test.a = {line}\n}} {{}}\n" for _, line in lines))
    return errors_in_ops(fragment)


def errors_in_ops(ops: str) -> str:
    """The parser's own errors say which values are free, and then, one by one, which type each must have."""
    lines = ops.splitlines()
    uses = [lines[int(line) - 1][int(column) - 1 :] for line, column in UNDEFINED.findall(parse(ops))]
    types = {re.findall(r"%\w+", use)[0]: "none" for use in uses}
    while True:
        definitions = [f"{name} = builtin.unrealized_conversion_cast to {ty}\n" for name, ty in types.items()]
        said = parse("".join(definitions) + ops)
        mistyped = MISTYPED.search(said)
        if not mistyped:
            return said
        types[mistyped[1]] = mistyped[2]


def parse(program: str) -> str:
    done = subprocess.run(["arr-opt"], input=program, capture_output=True, text=True, check=False)
    return f"{done.stderr}arr-opt ended with status {done.returncode}" if done.returncode else ""
