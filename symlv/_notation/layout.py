"""Lays out any formula: relations, conditions, tuples, matrices and the shapes of `formulas`."""

from __future__ import annotations

import sympy as sp

from symlv._notation import boxes
from symlv._notation.arithmetic import Arithmetic
from symlv._notation.boxes import Atom, Box, Fence, Fraction, Function, Grid, Row, is_row, joined, slashed
from symlv._notation.formulas import (
    AsWritten,
    Call,
    Chain,
    Determinant,
    Formula,
    InPowers,
    Junction,
    Listing,
    PlusMinus,
    Rate,
    WrittenEntry,
)
from symlv._notation.names import Names

_TRUE = Atom(r"\text{true}", "true", "True", 1.8, "word")
_FALSE = Atom(r"\text{false}", "false", "False", 2.0, "word")


class Layout:
    def __init__(self, names: Names, arithmetic: Arithmetic) -> None:
        self._names = names
        self._arithmetic = arithmetic

    def box(self, formula: Formula) -> Box:
        match formula:
            case bool() | sp.logic.boolalg.BooleanAtom():
                return _TRUE if formula else _FALSE
            case sp.MatrixBase():
                return Grid(tuple(tuple(map(self.box, row)) for row in formula.tolist()))
            case WrittenEntry():
                return self.box(AsWritten(formula.args[0]))
            case sp.Expr():
                return self._arithmetic.box(formula)
            case sp.Rel():
                return self.box(Chain(formula.lhs, formula.rel_op.replace("==", "="), formula.rhs))
            case Chain(parts):
                joints = ("", *parts[1::2])
                return Row("relation", tuple(zip(joints, map(self.box, parts[::2]), strict=True)))
            case sp.And() | sp.Or():
                return self._junction(type(formula).__name__.lower(), formula.args)
            case Junction(word, items):
                return self._junction(word, items)
            case sp.Not():
                return Row("junction", (("not", Fence(self.box(formula.args[0]))),))
            case sp.Tuple() | tuple():
                return Fence(joined("list", ",", map(self.box, formula)))
            case Listing(items):
                return joined("list", ";", map(self.box, items))
            case Call(name, arguments):
                return Function(self._names.atom(name.name), Fence(joined("list", ",", map(self.box, arguments))))
            case AsWritten(expression):
                # A fresh layout, so that no order is taken from an equal expression seen before.
                return Layout(self._names, Arithmetic(self._names, None)).box(expression)
            case InPowers(polynomial, unknown):
                return self._arithmetic.with_unknown(unknown).box(polynomial)
            case Rate(of, by):
                return self._rate(self.box(of), self._names.atom(by.name))
            case Determinant(matrix):
                box = self.box(matrix)
                return Grid(box.rows, bars=True) if isinstance(box, Grid) else Function(boxes.operator("det"), box)
            case PlusMinus():
                return self._plus_minus(formula)
        return self._arithmetic.box(sp.sympify(formula, strict=True))

    def _junction(self, word: str, conditions: tuple[Formula, ...]) -> Box:
        parts: list[Box] = []
        for box in map(self.box, conditions):
            if not isinstance(box, Row) or box.kind != "junction" or len(box.items) == 1:
                parts.append(box)
            elif box.items[1][0] == word:
                parts.extend(item for _, item in box.items)
            elif len(conditions) == 1:
                return box
            else:
                parts.append(Fence(box))
        if not parts:
            return _TRUE if word == "and" else _FALSE
        return joined("junction", word, parts)

    def _rate(self, of: Box, by: Atom) -> Box:
        # Upright where the model has a d of its own, so that dx is never a product.
        d = Atom(r"\mathrm{d}" if self._names.uses("d") else "d", "d", "d", 0.56)

        def differential(atom: Atom) -> Atom:
            latex = d.latex + (r"\," if atom.kind == "word" else "") + atom.latex
            return Atom(latex, f"d{atom.text}", f"d{atom.python}", d.width + atom.width + 0.1)

        if isinstance(of, Atom) and of.kind != "number":
            return Fraction(differential(of), differential(by))
        operand = of if isinstance(of, Function | Fence) else Fence(of)
        return Row("operator", (("", Fraction(d, differential(by))), (" ", operand)))

    def _plus_minus(self, formula: PlusMinus) -> Box:
        offset, centre = self.box(formula.offset), self.box(formula.centre)
        if formula.centre == 0 and formula.denominator != 1:
            return Row("sum", (("±", Fraction(slashed(offset), slashed(self.box(formula.denominator)))),))
        terms = centre.items if isinstance(centre, Row) and centre.kind == "sum" else (("", centre),)
        signed = ("±", Fence(offset) if is_row(offset, "sum") else offset)
        top = Row("sum", (signed,) if formula.centre == 0 else (*terms, signed))
        return top if formula.denominator == 1 else Fraction(slashed(top), slashed(self.box(formula.denominator)))
