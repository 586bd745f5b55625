"""The document as plain Unicode text, wrapped to a width."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Sequence
from itertools import zip_longest

from symlv._notation import as_text
from symlv._notation.boxes import Box, Grid, Row, slashed
from symlv._notation.formulas import Formula
from symlv._notation.printing import Notation
from symlv._report.document import (
    Block,
    Bullets,
    Code,
    Display,
    Document,
    Emphasis,
    Inline,
    Paragraph,
    Reference,
    Section,
    Strong,
    Table,
)
from symlv._report.writers import columns, displays
from symlv._report.writers.numbering import Counters, References

_TIE = "\u00a0"
_INDENT = "    "
_GAP = "   "
_NUMBER_WIDTH = 6
_SHORT_FORMULA = 24
_NARROWEST = 30
_BREAKS = re.compile(r" (?=(and |or )|([=≠<>≤≥≈→] )|([-+±] ))|(?<=,) |(?<=\))(?=[(/])|(?=·)|[()]")


def write(document: Document, *, width: int = 100) -> str:
    width = max(width, _NARROWEST)
    title = _underlined(_wrapped(_plain(document.title), width), "=")
    head = "\n".join([*title, *_wrapped(_plain(document.subtitle), width)])
    text = "\n\n".join(filter(None, (head, _Writer(document, width).blocks(document.blocks, 1))))
    return "".join(line.rstrip() + "\n" for line in text.replace(_TIE, " ").split("\n"))


class _Writer:
    def __init__(self, document: Document, width: int) -> None:
        self._notation = Notation(document.variables, document.parameters)
        self._references = References(document)
        self._counters = Counters()
        self._width = width

    def blocks(self, blocks: Iterable[Block], depth: int) -> str:
        return "\n\n".join(filter(None, ("\n".join(self._block(block, depth)) for block in blocks)))

    def _block(self, block: Block, depth: int) -> list[str]:
        match block:
            case Paragraph():
                return self._paragraph(block, self._width)
            case Bullets(items):
                return [line for item in items for line in _hanging("  • ", self._paragraph(item, self._width - 4))]
            case Table():
                return self._table(block)
            case Section(title, blocks):
                heading = _wrapped(f"{self._counters.section(depth)} {self._text(title)}", self._width)
                body = self.blocks(blocks, depth + 1)
                return (_underlined(heading, "-") if depth == 1 else heading) + (["", body] if body else [])

    def _paragraph(self, paragraph: Paragraph, width: int) -> list[str]:
        lines: list[str] = []
        for run in displays.runs(paragraph, self._notation, width - 2 * len(_INDENT), self._measure):
            part = self._display(run, width) if isinstance(run, Display) else _wrapped(self._text(run), width)
            lines += ["", *part] if lines and part else part
        return lines

    def _measure(self, formula: Formula) -> float:
        return max(map(_length, _drawn(slashed(self._notation.box(formula)), "")))

    def _display(self, display: Display, width: int) -> list[str]:
        room = width - len(_INDENT) - (_NUMBER_WIDTH if display.label else 0)
        marks = [","] * (len(display.rows) - 1) + [_plain(display.end)]
        rows = [_drawn(slashed(self._notation.box(row)), m) for row, m in zip(display.rows, marks, strict=True)]
        together = _GAP.join(row[0] for row in rows)
        if not display.stacked and all(len(row) == 1 for row in rows) and _length(together) <= room:
            rows = [[together]]
        leads = [_length(re.split(" [=≠<>≤≥≈→] ", row[0])[0]) if len(row) == 1 else room for row in rows]
        lead = max((size for size in leads if size <= room // 3), default=0)
        lines: list[str] = []
        for row, size in zip(rows, leads, strict=True):
            if len(row) > 1 and max(map(_length, row)) <= room:
                lines += row
            else:
                aligned = " " * max(lead - size, 0)
                lines += [
                    part for line in row for part in _broken(aligned + line, room, lead + 1 if size <= lead else 2)
                ]
        lines = [_INDENT + line for line in lines]
        if display.label:
            number, middle = self._counters.display(), (len(lines) - 1) // 2
            lines[middle] = _padded(lines[middle], width - len(number)) + number
        return lines

    def _table(self, table: Table) -> list[str]:
        caption = f"{self._counters.table()}: {self._text(table.caption)}" if table.caption else ""
        head = [*_wrapped(caption, self._width), ""] if caption else []
        cells = [[self._text(cell) for cell in row] for row in columns.padded(table)]
        whole = [max(1, *map(_length, column)) for column in zip(*cells, strict=True)]
        shares = columns.share(whole, [min(size, 12) for size in whole], self._width - len(_GAP) * (len(whole) - 1))
        if shares is None:
            return head + self._block(Bullets(tuple(Paragraph(*entry) for entry in columns.as_entries(table))), 0)
        widths = [int(share) for share in shares]
        header, *rows = (
            [_GAP.join(map(_padded, line, widths)) for line in zip_longest(*map(_wrapped, row, widths), fillvalue="")]
            for row in cells
        )
        between = [""] if any(len(row) > 1 for row in rows) else []
        rule = [_GAP.join("─" * size for size in widths)] if header else []
        return head + header + rule + [line for row in rows for line in (*between, *row)][len(between) :]

    def _text(self, parts: Iterable[Inline]) -> str:
        return _plain("".join(map(self._part, parts)))

    def _part(self, part: Inline) -> str:
        match part:
            case str():
                return part
            case Emphasis(text) | Strong(text) | Code(text):
                return text
            case Reference(label):
                return self._references[label].replace(" ", _TIE)
        clauses = re.split("( and | or )", self._notation.text(part))
        return "".join(
            clause
            if index % 2
            else re.sub(" " if len(clause) <= _SHORT_FORMULA else r"(?<=[-+±=<>≤≥≠]) ", _TIE, clause)
            for index, clause in enumerate(clauses)
        )


def _plain(text: str) -> str:
    """Without control characters, which a terminal would obey."""
    return re.sub(r"[\x00-\x20\x7f-\x9f]+", " ", text).strip()


def _length(text: str) -> int:
    """The columns that a terminal gives it."""
    if text.isascii():
        return len(text)
    return sum(0 if unicodedata.combining(c) else 2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text)


def _padded(text: str, width: int) -> str:
    return text + " " * (width - _length(text))


def _underlined(lines: list[str], rule: str) -> list[str]:
    return [*lines, rule * max(map(_length, lines))] if lines else []


def _hanging(mark: str, lines: Sequence[str]) -> list[str]:
    return [(" " * len(mark) if index else mark) + line for index, line in enumerate(lines)]


def _wrapped(text: str, width: int) -> list[str]:
    lines: list[str] = []
    for word in text.split(" ") if text else ():
        if lines and _length(lines[-1]) + 1 + _length(word) <= width:
            lines[-1] += " " + word
        else:
            lines += [word] if _length(word) <= width else _broken(word.replace(_TIE, " "), width, 0)
    return lines


def _broken(formula: str, width: int, indent: int) -> list[str]:
    """Break before the outermost word, relation or sign in the latter part of each line."""
    lines = []
    while _length(formula[: 2 * width]) > width:
        reach = next(end for end in range(width, 0, -1) if _length(formula[:end]) <= width or end == 1)
        depth, options = 0, []
        for found in _BREAKS.finditer(formula, 0, reach + 5):
            depth += (found[0] == "(") - (found[0] == ")")
            if found[0] in ("", " ") and max(indent + 3, reach // 3) < found.start() <= reach:
                options.append((depth, found.lastindex or (2 if found[0] else 4), -found.start()))
        stop = -min(options)[2] if options else reach
        lines.append(formula[:stop])
        rest = formula[stop:].lstrip()
        formula = " " * (indent if not indent or re.match("[=≠<>≤≥≈→]", rest) else indent + 2) + rest
    return [*lines, formula]


def _drawn(box: Box, mark: str) -> list[str]:
    """The lines of a formula: several where a side of it is a matrix."""
    items = box.items if isinstance(box, Row) and box.kind == "relation" else (("", box),)
    if not any(isinstance(item, Grid) and len(item.rows) > 1 for _, item in items):
        return [_plain(as_text.text(box)) + mark]
    blocks: list[list[str]] = []
    for joint, item in items:
        blocks += [[as_text.joint(joint)]] if joint else []
        blocks.append(_grid(item) if isinstance(item, Grid) and len(item.rows) > 1 else [as_text.text(item)])
    height = max(map(len, blocks))
    lines = [""] * height
    for block in [*blocks, [mark]]:
        above = (height - 1) // 2 - (len(block) - 1) // 2
        centred = [""] * above + block + [""] * (height - above - len(block))
        lines = [line + _padded(part, _length(block[0])) for line, part in zip(lines, centred, strict=True)]
    return lines


def _grid(grid: Grid) -> list[str]:
    cells = [[as_text.text(entry) for entry in row] for row in grid.rows]
    widths = [max(map(_length, column)) for column in zip(*cells, strict=True)]
    edges = ["││"] * len(cells) if grid.bars else ["⎡⎤", *["⎢⎥"] * (len(cells) - 2), "⎣⎦"]
    centred = (
        [_padded(" " * ((w - _length(c)) // 2) + c, w) for c, w in zip(row, widths, strict=True)] for row in cells
    )
    return [f"{edge[0]} {_GAP.join(row)} {edge[1]}" for edge, row in zip(edges, centred, strict=True)]
