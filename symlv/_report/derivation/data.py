"""A derivation as the JSON of the contract."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import sympy as sp

from symlv._algebra.conditions import TRUE, Atom, Condition, Opaque
from symlv._algebra.ring import Irreducible, Ratio
from symlv._algebra.statements import relation
from symlv._analysis.analysis import Analysis, Local
from symlv._analysis.eigenvalues import exact_roots
from symlv._notation.conditions import junction
from symlv._notation.formulas import Formula
from symlv._report.presenter import Presenter

FORMAT = 1

_MOST_TERMS = 12
"""A polynomial with more terms is named, and written once."""


def derivation_data(analysis: Analysis) -> dict[str, Any]:
    writer = _Writer(Presenter(analysis.system))
    model, system, python = analysis.model, analysis.system, writer.python
    names = [v.name for v in model.variables]
    data = {
        "format": FORMAT,
        "title": model.title,
        "variables": names,
        "parameters": [p.name for p in model.parameters],
        "real": [s.name for s in (*model.variables, *model.parameters) if s in model.real],
        "assumptions": [
            *map(python, model.assumptions),
            *[writer.condition(system.defined)] * (system.defined != TRUE),
        ],
        "equations": {v.name: python(rate) for v, rate in model.equations.items()},
        "jacobian": [[python(e.natural()) for e in row] for row in system.jacobian],
        "where": {},
        "complete": not analysis.equilibria.shortfall,
        "incomplete_because": analysis.equilibria.shortfall or None,
        "degenerate": [
            {"species": [names[i] for i in d.species], "when": writer.condition(d.when)}
            for d in analysis.equilibria.degenerate
        ],
        "equilibria": [writer.equilibrium(local) for local in analysis.locals],
        "first_integrals": [
            {
                "expression": python(integral.function.expression),
                "when": writer.condition(integral.when),
                "kind": integral.function.kind,
            }
            for integral in analysis.integrals.found
        ],
        "regimes": [],
    }
    return data | {"where": writer.shared()}


class _Writer:
    def __init__(self, show: Presenter) -> None:
        self.show = show
        self.python = show.notation.python
        self._letter = show.system.letter("WVUB")
        self._names: dict[Irreducible, sp.Symbol] = {}

    def shared(self) -> dict[str, str]:
        return {name.name: f.ring.source(f.polynomial, self.python) for f, name in self._names.items()}

    def _named(self, factors: Iterable[Irreducible]) -> dict[Irreducible, sp.Symbol]:
        for factor in factors:
            if len(factor.polynomial) > _MOST_TERMS and not factor.generators & self.show.system.state:
                self._names.setdefault(factor, sp.Symbol(f"{self._letter}{len(self._names) + 1}"))
        return self._names

    def value(self, value: Ratio) -> str:
        return self.python(value.factored(self._named(f for f, _ in value.factors()[1])))

    def condition(self, condition: Condition) -> str:
        return self.python(junction(condition, self._relation))

    def _relation(self, atom: Atom | Opaque) -> Formula:
        return relation(atom, names=self._named(atom.factors) if isinstance(atom, Atom) else None)

    def equilibrium(self, local: Local) -> dict[str, Any]:
        equilibrium, characteristic = local.equilibrium, local.characteristic
        system, python = equilibrium.system, self.python
        names = [v.name for v in system.variables]
        for condition in (local.stability.stable_if_feasible, *(when for _, when in local.stability.types)):
            characteristic.define(condition)
        charpoly = [python(c) for c in characteristic.coefficients(local.spectrum.factors)]
        return {
            "name": self.show.name(local).name,
            "point": dict(zip(names, map(self.value, equilibrium.point), strict=True)),
            "free": [names[i] for i in equilibrium.free],
            "root": None,
            "where": {name.name: python(value) for name, value in characteristic.definitions.items()},
            "exists": self.condition(equilibrium.exists),
            "feasible": self.condition(equilibrium.feasible),
            "positive": self.condition(equilibrium.positive),
            "charpoly": charpoly,
            "eigenvalues": self._eigenvalues(local),
            "invasion_rates": {
                names[i]: python(characteristic.shorter(rate)) for i, rate in local.spectrum.invasion_rates.items()
            },
            "linearly_stable": self.condition(local.stability.stable_if_feasible),
            "types": [{"type": kind, "when": self.condition(when)} for kind, when in local.stability.types],
        }

    def _eigenvalues(self, local: Local) -> list[str] | None:
        eigenvalues = []
        for factor in local.spectrum.factors:
            short = factor.degree <= 2 and factor.values and sum(c.size for c in factor.values) <= 60
            roots = exact_roots(factor) if short else None
            if roots is None:
                return None
            eigenvalues += [self.python(root) for root in roots] * factor.multiplicity
        return eigenvalues
