import pytest

from tests.claiming import decide, row

CHAIN, LIMITED = "food-chain", "x' = x*(a - b*x - c*y)\ny' = y*(-d + e*x)"
HOLLING = "x' = x*(1 - x/K) - x*y/(1 + x)\ny' = y*(x/(1 + x) - d)"
LORENZ = "x' = s*(y - x); y' = x*(r - z) - y; z' = x*y - b*z; real: x, y, z"
INSIDE, HOPF = row("x*, y*"), {"at": row("x*, y*"), "type": "hopf", "when": "K = (1 + d)/(1 - d)"}
VOLTERRA = "x - x^* - x^* ln(x/x^*) + c/e*(y - y^* ln(y))"
GLOBAL = "globally stable"
FOLD = {"at": ["1/2"], "when": "h = 1/4"}
INVASION = {"at": row("a/b, 0"), "when": "a*e = b*d"}


@pytest.mark.parametrize(
    ("verdict", "model", "kind", "keys"),
    [
        ("proved", LIMITED, "stability", {"at": INSIDE, "is": GLOBAL}),
        ("proved", LIMITED, "stability", {"at": row("a/b, 0"), "is": GLOBAL, "assume": "a*e <= b*d"}),
        ("proved", "self-limited-chain", "stability", {"at": row("x*, y*, z*"), "is": GLOBAL}),
        ("proved", "sir", "stability", {"at": row("S*, I*, R*"), "is": GLOBAL}),
        (
            "proved",
            "competition",
            "stability",
            {"at": row("K1, 0"), "is": GLOBAL, "assume": "a21*K1 > K2, K1 > a12*K2"},
        ),
        ("refuted", "competition", "stability", {"at": row("K1, 0"), "is": GLOBAL, "assume": "a21*K1 > K2"}),
        ("proved", "x' = (2 - x^2)*(3 - x^2)", "equilibria", {"points": [["1.41"], ["1.73"]]}),
        ("proved", "x' = -x^3; real: x", "stability", {"at": ["0"], "is": "asymptotically stable"}),
        ("proved", "x' = -x^2; real: x", "stability", {"at": ["0"], "is": "unstable"}),
        ("proved", "x' = -x^2", "stability", {"at": ["0"], "is": "asymptotically stable"}),
        ("proved", "x' = x*y; y' = -y + x^2; real: x, y", "stability", {"at": row("0, 0"), "is": "unstable"}),
        ("proved", "x' = x*y; y' = -y - x^2; real: x, y", "stability", {"at": row("0, 0"), "is": "stable"}),
        ("proved", LIMITED, "lyapunov_function", {"at": INSIDE, "function": VOLTERRA}),
        ("refuted", LIMITED, "lyapunov_function", {"at": INSIDE, "function": VOLTERRA, "strict": True}),
        ("refuted", LIMITED, "lyapunov_function", {"at": INSIDE, "function": VOLTERRA.replace("c/e", "e/c")}),
        ("refuted", "x' = -x; y' = y; real: x, y", "lyapunov_function", {"at": row("0, 0"), "function": "x^2 - y^2"}),
        ("proved", LORENZ, "lyapunov", {"at": row("0, 0, 0"), "function": "x^2/s + y^2 + z^2", "assume": "r < 1"}),
        ("refuted", LORENZ, "lyapunov", {"at": row("0, 0, 0"), "function": "x^2/s + y^2 + z^2"}),
        ("proved", HOLLING, "bifurcation", HOPF | {"criticality": "supercritical", "parameter": "K"}),
        ("refuted", HOLLING, "bifurcation", HOPF | {"criticality": "subcritical"}),
        ("refuted", HOLLING, "bifurcation", HOPF | {"when": "K = 1/(1 - d)"}),
        ("proved", LIMITED, "bifurcation", INVASION | {"type": "transcritical"}),
        ("refuted", LIMITED, "bifurcation", INVASION | {"type": "fold"}),
        ("refuted", LIMITED, "bifurcation", INVASION | {"type": "pitchfork"}),
        ("proved", "x' = x*(1 - x) - h", "bifurcation", FOLD | {"type": "saddle-node"}),
        ("refuted", "x' = x*(1 - x) - h", "bifurcation", FOLD | {"type": "transcritical"}),
        ("proved", LORENZ, "bifurcation", {"at": row("0, 0, 0"), "type": "pitchfork", "when": "r = 1"}),
        ("proved", CHAIN, "limit", {"limits": {"z": "0"}, "assume": "a*g < b*f"}),
        ("refuted", CHAIN, "limit", {"limits": {"z": "0"}, "assume": "a*g <= b*f"}),
        ("proved", CHAIN, "limit", {"limits": {"x^g*z^b": "infinity"}, "assume": "a*g > b*f"}),
        ("proved", LIMITED, "limit", {"limits": {"x": "d/e"}, "assume": "a*e > b*d"}),
        ("refuted", LIMITED, "limit", {"limits": {"x": "d/e"}}),
        ("proved", CHAIN, "periodic", {"assume": "a*g = b*f"}),
        ("refuted", CHAIN, "periodic", {}),
    ],
)
def test_claims_worked_out_by_hand(verdict, model, kind, keys):
    claim = decide(model, kind, **keys)
    assert claim.verdict == verdict, claim.reason


@pytest.mark.parametrize("at", [row("x*, y*"), row("d, (d - 1/4)*(1 - d)")])
def test_a_starred_coordinate_is_not_taken_for_the_state(at):
    """With d = 3/4 it is a sink, but a start with x < 1/4 dies out; with d = 5/8 it has imaginary eigenvalues."""
    allee = "x' = x*(x - 1/4)*(1 - x) - x*y; y' = y*(x - d)"
    claim = decide(allee, "stability", at=at, set={"d": "3/4"}, is_=GLOBAL)
    assert (claim.verdict, claim.correction) == ("refuted", "asymptotically stable")
    assert decide(allee, "stability", at=at, set={"d": "5/8"}, is_=GLOBAL).verdict != "proved"


def test_a_second_positive_equilibrium_refutes_global_stability():
    assert decide("x' = x*(1 - x) - 3/16", "stability", at=["3/4"], is_=GLOBAL).verdict == "refuted"


def test_the_border_of_a_weak_assumption_is_tried():
    cyclic = "x' = x(1-x-a*y-b*z); y' = y(1-b*x-y-a*z); z' = z(1-a*x-b*y-z)"
    keys = {"at": ["1/(1+a+b)"] * 3, "function": "x + y + z - ln(x*y*z)/(1+a+b)", "strict": True}
    assert decide(cyclic, "lyapunov_function", assume="a + b <= 2", **keys).verdict not in ("proved", "supported")
