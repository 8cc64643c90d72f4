"""`maximize` and `minimize` under quantifiers."""

from unittest.mock import patch

import pytest
from helpers import examples, question
from hypothesis import given
from hypothesis import strategies as st

PAYABLE = "(define-fun payable ((n Int)) Bool (exists ((i Int) (j Int) (k Int)) (and (>= i 0) (>= j 0) (>= k 0) (= n (+ (* {} i) (* {} j) (* {} k))))))(declare-const f Int)(declare-const g Int)"  # fmt: skip
COINS = PAYABLE.format(6, 9, 20)


@pytest.fixture(scope="module", params=[10.0, 0.0], ids=["as a set", "by search"])
def replies(request, solve):
    def run(script):
        with patch("presburger_udpda.z3_proxy.solving._SET_SECONDS", request.param):
            return solve(script).words

    return run


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        ("(assert (not (payable f)))(maximize f)", "sat (objectives (f 43) )"),
        ("(assert (not (payable (- f))))(minimize (+ (* 2 f) 1))", "sat (objectives ((+ (* 2 f) 1) (- 85)) )"),
        ("(assert (not (payable f)))(minimize f)", "sat (objectives (f (* (- 1) oo)) )"),
        ("(assert (payable f))(maximize f)(minimize g)", "sat (objectives (f oo) (g (interval (* (- 1) oo) oo)) )"),
        ("(assert (not (payable f)))(assert (payable g))(assert (< g f))(maximize f)(maximize g)", "sat (objectives (f 43) (g 42) )"),
        ("(assert (not (payable f)))(push)(minimize f)(pop)(maximize (ite (< f 40) f 0))", "sat (objectives ((ite (< f 40) f 0) 37) )"),
    ],
)  # fmt: skip
def test_optima(replies, script, expected):
    assert replies(f"{COINS}{script}(check-sat)(get-objectives)") == expected


def test_no_optimum_without_a_model(replies):
    assert replies(f"{COINS}(assert (not (payable f)))(maximize f)(check-sat (> f 43))") == "unsat"


def test_an_optimum_far_away(replies, monkeypatch):
    monkeypatch.setattr("presburger_udpda.z3_proxy.solving._FAR", 100)
    script = f"(declare-const f Int)(assert (forall ((n Int)) (=> (> n {10**12}) (> n f))))(assert (or (= f 0) (> f {10**11})))(maximize f)"
    assert replies(f"{script}(check-sat)(get-value (f))") == f"sat ((f {10**12}))"


def test_no_sat_for_an_optimum_that_nothing_vouches_for(solve):
    script = "(declare-const r Real)(assert (forall ((s Real)) (=> (> s 5.0) (> s r))))(maximize r)(check-sat)(get-info :reason-unknown)"
    assert solve(script).output == "unknown\n(:reason-unknown incomplete)\n"


def test_a_quantifier_that_is_no_longer_asserted_does_not_count(replies):
    script = f"(set-option :global-declarations true){COINS}(push)(assert (! (payable f) :named a))(pop)(declare-const r Real)(assert (<= r 2.0))"
    assert replies(f"{script}(maximize r)(check-sat)(eval r)") == "sat 2.0"


def test_without_quantifiers_z3_optimises_any_theory(replies):
    script = f"{COINS}(declare-const r Real)(assert (<= r 2.5))(maximize r)(check-sat)(get-value (r))"
    assert replies(script) == "sat ((r (/ 5.0 2.0)))"


@examples(2)
@given(st.tuples(*[st.integers(2, 12)] * 3), st.lists(st.tuples(st.sampled_from([1, -1]), st.integers(-3, 3), st.integers(-3, 3)), min_size=1, max_size=2))  # fmt: skip
def test_lexicographic_optima_against_enumeration(replies, coins, goals):
    paid = {0}
    for n in range(31):
        paid |= {n} if any(n - coin in paid for coin in coins) else set()
    points = [(f, g) for f in range(31) for g in paid if f not in paid and f + g <= 30]
    best = max([sign * (a * f + b * g) for sign, a, b in goals] for f, g in points)
    terms = [f"(+ (* (- {a + 3} 3) f) (* (- {b + 3} 3) g))" for _, a, b in goals]
    script = PAYABLE.format(*coins) + "(assert (and (>= f 0) (not (payable f)) (payable g) (<= (+ f g) 30)))"
    script += "".join(
        f"({'max' if sign > 0 else 'min'}imize {term})" for (sign, *_), term in zip(goals, terms, strict=True)
    )
    values = [sign * value for (sign, *_), value in zip(goals, best, strict=True)]
    with question("solve"):
        found = replies(script + "(check-sat)" + "".join(f"(eval {term})" for term in terms))
    assert found == "sat " + " ".join(f"(- {-v})" if v < 0 else str(v) for v in values)
