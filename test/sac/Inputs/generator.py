"""Random SaC-λ programs that are valid and do not fault. A seed always gives the same."""

import random
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import terms
from terms import Term, binary, call, conditional, literal, name
from values import DTYPES, FLOATS, INTEGERS, Extent, Type, identity

#: The extents that the host passes. Every function takes them, and none is empty.
SIZES = ["n", "m"]
#: Few, so that they hide each other.
NAMES = ["a", "b", "c", "d", "e"]
INT, BOOL = Type("int"), Type("bool")


@dataclass(frozen=True)
class Scope:
    types: dict[str, Type]
    depth: int

    def adding(self, names: list[str], types: list[Type]) -> "Scope":
        return replace(self, types=self.types | dict(zip(names, types, strict=True)))


class Generator:
    def __init__(self, seed: int) -> None:
        self.rng = random.Random(seed)
        self.elements = self.rng.sample(list(DTYPES), 3)
        self.definitions: list[str] = []
        self.bodies: dict[str, Term] = {}
        self.functions = 0

    def extents(self, rank: int) -> tuple[Extent, ...]:
        choices: list[Extent] = [1, 2, 3, *SIZES]
        return tuple(self.rng.choices(choices, k=rank))

    def type(self) -> Type:
        return Type(self.rng.choice(self.elements), self.extents(self.rng.choice([0, 0, 1, 1, 2])))

    def term(self, ty: Type, scope: Scope) -> Term:
        if scope.depth <= 0:
            return self.leaf(ty, scope)
        ways = [self.operation] * 3 + [self.conversion, self.selection, self.choice, self.let, self.function]
        ways += [self.recursion] + [self.reduction] * (ty.element not in FLOATS)
        ways += [self.map, self.map, self.join] * bool(ty.shape)
        return self.rng.choice(ways)(ty, replace(scope, depth=scope.depth - self.rng.choice([1, 1, 2])))

    def leaf(self, ty: Type, scope: Scope) -> Term:
        same = [text for text, other in scope.types.items() if other == ty]
        if same and self.rng.random() < 0.9:
            return name(self.rng.choice(same))
        if ty.shape:
            return self.map(ty, scope)
        if ty == BOOL:
            return binary(self.leaf(INT, scope), "<", literal(self.rng.randrange(4)))
        if self.rng.random() < 0.3:
            return terms.converted(literal(self.rng.randrange(-9, 100), ty.element), ty.element)
        text, other = self.rng.choice(list(scope.types.items()))
        first = terms.selected(name(text), [literal(0)] * len(other.shape)) if other.shape else name(text)
        return terms.converted(first, ty.element)

    def operands(self, ty: Type, scope: Scope) -> list[Term]:
        """One may be a scalar, or a literal that takes the other's type."""
        other = self.term(self.rng.choice([ty, Type(ty.element)]), scope)
        if ty.element != "bool" and self.rng.random() < 0.25:
            other = literal(self.rng.randrange(-9, 40), ty.element)
        return self.rng.sample([self.term(ty, scope), other], 2)

    def operation(self, ty: Type, scope: Scope) -> Term:
        if ty.element == "bool":
            signs = ["&", "|", "^", "!"] + ["&&", "||"] * (not ty.shape)
        else:
            signs = ["+", "-", "*", "/", "negate", "abs"]
            signs += ["%", "&", "|", "^", "!", "<<", ">>", "min", "max"] * (ty.element in INTEGERS)
        sign = self.rng.choice(signs)
        if sign == "abs":
            return call(sign, np.abs, self.term(ty, scope))
        if sign in ("negate", "!"):
            return terms.prefixed(sign.replace("negate", "-"), self.term(ty, scope))
        if sign in ("/", "%") and ty.element in INTEGERS:
            divisor = binary(self.term(ty, scope), "&", literal(-6, ty.element))
            return binary(self.term(ty, scope), sign, binary(divisor, "|", literal(1, ty.element)))
        left, right = self.operands(ty, scope)
        return binary(left, sign, right)

    def conversion(self, ty: Type, scope: Scope) -> Term:
        """To `bool`, that is a comparison."""
        if ty.element != "bool":
            source = replace(ty, element=self.rng.choice(self.elements))
            return terms.converted(self.term(source, scope), ty.element)
        left, right = self.operands(replace(ty, element=self.rng.choice(INTEGERS + FLOATS)), scope)
        return binary(left, self.rng.choice(["==", "!=", "<", "<=", ">", ">="]), right)

    def below(self, length: Extent, scope: Scope) -> Term:
        return binary(binary(self.term(INT, scope), "&", literal(255)), "%", terms.extent(length))

    def selection(self, ty: Type, scope: Scope) -> Term:
        if ty == INT and self.rng.random() < 0.3:
            array = Type(self.rng.choice(self.elements), self.extents(2))
            shape = call("shape", lambda x: np.array(x.shape), self.term(array, scope))
            return terms.selected(shape, [literal(self.rng.randrange(2))])
        leading = self.extents(self.rng.choice([1, 1, 2]))
        index = [self.below(length, replace(scope, depth=0)) for length in leading]
        whole = self.term(replace(ty, shape=leading + ty.shape), scope)
        return terms.selected(whole, self.rng.choice([index, [terms.stacked(index)]]))

    def choice(self, ty: Type, scope: Scope) -> Term:
        return conditional(self.term(BOOL, scope), self.term(ty, scope), self.term(ty, scope))

    def let(self, ty: Type, scope: Scope) -> Term:
        names = self.rng.sample(NAMES, self.rng.choice([1, 2]))
        types = [self.rng.choice([ty, self.type()]) for _ in names]
        return terms.let(names, self.several(types, scope), self.term(ty, scope.adding(names, types)))

    def several(self, types: list[Type], scope: Scope) -> Term:
        parts = [self.term(ty, scope) for ty in types]
        return terms.together(parts) if len(parts) > 1 else parts[0]

    def space(self, lengths: list[Term], scope: Scope) -> tuple[str, Term, Scope]:
        """An index, its bound, and the scope that has it."""
        index = self.rng.choice(NAMES)
        if len(lengths) == 1 and self.rng.random() < 0.7:
            return index, lengths[0], scope.adding([index], [INT])
        return index, terms.stacked(lengths), scope.adding([index], [Type("int", (len(lengths),))])

    def map(self, ty: Type, scope: Scope) -> Term:
        rank = self.rng.randint(1, len(ty.shape))
        index, bound, inner = self.space([terms.extent(length) for length in ty.shape[:rank]], scope)
        return terms.mapped(index, bound, self.term(replace(ty, shape=ty.shape[rank:]), inner))

    def join(self, ty: Type, scope: Scope) -> Term:
        length, cell = ty.shape[0], ty.shape[1:]
        if isinstance(length, str):
            return self.map(ty, scope)
        cut = self.rng.randrange(length)
        if cut == 0:
            return terms.stacked([self.term(replace(ty, shape=cell), scope) for _ in range(length)])
        shapes = [() if part == 1 and not cell else (part, *cell) for part in (cut, length - cut)]
        first, second = (self.term(replace(ty, shape=shape), scope) for shape in shapes)
        return binary(first, "++", second)

    def reduction(self, ty: Type, scope: Scope) -> Term:
        signs = ["&", "|", "^"] + (["+", "*", "min", "max"] if ty.element != "bool" else [])
        sign = how = self.rng.choice(signs + ["&&", "||"] * (ty == BOOL))
        start = Term("", lambda _: identity(sign, ty.element))
        lengths = [terms.extent(length) for length in self.extents(self.rng.choice([1, 1, 2]))]
        if self.rng.random() < 0.4:
            how = self.fresh()
            self.define(how, ["a", "b"], binary(name("a"), sign, name("b")))
        if has_start := self.rng.random() < 0.5:
            start = self.term(ty, scope)
        if has_start or (how == sign and not ty.shape):
            lengths[0] = binary(lengths[0], "-", literal(1))
        index, bound, inner = self.space(lengths, scope)
        how += f", {start.text}" * has_start
        return terms.reduced(index, bound, how, sign, start, self.term(ty, inner))

    def fresh(self) -> str:
        self.functions += 1
        return f"f{self.functions}_"

    def define(self, function: str, parameters: list[str], body: Term) -> None:
        self.definitions.append(f"{function}({', '.join(parameters)}) =\n    {body.text}")
        self.bodies[function] = body

    def caller(self, function: str, names: list[str]) -> Callable[..., Term]:
        """What makes calls of `function`, which may be defined later."""

        def compute(*values: object) -> object:
            return self.bodies[function].value(dict(zip(SIZES + names, values, strict=True)))

        return lambda *arguments: call(function, compute, *map(name, SIZES), *arguments)

    def parameters(self, names: list[str], types: list[Type]) -> list[str]:
        pairs = zip(names, types, strict=True)
        return SIZES + [self.rng.choice([text, text, f"{text}: {ty}"]) for text, ty in pairs]

    def function(self, ty: Type, scope: Scope) -> Term:
        function, names, types = self.fresh(), self.rng.sample(NAMES, 2), [ty, self.type()]
        inner = Scope(dict.fromkeys(SIZES, INT), scope.depth).adding(names, types)
        self.define(function, self.parameters(names, types), self.term(ty, inner))
        return self.caller(function, names)(*(self.term(other, scope) for other in types))

    def recursion(self, ty: Type, scope: Scope) -> Term:
        """One function, or two that call each other, that count `k` to a bound."""
        functions = [self.fresh() for _ in range(self.rng.choice([1, 1, 1, 2]))]
        names, types = [*self.rng.sample(NAMES, 2), "k"], [ty, self.rng.choice([ty, self.type()]), INT]
        inner = Scope(dict.fromkeys(SIZES, INT), min(scope.depth, 2)).adding(names, types)
        trips = self.below(3, replace(scope, depth=0))
        start, sign, bound = self.rng.choice([(trips, "-", literal(0)), (literal(1), "+", name("n"))])
        test = self.rng.choice(["!=", "==", *({"-": [">", "<="], "+": ["<", ">=", "<="]}[sign])])
        goes_on = test in ("!=", ">", "<") or (test, sign) == ("<=", "+")
        for function, callee in zip(functions, functions[::-1], strict=True):
            again = self.again(self.caller(callee, names), types, binary(name("k"), sign, literal(1)), inner)
            arms = [again, self.term(ty, inner)][:: 1 if goes_on else -1]
            body = conditional(binary(name("k"), test, bound), *arms)
            if self.rng.random() < 0.3:
                body = terms.let(names[:1], self.term(ty, inner), body)
            self.define(function, self.parameters(names, types), body)
        return self.caller(functions[0], names)(*(self.term(other, scope) for other in types[:2]), start)

    def again(self, recur: Callable[..., Term], types: list[Type], count: Term, scope: Scope) -> Term:
        """An expression that may recur: at its end, within it, or only on some paths."""
        ty, way = types[0], self.rng.randrange(8)
        if way == 0:
            arms = self.rng.sample([self.again(recur, types, count, scope), self.term(ty, scope)], 2)
            return conditional(self.term(BOOL, scope), *arms)
        if way == 1:
            arms = [recur(*(self.term(other, scope) for other in types[:2]), count) for _ in range(2)]
            return conditional(self.term(BOOL, scope), *arms)
        if way == 2:
            bound, other = [self.rng.choice(NAMES)], self.type()
            rest = self.again(recur, types, count, scope.adding(bound, [other]))
            return terms.let(bound, self.term(other, scope), rest)
        result = recur(*(self.term(other, scope) for other in types[:2]), count)
        return (
            binary(result, "^" if ty.element == "bool" else "-", self.term(ty, scope)) if way == 3 else result
        )
