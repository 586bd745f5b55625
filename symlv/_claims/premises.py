"""What must be so for a claim to say anything."""

from __future__ import annotations

import sympy as sp

from symlv._claims.claim import Claim
from symlv._claims.comparison import Pair, compare, formulas_of
from symlv._claims.finding import Verdict
from symlv._claims.prover import Prover
from symlv._claims.setting import Setting, contradiction
from symlv._notation.formulas import Rate


def check_premises(claim: Claim) -> None:
    setting = claim.setting
    if Prover(setting, (), setting.conditions).is_empty:
        raise contradiction(claim.entry, [*setting.model.assumptions, *setting.conditions])
    if setting.on and claim.needs_invariance:
        pairs = tangency(setting)
        if compare(Prover(setting, formulas_of(pairs)), pairs, ()).verdict is not Verdict.PROVED:
            where = ", ".join(f"{x} = {value}" for x, value in setting.on.items())
            raise claim.entry.error(
                "on",
                f"The set {where} is not shown to be invariant, so there is no reduced system on it.",
                'Remove "on", or test the set with a claim of the kind "invariant_set".',
            )


def tangency(setting: Setting) -> list[Pair]:
    """The rates that must vanish for the set of `on` to be invariant."""
    gaps = ((x - value, setting.restricted[x] - setting.along(value)) for x, value in setting.on.items())
    return [Pair(("On that set ", Rate(gap)), rate, sp.S.Zero) for gap, rate in gaps]
