"""How names look. Distinct names of a model never look alike, nor like a constant or the eigenvalue."""

from __future__ import annotations

import re
import string
from collections.abc import Iterable
from dataclasses import replace
from itertools import count

from symlv._notation.boxes import Atom
from symlv._notation.widths import letters_width, script_width

_LOWER = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi"
_OTHER = "omega varepsilon vartheta varphi varrho varsigma Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
GREEK = dict(zip(f"{_LOWER} {_OTHER}".split(), "αβγδϵζηθικλμνξπρστυϕχψωεϑφϱςΓΔΘΛΞΠΣΥΦΨΩ", strict=True))
GREEK_WORDS = {letter: word for word, letter in GREEK.items()}

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_NAME = re.compile(r"([^\W\d_]+)([0-9]*)((?:_[^\W_]+)*)")
_EIGENVALUES = ("lambda", "mu", "sigma", "nu", "xi", "zeta", "eta", "chi", "Lambda")


def split(name: str) -> tuple[str, list[str]]:
    """The stem and the subscripts: "a_10_11" is a with 10 and 11. Greek letters become their words."""
    match = _NAME.fullmatch(re.sub(r"^\\|(?<=_)\{|\}$", "", name))
    if not match:
        return name, []
    stem, digits, rest = match.groups()
    return GREEK_WORDS.get(stem, stem), [GREEK_WORDS.get(part, part) for part in (digits + rest).split("_") if part]


def undecorated(name: str) -> str:
    """The variable that "x^*" or "x(0)" is a value of."""
    return name.removesuffix("^*").removesuffix("(0)")


def _word(word: str, font: str) -> str:
    if re.fullmatch(r"\w+", word, re.ASCII):
        return f"\\{font}{{" + word.replace("_", r"\_") + "}"
    # Whatever TeX, HTML or Markdown could take for markup is given by its code point.
    return r"\text{" + re.sub(r"[^\w.,+-]|_", lambda found: f"[U+{ord(found[0]):04X}]", word) + "}"


def _verbatim(name: str) -> Atom:
    latex = _word(name, "mathit")
    return Atom(latex, name, name, letters_width(latex[6:-1] if latex.startswith(r"\text") else name), "word")


def _subscript(part: str) -> str:
    if part in GREEK:
        return f"\\{part}"
    return part if part.isascii() and (len(part) <= 2 or part.isdigit()) else _word(part, "mathrm")


def _natural(name: str) -> Atom:
    stem, parts = split(name)
    if stem in GREEK:
        atom = Atom(f"\\{stem}", GREEK[stem], name, letters_width(GREEK[stem]))
    elif len(stem) == 1 and stem in string.ascii_letters:
        atom = Atom(stem, stem, name, letters_width(stem))
    else:
        atom = replace(_verbatim(stem), python=name)
    if not parts:
        return atom
    latex, text = ",".join(map(_subscript, parts)), ",".join(GREEK.get(part, part) for part in parts)
    return replace(
        atom,
        latex=f"{atom.latex}_{latex}" if len(latex) == 1 else f"{atom.latex}_{{{latex}}}",
        text=atom.text + (text.translate(_SUBSCRIPTS) if "".join(parts).isdigit() else "_" + text.replace(",", "_")),
        width=atom.width + script_width(letters_width(text)),
    )


class Names:
    """The atoms for the names of one model, and for whatever other symbols a report brings in."""

    def __init__(self, model: Iterable[str]) -> None:
        self._atoms: dict[str, Atom] = {}
        self._taken: set[str] = set()
        # Of two names that would look alike, the one typed closest to that look keeps it.
        for name in sorted(set(model), key=lambda name: ("_" not in name, name.isascii(), name)):
            atom = _natural(name)
            if atom.latex in self._taken or atom.text in self._taken:
                atom = _verbatim(name)
            self._atoms[name] = atom
            self._taken |= {atom.latex, atom.text}
        self._stems = {split(name)[0] for name in self._atoms}
        words = (split(name)[0] for name, atom in self._atoms.items() if atom.kind == "word")
        self.dotted = any(len(word) > 1 and set(word) <= self._taken for word in words)
        """Whether letters run together could be read as one of the model's longer names."""
        self.eigenvalue = self.unused(_EIGENVALUES)

    def respellings(self, names: Iterable[str]) -> str:
        """For a comment in LaTeX: the names that would be read back differently, as K1 would be as K_1."""
        printed = {name: "_".join([split(name)[0], *split(name)[1]]) for name in names if name.isascii()}
        pairs = [f"{seen} = {n}" for n, seen in printed.items() if seen != n and self.atom(n) != _verbatim(n)]
        return f"% symlv: names: {', '.join(pairs)}\n" if pairs else ""

    def uses(self, latex: str) -> bool:
        return latex in self._taken

    def unused(self, stems: tuple[str, ...]) -> str:
        """The first of these letters that is the stem of no name of the model."""
        longer = (stems[0] + "x" * length for length in count(1))
        return next(stem for choices in (stems, longer) for stem in choices if stem not in self._stems)

    def atom(self, name: str) -> Atom:
        if name not in self._atoms:
            self._atoms[name] = self._outsider(name)
        return self._atoms[name]

    def _outsider(self, name: str) -> Atom:
        for suffix, latex, text, width in (("^*", "^*", "*", 0.45), ("'", "'", "′", 0.3), ("(0)", "(0)", "(0)", 1.28)):
            if name.endswith(suffix) and name != suffix:
                base = self.atom(name.removesuffix(suffix))
                stem = f"{{{base.latex}}}" if base.raised else base.latex
                python = base.python if suffix == "^*" else name
                if suffix != "(0)" and "_" in base.latex:
                    width = 0.05
                return Atom(stem + latex, base.text + text, python, base.width + width, base.kind, suffix != "(0)")
        atom = _natural(name)
        if atom.latex not in self._taken:
            return atom
        stem, mark, rest = atom.latex.partition("_")
        return replace(atom, latex=rf"\tilde{{{stem}}}{mark}{rest}", text=f"{atom.text[0]}\u0303{atom.text[1:]}")
