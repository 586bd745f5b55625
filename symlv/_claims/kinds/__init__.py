"""The kinds of claim, by their names in a claims file."""

from __future__ import annotations

from symlv._claims.claim import Claim
from symlv._claims.entry import Entry
from symlv._claims.kinds.bifurcation import BifurcationClaim
from symlv._claims.kinds.derivative import DerivativeClaim
from symlv._claims.kinds.eigenvalues import EigenvaluesClaim
from symlv._claims.kinds.equilibria import EquilibriaClaim
from symlv._claims.kinds.equilibrium import EquilibriumClaim
from symlv._claims.kinds.first_integral import FirstIntegralClaim
from symlv._claims.kinds.fit import FitClaim
from symlv._claims.kinds.invariant_set import InvariantSetClaim
from symlv._claims.kinds.jacobian import JacobianClaim
from symlv._claims.kinds.limit import LimitClaim
from symlv._claims.kinds.lyapunov import LyapunovClaim
from symlv._claims.kinds.orbit import OrbitClaim
from symlv._claims.kinds.periodic import PeriodicClaim
from symlv._claims.kinds.polynomial import PolynomialClaim
from symlv._claims.kinds.reduction import ReductionClaim
from symlv._claims.kinds.solution import SolutionClaim
from symlv._claims.kinds.stability import StabilityClaim
from symlv._claims.kinds.statement import NullclineClaim, StatementClaim
from symlv._claims.kinds.table import TableClaim
from symlv._model.names import suggestion

KINDS: dict[str, type[Claim]] = {
    "equilibrium": EquilibriumClaim,
    "equilibria": EquilibriaClaim,
    "jacobian": JacobianClaim,
    "characteristic_polynomial": PolynomialClaim,
    "eigenvalues": EigenvaluesClaim,
    "stability": StabilityClaim,
    "lyapunov_function": LyapunovClaim,
    "bifurcation": BifurcationClaim,
    "first_integral": FirstIntegralClaim,
    "derivative": DerivativeClaim,
    "solution": SolutionClaim,
    "orbit": OrbitClaim,
    "invariant_set": InvariantSetClaim,
    "reduction": ReductionClaim,
    "nullcline": NullclineClaim,
    "statement": StatementClaim,
    "table": TableClaim,
    "fit": FitClaim,
    "limit": LimitClaim,
    "periodic": PeriodicClaim,
}


def kind_of(entry: Entry) -> str:
    kind = "_".join(entry.text("kind").lower().replace("-", " ").split())
    kind = {
        "charpoly": "characteristic_polynomial",
        "orbit_equation": "orbit",
        "lyapunov": "lyapunov_function",
        "periodicity": "periodic",
    }.get(kind, kind)
    if kind not in KINDS:
        raise entry.error("kind", f'"{entry.text("kind")}" is not a kind of claim.', suggestion(kind, KINDS, "kinds"))
    return kind
