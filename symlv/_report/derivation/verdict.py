"""What the eigenvalues add up to: stability, type, and the proof of a centre."""

from __future__ import annotations

import sympy as sp

from symlv._algebra.conditions import FALSE, TRUE, Condition, size
from symlv._analysis.analysis import Local
from symlv._analysis.centres import HamiltonianCentre, VolterraCentre
from symlv._analysis.stability import Stability
from symlv._notation.formulas import Chain, Rate, starred
from symlv._report.document import Block, Bullets, Display, Inline, Paragraph, Text
from symlv._report.presenter import Presenter
from symlv._report.prose import series, with_article

Parts = list[Inline | Display]

_PHRASES = {
    "non-hyperbolic": "non-hyperbolic",
    "undecided": "of undecided type, two eigenvalues adding up to zero",
    "sink": "a sink (a node if the eigenvalues are all real, else a focus)",
    "source": "a source (a node if the eigenvalues are all real, else a focus)",
}


def phrase(kind: str) -> str:
    return _PHRASES.get(kind) or with_article(kind)


def verdict(show: Presenter, local: Local) -> list[Block]:
    stability, name = local.stability, show.name(local)
    equilibrium = local.equilibrium
    always_there = equilibrium.positive == TRUE and equilibrium.exists == TRUE
    subject: Parts = ["Hence ", "each positive point of " * bool(equilibrium.free), name]
    if not (always_there or equilibrium.free):
        subject = ["Hence, where it is positive, ", name]
    blocks: list[Block] = []
    if len(stability.types) == 1:
        ((kind, _),) = stability.types
        ending = ", and so is asymptotically stable. " if stability.stable == TRUE else ". "
        ending = ", and so is unstable. " if kind == "saddle" else ending
        blocks.append(Paragraph(*subject, f" is {phrase(kind)}{ending}", *_neutral(show, local, stability)))
    else:
        if stability.stable in (TRUE, FALSE):
            claim: Parts = [
                " is asymptotically stable. " if stability.stable == TRUE else " is never linearly stable. "
            ]
        else:
            claim = [" is linearly stable exactly when ", *show.clause(show.condition(stability.stable, local), ". ")]
        blocks += [Paragraph(*subject, *claim, "It is"), _cases(show, local, stability)]
        if remark := _neutral(show, local, stability):
            blocks.append(Paragraph(*remark))
    if isinstance(local.centre, VolterraCentre):
        blocks.append(_volterra(show, local, local.centre))
    elif isinstance(local.centre, HamiltonianCentre):
        blocks.append(_hamiltonian(show, local, local.centre))
    return blocks


def cases(show: Presenter, local: Local, stability: Stability) -> list[Text]:
    """Each type with its condition; a long condition for the saddle is "otherwise"."""
    types = sorted(stability.types, key=lambda case: case[0] == "saddle" and size(case[1]) > 24)
    texts: list[Text] = []
    for kind, when in types:
        if len(types) == 1:
            texts.append((phrase(kind),))
        elif kind == "saddle" and size(when) > 24:
            texts.append((phrase(kind), " otherwise"))
        else:
            texts.append((phrase(kind), " if ", show.condition(when, local)))
    return texts


def _cases(show: Presenter, local: Local, stability: Stability) -> Bullets:
    texts = cases(show, local, stability)
    return Bullets(tuple(Paragraph(*text, "." if k == len(texts) else ";") for k, text in enumerate(texts, 1)))


def _neutral(show: Presenter, local: Local, stability: Stability) -> Parts:
    """What can be said where an eigenvalue has real part zero."""
    if stability.neutral == FALSE:
        return []
    unstable: Condition | None = stability.unstable
    if unstable == TRUE:
        return ["It is unstable all the same, since an eigenvalue has positive real part."]
    if stability.neutral != TRUE:
        return []
    if unstable in (None, FALSE):
        return ["Linearisation does not decide its stability."]
    assert unstable is not None
    return [
        "An eigenvalue with positive real part makes it unstable if ",
        *show.clause(show.condition(unstable, local), "; "),
        "otherwise linearisation does not decide its stability.",
    ]


def centre_scope(show: Presenter, local: Local) -> Text:
    absent = show.system.others(local.equilibrium.support)
    if len(absent) > 4:
        return (" with the other species absent",)
    return (" within ", show.vanishing(absent)) if absent else ()


def _opening(show: Presenter, local: Local, when: Condition) -> Parts:
    if when == TRUE:
        return ["A conserved quantity decides what linearisation cannot", *centre_scope(show, local), ". "]
    return [
        "Suppose that ",
        *show.clause(show.condition(when, local, wide=True), ", "),
        "so that two eigenvalues are imaginary. ",
    ]


def _volterra(show: Presenter, local: Local, centre: VolterraCentre) -> Paragraph:
    system, equilibrium = show.system, local.equilibrium
    name, species = sp.Symbol(system.letter("VUG")), list(centre.weights)
    weights = {i: w.factored() for i, w in centre.weights.items()}
    x = show.variables
    if centre.function and all(w.size <= 12 for w in centre.function.logarithmic if w):
        function = centre.function.sum
    else:
        function = sp.Add(
            *(sp.Mul(w, x[i] - starred(x[i]) * sp.log(x[i]), evaluate=w == 1) for i, w in weights.items())
        )
    if centre.function and len(species) == 2:
        absent = system.others(equilibrium.support)
        pairs = [
            (centre.function.gradient[i] * system.coordinate(i), system.without(system.per_capita[i], absent))
            for i in species
        ]
        terms = sp.Add(*(sp.Mul(a.expanded(), b.expanded(), evaluate=False) for a, b in pairs), evaluate=False)
        reason: Parts = [" satisfies", Display((Chain(Rate(name), "=", terms, "=", sp.S.Zero),))]
    else:
        reason = [
            " is conserved: in its derivative each interaction appears twice, with opposite signs. ",
            *(
                ["Here the starred values are those of any one positive point of the family. "]
                if equilibrium.free
                else []
            ),
        ]
    if len(species) == 2 and not equilibrium.free:
        conclusion: Parts = [
            "Its level curves there are closed, and they are orbits: ",
            show.name(local),
            " is a centre",
        ]
    else:
        conclusion = ["So, by Lyapunov's theorem, that point is"]
    return Paragraph(
        *_opening(show, local, centre.when),
        "Volterra's function",
        Display((Chain(name, "=", function),), "", f"centre-{local.index}"),
        *reason,
        "It has a strict extremum at the equilibrium. ",
        *conclusion,
        *(
            [" stable", *centre_scope(show, local), ", but not asymptotically stable."]
            if conclusion[-1] != " is a centre"
            else [*centre_scope(show, local), ", stable but not asymptotically stable."]
        ),
    )


def _hamiltonian(show: Presenter, local: Local, centre: HamiltonianCentre) -> Paragraph:
    name = sp.Symbol(show.system.letter("VUG"))
    integral: Parts = [". "]
    if centre.hamiltonian is not None and show.width(centre.hamiltonian) <= 70:
        integral = [", namely", Display((Chain(name, "=", centre.hamiltonian),))]
    return Paragraph(
        *_opening(show, local, centre.when),
        "Multiplied by",
        Display((centre.factor,), ","),
        "the field of ",
        *series(show.symbols(local.equilibrium.support)),
        " has no divergence, and so has a first integral, its Hamiltonian",
        *integral,
        "The Hessian of that integral is definite at ",
        show.name(local),
        ", so the orbits near it are closed: it is a centre",
        *centre_scope(show, local),
        ", stable but not asymptotically stable.",
    )
