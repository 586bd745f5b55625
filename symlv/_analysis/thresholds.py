"""Reproduction numbers: ratios of gains to losses that exceed 1 exactly when absent species can invade."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import sympy as sp

from symlv._algebra import hurwitz
from symlv._algebra.conditions import NEGATIVE, POSITIVE, Atom
from symlv._algebra.minors import Indices
from symlv._algebra.ring import Irreducible, Ratio
from symlv._algebra.simplify import simplify
from symlv._analysis.local import Local


@dataclass(frozen=True)
class Threshold:
    """`value` − 1 has the sign of `orientation` times `factor`."""

    name: sp.Symbol
    value: Ratio
    factor: Irreducible
    orientation: int
    at: Local
    invaders: Indices


def thresholds(locals: Iterable[Local], taken: set[str]) -> tuple[Threshold, ...]:
    found: dict[Irreducible, tuple[Ratio, Irreducible, int, Local, Indices]] = {}
    for local in locals:
        equilibrium, system = local.equilibrium, local.equilibrium.system
        for factor in local.spectrum.factors:
            species = factor.block.species
            if set(species) & set(equilibrium.support) or not all(map(system.is_population, species)):
                continue
            # A negative constant term gives a positive real eigenvalue.
            grows = simplify(factor.has_sign(hurwitz.coefficient(factor.degree), NEGATIVE), equilibrium.region)
            if isinstance(grows, Atom) and len(grows.factors) == 1 and grows.signs in (POSITIVE, NEGATIVE):
                (deciding,), orientation = grows.factors, 1 if grows.signs == POSITIVE else -1
                terms = (deciding.polynomial * orientation).to_dict().items()
                gain, loss = (
                    Ratio(system.ring, system.ring.context.from_dict({m: c * s for m, c in terms if c * s > 0}))
                    for s in (1, -1)
                )
                plain = not deciding.generators & {*system.state, system.spare} and deciding.size <= 90
                if plain and gain and loss and system.region.evident_sign(loss) == POSITIVE:
                    found.setdefault(deciding, (gain / loss, deciding, orientation, local, factor.block.species))
    letter = next(
        c
        for c in ("R", "Q", "T", "RR")
        if not any(name.replace("_", "").rstrip("0123456789") == c != name for name in taken)
    )
    names = (sp.Symbol(f"{letter}_{k + (len(found) > 1)}") for k in range(len(found)))
    return tuple(Threshold(name, *fields) for name, fields in zip(names, found.values(), strict=True))
