"""Reads LaTeX: tokens, macros, displays, statements, systems, and at last a draft like any other reader's."""

from __future__ import annotations

from typing import TYPE_CHECKING

from symlv._readers.latex.detect import looks_like_latex

if TYPE_CHECKING:
    from symlv._model.model import Model

__all__ = ["looks_like_latex", "read_latex"]


def read_latex(text: str, source: str, *, system: str | None = None) -> Model:
    """The system in a formula, a Markdown file or a manuscript. `system` picks one by its number or label."""
    # Assembly reads formulas, and a formula may be LaTeX, so this package must load without it.
    from symlv._readers.latex.choice import chosen_model

    return chosen_model(text, source, system)
