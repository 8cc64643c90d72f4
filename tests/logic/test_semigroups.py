"""The laws of numerical semigroups against plain sets."""

import budgets
import pytest
from helpers import answers_at_least, below, examples, outcomes, question, set_of, verdict
from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.base.methods import recording
from presburger_udpda.logic.to_sets.gaps import maximal_gaps
from presburger_udpda.logic.to_sets.semigroups import Ideal, by_generators, ideal_of
from presburger_udpda.solve.resolution import resolved

TOP, SEEN = 600, 200
POSITIVE = ["S \\ 0", "S & (1 + N)", "S \\ [0, 0]", "S \\ [0, 7]", "S \\ {0, 5, 6}", "(S + 1) | (S + 4)", "S"]


def sums(left, right):
    return {a + b for a in left for b in right if a + b < TOP}


@answers_at_least(0.8)
@examples(12)
@given(
    st.lists(st.integers(2, 13), min_size=1, max_size=4),
    st.sets(st.integers(0, 9), min_size=1, max_size=2),
    st.sampled_from(POSITIVE),
    st.integers(0, 90),
    st.sampled_from([1, 99]),
    budgets.shrunk("logic", limits=False) | st.just({}),
)
def test_the_laws_keep_each_set(coins, starts, positive, c, staircase, thresholds):
    s = {0}
    for n in range(TOP):
        s |= {n} if any(n - coin in s for coin in coins) else set()
    prelude = f"let S = star({set(coins)}) let J = {starts} + S let M = {positive}\n"
    m, j, seen = below(set_of(prelude, "M"), TOP), sums(starts, s), set(range(SEEN))
    expected = {
        "{x in ~J: forall s in M: x + s in J}": {x for x in seen - j if sums([x], m) <= j},
        "M \\ (M + M)": m - sums(m & seen, m & seen),
        "M + M + 1": sums(sums(m & seen, m & seen), [1]),
        f"{{x in N: {c} - x not in J}}": {x for x in seen if c - x not in j},
        f"{{x in ~J: {c} - x not in J}}": {x for x in seen - j if c - x not in j},
    }
    thresholds = thresholds | budgets.named("logic", NARROW_GAPS=0, STAIRCASE_GENERATORS=staircase)
    for text, members in expected.items():
        maximal_gaps.cache_clear()
        with budgets.set_to(thresholds), question("semigroup laws", may_decline=True):
            assert below(by_generators(resolved(set_of(f"{prelude}let A = {text}"))), SEEN) == members & seen


@pytest.mark.parametrize(
    ("text", "ideal"),
    [
        ("6*N + star({0, 9}) + {1, 2}", Ideal((1, 2), (6, 9))),
        ("star([3, 5]) \\ 0", Ideal((3, 4, 5), (3, 4, 5))),
        ("star({3, 5}) \\ 5", None),
        ("star({3, 5}) & 2*N", None),
    ],
)
def test_what_is_read_as_an_ideal(text, ideal):
    assert ideal_of(set_of(f"let A = {text}")) == ideal


def test_the_invariants_of_three_large_coins():
    """For `a·b`, `a·c` and `b·c` the semigroup is symmetric, with Frobenius number `2abc - ab - ac - bc`."""
    a, b, c = 100003, 100019, 100043
    last = 2 * a * b * c - a * b - a * c - b * c
    prelude = f"let S = star({{{a * b}, {a * c}, {b * c}, {a * b + b * c}}}) let M = S \\ 0\n"
    with recording() as methods:
        assert verdict(f"{prelude}check {{x in ~S: forall s in M: x + s in S}} == {last}", "fast") == "holds"
    assert "maximal gaps from the Apéry set" in methods
    assert outcomes(f"{prelude}show count M \\ (M + M)", "fast")[0].value == 3
    assert verdict(f"{prelude}check forall x in [0, {last}]: x in S or {last} - x in S", "fast") == "holds"
