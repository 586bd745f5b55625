"""Exact numbers in the form that a user is likely to have typed."""

from __future__ import annotations

import sympy as sp


def short(number: sp.Expr) -> sp.Expr:
    """As a decimal, if a short one is exact."""
    if number.is_Rational and not number.is_Integer and sp.Rational(text := f"{float(number):.12g}") == number:
        return sp.Float(text, len(text.partition("e")[0].replace(".", "").lstrip("-0")))
    return number
