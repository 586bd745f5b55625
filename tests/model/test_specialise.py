import pytest
import sympy as sp

from symlv._model.errors import InputError
from symlv._model.model import Model
from symlv._model.specialise import specialise

a, b, c, x = sp.symbols("a b c x")
LOGISTIC = Model({x: a * x - b * x**2 / c}, values={a: 1, b: 2, c: 3})


def test_chains_are_resolved_in_any_order():
    model = specialise(LOGISTIC, {a: 2 * b, b: c**2}, [])
    assert model.equations == {x: 2 * c**2 * x - c * x**2}
    assert model._substituted == {a: 2 * c**2, b: c**2}
    assert (model.parameters, model.values, model.assumptions) == ((c,), {c: 3}, ())


def test_substitutions_accumulate():
    assert specialise(specialise(LOGISTIC, {a: 2 * b}, []), {b: 3}, [])._substituted == {a: 6, b: 3}


def test_a_replaced_parameter_stays_positive():
    assert specialise(LOGISTIC, {a: b - c}, []).assumptions == (b - c > 0,)
    assert specialise(Model(LOGISTIC.equations, real=[a]), {a: b - c}, []).assumptions == ()


@pytest.mark.parametrize("value", [0, -1, -b])
def test_a_plain_zero_or_negative_value_is_meant(value):
    model = specialise(LOGISTIC, {a: value}, [])
    assert (model.equations[x], model.assumptions) == (value * x - b * x**2 / c, ())


def test_parameters_that_vanish_are_dropped_unless_an_assumption_ties_them():
    assert specialise(LOGISTIC, {b: 0}, [c > 1]).parameters == (a,)
    tied = specialise(LOGISTIC, {b: 0}, [a > c, c > 1])
    assert (tied.parameters, tied.assumptions) == ((a, c), (a > c, c > 1))


def test_an_assumption_that_the_values_satisfy_is_dropped():
    assert specialise(LOGISTIC, {a: b * c + b}, [sp.Eq(a, b * (c + 1))]).assumptions == ()


def test_own_symbols_are_kept():
    k = sp.Symbol("k", nonnegative=True)
    model = Model({x: k * x - a})
    assert specialise(model, {a: 1}, [k < 1]).equations == {x: k * x - 1}
    with pytest.raises(InputError, match="k >= 0 is false"):
        specialise(model, {k: -1}, [])


@pytest.mark.parametrize(
    ("rate", "values", "words"),
    [
        (x / a, {a: 0}, "With a = 0, the equation for x divides by zero"),
        (x / (1 + 1 / a), {a: 0}, "divides by zero"),
        (x / (a - b * (c + 1)), {a: b * c + b}, "divides by zero"),
        (x * sp.log(a), {a: 0}, "logarithm of zero"),
        (x * sp.sqrt(a), {a: -1}, "not real"),
        (x * a * b, {a: 1 / b, b: 0}, "the value of a divides by zero"),
        (x * a, {a: 2 * a}, "circle"),
        (x * 9**a, {a: 9**9}, "too large"),
    ],
)
def test_bad_values(rate, values, words):
    with pytest.raises(InputError, match=words):
        specialise(Model({x: rate}), values, [])
