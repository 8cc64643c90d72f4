"""Every engine for formulas against enumeration in plain Python."""

from unittest.mock import patch

import pytest
from claims import HUGE, bounded_claims, quantified
from helpers import below, outcomes, question, set_of, spec, verdict
from hypothesis import assume, given
from hypothesis import strategies as st

from presburger_udpda.base.errors import Undecided
from presburger_udpda.engines.enumeration import budget, planning
from presburger_udpda.engines.smt import bitvectors
from presburger_udpda.solve.resolution import resolved
from presburger_udpda.solve.router import Router
from presburger_udpda.solve.schedule import alone

shrunk = st.fixed_dictionaries(
    {"CHUNK": st.sampled_from([1, 7, 1 << 15]), "CALL": st.sampled_from([0, 2000])},
    optional={"MACHINE_WORD": st.just(16), "MAX_BITMAP": st.just(0), "CORNER": st.just(2)},
)


def assert_right(claim, route):
    box, text, table = claim
    for word, wanted in (("forall", False), ("exists", True)):
        with question(route, may_decline=route in ("lattice", "fast")):
            (outcome,) = outcomes(quantified(word, box, text), route)
            assert (outcome.witness is not None) == (wanted in table.values())
            assert not outcome.witness or table[tuple(outcome.witness[name] for name in box)] == wanted


@pytest.mark.parametrize("route", ["lattice", "isl", "fast"])
@given(bounded_claims())
def test_bounded_claims(route, claim):
    assume(route != "isl" or str(HUGE) not in claim[1])  # nothing stops isl within one step on long numbers
    assert_right(claim, route)


@given(bounded_claims())
def test_bit_vectors(claim):
    box, text, table = claim
    check = spec(quantified("exists", box, text)).statements[0].question
    with question("bit-vectors", may_decline=True), patch.object(bitvectors.budget, "BIT_VECTOR_SECONDS", 1):
        values = bitvectors.satisfy(check.body, check.variables)
        assert table[tuple(values.values())[: len(box)]] if values else not any(table.values())


def test_xor_on_words_of_64_bits():
    assert (
        verdict("check forall x, y in [0, 2^64 - 1]: xor(x, x div 2) == xor(y, y div 2) => x == y", "smt")
        == "holds"
    )


def test_a_case_without_the_inner_variables_costs_nothing():
    text = "check forall x in [0, 10^6]: exists y in [0, 10^6]: x == xor(y, y div 8) or x >= 2^19"
    assert verdict(text, "enumeration") == "holds"


@pytest.mark.parametrize("preferred", planning.METHODS)
@given(bounded_claims(), shrunk)
def test_each_method_of_enumeration(preferred, claim, budgets):
    methods = (lambda *given: preferred(*given)._replace(passes=0), planning.scan)
    with patch.multiple(budget, **budgets), patch.object(planning, "METHODS", methods):
        assert_right(claim, "enumeration")


@pytest.mark.parametrize("route", ["enumeration", "isl"])
@given(bounded_claims())
def test_the_set_of_a_claim(route, claim):
    box, text, table = claim
    first, *others = box
    inner = (
        quantified("exists", {name: box[name] for name in others}, text).removeprefix("check")
        if others
        else text
    )
    expr = set_of(f"let A = {{{first} in [{box[first][0]}, {box[first][-1]}]: {inner}}}")
    with question(route, may_decline=route == "isl"):
        found = resolved(expr, Router(alone(route)))
        assert below(found, 40) == {point[0] for point, holds in table.items() if holds and point[0] >= 0}


@given(
    st.lists(st.tuples(st.integers(0, 5), st.integers(0, 5)).filter(any), min_size=2, max_size=4),
    st.integers(0, 12),
    st.integers(1, 3),
)
def test_coins_in_the_plane(coins, low, slope):
    top, names = 45, [f"y{i}" for i in range(len(coins))]
    payable = {(0, 0)}
    for x in range(top + 1):
        for y in range(top + 1):
            if any((x - a, y - b) in payable for a, b in coins):
                payable.add((x, y))
    sums = [
        " + ".join(f"{coin[axis]}*{name}" for coin, name in zip(coins, names, strict=True)) for axis in (0, 1)
    ]
    text = f"check forall x, y in [{low}, {top}]: x <= {slope}*y and y <= {slope}*x => exists {', '.join(names)} in N: x == {sums[0]} and y == {sums[1]}"
    region = {
        (x, y) for x in range(low, top + 1) for y in range(low, top + 1) if x <= slope * y and y <= slope * x
    }
    with question("enumeration"):
        found = verdict(text, "enumeration")
        assert found == "holds" if region <= payable else found[1:] in region - payable


@given(st.lists(st.integers(-(10**12), 10**12), min_size=2, max_size=6), st.data())
def test_one_equation_with_huge_coefficients(coefficients, data):
    sums = {0}
    for c in coefficients:
        sums = {total + c * k for total in sums for k in range(4)}
    target = data.draw(st.sampled_from(sorted(sums))) + data.draw(st.sampled_from([0, 0, 1, 10**6]))
    names = [f"y{i}" for i in range(len(coefficients))]
    total = " + ".join(f"{c}*{name}" for c, name in zip(coefficients, names, strict=True))
    with question("lattice"):
        (outcome,) = outcomes(f"check exists {', '.join(names)} in [0, 3]: {total} == {target}", "lattice")
        assert (outcome.verdict == "holds") == (target in sums)


@pytest.mark.parametrize(
    ("claim", "expected"),
    [
        (
            "forall x in [0, 10^18 - 1]: exists y in [0, 10^18 - 1]: x == y div 10^7 + 10^11*(y mod 10^7)",
            "holds",
        ),
        (
            "forall x in [0, 10^18 - 1]: exists y in [0, 10^18 - 2]: x == y div 10^7 + 10^11*(y mod 10^7)",
            ("fails", 10**18 - 1),
        ),
        ("forall x in [0, 2^80 - 1]: exists y in [0, 2^80 - 1]: x == (3^50*y + 7) mod 2^80", "holds"),
        ("forall x in [0, 2^80 - 1]: exists y in [0, 2^80 - 1]: x == (6*y + 7) mod 2^80", ("fails", 0)),
        (
            "forall x, y in [0, 10^9 - 1]: exists a, b in N: x == (a + 2*b) mod 10^9 and y == (3*a + 5*b) mod 10^9",
            "holds",
        ),
        ("forall n in Z: exists x, y, z in Z: n == 6*x + 10*y - 15*z", "holds"),
        ("forall x in [0, 2^60 - 1]: xor(xor(x, x div 64 mod 8), x div 64 mod 8) == x", "holds"),
    ],
)
def test_solvable_equations_need_no_search(claim, expected):
    assert verdict(f"check {claim}", "lattice") == expected


def test_a_box_that_is_too_large_is_declined():
    with pytest.raises(Undecided, match="too large") as caught:
        outcomes(
            "check forall x in [0, 10^18]: exists y in [0, 10^9]: (x + y) mod 1009 + (x - y) mod 997 > 5",
            "enumeration",
        )
    assert caught.value.cause == "size"


@pytest.mark.parametrize("offset", [0, 10**30])
def test_a_box_with_an_irregular_set(offset):
    text = f"""grammar G {{ S -> a^4001 S S | a^7013 | a^9001 S }}
    check forall x, y in [0, 299]: exists z in [0, 9]: {offset} + 300*x + xor(y, z) - 9 not in {offset} + G or x == z"""
    assert verdict(text, "enumeration with sets") == "holds"
    assert verdict(text.replace("[0, 9]", "[0, 0]"), "enumeration with sets") == ("fails", 23, 122)


@pytest.mark.parametrize("route", ["fast", "enumeration", "isl", "smt"])
def test_a_quantifier_that_is_both_asserted_and_denied(route):
    text = "let even(x) = exists y in [0, 2]: x == 2*y check exists x in [0, 9]: even(x) and (not even(x) or x > 4)"
    assert verdict(text, route) == "fails"
    assert verdict(text.replace("x > 4", "x > 2"), route) == ("holds", 4)
