"""Small SBML documents, one for each habit, with the equations that each stands for."""

import libsbml


def math(formula):
    return libsbml.writeMathMLToString(libsbml.parseL3Formula(formula)).partition("?>")[2]


def species(
    name, start='initialConcentration="2"', *, where="c", amount=False, boundary=False, constant=False, more=""
):
    flags = f'hasOnlySubstanceUnits="{amount}" boundaryCondition="{boundary}" constant="{constant}"'
    flags = flags.replace("True", "true").replace("False", "false")
    return "Species", f'<species id="{name}" compartment="{where}" {start} {flags} {more}/>'


def parameter(name, value=None, *, constant=True):
    given = "" if value is None else f'value="{value}"'
    return "Parameters", f'<parameter id="{name}" {given} constant="{str(constant).lower()}"/>'


def compartment(name, size, *, constant=True):
    return (
        "Compartments",
        f'<compartment id="{name}" size="{size}" spatialDimensions="3" constant="{str(constant).lower()}"/>',
    )


def rule(kind, name, formula):
    return "Rules", f'<{kind}Rule variable="{name}">{math(formula)}</{kind}Rule>'


def initial(name, formula):
    return "InitialAssignments", f'<initialAssignment symbol="{name}">{math(formula)}</initialAssignment>'


def function(name, formula):
    return "FunctionDefinitions", f'<functionDefinition id="{name}">{math(formula)}</functionDefinition>'


def event(name, formula):
    return "Events", (
        '<event id="ev" useValuesFromTriggerTime="true"><trigger initialValue="true" persistent="true">'
        f'{math("time > 5")}</trigger><listOfEventAssignments><eventAssignment variable="{name}">{math(formula)}'
        "</eventAssignment></listOfEventAssignments></event>"
    )


def reaction(name, reactants, products, law, *, local=None, level=3):
    """A stoichiometry that is text is a formula in level 2, and the id of the reference in level 3."""

    def reference(key, count):
        if level == 3:
            given = (
                f'id="{count}" constant="false"'
                if isinstance(count, str)
                else f'stoichiometry="{count}" constant="true"'
            )
            return f'<speciesReference species="{key}" {given}/>'
        if isinstance(count, str):
            formula = f"<stoichiometryMath>{math(count)}</stoichiometryMath>"
            return f'<speciesReference species="{key}">{formula}</speciesReference>'
        return f'<speciesReference species="{key}" stoichiometry="{count}"/>'

    tag, listed = ("localParameter", "LocalParameters") if level == 3 else ("parameter", "Parameters")
    own = _list(listed, [f'<{tag} id="{key}" value="{value}"/>' for key, value in (local or {}).items()])
    sides = _list("Reactants", [reference(*item) for item in reactants.items()])
    sides += _list("Products", [reference(*item) for item in products.items()])
    law = f"<kineticLaw>{math(law)}{own}</kineticLaw>"
    return "Reactions", f'<reaction id="{name}" reversible="false" fast="false">{sides}{law}</reaction>'


def _list(kind, items):
    return f"<listOf{kind}>{''.join(items)}</listOf{kind}>" if items else ""


def document(*parts, level=3, attributes=""):
    parts = [compartment("c", 1), *parts]
    kinds = ["FunctionDefinitions", "Compartments", "Species", "Parameters", "InitialAssignments", "Rules"]
    body = "\n".join(_list(kind, [xml for k, xml in parts if k == kind]) for kind in [*kinds, "Reactions", "Events"])
    space, version = ("level3/version1/core", 1) if level == 3 else ("level2/version4", 4)
    return (
        f'<?xml version="1.0" encoding="UTF-8"?>\n<sbml xmlns="http://www.sbml.org/sbml/{space}" level="{level}" '
        f'version="{version}"><model id="m" {attributes}>{body}</model></sbml>'
    ).encode()


X, K = species("x"), parameter("k", 0.5)
DECAY = reaction("r", {"x": 1}, {}, "k*x")

# The document, the equations, and the values of parameters and variables.
HABITS = {
    "function definitions": (
        document(
            function("f", "lambda(k, x, k/(1 + x))"),
            function("g", "lambda(u, f(u, 2*u))"),
            X,
            K,
            reaction("r", {"x": 1}, {}, "k*g(x)"),
        ),
        {"x": "-k*x/(1 + 2*x)"},
        "k=1/2 x=2",
    ),
    **{
        f"local parameters, level {level}": (
            document(
                X,
                K,
                reaction("r", {"x": 1}, {}, "k*x", local={"k": 3}, level=level),
                reaction("s", {}, {"x": 2}, "k*b", local={"b": 4}, level=level),
                level=level,
            ),
            {"x": "2*k*b - k_r*x"},
            "b=4 k=1/2 k_r=3 x=2",
        )
        for level in (2, 3)
    },
    "boundary and constant species": (
        document(
            X,
            species("A", boundary=True),
            species("B", boundary=True, constant=True),
            reaction("r", {"A": 1, "B": 1}, {"x": 1}, "A*B"),
        ),
        {"x": "A*B"},
        "A=2 B=2 x=2",
    ),
    "stoichiometry as a formula": (
        document(X, K, reaction("r", {}, {"x": "2*k"}, "x", level=2), level=2),
        {"x": "2*k*x"},
        "k=1/2 x=2",
    ),
    "stoichiometry by a rule": (
        document(X, K, rule("assignment", "n", "2*k"), reaction("r", {}, {"x": "n"}, "x")),
        {"x": "2*k*x"},
        "k=1/2 x=2",
    ),
    "assignment rules": (
        document(
            X,
            K,
            parameter("N", constant=False),
            parameter("shown", constant=False),
            rule("assignment", "N", "x + k"),
            rule("assignment", "shown", "floor(x)"),
            reaction("r", {"x": 1}, {}, "x/N"),
        ),
        {"x": "-x/(x + k)"},
        "k=1/2 x=2",
    ),
    "initial assignments": (
        document(
            X,
            K,
            parameter("a", 9),
            parameter("b"),
            initial("x", "6*k"),
            initial("a", "2*k"),
            initial("b", "x + 1"),
            reaction("r", {"x": 1}, {}, "a*b*x"),
        ),
        {"x": "-2*k*b*x"},
        "b=4 k=1/2 x=3",
    ),
    "compartment sizes, amounts and concentrations": (
        document(
            compartment("V", 4),
            K,
            species("x", 'initialAmount="2"', where="V"),
            species("y", where="V", amount=True),
            reaction("r", {"x": 1}, {"y": 1}, "V*k*x"),
        ),
        {"x": "-k*x", "y": "V*k*x"},
        "k=1/2 V=4 x=1/2 y=8",
    ),
    "a growing compartment": (
        document(compartment("V", 4, constant=False), K, species("x", where="V"), rule("rate", "V", "k*V"), DECAY),
        {"x": "-k*x/V - k*x", "V": "k*V"},
        "k=1/2 x=2 V=4",
    ),
    "only rate rules, and ids that mean something to SymPy": (
        document(
            *(parameter(n, 1, constant=False) for n in "SEI"),
            parameter("lambda", 2),
            rule("rate", "S", "-S*I"),
            rule("rate", "E", "S*I - E"),
            rule("rate", "I", "E - lambda*I"),
        ),
        {"S": "-S*I", "E": "S*I - E", "I": "E - lambda*I"},
        "lambda=2 S=1 E=1 I=1",
    ),
    "conversion factors": (
        document(
            X,
            K,
            species("y", more='conversionFactor="b"'),
            parameter("a", 3),
            parameter("b", 5),
            reaction("r", {"x": 1}, {"y": 1}, "k*x"),
            attributes='conversionFactor="a"',
        ),
        {"x": "-a*k*x", "y": "b*k*x"},
        "a=3 b=5 k=1/2 x=2 y=2",
    ),
    "ids that must be renamed": (
        document(
            X,
            parameter("t", 2),
            parameter("t_1", 3),
            parameter("_a", 5),
            parameter("a", 7),
            reaction("r", {"x": 1}, {}, "t*x + t_1*x^2 + _a*x^3 + a*x^4"),
        ),
        {"x": "-t_2*x - t_1*x^2 - a_1*x^3 - a*x^4"},
        "a=7 a_1=5 t_1=3 t_2=2 x=2",
    ),
    "roots, logarithms and the rate of a reaction": (
        document(X, K, DECAY, reaction("s", {}, {"x": 1}, "root(3, x) + log(2, x) + log10(x) + 1.5e-3*r")),
        {"x": "-k*x + x^(1/3) + log(x)/log(2) + log(x)/log(10) + 0.0015*k*x"},
        "k=1/2 x=2",
    ),
}
