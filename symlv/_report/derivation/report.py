"""The sections of a derivation, in order."""

from __future__ import annotations

from symlv._algebra.conditions import FALSE
from symlv._analysis.analysis import Analysis, Local
from symlv._analysis.linear_equilibria import determinant_name
from symlv._report.derivation import integrals, model, points
from symlv._report.derivation.faces import faces
from symlv._report.derivation.linearisation import linearisation
from symlv._report.derivation.summary import main_cases, summary
from symlv._report.derivation.verdict import verdict
from symlv._report.document import Block, Bullets, Document, Paragraph, Section
from symlv._report.presenter import Presenter
from symlv._report.prose import series

_MOST_SECTIONS = 48


def derivation(analysis: Analysis, *, full: bool = True) -> Document:
    """The whole working or, without `full`, the model, the table, the Jacobian and the integrals."""
    show = Presenter(analysis.system)
    opening: list[Block] = [model.model_as_read(show), *summary(show, analysis, referring=full)]
    overview = integrals.overview(show, analysis.integrals)
    if full:
        sections = (
            Section(("Model and results",), (*opening, *overview), "summary"),
            model.structure(show),
            _equilibria(show, analysis),
            faces(show, analysis),
            integrals.first_integrals(show, analysis.integrals),
        )
        blocks: tuple[Block, ...] = tuple(section for section in sections if section)
    else:
        blocks = (*opening, Paragraph("The Jacobian is", model.jacobian(show, None)), *overview)
    title = analysis.model.title or "Qualitative analysis of a population model"
    return Document(title, blocks, show.variables, analysis.model.parameters)


def equilibrium_section(show: Presenter, local: Local) -> Section:
    title = (show.name(local), ": ", *points.presence(show, local.equilibrium))
    blocks = (points.location(show, local), *linearisation(show, local), *verdict(show, local))
    return Section(title, blocks, f"equilibrium-{local.index}")


def _equilibria(show: Presenter, analysis: Analysis) -> Section:
    listed = main_cases(analysis)
    blocks: list[Block] = []
    if len(listed) > _MOST_SECTIONS:
        # The section on faces refers to the proofs of centres.
        ranked = sorted(listed, key=lambda k: (not k.centre, k.stability.stable == FALSE))
        kept = ranked[: max(_MOST_SECTIONS, sum(bool(k.centre) for k in listed))]
        blocks.append(
            Paragraph(
                f"The working is shown for {len(kept)} of the {len(listed)} equilibria, preferring those that "
                "can be stable. The JSON output has them all."
            )
        )
        listed = [local for local in listed if local in kept]
    blocks += [equilibrium_section(show, local) for local in listed]
    pieces = [k for k in analysis.locals if k.equilibrium.minor_case and not k.equilibrium.never_positive]
    if pieces or analysis.equilibria.degenerate:
        blocks.append(Section(("Further degenerate cases",), _degenerate(show, analysis, pieces), "degenerate"))
    if outside := [k for k in analysis.locals if k.equilibrium.never_positive]:
        opening = Paragraph("These also solve the equations, but the species present in them are never all positive:")
        items = Bullets(tuple(points.never_positive(show, local) for local in outside))
        blocks.append(Section(("Solutions outside the state space",), (opening, items), "infeasible"))
    return Section(("Equilibria and their stability",), tuple(blocks), "equilibria-section")


def _degenerate(show: Presenter, analysis: Analysis, pieces: list[Local]) -> tuple[Block, ...]:
    blocks: list[Block] = []
    if pieces:
        blocks += [
            Paragraph(
                "Where a formula above would divide by zero, these families take its place. Each has a zero eigenvalue."
            ),
            Bullets(tuple(Paragraph(*points.brief(show, local)) for local in pieces)),
        ]
    if degenerate := analysis.equilibria.degenerate:
        items = (
            Paragraph(*series(show.symbols(d.species)), ", where ", *show.clause(show.condition(d.when)))
            for d in degenerate[:_MOST_SECTIONS]
        )
        name = determinant_name(show.system, degenerate[0].species)
        blocks += [
            Paragraph(
                "On the following sets of parameters, the linear system for the species named is singular: it has no "
                "solution or a whole family of them, and such families are not listed. A name such as ",
                name,
                " is the determinant of that system.",
                f" Only {_MOST_SECTIONS} of the {len(degenerate)} sets are shown." * (len(degenerate) > _MOST_SECTIONS),
            ),
            Bullets(tuple(items)),
        ]
    return tuple(blocks)
