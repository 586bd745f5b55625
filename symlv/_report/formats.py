"""One result in each format, as text or in files."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable
from typing import Any, Protocol

from symlv._model.errors import InputError
from symlv._report.document import Document
from symlv._report.writers.files import format_of, write_files

TEXT_FORMATS = ("text", "json", "tex", "html", "md")


class Reportable(Protocol):
    def _document(self, *, full: bool) -> Document: ...

    def _data(self) -> dict[str, Any]: ...


def render(
    result: Reportable, format: str, *, fragment: bool = False, full: bool | None = None, width: int = 100
) -> str:
    """`full` is the whole working rather than the summary; by default it is so except for plain text."""
    if format not in TEXT_FORMATS:
        raise InputError(f'"{format}" is not a format of text.', f"Use one of {', '.join(TEXT_FORMATS)}.")
    if format == "json":
        return json.dumps(result._data(), indent=1, ensure_ascii=False) + "\n"
    document = result._document(full=format != "text" if full is None else full)
    if format == "tex":
        from symlv._report.writers import latex

        return latex.write(document, fragment=fragment)
    if format == "html":
        from symlv._report.writers import html

        return html.write(document)
    if format == "md":
        from symlv._report.writers import markdown

        return markdown.write(document)
    from symlv._report.writers import terminal

    return terminal.write(document, width=width)


def save(
    result: Reportable, paths: Iterable[str | os.PathLike[str]], *, fragment: bool = False, full: bool | None = None
) -> None:
    """Write every file, in the format that its extension names, or none."""
    contents: dict[str, str | bytes] = {}
    for path, format in [(os.fspath(path), format_of(path)) for path in paths]:
        if format == "pdf":
            from symlv._report.writers import pdf

            contents[path] = pdf.write(result._document(full=full is not False))
        else:
            contents[path] = render(result, format, fragment=fragment, full=full)
    write_files(contents)
