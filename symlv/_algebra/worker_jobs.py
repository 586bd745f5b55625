"""What the worker process runs: one JSON request to a line. It imports nothing of symlv."""

from __future__ import annotations

import faulthandler
import importlib
import json
import os
import sys
import threading
import time
from typing import Any


def satisfy(script: str, steps: int, seconds: float, wanted: list[str]) -> list[Any]:
    """ "sat", "unsat" or "unknown", and each wanted value: a fraction, or a polynomial and an approximate root."""
    import z3

    z3.set_param("memory_max_size", 3000)
    # A solution must not depend on what the context was asked before.
    context = z3.Context() if wanted else z3.main_ctx()
    solver = z3.Tactic("qfnra-nlsat", context).solver()
    solver.set(rlimit=steps, timeout=int(seconds * 1000), ctrl_c=False)
    solver.from_string(script)
    outcome = solver.check()
    if outcome != z3.sat:
        return [str(outcome), []]
    values = [solver.model().eval(z3.Real(name, context), True) for name in wanted]
    return [
        "sat",
        [
            v.as_string() if z3.is_rational_value(v) else [[c.as_string() for c in v.poly()], v.approx(40).as_string()]
            for v in values
        ],
    ]


def packed(polynomial: Any) -> list[Any]:
    return [[list(map(int, powers)), str(c)] for powers, c in polynomial.terms()]


def unpacked(terms: list[Any], context: Any) -> Any:
    import flint

    return context.from_dict({tuple(powers): flint.fmpq(c) for powers, c in terms})


def _read(terms: list[Any]) -> Any:
    import flint

    return unpacked(terms, flint.fmpq_mpoly_ctx.get(("g", len(terms[0][0])), "lex"))


def factor(terms: list[Any]) -> list[Any]:
    constant, factors = _read(terms).factor()
    return [str(constant), [[packed(f), int(k)] for f, k in factors]]


def resultant(first: list[Any], second: list[Any], generator: int, most_terms: int) -> list[Any] | None:
    result = _read(first).resultant(_read(second), f"g{generator}")
    return packed(result) if len(result) <= most_terms else None


def _follow(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(0.2)
    os._exit(0)


def _serve() -> None:
    sys.path[:] = sys.argv[1:]
    sys.set_int_max_str_digits(0)
    threading.Thread(target=_follow, args=(os.getppid(),), daemon=True).start()
    jobs: dict[str, Any] = {job.__name__: job for job in (satisfy, factor, resultant)}
    importlib.import_module("z3")
    for line in sys.stdin:
        job, seconds, *arguments = json.loads(line)
        # This timer is a native thread, so it ends the process even while a library holds Python's lock.
        faulthandler.dump_traceback_later(seconds + 0.05, exit=True)
        reply = json.dumps(jobs[job](*arguments))
        faulthandler.cancel_dump_traceback_later()
        print(reply, flush=True)


if __name__ == "__main__":
    _serve()
