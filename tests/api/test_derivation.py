import pytest
import sympy as sp

import symlv

a, b, c, d, e, f, g, x, y, z, s = sp.symbols("a b c d e f g x y z s")


@pytest.fixture(scope="module")
def chain():
    return symlv.derive("food-chain")


def test_results_are_sympy_expressions(chain):
    boundary = chain.equilibria[1]
    assert dict(boundary.point) == {x: c / d, y: a / b, z: 0}
    assert boundary.point["y"] == a / b
    assert sp.expand(boundary.factored_charpoly(s) - (s**2 + a * c) * (s - (a * g - b * f) / b)) == 0
    assert sp.simplify(boundary.invasion_rates[z] - (g * a / b - f)) == 0
    assert chain.jacobian[1, :] == sp.Matrix([[d * y, -c + d * x - e * z, -e * y]])
    assert {sp.solve(factor, y)[0] for factor in chain.nullclines[x] if factor != x} == {a / b}


def test_a_face_has_its_own_stability(chain):
    plane = chain.face("x", "y")
    assert plane.equilibria[1].types == {"linear centre": sp.true}
    assert chain.face(y, z).equilibria[0].linearly_stable == sp.true
    with pytest.raises(symlv.InputError, match="x, y, z"):
        chain.face("w")


def test_the_users_own_symbols_come_back():
    n, r, k = sp.symbols("N r K", positive=True)
    result = symlv.derive(symlv.Model({n: r * n * (1 - n / k)}))
    assert [q.point[n] for q in result.equilibria] == [0, k]
    assert result.equilibria[1].eigenvalues == (-r,)


def test_growth_vector_and_matrix():
    result = symlv.derive(symlv.Model.from_matrix([1, 1], [[-1, -0.5], [-0.5, -1]]))
    assert list(result.equilibria[-1].point.values()) == [sp.Rational(2, 3)] * 2
    assert set(result.equilibria[-1].eigenvalues) == {-1, sp.Rational(-1, 3)}


def test_results_typeset_themselves(chain):
    assert "$ag > bf$" in chain._repr_markdown_()
    assert all("$" in q._repr_markdown_() and "??" not in q._repr_markdown_() for q in chain.equilibria)
    assert r"\frac{c}{d}" in chain.equilibria[1].point._repr_latex_()
    assert "ag = bf" in chain.first_integrals[0]._repr_latex_()
    assert "frac" in chain.faces[0]._repr_latex_()


def test_every_public_name_loads():
    assert all(getattr(symlv, name).__name__ == name for name in symlv.__all__)
