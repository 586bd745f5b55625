"""Random Lotka-Volterra systems, with parameter values that often lie on critical sets."""

import itertools
from dataclasses import dataclass

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st

LETTERS = "abcdefghk"
VARIABLES = ("x", "y", "z", "u", "v", "w", "p", "q")
COMPOUND = ("a/b", "1/(5-a)", "sqrt(a)", "sqrt(2)", "exp(-a*b)", "(a-b)", "(1-a)", "a*b", "a^2", "(a+b)", "sqrt(a*b)")


def examples(count):
    return settings(
        max_examples=count, derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
    )


@dataclass(frozen=True)
class RandomSystem:
    """Each row is a growth rate and the interactions, as text. `values` are some parameter values to try."""

    rows: list[list[str]]
    real: list[str]
    values: list[dict[str, int]]

    def text(self, order=None):
        lines = []
        for i in order or range(len(self.rows)):
            growth, *others = self.rows[i]
            terms = [f"({growth})", *(f"({a})*{x}" for a, x in zip(others, VARIABLES, strict=False) if a != "0")]
            lines.append(f"{VARIABLES[i]}' = {VARIABLES[i]}*({' + '.join(terms)})")
        return "\n".join(lines + [f"real: {name}" for name in self.real])


def random_system(rng, size, kind):
    """`kind` is "numeric", "mixed", "symbolic", "real" (names of any sign) or "compound" (such as sqrt(a))."""
    letters = LETTERS[: rng.randint(1, 4 if size > 3 or kind != "symbolic" else 9)]
    symbolic = {"numeric": 0, "symbolic": 1}.get(kind, 0.4 if size < 4 else 0.2)
    density = rng.choice((0.5, 0.7, 0.95) if size < 4 else (0.35, 0.55))

    def entry(density):
        if rng.random() > density:
            return "0"
        names = COMPOUND if kind == "compound" else letters
        return rng.choice(("", "-", "-")) + rng.choice(names if rng.random() < symbolic else "1112")

    def negated(text):
        return text if text == "0" else text[1:] if text[0] == "-" else f"-{text}"

    rows = [[negated(entry(0.85)), *(entry(density) for _ in range(size))] for _ in range(size)]
    shape = rng.choice(("any", "any", "antisymmetric", "repeated row"))
    if shape == "antisymmetric":
        for i, j in itertools.combinations(range(size), 2):
            rows[j][i + 1] = negated(rows[i][j + 1])
        for i in range(size):
            rows[i][i + 1] = rows[i][i + 1] if rng.random() < 0.3 else "0"
    elif shape == "repeated row" and size > 1:
        rows[-1][1:] = rows[0][1:]
    if kind in ("numeric", "mixed") and size > 3:
        # Put an equilibrium at (1, ..., 1), or large blocks would hardly ever be met.
        for row in rows:
            row[0] = f"-({' + '.join(f'({a})' for a in row[1:])})"
    used = {entry.lstrip("-") for row in rows for entry in row}
    real = [n for n in (*sorted(used & set(letters)), *VARIABLES[:size]) if kind == "real" and rng.random() < 0.5]
    values = [
        {name: rng.choice((-2, -1, 0, 0, 1, 2) if name in real else choices) for name in LETTERS}
        for choices in ((1,), (1, 2), (1, 2), (1, 2, 3, 4), (1, 2, 3, 4))
    ]
    return RandomSystem(rows, real, values)


def systems(sizes, kind):
    return st.builds(random_system, st.randoms(use_true_random=True), st.sampled_from(sizes), st.just(kind))
