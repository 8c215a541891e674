"""SaC-λ expressions, each as its text and as a Python function that computes it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from values import DTYPES, OPERATIONS, Extent, Value, convert

Bindings = dict[str, Value]

#: From the loosest. What starts with a keyword is looser still.
LEVELS = ["||", "&&", "== != < <= > >=", "++", "| ^ &", "<< >>", "+ -", "* / %"]
KEYWORD, PREFIX, ATOM = -1, len(LEVELS), len(LEVELS) + 1


@dataclass(frozen=True)
class Term:
    text: str
    value: Callable[[Bindings], Value]
    level: int = ATOM

    def within(self, level: int) -> str:
        """The text, with brackets only if it needs them."""
        return self.text if self.level >= level else f"({self.text})"


def listed(terms: list[Term]) -> str:
    return ", ".join(term.text for term in terms)


def name(text: str) -> Term:
    return Term(text, lambda bindings: bindings[text])


def literal(number: int, element: str = "int") -> Term:
    """A number that takes its type from its surroundings."""
    return Term(str(number), lambda _: DTYPES[element](number), ATOM if number >= 0 else PREFIX)


def extent(length: Extent) -> Term:
    return name(length) if isinstance(length, str) else literal(length)


def call(function: str, compute: Callable[..., Value], *arguments: Term) -> Term:
    return Term(
        f"{function}({listed(list(arguments))})", lambda b: compute(*(term.value(b) for term in arguments))
    )


def converted(term: Term, element: str) -> Term:
    return call(element, lambda x: convert(x, element), term)


def prefixed(sign: str, term: Term) -> Term:
    operation = np.negative if sign == "-" else np.invert
    return Term(sign + term.within(ATOM), lambda b: operation(term.value(b)), PREFIX)


def binary(left: Term, sign: str, right: Term) -> Term:
    if sign.isalpha():
        return call(sign, OPERATIONS[sign], left, right)
    level = next(level for level, signs in enumerate(LEVELS) if sign in signs.split())
    text = f"{left.within(level)} {sign} {right.within(level + 1)}"
    return Term(text, lambda b: OPERATIONS[sign](left.value(b), right.value(b)), level)


def stacked(parts: list[Term]) -> Term:
    return Term(f"[{listed(parts)}]", lambda b: np.stack([part.value(b) for part in parts]))


def together(parts: list[Term]) -> Term:
    """A tuple."""
    return Term(f"({listed(parts)})", lambda b: tuple(part.value(b) for part in parts))


def selected(array: Term, index: list[Term]) -> Term:
    def value(bindings: Bindings) -> Value:
        return array.value(bindings)[tuple(np.hstack([part.value(bindings) for part in index]))]

    return Term(f"{array.within(ATOM)}[{listed(index)}]", value)


def conditional(condition: Term, then: Term, otherwise: Term) -> Term:
    text = f"if {condition.text} then {then.text} else {otherwise.text}"
    return Term(text, lambda b: (then if condition.value(b) else otherwise).value(b), KEYWORD)


def let(names: list[str], bound: Term, body: Term) -> Term:
    """Several names take a tuple."""

    def value(bindings: Bindings) -> Value:
        values = bound.value(bindings) if len(names) > 1 else [bound.value(bindings)]
        return body.value(bindings | dict(zip(names, values, strict=True)))

    pattern = f"({', '.join(names)})" if len(names) > 1 else names[0]
    return Term(f"let {pattern} = {bound.text} in {body.text}", value, KEYWORD)


def points(index: str, bound: Term, body: Term, bindings: Bindings) -> list[Value]:
    space = bound.value(bindings)
    every = (np.array(at, np.int64).reshape(space.shape) for at in np.ndindex(*np.atleast_1d(space)))
    return [body.value(bindings | {index: at}) for at in every]


def mapped(index: str, bound: Term, body: Term) -> Term:
    """The bound must not be empty."""

    def value(bindings: Bindings) -> Value:
        cells = np.stack(points(index, bound, body, bindings))
        return cells.reshape(*np.atleast_1d(bound.value(bindings)), *cells.shape[1:])

    return Term(f"map {index} < {bound.within(ATOM)} {body.text}", value, KEYWORD)


def reduced(index: str, bound: Term, how: str, sign: str, start: Term, body: Term) -> Term:
    """`how` is what the program writes for combining by `sign` from `start`."""

    def value(bindings: Bindings) -> Value:
        total = start.value(bindings)
        for term in points(index, bound, body, bindings):
            total = OPERATIONS[sign](total, term)
        return total

    return Term(f"reduce {index} < {bound.within(ATOM)} ({how}) {body.text}", value, KEYWORD)
