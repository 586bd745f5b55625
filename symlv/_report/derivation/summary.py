"""The table of equilibria that a report opens with."""

from __future__ import annotations

import sympy as sp

from symlv._algebra.conditions import FALSE, TRUE, Atom, Condition, Opaque, atoms, is_thin, size
from symlv._analysis.analysis import Analysis, Local
from symlv._analysis.linear_equilibria import determinant_name
from symlv._notation.formulas import Chain
from symlv._report.derivation import points
from symlv._report.derivation.verdict import centre_scope
from symlv._report.document import Block, Bullets, Inline, Paragraph, Reference, Strong, Table, Text
from symlv._report.presenter import Presenter
from symlv._report.prose import by_number, series


def main_cases(analysis: Analysis) -> list[Local]:
    """The equilibria that can be positive, without the further pieces of families."""
    return [k for k in analysis.locals if not (k.equilibrium.never_positive or k.equilibrium.minor_case)]


def summary(show: Presenter, analysis: Analysis, *, referring: bool) -> list[Block]:
    """With `referring`, the rest of the report follows and defines the names that the table uses."""
    listed = main_cases(analysis)
    table = Table(
        (("Equilibrium",), ("Feasible when",), ("Linearly stable when",), ("Type",)),
        tuple(_row(show, local) for local in listed),
        ("The equilibria. A point counts as feasible here when every species present in it is positive.",),
        "equilibria",
    )
    blocks: list[Block] = [table]
    notes = _notes(show, analysis, listed, referring)
    if notes:
        blocks.append(Paragraph(*notes))
    if not referring:
        rows = [(k, points.coordinates(show, k.equilibrium)) for k in listed if _point(show, k) is None]
        items = tuple(Paragraph("At ", show.name(k), ", ", *series(row), ".") for k, row in rows if row)
        blocks += [Bullets(items)] if items else []
    return blocks


def _point(show: Presenter, local: Local) -> sp.Tuple | None:
    return points.point(show, local.equilibrium, 10)


def _row(show: Presenter, local: Local) -> tuple[Text, ...]:
    equilibrium = local.equilibrium
    explicit = _point(show, local)
    if explicit is None and len(show.variables) > 6:
        where: Text = (show.name(local), ": ", *points.presence(show, equilibrium))
    else:
        where = (Chain(show.name(local), "=", points.pattern(show, equilibrium) if explicit is None else explicit),)
    return (
        where,
        _cell(show, points.admissible_when(local), local),
        _cell(show, local.stability.stable, local),
        _type(show, local),
    )


def _cell(show: Presenter, condition: Condition, local: Local) -> Text:
    return (
        ("always",) if condition == TRUE else ("never",) if condition == FALSE else (show.condition(condition, local),)
    )


def _type(show: Presenter, local: Local) -> Text:
    stability = local.stability
    kinds = [kind for kind, when in stability.types if not is_thin(when)] or [kind for kind, _ in stability.types]
    for adjective in ("stable", "unstable"):
        if f"{adjective} node" in kinds and f"{adjective} focus" in kinds:
            kinds[kinds.index(f"{adjective} node")] += " or focus"
            kinds.remove(f"{adjective} focus")
    parts: list[Inline] = ["; ".join(kinds)]
    if local.centre and local.centre.when == TRUE:
        planar = len(local.equilibrium.support) == 2 and not local.equilibrium.free
        scope = centre_scope(show, local)
        proved = "centre" if planar else "neutrally stable"
        parts = [proved] if kinds == ["linear centre"] and planar else [*parts, f"; {proved}", *scope]
    if (
        stability.neutral == TRUE
        and stability.unstable
        and stability.unstable != FALSE
        and size(stability.unstable) <= 16
    ):
        parts += (
            ["; unstable"]
            if stability.unstable == TRUE
            else ["; unstable if ", show.condition(stability.unstable, local)]
        )
    return tuple(parts)


def _notes(show: Presenter, analysis: Analysis, listed: list[Local], referring: bool) -> list[Inline]:
    equilibria, notes = analysis.equilibria, []
    if equilibria.shortfall:
        notes += [Strong("The list is incomplete: "), f"{equilibria.shortfall}. "]
    known = {*show.variables, *show.system.model.parameters}
    used = {
        symbol
        for local in listed
        for condition in (points.admissible_when(local), local.stability.stable)
        for atom in atoms(condition)
        if isinstance(atom, Atom | Opaque)
        for symbol in show.condition(atom, local).free_symbols - known
    }
    if used or any(_point(show, local) is None for local in listed):
        notes.append("A star marks a coordinate of the equilibrium in that row. ")
    if any(not symbol.name.endswith("^*") for symbol in used):
        notes.append(
            "The other new names are determinants and coefficients of the characteristic polynomial, defined in "
        )
        notes += [Reference("equilibria-section"), ". "] if referring else ["the full report. "]
    for group, one, many in (
        ([k for k in analysis.locals if k.equilibrium.never_positive], "is never feasible", "are never feasible"),
        (
            [k for k in analysis.locals if k.equilibrium.minor_case and not k.equilibrium.never_positive],
            "is a family on a still smaller critical set",
            "are families on still smaller critical sets",
        ),
    ):
        if group:
            notes += [*series(map(show.name, group)), f" {by_number(len(group), one, many)}. "]
    if equilibria.infeasible_omitted:
        notes.append("Points that are proved never to be feasible are left out. ")
    if equilibria.degenerate:
        names = [determinant_name(show.system, d.species) for d in equilibria.degenerate]
        which = series(names, "or") if len(names) <= 6 else ("a determinant of three or more species",)
        notes += ["Where ", *which, " vanishes there may be further families of equilibria, which are not listed."]
    return notes
