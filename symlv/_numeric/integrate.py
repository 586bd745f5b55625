"""Adaptive integration in floating point, which says why it stopped and keeps what it had computed.

A species whose rate is a multiple of itself is integrated in logarithms. One with inflow or harvest is integrated as
it is, under a purely relative error control. Either way a population of 1e-100 has as many good digits as one of 1.
"""

from __future__ import annotations

import math
import time
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from symlv._model.model import Model
from symlv._numeric.field import UNDEFINED, Field, Function, absent, compiled
from symlv._numeric.switching import stretches, timed_steps

Array: TypeAlias = NDArray[np.float64]

TOLERANCE = 1e-12
MOST_STEPS = 500_000
LARGEST = 1e250

_FLOOR = 1e-115
_REJECTED = 1e100
"""The rate given for a trial point where there is none, so that the solver takes a shorter step."""
_FAULTS = (ArithmeticError, ValueError, TypeError)


@dataclass(frozen=True)
class Trajectory:
    """`states` has a row for each of `times` and a column for each variable."""

    times: Array
    states: Array
    stopped: str = ""
    """Why it ended early, as a sentence."""
    steps: int = 0
    exact: tuple[tuple[Any, ...], ...] = ()
    """The states as mpmath numbers, where they were computed with more digits than a float has."""
    singular: bool = False
    """Whether the solution itself ends, and not merely the work allowed or the range of floats."""


def integrate(
    model: Model,
    values: Mapping[sp.Symbol, sp.Expr],
    start: Mapping[sp.Symbol, sp.Expr],
    times: Sequence[float] | Array,
    *,
    tolerance: float = TOLERANCE,
    solver: str = "LSODA",
    most_steps: int = MOST_STEPS,
    seconds: float = math.inf,
    every_step: bool = False,
) -> Trajectory:
    """The solution that is at `start` at the first of `times`. Every parameter and variable needs a number.

    LSODA changes between Adams and backward differentiation formulas as stiffness comes and goes.
    "DOP853" and "Radau" are Runge-Kutta methods, for a second opinion. With `every_step` the rows are
    the solver's own steps between the first and the last of `times`.
    """
    deadline = time.monotonic() + seconds
    grid = np.asarray(times, dtype=float)
    first = np.array([float(start[x]) for x in model.variables])
    if len(grid) > 1 and timed_steps(model):

        def stretch(part: Model, state: Array, due: Array, used: int) -> Trajectory:
            at = {x: sp.Rational(v) for x, v in zip(model.variables, state.tolist(), strict=True)}
            left = deadline - time.monotonic()
            return integrate(
                part,
                values,
                at,
                due,
                tolerance=tolerance,
                solver=solver,
                most_steps=most_steps - used,
                seconds=left,
                every_step=every_step,
            )

        return _in_stretches(stretches(model, values, grid[0], grid[-1]), stretch, first, grid, every_step=every_step)
    zero = absent(model, values, start)
    positive = frozenset(x for x, v in zip(model.variables, first, strict=True) if v > 0 and x not in model.real)
    if len(zero) == len(first) or len(grid) == 1:
        return Trajectory(grid, np.tile(first, (len(grid), 1)))
    known = dict.fromkeys(zero, sp.S.Zero) | {p: sp.S(v) for p, v in values.items()}
    if any(rate.xreplace(known).has(*UNDEFINED, sp.I) for rate in model.equations.values()):
        return Trajectory(grid[:1], first[None, :], undefined_at(grid[0]), singular=True)
    field = compiled(model, zero, positive)
    columns = [model.variables.index(x) for x in field.variables]
    run = _Run(field, [float(values[p]) for p in model.parameters], first[columns], grid, model.real, tolerance)
    run.path = [(0.0, run.rows[0])] if every_step else None
    with np.errstate(all="ignore"), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        stopped = run.advance(solver, most_steps, deadline)
        found = np.array([u for _, u in run.path] if run.path else run.rows)
        found = np.where(field.logarithmic, np.exp(found), np.where(run.populations, np.maximum(found, 0), found))
    states = np.zeros((len(found), len(first)))
    states[:, columns] = found
    states[0] = first
    reached = grid[0] + np.array([t for t, _ in run.path]) if run.path else grid[: len(states)]
    return Trajectory(reached, states, stopped, run.steps, singular=run.singular)


def _in_stretches(
    parts: Iterable[tuple[float, float, Model]],
    solve: Callable[[Model, Array, Array, int], Trajectory],
    state: Array,
    grid: Array,
    *,
    every_step: bool,
) -> Trajectory:
    """One run from each switch to the next."""
    times, states, steps = [grid[:1]], [state[None, :]], 0
    for left, right, part in parts:
        inner = grid[np.searchsorted(grid, left, side="right") : np.searchsorted(grid, right)]
        run = solve(part, state, np.array([left, *inner, right]), steps)
        kept = (run.times > left) & (every_step | np.isin(run.times, grid))
        times.append(run.times[kept])
        states.append(run.states[kept])
        state, steps = run.states[-1], steps + run.steps
        if run.stopped:
            break
    return Trajectory(np.concatenate(times), np.concatenate(states), run.stopped, steps, singular=run.singular)


def undefined_at(t: float) -> str:
    return f"The equations have a pole or no real value at t = {t:.6g}."


def out_of_time(t: float) -> str:
    return f"The time limit ran out at t = {t:.6g}."


def too_large(name: object, t: float) -> str:
    return f"The solution blows up or grows without bound: {name} passes {LARGEST:g} in size near t = {t:.6g}."


def at_pole(t: float) -> str:
    return f"The solution reaches a pole of the equations near t = {t:.6g}: a denominator vanishes there."


class _Run:
    """Time is counted from the start, where steps may be far shorter than the spacing of floats around it."""

    def __init__(
        self,
        field: Field,
        parameters: list[float],
        first: Array,
        grid: Array,
        real: frozenset[sp.Symbol],
        tolerance: float,
    ) -> None:
        self.field, self.parameters, self.tolerance = field, parameters, max(tolerance, 3e-14)
        self.origin, self.grid = float(grid[0]), grid - grid[0]
        self.populations = [x not in real for x in field.variables]
        self.rows = [np.array([math.log(v) if log else v for v, log in zip(first, field.logarithmic, strict=True)])]
        self.steps, self.singular = 0, False
        self.path: list[tuple[float, Array]] | None = None
        self.ceilings = [math.log(LARGEST) if log else LARGEST for log in field.logarithmic]
        self.peaks = {k: float(first[k]) for k, log in enumerate(field.logarithmic) if self.populations[k] and not log}
        """The largest value so far of each population that could turn negative."""
        scale = max((abs(v) for v, x in zip(first, field.variables, strict=True) if x in real), default=0) or 1
        self.absolute = [
            self.tolerance if log else _FLOOR if population else self.tolerance * min(scale, 1) / 1000
            for log, population in zip(field.logarithmic, self.populations, strict=True)
        ]
        if field.jumps:
            # No step across a jump in the rate is short enough for a relative error at zero.
            self.absolute = [max(bound, self.tolerance) for bound in self.absolute]

    def _evaluate(self, function: Function, t: float, u: Array) -> Array | None:
        try:
            result = np.array(function(self.origin + float(t), u.tolist(), self.parameters), dtype=float)
        except _FAULTS:
            return None
        return result if np.isfinite(result).all() else None

    def _rates(self, t: float, u: Array) -> Any:
        try:
            rates = self.field.rates(self.origin + float(t), u.tolist(), self.parameters)
            if math.isfinite(sum(rates)):
                return rates
        except _FAULTS:
            pass
        return [_REJECTED] * len(u)

    def _jacobian(self, t: float, u: Array) -> Array:
        matrix = self._evaluate(self.field.jacobian, t, u)
        return np.zeros((len(u), len(u))) if matrix is None else matrix

    def _denominators(self, t: float, u: Array) -> Array | None:
        return None if self.field.denominators is None else self._evaluate(self.field.denominators, t, u)

    def advance(self, method: str, most_steps: int, deadline: float) -> str:
        """Fill `rows`, and return the reason if that ends early."""
        import scipy.integrate

        grid, first = self.grid, self.rows[0]
        if self._evaluate(self.field.rates, 0, first) is None:
            return self._singular(0, undefined_at(self.origin))
        options: dict[str, Any] = {} if method == "DOP853" else {"jac": self._jacobian}
        # A solver at rest would stride over a pulse of forcing.
        options["max_step"] = grid[-1] / 100
        solver = getattr(scipy.integrate, method)(
            self._rates, 0.0, first, grid[-1], rtol=self.tolerance, atol=self.absolute, **options
        )
        sides, crawling = self._denominators(0, first), 0
        while len(self.rows) < len(grid):
            t, u = solver.t, solver.y
            if self.steps >= most_steps:
                return f"The limit of {most_steps} steps was reached at t = {self.origin + t:.6g}."
            if time.monotonic() > deadline:
                return out_of_time(self.origin + t)
            solver.step()
            self.steps += 1
            crawling = crawling + 1 if solver.t - t <= 1e-14 * t else 0
            if solver.status == "failed" or crawling > 50 or not math.isfinite(solver.y.sum()):
                return self._singular(t, self._diagnosis(t, u, sides))
            if sides is not None and ((now := self._denominators(solver.t, solver.y)) is None or min(now * sides) < 0):
                return self._singular(t, at_pole(self.origin + t))
            end, reason = self._departure(solver)
            if self.path and not reason:
                self.path.append((solver.t, solver.y.copy()))
            elif self.path:
                self.path.append((end, solver.dense_output()(end)))
            if end >= grid[len(self.rows)]:
                due = grid[len(self.rows) : np.searchsorted(grid, end, side="right")]
                self.rows.extend(solver.dense_output()(due).T)
            if reason and len(self.rows) < len(grid):
                return reason
        return ""

    def _departure(self, solver: Any) -> tuple[float, str]:
        """How far the last step is good, and why no further if it has left the state space or the range of floats."""
        state = solver.y.tolist()
        for k, peak in self.peaks.items():
            self.peaks[k] = max(peak, state[k])
            if state[k] < -1000 * self.tolerance * peak - _FLOOR * 1000:
                t, name = _crossing(solver, k, 0), self.field.variables[k]
                self.singular = True
                remedy = f'If it may be negative, add the line "real: {name}" to the model.'
                return t, f"{name} reaches zero at t = {self.origin + t:.6g} and would turn negative. {remedy}"
        for k, value in enumerate(state):
            if (value if self.field.logarithmic[k] else abs(value)) > self.ceilings[k]:
                t = _crossing(solver, k, math.copysign(self.ceilings[k], value))
                return t, too_large(self.field.variables[k], self.origin + t)
        return solver.t, ""

    def _singular(self, t: float, reason: str) -> str:
        """Drop the rows that are as near to a singularity as the error in its time."""
        self.singular = True
        trusted = t * (1 - min(1e4 * self.tolerance, 1e-3))
        del self.rows[max(1, int(np.searchsorted(self.grid, trusted, side="right"))) :]
        return reason

    def _diagnosis(self, t: float, u: Array, sides: Array | None) -> str:
        """Why the steps have shrunk to nothing."""
        when, now = self.origin + t, self._denominators(t, u)
        if sides is not None and now is not None and min(abs(now / sides)) < 1e-3:
            return at_pole(when)
        rates, first = self._rates(t, u), self.rows[0]
        for k in sorted(range(len(u)), key=lambda k: -abs(rates[k])):
            name, log = self.field.variables[k], self.field.logarithmic[k]
            grown = u[k] > first[k] + 3 if log else abs(u[k]) > 20 * abs(first[k]) and rates[k] * u[k] > 0
            if grown and t * (rates[k] if log else rates[k] / u[k]) > 1e9:
                return f"The solution blows up near t = {when:.6g}: {name} grows faster than any step can follow."
        for k, peak in self.peaks.items():
            if peak and u[k] < 1e-6 * peak:
                return f"{self.field.variables[k]} reaches zero near t = {when:.6g}, where the equations are singular."
        for k in (k for k, log in enumerate(self.field.logarithmic) if log and min(row[k] for row in self.rows) < -1e4):
            name = self.field.variables[k]
            return (
                f"Near t = {when:.6g} the swings outgrow the arithmetic: {name} has been below 1e-4000, as "
                "near a heteroclinic cycle."
            )
        return f"The step size vanishes near t = {when:.6g}: the equations are singular there, or change too abruptly."


def _crossing(solver: Any, k: int, level: float) -> float:
    """The last time in the latest step before a coordinate passes a level."""
    between, low, high = solver.dense_output(), solver.t_old, solver.t
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (low, middle) if (between(middle)[k] > level) == (solver.y[k] > level) else (middle, high)
    return float(low)
