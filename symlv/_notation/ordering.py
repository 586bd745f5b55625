"""The order in which a person writes the factors of a product and the terms of a sum."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

import sympy as sp

from symlv._notation.formulas import EIGENVALUE, TIME
from symlv._notation.names import GREEK, split, undecorated

Key: TypeAlias = tuple[Any, ...]

_HIGHEST = 1000
_GREEK_ORDER = {word: index for index, word in enumerate(GREEK)}
_NUMBER, _UNIT, _CONSTANT, _PARAMETER, _OTHER, _WEIGHT, _VARIABLE, _SUM, _ROOT = range(9)
_EIGENVALUE, _POLYNOMIAL, _EXP, _CALL = range(9, 13)


class _Degrees(NamedTuple):
    """The degree in the eigenvalue, and the variables by their places in the model, one for each power."""

    eigenvalue: int
    variables: tuple[int, ...]


def is_negative(term: sp.Basic) -> bool:
    """Whether the term is written with a minus in front. Says nothing of its value."""
    if term.is_Mul:
        return sum(map(is_negative, term.args)) % 2 == 1
    if term.is_Rational:
        return term.p < 0
    return term is sp.S.NegativeInfinity or (term.is_Float and term._mpf_[0] == 1)


def _alphabetical(name: str) -> Key:
    stem, parts = split(name)
    runs = [run for part in parts for run in re.findall(r"[0-9]+|[^0-9]+", part)]
    return _GREEK_ORDER.get(stem, len(GREEK)), stem.lower(), stem.swapcase(), [run.rjust(9, "0") for run in runs], name


class Order:
    def __init__(self, variables: Sequence[str], parameters: Sequence[str]) -> None:
        self._parameters = set(parameters)
        self._places = {name: place for place, name in enumerate(variables)}
        if TIME.name not in self._parameters:
            self._places.setdefault(TIME.name, len(variables))
        self._keys: dict[sp.Basic, Key] = {}
        self._known_degrees: dict[sp.Basic, _Degrees] = {}

    def factors(self, factors: Sequence[sp.Basic]) -> list[sp.Basic]:
        return sorted(factors, key=self._factor_key)

    def terms(self, terms: Sequence[sp.Basic]) -> list[sp.Basic]:
        if any(self._has_logarithm(term) for term in terms):
            ordered = sorted(terms, key=self._logarithmic_key)
        else:
            ordered = sorted(terms, key=self._term_key)
            if unknown := self._unknown(terms):
                ordered.sort(key=lambda term: (-self._degrees(term).eigenvalue, -_powers(term).get(unknown, 0)))
        if len(ordered) == 2:
            first, second = ordered
            if is_negative(first) and not is_negative(second) and sp.I not in sp.Mul.make_args(second):
                return [second, first]
            if second is sp.S.One and self._degrees(first) == (0, ()):
                return [second, first]
        return ordered

    def _unknown(self, terms: Sequence[sp.Basic]) -> sp.Symbol | None:
        """The one symbol from outside the model that the sum is a polynomial in, such as an implicit root."""
        if not self._parameters and len(self._places) == 1:
            return None
        powers = {pair for term in terms for pair in _powers(term).items() if self._factor_key(pair[0])[0] == _OTHER}
        repeated = [symbol for symbol, count in Counter(symbol for symbol, _ in powers).items() if count > 1]
        return repeated[0] if len(repeated) == 1 else None

    def _factor_key(self, factor: sp.Basic) -> Key:
        key = self._keys.get(factor)
        if key is None:
            key = self._keys[factor] = self._new_factor_key(factor)
        return key

    def _new_factor_key(self, factor: sp.Basic) -> Key:
        """(rank, place within the rank, minus the power): equal bases fall in their powers."""
        if factor.is_Number:
            return _NUMBER, (), 0
        if factor is sp.I:
            return _UNIT, (), 0
        if factor == EIGENVALUE:
            return _EIGENVALUE, (), -1
        if factor.is_Symbol:
            stem = undecorated(factor.name)
            if stem in self._places:
                return _VARIABLE, (self._places[stem], stem == factor.name, factor.name), -1
            return _PARAMETER if stem in self._parameters else _OTHER, _alphabetical(factor.name), -1
        if factor.is_Pow:
            base, exponent = factor.args
            rank, place, _ = self._factor_key(base)
            if exponent.is_Rational and exponent.q == 2 and abs(exponent.p) == 1:
                return _CONSTANT if base.is_Number else _ROOT, (rank, place), 0
            return max(rank, _CONSTANT), place if rank > _CONSTANT else (), -exponent.p if exponent.is_Integer else 0
        if factor.is_Atom:
            return _CONSTANT, (), 0
        degrees = self._degrees(factor)
        if factor.is_Add or factor.is_Mul:
            terms = sorted(map(self._term_key, sp.Add.make_args(factor)))
            varying = any(self._degrees(term).variables for term in factor.args)
            spelling = sorted((key[1:3], key[-1]) for key in terms)
            rank = _POLYNOMIAL if degrees.eigenvalue else _SUM if varying else _WEIGHT
            return rank, (degrees.eigenvalue, varying, len(terms), spelling), -1
        return _EXP if isinstance(factor, sp.exp) else _CALL, (degrees.variables, type(factor).__name__), -1

    def _term_key(self, term: sp.Basic) -> Key:
        eigenvalue, variables = self._degrees(term)
        keys = sorted(self._factor_key(factor) for factor in sp.Mul.make_args(term) if not factor.is_Number)
        ranks = {key[0] for key in keys}
        late = 2 if _UNIT in ranks else 1 if _ROOT in ranks or _CONSTANT in ranks else 0
        return -eigenvalue, len(variables), variables, late, is_negative(term), not keys, keys

    def _logarithmic_key(self, term: sp.Basic) -> Key:
        variables = self._degrees(term).variables
        return not variables, sorted(set(variables)), self._has_logarithm(term), self._term_key(term)

    def _has_logarithm(self, term: sp.Basic) -> bool:
        return any(type(factor) is sp.log and self._degrees(factor).variables for factor in sp.Mul.make_args(term))

    def _degrees(self, expression: sp.Basic) -> _Degrees:
        degrees = self._known_degrees.get(expression)
        if degrees is None:
            degrees = self._known_degrees[expression] = self._new_degrees(expression)
        return degrees

    def _new_degrees(self, expression: sp.Basic) -> _Degrees:
        """A bracket counts as its lowest term and a denominator not at all, so rx(1 - x/K) has degree one."""
        if expression.is_Symbol:
            place = self._places.get(undecorated(expression.name))
            return _Degrees(1, ()) if expression == EIGENVALUE else _Degrees(0, () if place is None else (place,))
        parts = [self._degrees(argument) for argument in expression.args]
        if expression.is_Mul:
            return _Degrees(sum(p.eigenvalue for p in parts), tuple(sorted(v for p in parts for v in p.variables)))
        if expression.is_Add:
            lowest = min((part.variables for part in parts), key=lambda variables: (len(variables), variables))
            return _Degrees(max(part.eigenvalue for part in parts), lowest)
        if expression.is_Pow and expression.exp.is_Integer:
            power = max(expression.exp.p, 0)
            return _Degrees(parts[0].eigenvalue * power, tuple(sorted(parts[0].variables * min(power, _HIGHEST))))
        inside = {place for symbol in expression.free_symbols for place in self._degrees(symbol).variables}
        return _Degrees(0, tuple(sorted(inside)))


def _powers(term: sp.Basic) -> dict[sp.Symbol, int]:
    pairs = (factor.args if factor.is_Pow else (factor, sp.S.One) for factor in sp.Mul.make_args(term))
    return {base: exponent.p for base, exponent in pairs if base.is_Symbol and exponent.is_Integer and exponent.p > 0}
