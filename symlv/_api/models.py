"""Reading a model by itself, and writing one out."""

from __future__ import annotations

import os
from typing import Any

from symlv._model.errors import InputError
from symlv._model.exact import refuse_steps
from symlv._model.model import Model
from symlv._model.symbols import plain
from symlv._readers.load import load
from symlv._readers.options import apply_options


def read(
    model: str | os.PathLike[str] | Model, *, system: str | int | None = None, set: Any = None, assume: Any = None
) -> Model:
    """A model from the catalog, or from model text, LaTeX, Markdown, XPP or SBML, in a file or a string.

    `system` picks one of several in a document, by its number or its label.
    """
    return apply_options(load(model, system=system), set=set, assume=assume)


def convert(model: str | os.PathLike[str] | Model, format: str = "text") -> str:
    """The model as "text", "tex" or "ode", each of which symlv reads back."""
    unadorned = plain(load(model))[0]
    if format in ("text", "tex"):
        refuse_steps(unadorned.equations.values(), "every format but XPP")
    if format == "text":
        from symlv._report.model_text import model_text

        return model_text(unadorned)
    if format == "tex":
        from symlv._report.model_latex import model_latex

        return model_latex(unadorned)
    if format == "ode":
        from symlv._report.model_xpp import model_xpp

        return model_xpp(unadorned)
    raise InputError(f'"{format}" is not a format for models.', "Use text, tex or ode.")
