"""Everything that is derived from one model, each part computed on first use and under the time budget."""

from __future__ import annotations

import itertools
from dataclasses import dataclass
from functools import cached_property

import sympy as sp

from symlv._algebra.budget import Budget
from symlv._algebra.conditions import TRUE
from symlv._algebra.minors import Indices
from symlv._algebra.ring import Ratio
from symlv._analysis import closed_forms
from symlv._analysis.closed_forms import Orbit, Solution
from symlv._analysis.equilibrium import Equilibria
from symlv._analysis.hamiltonian import energy
from symlv._analysis.integrals import Integral, Integrals, first_integrals
from symlv._analysis.linear_equilibria import linear_equilibria
from symlv._analysis.local import Local
from symlv._analysis.numerical import Numerical, numerical_equilibria
from symlv._analysis.rational_equilibria import rational_equilibria
from symlv._analysis.stability import Stability
from symlv._analysis.system import System
from symlv._analysis.thresholds import Threshold, thresholds
from symlv._analysis.transcendental import transcendental_equilibria
from symlv._model.errors import Place, UnsupportedError
from symlv._model.model import Model


@dataclass(frozen=True)
class Face:
    """An invariant coordinate subspace, on which only `species` may be present."""

    species: Indices
    rates: dict[int, Ratio]
    equilibria: tuple[Local, ...]
    solutions: tuple[Solution, ...]
    orbit: Orbit | None


class Analysis:
    def __init__(self, model: Model, budget: Budget | None = None) -> None:
        self.model = model
        self.budget = budget or Budget()
        system = self.budget.attempt("the equations", lambda: System(model), share=0.9)
        if system is None:
            raise UnsupportedError(
                "The equations are too large to expand within the time limit.",
                "Allow more time, lower the powers, or set some parameters.",
                Place(model._source),
            )
        self.system: System = system
        self._settled: dict[Local, bool] = {}

    @cached_property
    def equilibria(self) -> Equilibria:
        system = self.system
        if system.lotka_volterra:
            return linear_equilibria(system, system.lotka_volterra, self.budget)
        return (rational_equilibria if system.is_rational else transcendental_equilibria)(system, self.budget)

    @cached_property
    def locals(self) -> tuple[Local, ...]:
        return tuple(Local(k, equilibrium) for k, equilibrium in enumerate(self.equilibria.found))

    def settled(self, local: Local) -> bool:
        """Whether there is a Jacobian at an equilibrium, and its stability was worked out in time."""

        def work() -> object:
            stability = local.stability
            return stability.types, stability.stable_if_feasible, stability.unstable, local.centre

        if local not in self._settled:
            name = f"the stability of equilibrium {local.index}"
            self._settled[local] = local.equilibrium.smooth and bool(self.budget.attempt(name, work, share=0.25))
        return self._settled[local]

    @cached_property
    def numerical(self) -> tuple[Numerical, ...]:
        model, equilibria = self.model, self.equilibria
        if not equilibria.shortfall or set(model.parameters) - set(model.values):
            return ()
        found = self.budget.attempt(
            "the numerical equilibria", lambda: numerical_equilibria(model, equilibria.found, model.values), share=0.3
        )
        return tuple(found or ())

    @cached_property
    def integrals(self) -> Integrals:
        found = self.budget.attempt("the first integrals", lambda: first_integrals(self.system), share=0.25)
        return found or Integrals((), exhaustive=False)

    @cached_property
    def energy(self) -> sp.Expr | None:
        """A Hamiltonian, unless a first integral is known already."""
        if self.system.lotka_volterra or any(integral.when == TRUE for integral in self.integrals.found):
            return None
        return self.budget.attempt("the energy", lambda: energy(self.system), share=0.1)

    @cached_property
    def conservation_laws(self) -> tuple[Integral, ...]:
        return tuple(i for i in self.integrals.found if i.function.kind == "linear" and i.when == TRUE)

    def on_level(self, local: Local) -> Stability | None:
        laws = len(self.conservation_laws)
        return local.on_level(laws) if laws and self.settled(local) and not local.equilibrium.never_positive else None

    @cached_property
    def thresholds(self) -> tuple[Threshold, ...]:
        main = [k for k in self.locals if not (k.equilibrium.never_positive or k.equilibrium.is_critical)]
        main = [k for k in main[:32] if self.settled(k) and k.equilibrium.system is self.system]
        taken = {s.name for s in (*self.model.variables, *self.model.parameters, *(h for h, _ in self.model._helpers))}
        found = self.budget.attempt("the thresholds", lambda: thresholds(main, taken), share=0.1) or ()
        return found if len(found) <= 12 else ()

    @cached_property
    def faces(self) -> tuple[Face, ...]:
        """Each proper axis and plane that is invariant; with four species, also each such face that lacks one."""
        species = self.system.species
        sizes = range(1, min(len(species), 4 if len(species) == 4 else 3))
        subsets = (face for k in sizes for face in itertools.combinations(species, k))
        return tuple(self.face(face) for face in subsets if self.system.is_invariant(face))

    def face(self, species: Indices) -> Face:
        system = self.system
        rates = {i: system.region.tidy(system.restricted(i, species)) for i in species}
        return Face(
            species,
            rates,
            tuple(local for local in self.locals if set(local.equilibrium.support) <= set(species)),
            tuple(closed_forms.solutions(system, rates)),
            closed_forms.orbit(system, rates) if len(species) == 2 else None,
        )
