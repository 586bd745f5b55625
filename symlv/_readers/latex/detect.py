"""Whether text without a telling file name is LaTeX."""

from __future__ import annotations

import re

_REMARK = re.compile(r"\s*(?:%|//|\W{0,9}title\s*:)", re.IGNORECASE)
_MARKUP = re.compile(r"\\[A-Za-z\[(\\]|\$|&\s?=|\^\{'\}")


def looks_like_latex(text: str) -> bool:
    """Model text has no backslash, dollar or ampersand outside its title and its comments."""
    return any(_MARKUP.search(line.partition("#")[0]) for line in text.splitlines() if not _REMARK.match(line))
