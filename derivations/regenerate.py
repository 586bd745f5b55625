"""Write the audit and the derivations of each paper in this folder, and the index: python derivations/regenerate.py"""

import tomllib
from pathlib import Path

import symlv

HERE = Path(__file__).parent
VERDICTS = ("proved", "refuted", "supported", "undecided")
INTRODUCTION = """\
# Audits and derivations

Each folder has one paper's models, its claims, the audit that `symlv verify` writes from them, and the derivation of
each model. The claims were read from text extracted from the papers, so a discrepancy may be the extraction's. A few
claims, marked as such, add what a paper leaves out.

`python derivations/regenerate.py` rewrites the generated files and this page. A test fails when they are stale.

"""


def papers():
    return sorted(path.parent for path in HERE.glob("*/claims.toml"))


def generated(folder):
    """The audit, and the text of each file that is generated for one paper."""
    audit = symlv.verify(folder / "claims.toml")
    files = {folder / "audit.tex": audit.render("tex")}
    for model in sorted(folder.glob("*.txt")):
        # A first line "# derive: all" asks for the model at the paper's own values.
        values = "all" if model.read_text(encoding="utf-8").startswith("# derive: all") else None
        files[model.with_suffix(".tex")] = symlv.derive(model, set=values).render("tex")
    return audit, files


def index_row(folder, audit):
    title = tomllib.loads((folder / "claims.toml").read_text(encoding="utf-8"))["title"]
    return f"| [{title}]({folder.name}) | {' | '.join(str(audit.counts[verdict]) for verdict in VERDICTS)} |\n"


def main():
    index = f"{INTRODUCTION}| Paper | {' | '.join(map(str.capitalize, VERDICTS))} |\n|---|--:|--:|--:|--:|\n"
    for folder in papers():
        audit, files = generated(folder)
        for path, text in files.items():
            path.write_text(text, encoding="utf-8", newline="\n")
        index += index_row(folder, audit)
    (HERE / "README.md").write_text(index, encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
