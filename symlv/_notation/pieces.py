"""Cuts a formula into pieces of LaTeX between which a line may break."""

from __future__ import annotations

from dataclasses import dataclass

from symlv._notation import as_latex, boxes
from symlv._notation.boxes import Box, Fence, Fraction, Function, Grid, Power, Root, Row
from symlv._notation.widths import bracket_width, joint_width, width

COMMAS = (",", ";", ";;")

# What a break costs, where one more line costs 100.
_COSTS = {"junction": 0, "list": 5, "relation": 15, "sum": 20, "quotient": 30, "product": 45, "operator": 400}
_INSIDE = 45
_WELCOME = -200
_HALF = boxes.quotient(boxes.ONE, boxes.number("2"))


@dataclass(slots=True)
class Piece:
    """`joint` ties it to the piece before, in a row of this `kind`. Commas stay with that piece."""

    source: str
    width: float
    joint: str = ""
    kind: str = ""
    cost: float = 0

    def wrap(self, before: str, after: str, extra: float) -> None:
        self.source = before + self.source + after
        self.width += extra


def cut(box: Box, limit: float, *, grain: float | None = None) -> list[Piece]:
    """Pieces within `limit`, rewriting what cannot be opened as it stands. Rows wider than `grain` open too.

    A piece may still be too wide: a long number, name or exponent has no place to break.
    """
    # Signs and brackets cling to the pieces, so one that fitted alone may not fit with them.
    for allowance in (0, 2, 4, 8):
        inner = max(limit - allowance, limit / 2)
        pieces = _cut(box, inner, inner if grain is None else min(grain, inner), 0)
        if all(piece.width <= limit for piece in pieces):
            break
    return pieces


def scaled(piece: Piece, limit: float) -> Piece:
    """The last resort, for a piece that fits no line."""
    if piece.width <= limit:
        return piece
    source = rf"\resizebox{{{max(limit, 1):.1f}em}}{{!}}{{$\displaystyle {piece.source.strip()}$}}"
    return Piece(source, limit, piece.joint, piece.kind, piece.cost)


def _cut(box: Box, limit: float, grain: float, depth: int) -> list[Piece]:
    size = width(box)
    if size > limit:
        box = _rewritten(box, limit)
    elif size <= grain or boxes.is_tall(box):
        return [Piece(as_latex.latex(box), size)]
    match box:
        case Row(_, items) if items:
            return _cut_row(box, limit, grain, depth)
        case Fence(inner):
            pieces = _cut(inner, limit, grain, depth)
            opening, closing = as_latex.brackets(box, breakable=len(pieces) > 1)
            pieces[0].wrap(opening, "", bracket_width(inner))
            pieces[-1].wrap("", closing, bracket_width(inner))
            return pieces
        case Function(name, Fence() as argument):
            pieces = _cut(argument, limit, grain, depth)
            pieces[0].wrap(name.latex, "", name.width + 0.17)
            return pieces
        case Power(Fence() as base, exponent):
            pieces = _cut(base, limit, grain, depth)
            pieces[-1].wrap("", f"^{{{as_latex.latex(exponent)}}}", width(box) - width(base))
            return pieces
    return [Piece(as_latex.latex(box), size)]


def _cut_row(row: Row, limit: float, grain: float, depth: int) -> list[Piece]:
    pieces: list[Piece] = []
    after_cut = False
    for index, (name, item) in enumerate(row.items):
        if row.kind == "product" and isinstance(item, Fraction) and width(item) > limit:
            item = Fence(item)
        parts = _cut(item, limit, grain, depth + 1)
        joint, head = as_latex.joint(row, index), parts[0]
        if not index:
            head.wrap(joint, "", joint_width(name, first=True))
        elif not name and _is_monomial(row.items[index - 1][1], item) and pieces[-1].width + head.width <= limit:
            pieces[-1].wrap("", joint + head.source, head.width)
            continue
        else:
            if name in COMMAS:
                pieces[-1].wrap("", ",", 0.28)
                joint = joint[1:]
            head.joint, head.kind, head.cost = joint, row.kind, _COSTS[row.kind] + _INSIDE * depth
            head.width += joint_width(name) if name else 0.17
            if row.kind == "junction" and (after_cut or len(parts) > 1):
                # A condition that runs over several lines shares none of them.
                head.cost = _WELCOME
        pieces += parts
        after_cut = len(parts) > 1
    return pieces


def _is_monomial(*factors: Box) -> bool:
    """Whether these are single letters and numbers, or their powers, which no break should part."""
    bases = (factor.base if isinstance(factor, Power) else factor for factor in factors)
    return all(isinstance(base, boxes.Atom) and width(factor) < 4 for base, factor in zip(bases, factors, strict=True))


def _rewritten(box: Box, limit: float) -> Box:
    """An equal formula made of rows and brackets, which unlike bars and radicals can span lines."""
    match box:
        case Fraction(top, bottom) if width(bottom) < limit / 3:
            factors = top.items if isinstance(top, Row) and top.kind == "product" else (("", Fence(top)),)
            head = factors[0][1].base if isinstance(factors[0][1], Power) else factors[0][1]
            joint = "·" if isinstance(head, boxes.Atom) and head.kind == "number" else ""
            return Row("product", (("", Fraction(boxes.ONE, bottom)), (joint, factors[0][1]), *factors[1:]))
        case Fraction(top, bottom):
            return boxes.quotient(top, bottom)
        case Root(radicand):
            return Power(Fence(radicand), _HALF)
        case Power(boxes.EULER, exponent):
            return Function(boxes.EXP, Fence(exponent))
        case Grid():
            return boxes.as_tuples(box)
    return box


def phrases(box: Box) -> list[str | Box]:
    """A formula of running text, as the smaller formulas and the words and commas between them."""
    match box:
        case Row("junction", items) if len(items) > 1:
            return [part for joint, item in items for part in ([f" {joint} "] if joint else []) + phrases(item)]
        case Row("list", items) if items:
            return [part for joint, item in items for part in ([", "] if joint else []) + phrases(item)]
        case Fence(Row("junction", _) as inner):
            return ["(", *phrases(inner), ")"]
    return [box]
