"""Unevaluated SymPy trees as nested tuples, because unpickling a tree would evaluate it."""

from __future__ import annotations

from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef


def pack(tree: sp.Basic) -> Any:
    if not tree.args or isinstance(tree, sp.And | sp.Or):
        return tree
    head = tree.name if isinstance(tree, AppliedUndef) else tree.func
    return (head, *map(pack, tree.args))


def unpack(packed: Any) -> sp.Basic:
    if not isinstance(packed, tuple):
        return packed
    head, *arguments = packed
    if isinstance(head, str):
        return sp.Function(head)(*map(unpack, arguments))
    return head(*map(unpack, arguments), evaluate=False)
