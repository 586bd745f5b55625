"""What every kind of claim provides."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import ClassVar

import sympy as sp

from symlv._claims.entry import Entry
from symlv._claims.finding import Agreement, Finding, Prose
from symlv._claims.point import Point
from symlv._claims.setting import Setting
from symlv._model.model import Model
from symlv._numeric.precise import Numbers


class Claim(ABC):
    """Reading a claim raises an error for each mistake in it, so that deciding it raises none."""

    required: ClassVar[tuple[str, ...]]
    optional: ClassVar[tuple[str, ...]] = ()
    needs_invariance: ClassVar[bool] = True
    """Whether `on` must name an invariant set for the claim to have a meaning."""

    sampling_supports: ClassVar[bool] = True
    """Whether `observe` can find the claim to hold with no help from the exact route."""
    premises_checked = False
    point: Point
    """Only in a claim that is made at one."""
    locates: ClassVar[bool] = False
    """Whether all it says of the point is that an equilibrium lies there."""
    linearises: ClassVar[bool] = False
    """Whether it rests on the Jacobian at the point."""

    def __init__(self, entry: Entry, model: Model, fixed: Mapping[sp.Symbol, sp.Expr] | None = None) -> None:
        self.entry = entry
        self.setting = Setting(entry, model, constants=self.constants(model), fixed=fixed)
        self.read()

    @property
    def has_point(self) -> bool:
        return "at" in self.entry and isinstance(vars(self).get("point"), Point)

    def constants(self, model: Model) -> dict[sp.Symbol, bool]:
        """Names that need no declaring, each with whether it is positive."""
        return {}

    @abstractmethod
    def read(self) -> None: ...

    @abstractmethod
    def stated(self) -> Prose:
        """The claim as a sentence, with its formulas as they were typed."""

    @abstractmethod
    def decide(self) -> Finding: ...

    @abstractmethod
    def observe(self, at: Numbers) -> Agreement | None:
        """The second route, which may use no result of `decide`. None where the claim is not made."""
