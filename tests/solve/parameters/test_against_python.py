"""Every form with parameters gives what writing the cases out in Python gives."""

import budgets
import pytest
from helpers import answers_at_least, examples, outcomes, question, spec
from hypothesis import given, reject
from hypothesis import strategies as st
from terms_with_parameters import ERRORS, claims, domains, terms

from presburger_udpda import SpecError
from presburger_udpda.solve.answers import answer
from presburger_udpda.solve.resolution import resolved
from presburger_udpda.solve.routes import EVERY
from presburger_udpda.terms import sets
from presburger_udpda.terms.questions import Check, SetClaim

NAMES = ["x", "n"]
thresholds = budgets.shrunk("solve.parameters", "logic.parameters", limits=False)
routes = st.sampled_from(["all", "all", "smt"])


@answers_at_least(0.85)
@examples(40)
@given(domains(), claims(NAMES), st.booleans(), thresholds, routes)
def test_a_claim_has_its_least_witness(domain, claim, universal, shrunk, route):
    witness = next((point for point in domain.points if claim.at(**point) != universal), None)
    with budgets.set_to(shrunk), question("parameters", may_decline=True):
        (outcome,) = outcomes(
            f"check {'forall' if universal else 'exists'} {domain.spec}: {claim.spec}", route
        )
        assert outcome.verdict == ("holds" if (witness is None) == universal else "fails")
        if witness:
            found = {name: outcome.witness[name] for name in NAMES}
            assert found in domain.points and claim.at(**found) != universal
            assert not outcome.least or found == witness


@answers_at_least(0.85)
@examples(40)
@given(domains(), terms(NAMES), claims(NAMES), st.sampled_from([sum, min, max]), thresholds)
def test_sums_and_extremes(domain, term, claim, fold, shrunk):
    values = [term.at(**point) for point in domain.points if claim.at(**point)]
    with budgets.set_to(shrunk), question("sums and extremes", may_decline=True):
        (outcome,) = outcomes(f"show {fold.__name__}({term.spec} for {domain.spec} if {claim.spec})")
        assert outcome.value == (fold(values) if values or fold is sum else "none")


@answers_at_least(0.85)
@given(domains(), terms(NAMES), thresholds)
def test_images(domain, term, shrunk):
    expected = sets.finite(n for point in domain.points if (n := term.at(**point)) >= 0)
    with budgets.set_to(shrunk), question("images", may_decline=True):
        image = resolved(spec(f"let A = {{{term.spec} for {domain.spec}}}").names["A"])
        assert answer(Check(SetClaim("equal", (image, expected))), EVERY).verdict == "holds"


@examples(40)
@given(domains(), terms(NAMES, may_fail=True), claims(NAMES), thresholds)
def test_a_table_has_every_row_or_reports_the_first_error(domain, term, claim, shrunk):
    rows, failing = [], None
    for point in (point for point in domain.points if claim.at(**point)):
        try:
            rows.append((tuple(point.values()), term.at(**point)))
        except ERRORS:
            failing = point
            break
    with budgets.set_to(shrunk), question("tables"):
        try:
            (outcome,) = outcomes(f"show {term.spec} for {domain.spec} if {claim.spec}")
        except SpecError:
            reject()  # a constant divisor is 0
    if outcome.verdict == "invalid":
        assert outcome.reason.endswith(f"where x = {failing['x']}, n = {failing['n']}")
    elif failing is None:  # else the error was in a part that cancels
        assert list(outcome.rows) == rows


@pytest.mark.parametrize("power", [1, 20])
@given(term=terms(NAMES, may_fail=True), shrunk=thresholds)
def test_numpy_skips_no_error_and_reports_none_that_a_guard_rules_out(term, power, shrunk):
    def fails(point):
        try:
            return term.at(**point) is None
        except ERRORS:
            return True

    points = [{"x": x, "n": n} for x in range(-3, 4) for n in range(-3, 4)]
    good = [point for point in points if not fails(point)]
    guard = " and ".join(f"(x != {p['x']} or n != {p['n']})" for p in points if fails(p)) or "true"
    with budgets.set_to(shrunk | budgets.named("solve.parameters", FEW_POINTS=0)), question("vectors"):
        try:
            (outcome,) = outcomes(f"show sum({term.spec} + (x*n)^{power} for x, n in [-3, 3] if {guard})")
        except SpecError:
            reject()
    assert outcome.value == sum(term.at(**p) + (p["x"] * p["n"]) ** power for p in good)
