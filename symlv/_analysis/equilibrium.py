"""An equilibrium, or a family of them, with the conditions under which it is one."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import sympy as sp

from symlv._algebra.conditions import FALSE, TRUE, ZERO, Condition, all_of, is_thin
from symlv._algebra.minors import Indices, Matrix
from symlv._algebra.region import Region
from symlv._algebra.ring import Ratio
from symlv._algebra.simplify import simplify_quotients
from symlv._analysis.system import System

_MOST_TERMS = 600


@dataclass(frozen=True, eq=False)
class Equilibrium:
    """In a condition or a "named" quantity that belongs to it, a variable stands for its coordinate here."""

    system: System
    point: tuple[Ratio, ...]
    support: Indices
    """The species that are not identically zero."""
    free: Indices
    """The species that run along a family."""
    exists: Condition
    positive: Condition
    """Given that it exists, it is in the state space and no species of the support is zero."""
    deciding: Indices = ()
    """Species whose being positive makes the whole support so, by the signs in the equations."""
    minor_case: bool = False
    """A piece of a family on which the usual formula would divide by zero."""
    determinant: Ratio | None = None
    """det(−A) on the support, where the point is that of a regular linear system."""
    pinned: tuple[Ratio, ...] = ()
    """Quantities that vanish here, and tell the point from others with the same species present."""
    linearisation: Matrix | None = None
    """The Jacobian at the point, where the field is not rational and the ring cannot derive it."""

    @cached_property
    def explicit(self) -> tuple[sp.Expr, ...] | None:
        return tuple(value.factored() for value in self.point)

    @property
    def never_positive(self) -> bool:
        return self.positive == FALSE

    @property
    def is_critical(self) -> bool:
        """Whether it exists only where the parameters satisfy an equation."""
        return is_thin(self.exists)

    @cached_property
    def feasible(self) -> Condition:
        """Given that it exists, the point is in the state space."""
        if self.positive == TRUE:
            return TRUE
        allowed = (self.system.allowed(i, self.point[i], self.parameters) for i in self.deciding)
        return simplify_quotients(all_of(*allowed), self.parameters)

    @cached_property
    def parameters(self) -> Region:
        """Where the equilibrium exists."""
        return self.system.region.assuming(self.exists)

    @cached_property
    def region(self) -> Region:
        """Parameters and coordinates of the equilibrium, wherever it is positive.

        The coordinates are tied to the parameters by the model's equations, not by their solution:
        solved for a growth rate, those leave few inequalities and no denominators.
        """
        system = self.system
        if self.never_positive:
            return self.parameters
        region = system.interior(self.support).assuming(self.exists)
        rates = (system.without(system.per_capita[i], system.others(self.support)) for i in self.support)
        return region.assuming(all_of(*(region.where(rate, ZERO) for rate in (*rates, *self.pinned))))

    def value(self, named: Ratio) -> Ratio | None:
        """A quantity with the coordinates put in; None where that would be long."""
        bound = {g: self.point[i] for i, g in enumerate(self.system.generators) if i not in self.free}
        value = named.substitute_within(bound, _MOST_TERMS)
        return None if value is None else self.parameters.tidy(value)


@dataclass(frozen=True)
class Degenerate:
    """Where `when` holds, the equilibria at which exactly these species are present are not listed."""

    species: Indices
    when: Condition


@dataclass(frozen=True)
class Equilibria:
    found: tuple[Equilibrium, ...]
    degenerate: tuple[Degenerate, ...] = ()
    infeasible_omitted: bool = False
    shortfall: str = ""
    """Why feasible equilibria may be missing outside the degenerate sets; empty where none is."""
