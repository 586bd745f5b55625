"""True claims, built here with plain SymPy from random systems, and slips made in them."""

import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

import symlv
from tests.claiming import claims_text
from tests.strategies import examples

LAMBDA = sp.Symbol("s")
PARAMETERS = sp.symbols("a b c d")


def random_claims(rng):
    """A system built around a known equilibrium, and claims about it as (kind, key, formulas)."""
    state = sp.symbols("x y z")[: rng.choice((2, 2, 3))]
    point = [rng.choice(PARAMETERS) / rng.choice((1, 2, *PARAMETERS)) for _ in state]
    rows = [[rng.choice((0, 1, -1, -1)) * rng.choice((1, *PARAMETERS)) for _ in state] for _ in state]
    rows[0][0] = -sum(PARAMETERS)
    saturation = rng.choice((1, 1, 1 + state[0]))
    field = [
        x * sum(a * (y - p) for a, y, p in zip(row, state, point, strict=True)) / saturation
        for x, row in zip(state, rows, strict=True)
    ]
    there = dict(zip(state, point, strict=True))
    jacobian = sp.Matrix(field).jacobian(state)
    origin = jacobian.subs(dict.fromkeys(state, 0))
    polynomial = (LAMBDA * sp.eye(len(state)) - jacobian.subs(there)).det(method="berkowitz")
    model = "\n".join(f"{x}' = {rate}" for x, rate in zip(state, field, strict=True))

    def is_root(values):
        return all(sp.cancel(f.subs(dict(zip(state, values, strict=True)), simultaneous=True)) == 0 for f in field)

    def equal(true):
        return lambda values: all(sp.cancel(u - v) == 0 for u, v in zip(true, values, strict=True))

    def monic(values):
        return LAMBDA not in sp.cancel(values[0] / polynomial).free_symbols

    def spectrum(values):
        return sp.cancel(sp.prod(LAMBDA - v for v in values) - sp.prod(LAMBDA - v for v in origin.diagonal())) == 0

    at, zero = [str(p) for p in point], ["0"] * len(state)
    return model, [
        ({"kind": "equilibrium"}, "at", point, is_root),
        ({"kind": "jacobian"}, "matrix", list(jacobian), equal(jacobian)),
        ({"kind": "jacobian", "at": at}, "matrix", list(jacobian.subs(there)), equal(jacobian.subs(there))),
        ({"kind": "eigenvalues", "at": zero}, "values", list(origin.diagonal()), spectrum),
        ({"kind": "characteristic_polynomial", "at": at}, "polynomial", [polynomial], monic),
    ]


def mutated(formulas, key, rng):
    formulas, slip = list(formulas), rng.choice(("sign", "letter", "factor", "transposed"))
    k = rng.choice([k for k, formula in enumerate(formulas) if formula != 0])
    letter = rng.choice(sorted(formulas[k].free_symbols - {LAMBDA}, key=str) or PARAMETERS)
    if slip == "transposed" and key == "matrix":
        size = sp.sqrt(len(formulas))
        return list(sp.Matrix(size, size, formulas).T)
    term = rng.choice(sp.Add.make_args(formulas[k]))
    changed = {"letter": term.subs(letter, rng.choice(PARAMETERS)), "factor": term.subs(letter, 1)}.get(slip, -term)
    formulas[k] += changed - term
    return formulas


def table(claim, key, formulas):
    texts, size = [str(formula) for formula in formulas], int(len(formulas) ** 0.5)
    rows = [texts[k : k + size] for k in range(0, len(texts), size)]
    return claim | {key: {"matrix": rows, "polynomial": texts[0]}.get(key, texts)}


@examples(12)
@given(st.randoms(use_true_random=True))
def test_true_claims_are_proved_and_false_mutants_refuted(rng):
    model, claims = random_claims(rng)
    if not all(str(p) in model for p in PARAMETERS):
        return
    tables, truths = [], []
    for claim, key, formulas, is_true in claims:
        for version in (formulas, mutated(formulas, key, rng), mutated(formulas, key, rng)):
            if key != "polynomial" or sp.cancel(version[0]).has(LAMBDA):
                tables.append(table(claim, key, version))
                truths.append(is_true(version))
    verdicts = [claim.verdict for claim in symlv.verify(claims_text(model, *tables)).claims]
    assert verdicts == ["proved" if true else "refuted" for true in truths], (model, tables)
