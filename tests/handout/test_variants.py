"""The answers printed for each variant, against NumPy."""

import itertools
import re
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

import symlv
from tests.strategies import examples

TOPICS = "equilibria,classification,routh-hurwitz"


def equilibria(model, values):
    """The feasible ones of a Lotka-Volterra system, each with whether it is a sink."""
    variables = model.variables
    field = sp.Matrix([rate.subs(dict(values)) for rate in model.equations.values()])
    a, r = sp.linear_eq_to_matrix([sp.cancel(f / x) for f, x in zip(field, variables, strict=True)], variables)
    a, r, jacobian = np.array(a, float), np.array(r, float)[:, 0], sp.lambdify(variables, field.jacobian(variables))
    for present in map(np.array, itertools.product((False, True), repeat=len(variables))):
        block, point = a[present][:, present], np.zeros(len(variables))
        if abs(np.linalg.det(block)) > 1e-9:
            point[present] = np.linalg.solve(block, r[present])
            if (point[present] > 1e-9).all():
                yield tuple(point.round(9)), bool(np.linalg.eigvals(jacobian(*point)).real.max() < -1e-9)


@examples(6)
@given(st.sampled_from(["competition", "logistic-chain", "omnivory"]), st.integers(0, 10**6))
def test_the_printed_answers_are_right(name, seed):
    handout = symlv.handout(name, variants=2, seed=seed, topics=TOPICS)
    keys = re.split(r"variant \d+", " ".join(handout.render(solutions=True).split()))[1:]
    patterns = []
    for values, key in zip(handout.variants, keys, strict=True):
        printed = {
            tuple(round(float(Fraction(v)), 9) for v in point.split(",")): bool(
                re.search(f"{label} is a (stable|sink)", key)
            )
            for label, point in re.findall(r"(E[₀-₉]+) = \(([-0-9/, ]+)\)", key)
        }
        assert printed == dict(equilibria(symlv.read(name), values))
        patterns.append({(tuple(np.sign(point)), sink) for point, sink in printed.items()})
    assert patterns[0] == patterns[1]


def test_variants_are_distinct_and_small():
    variants = symlv.handout("food-chain", variants=30, topics="jacobian", regime="a*g < b*f").variants
    assert len({tuple(values.values()) for values in variants}) == 30
    for values in variants:
        assert values["a"] * values["g"] < values["b"] * values["f"]
        assert all(max(v.p, v.q) <= 12 for v in values.values())


@pytest.mark.parametrize("number", [1, 4])
def test_a_regime_by_its_number(number):
    regime = symlv.derive("competition").regimes[number - 1]
    for values in symlv.handout("competition", variants=2, regime=number, topics="jacobian").variants:
        assert regime.when.subs(dict(values)) == sp.true


def test_the_seed_decides_the_files(tmp_path):
    def files(seed, folder):
        (tmp_path / folder).mkdir()
        handout = symlv.handout("predator-prey", variants=1, seed=seed, topics="equilibria,portrait")
        handout.save(tmp_path / folder / "s.tex")
        return {path.name: path.read_bytes() for path in (tmp_path / folder).iterdir()}

    assert files(1, "first") == files(1, "again") != files(2, "other")
