import shutil

import pytest

from derivations import regenerate
from tests.typesetting import compile_tex, needs_tex, overfull

each_paper = pytest.mark.parametrize("folder", regenerate.papers(), ids=lambda folder: folder.name)


@each_paper
def test_the_generated_files_are_current(folder):
    audit, files, plots = regenerate.generated(folder)
    assert audit.passed
    assert set(plots) == set(folder.glob("figure-*.pdf"))
    stale = [path.name for path, text in files.items() if path.read_text(encoding="utf-8") != text]
    assert not stale, "run: python derivations/regenerate.py"
    assert regenerate.index_row(folder, audit) in (regenerate.HERE / "README.md").read_text(encoding="utf-8")


@needs_tex
@each_paper
def test_the_committed_files_compile(folder, tmp_path):
    for path in folder.glob("*.pdf"):
        shutil.copy(path, tmp_path)
    for path in folder.glob("*.tex"):
        assert not overfull(compile_tex(path.read_text(encoding="utf-8"), tmp_path)), path.name
