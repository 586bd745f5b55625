"""Some points are all the feasible equilibria."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from dataclasses import replace

import sympy as sp

from symlv._algebra.conditions import NONZERO, TRUE, ZERO, Condition, all_of, any_of
from symlv._algebra.normal_form import provisos
from symlv._algebra.region import Region
from symlv._algebra.statements import statement
from symlv._analysis.supports import SignPattern
from symlv._claims.claim import Claim
from symlv._claims.comparison import GAVE_UP, covers, there
from symlv._claims.finding import Agreement, Finding, Prose, Verdict, shown, undecided
from symlv._claims.point import Point
from symlv._claims.prover import Prover, imaginary_roots, radicand_cases
from symlv._notation.conditions import junction
from symlv._notation.formulas import Listing
from symlv._numeric.precise import Numbers, Undefined
from symlv._numeric.roots import find_equilibria

_MISSING = ("A feasible equilibrium is missing from the list.",)


class EquilibriaClaim(Claim):
    required = ("points",)

    def read(self) -> None:
        self.points = [Point.read(self.setting, "points", given) for given in self.entry.items("points")]
        for point in self.points:
            point.require_own_coordinates("points", constants=False)
            if point.solving:
                raise self.entry.error("points", "A starred coordinate presumes an equilibrium.", "Give its formula.")

    def stated(self) -> Prose:
        if not self.points:
            return ("There is no feasible equilibrium.",)
        head = "The only feasible equilibrium is " if len(self.points) == 1 else "The feasible equilibria are "
        return (head, shown(*(point.written for point in self.points)))

    def decide(self) -> Finding:
        findings = [*map(self._belongs, self.points), self._nothing_else()]
        for verdict in (Verdict.REFUTED, Verdict.UNDECIDED):
            if found := next((f for f in findings if f.verdict is verdict), None):
                return self._corrected(found) if verdict is Verdict.REFUTED else replace(found, regions=self._regions())
        reason = "Each point is an equilibrium, and the" if self.points else "The"
        other = "other " * bool(self.points)
        return Finding(
            Verdict.PROVED,
            (f"{reason} equations have no {other}solution in the state space.",),
            ("For each set of species present, exact real algebra shows that no further point makes every rate zero.",),
            regions=self._regions(),
        )

    def _belongs(self, point: Point) -> Finding:
        finding = point.is_equilibrium()
        if finding.verdict is Verdict.REFUTED:
            return replace(finding, reason=("The point ", point.written, " is not an equilibrium."))
        prover = Prover(self.setting, point.exact.formulas, [*point.exact.given, *point.exact.is_in_state_space()])
        if finding.verdict is Verdict.PROVED and prover.is_empty:
            reason = ("The point ", point.written, " is never feasible.")
            return Finding(Verdict.REFUTED, reason, (), Prover(self.setting, ()).search().point, pointwise=False)
        return finding

    def _nothing_else(self) -> Finding:
        setting, exact, gave_up = self.setting, [point.exact for point in self.points], False
        for given, negative in radicand_cases(value for point in exact for value in point.formulas):
            real = [p for p in exact if not any(imaginary_roots(v, negative).has(sp.I) for v in p.formulas)]
            if any(condition.has(sp.I) for condition in given):
                return undecided("A point has nested roots that may be complex.")
            also = [*setting.variables, *(value for point in real for value in point.formulas)]
            prover = Prover(setting, setting.field.values(), [*given, *setting.conditions], also=also)
            if prover.is_empty:
                continue
            elsewhere = all_of(*(~self._is_at(prover, point) for point in real))
            for condition in self._equilibria(prover):
                search = prover.search(all_of(condition, elsewhere))
                gave_up |= search.possible is None
                if search.point is not None:
                    missing = sp.Tuple(*(search.point[x] for x in setting.variables))
                    return Finding(
                        Verdict.REFUTED, _MISSING, (f"{there(search.point)} it is ", shown(missing)), search.point
                    )
        return undecided(GAVE_UP) if gave_up else Finding(Verdict.PROVED, ())

    def _is_at(self, prover: Prover, point: Point) -> Condition:
        gaps = (prover.domain.where(prover.ratio(x - value), ZERO) for x, value in point.coordinates.items())
        return all_of(*map(prover.condition, provisos(point.formulas)), *gaps)

    def _equilibria(self, prover: Prover) -> Iterator[Condition]:
        """The condition that the state is an equilibrium, split by the species present."""
        variables, region = self.setting.variables, prover.domain
        rates = [prover.ratio(rate) for rate in self.setting.field.values()]
        states = [prover.ratio(x) for x in variables]
        analysis, species = self.setting.analysis, range(len(variables))
        if analysis and analysis.system.lotka_volterra:
            supports = SignPattern(analysis.system, analysis.system.lotka_volterra).supports()
        else:
            supports = (s for k in range(len(variables) + 1) for s in itertools.combinations(species, k))
        for support in sorted(supports, key=lambda s: (len(s), s)):
            face = all_of(*(region.where(states[i], NONZERO if i in support else ZERO) for i in species))
            inside = region.assuming(face)
            if region.possible(face) is not False:
                absent = {min(states[i].generators): region.ring.zero for i in species if i not in support}
                yield all_of(face, *(inside.where(rate.substitute(absent), ZERO) for rate in rates))

    def _regions(self) -> tuple[Region, ...]:
        analysis = self.setting.analysis
        if analysis is None:
            return (Prover(self.setting, ()).domain,)
        critical = [e.parameters for e in analysis.equilibria.found if e.is_critical and not e.never_positive]
        return (analysis.system.region, *critical[:3])

    def _corrected(self, finding: Finding) -> Finding:
        analysis = self.setting.analysis
        if analysis is None or analysis.equilibria.shortfall or self.setting.conditions:
            return finding
        found = [e for e in analysis.equilibria.found if not e.never_positive]
        if any(e.explicit is None for e in found) or sum(v.size for e in found for v in e.point if v) > 600:
            return finding
        working = list(finding.working)
        critical = [e for e in found if e.is_critical]
        for e in critical:
            working += ["The equilibria ", shown(sp.Tuple(*e.explicit or ()), end=""), "exist where "]
            working.append(shown(junction(e.exists)))
        holds_when = finding.holds_when
        apart = ~any_of(*(e.exists for e in critical))
        if critical and apart != TRUE and finding.reason == _MISSING and self._holds_if(apart):
            holds_when = junction(apart)
        correction = Listing(*(sp.Tuple(*e.explicit or ()) for e in found)) if found else None
        return replace(finding, working=tuple(working), correction=correction, holds_when=holds_when)

    def _holds_if(self, condition: Condition) -> bool:
        restricted = type(self)(self.entry, self.setting.original)
        restricted.setting.conditions = [*self.setting.conditions, statement(condition)]
        return restricted._nothing_else().verdict is Verdict.PROVED

    def observe(self, at: Numbers) -> Agreement | None:
        setting = self.setting
        for point in self.points:
            try:
                point.numbers(at)
            except Undefined:
                continue
            if point.observe_rest(at) is Agreement.FAILS:
                return Agreement.FAILS
        zeros = find_equilibria(setting.field, setting.model.real, at)
        if Point.general(setting).observe_rest(at) is Agreement.HOLDS:
            zeros.append(at)
        for zero in zeros:
            if all(map(zero.holds, setting.conditions)) and not any(
                self._lists(p, zero, exact=zero is at) for p in self.points
            ):
                return Agreement.FAILS
        return Agreement.HOLDS

    @staticmethod
    def _lists(point: Point, zero: Numbers, *, exact: bool) -> bool:
        # Newton's method reaches a multiple zero with only some of the digits.
        rough = zero if exact else Numbers(zero.values, 24)
        try:
            return all(covers(rough, value, rough.value(x)) for x, value in point.coordinates.items())
        except Undefined:
            return False
