"""Coins whose numbers are tied by inequalities, against a plain search."""

from itertools import product

import budgets
from helpers import answers_at_least, below, examples, outcomes, question, set_of, verdict
from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.solve.resolution import resolved
from presburger_udpda.solve.router import Router
from presburger_udpda.solve.routes import DIRECT

TOP = 70
TIES = [
    "a <= b",
    "b < c",
    "a >= c + 2",
    "a + b <= c",
    "2*a <= 3*b",
    "b <= 2*a + 1",
    "a != c",
    "a + b + c >= 3",
]
DOMAINS = {
    "N": range(TOP),
    "1 + N": range(1, TOP),
    "2*N": range(0, TOP, 2),
    "[0, x]": range(TOP),
    "[0, 2]": range(3),
}


@answers_at_least(0.8)
@examples(10)
@given(
    st.tuples(*[st.integers(3, 14)] * 3),
    st.lists(st.sampled_from(TIES), min_size=1, max_size=2),
    st.tuples(*[st.sampled_from(sorted(DOMAINS))] * 3),
    budgets.shrunk("logic", limits=False) | st.just({}),
)
def test_tied_coins(coins, ties, domains, thresholds):
    condition = compile(" and ".join(ties), "ties", "eval")
    ways = {}
    for point in product(*(DOMAINS[d][: TOP // coin + 1] for d, coin in zip(domains, coins, strict=True))):
        if eval(condition, dict(zip("abc", point, strict=True))):
            ways.setdefault(sum(coin * n for coin, n in zip(coins, point, strict=True)), point)
    binders = ", ".join(f"{name} in {domain}" for name, domain in zip("abc", domains, strict=True))
    body = " and ".join(["x == {}*a + {}*b + {}*c".format(*coins), *ties])
    with budgets.set_to(thresholds), question("rewriting", may_decline=True):
        found = resolved(set_of(f"let A = {{x in N: exists {binders}: {body}}}"), Router(DIRECT))
        assert below(found, TOP) == {x for x in ways if x < TOP}
    with question("rewriting", may_decline=True):
        (outcome,) = outcomes(f"check exists x in [40, {TOP - 1}], {binders}: {body}", "fast")
        least = min(((x, *point) for x, point in ways.items() if 40 <= x < TOP), default=None)
        assert (outcome.witness is None) == (least is None)
        assert not outcome.least or tuple(outcome.witness.values()) == least


def test_ordered_coins_are_the_sums_of_their_tails():
    claim = "exists a, b, c in N: x == 10007*a + 12011*b + 13331*c and a <= b <= c"
    assert verdict(f"check {{x in N: {claim}}} == star({{13331, 25342, 35349}})", "fast") == "holds"
