"""The time limit, as users give it and as the parts of a result keep to it."""

from __future__ import annotations

import numbers
from collections.abc import Callable
from functools import cached_property, wraps
from typing import Any, TypeVar

from symlv._algebra.budget import Budget
from symlv._model.errors import InputError, TimeLimitError

T = TypeVar("T")


def budget_of(timeout: float | None) -> Budget:
    if timeout is not None and (not isinstance(timeout, numbers.Real) or not 0 < timeout < 1e9):
        raise InputError(f"The time limit is {timeout!r}.", "Give a positive number of seconds.")
    return Budget(None if timeout is None else float(timeout))


def budgeted(method: Callable[[Any], T]) -> cached_property[T]:
    """A part that is computed on first use, under the `_budget` of its owner."""

    @wraps(method)
    def limited(owner: Any) -> T:
        done = owner._budget.attempt(f"the {method.__name__}".replace("_", " "), lambda: [method(owner)])
        if done is None:
            raise TimeLimitError(
                f'"{method.__name__}" was cut short by the limit on time or size.', "Raise the timeout."
            )
        return done[0]

    return cached_property(limited)
