"""No solution leaves a set; and its special case, a family of curves are orbits."""

from __future__ import annotations

import itertools
from dataclasses import replace

import sympy as sp

from symlv._algebra.conditions import NEGATIVE, NONPOSITIVE, TRUE, ZERO, all_of
from symlv._algebra.minors import Minors
from symlv._algebra.normal_form import provisos
from symlv._claims.claim import Claim
from symlv._claims.comparison import GAVE_UP, Pair, because, compare, number
from symlv._claims.finding import Agreement, Finding, Prose, Verdict, shown, undecided
from symlv._claims.kinds.solution import integration_constants
from symlv._claims.prover import Prover, at_values
from symlv._model.model import Model
from symlv._notation.formulas import Chain, Rate
from symlv._numeric.precise import Numbers


class InvariantSetClaim(Claim):
    """Equations give a surface. Inequalities give a region, which solutions must not leave forwards in time."""

    required = ("region",)

    def constants(self, model: Model) -> dict[sp.Symbol, bool]:
        return integration_constants(model)

    def read(self) -> None:
        (key,) = self.required
        self.set = self.setting.condition(key)
        parts = self.set.value.args if isinstance(self.set.value, sp.And) else (self.set.value,)
        variables = set(self.setting.variables)
        if not all(isinstance(p, sp.Rel) and p.rel_op != "!=" and p.free_symbols & variables for p in parts):
            remedy = 'Write equations or inequalities in the variables, joined by commas or "and".'
            raise self.entry.error(key, "This does not describe a set of states.", remedy)
        self.equations = [p.lhs - p.rhs for p in parts if isinstance(p, sp.Eq)]
        self.bounds = [p.gts - p.lts for p in parts if not isinstance(p, sp.Eq)]
        self.inside = [*self.setting.conditions, *(sp.Ge(bound, 0, evaluate=False) for bound in self.bounds)]

    def stated(self) -> Prose:
        return ("No solution leaves the set where ", shown(self.set.written))

    def decide(self) -> Finding:
        findings = [self._tangent()] if self.equations else []
        findings += [self._inward(bound) for bound in self.bounds]
        if not any(finding.regions or finding.counterexample is not None for finding in findings):
            return undecided("No boundary of the set was found in the state space.")
        for verdict in (Verdict.REFUTED, Verdict.UNDECIDED, Verdict.PROVED):
            if chosen := [f for f in findings if f.verdict is verdict]:
                break
        working = chosen[0].working if verdict is Verdict.REFUTED else tuple(p for f in chosen for p in f.working)
        return replace(chosen[0], working=working, regions=tuple(r for f in findings for r in f.regions))

    def _on(self, equations: list[sp.Expr], formulas: list[sp.Expr]) -> tuple[Prover, dict[sp.Symbol, sp.Expr]]:
        """The points where the equations hold, each solved for a symbol where that can be done by substitution."""
        solved, left = self._solve(equations)
        given = [*self.inside, *provisos([*equations, *self.setting.field.values()])]
        given += [sp.Ge(s, 0) for s in solved if s in self.setting.field and self.setting.is_population(s)]
        given += [sp.Gt(s, 0) for s in solved if self.setting.constants.get(s)]
        given = at_values([*given, *(sp.Eq(e, 0, evaluate=False) for e in left)], solved)
        values = [*solved.values(), *(formula.xreplace(solved) for formula in formulas)]
        if sp.Tuple(*given, *values).has(sp.zoo, sp.nan, sp.I):
            given, values = [sp.false], []
        return Prover(self.setting, values, given), solved

    def _solve(self, equations: list[sp.Expr]) -> tuple[dict[sp.Symbol, sp.Expr], list[sp.Expr]]:
        solved: dict[sp.Symbol, sp.Expr] = {}
        left, setting = [], self.setting
        positive = {p: sp.Dummy(positive=True) for p in setting.parameters if p not in setting.model.real}
        for equation in equations:
            equation = equation.xreplace(solved)
            for symbol in (*setting.constants, *reversed(setting.variables)):
                slope = sp.diff(equation, symbol) if equation.has(symbol) else sp.S.Zero
                if slope.free_symbols <= positive.keys() and slope.xreplace(positive).is_nonzero:
                    value = -equation.xreplace({symbol: sp.S.Zero}) / slope
                    solved = {s: v.xreplace({symbol: value}) for s, v in solved.items()} | {symbol: value}
                    break
            else:
                left.append(equation)
        return solved, left

    def _tangent(self) -> Finding:
        rates = [self.setting.along(equation) for equation in self.equations]
        prover, solved = self._on(self.equations, rates)
        if prover.is_empty:
            return undecided("No admissible state lies in the set.")
        pairs = [
            Pair(("On the set, ", Rate(e)), r.xreplace(solved)) for e, r in zip(self.equations, rates, strict=True)
        ]
        finding = compare(prover, pairs, ("The vector field is tangent to it everywhere.",))
        if finding.verdict is Verdict.PROVED:
            if not self._is_regular(rates):
                return undecided(
                    "The field is tangent to the set, but the set may have singular points.", prover.domain
                )
            rows = (Chain(Rate(equation), "=", sp.S.Zero) for equation in self.equations)
            return replace(finding, working=("On the set, ", shown(*rows)))
        if finding.counterexample is not None:
            rest = {symbol: number(value, dict(finding.counterexample)) for symbol, value in solved.items()}
            finding = replace(finding, counterexample={**finding.counterexample, **rest})
        return because(finding, ("The vector field crosses it.",))

    def _is_regular(self, rates: list[sp.Expr]) -> bool:
        """Tangency gives invariance if the gradients are independent, or each rate is a multiple of its equation."""
        gradients = [[sp.diff(e, x) for x in self.setting.variables] for e in self.equations]
        flat = [slope for row in gradients for slope in row]
        free = Prover(self.setting, [*self.equations, *rates])
        quotients = ((free.ratio(r), free.ratio(e)) for r, e in zip(rates, self.equations, strict=True))
        if all(e and (not free.domain.tidy(r) or (r.numerator % e.numerator).is_zero()) for r, e in quotients):
            return True
        prover, solved = self._on(self.equations, flat)
        if prover.is_empty:
            return False
        minors = Minors(prover.domain.ring, [[prover.ratio(g.xreplace(solved)) for g in row] for row in gradients])
        rows = tuple(range(len(gradients)))
        columns = itertools.combinations(range(len(self.setting.variables)), len(rows))
        return (
            prover.search(all_of(*(prover.domain.where(minors.minor(rows, c), ZERO) for c in columns))).possible
            is False
        )

    def _inward(self, bound: sp.Expr) -> Finding:
        """Nagumo's condition: enough as it stands for a flat boundary, and for a curved one if it is strict."""
        rate = self.setting.along(bound)
        prover, solved = self._on([*self.equations, bound], [rate])
        reason = ("On its boundary the vector field nowhere points outwards, which suffices by Nagumo's theorem.",)
        if prover.is_empty:
            return Finding(Verdict.PROVED, reason)
        there = rate.xreplace(solved)
        working = ("Where ", Chain(bound, "=", sp.S.Zero), ", ", shown(Chain(Rate(bound), "=", prover.tidy(there))))
        outward = prover.domain.where(prover.ratio(there), NEGATIVE)
        search = prover.search(outward)
        if search.point is not None:
            point = search.point | {symbol: number(value, search.point) for symbol, value in solved.items()}
            return Finding(Verdict.REFUTED, ("Solutions leave it through its boundary.",), working, point)
        variables = self.setting.variables
        flat = all(not sp.diff(b, x).has(*variables) for b in self.bounds for x in variables)
        strict = prover.domain.where(prover.ratio(there), NONPOSITIVE)
        if search.possible is False and (flat or self._is_level(bound) or prover.search(strict).possible is False):
            return Finding(Verdict.PROVED, reason, working, regions=(prover.domain,))
        return undecided(GAVE_UP, prover.domain)

    def _is_level(self, bound: sp.Expr) -> bool:
        """Whether the rate of a bound is a multiple of it, so that its sign cannot change."""
        rate = self.setting.along(bound)
        free = Prover(self.setting, [bound, rate])
        return (free.ratio(rate).numerator % free.ratio(bound).numerator).is_zero()

    def observe(self, at: Numbers) -> Agreement | None:
        field, seen = self.setting.field, None
        for boundary in ([], *([bound] for bound in self.bounds))[not self.equations :]:
            there = at.updated({s: at.value(v) for s, v in self._solve([*self.equations, *boundary])[0].items()})
            on = all(there.same(there.value(e)) for e in (*self.equations, *boundary))
            allowed = all(there.sign(there.value(x)) >= 0 for x in field if self.setting.is_population(x))
            if on and allowed and all(map(there.holds, self.inside)):
                crossing = any(not there.same(there.along(e, field)) for e in self.equations)
                if crossing or any(there.sign(there.along(bound, field)) < 0 for bound in boundary):
                    return Agreement.FAILS
                seen = Agreement.HOLDS
        return seen


class OrbitClaim(InvariantSetClaim):
    required = ("equation",)

    def read(self) -> None:
        super().read()
        if self.bounds:
            raise self.entry.error("equation", "An orbit is given by an equation.", 'Write it as "y = C*x^2".')

    def stated(self) -> Prose:
        return ("Orbits lie on the curves ", shown(self.set.written))

    def decide(self) -> Finding:
        finding, analysis = super().decide(), self.setting.analysis
        if finding.verdict is not Verdict.REFUTED or analysis is None or len(self.setting.variables) != 2:
            return finding
        orbit = analysis.face(analysis.system.species).orbit
        if orbit is None or orbit.when != TRUE:
            return finding
        return replace(finding, correction=Chain(orbit.level, "=", sp.Symbol(analysis.system.letter("CK"))))
