"""Arranges the formulas of a display in lines of LaTeX that fit a given width."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from symlv._notation import as_latex
from symlv._notation.boxes import Box, Row, is_row
from symlv._notation.pieces import Piece, cut, scaled
from symlv._notation.widths import joint_width, width

Line: TypeAlias = tuple[str, ...]
"""One centred cell, or cells that go by turns flush right and flush left, as in `align`."""

_WIDENED = {"and": "AND", "or": "OR", ";": ";;"}
_GAP = 2.5
_INDENT = 2.0
_LINE = 100


class _Split(NamedTuple):
    """A formula cut before its first relation; `left` is None where it is not aligned there."""

    left: Box | None
    relation: str
    right: Box

    @property
    def left_width(self) -> float:
        return width(self.left) if self.left else 0.0

    @property
    def right_width(self) -> float:
        return width(self.right) + joint_width(self.relation) + 0.28


def arrange(rows: Sequence[Box], end: str, limit: float, *, stacked: bool = False, scale: bool = False) -> list[Line]:
    """With `scale`, what cannot be broken is shrunk, which only TeX itself can do."""
    if not rows:
        return []
    rows = [_widened(row) for row in rows]
    marks = [","] * (len(rows) - 1) + [end]
    if (len(rows) == 1 or not stacked) and sum(width(row) + _GAP for row in rows) - _GAP + 0.28 <= limit:
        return [(r" \qquad ".join(as_latex.latex(row) + mark for row, mark in zip(rows, marks, strict=True)),)]
    splits = _split(rows, limit)
    columns = 1 if stacked else _columns(splits, limit)
    room = limit - max(split.left_width for split in splits)
    lines: list[Line] = []
    for index, (split, mark) in enumerate(zip(splits, marks, strict=True)):
        first, *rest = _broken(split, room, scale=scale, mark=mark)
        cells = (as_latex.latex(split.left) if split.left else "", first)
        if index % columns:
            lines[-1] += cells
        else:
            lines.append(cells)
        lines += [("", line) for line in rest]
    return lines


def _widened(box: Box) -> Box:
    if isinstance(box, Row) and box.kind in ("junction", "list"):
        return Row(box.kind, tuple((_WIDENED.get(joint, joint), item) for joint, item in box.items))
    return box


def _split(rows: Sequence[Box], limit: float) -> list[_Split]:
    """Aligned at the first relation, unless a long left side would leave the right sides no room."""
    splits = []
    for row in rows:
        if isinstance(row, Row) and row.kind == "relation" and len(row.items) > 1:
            (_, left), (relation, right), *rest = row.items
            splits.append(_Split(left, relation, Row("relation", (("", right), *rest)) if rest else right))
    if len(splits) == len(rows):
        widest = max(split.left_width for split in splits)
        if widest <= 0.4 * limit or widest + max(split.right_width for split in splits) <= limit:
            return splits
    return [_Split(None, "", row) for row in rows]


def _columns(splits: Sequence[_Split], limit: float) -> int:
    """How many short formulas to set on a line: the fewest that give the fewest lines."""
    if len(splits) < 4:
        return 1
    for count in (4, 3, 2):
        columns = [splits[start::count] for start in range(count)]
        needed = sum(max(s.left_width for s in c) + max(s.right_width for s in c) + _GAP for c in columns) - _GAP
        lines = -(-len(splits) // count)
        if needed <= limit:
            return -(-len(splits) // lines)
    return 1


def _broken(split: _Split, room: float, *, scale: bool, mark: str) -> list[str]:
    relation = as_latex.joint(Row("relation", (("", split.right), (split.relation, split.right))), 1).lstrip()
    relation = relation if split.relation else ""
    if split.right_width <= room:
        return [_opening(relation + as_latex.latex(split.right)) + mark]
    usable = room - _INDENT
    pieces = cut(split.right, usable - 2)
    if scale:
        pieces = [scaled(piece, usable - 2) for piece in pieces]
    pieces[0].wrap(relation, "", joint_width(split.relation) - _INDENT)
    pieces[-1].wrap("", mark, 0.28)
    if split.relation and is_row(split.right, "relation"):
        # The steps of a calculation each take a line, but "> 0" stays with what it concludes.
        for piece in pieces:
            if piece.kind == "relation":
                piece.cost = -2 * _LINE if piece.width > 3 or piece is not pieces[-1] else _LINE
    starts = _best_breaks(pieces, usable)
    return [
        _line(pieces[start:stop], flush=is_row(split.right, "relation"))
        for start, stop in zip(starts, [*starts[1:], len(pieces)], strict=True)
    ]


def _best_breaks(pieces: Sequence[Piece], room: float) -> list[int]:
    """The first piece of each line, chosen for few and even lines that break at the outermost signs."""
    best: list[tuple[float, int]] = [(0.0, 0)]
    for stop in range(1, len(pieces) + 1):
        options: list[tuple[float, int]] = []
        used = 0.0
        for start in range(stop - 1, -1, -1):
            used += pieces[start].width
            # A line that opens with a factor also holds a multiplication sign.
            size = used + (1.0 if pieces[start].kind == "product" else 0.0)
            if size > room and options:
                break
            stub = _LINE if size < room / 5 and stop < len(pieces) else 0
            options.append((best[start][0] + _LINE + pieces[start].cost + stub + 30 * (1 - size / room) ** 2, start))
        best.append(min(options))
    starts = [best[-1][1]]
    while starts[-1]:
        starts.append(best[starts[-1]][1])
    return starts[::-1]


def _line(pieces: Sequence[Piece], *, flush: bool) -> str:
    """With `flush`, a line that opens with a relation is not indented as the other continued lines are."""
    head = pieces[0]
    source = head.source + "".join(piece.joint + piece.source for piece in pieces[1:])
    if not head.kind:
        return _opening(source)
    if head.kind == "relation" and flush:
        return head.joint.lstrip() + source
    joint = head.joint.replace(r"\quad\text", r"\text").strip()
    lead = {"product": r"\times", "quotient": r"\big/", "list": ""}.get(head.kind, joint)
    return rf"\quad {lead} {source}" if lead else rf"\quad {_opening(source)}"


def _opening(source: str) -> str:
    """After an alignment mark, TeX would space a leading minus as a subtraction."""
    return "{-}" + source[1:] if source.startswith("-") else source
