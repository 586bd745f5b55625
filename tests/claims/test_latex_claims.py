"""Formulas in claims may be pasted LaTeX."""

import pytest

import symlv

MODEL = """format = 1\nmodel = "x' = alpha*x - b*x*y; y' = d*x*y - c*y"\n"""
AT = r"at = '$E^* = \left(\frac{c}{d}, \frac{\alpha}{b}\right)$'"
CLAIMS = [
    ("equilibrium", AT, "proved"),
    ("equilibrium", r"at = ['\frac cd', '\frac{b}{\alpha}']", "refuted"),
    ("equilibrium", "at = ['$0.33$', '1']\nset = {c = '\\frac13', d = '1', '\\alpha' = '2', b = '$2$'}", "proved"),
    ("equilibrium", "on = '$y = 0$'\nat = ['$0$']", "proved"),
    ("jacobian", r"matrix = 'J = \begin{pmatrix} \alpha - by & -bx \\[1ex] dy & dx - c \end{pmatrix}'", "proved"),
    ("jacobian", r"matrix = '\left[\begin{array}{cc} \alpha & -bx \\ dy & dx - c \\ \end{array}\right]'", "refuted"),
    ("eigenvalues", AT + "\n" + r"values = '\lambda_{1,2} = \pm i\sqrt{\alpha c}'", "proved"),
    ("eigenvalues", "at = '(0, 0)'\n" + r"values = '$\lambda_1 = \alpha, \quad \lambda_2 = -c$'", "proved"),
    ("statement", "at = ['$x^{*}$', 'y^\\ast']\n" + r"holds = 'by^* \geq \alpha \text{ and } d x^* \le c'", "proved"),
    ("first_integral", r"expression = 'd*x - c\ln x + by - \alpha\ln y'", "proved"),
    ("first_integral", r"expression = 'x^c y^{\alpha} e^{-dx - by}'", "proved"),
    ("lyapunov", AT + "\n" + r"function = 'd(x - x^*\ln x) + b(y - y^{*}\ln y)'", "proved"),
]


@pytest.mark.parametrize(("kind", "keys", "verdict"), CLAIMS)
def test_claim(kind, keys, verdict, tmp_path):
    path = tmp_path / "claims.toml"
    path.write_text(f"{MODEL}[[claim]]\nkind = '{kind}'\n{keys}\n")
    (claim,) = symlv.verify(path).claims
    assert claim.verdict == verdict
