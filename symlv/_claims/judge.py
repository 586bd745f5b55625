"""A verdict: the exact finding, held against numerics that share none of its algebra."""

from __future__ import annotations

import copy
import itertools
from dataclasses import dataclass, replace

import sympy as sp

from symlv._algebra.budget import Budget
from symlv._algebra.conditions import NONNEGATIVE, NONPOSITIVE, ZERO, Atom, conjuncts
from symlv._algebra.region import Region
from symlv._algebra.witness import Values, scattered_points, simple_points
from symlv._analysis.equilibrium import OUT_OF_TIME
from symlv._claims.claim import Claim
from symlv._claims.finding import Agreement, Finding, Prose, Verdict, undecided
from symlv._claims.premises import unmet_premise
from symlv._claims.prover import Prover
from symlv._model.errors import InputError
from symlv._numeric.precise import Numbers, Undefined

_SECONDS = 60
_SCATTERED = 4
_FOR_SUPPORT = 24


@dataclass(frozen=True)
class Judgement:
    claim: Claim
    finding: Finding
    check: Prose = ()
    """What the second route did."""
    conflict: bool = False


def judge(claim: Claim, name: str, budget: Budget | None = None, *, scattered: int = _SCATTERED) -> Judgement:
    """Without a budget for the whole run, each claim has one of its own. A proof is tried at `scattered` points."""
    budget = budget or Budget(_SECONDS)
    finding = budget.attempt(name, lambda: unmet_premise(claim) or _decide(claim))
    if finding is None:
        domain = budget.attempt(name, lambda: Prover(claim.setting, (), claim.setting.conditions).domain, share=0.1)
        finding = undecided(
            f"The exact work {OUT_OF_TIME}.", *([domain] if domain else []), may_sample=claim.sampling_supports
        )
    checked = budget.attempt(name, lambda: _checked(claim, finding, scattered))
    unchecked = finding if finding.verdict is Verdict.UNDECIDED else undecided(f"The numerical check {OUT_OF_TIME}.")
    return checked or Judgement(claim, unchecked)


def _decide(claim: Claim) -> Finding:
    """A counterexample stands whatever values the prover left out; any other finding does not."""
    finding = _decide_rounded(claim)
    if finding.verdict is Verdict.REFUTED and finding.pointwise:
        return finding
    if claim.has_point and not claim.locates and claim.point.exact.may_meet_branch_point(roots=claim.linearises):
        return undecided(
            "For some values a root or power in the equations vanishes at the point, and need not be smooth there. "
            'Exclude those values with "assume".'
        )
    return finding


def _decide_rounded(claim: Claim) -> Finding:
    """What holds at a printed point need not hold at the equilibrium that it is rounded from."""
    if claim.locates or not claim.has_point or not claim.point.is_vague:
        return claim.decide()
    why = "The decimals of the point do not single out an equilibrium that is known exactly."
    if (polished := claim.point.polished()) is None:
        return undecided(f"{why} Give more digits, or its formula.")
    near = copy.copy(claim)
    near.point = polished
    if near.decide().verdict is Verdict.PROVED:
        return Finding(Verdict.SUPPORTED, (f"{why} It holds at one computed to forty digits, which is no proof.",))
    return undecided(f"{why} At one computed to forty digits it could not be confirmed.")


def _checked(claim: Claim, finding: Finding, scattered: int) -> Judgement:
    if finding.verdict is Verdict.REFUTED:
        return _check_refutation(claim, finding)
    if finding.verdict is Verdict.SUPPORTED or not finding.regions:
        return Judgement(claim, finding)
    proved = finding.verdict is Verdict.PROVED
    points = _trial_points(finding, scattered if proved else _FOR_SUPPORT)
    seen = [(point, _observe(claim, point, unwelcome=Agreement.FAILS)) for point in points]
    failing = [point for point, agreement in seen if agreement is Agreement.FAILS]
    count = sum(agreement is not None for _, agreement in seen)
    holding = sum(agreement is Agreement.HOLDS for _, agreement in seen)
    where = f"{count} points" if count != 1 else "one point"
    if proved and failing:
        return _conflict(claim, finding, failing[0])
    if proved and not points:
        return Judgement(claim, undecided("No values were found that satisfy the assumptions, so nothing is proved."))
    if proved:
        outcome = "agrees" if holding == count else "finds nothing against it"
        check = f"Numerical evaluation at {where} {outcome}." if count else "Numerical evaluation was not possible."
        return Judgement(claim, finding, (check,))
    if failing:
        return _pursue(claim, finding, failing)
    edges = [
        point for region in finding.regions for border in _borders(region) for point in scattered_points(border, 1)
    ]
    if refuted := _refuted_at(claim, edges):
        return refuted
    if finding.may_sample and holding == count > 0:
        reason = (*finding.reason, f" It holds numerically at {where}, which is no proof.")
        return Judgement(claim, replace(finding, verdict=Verdict.SUPPORTED, reason=reason))
    return Judgement(claim, finding)


def _check_refutation(claim: Claim, finding: Finding) -> Judgement:
    if finding.counterexample is None or not finding.pointwise:
        return Judgement(claim, finding)
    point = dict(finding.counterexample)
    agreement = _observe(claim, point, unwelcome=Agreement.HOLDS)
    if agreement is Agreement.HOLDS:
        return _conflict(claim, finding, point)
    outcome = "confirms the failure" if agreement is Agreement.FAILS else "finds nothing against this"
    return Judgement(claim, finding, (f"Numerical evaluation there {outcome}.",))


def _conflict(claim: Claim, finding: Finding, point: Values) -> Judgement:
    values = ", ".join(f"{name} = {value}" for name, value in point.items()) or "the given values"
    reason = (
        f"THE TWO ROUTES DISAGREE, so there is no verdict: by exact algebra the claim is {finding.verdict}, and "
        f"numerics at {values} say otherwise. This is a fault in symlv; please report it."
    )
    return Judgement(claim, Finding(Verdict.UNDECIDED, (reason,)), conflict=True)


def _refuted_at(claim: Claim, points: list[Values]) -> Judgement | None:
    """With numbers for the parameters the exact question is easier."""
    for point in points[:3] if claim.setting.parameters else ():
        fixed = {p: point[p] for p in claim.setting.parameters}
        try:
            special = _decide(type(claim)(claim.entry, claim.setting.original, fixed))
        except InputError:
            continue
        if special.verdict is Verdict.REFUTED:
            counterexample = fixed | dict(special.counterexample or {})
            general = replace(special, counterexample=counterexample, correction=None, holds_when=None)
            return _check_refutation(
                claim, replace(general, working=("With the parameters of the counterexample: ", *special.working))
            )
    return None


def _pursue(claim: Claim, finding: Finding, failing: list[Values]) -> Judgement:
    """Numerics have found where the claim fails."""
    if refuted := _refuted_at(claim, failing):
        return refuted
    values = ", ".join(f"{name} = {value}" for name, value in failing[0].items()) or "the given values"
    reason = (*finding.reason, f" Numerically it fails at {values}, which could not be confirmed exactly.")
    return Judgement(claim, replace(finding, reason=reason))


def _trial_points(finding: Finding, count: int) -> list[Values]:
    """Scattered points, and simple ones, which tend to lie on critical sets."""
    points: list[Values] = []
    for region in finding.regions:
        found = [*itertools.islice(simple_points(region), min(2, count - 1)), *scattered_points(region, count)]
        for point in found:
            whole = {s: sp.floor(3 * v) if s.is_integer else v for s, v in point.items() if not s.is_Dummy}
            points += [whole] if whole not in points else []
    return points


def _borders(region: Region) -> list[Region]:
    """Where a weak inequality between several quantities is an equality, which scattered points never hit."""
    weak = (c for c in conjuncts(region.facts) if isinstance(c, Atom) and c.signs in (NONNEGATIVE, NONPOSITIVE))
    return [region.assuming(Atom((f,), ZERO)) for c in weak for f in c.factors if f.generator is None][:4]


def _observe(claim: Claim, point: Values, *, unwelcome: Agreement) -> Agreement | None:
    """An answer that would overturn the exact one is tried again with far more digits."""
    setting = claim.setting
    unused = dict.fromkeys((*setting.variables, *setting.constants), sp.S.One)
    longest = max((len(str(abs(n.p) + n.q)) for v in point.values() for n in v.atoms(sp.Rational)), default=1)
    agreement = None
    for digits in (90 + 6 * longest, 1500 + 6 * longest):
        try:
            agreement = claim.observe(Numbers(unused | point, digits))
        except Undefined:
            return None
        if agreement is not unwelcome:
            break
    return agreement
