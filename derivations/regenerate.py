"""Write the audits, derivations, handout and index in this folder: python derivations/regenerate.py"""

import tempfile
import tomllib
from pathlib import Path

import symlv

HERE = Path(__file__).parent
VERDICTS = ("proved", "refuted", "supported", "undecided")
INTRODUCTION = """\
# Audits and derivations

Each folder has one paper's models, its claims, the audit that `symlv verify` writes from them, the derivation of
each model, and its figures redrawn. The claims were read from text extracted from the papers, so a discrepancy may be
the extraction's. A few claims, marked as such, add what a paper leaves out.

[handout](handout) is a set for teaching the food chain: a sheet, three variants, their solutions, notes and slides.

`python derivations/regenerate.py` rewrites the generated files and this page. A test fails when they are stale.

"""
FIGURES = r"""\documentclass[11pt,a4paper]{article}
\usepackage[T1]{fontenc}
\usepackage{lmodern,amsmath,graphicx}
\usepackage[textwidth=156mm,textheight=228mm]{geometry}
\begin{document}
BODY\end{document}
"""


def papers():
    return sorted(path.parent for path in HERE.glob("*/claims.toml"))


def generated(folder):
    """The audit, the text of each generated file, and the figures of one paper."""
    audit = symlv.verify(folder / "claims.toml")
    files = {folder / "audit.tex": audit.render("tex")}
    for model in sorted(folder.glob("*.txt")):
        # A first line "# derive: all" asks for the model at the paper's own values.
        values = "all" if model.read_text(encoding="utf-8").startswith("# derive: all") else None
        files[model.with_suffix(".tex")] = symlv.derive(model, set=values).render("tex")
    plots, files[folder / "figures.tex"] = figures(folder)
    return audit, files, plots


def figures(folder):
    """Each redrawn figure by its file, and the LaTeX that shows them."""
    plots, parts = {}, []
    for table in tomllib.loads((folder / "figures.toml").read_text(encoding="utf-8"))["figure"]:
        name, where, model = f"figure-{table.pop('name')}.pdf", table.pop("where"), table.pop("model")
        plots[folder / name] = symlv.plot(model if "=" in model else folder / model, **table)
        parts.append(plots[folder / name].latex(name, remark=f"After the paper's {where}."))
    return plots, FIGURES.replace("BODY", "\n".join(parts))


def handout():
    """The finished set for the food chain: the contents of each file, by its name."""
    wishes = {"course": "Mathematical Biology", "species": "x=mice,y=snakes,z=owls"}
    with tempfile.TemporaryDirectory() as folder:
        symlv.handout("food-chain", find_error=True, **wishes).save(Path(folder, "sheet.tex"))
        for kind in ("notes", "slides"):
            symlv.handout("food-chain", kind=kind, **wishes).save(Path(folder, f"{kind}.tex"))
        symlv.handout("food-chain", variants=3, seed=1, figures=False, **wishes).save(Path(folder, "variants.tex"))
        return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def index_row(folder, audit):
    title = tomllib.loads((folder / "claims.toml").read_text(encoding="utf-8"))["title"]
    return f"| [{title}]({folder.name}) | {' | '.join(str(audit.counts[verdict]) for verdict in VERDICTS)} |\n"


def main():
    index = f"{INTRODUCTION}| Paper | {' | '.join(map(str.capitalize, VERDICTS))} |\n|---|--:|--:|--:|--:|\n"
    for folder in papers():
        audit, files, plots = generated(folder)
        for path, plot in plots.items():
            plot.save(path)
        for path, text in files.items():
            path.write_text(text, encoding="utf-8", newline="\n")
        index += index_row(folder, audit)
    for name, content in handout().items():
        (HERE / "handout" / name).write_bytes(content)
    (HERE / "README.md").write_text(index, encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
