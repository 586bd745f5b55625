"""An equilibrium has a bifurcation of some type wherever an equation between the parameters holds."""

from __future__ import annotations

from dataclasses import replace

import sympy as sp

from symlv._algebra import hurwitz
from symlv._algebra.conditions import NEGATIVE, NONZERO, POSITIVE, ZERO, Condition, all_of, any_of, generic
from symlv._algebra.minors import Minors
from symlv._algebra.normal_form import replaced
from symlv._algebra.region import Region
from symlv._algebra.ring import Ratio
from symlv._algebra.solver import THOROUGH
from symlv._algebra.statements import statement
from symlv._algebra.witness import Values
from symlv._analysis.borders import free_values
from symlv._analysis.normal_forms import Expansion, ImaginaryPair, ZeroEigenvalue
from symlv._claims.claim import Claim
from symlv._claims.finding import Agreement, Finding, Prose, Verdict, shown, undecided
from symlv._claims.kinds.jacobian import not_differentiable
from symlv._claims.located import Located
from symlv._claims.point import Point
from symlv._claims.prover import Prover
from symlv._model.names import spell, suggestion
from symlv._notation.conditions import junction
from symlv._notation.formulas import Chain
from symlv._numeric.precise import Numbers

_TYPES = ("transcritical", "fold", "saddle-node", "pitchfork", "hopf")
_SIGNS = {"supercritical": NEGATIVE, "subcritical": POSITIVE, "degenerate": ZERO}

Test = tuple[Condition, str]
"""A condition, and what is so where it fails."""


class BifurcationClaim(Claim):
    required = ("at", "type", "when")
    optional = ("parameter", "criticality")
    sampling_supports = False

    def read(self) -> None:
        entry, setting = self.entry, self.setting
        self.type = entry.choice("type", _TYPES, "types").replace("saddle-node", "fold")
        self.criticality = (
            entry.choice("criticality", _SIGNS, "kinds of criticality") if "criticality" in entry else None
        )
        if self.criticality and self.type not in ("hopf", "pitchfork"):
            raise entry.error(
                "criticality", "Only a Hopf or pitchfork bifurcation has a criticality.", 'Remove "criticality".'
            )
        self.when = setting.condition("when")
        names = {p.name: p for p in setting.parameters}
        if "parameter" in entry and spell(entry.text("parameter")) not in names:
            remedy = suggestion(entry.text("parameter"), names, "parameters that are not set")
            raise entry.error("parameter", "This cannot vary.", remedy)
        self.parameters = [names[spell(entry.text("parameter"))]] if "parameter" in entry else list(names.values())
        self.point = Point.read(setting, "at")
        self.point.require_own_coordinates("at")
        # The claim is made on the border alone.
        setting.conditions = [*setting.conditions, self.when.value]

    def stated(self) -> Prose:
        name = f"{self.criticality or ''} {self.type.replace('hopf', 'Hopf')}".strip()
        varied = (" in ", self.parameters[0]) if "parameter" in self.entry else ()
        return (
            "The point ",
            shown(self.point.written, end=""),
            f"has a {name} bifurcation",
            *varied,
            " where ",
            shown(self.when.written),
        )

    def decide(self) -> Finding:
        point = self.point.exact
        if Prover(self.setting, point.formulas, [*point.given, *point.is_in_state_space(strictly=True)]).is_empty:
            return undecided("The point is feasible nowhere on that border.")
        rest = self.point.is_equilibrium(feasible=True)
        if rest.verdict is not Verdict.PROVED:
            return replace(rest, may_sample=False)
        located = None if not_differentiable(point) else Located(point)
        if located is None or located.local.equilibrium.linearisation is not None or len(point.formulas) > 4:
            return undecided("Bifurcations are decided for rational models of up to four variables.")
        return self._decide(located, located.region.with_effort(THOROUGH))

    def _decide(self, located: Located, region: Region) -> Finding:
        system, equilibrium = located.local.equilibrium.system, located.local.equilibrium
        c = Minors(system.ring, located.local.spectrum.jacobian).characteristic(system.species)
        spectral, square = _hopf_condition(c, region) if self.type == "hopf" else (region.where(c[-1], ZERO), None)
        if (values := located.witness(~spectral)) is not None:
            what = "no pair of eigenvalues is imaginary" if self.type == "hopf" else "no eigenvalue is zero"
            return Finding(
                Verdict.REFUTED,
                (f"At some points of that border {what}.",),
                (),
                values,
                correction=self._true_border(values),
            )
        evaluate = free_values(region, system.others(equilibrium.support), system.without)
        if evaluate is None or not region.implies(spectral):
            return undecided("The border's equations could not be solved for a parameter.")
        expansion = Expansion(system, system.species, evaluate, lambda value: not value)
        generators = [system.ring.index[p] for p in self.parameters]
        try:
            if square is not None:
                pair = ImaginaryPair(expansion, evaluate(square))
                kind, leading = list[Test](), pair.lyapunov if self.criticality else None
                crossings = [region.where(pair.speed(g), NONZERO) for g in generators]
                working: Prose = (
                    "The eigenvalues are ",
                    sp.Symbol("omega") * sp.I,
                    " and its conjugate, with ",
                    shown(Chain(sp.Symbol("omega") ** 2, "=", pair.square.factored())),
                )
            else:
                kind, leading, crossings = self._steady(
                    ZeroEigenvalue(expansion, system.others(equilibrium.support)), region, generators
                )
                working = ()
        except ZeroDivisionError:
            return undecided("The critical eigenvalue is not simple.")
        if self.criticality and leading is not None:
            kind.append((region.where(leading, _SIGNS[self.criticality]), f"It is not always {self.criticality}."))
            if leading.size <= 80:
                working += (" The leading coefficient of the normal form has the sign of ", shown(leading.factored()))
        # A hypothesis that fails only on a smaller surface leaves the claim open there, and does not refute it.
        for condition, failure in kind:
            if (values := located.witness(generic(~condition))) is not None:
                return Finding(Verdict.REFUTED, (failure,), working, values, pointwise=False)
        unsure = all_of(*(condition for condition, _ in kind), any_of(*crossings))
        if not region.implies(unsure):
            return undecided(
                "The eigenvalues are as claimed, but non-degeneracy or transversality was not proved throughout."
            )
        reason = "The eigenvalues are critical there, they cross transversally, and the normal form is of that type."
        return Finding(Verdict.PROVED, (reason,), working, regions=(located.region,))

    def _steady(
        self, zero: ZeroEigenvalue, region: Region, generators: list[int]
    ) -> tuple[list[Test], Ratio | None, list[Condition]]:
        """Sotomayor's conditions."""
        moved = {g: region.where(zero.unfolding(g), NONZERO) for g in generators}
        curved = region.where(zero.quadratic, NONZERO)
        if self.type == "fold":
            return (
                [
                    (curved, "The quadratic term vanishes."),
                    (any_of(*moved.values()), "The equilibrium persists across the border."),
                ],
                None,
                list(moved.values()),
            )
        crossings = [all_of(~moved[g], region.where(zero.crossing(g), POSITIVE)) for g in generators]
        persists = (
            any_of(*(~condition for condition in moved.values())),
            "It is a fold: the equilibrium vanishes on one side.",
        )
        if self.type == "transcritical":
            return [persists, (curved, "The quadratic term on the centre manifold vanishes.")], None, crossings
        flat = (~curved, "The quadratic term on the centre manifold does not vanish.")
        return (
            [persists, flat, (region.where(zero.cubic, NONZERO), "The cubic term vanishes too.")],
            zero.cubic,
            crossings,
        )

    def _true_border(self, counterexample: Values) -> object:
        """Unless it holds the counterexample too, and so is no correction."""
        analysis = self.setting.analysis
        support = tuple(i for i, value in enumerate(self.point.formulas) if value != 0)
        found = [
            b.when
            for b in (analysis.bifurcations if analysis else ())
            if b.kind.lower() == self.type and any(k and k.equilibrium.support == support for k in (b.local, b.partner))
        ]
        if not found or replaced(statement(any_of(*found)), counterexample).doit() == sp.true:
            return None
        return junction(any_of(*found))

    def observe(self, at: Numbers) -> Agreement | None:
        point = self.point.exact
        if self.point.observe_rest(at) is Agreement.FAILS:
            return Agreement.FAILS
        eigenvalues = at.eigenvalues(point.numbers(at).jacobian(self.setting.field))
        tiny = at.mp.mpf(10) ** -(at.digits // (2 * len(eigenvalues) + 2))
        critical = any(abs(z.real) < tiny and (abs(z.imag) > tiny) == (self.type == "hopf") for z in eigenvalues)
        return Agreement.CONSISTENT if critical else Agreement.FAILS


def _hopf_condition(c: list[Ratio], region: Region) -> tuple[Condition, Ratio | None]:
    degree = len(c) - 1
    if degree < 2 or (degree == 4 and not c[1]):
        return any_of(), None
    square = c[2] if degree < 4 else c[3] / c[1]
    vanishing = c[1] if degree == 2 else hurwitz.evaluate(hurwitz.minor(degree - 1), c)
    return all_of(region.where(vanishing, ZERO), region.where(square, POSITIVE)), square
