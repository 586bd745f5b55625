"""The whole command, from a new process to a written report, against the time that importing SymPy takes."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

MODELS = ["food-chain", "logistic-chain", "self-limited-chain", "omnivory"]
MODELS += ["competition-3", "competition-4", "self-limited-chain-12"]
SIZES = {"self-limited-chain": (4, 8, 15, 16, 30), "competition": (2, 5, 6, 7)}


def run(*arguments):
    """Seconds, the peak megabytes of the process or its solver, and what it says on standard error."""
    with tempfile.TemporaryFile("w+") as errors:
        started = time.perf_counter()
        process = subprocess.Popen([sys.executable, *arguments], stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode, seconds = status, time.perf_counter() - started
        errors.seek(0)
        said = errors.read()
    assert status == 0, said
    return seconds, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10), said


def derive(model):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "r.tex")
        return *run("-m", "symlv", "derive", model, "--no-figures", "-o", path), path.stat().st_size / 1000


def table():
    """The two commands take turns, so that a slow spell of the machine falls on both."""
    yield ["Model", "Time", "Imports of SymPy", "Memory"]
    for model in MODELS:
        imports, reports = zip(*((run("-c", "import sympy"), derive(model)) for _ in range(5)), strict=True)
        (base, *_), (seconds, memory, *_) = min(imports), min(reports)
        yield [f"`{model}`", f"{seconds:.2g} s", f"{seconds / base:.1f}", f"{memory:.0f} MB"]


def growth():
    yield ["Model", "Time", "Memory", "LaTeX", "All equilibria", "Cut short"]
    for model in (f"{family}-{size}" for family, sizes in SIZES.items() for size in sizes):
        seconds, memory, said, size = derive(model)
        cut = said.partition(":")[2].strip(" .\n") or "nothing"
        whole = "no" if "incomplete" in said else "yes"
        yield [f"`{model}`", f"{seconds:.3g} s", f"{memory:.0f} MB", f"{size:.0f} kB", whole, cut]
