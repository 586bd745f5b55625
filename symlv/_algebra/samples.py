"""Exact rational points at which conditions are tried before the solver is asked.

A point that satisfies a condition proves it possible. Finding none proves nothing.
"""

from __future__ import annotations

import random
from collections.abc import Sequence
from functools import cache

import flint

from symlv._algebra.conditions import NEGATIVE, POSITIVE, ZERO, AllOf, Atom, Condition, Opaque, Signs
from symlv._algebra.ring import Irreducible, Polynomial

Point = list[flint.fmpq]

_COUNT = 48


@cache
def _draws(generator: int) -> list[flint.fmpq]:
    """Values for one generator: simple ones first, then ones spread over several decades."""
    rng = random.Random(generator)
    draws = []
    for k in range(_COUNT):
        limit = 3 if k < 12 else 12
        spread = flint.fmpq(4) ** rng.randint(-2, 2) if k >= 28 else 1
        draws.append(flint.fmpq(rng.randint(1, limit), rng.randint(1, limit)) * spread * rng.choice((-1, 1)))
    return draws


class Samples:
    """Points with given signs of the generators, moved onto some surfaces where that is easy."""

    def __init__(self, signs: Sequence[Signs], solved: Sequence[tuple[int, Polynomial, Polynomial]]) -> None:
        """Each of `solved` gives a generator as numerator and denominator in those not yet solved for."""
        columns = [_signed(_draws(i), allowed) for i, allowed in enumerate(signs)]
        self.points: list[Point] = []
        for row in zip(*columns, strict=True):
            point = list(row)
            for generator, top, bottom in reversed(solved):
                below = bottom(*point)
                if not below:
                    break
                point[generator] = top(*point) / below
            else:
                self.points.append(point)
        self._masks: dict[Irreducible, tuple[int, int]] = {}

    def satisfying(self, condition: Condition) -> int:
        """The points known to satisfy the condition, as bits."""
        everything = (1 << len(self.points)) - 1
        if isinstance(condition, Opaque):
            return 0
        if isinstance(condition, Atom):
            negative = zero = 0
            for factor in condition.factors:
                below, on = self._signs(factor)
                negative, zero = negative ^ below, zero | on
            masks = {NEGATIVE: negative & ~zero, ZERO: zero, POSITIVE: everything & ~negative & ~zero}
            return sum(mask for sign, mask in masks.items() if sign & condition.signs)
        result = everything if isinstance(condition, AllOf) else 0
        for part in condition.parts:
            if isinstance(condition, AllOf):
                result = result and result & self.satisfying(part)
            else:
                result |= self.satisfying(part)
        return result

    def _signs(self, factor: Irreducible) -> tuple[int, int]:
        if factor not in self._masks:
            values = [factor.polynomial(*point) for point in self.points]
            self._masks[factor] = (
                sum(1 << k for k, value in enumerate(values) if value < 0),
                sum(1 << k for k, value in enumerate(values) if not value),
            )
        return self._masks[factor]


def _signed(draws: list[flint.fmpq], allowed: Signs) -> list[flint.fmpq]:
    if allowed == ZERO:
        return [flint.fmpq(0)] * len(draws)
    if not allowed & NEGATIVE:
        return [abs(value) for value in draws]
    return draws if allowed & POSITIVE else [-abs(value) for value in draws]
