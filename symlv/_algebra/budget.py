"""Time limits that stop the work, from any thread and without signals.

A watchdog thread raises `CutShort` in the working thread, which stops anything written in Python.
Native code cannot be stopped so: it runs in the `worker` process, or on input of bounded size.
"""

from __future__ import annotations

import ctypes
import math
import os
import sys
import threading
import time
from collections.abc import Callable
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")

DEFAULT_SECONDS = 120.0

listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)
"""Told the name of each step as it starts."""

_deadline: ContextVar[float] = ContextVar("deadline", default=math.inf)


class CutShort(BaseException):
    """A step ran out of time, or its formulas grew too large. Libraries that catch `Exception` let it through."""


def time_left() -> float:
    """Of the innermost step."""
    return _deadline.get() - time.monotonic()


class Budget:
    """Seconds of work for one result, spent step by step. Time between steps is not counted."""

    def __init__(self, seconds: float | None = None) -> None:
        self.left = DEFAULT_SECONDS if seconds is None else seconds
        self.cut: list[str] = []
        """The names of the steps that were cut short."""
        self._depth = 0

    def attempt(self, name: str, work: Callable[[], T], *, share: float = 0.5, most: float = math.inf) -> T | None:
        """What `work` returns, or None if it takes more than `most` seconds or its share of the time left.

        A step that is cut short must leave what it has stored true, if unfinished.
        """
        start = time.monotonic()
        seconds = min(most, share * min(self.left, time_left()))
        if notify := listener.get():
            notify(name)
        self._depth += 1
        try:
            if seconds > 0.002:
                return _limited(work, start + seconds)
        except CutShort:
            pass
        finally:
            self._depth -= 1
            if not self._depth:
                self.left -= time.monotonic() - start
        if name not in self.cut:
            self.cut.append(name)
        return None

    @property
    def is_spent(self) -> bool:
        return min(self.left, time_left()) <= 0.004


def _limited(work: Callable[[], T], deadline: float) -> T:
    token, thread = _deadline.set(deadline), threading.get_ident()
    outer = token.old_value if isinstance(token.old_value, float) else None
    try:
        _WATCHDOG.watch(thread, deadline)
        return work()
    finally:
        while True:
            # The exception can arrive in the instant between the work's end and this.
            try:
                _WATCHDOG.watch(thread, outer)
                _deadline.set(math.inf if outer is None else outer)
                break
            except CutShort:
                continue


class _Watchdog:
    def __init__(self) -> None:
        self._reset()

    def _reset(self) -> None:
        self._lock = threading.Lock()
        self._deadlines: dict[int, float] = {}
        self._running = False

    def watch(self, thread: int, deadline: float | None) -> None:
        """Replace the deadline of a thread."""
        with self._lock:
            self._deadlines.pop(thread, None)
            if deadline is not None:
                self._deadlines[thread] = deadline
                if not self._running:
                    self._running = True
                    threading.Thread(target=self._run, name="symlv-watchdog", daemon=True).start()

    def _run(self) -> None:
        while True:
            time.sleep(0.03)
            with self._lock:
                if not self._deadlines:
                    self._running = False
                    return
                for thread, deadline in self._deadlines.items():
                    if deadline < time.monotonic() and _may_interrupt(thread):
                        ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), ctypes.py_object(CutShort))
                        # Again later, should something swallow it; not at once, which would hit the cleaning up.
                        self._deadlines[thread] = time.monotonic() + 0.5


def _may_interrupt(thread: int) -> bool:
    """Not in this file or in `threading`, whose locks must be released, nor halfway through an import."""
    frame = sys._current_frames().get(thread)
    if frame is None or frame.f_code.co_filename in (__file__, threading.__file__):
        return False
    while frame is not None and frame.f_code is not _limited.__code__:
        if frame.f_code.co_filename.startswith("<frozen importlib"):
            return False
        frame = frame.f_back
    return True


_WATCHDOG = _Watchdog()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_WATCHDOG._reset)
