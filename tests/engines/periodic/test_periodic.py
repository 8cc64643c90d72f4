"""The specialised searches of the periodic engine, each against a listing."""

from functools import reduce
from math import lcm

import oracles
import pytest
import strategies
from gmpy2 import mpz
from helpers import budgets_of, outcomes, question, set_of, verdict
from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.decide import exports
from presburger_udpda.engines.periodic import crt, joins, tables
from presburger_udpda.engines.periodic.closed_forms import TwoCoins, Widening
from presburger_udpda.engines.periodic.engine import PeriodicEngine
from presburger_udpda.engines.periodic.plain import Bits, cycle
from presburger_udpda.engines.periodic.sumsets import Sumset
from presburger_udpda.model import sets
from presburger_udpda.model.errors import Undecided
from presburger_udpda.syntax.writer import expression


def sums(summands):
    return reduce(lambda found, summand: {a + b for a in found for b in summand}, summands, {0})


def assert_texture(texture, members, lo, hi):
    inside = [n for n in range(lo, hi) if n in members]
    outside = [n for n in range(lo, hi) if n not in members]
    with question("periodic"):
        assert [n for n in range(lo, hi) if texture.contains(n)] == inside
        assert (texture.first(lo, hi), texture.last(lo, hi)) == (
            min(inside, default=None),
            max(inside, default=None),
        )
        assert texture.first(lo, hi, False) == min(outside, default=None)
        assert texture.last(lo, hi, False) == max(outside, default=None)
        assert texture.count(lo, hi) == len(inside)
        assert texture.window(lo, hi) == sum(1 << n - lo for n in inside)


@given(st.integers(2, 12), st.integers(1, 4), st.integers(0, 150), st.integers(1, 150))
def test_closed_forms(a, k, lo, size):
    assert_texture(TwoCoins(a, a * k + 1), sums([range(0, 301, a), range(0, 301, a * k + 1)]), lo, lo + size)
    assert_texture(
        Widening(a, a + k), {n for i in range(301) for n in range(i * a, i * (a + k) + 1)}, lo, lo + size
    )


@given(
    st.sets(st.integers(0, 60), min_size=1), st.sets(st.integers(2, 30), min_size=1, max_size=4), st.data()
)
def test_tables(seeds, generators, data):
    with budgets_of({"FIRST_WINDOW": data.draw(st.integers(1, 40))}):
        table = tables.table([sorted(seeds)], 60, sorted(generators))
    members = reduce(lambda found, g: {n for m in found for n in range(m, 1200, g)}, generators, seeds)
    assert all(table.tail.contains(n) == (n in members) for n in range(table.conductor, 1200))
    if table.conductor:
        lo = data.draw(st.integers(0, table.conductor - 1))
        with budgets_of({"FIRST_WINDOW": 1}):
            assert_texture(table, members, lo, data.draw(st.integers(lo + 1, table.conductor)))


def summand_lists(numbers):
    return st.lists(
        st.sets(numbers, min_size=1, max_size=3).map(lambda s: sorted({0, *s})), min_size=1, max_size=6
    )


@given(summand_lists(st.integers(1, 60)), st.integers(-5, 200), st.integers(1, 200))
def test_sumsets(summands, lo, size):
    assert_texture(Sumset(summands), sums(summands), lo, lo + size)


@given(st.data(), st.sampled_from([7, *strategies.MAGNITUDES, 2**124]))
def test_joins_are_exact_across_limbs(data, magnitude):
    summands = data.draw(summand_lists(strategies.near(magnitude)))
    modulus = data.draw(strategies.near(magnitude))
    members = sums(summands)
    residue = data.draw(st.sampled_from(sorted(members))) % modulus
    with question("periodic"):
        found = joins.quotients_in_class(summands, residue, modulus)
        assert list(found) == sorted(n // modulus for n in members if n % modulus == residue)


patterns = st.builds(
    lambda period, starts, width: cycle(period, [(n, n + width) for n in starts]),
    st.sampled_from([2, 3, 4, 5, 6, 7, 9, 10, 12, 14, 15, 21]),
    st.sets(st.integers(0, 20), min_size=1, max_size=3),
    st.integers(1, 3),
)


@given(st.lists(patterns, min_size=2, max_size=5), st.integers(0, 3000), st.sampled_from([16, 1 << 21]))
def test_chinese_remainders(parts, lo, most):
    period = lcm(*(part.period for part in parts))
    common = [n for n in range(lo, lo + period) if all(part.contains(n) for part in parts)]
    with question("periodic"):
        assert crt.compatible(parts) == bool(common)
    both = crt.intersect(parts[0], parts[1], 10**6, 0)
    assert all(both.contains(n) == (parts[0].contains(n) and parts[1].contains(n)) for n in range(period))
    if common:
        with budgets_of({"MAX_RUNS": most}), question("periodic"):
            assert (
                next(n for n in crt.candidates(parts, lo) if all(p.contains(n) for p in parts)) == common[0]
            )


@pytest.mark.parametrize(
    ("coins", "frobenius"),
    [
        ("6*N + 9*N + 20*N", 43),
        ("12223*N + 12224*N + 36674*N + 61119*N + 85569*N", 89643481),  # Cornuéjols et al., IPCO 1997
        ("star([10^20, 10^20 + 10^10])", 10**30 - 1),
    ],
)
def test_frobenius_numbers(coins, frobenius):
    assert outcomes(f"show max ~({coins})", "periodic")[0].value == frobenius


def test_an_astronomical_period_with_several_gaps_for_each_prime():
    primes = [101, 103, 107, 109, 113, 127, 131, 137, 139, 149, 151, 157]
    n = 10**15 + 37
    union = " | ".join(
        f"{p}*N + ([0, {p - 1}] \\ {{{n % p}, {(n + 50) % p}, {(n * 7) % p}}})" for p in primes
    )
    assert verdict(f"check universal {union}", "periodic") == ("fails", n)


def test_a_grammar_with_large_constants_in_several_nonterminals():
    text = """
    grammar G { S -> eps | a^100003 T S; T -> a^30011 | a^70001 T | S a^50021 T }
    check G == 0 | 130014 + star({130014, 70001, 50021})
    """
    assert verdict(text, "periodic") == "holds"


@pytest.mark.parametrize(
    ("written", "shown"),
    [
        ("{0, 6, 9} | [12, 15] | 20 + 2*N", "{0, 6, 9} | [12, 15] | 20 + 2*N"),
        ("(2 | 3) * N", "2*N | 3*N"),
        ("N \\ 5", "~5"),
        ("3*N + 5*N", "{0, 3, 5, 6} | 8 + N"),
        ("[3, 2]", "{}"),
        ("2*N | 1 + 2*N", "N"),
        ("[10^9, 2 * 10^9] & 7*N", "[1000000001, 1999999995] & 7*N"),
        ("10^20*N + [5, 9]", "[5, 9] + 100000000000000000000*N"),
        ("(2 + N) * N", "0 | 2 + N"),
    ],
)
def test_show(written, shown):
    assert expression(outcomes(f"show {written}", "periodic")[0].value) == shown


@pytest.mark.parametrize("route", ["periodic", "smt"])
def test_multiples_of_an_infinite_set(route):
    assert verdict("check (4 + 4*N | 6) * N == 4*N | 6*N", route) == "holds"
    with pytest.raises(Undecided, match="eventually periodic"):
        verdict("check universal (2 + 5*N) * N", route)


def test_scaling_by_zero_keeps_emptiness():
    engine = PeriodicEngine()
    assert engine.least(sets.scale(sets.span(500, None), 0)) == 0
    assert engine.least(sets.scale(sets.intersection(sets.point(1), sets.point(2)), 0)) is None


def test_constant_bitsets_among_the_patterns():
    assert crt.compatible([Bits(0, 1, mpz(1)), cycle(2, [(0, 1)])])
    assert not crt.compatible([Bits(0, 1, mpz(0)), cycle(2, [(0, 1)])])


def test_a_huge_repetition_is_the_star_near_its_lower_end():
    text = "let A = {0, 7, 100} * 10^30 check A & [0, 10^31] == star(7 | 100) & [0, 10^31] show max A"
    same, greatest = outcomes(text, "periodic")
    assert (same.verdict, greatest.value) == ("holds", 10**32)


def test_a_dense_summand_is_sorted_into_residue_classes():
    dense = sets.intersection(sets.span(5, 400), sets.complement(sets.multiples(sets.finite([2, 3, 7]))))
    expr = sets.plus(dense, sets.star(sets.finite([210, 330, 462])))
    with budgets_of({"CLOSURE_BITS": 0, "MAX_RUNS": 160}):
        shape = PeriodicEngine().shape(expr)
    assert {n for n in range(4000) if n in shape} == oracles.members(expr, 4000)


def test_show_keeps_huge_periods_apart():
    written = "1000003*N | 7 + 1000033*N"
    shown = expression(outcomes(f"show {written}", "periodic")[0].value)
    assert len(shown) < 100
    assert verdict(f"check {written} == {shown}", "periodic") == "holds"


@pytest.mark.parametrize(
    "definition",
    [
        "let G = star({a, b, c})",
        "grammar G { S -> eps | S S | a^a | a^b | a^c }",
        "grammar G { S -> a^a S | T; T -> a^b T | U; U -> a^c U | eps }",
        "grammar G { S -> eps | T S S; T -> a^a S | a^b S | a^c S }",
        "grammar G { S -> eps | a^a S U | T; T -> a^b T | U; U -> a^c U T | S }",
    ],
)
def test_coins_however_they_are_written(definition):
    text = f"let a = 100003 let b = 129971 let c = 150001 {definition}"
    assert verdict(f"{text} check G == a*N + b*N + c*N", "periodic") == "holds"
    automaton = exports.convert(set_of(text, "G"), "P", "pda")
    assert verdict(f"{text} {automaton} check P == G", "periodic") == "holds"
    gaps, scaled = outcomes(f"{text} show max ~G show max 1000*N \\ scale(G, 1000)", "periodic")
    assert scaled.value == 1000 * gaps.value
