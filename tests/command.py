"""Running the command as a user does."""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]


def symlv(*arguments, stdin=None, cwd=None, env=None):
    environment = os.environ | {"PYTHONPATH": str(ROOT), "SYMLV_DEBUG": "1"} | (env or {})
    command = [sys.executable, "-m", "symlv", *map(str, arguments)]
    return subprocess.run(command, input=stdin, capture_output=True, encoding="utf-8", cwd=cwd, env=environment)
