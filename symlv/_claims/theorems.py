"""Claims about all time, decided by the global results of the analysis where those reach."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import sympy as sp

from symlv._algebra.conditions import Condition, all_of, any_of
from symlv._algebra.solver import THOROUGH
from symlv._algebra.witness import simple_points
from symlv._analysis.fates import Fate
from symlv._claims.finding import Finding, Prose, Verdict, shown
from symlv._claims.setting import Setting
from symlv._notation.conditions import junction

Bearing = Callable[[Fate], tuple[Condition, Condition]]
"""Given a fate, the conditions under which it makes a claim true, and false."""


def by_theorem(
    setting: Setting, start: dict[sp.Symbol, sp.Expr], bearing: Bearing, numerically: Callable[[], Finding]
) -> Finding:
    """The exact verdict if there is one, with the numerical one as its check; otherwise the numerical one."""
    analysis = setting.analysis
    positive = all(value.is_positive for value in start.values())
    if analysis is None or not positive:
        return numerically()
    region = analysis.system.region.with_effort(THOROUGH)
    fates = [(fate, *bearing(fate)) for fate in analysis.fates]
    for fate, _, against in fates if not setting.conditions else ():
        there = region.assuming(fate.when, against)
        if there.possible() is not False and (point := next(simple_points(there), None)) is not None:
            values = {p: point[p] for p in setting.parameters}
            return Finding(Verdict.REFUTED, _said(setting, fate), _why(fate), values, pointwise=False)
    used = [(fate, holds) for fate, holds, _ in fates if region.assuming(fate.when).possible(holds) is not False]
    if not used or not region.implies(any_of(*(all_of(fate.when, holds) for fate, holds in used))):
        return numerically()
    check = numerically()
    if check.verdict is Verdict.REFUTED:
        reason = ("THE TWO ROUTES DISAGREE, so there is no verdict: a theorem proves the claim. ", *check.reason)
        return replace(check, verdict=Verdict.UNDECIDED, reason=reason, counterexample=None)
    outcome = "agrees" if check.verdict is Verdict.SUPPORTED else "finds nothing against it"
    working = (
        *(part for fate, _ in used for part in (*_said(setting, fate), " ")),
        f"Numerical integration {outcome}.",
    )
    return Finding(Verdict.PROVED, _why(used[0][0]), working)


def _said(setting: Setting, fate: Fate) -> Prose:
    where: Prose = (
        ("Where ", shown(junction(fate.when), end=","), "e") if junction(fate.when) is not sp.true else ("E",)
    )
    *opening, letter = where
    head = (*opening, f"{letter}very positive solution ")
    if fate.kind == "converges" and fate.local:
        return (*head, "tends to ", shown(sp.Tuple(*fate.local.equilibrium.explicit or ())))
    if fate.kind == "extinct":
        return (*head, "is bounded, and loses ", shown(*(setting.variables[i] for i in fate.species)))
    return (*head, "is unbounded." if fate.kind == "unbounded" else "that is not an equilibrium is periodic.")


def _why(fate: Fate) -> Prose:
    if fate.lyapunov:
        return ("This follows from Volterra's Lyapunov function, by LaSalle's principle. ",)
    if fate.kind == "periodic":
        return ("This follows from first integrals, whose common level sets are closed curves. ",)
    if fate.monomial:
        return ("This follows from ", fate.monomial.expression, ", whose logarithm changes at a constant rate. ")
    return ("This follows from the theorem of Poincaré and Bendixson. ",)
