"""An identity, an inequality or any combination of them holds for all admissible values."""

from __future__ import annotations

import itertools
import re
from dataclasses import replace

import sympy as sp

from symlv._algebra.conditions import TRUE, all_of
from symlv._algebra.normal_form import replaced
from symlv._algebra.statements import sides
from symlv._claims.claim import Claim
from symlv._claims.comparison import GAVE_UP, Pair, agree, because, compare, nowhere_defined, number, there
from symlv._claims.finding import Agreement, Finding, Prose, Verdict, shown, undecided
from symlv._claims.point import Point
from symlv._claims.prover import Prover, power_cases, reality_cases, symbolic_powers
from symlv._notation.conditions import junction
from symlv._notation.formulas import Chain, Rate
from symlv._numeric.precise import Numbers

_ENDS_IN_DECIMAL = re.compile(r"[^=<>!,]*==?\s*([-−]?\s*\d*\.\d+(?:[eE][-+]?\d+)?)\s*")


class StatementClaim(Claim):
    required = ("holds",)
    optional = ("at",)

    def read(self) -> None:
        self.point = Point.optional(self.setting)
        self.statement = self.setting.condition("holds")
        text = ", ".join(self.setting.plain("holds"))
        self.sides: tuple[sp.Expr, sp.Expr] | None = None
        """Of a statement that is one equation. A decimal that is its whole right side is a rounded value."""
        if isinstance(self.statement.value, sp.Eq):
            self.sides = self.statement.value.args
        if (decimal := _ENDS_IN_DECIMAL.fullmatch(text)) and " or " not in text and " and " not in text:
            left = self.setting.formula("holds", text.partition("=")[0])
            self.sides = left.value, self.setting.formula("holds", decimal[1], rounded=True).value

    def stated(self) -> Prose:
        opening = (
            ("At ", shown(self.point.written, end=",")) if "at" in self.entry else ("For all admissible values, ",)
        )
        return (*opening, shown(self.statement.written))

    def decide(self) -> Finding:
        point = self.point.exact
        if self.sides is None:
            return holds_throughout(point, point.meant(self.statement.value))
        left, right = map(point.meant, self.sides)
        if sp.Tuple(left, right).has(sp.zoo, sp.nan, sp.I):
            return nowhere_defined(Prover(self.setting, ()))
        prover = Prover(self.setting, [*_fixed(point), left, right], point.given)
        finding = compare(prover, [Pair(("The left side",), left, right)], ("The two sides are equal.",))
        if finding.verdict is not Verdict.REFUTED or prover.is_empty:
            return finding
        return replace(because(finding, ("The two sides differ.",)), correction=prover.tidy(left))

    def observe(self, at: Numbers) -> Agreement | None:
        point = self.point.exact
        if self.sides is not None:
            return agree(at, [(at.value(point.meant(self.sides[0])), point.meant(self.sides[1]))])
        return Agreement.of(at.holds(point.meant(self.statement.value)))


class NullclineClaim(Claim):
    required = ("variable", "holds")

    def read(self) -> None:
        self.variable = self.setting.variable("variable", self.entry.text("variable"))
        self.condition = self.setting.condition("holds")
        self.vanishes = sp.Eq(self.setting.restricted[self.variable], 0, evaluate=False)

    def stated(self) -> Prose:
        vanishes = Chain(Rate(self.variable), "=", sp.S.Zero)
        return ("In the state space, ", vanishes, " exactly where ", shown(self.condition.written))

    def decide(self) -> Finding:
        given, claimed, findings = Point.general(self.setting).given, self.condition.value, []
        borders = power_cases(self.setting, [self.vanishes.lhs])
        for (border, (rate,)), (case, unreal) in itertools.product(borders, reality_cases([claimed])):
            if border and symbolic_powers([claimed]):
                continue
            real = claimed.xreplace({r: sp.false for r in claimed.atoms(sp.Rel) if r.has(*unreal)})
            prover = Prover(self.setting, [rate], [*given, *border, *case], also=[real])
            findings += [] if prover.is_empty else [self._within(prover, rate, real)]
        if not findings:
            return nowhere_defined(Prover(self.setting, ()))
        worst = min(findings, key=lambda f: (f.verdict is not Verdict.REFUTED, f.verdict is Verdict.PROVED))
        return replace(worst, regions=tuple(region for finding in findings for region in finding.regions))

    def _within(self, prover: Prover, rate: sp.Expr, claimed: sp.Basic) -> Finding:
        true, said = prover.condition(sp.Eq(rate, 0, evaluate=False)), prover.condition(claimed)
        searches = [prover.search(all_of(true, ~said)), prover.search(all_of(said, ~true))]
        for search, reason in zip(searches, ("also vanishes elsewhere", "does not vanish on all of it"), strict=True):
            if search.point is not None:
                # The prover knows a symbolic power only where its base is positive.
                correction = None if symbolic_powers([self.vanishes]) else junction(true)
                return Finding(Verdict.REFUTED, (f"The rate {reason}.",), (), search.point, correction=correction)
        if any(search.possible is None for search in searches):
            return undecided(GAVE_UP, prover.domain, prover.domain.assuming(true))
        working = ("In factors, the rate is ", shown(prover.ratio(rate).factored()))
        regions = (prover.domain, prover.domain.assuming(true))
        return Finding(Verdict.PROVED, ("The rate vanishes there and nowhere else.",), working, regions=regions)

    def observe(self, at: Numbers) -> Agreement | None:
        return Agreement.of(at.holds(self.vanishes) == at.holds(self.condition.value))


def _fixed(point: Point) -> list[sp.Expr]:
    return [value for x, value in point.coordinates.items() if value != x]


def holds_throughout(point: Point, statement: sp.Basic) -> Finding:
    if statement.has(sp.zoo, sp.nan, sp.I):
        return nowhere_defined(Prover(point.setting, ()))
    prover = Prover(point.setting, [*_fixed(point), *sides([statement])], point.given)
    if prover.is_empty:
        return nowhere_defined(prover)
    condition = prover.condition(statement)
    search = prover.search(~condition)
    if search.possible is None:
        return undecided(GAVE_UP, prover.domain)
    if search.point is None:
        if beyond := _where_bases_are_not_positive(point, statement):
            return beyond
        how = "The signs of its factors show it" if condition == TRUE else "Its negation has no real solution"
        return Finding(Verdict.PROVED, (f"{how}.",), regions=(prover.domain,))
    working: Prose = ()
    if isinstance(statement, sp.Rel):
        left, right = (number(side, search.point) for side in statement.args)
        working = (
            f"{there(search.point)} its left side is ",
            shown(left, end=","),
            "and its right side is ",
            shown(right),
        )
    reason = ("It fails for some admissible values.",)
    # In the variables, the condition would only repeat the claim.
    proviso = None if statement.has(*point.setting.variables) else prover.proviso(condition)
    return Finding(Verdict.REFUTED, reason, working, search.point, holds_when=proviso)


def _where_bases_are_not_positive(point: Point, statement: sp.Basic) -> Finding | None:
    """None if the statement also holds at those values of symbolic powers which a prover leaves out."""
    setting, written = point.setting, sides([statement])
    for power in symbolic_powers(written):
        negative = [*point.given, sp.Lt(power.base, 0, evaluate=False)]
        if power.exp.is_integer and not power.base.is_number and not Prover(setting, (), negative).is_empty:
            return undecided("It holds where the bases of its powers are positive, but they can be negative.")
    for border, values in itertools.islice(power_cases(setting, written), 1, None):
        prover = Prover(setting, [*_fixed(point), *values], [*point.given, *border])
        if not prover.is_empty:
            search = prover.search(~prover.condition(replaced(statement, dict(zip(written, values, strict=True)))))
            if search.point is not None:
                return Finding(Verdict.REFUTED, ("It fails where the base of a power is zero.",), (), search.point)
            if search.possible is None:
                return undecided(GAVE_UP)
    return None
