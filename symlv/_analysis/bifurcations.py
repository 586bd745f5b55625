"""Transcritical, pitchfork, fold and Hopf bifurcations, with the conditions that make them so checked."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import sympy as sp

from symlv._algebra import hurwitz
from symlv._algebra.budget import Budget
from symlv._algebra.conditions import (
    FALSE,
    NEGATIVE,
    NONZERO,
    POSITIVE,
    TRUE,
    ZERO,
    Atom,
    Condition,
    all_of,
    equations,
)
from symlv._algebra.region import Region
from symlv._algebra.ring import Irreducible, Ratio, resultant
from symlv._algebra.simplify import simplify
from symlv._algebra.witness import simple_points
from symlv._analysis.borders import Border, hopf_borders, zero_borders
from symlv._analysis.hopf_points import HopfPoint, hopf_points
from symlv._analysis.local import Local
from symlv._analysis.normal_forms import Expansion, ImaginaryPair
from symlv._analysis.parametric import in_parameters


@dataclass(frozen=True)
class Bifurcation:
    kind: str
    """ "transcritical", "pitchfork", "fold", "Hopf", or for another zero eigenvalue "degenerate" or "undecided"."""
    local: Local
    when: Condition
    solved: dict[sp.Symbol, Ratio]
    """The critical value of each parameter that the condition gives uniquely."""
    transversal: sp.Symbol | None = None
    """A parameter that is proved to cross the border at a non-zero rate."""
    partner: Local | None = None
    pivot: int | None = None
    coefficient: Ratio | None = None
    """The leading one on the centre manifold; at a Hopf point, ω times the first Lyapunov coefficient."""
    negative: Condition | None = None
    """When that is negative."""
    positive: Condition | None = None
    square: Ratio | None = None
    points: tuple[HopfPoint, ...] = ()
    certain: bool = True
    """Whether the border is shown to have points."""

    @property
    def criticality(self) -> str | None:
        """Where it is the same throughout."""
        if self.kind not in ("Hopf", "pitchfork") or self.coefficient is None:
            return None
        sure = "supercritical" if self.negative == TRUE else "subcritical" if self.positive == TRUE else None
        return sure if self.coefficient else "degenerate"


def bifurcations(local: Local, others: Sequence[Local], budget: Budget) -> list[Bifurcation]:
    equilibrium = local.equilibrium
    found = list(_folds(local, others))
    if equilibrium.free or not equilibrium.system.is_rational:
        return found
    for border in zero_borders(local):
        own = equilibrium.root and set(border.factor.block.species) & set(equilibrium.support)
        if equations(border.when) and not own:
            found.append(replace(_steady(border, others), certain=_has_points(border)))
    return found + [_hopf(border, budget) for border in hopf_borders(local) if equations(border.when)]


def _has_points(border: Border) -> bool:
    """The prover takes a function such as sin(a) for an unknown, so on a border with one it takes an example."""
    symbols = border.region.ring.symbols
    algebraic = all(symbols[g].is_Symbol for surface in equations(border.when) for g in surface.generators)
    return algebraic or next(simple_points(border.region), None) is not None


def _parameters(local: Local) -> list[tuple[sp.Symbol, int]]:
    system = local.equilibrium.system
    return [
        (p, system.ring.index[p]) for p in system.model.parameters if system.ring.index[p] not in system.region.solved
    ]


def _crossing(local: Local, surface: Irreducible, region: Region) -> tuple[dict[sp.Symbol, Ratio], sp.Symbol | None]:
    """The surface solved for each parameter that it can be, and a parameter that is transversal to it."""
    system = local.equilibrium.system
    if surface.generators & {*system.state, system.spare} or any(
        not system.ring.symbols[g].is_Symbol for g in surface.generators
    ):
        return {}, None
    used = [(p, g) for p, g in _parameters(local) if g in surface.generators]
    solved = {}
    for p, g in used if surface.size <= 150 else ():
        rest, *higher = surface.ratio.coefficients(g)
        if len(higher) == 1 and any(system.region.evident_sign(c) & ZERO == 0 for c in (rest, higher[0])):
            solved[p] = -rest / higher[0]
    solved = dict(sorted(solved.items(), key=lambda item: item[1].size))
    slopes = (p for p, g in used if region.has_sign(surface.ratio.derivative(g), NONZERO))
    return solved, next(iter(solved), None) or next(slopes, None)


def _order(local: Local, quantity: Ratio | None, surface: Irreducible) -> int | None:
    """That to which a quantity vanishes on the surface, if it is known: 1 if it crosses zero at a non-zero rate."""
    if not quantity or local.equilibrium.root:
        return None
    value, region = local.equilibrium.at(quantity), local.equilibrium.system.region
    surfaces = [surface]
    if region.has_equations and (reduced := region.reduce(value)) and (equation := region.reduce(surface.ratio)):
        value, surfaces = (
            reduced,
            [f for f, k in equation.factors()[1] if k > 0 and region.evident_sign(f.ratio) & ZERO],
        )
    return max((k for f, k in value.factors()[1] if f in surfaces), default=None)


def _signs(border: Border, coefficient: Ratio) -> dict[str, Any]:
    region = border.region
    negative, positive = (simplify(region.where(coefficient, sign), region) for sign in (NEGATIVE, POSITIVE))
    return {"coefficient": coefficient, "negative": negative, "positive": positive}


def _steady(border: Border, others: Sequence[Local]) -> Bifurcation:
    local, factor, (surface, *_) = border.local, border.factor, equations(border.when)
    solved, transversal = _crossing(local, surface, border.region)
    if exchange := _exchange(border, others):
        return exchange
    reduction = border.reduction
    if reduction is None:
        return Bifurcation("degenerate" if border.expansion() else "undecided", local, border.when, solved)
    coefficient = reduction.quadratic or reduction.cubic
    order = _order(local, factor.named[-1] if factor.named else None, surface)
    if not coefficient or (order and order % 2 == 0):
        return Bifurcation("degenerate", local, border.when, solved)
    if order != 1:
        candidates = _parameters(local)
        transversal = next((p for p, g in candidates if border.region.has_sign(reduction.crossing(g), POSITIVE)), None)
    kind = "transcritical" if reduction.quadratic else "pitchfork"
    return Bifurcation(
        kind,
        local,
        border.when,
        solved,
        transversal,
        _partner(border, others),
        reduction.pivot,
        **_signs(border, coefficient),
    )


def _exchange(border: Border, others: Sequence[Local]) -> Bifurcation | None:
    """In a Lotka-Volterra system the invader's density at the next equilibrium is its invasion rate over −κ."""
    own, (invader, *_) = border.local.equilibrium, border.factor.block.species
    wanted = tuple(sorted((*own.support, invader)))
    partner = next((k for k in others if k.equilibrium.support == wanted and k.equilibrium.determinant), None)
    if partner is None or own.determinant is None or not border.factor.is_invasion:
        return None
    e, region = partner.equilibrium, own.system.region
    assert e.determinant is not None
    rate = e.point[invader] * e.determinant
    when = simplify(region.where(rate, ZERO), region) if len(wanted) > 3 else border.when
    if len(equations(when)) != 1 or (_order(border.local, rate, equations(when)[0]) or 1) > 1:
        return None
    solved, transversal = _crossing(border.local, equations(when)[0], border.region)
    growth = own.system.lotka_volterra and own.system.lotka_volterra.growth[invader]
    # The invasion rate is the invader's own growth rate plus terms that do not involve it.
    if transversal is None and isinstance(growth, Ratio) and len(growth.generators) == 1:
        alone = not any(growth.generators & value.generators for value in (*own.point, e.determinant))
        transversal = own.system.ring.symbols[min(growth.generators)] if alone and growth.size == 1 else None
    signs = _signs(border, -e.determinant / own.determinant)
    if signs["negative"] == signs["positive"] == FALSE:
        return None  # The interactions are singular there, and a line of equilibria joins the two.
    return Bifurcation("transcritical", border.local, when, solved, transversal, partner, invader, **signs)


def _partner(border: Border, others: Sequence[Local]) -> Local | None:
    """The equilibrium whose formula gives the same point on the border."""
    own, system = border.local.equilibrium, border.local.equilibrium.system
    expansion = border.expansion()
    for other in others if expansion else ():
        e = other.equilibrium
        if other is not border.local and not (e.free or e.root or e.is_critical) and set(e.support) >= set(own.support):
            try:
                if not any(expansion and expansion.evaluate(system.coordinate(i) - e.point[i]) for i in system.species):
                    return other
            except ZeroDivisionError:
                continue
    return None


def _folds(local: Local, others: Sequence[Local]) -> Iterator[Bifurcation]:
    equilibrium, system = local.equilibrium, local.equilibrium.system
    root = equilibrium.root
    if root is None or root.is_numeric or equilibrium.free or root.generator == system.spare:
        return
    twins = [k for k in others if k.equilibrium.root and k.equilibrium.root.polynomial is root.polynomial]
    if twins[0] is not local:
        return
    polynomial = root.polynomial.ratio
    slope = polynomial.derivative(root.generator)
    double = equilibrium.region.assuming(system.region.where(slope, ZERO), system.region.where(polynomial, ZERO))
    if double.possible() is False:
        return
    # A double root at which the point meets an equilibrium of a smaller face is that one's pitchfork.
    own = system.generators.index(root.generator)
    if double.has_sign(system.coordinate(own), ZERO) and any(
        own not in k.equilibrium.support and not k.equilibrium.is_critical for k in others
    ):
        return
    moving = (p for p, g in _parameters(local) if double.has_sign(polynomial.derivative(g), NONZERO))
    transversal, partner = next(moving, None), twins[1] if len(twins) > 1 else None
    short = root.polynomial.size <= (400 if root.branch else 60) and root.degree <= 4
    discriminant = (
        resultant(polynomial, slope, root.generator) / polynomial.coefficients(root.generator)[-1] if short else None
    )
    surfaces = (
        [f for f, k in discriminant.factors()[1] if k % 2 and system.region.evident_sign(f.ratio) & ZERO]
        if discriminant
        else []
    )
    alike = [k for k in others if k not in twins and k.equilibrium.support == equilibrium.support]
    short = bool(surfaces) and all(surface.size <= 200 for surface in surfaces)
    for surface in surfaces if short else [None]:
        when = system.region.where(slope, ZERO) if surface is None else Atom((surface,), ZERO)
        there = double.assuming(when)
        if there.possible() is False:
            continue
        solved = {}
        if surface is not None:
            feasible = in_parameters(equilibrium.positive, equilibrium) if root.branch else None
            when = all_of(when, TRUE if feasible is None else simplify(feasible, system.region.assuming(when)))
            solved = _crossing(local, surface, double)[0]
        third = next((k for k in alike if _passes_through(k, there)), None)
        if third is None and _has_double_zero(local, there):
            yield Bifurcation("degenerate", local, when, solved, partner=partner)
        elif third is None:
            yield Bifurcation(
                "fold", local, when, solved, transversal, partner, certain=short or bool(there.possible())
            )
        elif third.equilibrium.root and partner:
            # A pair that is born on another branch is no fold. One with a formula reports that itself.
            yield Bifurcation("pitchfork", third, when, solved, transversal, local)


def _has_double_zero(local: Local, region: Region) -> bool:
    """Throughout the region, as at a Bogdanov-Takens point."""
    zeros = 0
    for factor in local.spectrum.factors:
        last = (region.implies(factor.has_sign(hurwitz.coefficient(k), ZERO)) for k in range(factor.degree, 0, -1))
        zeros += factor.multiplicity * sum(itertools.takewhile(bool, last))
    return zeros > 1


def _passes_through(other: Local, region: Region) -> bool:
    """Whether an isolated equilibrium has the coordinates that the region's variables have."""
    e, system = other.equilibrium, other.equilibrium.system
    if e.free or (e.root and e.root.generator == system.spare):
        return False
    gaps = [system.coordinate(i) - e.point[i] for i in e.support]
    gaps += [e.root.polynomial.ratio] if e.root else []
    return all(region.has_sign(gap, ZERO) for gap in gaps)


def _hopf(border: Border, budget: Budget) -> Bifurcation:
    local, (surface, *_) = border.local, equations(border.when)
    equilibrium, system, named = local.equilibrium, local.equilibrium.system, border.factor.named
    assert named is not None and border.square is not None
    solved, transversal = _crossing(local, surface, border.region)
    deciding = named[1] if len(named) == 3 else named[1] * named[2] - named[3] if len(named) == 4 else None
    transversal = transversal if transversal and _order(local, deciding, surface) == 1 else None
    result = Bifurcation("Hopf", local, border.when, solved, transversal, square=border.square)

    def symbolic() -> dict[str, Any] | None:
        expansion = border.expansion()
        if solved and not equilibrium.root and not system.region.has_equations:
            critical = {system.ring.index[p]: value for p, value in itertools.islice(solved.items(), 1)}
            expansion = Expansion(
                system, border.face, lambda v: equilibrium.at(v).substitute(critical), lambda v: not v
            )
        if expansion is None:
            return None
        try:
            square = expansion.evaluate(border.square or system.ring.zero)
            pair = ImaginaryPair(expansion, square)
            moving = (p for p, g in _parameters(local) if border.region.has_sign(pair.speed(g), NONZERO))
            return {**_signs(border, pair.lyapunov), "square": square, "transversal": transversal or next(moving, None)}
        except ZeroDivisionError:
            return None

    if len(border.face) == 2 or (len(border.face) == 3 and len(system.model.parameters) <= 3):
        result = replace(result, **budget.attempt("a first Lyapunov coefficient", symbolic, most=5) or {})
    if result.criticality is None or result.transversal is None or len(system.model.parameters) == 1:
        points = budget.attempt("a Hopf point", lambda: tuple(hopf_points(border)), most=6)
        result = replace(result, points=points or ())
    return replace(result, certain=bool(result.points or border.region.possible()))
