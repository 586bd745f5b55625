"""Spells boxes in the Python syntax of the JSON contract."""

from __future__ import annotations

from symlv._notation.boxes import EULER, Atom, Box, Fence, Fraction, Function, Grid, Power, Root, Row, slashed

_JOINTS = {"": "*", "·": "*", "/": "/", " ": " ", ",": ", ", ";": ", ", "=": " == "}
# Python compiles a sum by recursion, one level to a term, so longer sums are bracketed in groups.
_LONGEST_SUM = 200


def python(box: Box) -> str:
    match box:
        case Atom():
            return box.python
        case Row("sum", items) if len(items) > _LONGEST_SUM:
            groups = (Row("sum", items[start : start + _LONGEST_SUM]) for start in range(0, len(items), _LONGEST_SUM))
            return python(Row("sum", tuple(("+", Fence(group)) for group in groups)))
        case Row(_, items):
            if not items:
                return ""
            prefix = {"+": "", "not": "not "}.get(items[0][0], items[0][0])
            rest = (_JOINTS.get(joint, f" {joint} ") + python(item) for joint, item in items[1:])
            return prefix + python(items[0][1]) + "".join(rest)
        case Fraction():
            return python(slashed(box))
        case Power(base, exponent):
            return f"exp({python(exponent)})" if base is EULER else f"{_operand(base)}**{_operand(exponent)}"
        case Root(radicand):
            return f"sqrt({python(radicand)})"
        case Fence(inner, bars):
            return f"sqrt({_operand(inner)}**2)" if bars else _operand(inner)
        case Function(name, Fence(inner, False) | inner):
            return f"{name.python}({python(inner)})"
        case Grid(rows, bars):
            matrix = "[" + ", ".join("[" + ", ".join(map(python, row)) + "]" for row in rows) + "]"
            return f"det({matrix})" if bars else matrix
    raise TypeError(box)


def _operand(box: Box) -> str:
    return python(box) if isinstance(box, Atom | Fence | Function | Root) else f"({python(box)})"
