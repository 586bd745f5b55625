"""Bytes to text, for files as editors and Windows save them."""

from __future__ import annotations

import codecs
import os
import re
import warnings
from pathlib import Path

from symlv._model.errors import InputError, ModelWarning, Place
from symlv._model.names import nearest
from symlv._readers.limits import MOST_BYTES, check_size

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def read_bytes(path: Path, name: str, *, otherwise: str | None = None) -> bytes:
    """`otherwise` is suggested for a missing file that has no near namesake."""
    try:
        with open(os.path.expanduser(path), "rb") as file:
            data = file.read(MOST_BYTES + 1)
    except FileNotFoundError:
        match = nearest_file(path) or otherwise
        remedy = f'Did you mean "{match}"?' if match else "Check the path."
        raise InputError("There is no such file.", remedy, Place(name)) from None
    except (OSError, ValueError) as error:
        cause = f"The file cannot be read: {getattr(error, 'strerror', None) or error}."
        raise InputError(cause, "Give the path of a text file.", Place(name)) from None
    check_size(len(data), name)
    return data


def nearest_file(path: Path) -> str | None:
    try:
        match = nearest(path.name, (entry.name for entry in path.parent.iterdir() if entry.is_file()), cutoff=0.75)
    except (OSError, ValueError):
        return None
    return match and str(path.parent / match)


def decode(data: bytes, source: str) -> str:
    """The text in `data`, without a byte-order mark and with every line ending in a line feed."""
    check_size(len(data), source)
    for encoding in _encodings(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        text = text.rstrip("\0\x1a")
        if not re.search(r"[\0-\x08\x0e-\x1f]", text) and not text.startswith(("%PDF", "{\\rtf")):
            if encoding == "cp1252" and re.search(r"[À-ÿ]{3}", text):
                cause = f"{source}: read as Windows-1252. If its text is garbled, save the file as UTF-8."
                warnings.warn(cause, ModelWarning, stacklevel=2)
            return re.sub(r"\r{1,2}\n|\r", "\n", text.lstrip("\ufeff"))
    cause = "This is not a plain text file: it has control codes, or bytes in an unknown encoding."
    raise InputError(cause, "Save it as plain text, in UTF-8.", Place(source))


def _encodings(data: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return (encoding,)
    if 4 * data.rstrip(b"\0").count(0) > len(data.rstrip(b"\0")):
        # Most characters of a model are ASCII, whose high byte in UTF-16 is zero.
        return ("utf-16-le",) if data[1::2].count(0) > data[::2].count(0) else ("utf-16-be",)
    return ("utf-8", "cp1252")
