"""Claims whose truth turns on an edge: a face, a pole, a branch point, an eliminated species or a degenerate term.

Each truth is derived by hand, and the comment gives the reason where it is not plain.
"""

import pytest

import symlv
from tests.claiming import decide, row

PENDULUM = "x' = y; y' = -sin(x) - d*y; real: x, y"
SIS = "S' = -b*S*I + g*I; I' = b*S*I - g*I"
SIRS = "S' = -b*S*I + w*R; I' = b*S*I - g*I; R' = g*I - w*R"
HAWK_DOVE = "x' = x*y*(y - x); y' = x*y*(x - y)"
LOGISTIC = "x' = r*x*(1 - x/K)"
LIMITED = "x' = x*(a - b*x - c*y); y' = y*(-d + e*x)"
MAY_LEONARD = "x' = x*(1 - x - a*y - b*z); y' = y*(1 - b*x - y - a*z); z' = z*(1 - a*x - b*y - z)"
FOCUS = "x' = m*x - y {0} x*(x^2 + y^2); y' = x + m*y {0} y*(x^2 + y^2); real: x, y, m"
SINK, GLOBAL = "asymptotically stable", "globally stable"
TURNS = {"at": row("n*pi, 0"), "integers": ["n"]}


def stability(at, word, **keys):
    return "stability", {"at": row(at), "is": word, **keys}


def lyapunov(function, at, **keys):
    return "lyapunov_function", {"function": function, "at": row(at), **keys}


def bifurcation(at, kind, when, **keys):
    return "bifurcation", {"at": row(at), "type": kind, "when": when, **keys}


PROVED = [
    (PENDULUM, "jacobian", TURNS | {"matrix": [row("0, 1"), row("-(-1)^n, -d")]}),
    (PENDULUM, "stability", TURNS | {"is": SINK, "iff": "cos(x) > 0"}),
    (SIS, *stability("1", SINK, on="I = 1 - S", assume="b = g")),  # I' = -bI²
    (SIS, *stability("S*", SINK, on="I = 1 - S", assume="b > g")),
    (SIS, *lyapunov("(1 - S)^2", "1", on="I = 1 - S", assume="b < g")),
    (HAWK_DOVE, *stability("1/2", GLOBAL, on="y = 1 - x")),
    (SIRS, "invariant_set", {"region": "S + I <= 1", "on": "R = 1 - S - I"}),
    (SIRS, *stability("S*, I*, R*", "stable")),
    (SIRS, *stability("N, 0", SINK, on="R = N - S - I", constants=["N"], iff="b*N < g")),
    (SIS, *stability("g/b", GLOBAL, on="I = N - S", constants=["N"], assume="b*N > g")),
    ("x' = -x*y; y' = x*y - y", *stability("x, 0", "stable", iff="x < 1")),
    ("x' = -x*y; y' = x*y - y", *stability("x*, 0", "stable", assume="x < 1")),
    ("x' = x*(x^(a - b) - 2)", "equilibrium", {"at": ["0"], "assume": "a > b"}),
    ("x' = 1 - x", *stability("x", GLOBAL, assume="x = 1")),
    (FOCUS.format("-"), *stability("0, 0", SINK, assume="m = 0")),  # r' = -r³
    (FOCUS.format("+"), *stability("0, 0", "unstable", assume="m = 0")),
    ("x' = y; y' = m*(1 - x^2)*y - x; real: x, y, m", *stability("0, 0", "centre", assume="m = 0")),
    (MAY_LEONARD, *stability("x*, y*, z*", GLOBAL, assume="a + b < 2")),
    (LIMITED, *bifurcation("d/e, (a*e - b*d)/(c*e)", "transcritical", "a*e = b*d")),
    (
        "x' = x*(1 - x/K) - x*y/(1 + x); y' = y*(c*x/(1 + x) - 1)",
        *bifurcation("x*, y*", "hopf", "K = (c + 1)/(c - 1)", criticality="supercritical"),
    ),
    ("x' = x*(1 - x) - x*y/(x + y); y' = -y + 2*x*y/(x + y)", "invariant_set", {"region": "x > 0, y > 0"}),
    ("x' = y; y' = x - x^3 - d*y; real: x, y", "invariant_set", {"region": "y^2/2 - x^2/2 + x^4/4 <= 1"}),
    ("x' = -x/(1 + t)", "invariant_set", {"region": "x <= 1"}),
    ("x' = -x + sin(t); real: x", "invariant_set", {"region": "x = (sin(t) - cos(t))/2"}),
    ("x' = -x; y' = y", "orbit", {"equation": "y = y0*x0/x"}),
    ("x' = r*x*log(K/x)", "solution", {"functions": {"x": "K*(x0/K)^exp(-r*t)"}}),
    ("x' = r*x", "solution", {"functions": {"x": "x0*exp(r*(t - t0))"}, "constants": ["t0"]}),
    ("x' = -a*x", "first_integral", {"expression": "x*exp(a*t)"}),
    ("x' = x*(1 - y); y' = y*(x - 1)", "first_integral", {"expression": r"x - \ln\left|x\right| + y - \ln|y|"}),
    ("x' = (x - 1)*(x - 1.0004)", "equilibria", {"points": [["1.000"], ["1.000"]]}),
    ("x' = (x^2 - 1)/(x - 1) - 2", "equilibria", {"points": []}),
]
REFUTED = [
    *((PENDULUM, "stability", TURNS | {"is": word}) for word in (SINK, "saddle", "centre")),
    (PENDULUM, *lyapunov("y^2/2 + 1 - cos(x)", "0, 0")),
    (SIS, *stability("1", "unstable", on="I = 1 - S", assume="b = g")),
    ("x' = x; y' = -2*y", *lyapunov("x*y", "0, 0")),
    ("x' = -x*y; y' = -y", *lyapunov("x + y", "0, 0", strict=True)),  # The x axis is at rest.
    ("x' = -x; real: x", *lyapunov("x^2/(1000000 - x^2)", "0")),
    (LOGISTIC, "solution", {"functions": {"x": "K*x(0)/(x(0) + (K + x(0))*exp(-r*t))"}}),
    ("x' = -x; y' = y", "orbit", {"equation": "y = 2*y0*x0/x"}),
    ("x' = 0; y' = 1; real: x, y", "orbit", {"equation": "(y - x)^2 = 0"}),
    ("x' = -a*x", "statement", {"holds": "x^a > 0"}),
    ("x' = -a*x", "statement", {"holds": "(-2)^n > 0", "integers": ["n"]}),
    ("x' = -x; real: x", "statement", {"holds": "exp(x) > 1 + x"}),
    ("x' = x*(0.0004 - x)", "equilibria", {"points": [["0.000"]]}),
]
TRUE = [
    ("x' = 1 - h - 4*x; y' = y*(1 - y) + x", *stability("(1 - h)/4, (1 - sqrt(2 - h))/2", "saddle")),  # At h = 1.
    (SIS, "limit", {"limits": {"S": "g/b"}, "on": "I = 1 - S", "assume": "b > g"}),
    ("x' = m*x - x^5; real: x, m", *bifurcation("0", "pitchfork", "m = 0")),
    ("x' = m^3 - x^2; real: x, m", *bifurcation("0", "fold", "m = 0")),
    (FOCUS.format("-") + "; u' = u; v' = -v; real: u, v", *bifurcation("0, 0, 0, 0", "hopf", "m = 0")),
    ("x' = -a*x", "statement", {"holds": "(-a)^n != 0", "integers": ["n"]}),
    ("x' = x*(1 - x)^p", "statement", {"holds": "x = 1", "at": ["x*"]}),
]
FALSE = [
    ("x' = -x^2; y' = -y + a*x; real: x, a", *stability("0, 0", SINK, assume="a >= 0")),  # At a = 0, x < 0 is allowed.
    ("x' = sqrt(x - 1)*(2 - x)", *stability("x*", SINK)),  # x = 1 repels.
    ("x' = 2*sqrt((x - 1)^2) - (x - 1)", *stability("x*", SINK)),
    ("x' = sqrt(x^2 + (a - 1)^2) - sqrt((a - 1)^2) - x/2", *stability("0", SINK)),  # x' = x/2 at a = 1.
    ("x' = (x - 1)^p*(2 - x)", "statement", {"holds": "x = 2", "at": ["x*"]}),
    ("x' = -x; real: x", "statement", {"holds": "x^n > 0", "integers": ["n"], "assume": "x != 0"}),
    ("x' = -x^2 - y; y' = -y", *stability("0, 0", SINK)),  # From (0, ε), x falls to −∞.
    ("x' = -1/x", "invariant_set", {"region": "0 < x, x < 1"}),
    ("x' = -x/(x + y); y' = -y/(x + y)", "invariant_set", {"region": "x > 0, y > 0"}),  # x + y falls at rate 1.
    (LOGISTIC, "limit", {"limits": {"x": "K"}, "assume": "x = 0"}),
    ("x' = x*(1 - a*y); y' = y*(x - 1)", "periodic", {"assume": "x = 1, y = 1/a"}),
    ("x' = x*(a - b - x)", *bifurcation("0", "transcritical", "a = 1", assume="a = b")),
]


@pytest.mark.parametrize(
    ("verdicts", "model", "kind", "keys"),
    [
        *(({"proved"}, *case) for case in PROVED),
        *(({"refuted"}, *case) for case in REFUTED),
        *(({"proved", "supported", "undecided"}, *case) for case in TRUE),
        *(({"refuted", "undecided"}, *case) for case in FALSE),
    ],
)
def test_verdict(verdicts, model, kind, keys):
    claim = decide(model, kind, **keys)
    assert claim.verdict in verdicts, claim.reason


def test_a_nullcline_with_a_symbolic_power_gets_no_wrong_correction():
    claim = decide("x' = -x^p", "nullcline", variable="x", holds="x = -1")
    assert (claim.verdict, claim.correction) == ("refuted", None)


@pytest.mark.parametrize(("kind", "keys"), [("equilibrium", {"at": ["sin(t)"]}), ("equilibria", {"points": [["0"]]})])
def test_equilibria_do_not_move_with_time(kind, keys):
    with pytest.raises(symlv.InputError, match=r"depends? on t"):
        decide("x' = -x + sin(t); real: x", kind, **keys)
