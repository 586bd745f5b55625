"""Questions of real algebra, put to z3's complete procedure under a limit on its work."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import flint
import sympy as sp

from symlv._algebra import worker
from symlv._algebra.conditions import NONZERO, RELATIONS, ZERO, AllOf, Atom, Condition, Opaque
from symlv._algebra.ring import Irreducible, rational


@dataclass(frozen=True)
class Effort:
    """How hard to try. `steps` is z3's own count of work, so the answer does not depend on the machine's speed."""

    steps: int
    seconds: float
    terms: int
    """A polynomial with more terms is treated as an unknown of its own."""


QUICK = Effort(steps=30_000, seconds=2, terms=40)
MODERATE = Effort(steps=400_000, seconds=3, terms=200)
THOROUGH = Effort(steps=3_000_000, seconds=10, terms=600)


@dataclass(frozen=True)
class Answer:
    """`possible` is None where the solver gave up. `values` is a solution, by generator, where it found one."""

    possible: bool | None
    values: dict[int, sp.Expr] | None = None


def solve(condition: Condition, effort: Effort, *, witness: bool = False) -> Answer:
    """Whether real values of the generators satisfy the condition."""
    script = _Script(effort)
    assertion = script.formula(condition)
    generators = sorted(script.generators)
    names = [f"g{i}" for i in generators]
    text = "".join(f"(declare-const {name} Real)" for name in (*names, *script.unknowns.values()))
    reply = worker.call(
        "satisfy", effort.seconds + 2, f"{text}(assert {assertion})", effort.steps, effort.seconds, names * witness
    )
    outcome, values = reply or ("unknown", [])
    if outcome == "unsat":
        return Answer(False)
    if outcome != "sat" or script.unknowns:
        return Answer(None)
    return Answer(True, dict(zip(generators, map(_exact, values), strict=True)) if witness else None)


def _exact(value: Any) -> sp.Expr:
    if isinstance(value, str):
        return rational(flint.fmpq(value))
    polynomial, near = sp.Poly([_exact(c) for c in reversed(value[0])], sp.Dummy("s")), _exact(value[1])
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
        if len(factor.polynomial) > self.effort.terms or factor.polynomial.total_degree() > 200:
            return self._unknown(factor)
        self.generators |= factor.generators
        terms = (
            f"(* {c if c > 0 else f'(- {-c})'}{''.join(f' g{i}' * int(k) for i, k in enumerate(powers) if k)})"
            for powers, c in factor.polynomial.terms()
        )
        return f"(+ 0 {' '.join(terms)})"
