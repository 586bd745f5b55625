"""How far a formula is from a numerical solution, and from solving the equation."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

TEST_POINTS = 1000
"""Evenly spaced, with both ends. The number of gaps is odd, so none is a midpoint at which regression samples."""


@dataclass(frozen=True)
class Accuracy:
    """Errors against the numerical solution, at times that were not used for fitting.

    `r_squared` is None for a constant solution. `residual` is the largest |x' − f| along the formulas,
    to be set against `largest_rate`, the largest |x'| of the solution.
    """

    r_squared: float | None
    mean_squared_error: float
    largest_error: float
    residual: float
    largest_rate: float


def accuracy(values: Any, truth: Any, residuals: Any, rates: Any) -> Accuracy:
    def bound(value: Any) -> float:
        return float(value) if np.isfinite(value) else math.inf

    with np.errstate(all="ignore"):
        squared, varies = bound(np.mean((values - truth) ** 2)), np.std(truth) > 1e-9 * np.abs(truth).max()
        largest = (bound(np.abs(series).max()) for series in (values - truth, residuals, rates))
        return Accuracy(1 - squared / float(np.var(truth)) if varies else None, squared, *largest)
