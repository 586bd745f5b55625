"""Whether printed decimals can be the roundings of values that make some formulas vanish."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp

from symlv._algebra import solver
from symlv._algebra.conditions import ANY, NONNEGATIVE, NONPOSITIVE, ZERO, all_of
from symlv._algebra.enclosure import sign
from symlv._algebra.kernels import kernels
from symlv._algebra.region import Region
from symlv._algebra.ring import Ratio, Ring
from symlv._algebra.statements import kernel_facts, reduced
from symlv._model.rounded import Rounded, decimals_in


def can_vanish(gaps: Sequence[sp.Expr]) -> bool | None:
    """Whether one choice of the decimals' true values makes every gap zero, whatever the other symbols are."""
    decimals = decimals_in(gaps)
    intervals = {d: (d.printed, d.radius) for d in decimals}
    numeric = [gap for gap in gaps if gap.free_symbols <= set(decimals)]
    if any(sign(gap, intervals) not in (ANY, ZERO) for gap in numeric):
        return False
    if len(gaps) == len(numeric) == len(decimals) == 1 and _changes_sign(gaps[0], decimals[0]):
        return True
    others = sorted(set().union(*(gap.free_symbols for gap in gaps)) - set(decimals), key=sp.default_sort_key)
    functions = kernels(gaps)
    ring = Ring([*decimals, *others, *functions, sp.Dummy()])
    moving = [g for g, s in enumerate(ring.symbols) if not s.free_symbols <= set(decimals)]
    if any(ring.symbols[g].has(Rounded) for g in moving):
        return None
    constant = Ring([*decimals, *(f for f in functions if f.free_symbols <= set(decimals)), sp.Dummy()])
    region = Region(constant)
    facts = [kernel_facts(region)]
    for d in decimals:
        facts.append(region.where(constant.ratio(d - d.printed + d.radius), NONNEGATIVE))
        facts.append(region.where(constant.ratio(d - d.printed - d.radius), NONPOSITIVE))
    for gap in gaps:
        coefficients = Ratio(ring, reduced(ring.ratio(gap)).numerator).collect(moving).values()
        facts += [region.where(constant.ratio(c.expanded()), ZERO) for c in coefficients]
    possible = solver.solve(all_of(*facts), solver.THOROUGH).possible
    # Of a transcendental constant the solver knows only bounds, which can show no more than a mismatch.
    algebraic = all(s.is_Symbol or isinstance(s, sp.CRootOf) or _is_radical(s) for s in constant.symbols)
    return possible if algebraic or not possible else None


def _is_radical(kernel: sp.Expr) -> bool:
    return kernel.is_Pow and kernel.exp.is_Rational


def _changes_sign(gap: sp.Expr, decimal: Rounded) -> bool:
    ends = {sign(gap.xreplace({decimal: decimal.printed + side * decimal.radius})) for side in (1, -1)}
    return gap.is_polynomial(decimal) is True and ANY not in ends and (len(ends) == 2 or ZERO in ends)
