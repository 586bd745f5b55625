"""A Model from whatever names one: a catalog name, a path, or the equations themselves."""

from __future__ import annotations

import os
from pathlib import Path

from symlv._model.errors import InputError, Place, UnsupportedError
from symlv._model.model import Model
from symlv._readers import catalog
from symlv._readers.assembly import assemble
from symlv._readers.decode import decode, nearest_file, read_bytes
from symlv._readers.text import read_text

_OTHER_FORMATS = {".tex": "LaTeX", ".ode": "XPP", ".xml": "SBML", ".sbml": "SBML"}


def load(source: str | os.PathLike[str] | Model, *, name: str | None = None) -> Model:
    """The model that `source` names or holds. `name` stands for it in error messages.

    A string is a catalog name, else a file, else model text. With `name`, as for standard input, a
    string that is empty or has several lines is always text.
    """
    if isinstance(source, Model):
        return source
    if isinstance(source, os.PathLike):
        return _from_file(Path(source), name or os.fspath(source))
    if not isinstance(source, str):
        raise InputError(
            f"A model cannot be read from a value of type {type(source).__name__}.",
            "Give a catalog name, a path, equations as text, or a symlv.Model.",
        )
    if "\n" in source or not source.strip() or ("=" in source and not os.path.isfile(source)):
        return _from_text(source, name or "model")
    if (text := catalog.text(source)) is not None:
        return _from_text(text, name or source)
    if os.path.exists(os.path.expanduser(source)) or Path(source).suffix or (os.sep in source and " " not in source):
        return _from_file(Path(source), name or source)
    match = catalog.nearest_name(source) or nearest_file(Path(source))
    raise InputError(
        f'"{source[:80]}" is not a catalog model, a file or an equation.',
        f'Did you mean "{match}"? ' * bool(match) + 'The command "symlv list" shows the catalog.',
    )


def _from_text(text: str, name: str) -> Model:
    return assemble(read_text(text, name))


def _from_file(path: Path, name: str) -> Model:
    data = read_bytes(path, name, otherwise=catalog.nearest_name(path.stem))
    if kind := _OTHER_FORMATS.get(path.suffix.lower()):
        raise UnsupportedError(f"{kind} files cannot be read.", "Write the equations as model text.", Place(name))
    return _from_text(decode(data, name), name)
