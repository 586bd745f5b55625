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


def test_the_handout_is_current():
    files, folder = regenerate.handout(), regenerate.HERE / "handout"
    assert set(files) == {path.name for path in folder.iterdir()}
    stale = [name for name, text in files.items() if name.endswith(".tex") and (folder / name).read_bytes() != text]
    assert not stale, "run: python derivations/regenerate.py"


@needs_tex
@pytest.mark.parametrize("folder", [*regenerate.papers(), regenerate.HERE / "handout"], ids=lambda folder: folder.name)
def test_the_committed_files_compile(folder, tmp_path):
    for path in folder.glob("*.pdf"):
        shutil.copy(path, tmp_path)
    for path in folder.glob("*.tex"):
        assert not overfull(compile_tex(path.read_text(encoding="utf-8"), tmp_path)), path.name
