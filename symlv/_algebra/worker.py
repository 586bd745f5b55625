"""A process for the native calls that cannot be interrupted: z3, and flint on large polynomials.

Each thread has one, started when first needed. It ends when its thread or this process does, and
it ends itself when a call overruns, so none is left behind even if this process is killed.
"""

from __future__ import annotations

import json
import os
import subprocess
import sys
import threading
import weakref
from contextlib import suppress
from pathlib import Path
from typing import Any

from symlv._algebra.budget import CutShort, time_left

_LOCAL = threading.local()


def call(job: str, seconds: float, *arguments: Any) -> Any:
    """The result of a function of `worker_jobs`, or None after `seconds`."""
    allowed = min(seconds, time_left())
    if allowed <= 0:
        raise CutShort
    worker = started()
    try:
        reply = worker.ask([job, allowed, *arguments])
    except BaseException:
        worker.stop()
        raise
    if not reply:
        worker.stop()
        if allowed < seconds:
            raise CutShort
        return None
    return json.loads(reply)


def started() -> _Worker:
    worker: _Worker | None = getattr(_LOCAL, "worker", None)
    if worker is None or not worker.stop.alive or worker.owner != os.getpid():
        worker = _LOCAL.worker = _Worker()
    return worker


class _Worker:
    def __init__(self) -> None:
        # It runs as a script, which spares it the import of SymPy, and finds libraries where this process does.
        command = [sys.executable, "-I", "-S", str(Path(__file__).with_name("worker_jobs.py")), *map(str, sys.path)]
        self._process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        )
        self.owner = os.getpid()
        self.stop = weakref.finalize(self, _end, self._process, self.owner)

    def ask(self, request: list[Any]) -> bytes:
        assert self._process.stdin and self._process.stdout
        try:
            self._process.stdin.write(json.dumps(request).encode() + b"\n")
            self._process.stdin.flush()
        except OSError:
            return b""
        reply = self._process.stdout.readline()
        return reply if reply.endswith(b"\n") else b""


def _end(process: subprocess.Popen[bytes], owner: int) -> None:
    if os.getpid() == owner:
        process.kill()
        with suppress(OSError, ValueError):
            process.communicate()
