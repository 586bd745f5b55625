import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp

from symlv._model.errors import InputError, UnsupportedError
from symlv._model.model import Model
from symlv._model.symbols import plain

a, b, k, t, x, y = sp.symbols("a b k t x y")
x1, x2 = sp.symbols("x_1 x_2")
tenth = sp.Rational(1, 10)


def test_attributes():
    model = Model(
        {y: 0.1 * y, x: a * x - b}, real=[y, "b"], assume=a > b, values={"a": 0.1}, start={x: Fraction(1, 10)}
    )
    assert model.variables == (y, x)
    assert model.parameters == (a, b)
    assert model.equations == {y: y / 10, x: a * x - b}
    assert model.real == {y, b}
    assert model.assumptions == (a > b,)
    assert (model.values, model.start) == ({a: tenth}, {x: tenth})


def test_parameters_come_in_natural_order_unless_listed():
    rate = sum(sp.symbols("a_10 a_2 K b k"))
    assert [p.name for p in Model({x: rate}).parameters] == ["a_2", "a_10", "b", "k", "K"]
    assert [p.name for p in Model({x: rate}, parameters=["K", b]).parameters] == ["K", "b", "a_2", "a_10", "k"]


def test_immutable_hashable_and_picklable():
    model = Model({x: sp.Symbol("a", negative=True) * x}, title="Decay", start={x: 1})
    with pytest.raises(AttributeError):
        model.title = "Growth"
    with pytest.raises(TypeError):
        model.equations[x] = x
    assert {pickle.loads(pickle.dumps(model))} == {model}
    assert model != Model({x: a * x})


def test_it_shows_itself():
    model = Model({x: a * x}, title="Growth", assume=[a > 1])
    assert repr(model) == "<Model 'Growth': x' = a*x; assume: a > 1>"
    assert "&= ax" in model._repr_latex_()


@pytest.mark.parametrize(
    ("flags", "real", "assumptions"),
    [
        ({}, set(), ()),
        ({"positive": True}, set(), ()),
        ({"real": True}, {k}, ()),
        ({"negative": True}, {k}, (k < 0,)),
        ({"nonnegative": True}, {k}, (k >= 0,)),
        ({"nonzero": True}, {k}, (sp.Ne(k, 0),)),
    ],
)
def test_a_parameters_own_assumptions_are_honoured(flags, real, assumptions):
    own, variable = sp.Symbol("k", **flags), sp.Symbol("x", positive=True)
    model = Model({variable: own * variable})
    assert model.parameters == (own,)
    bare, back = plain(model)
    assert (bare.equations, bare.real, bare.assumptions) == ({x: k * x}, real, assumptions)
    assert back == {k: own, x: variable}


@pytest.mark.parametrize("name", [r"\alpha_{12}", "α₁₂", "alpha_{12}"])
def test_names_are_made_fit_for_json(name):
    assert plain(Model({x: sp.Symbol(name) * x}))[0].parameters == (sp.Symbol("alpha_12"),)


def test_functions_of_time_as_variables():
    u, v = sp.Function("x")(t), sp.Function("y")(t)
    model = Model({u: a * u * v, v.diff(t): -v}, start={u: 1})
    assert (model.equations, model.start, model._autonomous) == ({x: a * x * y, y: -y}, {x: 1}, True)


def test_t_is_time_unless_listed():
    assert (Model({x: t * x}).parameters, Model({x: t * x})._autonomous) == ((), False)
    assert Model({x: t * x}, parameters=[t])._autonomous


@pytest.mark.parametrize(
    ("equations", "keywords", "words"),
    [
        ({}, {}, "mapping"),
        ([x], {}, "mapping"),
        ({x + 1: x}, {}, "cannot be a variable"),
        ({x: "a*x"}, {}, "not a name"),
        ({x: None}, {}, "NoneType"),
        ({x: sp.Symbol("x", positive=True)}, {}, "Two different symbols"),
        ({x: sp.Symbol("alpha") + sp.Symbol(r"\alpha")}, {}, "Two different symbols"),
        ({x: sp.Symbol("a+b")}, {}, "cannot be the name"),
        ({x: sp.Symbol("log")}, {}, "cannot be the name"),
        ({x: x / 0}, {}, "undefined"),
        ({x: float("nan")}, {}, "finite"),
        ({x: sp.I * x}, {}, "not real"),
        ({x: sp.Function("f")(x)}, {}, r"f\(x\)"),
        ({x: a}, {"real": [b]}, 'no name "b"'),
        ({x: a}, {"values": {a: b}}, "not a number"),
        ({x: a}, {"start": {x: -1}}, "negative"),
        ({x: a}, {"assume": [a + 1]}, "not a SymPy relation"),
        ({x: a}, {"assume": [a > b]}, 'no parameter "b"'),
    ],
)
def test_bad_input(equations, keywords, words):
    with pytest.raises(InputError, match=words):
        Model(equations, **keywords)


def test_a_kink_is_unsupported():
    with pytest.raises(UnsupportedError, match="Abs"):
        Model({x: abs(x)})


@pytest.mark.parametrize("kind", [list, sp.Matrix, np.array, lambda rows: np.array(rows, dtype=np.float32)])
def test_from_matrix(kind):
    model = Model.from_matrix(kind([1, -0.1]), kind([[0, -2], [0.3, 0]]))
    assert model.equations == {x1: x1 * (1 - 2 * x2), x2: x2 * (-tenth + 3 * x1 / 10)}


def test_from_matrix_with_names():
    model = Model.from_matrix(["a", -b], [[0, -1], ["k", 0]], variables=["x", y], real=["k"])
    assert (model.equations, model.real) == ({x: x * (a - y), y: y * (-b + k * x)}, {k})


@pytest.mark.parametrize(
    ("growth", "matrix", "variables", "words"),
    [
        ([1, 2], [[1, 2]], None, "1 by 2"),
        ([1, 2], [[1, 2], [3]], None, "2 by 1 or 2"),
        ([[1, 2], [3, 4]], [1, 2], None, "growth vector first"),
        ([], [], None, "length 0"),
        (1, [[1]], None, "must be a list"),
        ([1], [["-a"]], None, "not a name"),
        ([1], [[x1]], None, "contains a variable"),
        ([1, 2], [[1, 2], [3, 4]], [x, x], "2 different variables"),
    ],
)
def test_bad_matrices(growth, matrix, variables, words):
    with pytest.raises(InputError, match=words):
        Model.from_matrix(growth, matrix, variables=variables)
