"""The whole command, from a new process to a written report, against the time that importing SymPy takes."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

MODELS = ["food-chain", "logistic-chain", "self-limited-chain", "omnivory"]
MODELS += ["competition-3", "competition-4", "self-limited-chain-12"]
SIZES = {"self-limited-chain": (4, 8, 12, 15, 16, 30), "competition": (2, 4, 5, 6, 7)}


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


def derive(model, repeats=1):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "r.tex")
        results = [run("-m", "symlv", "derive", model, "--no-figures", "-o", path) for _ in range(repeats)]
        return *min(results), path.stat().st_size / 1000


def table():
    base = min(run("-c", "import sympy")[0] for _ in range(5))
    yield ["Model", "Time", f"Imports of SymPy ({base:.2f} s)", "Memory"]
    for model in MODELS:
        seconds, memory, *_ = derive(model, 3)
        yield [f"`{model}`", f"{seconds:.2g} s", f"{seconds / base:.1f}", f"{memory:.0f} MB"]


def growth():
    yield ["Model", "Time", "Memory", "LaTeX", "All equilibria", "Cut short"]
    for model in (f"{family}-{size}" for family, sizes in SIZES.items() for size in sizes):
        seconds, memory, said, size = derive(model)
        cut = said.partition(":")[2].strip(" .\n") or "nothing"
        whole = "no" if "incomplete" in said else "yes"
        yield [f"`{model}`", f"{seconds:.3g} s", f"{memory:.0f} MB", f"{size:.0f} kB", whole, cut]
