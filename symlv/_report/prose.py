"""Small pieces of English for building paragraphs."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from symlv._report.document import Inline, Text


def series(items: Iterable[Inline | Sequence[Inline]], word: str = "and") -> Text:
    """ "x", "x and y", "x, y and z". An item is one inline, or a list or tuple of them."""
    runs = [item if isinstance(item, list | tuple) else (item,) for item in items]
    parts: list[Inline] = []
    for k, run in enumerate(runs):
        if k:
            parts.append(f" {word} " if k == len(runs) - 1 else ", ")
        parts.extend(run)
    return tuple(parts)


def by_number(count: int, one: str, many: str) -> str:
    return one if count == 1 else many


def with_article(noun: str) -> str:
    return f"{'an' if noun[0] in 'aeiou' else 'a'} {noun}"
