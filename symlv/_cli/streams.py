"""Standard output, whatever its encoding and whoever is, or is no longer, reading it."""

from __future__ import annotations

import os
import sys

from symlv._model.errors import OutputError


def emit(text: str) -> None:
    """Write UTF-8. A reader that has had enough, as `head` has, is no error."""
    try:
        sys.stdout.flush()
        sys.stdout.buffer.write(text.encode("utf-8", "replace"))
        sys.stdout.buffer.flush()
    except OSError as error:
        discard_output()
        if not isinstance(error, BrokenPipeError):
            raise OutputError(f"Cannot write to standard output: {error.strerror}.", "Use -o FILE.") from error


def discard_output() -> None:
    """Python flushes once more on exit, which must not fail in turn."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
