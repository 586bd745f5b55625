"""Helpers for tests that typeset a report."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

needs_tex = pytest.mark.skipif(
    shutil.which("pdflatex") is None and os.environ.get("CI") != "true", reason="pdflatex is not installed"
)

_ARITY = {"mfrac": 2, "msub": 2, "msup": 2, "mover": 2, "mroot": 2, "msubsup": 3}
_OTHERS = {"math", "mrow", "mi", "mn", "mo", "mtext", "mspace", "msqrt", "mstyle", "mtable", "mtr", "mtd"}


def compile_tex(source: str, folder: Path) -> str:
    """Compile to `folder`/report.pdf until the references settle, and return the last log."""
    Path(folder, "report.tex").write_text(source, encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "report.tex"]
    for _ in range(4):
        run = subprocess.run(command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, timeout=300)
        log = Path(folder, "report.log").read_text(encoding="utf-8", errors="replace")
        assert run.returncode == 0, log[-3000:]
        if not re.search(r"Rerun to get cross|Table widths have changed", log):
            break
    return log


def overfull(log: str) -> list[str]:
    return re.findall(r"^Overfull \\[hv]box.*", log, re.MULTILINE)


def assert_well_formed_mathml(html: str) -> None:
    """Every formula is XML, made of MathML elements with the right number of children, and shows no LaTeX."""
    formulas = re.findall(r"<math\b.*?</math>", html, re.DOTALL)
    assert len(formulas) == len(re.findall(r"<math\b", html))
    for formula in formulas:
        for element in ElementTree.fromstring(formula).iter():
            tag = element.tag.rpartition("}")[2]
            assert tag in _OTHERS or len(element) == _ARITY.get(tag), formula
            assert not re.search(r"[\\&@]", element.text or ""), formula
