"""Everything that is derived from one model, each part computed on first use."""

from __future__ import annotations

import itertools
from dataclasses import dataclass
from functools import cached_property

from symlv._algebra.minors import Indices
from symlv._algebra.ring import Ratio
from symlv._analysis import closed_forms
from symlv._analysis.centres import Centre, prove_centre
from symlv._analysis.characteristic import Characteristic
from symlv._analysis.closed_forms import Orbit, Solution
from symlv._analysis.equilibrium import Equilibria, Equilibrium
from symlv._analysis.integrals import Integrals, first_integrals
from symlv._analysis.linear_equilibria import linear_equilibria
from symlv._analysis.spectrum import Spectrum
from symlv._analysis.stability import Stability
from symlv._analysis.system import System
from symlv._model.errors import Place, UnsupportedError
from symlv._model.model import Model


class Local:
    """The local analysis of one equilibrium. `index` is its place in the list."""

    def __init__(self, index: int, equilibrium: Equilibrium) -> None:
        self.index = index
        self.equilibrium = equilibrium
        self.spectrum = Spectrum(equilibrium)
        self._within: dict[Indices, Stability] = {}

    @property
    def stability(self) -> Stability:
        return self.within(self.equilibrium.system.species)

    @cached_property
    def characteristic(self) -> Characteristic:
        return Characteristic(self.spectrum)

    def within(self, face: Indices) -> Stability:
        """The stability inside an invariant face that holds the equilibrium."""
        if face not in self._within:
            factors = [f for f in self.spectrum.factors if f.block.species[0] in face]
            self._within[face] = Stability(self.equilibrium, factors)
        return self._within[face]

    @cached_property
    def centre(self) -> Centre | None:
        form = self.equilibrium.system.lotka_volterra
        if form is None or self.equilibrium.linearisation is not None:
            return None
        return prove_centre(self.equilibrium, form, self.within(self.equilibrium.support))


@dataclass(frozen=True)
class Face:
    """An invariant coordinate subspace, on which only `species` may be present."""

    species: Indices
    rates: dict[int, Ratio]
    equilibria: tuple[Local, ...]
    solutions: tuple[Solution, ...]
    orbit: Orbit | None


class Analysis:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.system = System(model)
        if self.system.lotka_volterra is None:
            raise UnsupportedError(
                "The model is not of Lotka-Volterra form.",
                "Each rate must be its own variable times a linear function of the variables.",
                Place(model._source),
            )

    @cached_property
    def equilibria(self) -> Equilibria:
        assert self.system.lotka_volterra is not None
        return linear_equilibria(self.system, self.system.lotka_volterra)

    @cached_property
    def locals(self) -> tuple[Local, ...]:
        return tuple(Local(k, equilibrium) for k, equilibrium in enumerate(self.equilibria.found))

    @cached_property
    def integrals(self) -> Integrals:
        return first_integrals(self.system)

    @cached_property
    def faces(self) -> tuple[Face, ...]:
        """Each proper axis and plane; with four species, also each face that lacks one."""
        species = self.system.species
        sizes = range(1, min(len(species), 4 if len(species) == 4 else 3))
        return tuple(self.face(face) for k in sizes for face in itertools.combinations(species, k))

    def face(self, species: Indices) -> Face:
        system = self.system
        rates = {i: system.region.tidy(system.without(system.field[i], system.others(species))) for i in species}
        return Face(
            species,
            rates,
            tuple(local for local in self.locals if set(local.equilibrium.support) <= set(species)),
            tuple(closed_forms.solutions(system, rates)),
            closed_forms.orbit(system, rates) if len(species) == 2 else None,
        )
