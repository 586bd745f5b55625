import contextlib
import random
import re
import sys
import time

import pytest
import sympy as sp

from symlv._model.errors import InputError, ModelWarning, Place, SymlvError, UnsupportedError
from symlv._readers.formula import read_formula
from symlv._readers.sbml import read_sbml
from tests.sbml_models import (
    DECAY,
    HABITS,
    K,
    X,
    compartment,
    document,
    event,
    function,
    math,
    parameter,
    reaction,
    rule,
    species,
)

PLAIN = document(X, K, DECAY)


def with_law(mathml):
    return re.sub(rb"(<math[^>]*>).*(</math>)", lambda found: found[1] + mathml.encode() + found[2], PLAIN, flags=re.S)


@pytest.mark.parametrize("habit", HABITS)
def test_habit(habit):
    data, equations, numbers = HABITS[habit]
    model = read_sbml(data, "m.xml")
    assert [x.name for x in model.variables] == list(equations)
    for rate, text in zip(model.equations.values(), equations.values(), strict=True):
        assert sp.expand(rate - read_formula(text, model, Place("test")).value) == 0
    assert " ".join(f"{s}={v}" for s, v in {**model.values, **model.start}.items()) == numbers


def test_other_encodings():
    utf16 = PLAIN.decode().replace("UTF-8", "UTF-16").encode("utf-16")
    assert read_sbml(utf16, "m") == read_sbml(b"\xef\xbb\xbf" + PLAIN, "m") == read_sbml(PLAIN, "m")


def test_a_parameter_that_is_not_positive_is_real():
    assert read_sbml(document(X, parameter("k", 0), DECAY), "m").real == {sp.Symbol("k")}


def test_piecewise():
    model = read_sbml(document(X, reaction("r", {}, {"x": 1}, "piecewise(1, time < 1, 2, time <= 2 || x > 9, 3)")), "m")
    rate = model.equations[sp.Symbol("x")]
    assert [rate.subs({"t": t, "x": x}) for t, x in ((0, 1), (1, 1), (2, 1), (3, 1), (3, 10))] == [1, 2, 2, 3, 2]


def test_an_event_that_sets_a_reported_quantity_warns():
    with pytest.warns(ModelWarning, match="sets seen"):
        model = read_sbml(document(X, K, DECAY, parameter("seen", 0, constant=False), event("seen", "1")), "m")
    assert model == read_sbml(PLAIN, "m")


@pytest.mark.parametrize(
    ("data", "name"),
    [
        *((document(X, K, DECAY, event(key, "3")), "event") for key in "xkc"),
        (
            document(X, parameter("k"), parameter("b", 1), rule("assignment", "k", "2*b"), DECAY, event("b", "3")),
            "event",
        ),
        (document(X, reaction("r", {"x": 1}, {}, "delay(x, 1)")), "delay"),
        (document(X, reaction("r", {"x": 1}, {}, "floor(x)")), "floor"),
        (document(X, K, DECAY, ("Rules", f"<algebraicRule>{math('k - 1')}</algebraicRule>")), "algebraic"),
        (PLAIN.replace(b'fast="false"', b'fast="true"'), "fast"),
        (document(compartment("V", 1), species("x", where="V"), K, DECAY, rule("assignment", "V", "1 + time")), "size"),
        (
            PLAIN.replace(
                b"<sbml ", b'<sbml xmlns:c="http://www.sbml.org/sbml/level3/version1/comp/version1" c:required="true" '
            ),
            "comp",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refused_by_name(data, name):
    with pytest.raises(UnsupportedError, match=name):
        read_sbml(data, "m")


DOUBLING = [function(f"f{k + 1}", f"lambda(u, f{k}(u + 1) * f{k}(2 * u))") for k in range(40)]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (PLAIN.replace(b"<sbml ", b'<!DOCTYPE sbml [<!ENTITY e "k">]><sbml '), "DOCTYPE"),
        (PLAIN[:-20], "well-formed"),
        (PLAIN.replace(b"level3/version1/core", b"other"), "do not agree"),
        (b"<html/>", "not <sbml>"),
        (document(X, DECAY), '"k" is not declared'),
        (document(X, K, K, DECAY), "twice"),
        (PLAIN.replace(b'stoichiometry="1"', b""), "stoichiometry"),
        (with_law("<apply><minus/>" * 50_000 + "<ci>x</ci>" + "</apply>" * 50_000), "deeply"),
        (with_law("<apply><plus/>" + "<ci>x</ci>" * 100_000 + "</apply>"), "elements"),
        (with_law("<apply><abs/>" * 40 + "<ci>x</ci>" + "</apply>" * 40), "too large"),
        (document(X, function("f0", "lambda(u, u)"), *DOUBLING, reaction("r", {"x": 1}, {}, "f40(x)")), "too large"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_is_told_quickly(data, cause):
    began = time.process_time()
    with pytest.raises(InputError, match=cause):
        read_sbml(data, "m")
    assert time.process_time() - began < 3


def test_without_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "libsbml", None)
    with pytest.raises(UnsupportedError, match=r"symlv\[sbml\]"):
        read_sbml(PLAIN, "m")


@pytest.mark.filterwarnings("ignore::symlv._model.errors.ModelWarning")
def test_fuzz(rounds=600):
    rng = random.Random(7)
    texts = [data.decode() for data, _, _ in HABITS.values()]
    operators = "plus minus power root log divide abs piecewise lambda and not lt max ln exp factorial pi"
    changes = {
        r'(?<==")[^"]*(?=")': ["", "x", "k", "c", "r", "0", "-1", "NaN", "INF", "1e308", "true", "false", "t"],
        r"(?<=<ci>)[^<]*": ["x", "k", "c", "r", "f", "V", "N", ""],
        r"<\w+/>": [f"<{name}/>" for name in operators.split()],
        r"<(ci|cn)[^<]*</\1>": ["", "<cn>0</cn>", "<cn>-1</cn>", "<infinity/>", "<apply/>", "<true/>", "<piecewise/>"],
        r'(?s)<math.*?</math>| \w+="[^"]*"|<': [""],
    }
    for _ in range(rounds):
        text = rng.choice(texts)
        for pattern in rng.choices(list(changes), k=rng.randint(1, 3)):
            if spots := list(re.finditer(pattern, text)):
                spot = rng.choice(spots)
                text = text[: spot.start()] + rng.choice(changes[pattern]) + text[spot.end() :]
        with contextlib.suppress(SymlvError):
            read_sbml(text.encode(), "m")
