"""The bifurcations, each with its condition, its transversality and its direction."""

from __future__ import annotations

import sympy as sp

from symlv._algebra.conditions import FALSE, TRUE
from symlv._analysis.analysis import Analysis
from symlv._analysis.bifurcations import Bifurcation
from symlv._analysis.hopf_points import HopfPoint
from symlv._notation.formulas import Chain, Rate
from symlv._report.derivation import points
from symlv._report.document import Display, Inline, Paragraph, Section, Strong
from symlv._report.figures.style import equalities
from symlv._report.presenter import SHORT, Presenter
from symlv._report.prose import series

Parts = list[Inline | Display]

_MOST = 30


def bifurcations(show: Presenter, analysis: Analysis) -> Section | None:
    found = analysis.bifurcations
    if not found:
        return None
    opening = (
        "These are the borders on which an eigenvalue of a feasible equilibrium reaches the imaginary axis. Each "
        "statement is for the points of its border at which no further eigenvalue does."
    )
    opening += f" Only {_MOST} of the {len(found)} are shown." * (len(found) > _MOST)
    paragraphs = (Paragraph(*where(show, b), *(_hopf if b.kind == "Hopf" else _steady)(show, b)) for b in found[:_MOST])
    return Section(("Bifurcations",), (Paragraph(opening), *paragraphs), "bifurcations")


def where(show: Presenter, b: Bifurcation) -> Parts:
    heading = {"degenerate": "Degenerate", "undecided": "Zero eigenvalue"}.get(b.kind, b.kind.capitalize())
    names = series(show.name(local) for local in (b.local, b.partner) if local)
    event = "a pair of imaginary eigenvalues" if b.kind == "Hopf" else "a zero eigenvalue"
    verb = [" meet and vanish" if b.kind == "fold" else " meet"] if b.partner else [f" has {event}"]
    parts: Parts = [Strong(f"{heading}. "), *names, *verb, " where "]
    if b.kind == "fold" and not b.partner:
        parts = [Strong("Fold. "), "Two of the roots that give ", *names, " meet and vanish where "]
    if points.is_unprintable(b.when, show):
        return [*parts, "a long condition holds, which the JSON output has. "]
    condition = show.condition(b.when, b.local)
    values = [Chain(p, "=", show.value(v)) for p, v in b.solved.items() if v.size <= 40]
    values = [v for v in values if show.width(v) <= SHORT and show.notation.text(v) != show.notation.text(condition)]
    plain = b.kind in ("Hopf", "fold") and values
    parts += show.clause(condition, ", " if plain else ". ")
    if plain:
        parts += ["that is, ", *series(values[:2], "or"), ". "]
    return parts if b.certain else [*parts, "No such parameters were found, but they were not ruled out. "]


def _crossing(b: Bifurcation) -> Parts:
    if b.transversal is None:
        return ["Transversality was not proved. "] if not any(point.parameter for point in b.points) else []
    return ["The crossing is transversal in ", b.transversal, ". "]


def _steady(show: Presenter, b: Bifurcation) -> Parts:
    if b.kind == "degenerate":
        return [
            (
                "The zero eigenvalue is not simple, or it does not change sign, or the quadratic and cubic terms "
                "along it vanish, so no standard bifurcation occurs."
            )
        ]
    if b.kind == "undecided":
        return ["The centre manifold was not computed."]
    if b.kind == "fold" or b.coefficient is None or b.pivot is None:
        return _crossing(b)
    u, power = sp.Symbol(show.system.letter("uwvsh")), 2 if b.kind == "transcritical" else 3
    c, parts = sp.Symbol(show.system.letter(("kappa", "rho", "nu"))), _crossing(b)
    parts += ["On the centre manifold the displacement ", u, " of ", show.variables[b.pivot], " obeys "]
    parts.append(Chain(Rate(u), "~", c * u**power))
    if b.coefficient.size <= 60:
        parts += [", with ", *show.clause(Chain(c, "=", show.value(b.coefficient, b.local.equilibrium)), ". ")]
    else:
        parts.append(". ")
    invasion = b.pivot not in b.local.equilibrium.support and show.system.is_population(b.pivot)
    if power == 2 and not invasion:
        return parts
    forward = "the new equilibrium is feasible on the side where invasion succeeds"
    words = (f"forward: {forward}", "backward") if power == 2 else ("supercritical", "subcritical")
    return [*parts, *_direction(show, b, *words)]


def _direction(show: Presenter, b: Bifurcation, negative: str, positive: str) -> Parts:
    if TRUE in (b.negative, b.positive):
        return [f"The bifurcation is {negative if b.negative == TRUE else positive}. "]
    if b.negative is None or b.negative == FALSE or points.is_unprintable(b.negative, show):
        return []
    when = show.clause(show.condition(b.negative, b.local, wide=True), ", ")
    return [f"It is {negative.partition(':')[0]} where ", *when, f"and {positive} where that is reversed. "]


def _hopf(show: Presenter, b: Bifurcation) -> Parts:
    omega, ell = sp.Symbol(show.system.letter(("omega", "nu", "Omega"))), sp.Symbol(f"{show.system.letter('lLC')}_1")
    at, parts = b.local.equilibrium, _crossing(b)
    if b.square is not None and b.square.size <= 70:
        parts += [
            "The frequency ",
            omega,
            " is given by ",
            *show.clause(Chain(omega**2, "=", show.value(b.square, at)), ". "),
        ]
    if b.coefficient is not None and not b.coefficient:
        parts.append("The first Lyapunov coefficient is zero, so the bifurcation is degenerate. ")
    elif b.coefficient is not None:
        if b.coefficient.size <= 90:
            formula = Chain(omega * ell, "=", show.value(b.coefficient, at))
            parts += [
                "With an eigenvector of length 1, the first Lyapunov coefficient ",
                ell,
                " satisfies ",
                *show.clause(formula, ". "),
            ]
        else:
            parts.append("The first Lyapunov coefficient is long, but its sign is known. ")
        parts += _direction(
            show, b, "supercritical: a small cycle is born that attracts within the centre manifold", "subcritical"
        )
    return parts + [part for point in b.points for part in _point(point, omega, ell)]


def _point(point: HopfPoint, omega: sp.Symbol, ell: sp.Symbol) -> Parts:
    def rough(value: sp.Expr) -> sp.Expr:
        return value if value.is_Rational else value.evalf(6)

    values = equalities({p: rough(v) for p, v in point.values.items()}, decimals=False)
    parts: Parts = ["At ", *values, ", high-precision arithmetic gives ", Chain(omega, "~", rough(point.frequency))]
    parts += [
        " and the first Lyapunov coefficient ",
        Chain(ell, "~", rough(point.lyapunov)),
        f", so there it is {point.criticality}",
    ]
    if point.parameter is not None:
        parts += ["; the real part crosses zero at the rate ", rough(point.speed), " in ", point.parameter]
    return [*parts, ". "]
