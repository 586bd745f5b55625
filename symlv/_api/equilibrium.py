"""The public view of one equilibrium."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property

import sympy as sp

from symlv._algebra.conditions import Condition
from symlv._algebra.minors import Indices
from symlv._analysis.analysis import Local
from symlv._analysis.eigenvalues import exact_roots
from symlv._api.symbols import ByVariable, restored
from symlv._report.derivation import points
from symlv._report.derivation.report import equilibrium_section
from symlv._report.document import Block, Document
from symlv._report.presenter import Presenter


class Equilibrium:
    """An equilibrium or a family of them. Every formula is in the parameters and the `free` variables.

    One that comes from a `Face` has the eigenvalues and the stability of the system on that face.
    """

    def __init__(self, local: Local, symbols: Mapping[sp.Symbol, sp.Symbol], face: Indices) -> None:
        self._local, self._symbols, self._face = local, symbols, face
        self._stability = local.within(face)
        self._variables = [symbols[v] for v in local.equilibrium.system.variables]

    @cached_property
    def name(self) -> str:
        """As in the report, such as "E_1"."""
        return Presenter(self._local.equilibrium.system).name(self._local).name

    @cached_property
    def point(self) -> Mapping[sp.Symbol, sp.Expr]:
        """Each variable's value, by its symbol or its name; fit for `subs`."""
        values = (value.factored().xreplace(self._symbols) for value in self._local.equilibrium.point)
        return ByVariable(zip(self._variables, values, strict=True))

    @property
    def free(self) -> tuple[sp.Symbol, ...]:
        """The variables that run along a family."""
        return tuple(self._variables[i] for i in self._local.equilibrium.free)

    @cached_property
    def exists(self) -> sp.Basic:
        """The condition that the point is real, defined and an equilibrium."""
        return restored(self._local.equilibrium.exists, self._symbols)

    @cached_property
    def feasible(self) -> sp.Basic:
        """Given that it exists, the condition that it is in the state space."""
        return restored(self._local.equilibrium.feasible, self._symbols)

    @cached_property
    def positive(self) -> sp.Basic:
        """Given that it exists, the condition that it is feasible and no species present in it is zero."""
        return restored(self._local.equilibrium.positive, self._symbols)

    @cached_property
    def jacobian(self) -> sp.ImmutableMatrix:
        rows = [[self._local.spectrum.jacobian[i][j] for j in self._face] for i in self._face]
        shorter = self._local.characteristic.shorter
        return sp.ImmutableMatrix([self._explicit([shorter(entry) for entry in row]) for row in rows])

    @cached_property
    def charpoly(self) -> tuple[sp.Expr, ...]:
        """The coefficients of det(λI − J), highest power first."""
        return tuple(self._explicit(self._local.characteristic.coefficients(self._stability.factors)))

    def factored_charpoly(self, symbol: sp.Symbol) -> sp.Expr:
        """det(symbol·I − J) as a product."""
        factors = [(self._explicit(self._local.characteristic.factor(f)), f) for f in self._stability.factors]
        return sp.Mul(
            *(sp.Add(*(c * symbol**k for k, c in enumerate(cs[::-1]))) ** f.multiplicity for cs, f in factors)
        )

    @cached_property
    def eigenvalues(self) -> tuple[sp.Expr, ...] | None:
        """With multiplicity; None where a symbolic factor has degree above two or is very long."""
        eigenvalues: list[sp.Expr] = []
        for factor in self._stability.factors:
            roots = [-self._local.characteristic.factor(factor)[1]] if factor.degree == 1 else exact_roots(factor)
            if roots is None:
                return None
            eigenvalues += roots * factor.multiplicity
        return tuple(self._explicit(eigenvalues))

    @cached_property
    def invasion_rates(self) -> Mapping[sp.Symbol, sp.Expr]:
        """The growth rate of each absent species while it is rare."""
        rates = {i: rate for i, rate in self._local.spectrum.invasion_rates.items() if i in self._face}
        values = self._explicit([self._local.characteristic.shorter(rate) for rate in rates.values()])
        return ByVariable(zip((self._variables[i] for i in rates), values, strict=True))

    @cached_property
    def linearly_stable(self) -> sp.Basic:
        """Given that it exists and is feasible, the condition that every eigenvalue has negative real part."""
        return self._condition(self._stability.stable_if_feasible)

    @cached_property
    def types(self) -> Mapping[str, sp.Basic]:
        """Given that it is positive, the condition for each type, such as "stable focus" or "saddle"."""
        return {kind: self._condition(when) for kind, when in self._stability.types}

    def _condition(self, condition: Condition) -> sp.Basic:
        self._local.characteristic.define(condition)
        return restored(condition, self._replacements())

    def _explicit(self, expressions: Iterable[sp.Expr]) -> list[sp.Expr]:
        replacements = self._replacements()
        return [expression.xreplace(replacements) for expression in expressions]

    def _replacements(self) -> dict[sp.Symbol, sp.Expr]:
        replacements = {
            **self._symbols,
            **{v: self.point[self._symbols[v]] for v in self._local.equilibrium.system.variables},
        }
        for name, value in self._local.characteristic.definitions.items():
            replacements[name] = value.xreplace(replacements)
        return replacements

    def __repr__(self) -> str:
        show, equilibrium = Presenter(self._local.equilibrium.system), self._local.equilibrium
        where = show.notation.python(points.point(show, equilibrium, 40) or points.pattern(show, equilibrium))
        return f"<Equilibrium {self.name} = {where}>"

    def _repr_markdown_(self) -> str:
        from symlv._report.writers import markdown

        system = self._local.equilibrium.system
        show = Presenter(system)
        if self._local.equilibrium.never_positive:
            blocks: tuple[Block, ...] = (points.never_positive(show, self._local),)
        else:
            blocks = equilibrium_section(show, self._local).blocks
        return markdown.write(Document("", blocks, system.variables, system.model.parameters))
