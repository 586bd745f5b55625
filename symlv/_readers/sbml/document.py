"""From bytes to a libsbml document, once the XML is seen to be safe to hand over."""

from __future__ import annotations

import re
import warnings
from typing import Any
from xml.parsers import expat

from symlv._model.errors import InputError, ModelWarning, Place, UnsupportedError
from symlv._readers.decode import decode
from symlv._readers.limits import DEEPEST, MOST_NODES, check_size

_DEEPEST_XML = 3 * DEEPEST
_LARGEST_FORMULA = MOST_NODES // 20
"""Elements. libsbml turns a long sum into a deep tree, which it walks recursively."""
_MOST_ELEMENTS = 2 * MOST_NODES
_NAMESPACES = {
    ("2", "1"): "http://www.sbml.org/sbml/level2",
    **{("2", version): f"http://www.sbml.org/sbml/level2/version{version}" for version in "2345"},
    **{("3", version): f"http://www.sbml.org/sbml/level3/version{version}/core" for version in "12"},
}
_COSMETIC = {*range(10401, 10405), *range(10801, 10805), 10308, 10309, 10311}
"""libsbml's codes for faults in annotations, notes and the names of terms and units."""
_LAX = {20517, 20706, 21110, 21116, 21117}
"""Its codes for attributes of compartments, parameters and reactions. One that is needed is asked for later."""


def library() -> Any:
    try:
        import libsbml
    except ImportError:
        remedy = "Install it with: pip install python-libsbml, or as the extra symlv[sbml]."
        raise UnsupportedError("Reading SBML needs the package python-libsbml.", remedy) from None
    return libsbml


def refusal(what: str, place: Place) -> UnsupportedError:
    remedy = "symlv reads ordinary differential equations. Remove this part, or replace it by a smooth formula."
    return UnsupportedError(f"This model has {what}, which symlv does not analyse.", remedy, place)


def parsed(data: bytes, source: str) -> Any:
    check_size(len(data), source)
    libsbml = library()
    text = re.sub(r"\A\s*<\?xml\s[^>]*>", lambda found: "\n" * found[0].count("\n"), decode(data, source))
    text = '<?xml version="1.0" encoding="UTF-8"?>' + text
    _Screen(source).run(text)
    document = libsbml.readSBMLFromString(text)
    for error in map(document.getError, range(document.getNumErrors())):
        if error.getSeverity() < libsbml.LIBSBML_SEV_ERROR or error.getErrorId() in _COSMETIC:
            continue
        place = Place(source, error.getLine() or None)
        detail = " ".join(error.getMessage().strip().rpartition("\n")[2].split())[:300]
        cause = f"This is not valid SBML: {error.getShortMessage().rstrip('.')}. {detail}"
        if error.getErrorId() not in _LAX and error.getPackage() in ("core", ""):
            raise InputError(cause, "Correct it, or export the model again.", place)
        warnings.warn(f"{place}: {cause}", ModelWarning, stacklevel=2)
    if document.getModel() is None:
        raise InputError("The SBML file holds no model.", "Export the model again.")
    return document


class _Screen:
    """Refuses what would make libsbml read another file, overflow its stack, or leave out part of the model."""

    def __init__(self, source: str) -> None:
        self._source = source
        self._depth = self._elements = self._in_formula = self._formula_depth = 0
        self._parser = expat.ParserCreate(namespace_separator=" ")
        self._parser.StartDoctypeDeclHandler = self._doctype
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end

    def run(self, text: str) -> None:
        try:
            self._parser.Parse(text.encode(errors="replace"), True)
        except expat.ExpatError as error:
            cause = f"This is not well-formed XML: {expat.ErrorString(error.code)}."
            raise InputError(cause, "Export the model again.", Place(self._source, error.lineno)) from None

    @property
    def _place(self) -> Place:
        return Place(self._source, self._parser.CurrentLineNumber)

    def _doctype(self, *_: object) -> None:
        raise InputError("A DOCTYPE can name other files, and SBML needs none.", "Remove it.", self._place)

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        space, _, tag = name.rpartition(" ")
        if not self._depth:
            self._root(space, tag, attributes)
        if re.search(r"sbml\.org/.*/comp/", space):
            raise self._package("comp")
        self._depth += 1
        self._elements += 1
        if tag == "math" and not self._formula_depth:
            self._formula_depth, self._in_formula = self._depth, 0
        self._in_formula += bool(self._formula_depth)
        if self._depth > _DEEPEST_XML:
            raise InputError("The XML is nested too deeply.", f"Keep within {_DEEPEST_XML} levels.", self._place)
        if self._in_formula > _LARGEST_FORMULA or self._elements > _MOST_ELEMENTS:
            cause = f"The file has over {_MOST_ELEMENTS} elements, or over {_LARGEST_FORMULA} in one formula."
            raise InputError(cause, "Analyse a part of the model.", self._place)

    def _end(self, _: str) -> None:
        if self._depth == self._formula_depth:
            self._formula_depth = 0
        self._depth -= 1

    def _root(self, space: str, tag: str, attributes: dict[str, str]) -> None:
        if tag != "sbml":
            raise InputError(f"This XML file holds <{tag[:40]}>, not <sbml>.", "Export it as SBML.", self._place)
        if attributes.get("level") not in ("2", "3"):
            raise UnsupportedError("Only SBML levels 2 and 3 are read.", "Export the model as one.", self._place)
        if _NAMESPACES.get((attributes["level"], attributes.get("version", ""))) != space:
            # On such a file libsbml ends the whole process.
            raise InputError("The level, version and xmlns of <sbml> do not agree.", "Correct them.", self._place)
        for name, value in attributes.items():
            if name.endswith(" required") and value.strip() in ("true", "1"):
                package = re.search(r"/(\w+)/version\d+ ", name)
                raise self._package(package[1] if package else name[:80])

    def _package(self, name: str) -> UnsupportedError:
        remedy = "Flatten the model, or export it as core SBML."
        return UnsupportedError(f'The SBML package "{name}" is not read.', remedy, self._place)
