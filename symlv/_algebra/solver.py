"""Questions of real algebra, put to z3's complete procedure under a limit on its work."""

from __future__ import annotations

import threading
from dataclasses import dataclass
from typing import Any

import sympy as sp

from symlv._algebra.conditions import NONZERO, RELATIONS, ZERO, AllOf, Atom, Condition, Opaque
from symlv._algebra.ring import Irreducible

_LOCAL = threading.local()


@dataclass(frozen=True)
class Effort:
    """How hard to try. `steps` is z3's own count of work, so the answer does not depend on the machine's speed."""

    steps: int
    seconds: float
    terms: int
    """A polynomial with more terms is treated as an unknown of its own."""


QUICK = Effort(steps=30_000, seconds=2, terms=40)
THOROUGH = Effort(steps=3_000_000, seconds=10, terms=600)


@dataclass(frozen=True)
class Answer:
    """`possible` is None where the solver gave up. `values` is a solution, by generator, where it found one."""

    possible: bool | None
    values: dict[int, sp.Expr] | None = None


def solve(condition: Condition, effort: Effort, *, witness: bool = False) -> Answer:
    """Whether real values of the generators satisfy the condition."""
    import z3

    script = _Script(effort)
    assertion = script.formula(condition)
    names = [f"g{i}" for i in sorted(script.generators)] + list(script.unknowns.values())
    if not hasattr(_LOCAL, "context"):
        _LOCAL.context = z3.Context()
    # A solution must not depend on what the context was asked before.
    context = z3.Context() if witness else _LOCAL.context
    solver = z3.Tactic("qfnra-nlsat", context).solver()
    solver.set(rlimit=effort.steps, timeout=int(effort.seconds * 1000), ctrl_c=False)
    solver.from_string("".join(f"(declare-const {name} Real)" for name in names) + f"(assert {assertion})")
    outcome = solver.check()
    if outcome == z3.unsat:
        return Answer(False)
    if outcome != z3.sat or script.unknowns:
        return Answer(None)
    if not witness:
        return Answer(True)
    model = solver.model()
    return Answer(True, {i: _exact(model.eval(z3.Real(f"g{i}", context), True)) for i in script.generators})


def _exact(value: Any) -> sp.Expr:
    import z3

    if z3.is_rational_value(value):
        return sp.Rational(value.numerator_as_long(), value.denominator_as_long())
    polynomial = sp.Poly([_exact(c) for c in reversed(value.poly())], sp.Symbol("s"))
    near = _exact(value.approx(40))
    return min(polynomial.real_roots(), key=lambda root: abs(root.evalf(50) - near))


class _Script:
    """Writes a condition in SMT-LIB, and notes the names that it uses."""

    def __init__(self, effort: Effort) -> None:
        self.effort = effort
        self.generators: set[int] = set()
        self.unknowns: dict[object, str] = {}

    def formula(self, condition: Condition) -> str:
        if isinstance(condition, Atom | Opaque):
            if isinstance(condition, Atom):
                value = f"(* 1 {' '.join(map(self._polynomial, condition.factors))})"
            else:
                value = self._unknown(condition.label)
            relation = {ZERO: "=", NONZERO: "distinct"}.get(condition.signs) or RELATIONS[condition.signs]
            return f"({relation} {value} 0)"
        head = "and true" if isinstance(condition, AllOf) else "or false"
        return f"({head} {' '.join(map(self.formula, condition.parts))})"

    def _unknown(self, key: object) -> str:
        return self.unknowns.setdefault(key, f"u{len(self.unknowns)}")

    def _polynomial(self, factor: Irreducible) -> str:
        if len(factor.polynomial) > self.effort.terms:
            return self._unknown(factor)
        self.generators |= factor.generators
        terms = (
            f"(* {c if c > 0 else f'(- {-c})'}{''.join(f' g{i}' * int(k) for i, k in enumerate(powers) if k)})"
            for powers, c in factor.polynomial.terms()
        )
        return f"(+ 0 {' '.join(terms)})"
