"""Determinants of the submatrices of one matrix, sharing their work."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from typing import TypeAlias

import flint

from symlv._algebra.ring import Polynomial, Ratio, Ring, common_denominator, times

Matrix: TypeAlias = Sequence[Sequence[Ratio]]
Indices: TypeAlias = tuple[int, ...]


class Minors:
    """Laplace expansion along the sparsest row, remembered. No pivot is divided by.

    On a chain this is the three-term recurrence; on a dense symbolic matrix it makes no
    term that the answer lacks, where elimination would build and cancel far larger ones.
    """

    def __init__(self, ring: Ring, matrix: Matrix) -> None:
        self.ring = ring
        self._scales = [common_denominator(ring, row) for row in matrix]
        self._rows = [
            {j: entry.numerator * (scale / entry.denominator) for j, entry in enumerate(row) if entry}
            for row, scale in zip(matrix, self._scales, strict=True)
        ]
        numeric = all(entry.is_number for row in matrix for entry in row)
        self._numbers = [[entry.number for entry in row] for row in matrix] if numeric else None
        self._known: dict[tuple[Indices, Indices], Polynomial] = {((), ()): ring.unit}

    def minor(self, rows: Indices, columns: Indices) -> Ratio:
        """The determinant on some rows and columns, each in rising order."""
        scale = self.ring.unit
        for i in rows:
            scale *= self._scales[i]
        return Ratio(self.ring, self._expand(rows, columns), scale)

    def cramer(self, indices: Indices, last: int) -> list[Ratio]:
        """The numerators by which M[indices] x + M[:, last] = 0 is solved, over the principal minor."""
        return [
            self.minor(indices, (*indices[:k], *indices[k + 1 :], last)) * (-1) ** (len(indices) - k)
            for k in range(len(indices))
        ]

    def characteristic(self, indices: Indices) -> list[Ratio]:
        """The coefficients of det(λI − M) on some indices, highest power first: sums of principal minors."""
        if self._numbers is not None:
            matrix = flint.fmpq_mat([[self._numbers[i][j] for j in indices] for i in indices])
            return [self.ring.number(c) for c in reversed(matrix.charpoly().coeffs())]
        return [
            sum((self.minor(s, s) for s in itertools.combinations(indices, k)), self.ring.zero) * (-1) ** k
            for k in range(len(indices) + 1)
        ]

    def _expand(self, rows: Indices, columns: Indices) -> Polynomial:
        known = self._known.get((rows, columns))
        if known is not None:
            return known
        if self._numbers is not None:
            return self.ring.unit * flint.fmpq_mat([[self._numbers[i][j] for j in columns] for i in rows]).det()
        present = set(columns)
        k = min(reversed(range(len(rows))), key=lambda k: len(present.intersection(self._rows[rows[k]])))
        row, others = self._rows[rows[k]], rows[:k] + rows[k + 1 :]
        total = self.ring.zero.numerator
        for m, j in enumerate(columns):
            if j in row:
                term = times(row[j], self._expand(others, columns[:m] + columns[m + 1 :]))
                total = total - term if (k + m) % 2 else total + term
        self._known[rows, columns] = total
        return total


def irreducible_blocks(matrix: Matrix) -> list[Indices]:
    """The diagonal blocks of the matrix's block triangular form: its graph's strongly connected parts."""
    size = len(matrix)
    reach = [sum(1 << j for j in range(size) if i == j or matrix[i][j]) for i in range(size)]
    for k in range(size):
        reach = [mask | reach[k] if mask >> k & 1 else mask for mask in reach]
    return list(dict.fromkeys(tuple(j for j in range(size) if reach[j] == reach[i]) for i in range(size)))
