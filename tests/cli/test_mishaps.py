"""A full disk, a closed stream or Ctrl-C leaves no traceback and no part of a file."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from tests.command import ROOT

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="uses /dev/full, a shell and signals")


def shell(line, folder):
    environment = os.environ | {"PYTHONPATH": str(ROOT), "PYTHONDONTWRITEBYTECODE": "1"}
    script = line.replace("symlv", f'"{sys.executable}" -m symlv')
    return subprocess.run(["sh", "-c", script], cwd=folder, env=environment, capture_output=True, text=True)


@pytest.mark.parametrize(
    ("line", "code", "words"),
    [
        ("symlv --help > /dev/full", 2, "space"),
        ("symlv derive predator-prey > /dev/full", 2, "space"),
        ("symlv derive predator-prey --full | true", 0, ""),
        ("symlv derive predator-prey >&-", 0, ""),
        ("symlv derive - <&-", 2, "<stdin>"),
        ("symlv derive predator-prey --no-figures -o r.tex -o missing/r.md", 2, "folder"),
        ("ulimit -f 2; symlv derive predator-prey --no-figures -o r.tex", 2, "space"),
    ],
)
def test_output_that_cannot_be_written(line, code, words, tmp_path):
    (tmp_path / "r.tex").write_text("mine")
    run = shell(line, tmp_path)
    assert run.returncode == code
    assert words in run.stderr
    assert "Traceback" not in run.stderr
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"r.tex": "mine"}


def test_interruption_leaves_no_file_and_no_process(tmp_path):
    command = [sys.executable, "-m", "symlv", "derive", "competition-5", "-o", tmp_path / "r.tex"]
    with subprocess.Popen(
        command,
        cwd=ROOT,
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while process.poll() is None and "flint" not in Path(f"/proc/{process.pid}/maps").read_text():
            pass
        os.killpg(process.pid, signal.SIGINT)
        assert (process.communicate()[1], process.returncode) == (b"", 130)
    assert not list(tmp_path.iterdir())
    with pytest.raises(ProcessLookupError):
        os.killpg(process.pid, 0)
