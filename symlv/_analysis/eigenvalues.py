"""The roots of a factor of the characteristic polynomial, where they can be written down."""

from __future__ import annotations

import flint
import sympy as sp

from symlv._algebra.conditions import NEGATIVE, POSITIVE
from symlv._algebra.region import Region
from symlv._algebra.ring import Ratio, primitive, product, rational
from symlv._analysis.spectrum import Factor
from symlv._notation.formulas import EIGENVALUE, PlusMinus


def quadratic_roots(p: Ratio, q: Ratio, region: Region) -> PlusMinus:
    """The roots of s² + ps + q. Squares leave the radical whatever their sign, since ± covers both."""
    ring, centre = p.ring, -p / 2
    radicand = centre**2 - q
    if not radicand:
        return PlusMinus(centre.factored(), sp.S.Zero)
    constant, factors = radicand.factors()
    whole, _ = sp.sqrt(abs(rational(constant))).as_coeff_Mul()
    outside = ring.ratio(whole) * product(ring, (f.ratio ** (k // 2 if p else int(k / 2)) for f, k in factors))
    radicand /= outside**2
    imaginary = region.evident_sign(radicand) == NEGATIVE
    root = sp.I * sp.sqrt((-radicand).factored()) if imaginary else sp.sqrt(radicand.factored())
    if not p:
        return PlusMinus(sp.S.Zero, outside.factored() * root)
    centre, outside, below = primitive([centre, outside, ring.one])
    if region.evident_sign(below) == NEGATIVE:
        centre, below = -centre, -below
    if region.evident_sign(-outside) == POSITIVE:
        outside = -outside
    return PlusMinus(centre.factored(), outside.factored() * root, below.factored())


def exact_roots(factor: Factor) -> list[sp.Expr] | None:
    """In radicals up to degree two, and as SymPy's indexed roots where the coefficients are numbers."""
    values = factor.values
    if values is None:
        return None
    if factor.degree == 1:
        return [(-values[1]).factored()]
    if factor.degree == 2:
        pair = quadratic_roots(values[1], values[2], factor.equilibrium.region)
        return [(pair.centre + sign * pair.offset) / pair.denominator for sign in (1, -1)]
    if all(value.is_number for value in values):
        # Poly.all_roots renames the unknown to x, which substituting for a species x would then replace.
        polynomial = sp.Poly([rational(value.number) for value in values], EIGENVALUE)
        return [sp.CRootOf(polynomial, k, radicals=False) for k in range(factor.degree)]
    return None


def approximate_roots(factor: Factor) -> list[complex]:
    """The roots of a numeric factor, one of each conjugate pair, by falling real part."""
    assert factor.named is not None
    roots = flint.fmpq_poly([c.number for c in reversed(factor.named)]).complex_roots()
    values = (complex(0 if 0 in z.real else float(z.real), float(z.imag)) for z, _ in roots if not z.imag < 0)
    return sorted(values, key=lambda z: (-z.real, z.imag))
