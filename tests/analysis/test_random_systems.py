"""Derivations of random systems against numerics that share no code with them."""

import random

import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

import symlv
from tests.numerics import Instance, holds, value
from tests.strategies import LETTERS, VARIABLES, examples, random_system, systems


def check(system, assume=None):
    result = symlv.derive(system.text(), assume=assume)
    for values in system.values if result.model.parameters else system.values[:1]:
        Instance(result, values).check()


@pytest.mark.parametrize("kind", ["numeric", "mixed", "symbolic", "real", "compound"])
@examples(14)
@given(data=st.data())
def test_every_statement_agrees_with_numerics(kind, data):
    check(data.draw(systems((1, 2, 2, 3, 3), kind)))


@examples(5)
@given(systems((4,), "mixed"))
def test_four_species(system):
    check(system)


@pytest.mark.parametrize("size", [5, 6, 7, 8])
def test_large_numeric_systems(size):
    instance = Instance(symlv.derive(random_system(random.Random(size), size, "numeric").text()), {})
    assert instance.result.complete
    instance.check_none_is_missed()
    instance.check_integrals()
    if size <= 6:
        instance.check_equilibria()


@examples(12)
@given(systems((2, 3), "mixed"))
def test_setting_values_is_a_derivation_of_its_own(system):
    parameters = symlv.derive(system.text()).model.parameters
    values = {p.name: system.values[-1][p.name] - 2 for p in parameters[:2]}
    Instance(symlv.derive(system.text(), set=values or None), system.values[-1]).check()


def portrait(result, values):
    """The types of the isolated positive equilibria, by their coordinates, and the number of integrals."""
    instance, found = Instance(result, values), set()
    for equilibrium in result.equilibria:
        if not equilibrium.free and holds(equilibrium.exists, instance.at) and holds(equilibrium.positive, instance.at):
            point = tuple(round(float(value(x, instance.at)), 9) for x in equilibrium.point.values())
            found |= {(point, name) for name, when in equilibrium.types.items() if holds(when, instance.at)}
    return found, instance.count_independent_integrals()


@examples(12)
@given(systems((2, 3), "symbolic"), st.permutations(LETTERS), st.data())
def test_renaming_and_reordering_change_nothing(system, letters, data):
    size = len(system.rows)
    order = data.draw(st.permutations(range(size)))
    names = dict(zip((*LETTERS, *VARIABLES[:3]), (*letters, "N", "E", "I"), strict=True))
    first = symlv.derive(system.text())
    second = symlv.derive(system.text(order).translate(str.maketrans(names)))
    for values in system.values:
        points, integrals = portrait(first, values)
        reordered = {(tuple(point[i] for i in order), name) for point, name in points}
        assert portrait(second, {names[k]: v for k, v in values.items()}) == (reordered, integrals)


@pytest.fixture(scope="module")
def food_chain():
    return symlv.derive("food-chain")


@examples(60)
@given(values=st.fixed_dictionaries({name: st.integers(1, 3) for name in "abcdefg"}), critical=st.booleans())
def test_the_food_chain_has_a_line_exactly_when_ga_equals_fb(food_chain, values, critical):
    if critical:
        values["f"] = sp.Rational(values["g"] * values["a"], values["b"])
    at = Instance(food_chain, values).at
    lines = [e for e in food_chain.equilibria if e.free and holds(e.exists, at)]
    assert len(lines) == (values["g"] * values["a"] == values["f"] * values["b"])
