import cmath
from itertools import permutations

import pytest
import sympy as sp
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from symlv._notation.formulas import (
    EIGENVALUE,
    TIME,
    AsWritten,
    Call,
    Chain,
    Determinant,
    Junction,
    Listing,
    PlusMinus,
    Rate,
    initial,
    starred,
)
from symlv._notation.printing import Notation

a, b, c, d, e, f, g, r, K = PARAMETERS = sp.symbols("a b c d e f g r K", positive=True)
x, y, z = VARIABLES = sp.symbols("x y z")
X, Y, L, s = starred(x), starred(y), EIGENVALUE, sp.Symbol("s")
CHAIN = Notation(VARIABLES, PARAMETERS)


def add(*terms):
    return sp.Add(*terms, evaluate=False)


def mul(*factors):
    return sp.Mul(*factors, evaluate=False)


def over(base):
    return sp.Pow(base, -1, evaluate=False)


# The formula, then its LaTeX, text and Python; None where a dialect adds nothing to the other rows.
EXAMPLES = [
    (r - a * x, "r - ax", "r - ax", "r - a*x"),
    (x * (a - b * y), "x(a - by)", "x(a - by)", "x*(a - b*y)"),
    (a - b * x - c * y, "a - bx - cy", None, None),
    (-c + d * x - e * z, "-c + dx - ez", None, "-c + d*x - e*z"),
    (-f + g * y, "gy - f", None, None),
    (-a * g + b * f, "bf - ag", None, None),
    (b**2 - 4 * a * c, "b^2 - 4ac", "b² - 4ac", "b**2 - 4*a*c"),
    (a + 1, "1 + a", None, None),
    (a * s**3 - b * s**2 + c * s - d, "as^3 - bs^2 + cs - d", None, None),
    (r * x * (1 - x / K) - a * x * y / (1 + b * x), r"rx\left(1 - \frac{x}{K}\right) - \frac{axy}{1 + bx}", None, None),
    (-a / (b * c), r"-\frac{a}{bc}", "-a/(bc)", "-a/(b*c)"),
    ((-a - b) / c, r"-\frac{a + b}{c}", "-(a + b)/c", "-(a + b)/c"),
    (x / (1 + x / K), r"\frac{x}{1 + x/K}", "x/(1 + x/K)", "x/(1 + x/K)"),
    (sp.Rational(-1, 2), r"-\frac{1}{2}", "-1/2", "-1/2"),
    (a * (b + c * (d + e)), r"a\bigl(b + c(d + e)\bigr)", None, None),
    (sp.I * sp.sqrt(a * c), r"i\sqrt{ac}", "i√(ac)", "sqrt(-1)*sqrt(a*c)"),
    (sp.sqrt(x) * sp.sqrt(y), r"\sqrt{x}\sqrt{y}", "√x·√y", "sqrt(x)*sqrt(y)"),
    (mul(sp.sqrt(a), sp.sqrt(x), sp.sqrt(x)), None, None, "sqrt(x)*sqrt(a*x)"),
    (-1 + 2 * sp.I, "-1 + 2i", None, None),
    (x**g * z**b, "x^g z^b", "x^g·z^b", "x**g*z**b"),
    (x ** (-a / b), "x^{-a/b}", "x^(-a/b)", "x**(-a/b)"),
    (g * sp.log(x), r"g \ln x", "g ln x", "g*log(x)"),
    (a * sp.log(x) / b, r"\frac{a}{b} \ln x", "(a/b) ln x", "a/b*log(x)"),
    (d * x - c * sp.log(x) + b * y - a * sp.log(y), r"dx - c \ln x + by - a \ln y", None, None),
    (initial(x) * sp.exp(a * TIME), r"x(0) \exp(at)", "x(0) exp(at)", None),
    (
        L**2 + (b * X + f * Y) * L + a * X * Y,
        r"\lambda^2 + (bx^* + fy^*)\lambda + ax^* y^*",
        "λ² + (bx* + fy*)λ + ax*·y*",
        None,
    ),
    (L * (L**2 + a * c) * (L + f), r"\lambda(\lambda + f)(\lambda^2 + ac)", None, None),
    (X**2, "(x^*)^2", "(x*)²", "x**2"),
    (sp.Abs(x - y), r"\lvert x - y\rvert", "|x - y|", "sqrt((x - y)**2)"),
    (sp.pi, r"\pi", "π", "4*atan(1)"),
    (a / sp.pi, r"\frac{a}{\pi}", None, "a/(4*atan(1))"),
    (sp.E, None, None, "exp(1)"),
    (sp.Float(0.25) * x, "0.25x", "0.25x", "0.25*x"),
    (sp.Float(1.5e-9), r"1.5 \times 10^{-9}", "1.5e-9", "1.5e-09"),
    (sp.Function("h")(x, y) * sp.atan(x), r"\arctan(x)h(x, y)", None, "atan(x)*h(x, y)"),
    (sp.Eq(a * g, b * f), "ag = bf", "ag = bf", "a*g == b*f"),
    (sp.Gt(a, 0, evaluate=False), "a > 0", None, None),
    (Chain(a, ">=", b, "!=", 0), r"a \ge b \ne 0", "a ≥ b ≠ 0", "a >= b != 0"),
    (
        Junction("or", (Junction("and", (b > a, c > d)), Junction("or", (x > y, sp.false)))),
        r"(b > a \text{ and } c > d) \text{ or } x > y \text{ or } \text{false}",
        "(b > a and c > d) or x > y or false",
        "(b > a and c > d) or x > y or False",
    ),
    (sp.Not(sp.And(a > b, c > d)), None, None, "not (a > b and c > d)"),
    (sp.Tuple(c / d, 0), r"\left(\frac{c}{d}, 0\right)", "(c/d, 0)", "(c/d, 0)"),
    (Listing(a, -c), r"a,\ -c", "a, -c", None),
    (Call(sp.Symbol("J"), sp.Symbol("E_1")), "J(E_1)", "J(E₁)", None),
    (sp.Matrix([[a, 0], [0, -c]]), r"\begin{pmatrix} a & 0 \\ 0 & -c \end{pmatrix}", None, "[[a, 0], [0, -c]]"),
    (Determinant(sp.Symbol("A")), r"\det A", "det A", None),
    (Rate(x), r"\frac{\mathrm{d}x}{\mathrm{d}t}", "dx/dt", None),
    (Rate(x + y), r"\frac{\mathrm{d}}{\mathrm{d}t} (x + y)", "d/dt (x + y)", None),
    (PlusMinus(sp.S.Zero, sp.I * sp.sqrt(a * c)), r"\pm i\sqrt{ac}", "±i√(ac)", None),
    (PlusMinus(-a, sp.sqrt(b), 2 * c), r"\frac{-a \pm \sqrt{b}}{2c}", "(-a ± √b)/(2c)", None),
    (AsWritten(add(mul(-1, c, y), mul(y, x, d))), "-cy + yxd", None, None),
    (
        AsWritten(add(a, mul(-1, add(b, c)), mul(x, 2, over(mul(K, a))))),
        r"a - (b + c) + \frac{x \cdot 2}{Ka}",
        None,
        None,
    ),
]


@pytest.mark.parametrize(("formula", "latex", "text", "python"), EXAMPLES)
def test_spelling(formula, latex, text, python):
    for printer, expected in ((CHAIN.latex, latex), (CHAIN.text, text), (CHAIN.python, python)):
        assert expected is None or printer(formula) == expected


@pytest.mark.parametrize(
    ("name", "latex", "text"),
    [
        ("beta", r"\beta", "β"),
        ("β", r"\beta", "β"),
        ("d1", "d_1", "d₁"),
        ("alpha_12", r"\alpha_{12}", "α₁₂"),
        ("a_10_11", "a_{10,11}", "a₁₀,₁₁"),
        ("r_max", r"r_{\mathrm{max}}", "r_max"),
        ("crabs", r"\mathit{crabs}", "crabs"),
        ("local", r"\mathit{local}", "local"),
        ("x_1^*", "x_1^*", "x₁*"),
        ("a%b", r"\text{a[U+0025]b}", "a%b"),
    ],
)
def test_names(name, latex, text):
    assert (Notation().latex(sp.Symbol(name)), Notation().text(sp.Symbol(name))) == (latex, text)


def test_long_names_do_not_run_together():
    prey, rate = sp.symbols("prey rate")
    notation = Notation([prey], [rate])
    assert notation.latex(2 * prey * rate) == r"2\,\mathit{rate} \cdot \mathit{prey}"
    assert notation.text(prey * rate) == "rate·prey"
    assert Notation([x], [a, b, sp.Symbol("ab")]).text(a * b) == "a·b"


def test_distinct_names_look_distinct():
    names = sp.symbols("a12 a_12 a_1_2 a1_2 alpha α alpha1 alpha_1 α1 α_1 lambda i pi")
    notation = Notation((), names)
    everything = [*names, L, sp.I, sp.pi, sp.Symbol("a_{12}")]
    for printer in (notation.latex, notation.text):
        assert len(set(map(printer, everything))) == len(everything)
    assert [notation.latex(name) for name in (*names[:2], L)] == [r"\mathit{a12}", "a_{12}", r"\mu"]


def test_e_and_d_are_italic_where_the_model_leaves_them_free():
    assert Notation([x], [a]).latex(Chain(Rate(x), "=", sp.exp(a * TIME))) == r"\frac{dx}{dt} = e^{at}"


def test_subscripts_sort_as_numbers():
    assert Notation().latex(sum(sp.symbols("a10 a2 beta"))) == r"\beta + a_2 + a_{10}"


def test_order_does_not_depend_on_the_order_of_arguments():
    assert {CHAIN.latex(add(*terms)) for terms in permutations([a * x, -b, x * y, c])} == {"c - b + ax + xy"}


def test_python_compiles_a_sum_of_thousands_of_terms():
    total = sp.Add(*((-1) ** n * x**n for n in range(5000)))
    assert eval(Notation().python(total), {"x": -1}) == 5000


VALUES = {a: 0.7, b: 1.9, c: 2.3, x: -1.3, y: 0.4}
LEAVES = st.sampled_from([*VALUES, sp.I, sp.pi, sp.E, sp.Float(-0.3), *map(sp.Rational, ("-1", "2", "-3/2", "1/3"))])
EXPONENTS = st.sampled_from([-2, -1, 2, 3])


def _branches(inner):
    several = st.lists(inner, min_size=2, max_size=3)
    return st.one_of(
        st.builds(
            lambda kind, args, evaluate: kind(*args, evaluate=evaluate),
            st.sampled_from([sp.Add, sp.Mul]),
            several,
            st.booleans(),
        ),
        st.builds(lambda base, n, evaluate: sp.Pow(base, n, evaluate=evaluate), inner, EXPONENTS, st.booleans()),
        st.builds(
            lambda u, v: u * v,
            inner,
            st.sampled_from([sp.sqrt(a * b), c ** (-a / b), 1 / sp.sqrt(c), sp.log(b), sp.Abs(x - y), sp.exp(-x)]),
        ),
    )


@settings(max_examples=200, derandomize=True, deadline=None, database=None)
@given(st.recursive(LEAVES, _branches, max_leaves=8))
def test_python_has_the_value_of_the_expression(expression):
    value = expression.xreplace({symbol: sp.Float(number) for symbol, number in VALUES.items()}).doit().evalf()
    assume(value.is_finite and 1e-6 < abs(value) < 1e6)
    scope = vars(cmath) | {symbol.name: number for symbol, number in VALUES.items()}
    for formula in (expression, AsWritten(expression)):
        assert eval(CHAIN.python(formula), scope) == pytest.approx(complex(value))
