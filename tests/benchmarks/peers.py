"""Every tool on every problem. A tool with several scripts gets the time of its best."""

import json
import math
import os
import shutil
import signal
import subprocess
import sys
from dataclasses import astuple

from tests.benchmarks.problems import Problem
from tests.benchmarks.scripts import SCRIPTS

LIMIT = 30
PROBLEMS = [
    Problem("chain", 8),
    Problem("dense", 5),
    *(Problem(family, 3, "expanded") for family in ("chain", "dense")),
    *(Problem(family, 4, "named") for family in ("chain", "dense")),
]


def once(tool, variant, problem, limit):
    command = [sys.executable, "-m", "tests.benchmarks.scripts", json.dumps([tool, variant, *astuple(problem)])]
    with subprocess.Popen(command, stdout=subprocess.PIPE, start_new_session=True) as process:
        try:
            return json.loads(process.communicate(timeout=limit)[0])
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            return math.inf, None


def best(tool, problem):
    """The least of three runs, or of one where that takes over a second. Ten seconds are left to start and check."""
    runs = {}
    for variant in range(len(SCRIPTS[tool])):
        fastest = min((seconds for seconds, _ in runs.values()), default=math.inf)
        runs[variant] = once(tool, variant, problem, min(fastest, LIMIT) + 10)
    variant = min(runs, key=lambda k: runs[k][0])
    seconds, checksum = runs[variant]
    again = [once(tool, variant, problem, LIMIT)[0] for _ in range(2 * (seconds < 1))]
    return min([seconds, *again]), checksum


def table():
    tools = [tool for tool in SCRIPTS if tool != "Maxima" or shutil.which("maxima")]
    yield ["Work", *tools]
    for problem in PROBLEMS:
        results = {tool: best(tool, problem) for tool in tools}
        own, expected = results["symlv"]
        cells = []
        for tool, (seconds, checksum) in results.items():
            assert checksum is None or math.isclose(checksum, expected, rel_tol=1e-9), f"{tool} disagrees on {problem}"
            ratio = f" ({seconds / own:.{0 if seconds > 10 * own else 1}f}×)" * (not tool.startswith("symlv"))
            cells.append(f"over {LIMIT} s" if seconds > LIMIT else f"{seconds:.2g} s{ratio}")
        work = f"Stability, {problem.stability}" if problem.stability else "Equilibria"
        yield [f"{work}: {problem.family} {problem.size}", *cells]
