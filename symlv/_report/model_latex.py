"""A model as a LaTeX system to paste, which symlv reads back as the same model."""

from __future__ import annotations

from symlv._model.model import Model
from symlv._notation.formulas import Rate
from symlv._notation.printing import Notation
from symlv._report.model_text import model_text


def model_latex(model: Model) -> str:
    """What LaTeX cannot say stands in `% symlv:` comments, in the words of model text."""
    notation = Notation(model.variables, model.parameters)
    names = [symbol.name for symbol in (*model.variables, *model.parameters)]
    notes = [line for line in model_text(model).splitlines() if line.startswith(("real:", "assume:", "set:", "start:"))]
    if declared := [p.name for p in model.parameters if p.name in ("e", "t")]:
        notes.append(f"parameters: {', '.join(declared)}")
    # TeX reads ^^M as the end of a line, and so of a comment.
    title = [f"title: {model.title}".replace("^^", "^ ^").replace("^^", "^ ^")] * bool(model.title)
    rows = [f"  {notation.latex(Rate(x))} &= {notation.latex(rate)}" for x, rate in model.equations.items()]
    comments = "".join(f"% symlv: {note}\n" for note in ("model", *title, *notes))
    comments += notation.names.respellings(names)
    return comments + "\\[\n\\begin{aligned}\n" + " \\\\\n".join(rows) + "\n\\end{aligned}\n\\]\n"
