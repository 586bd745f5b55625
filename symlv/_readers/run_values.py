"""The numbers that a simulation needs: a value for each parameter, a start, and times."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import sympy as sp

from symlv._model.assumptions import show
from symlv._model.errors import InputError, Place, SymlvError
from symlv._model.model import Model
from symlv._model.specialise import resolved
from symlv._model.validation import by_name, find, numbers_for, several
from symlv._readers.options import read_values

Values = dict[sp.Symbol, sp.Expr]


def values_and_start(model: Model, set: Any, start: Any) -> tuple[Values, Values]:
    """For a model in plain symbols, whose own numbers are the defaults. `start` may also list numbers in order."""
    if not isinstance(start, Mapping):
        start = several(start)
        if len(start) == 1 and isinstance(start[0], str) and "=" not in start[0]:
            start = start[0].split(",")
        if start and not any(isinstance(item, Mapping) or "=" in str(item) for item in start):
            if len(start) != len(model.variables):
                names = ", ".join(map(str, model.variables))
                raise InputError("The start does not name its variables.", f"Give {names} as in x=6,y=3.")
            start = dict(zip(model.variables, start, strict=True))
    values = _numbers(model, set, "--set", model.parameters, model.values, {})
    first = _numbers(model, start, "--start", model.variables, model.start, values)
    missing = {
        "--set": [p for p in model.parameters if p not in values],
        "--start": [x for x in model.variables if x not in first],
    }
    if any(missing.values()):
        words = {"--set": "value", "--start": "starting value"}
        cause = " and ".join(f"no {words[k]} for {', '.join(map(str, names))}" for k, names in missing.items() if names)
        remedy = " ".join(f"{k} {','.join(f'{s}=1' for s in names)}" for k, names in missing.items() if names)
        raise InputError(f"There is {cause}.", f'Give numbers as in {remedy}, or in the lines "set:" and "start:".')
    for condition in model.assumptions:
        if condition.xreplace(values).doit() is sp.false:
            raise InputError(f"The values break the assumption {show(condition)}.", "Change them, or remove it.")
    return values, first


def positive_number(given: Any, option: str, model: Model) -> sp.Expr:
    """Such as 50, "1/3" or "2*pi"."""
    try:
        (number,) = _read([{option.strip("-"): given}], model).values()
    except SymlvError as error:
        raise InputError(error.cause, error.remedy, Place(option)) from None
    if not (number.is_number and number.is_positive and 1e-200 < float(number) < 1e200):
        raise InputError(f'"{given}" is not a positive number of usable size.', "Give one such as 0.5.", Place(option))
    return number


def _read(options: list[Any], model: Model) -> Values:
    """With pi for π, unless the model has that name."""
    pi = sp.Symbol("pi")
    if pi in (*model.parameters, *model.variables):
        return read_values(options, model)
    values = read_values(options, model._with(parameters=(*model.parameters, pi)))
    return {name: value.xreplace({pi: sp.pi}) for name, value in values.items()}


def _numbers(
    model: Model, given: Any, option: str, symbols: Sequence[sp.Symbol], own: Mapping[sp.Symbol, sp.Expr], known: Values
) -> Values:
    kind = "parameter" if option == "--set" else "variable"
    try:
        options = [item for item in ([given] if isinstance(given, Mapping) else several(given)) if item != "all"]
        table = by_name(symbols)
        named = {find(name, table, kind): value for name, value in _read(options, model).items()}
        merged = resolved({s: value.xreplace(known) for s, value in (dict(own) | named).items()})
        numbers = numbers_for(merged, symbols, model.real, kind)
    except SymlvError as error:
        raise InputError(error.cause, error.remedy, Place(option)) from None
    for symbol, number in numbers.items():
        if number != 0 and not 1e-300 < abs(float(number)) < 1e250:
            raise InputError(f"The value of {symbol} is beyond the range of floats.", "Rescale it.", Place(option))
    return numbers
