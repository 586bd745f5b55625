"""Lays out SymPy expressions: sums, products, fractions, powers and functions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

import sympy as sp
from mpmath.libmp import prec_to_dps, repr_dps, to_str

from symlv._notation import boxes
from symlv._notation.boxes import Atom, Box, Fence, Fraction, Function, Power, Root, Row, is_row, number, slashed
from symlv._notation.formulas import EIGENVALUE, is_numeral
from symlv._notation.names import Names
from symlv._notation.ordering import Order, is_negative
from symlv._notation.widths import letters_width

_OPERATORS = {name: boxes.operator(name) for name in ("sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh")}
_OPERATORS |= {f"a{name}": boxes.operator(f"arc{name}", f"a{name}") for name in ("sin", "cos", "tan")}
_OPERATORS |= {"log": boxes.operator("ln", "log"), "Max": boxes.operator("max"), "Min": boxes.operator("min")}
_STEP = Atom(r"\operatorname{heav}", "heav", "heav", letters_width("heav"), "word")
_INFINITY = Atom(r"\infty", "∞", "inf", 1.0)


class Arithmetic:
    """With `order` None, terms and factors stay in the order they have."""

    def __init__(self, names: Names, order: Order | None) -> None:
        self._names = names
        self._order = order
        self._known: dict[sp.Basic, Box] = {}

    def with_unknown(self, unknown: sp.Symbol) -> Arithmetic:
        other = Arithmetic(self._names, self._order)
        other._known[EIGENVALUE] = self.box(unknown)
        return other

    def box(self, expression: sp.Basic) -> Box:
        box = self._known.get(expression)
        if box is None:
            box = self._known[expression] = self._new_box(expression)
        return box

    def _new_box(self, expression: sp.Basic) -> Box:
        if is_numeral(expression):
            shown, _, exponent = expression.name.lower().partition("e")
            return _scientific("0" * shown.startswith(".") + shown, exponent, expression.name)
        if expression.is_Symbol:
            return self._names.atom(self._names.eigenvalue if expression == EIGENVALUE else expression.name)
        if isinstance(expression, sp.CRootOf):
            # It has no formula. Python gets enough digits to tell it from any other root.
            shown = self.box(expression.evalf(7))
            return replace(shown, python=str(expression.evalf(60))) if isinstance(shown, Atom) else shown
        if expression.is_Add:
            return self._sum(list(_flattened(expression, sp.Add)))
        if expression.is_Mul or expression.is_Number or _is_reciprocal(expression):
            negative, box = self._term(expression)
            return Row("sum", (("-", _bracketed(box)),)) if negative else box
        if expression.is_Pow:
            return self._power(*expression.args)
        if expression.is_Atom:
            return self._constant(expression)
        return self._function(expression)

    def _sum(self, terms: Sequence[sp.Basic], *, negated: bool = False) -> Box:
        items: list[tuple[str, Box]] = []
        for term in self._order.terms(terms) if self._order else terms:
            negative, box = self._term(term)
            items.append(("-" if negative != negated else "+" if items else "", _bracketed(box)))
        return Row("sum", tuple(items))

    def _term(self, term: sp.Basic) -> tuple[bool, Box]:
        """Whether the term has a minus in front, and what follows the sign."""
        factors = list(_flattened(term, sp.Mul))
        if self._order:
            factors = self._order.factors(_under_one_root(factors))
        divides = any(_is_reciprocal(factor) or (factor.is_Rational and factor.q > 1) for factor in factors)
        negative = is_negative(term)
        top: list[Box] = []
        bottom: list[Box] = []
        after: list[Box] = []
        for factor in factors:
            if factor.is_Rational:
                top += [number(f"{Decimal(abs(factor.p)):f}")] if abs(factor.p) != 1 else []
                bottom += [number(f"{Decimal(factor.q):f}")] if factor.q != 1 else []
                continue
            if factor.is_Number:
                top.append(self._constant(abs(factor)))
                continue
            side = top
            if _is_reciprocal(factor):
                side, (base, exponent) = bottom, factor.args
                if exponent is not sp.S.NegativeOne:
                    bottom.append(self._power(base, -exponent))
                    continue
                factor = base
            elif self._order and divides and _follows_fraction(factor):
                side = after
            if self._order and (divides or len(factors) > 1) and factor.is_Add and all(map(is_negative, factor.args)):
                negative = not negative
                side.append(self._sum(factor.args, negated=True))
            else:
                side.append(self.box(factor))
        if not bottom:
            return negative, self._product(top)
        if after and not top:
            top, after = after, []
        fraction = Fraction(slashed(self._product(top)), slashed(self._product(bottom)))
        return negative, self._product([fraction, *after])

    def _product(self, factors: Sequence[Box]) -> Box:
        if len(factors) < 2:
            return factors[0] if factors else boxes.ONE
        items: list[tuple[str, Box]] = []
        for factor in factors:
            box = Fence(factor) if is_row(factor, "sum", "quotient") else factor
            joint = self._joint(items[-1][1], box) if items else ""
            if joint and isinstance(last := items[-1][1], Function) and not isinstance(last.argument, Fence):
                items[-1] = items[-1][0], Function(last.name, Fence(last.argument))
                joint = self._joint(items[-1][1], box)
            items.append((joint, box))
        return Row("product", tuple(items))

    def _joint(self, left: Box, right: Box) -> str:
        """A dot wherever factors side by side would read as one name, one number or one argument."""
        if isinstance(left, Function) and not isinstance(left.argument, Fence):
            return "" if isinstance(right, Function) and right.name in _OPERATORS.values() else "·"
        while isinstance(right, Power | Row):
            right = right.base if isinstance(right, Power) else right.items[0][1]
        while isinstance(left, Power | Row):
            left = left.base if isinstance(left, Power) else left.items[-1][1]
        if isinstance(right, Fraction) or (isinstance(right, Atom) and right.kind == "number"):
            return "·"
        if isinstance(left, Atom) and isinstance(right, Atom) and left.kind != "number":
            return "·" if self._names.dotted or "word" in (left.kind, right.kind) else ""
        return ""

    def _power(self, base: sp.Basic, exponent: sp.Basic) -> Box:
        box = self.box(base)
        if exponent is sp.S.Half:
            return Root(box)
        if not (isinstance(box, Fence) or (isinstance(box, Atom) and not box.raised)):
            box = Fence(box)
        return Power(box, slashed(self.box(exponent)))

    def _constant(self, constant: sp.Basic) -> Box:
        if constant.is_Float:
            return _decimal(constant)
        if constant is sp.I:
            clash = self._names.uses("i")
            return Atom(r"\mathrm{i}" if clash else "i", "ⅈ" if clash else "i", "sqrt(-1)", 0.35)
        if constant is sp.pi:
            clash = self._names.uses(r"\pi")
            return Atom(r"\boldsymbol{\pi}" if clash else r"\pi", "ℼ" if clash else "π", "(4*atan(1))", 0.68)
        if constant is sp.E:
            return Function(boxes.EXP, Fence(boxes.ONE)) if self._names.uses("e") else boxes.EULER
        if constant is sp.S.Infinity:
            return _INFINITY
        return self._names.atom(str(constant))

    def _function(self, call: sp.Basic) -> Box:
        if isinstance(call, sp.Heaviside):
            return Function(_STEP, Fence(self.box(call.args[0])))
        argument = boxes.joined("list", ",", map(self.box, call.args))
        name = type(call).__name__
        if isinstance(call, sp.core.function.AppliedUndef):
            return Function(self._names.atom(name), Fence(argument))
        if isinstance(call, sp.Abs):
            return Fence(argument, bars=True)
        if isinstance(call, sp.exp):
            if self._names.uses("e"):
                return Function(boxes.EXP, Fence(argument))
            return Power(boxes.EULER, slashed(argument))
        if name in _OPERATORS:
            bare = isinstance(argument, Atom) and (argument.kind != "word")
            return Function(_OPERATORS[name], argument if bare else Fence(argument))
        upright = Atom(rf"\operatorname{{{name.replace('_', '')}}}", name, name, letters_width(name), "word")
        return Function(upright, Fence(argument))


def _flattened(expression: sp.Basic, kind: type[sp.Basic]) -> Iterator[sp.Basic]:
    """The operands of nested sums or products. A parser may nest them too deeply for recursion."""
    pending = [expression]
    while pending:
        operand = pending.pop()
        if isinstance(operand, kind):
            pending.extend(reversed(operand.args))
        else:
            yield operand


def _bracketed(term: Box) -> Box:
    return Fence(term) if is_row(term, "sum") else term


def _is_reciprocal(factor: sp.Basic) -> bool:
    return factor.is_Pow and factor.exp.is_Rational and factor.exp.p < 0


def _follows_fraction(factor: sp.Basic) -> bool:
    """Logarithms and powers of the eigenvalue stand after their coefficient, not in its numerator."""
    return type(factor) is sp.log or (factor.base if factor.is_Pow else factor) == EIGENVALUE


def _under_one_root(factors: list[sp.Basic]) -> list[sp.Basic]:
    """Undo SymPy's splitting of √(ac) into √a √c, which is sound where the radicands are positive."""
    roots = [f for f in factors if f.is_Pow and f.exp is sp.S.Half]
    if len(roots) < 2:
        return factors
    positive = [root for root in roots if root.base.is_Atom and root.base.is_positive]
    merged = positive + [root for root in roots if root not in positive][:1]
    if len(merged) < 2:
        return factors
    radicand = sp.Mul(*(root.base for root in merged), evaluate=False)
    others = list(factors)
    for root in merged:
        others.remove(root)
    return [*others, sp.Pow(radicand, sp.S.Half, evaluate=False)]


def _decimal(value: sp.Float) -> Box:
    """Shown to the digits that it holds; the Python spelling gives back the same binary number."""
    shown, _, exponent = to_str(value._mpf_, prec_to_dps(value._prec), min_fixed=-5).partition("e")
    double = value._prec == 53 and 1e-300 < float(value) < 1e300
    exact = repr(float(value)) if double else to_str(value._mpf_, repr_dps(value._prec))
    return _scientific(shown.removesuffix(".0"), exponent, exact)


def _scientific(shown: str, exponent: str, exact: str) -> Box:
    digits = replace(number(shown), python=exact)
    if not exponent:
        return digits
    power = int(exponent)
    size = digits.width + 2.3 + 0.6 * len(str(power))
    return Atom(rf"{digits.latex} \times 10^{{{power}}}", f"{digits.text}e{power}", exact, size, "word", raised=True)
