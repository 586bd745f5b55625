"""The work that every tool is given.

On each face of x_i' = x_i (r_i + Σ a_ij x_j) it is the equilibrium, in lowest terms. With `stability` it is also the
invasion rates, the characteristic coefficients of the block of the species present, and that block's Hurwitz minors
of Liénard and Chipart: "expanded" in the parameters, or "named" in the coordinates. Nothing is proved or printed.
The sum of all the answers at one rational point shows that the tools agree.
"""

import itertools
from dataclasses import dataclass

import sympy as sp

import symlv

FAMILIES = {"chain": "self-limited-chain", "dense": "competition"}


@dataclass(frozen=True)
class Problem:
    family: str
    size: int
    stability: str = ""

    @property
    def model(self):
        return symlv.read(f"{FAMILIES[self.family]}-{self.size}")

    @property
    def coefficients(self):
        """The growth rates and the interactions."""
        model = self.model
        rates = [sp.cancel(rate / x) for x, rate in model.equations.items()]
        matrix, constants = sp.linear_eq_to_matrix(rates, model.variables)
        return list(-constants), matrix.tolist()

    @property
    def faces(self):
        return [face for k in range(self.size + 1) for face in itertools.combinations(range(self.size), k)]

    @property
    def point(self):
        model = self.model
        return {s: sp.Integer(sp.prime(k + 1)) for k, s in enumerate((*model.parameters, *model.variables))}


def minor_orders(degree):
    return range(degree - 1, 1, -2)
