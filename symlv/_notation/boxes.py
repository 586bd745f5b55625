"""A formula laid out: the order, signs and brackets are settled, and only the spelling is left."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Literal, TypeAlias


@dataclass(frozen=True, slots=True)
class Atom:
    """A name or a number in each dialect, with its width in em. A "raised" one ends in a superscript."""

    latex: str
    text: str
    python: str
    width: float
    kind: Literal["number", "letter", "word"] = "letter"
    raised: bool = False


@dataclass(frozen=True, slots=True)
class Row:
    """Boxes side by side, each after its joint: a sign, a relation, a comma, a word, or "" for none.

    The first joint is "" or a prefix: "-", "±" or "not". Factors are joined by "" or "·", the
    items of a tuple by "," and those of a bare list by ";". Displays widen joints to ";;", "AND" and "OR".
    """

    kind: Literal["sum", "product", "quotient", "operator", "relation", "list", "junction"]
    items: tuple[tuple[str, Box], ...]
    measured: list[float] = field(default_factory=list, compare=False, repr=False)
    """The width, once it has been asked for: breaking a line asks again at every level."""


@dataclass(frozen=True, slots=True)
class Fraction:
    top: Box
    bottom: Box


@dataclass(frozen=True, slots=True)
class Power:
    base: Box
    exponent: Box


@dataclass(frozen=True, slots=True)
class Root:
    radicand: Box


@dataclass(frozen=True, slots=True)
class Fence:
    inner: Box
    bars: bool = False


@dataclass(frozen=True, slots=True)
class Function:
    """A name and its argument, which is a `Fence` unless brackets may be left out."""

    name: Atom
    argument: Box


@dataclass(frozen=True, slots=True)
class Grid:
    rows: tuple[tuple[Box, ...], ...]
    bars: bool = False


Box: TypeAlias = Atom | Row | Fraction | Power | Root | Fence | Function | Grid


def number(digits: str) -> Atom:
    return Atom(digits, digits, digits, 0.5 * len(digits), "number")


def operator(name: str, python: str = "") -> Atom:
    """A function that LaTeX has a command for."""
    return Atom(f"\\{name}", name, python or name, 0.5 * len(name), "word")


ZERO, ONE = number("0"), number("1")
EULER = Atom("e", "e", "exp(1)", 0.47)
EXP = operator("exp")


def joined(kind: Literal["product", "list", "junction"], joint: str, boxes: Iterable[Box]) -> Box:
    items = tuple((joint if index else "", box) for index, box in enumerate(boxes))
    return items[0][1] if len(items) == 1 else Row(kind, items)


def is_row(box: Box, *kinds: str) -> bool:
    return isinstance(box, Row) and box.kind in kinds


def children(box: Box) -> Iterator[Box]:
    """The boxes directly inside, exponents aside."""
    match box:
        case Row(_, items):
            yield from (item for _, item in items)
        case Fraction(top, bottom):
            yield from (top, bottom)
        case Power(inner, _) | Root(inner) | Fence(inner) | Function(_, inner):
            yield inner
        case Grid(rows):
            yield from (entry for row in rows for entry in row)


def holds(box: Box, kinds: type | tuple[type, ...]) -> bool:
    if isinstance(box, Atom):
        return False
    return isinstance(box, kinds) or any(holds(child, kinds) for child in children(box))


def is_tall(box: Box) -> bool:
    return holds(box, (Fraction, Grid))


def quotient(top: Box, bottom: Box) -> Row:
    """top/bottom, with the brackets that a slash needs."""
    if is_row(top, "sum", "quotient") or _ends_open(top):
        top = Fence(top)
    return Row("quotient", (("", top), ("/", Fence(bottom) if isinstance(bottom, Row) else bottom)))


def _ends_open(box: Box) -> bool:
    """Whether a slash after it could be read as part of an argument, as in ln x/y."""
    last = box.items[-1][1] if isinstance(box, Row) else box
    return isinstance(last, Function) and not isinstance(last.argument, Fence)


def slashed(box: Box) -> Box:
    """The same formula with every fraction on the line, as in running text and exponents."""
    match box:
        case Fraction(top, bottom):
            return quotient(top, bottom)
        case Row("product", items):
            return Row("product", tuple((j, slashed(Fence(b) if isinstance(b, Fraction) else b)) for j, b in items))
        case Row(kind, items):
            return Row(kind, tuple((joint, slashed(item)) for joint, item in items))
        case Power(base, exponent):
            return Power(slashed(base), exponent)
        case Root(radicand):
            return Root(slashed(radicand))
        case Fence(inner, bars):
            return Fence(slashed(inner), bars)
        case Function(name, argument):
            return Function(name, slashed(argument))
        case Grid(rows, bars):
            return Grid(tuple(tuple(map(slashed, row)) for row in rows), bars)
    return box


def as_tuples(grid: Grid) -> Box:
    """A matrix as the tuple of its rows, for where it cannot stand as an array."""
    rows = Fence(joined("list", ",", (Fence(joined("list", ",", row)) for row in grid.rows)))
    return Function(operator("det"), rows) if grid.bars else rows
