"""A resolved tree as an unevaluated SymPy tree, for showing a formula as it was typed."""

from __future__ import annotations

from collections.abc import Mapping

import sympy as sp

from symlv._readers.evaluation import FUNCTIONS
from symlv._readers.tree import Call, Comparison, Logic, Name, Negative, Node, Number, Power, Product, Sum


def written(node: Node, symbols: Mapping[str, sp.Expr]) -> sp.Basic:
    """Terms and factors keep their order. A difference has the factor -1, and a quotient the power -1."""

    def convert(node: Node) -> sp.Basic:
        match node:
            case Number():
                return sp.Rational(node.value.numerator, node.value.denominator)
            case Name():
                return symbols.get(node.text, sp.Symbol(node.text))
            case Negative():
                return _negated(convert(node.operand))
            case Sum():
                return sp.Add(*map(convert, node.parts), evaluate=False)
            case Product():
                return _product(node.joints, [convert(part) for part in node.parts])
            case Power():
                return sp.Pow(convert(node.base), convert(node.exponent), evaluate=False)
            case Call() if node.function in FUNCTIONS:
                return FUNCTIONS[node.function](convert(node.parts[0]), evaluate=False)
            case Call():
                return sp.Function(node.function)(*map(convert, node.parts))
            case Comparison():
                sides = [convert(part) for part in node.parts]
                links = zip(sides, sides[1:], node.relations, strict=False)
                return _joined(sp.And, [sp.Rel(left, right, sign, evaluate=False) for left, right, sign in links])
            case Logic(word="not"):
                return sp.Not(convert(node.parts[0]), evaluate=False)
            case Logic():
                return _joined(sp.And if node.word == "and" else sp.Or, [convert(part) for part in node.parts])
        raise TypeError(f"{node} has not been resolved")

    return convert(node)


def _negated(value: sp.Expr) -> sp.Expr:
    first, *rest = sp.Mul.make_args(value)
    if first.is_Rational and first > 0:
        return sp.Mul(-first, *rest, evaluate=False)
    return sp.Mul(-1, first, *rest, evaluate=False)


def _product(joints: tuple[str, ...], values: list[sp.Expr]) -> sp.Expr:
    row = [sp.Pow(v, -1, evaluate=False) if joint == "/" else v for joint, v in zip(joints, values, strict=True)]
    if joints[1] == "/" and values[0].is_Integer and values[1].is_Integer and values[1] != 0:
        row[:2] = [values[0] / values[1]]
    elif joints[1] == "/" and values[0] == 1:
        del row[0]
    return sp.Mul(*row, evaluate=False)


def _joined(junction: type[sp.Basic], parts: list[sp.Basic]) -> sp.Basic:
    # The constructors of And and Or sort their arguments even when told not to evaluate.
    if len(parts) == 1:
        return parts[0]
    joined = sp.Basic.__new__(junction, *parts)
    joined._argset = frozenset(parts)
    return joined
