"""An equilibrium has a bifurcation of some type wherever an equation between the parameters holds."""

from __future__ import annotations

import copy
import itertools
from dataclasses import replace
from typing import NamedTuple

import sympy as sp

from symlv._algebra import hurwitz
from symlv._algebra.conditions import FALSE, NEGATIVE, NONZERO, POSITIVE, TRUE, ZERO, Condition, all_of, any_of, generic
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


class Test(NamedTuple):
    """`holds` is needed for a proof. Where `fails` holds, the claim is false for the reason `why`."""

    holds: Condition
    fails: Condition
    why: str


class BifurcationClaim(Claim):
    required = ("at", "type", "when")
    optional = ("parameter", "criticality")
    linearises = True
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
            if (limit := self._on_border(point)) is None:
                return undecided("The point is feasible nowhere on that border.")
            there = copy.copy(self)
            there.point = limit
            return there.decide()
        rest = self.point.is_equilibrium(feasible=True)
        if rest.verdict is not Verdict.PROVED:
            return replace(rest, may_sample=False)
        located = None if not_differentiable(point) else Located(point)
        if located is None or located.local.equilibrium.linearisation is not None or len(point.formulas) > 4:
            return undecided("Bifurcations are decided for rational models of up to four variables.")
        return self._decide(located, located.region.with_effort(THOROUGH))

    def _on_border(self, point: Point) -> Point | None:
        """The point with a zero for each coordinate that vanishes there, as where it enters the state space."""
        prover = Prover(self.setting, point.formulas, point.given)
        if point.solving or prover.is_empty:
            return None
        gone = [x for x, v in point.coordinates.items() if v != 0 and prover.domain.has_sign(prover.ratio(v), ZERO)]
        return replace(point, coordinates=point.coordinates | dict.fromkeys(gone, sp.S.Zero)) if gone else None

    def _decide(self, located: Located, region: Region) -> Finding:
        system, equilibrium = located.local.equilibrium.system, located.local.equilibrium
        c = Minors(system.ring, located.local.spectrum.jacobian).characteristic(system.species)
        spectral, square = _hopf_condition(c, region) if self.type == "hopf" else (region.where(c[-1], ZERO), None)
        # With four variables, the formula for the frequency fails where the odd coefficients vanish.
        even = all_of(*(region.where(k, ZERO) for k in c[1::2])) if self.type == "hopf" and len(c) == 5 else FALSE
        if (values := located.witness(all_of(~spectral, ~even))) is not None:
            what = "no pair of eigenvalues is imaginary" if self.type == "hopf" else "no eigenvalue is zero"
            return Finding(
                Verdict.REFUTED,
                (f"At some points of that border {what}.",),
                (),
                values,
                correction=self._true_border(values),
            )
        if region.possible(even) is not False:
            return undecided(
                "The eigenvalues can lie symmetrically about the imaginary axis, which is a degenerate case."
            )
        evaluate = free_values(region, system.others(equilibrium.support), system.without, thorough=True)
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
            signed = region.where(leading, _SIGNS[self.criticality])
            told = TRUE if self.type == "hopf" else region.where(leading, NONZERO)
            kind.append(Test(signed, all_of(~signed, told), f"It is not always {self.criticality}."))
            if leading.size <= 80:
                working += (" The leading coefficient of the normal form has the sign of ", shown(leading.factored()))
        # A hypothesis that fails only on a smaller surface leaves the claim open there, and does not refute it.
        for test in kind:
            if (values := located.witness(generic(test.fails))) is not None:
                return Finding(Verdict.REFUTED, (test.why,), working, values, pointwise=False)
        unsure = all_of(*(test.holds for test in kind), any_of(*itertools.compress(crossings, self._unbound())))
        if not region.implies(unsure):
            return undecided(
                "The eigenvalues are as claimed, but non-degeneracy or transversality was not proved throughout."
            )
        reason = "The eigenvalues are critical there, they cross transversally, and the normal form is of that type."
        return Finding(Verdict.PROVED, (reason,), working, regions=(located.region,))

    def _unbound(self) -> list[bool]:
        """For each parameter, whether it can vary alone: no assumed equation ties it to others."""
        equations = [e for c in self.setting.model.assumptions for e in c.atoms(sp.Eq)]
        return [not any(equation.has(p) for equation in equations) for p in self.parameters]

    def _steady(
        self, zero: ZeroEigenvalue, region: Region, generators: list[int]
    ) -> tuple[list[Test], Ratio | None, list[Condition]]:
        """Sotomayor's conditions. They are only sufficient, so a type is refuted by showing it to be another."""
        moved = {g: region.where(zero.unfolding(g), NONZERO) for g in generators}
        curved = region.where(zero.quadratic, NONZERO)
        cubic = region.where(zero.cubic, NONZERO) if not zero.quadratic or self.type == "pitchfork" else FALSE
        bends = Test(curved, all_of(~curved, cubic), "The quadratic term on the centre manifold vanishes.")
        crossings = [
            all_of(~moved[g], region.where(zero.crossing(g), POSITIVE)) if moved[g] != TRUE else FALSE
            for g in generators
        ]
        if self.type == "fold":
            unfolds = any_of(*moved.values())
            vanishes = Test(
                unfolds, all_of(~unfolds, any_of(*crossings)), "The equilibrium persists across the border."
            )
            return [bends, vanishes], None, list(moved.values())
        unfolded = all_of(*moved.values())
        persists = Test(~unfolded, unfolded, "No second branch of equilibria crosses it: it is a fold, or degenerate.")
        if self.type == "transcritical":
            return [persists, bends], None, crossings
        flat = Test(~curved, curved, "The quadratic term on the centre manifold does not vanish.")
        return [persists, flat, Test(cubic, FALSE, "")], zero.cubic, crossings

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
