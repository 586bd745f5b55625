"""Some values are the eigenvalues at a point, in any order and with their multiplicities."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from dataclasses import replace

import sympy as sp

from symlv._algebra.kernels import kernels
from symlv._analysis.eigenvalues import decimal_roots, quadratic_roots
from symlv._claims.claim import Claim
from symlv._claims.comparison import GAVE_UP, Pair, compare, covers, formulas_of, nowhere_defined
from symlv._claims.finding import Agreement, Finding, Prose, Verdict, shown, undecided
from symlv._claims.kinds.jacobian import at_phrase, not_differentiable
from symlv._claims.kinds.polynomial import characteristic_at, coefficient_pairs, monic_factors, written_out
from symlv._claims.point import Point, both_signs
from symlv._claims.prover import Prover, imaginary_roots, radicand_cases
from symlv._claims.rounding import can_vanish
from symlv._model.errors import Place
from symlv._model.rounded import as_printed, decimals_in
from symlv._notation.formulas import EIGENVALUE, Formula, Listing
from symlv._numeric.precise import Number, Numbers
from symlv._readers.latex.pasted import unnamed
from symlv._readers.passage import Passage

_REASON = ("They are the roots of the characteristic polynomial.",)


class EigenvaluesClaim(Claim):
    required = ("at", "values")
    linearises = True

    def read(self) -> None:
        entry, size = self.entry, len(self.setting.variables)
        self.point = Point.read(self.setting, "at")
        listed = [item for text in self.setting.plain("values") for item in Passage.typed(text, Place("")).items()]
        texts = [text for given in (unnamed(item.text) for item in listed) for (text,) in both_signs([given])]
        if len(texts) != size:
            remedy = 'List each as often as it occurs. "a ± b" counts as two.'
            raise entry.error("values", f"There are {len(texts)} values, and the system has {size} variables.", remedy)
        self.values = [self.setting.formula("values", text, rounded=True, imaginary=True) for text in texts]

    def stated(self) -> Prose:
        return ("The eigenvalues ", *at_phrase(self.point), "are ", shown(*(value.shown for value in self.values)))

    def decide(self) -> Finding:
        point = self.point.exact
        if refutation := not_differentiable(point):
            return refutation
        true, claimed = characteristic_at(point), [point.meant(value.value) for value in self.values]
        whole = Prover(self.setting, [*point.formulas, *true], point.given)
        if whole.is_empty:
            return nowhere_defined(whole)
        finding = self._as_printed(point, true, [as_printed(value) for value in claimed])
        if finding.verdict is not Verdict.PROVED and decimals_in(claimed):
            finding = _as_rounded(whole, true, claimed)
        factors = monic_factors(whole, true)
        working = ("The characteristic polynomial there is ", shown(sp.Mul(*(written_out(f) ** k for f, k in factors))))
        if finding.verdict is not Verdict.REFUTED:
            return replace(finding, working=working)
        roots: list[Formula] = []
        for factor, k in factors:
            if len(factor) == 2:
                roots += [(-factor[1]).factored()] * k
            elif len(factor) == 3 and not decimals_in(claimed):
                roots += [quadratic_roots(factor[1], factor[2], whole.domain)] * k
            elif all(c.factored().is_number for c in factor):
                roots += decimal_roots([c.factored() for c in factor], digits=6) * k
            else:
                return replace(finding, working=working + finding.working, correction=working[1].rows[0])
        return replace(finding, working=working + finding.working, correction=Listing(*roots))

    def _as_printed(self, point: Point, true: list[sp.Expr], claimed: list[sp.Expr]) -> Finding:
        findings = []
        for given, negative in radicand_cases(claimed):
            parts = [_parts(c) for c in _with_roots([imaginary_roots(value, negative) for value in claimed])]
            if any(formula.has(sp.I, sp.re, sp.im) for formula in (*given, *itertools.chain(*parts))):
                return undecided("The values have a complex quantity inside a root or a function.")
            subject = " in the characteristic polynomial"
            pairs = coefficient_pairs(true, [real for real, _ in parts], subject)
            pairs += [Pair(("The imaginary part of a coefficient",), sp.S.Zero, part) for _, part in parts if part != 0]
            prover = Prover(self.setting, [*point.formulas, *formulas_of(pairs)], [*point.given, *given])
            if not prover.is_empty:
                findings.append(compare(prover, pairs, _REASON))
        for finding in findings:
            if finding.verdict is Verdict.REFUTED:
                opening = "The claimed values are the roots of another polynomial. "
                reason = ("They are not the roots of the characteristic polynomial.",)
                holds_when = finding.holds_when if len(findings) == 1 else None
                return replace(finding, reason=reason, working=(opening, *finding.working), holds_when=holds_when)
        if not findings:
            return undecided("The values are defined for no admissible parameters.")
        regions = tuple(region for finding in findings for region in finding.regions)
        return replace(min(findings, key=lambda f: f.verdict is Verdict.PROVED), regions=regions)

    def observe(self, at: Numbers) -> Agreement | None:
        point = self.point.exact
        matrix = point.numbers(at).jacobian(self.setting.field)
        claimed = [point.meant(value.value) for value in self.values]
        if decimals_in(claimed):
            # A multiple eigenvalue is computed with only some of the digits.
            return Agreement.of(_match(Numbers(at.values, 24), claimed, at.eigenvalues(matrix)))
        product = at.characteristic(at.mp.diag([at.value(value, real=False) for value in claimed]).tolist())
        return Agreement.of(all(map(at.same, at.characteristic(matrix), product)))


def _as_rounded(prover: Prover, true: Sequence[sp.Expr], claimed: Sequence[sp.Expr]) -> Finding:
    if _can_be_roots(true, claimed):
        return Finding(Verdict.PROVED, (*_REASON, " Decimals agree to the printed digits."), regions=(prover.domain,))
    for point in itertools.islice(prover.points(), 6):
        if _can_be_roots([c.xreplace(point) for c in true], [v.xreplace(point) for v in claimed]) is False:
            return Finding(Verdict.REFUTED, ("The eigenvalues do not round to these digits.",), (), point)
    return undecided(GAVE_UP, prover.domain)


def _can_be_roots(true: Sequence[sp.Expr], claimed: Sequence[sp.Expr]) -> bool | None:
    """Values that cannot coincide are tried one by one, which is far easier than all at once."""
    if any(part.has(sp.I, sp.re, sp.im) for value in claimed for part in _parts(value)):
        return None
    residues = (sp.Add(*(c * value**k for k, c in enumerate(reversed(true)))) for value in claimed)
    singly = [can_vanish([part for part in _parts(residue) if part != 0]) for residue in residues]
    if False in singly:
        return False
    distinct = all(can_vanish(_parts(a - b)) is False for a, b in itertools.combinations(claimed, 2))
    if distinct and all(singly):
        return True
    return can_vanish([part for t, c in zip(true, _with_roots(claimed), strict=True) for part in _parts(t - c)])


def _with_roots(roots: Sequence[sp.Expr]) -> list[sp.Expr]:
    """The coefficients of the monic polynomial with these roots."""
    coefficients = [sp.S.One]
    for root in roots:
        coefficients = [a - root * b for a, b in zip([*coefficients, 0], [0, *coefficients], strict=True)]
    return coefficients


def _parts(value: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """The real and imaginary part, given that every symbol and function in it is real."""
    if not value.has(sp.I):
        return value, sp.S.Zero
    leaves = [*(k for k in kernels([value.xreplace({sp.I: EIGENVALUE})]) if not k.has(EIGENVALUE)), *value.free_symbols]
    real = {leaf: sp.Dummy(real=True) for leaf in leaves}
    powers = {
        p: real[root] ** p.exp.p
        for p in value.atoms(sp.Pow)
        if p.exp.is_Rational and (root := p.base ** sp.Rational(1, p.exp.q)) in real
    }
    back = {dummy: leaf for leaf, dummy in real.items()}
    first, second = value.xreplace(powers | real).as_real_imag()
    return first.xreplace(back), second.xreplace(back)


def _match(at: Numbers, claimed: Sequence[sp.Expr], eigenvalues: Sequence[Number]) -> bool:
    if not claimed:
        return True
    fitting = (k for k, eigenvalue in enumerate(eigenvalues) if covers(at, claimed[0], eigenvalue))
    return any(_match(at, claimed[1:], [*eigenvalues[:k], *eigenvalues[k + 1 :]]) for k in fitting)
