import math

import pytest

import symlv
from tests.claiming import decide, matrix

GROWTH = "x' = x\nstart: x = 1"
LOGISTIC = "x' = r*x*(1 - x/K)"
HOPF = "x' = x - y - x*(x^2 + y^2)\ny' = x + y - y*(x^2 + y^2)\nreal: x, y"
RIVALS = "x' = x*(1 - x - 2*y)\ny' = y*(1 - y - 2*x)"
CYCLES = "x' = x*(1 - y)\ny' = y*(x - 1)"
EULER = {"method": "euler", "step": "0.1"}


@pytest.mark.parametrize(
    ("keys", "rows", "verdict"),
    [
        (EULER, "0, 1; 0.1, 1.1; 0.2, 1.21; 0.4, 1.464", "supported"),
        (EULER, "0.4, 1.465", "refuted"),
        (EULER, "0.1, 1.105", "refuted"),
        (EULER, "0.2, 121/100", "supported"),
        (EULER | {"columns": ["step", "x"]}, "3, 1.331", "supported"),
        ({"method": "euler", "step": "0.25"}, "0.25, 1.2; 0.25, 1.3", "supported"),
        ({"method": "rk4", "step": "1"}, "1, 2.708333333333333333333333", "supported"),
        ({}, "0.1, 1.105; 1, 2.718282", "supported"),
        ({}, "1, 2.718281", "refuted"),
        ({}, "1, 2.71828182845904523536", "supported"),
        ({}, "1, 2.71828182845904523537", "refuted"),
        ({"start": {"x": "2"}}, "0, 1", "refuted"),
    ],
)
def test_tables(keys, rows, verdict):
    assert decide(GROWTH, "table", rows=matrix(rows), **keys).verdict == verdict


def test_a_table_names_its_first_departure():
    claim = decide(
        "x' = x\ny' = -y", "table", rows=matrix("0, 1, 1; 0.1, 1.1, 0.9; 0.2, 1.21, 0.82; 0.3, 7, 7"), **EULER
    )
    assert all(words in claim.reason for words in ("Row 3", "column y", "0.82", "0.81"))
    assert float(claim.correction) == pytest.approx(0.81)


def test_a_table_past_a_blow_up_is_undecided():
    assert decide("x' = x^2", "table", rows=matrix("0, 1; 2, -1")).verdict == "undecided"


@pytest.mark.parametrize(
    ("keys", "verdict"),
    [
        ({"max_error": "0.718"}, "supported"),
        ({"max_error": "< 0.7"}, "refuted"),
        ({"mse": f"{(math.e - 2) ** 2 / 2:.6f}", "points": 2}, "supported"),
        ({"mse": "0.100"}, "undecided"),
        ({"r2": ">= 0.5", "initial": "1"}, "supported"),
        ({"r2": "0.9999"}, "refuted"),
        ({"initial": {"x": "1.1"}}, "refuted"),
    ],
)
def test_fits(keys, verdict):
    assert decide(GROWTH, "fit", functions={"x": "1 + t"}, interval=[0, 1], **keys).verdict == verdict


@pytest.mark.parametrize(
    ("model", "limits", "keys", "verdict"),
    [
        (LOGISTIC, {"x": "K"}, {}, "proved"),
        (LOGISTIC, {"x": "K/2"}, {}, "refuted"),
        (LOGISTIC, {"x": "infinity"}, {}, "refuted"),
        (LOGISTIC, {"x": "K"}, {"start": {"x": "0"}}, "refuted"),
        (LOGISTIC, {"x": "0.333"}, {"set": {"K": "1/3"}}, "proved"),
        (LOGISTIC, {"x": "0.334"}, {"set": {"K": "1/3"}}, "refuted"),
        (LOGISTIC, {"x": "0"}, {"set": {"K": "1e-12", "r": "1"}, "start": [1]}, "refuted"),
        (GROWTH, {"x": "infinity", "1/x": "0"}, {}, "supported"),
        ("x' = -x^2", {"x": "0"}, {}, "proved"),
        (RIVALS, {"y": "0"}, {}, "refuted"),
        (RIVALS, {"y": "0"}, {"assume": "x > y"}, "supported"),
        (HOPF, {"x": "0"}, {"start": [2, 0]}, "refuted"),
        (CYCLES, {"x": "unbounded"}, {"start": [2, 1]}, "refuted"),
    ],
)
def test_limits(model, limits, keys, verdict):
    assert decide(model, "limit", limits=limits, **keys).verdict == verdict


@pytest.mark.parametrize(
    ("model", "limits", "start"),
    [
        ("x' = x*(1 - x - 6*y)\ny' = y*(1 - 3*y - 2*x)", {"x": "1/3"}, ["0.3", "0.1"]),
        ("x' = -x/10^12", {"x": "0"}, [1]),
        ("x' = -x^3", {"x": "0"}, ["0.0001"]),
        ("x' = 1/(1 + x^2)", {"x": "infinity"}, [1000]),
        ("x' = x*(1 - y)\ny' = y*(x - 1) - y*(y - 1)/10^9", {"x": "1"}, [2, 1]),
    ],
)
def test_true_limits_that_numerics_miss_are_not_refuted(model, limits, start):
    assert decide(model, "limit", limits=limits, start=start).verdict != "refuted"


@pytest.mark.parametrize(
    ("model", "keys", "verdict"),
    [
        (CYCLES, {}, "proved"),
        (CYCLES, {"start": [1, 1]}, "undecided"),
        (HOPF, {"start": [1, 0]}, "supported"),
        (HOPF, {"start": [2, 0]}, "refuted"),
        (HOPF, {"start": [2, 0], "eventually": True}, "supported"),
        ("x' = x*(1 - y - x/5)\ny' = y*(x - 1)", {"eventually": True}, "refuted"),
    ],
)
def test_periodicity(model, keys, verdict):
    assert decide(model, "periodic", **keys).verdict == verdict


def test_the_period_is_reported():
    assert "6.28319" in decide(HOPF, "periodic", start=[0, 1]).reason


def test_a_slow_drift_is_not_taken_for_a_cycle():
    values = dict.fromkeys("abcdeg", "1") | {"f": "1.00001"}
    assert decide("food-chain", "periodic", set=values, start=[6, 3, "1e-20"]).verdict != "supported"


@pytest.mark.parametrize(
    ("model", "kind", "keys", "words"),
    [
        (LOGISTIC, "table", {"rows": [[0, 1]]}, "no value for K, r"),
        (GROWTH, "table", {"rows": [["0.15", 1]], **EULER}, "multiple of the step"),
        (GROWTH, "table", {"rows": [[0, 1, 2]]}, "3 entries"),
        (GROWTH, "table", {"rows": [[0, 1]], "method": "euler"}, "go together"),
        (GROWTH, "fit", {"functions": {"x": "t"}, "interval": [0, 1]}, "how good"),
        (GROWTH, "limit", {"limits": {"x": "x"}}, "not a constant"),
        (GROWTH, "periodic", {"start": {"x": "-1"}}, "negative"),
    ],
)
def test_mistakes(model, kind, keys, words):
    with pytest.raises(symlv.InputError, match=words):
        decide(model, kind, **keys)
