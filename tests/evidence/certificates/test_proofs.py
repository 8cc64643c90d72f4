"""The writers find proofs of true answers, and the checker stands in for brute force where that cannot go."""

from itertools import accumulate
from math import prod
from operator import mul

import budgets
import claims
import pytest
import strategies
from checker.proving import certificate, complaint, question_of, stored
from helpers import answers_at_least, examples, question
from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.base.errors import Fault, Undecided
from presburger_udpda.evidence.certificates.proofs import proof_of
from presburger_udpda.evidence.certificates.questions import stored_question
from presburger_udpda.solve import routes
from presburger_udpda.solve.answers import answer
from presburger_udpda.terms import sets, words
from presburger_udpda.terms.questions import Check, SetClaim, Show, WordClaim, below, matches
from presburger_udpda.terms.results import Outcome


def certify(asked, route=routes.EVERY):
    """Check the answer of the engines. If it is wrong, this raises `Fault`."""
    outcome = answer(asked, route)
    assert complaint(*certificate(asked, outcome)) is None
    return outcome


def about_sets(kinds):
    return (
        st.builds(Show, st.sampled_from(["set", "min", "max", "count"]), kinds)
        | st.builds(SetClaim, st.sampled_from(["subset", "equal"]), st.tuples(kinds, kinds)).map(Check)
        | st.builds(SetClaim, st.sampled_from(["universal", "empty", "finite"]), st.tuples(kinds)).map(Check)
    )


@answers_at_least(0.8)
@examples(40)
@given(about_sets(strategies.any_sets), budgets.shrunk("evidence.certificates", limits=False))
def test_sets(asked, thresholds):
    with budgets.set_to(thresholds), question("the checker", may_decline=True):
        certify(asked, routes.DIRECT)


@given(strategies.texts("01?"), strategies.texts("01?"))
def test_words(left, right):
    length = min(left.length, right.length)
    starts = [words.factor(word, 0, length) for word in (left, right)]
    for claim in (WordClaim(left, right), matches(*starts), below(*starts, [("0", "1")])):
        with question("the checker"):
            certify(Check(claim))


@answers_at_least(0.8)
@examples(8)
@given(
    st.sampled_from([10**4, 10**9, 10**30]).flatmap(
        lambda m: st.lists(st.integers(m, 9 * m), min_size=2, max_size=5)
    )
)
def test_large_coins(coins):
    gaps = sets.complement(sets.star(sets.finite(coins)))
    for what in ("max", "count"):
        with question("the checker", may_decline=True):
            certify(Show(what, gaps), routes.DIRECT)
    fewer = sets.plus(sets.point(coins[0]), sets.star(sets.finite([sum(coins), 2 * coins[1]])))
    with question("the checker", may_decline=True):
        assert certify(Check(SetClaim("subset", (fewer, gaps.part))), routes.DIRECT).verdict == "holds"


@answers_at_least(0.5)
@examples(10)
@given(
    about_sets(
        strategies.grammars(st.integers(0, 300))
        | st.sampled_from(strategies.MAGNITUDES).flatmap(strategies.sparse_sets)
    )
)
def test_large_constants(asked):
    with question("the checker", may_decline=True):
        certify(asked, routes.DIRECT)


@answers_at_least(0.8)
@examples(6)
@given(
    st.lists(st.integers(2, 10**6), min_size=2, max_size=3),
    st.randoms(use_true_random=True),
    st.integers(0, 1),
)
def test_large_transposes(sides, random, missing):
    strides = [1, *accumulate(sides, mul)]
    order = random.sample(range(len(sides)), len(sides))
    units = [1, *accumulate((sides[axis] for axis in order), mul)]
    image = " + ".join(
        f"{unit}*(y div {strides[axis]} mod {sides[axis]})" for unit, axis in zip(units, order, strict=False)
    )
    text = f"check forall x in [0, {prod(sides) - 1}]: exists y in [0, {prod(sides) - 1 - missing}]: x == {image}"
    with question("the checker", may_decline=True):
        assert certify(question_of(text)).verdict == ("fails" if missing else "holds")


@pytest.mark.parametrize(
    "text",
    [
        "[0, 2^24): exists l, w in [0, 4095]: x == w mod 1024 + 1024*(l div 1024) + 4096*(l mod 1024) + 2^22*(w div 1024)",
        "[0, 1590875000): exists y in [0, 1590875000): x == y div 1272700 mod 1250 + 1250*(y div 1100 mod 1157) + 1446250*(y mod 1100)",
        "[0, 2^64): exists a in [0, 2^64): x == (6364136223846793005*a + 1) mod 2^64",
    ],
    ids=["threads", "transpose", "generator"],
)
def test_one_set_of_terms_inverts_an_index_map(text):
    *_, proof = certificate(question_of(f"check forall x in {text}"), Outcome("holds", "test"))
    assert [rule for rule, *_ in proof].count("instance") == 1


@answers_at_least(0.7)
@examples(10)
@given(claims.bounded_claims(), st.sampled_from(["forall", "exists"]))
def test_formulas(claim, word):
    with question("the checker", may_decline=True):
        certify(question_of(claims.quantified(word, *claim[:2])))


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        ("check forall a, b in [2, 7]: gcd(a, b) == 1 => max(~star({a, b})) == a*b - a - b", "holds"),
        ("check forall a in [2, 6], b in [a + 1, 7]: finite ~star({a, b})", "fails"),
        ("check forall k in {2, 3, 5}: k*N + [0, k - 1] == N", "holds"),
        ("check forall n in [0, 4]: n > 0 => forall x in N: x div n <= x", "holds"),
        ("check forall x in [0, 2^40), d in [1, 40]: x*(2^45 div d + 1) >> 45 == x div d", "fails"),
        ("check exists x in [-9, 9]: (if x < 0 then x*x else 2^x) == 16", "holds"),
        (
            "grammar Trees(k) { T -> a | a^k T T } check forall k in [0, 5]: Trees(k) == 1 + (k + 1)*N",
            "holds",
        ),
        ("show {x in [0, 20]: x*x < 50}", "shown"),
        ("show max(~star({a, b})) for a in [2, 4], b in {3, 6} if a < b", "shown"),
    ],
)
def test_parameters(text, verdict):
    outcome = certify(asked := question_of(text))
    assert outcome.verdict == verdict
    if outcome.rows:
        lie = outcome._replace(rows=outcome.rows[1:])
    elif verdict == "shown":
        lie = outcome._replace(value=sets.span(0, 8))
    else:
        lie = Outcome("holds" if verdict == "fails" else "fails", "test")
    with pytest.raises(Fault, match="refutes"):
        proof_of(asked, lie)


@given(
    st.lists(st.integers(-4, 6), min_size=5, max_size=5),
    st.sampled_from(["*", "div", "mod"]),
    st.integers(-6, 12),
)
def test_written_out_cases_mean_what_python_computes(numbers, operator, target):
    a, b, c, d, e = numbers
    text = f"check exists k in [{a}, {b + 3}], x in [k + {c}, {d + 4}]: k != 0 and x {operator} k + k*k + {e} == {target}"
    apply = {"*": mul, "mod": lambda x, k: x % abs(k), "div": lambda x, k: (x - x % abs(k)) // k}[operator]
    points = [
        (k, x)
        for k in range(a, b + 4)
        for x in range(k + c, d + 5)
        if k and apply(x, k) + k * k + e == target
    ]
    witness = dict(zip("kx", points[0], strict=True)) if points else None
    with question("the checker"):
        certificate(
            question_of(text), Outcome("holds" if points else "fails", "test", witness, bool(points) or None)
        )


BOX = "check forall x, y in [0, 40]: 7*x + 11*y != 200"
CYCLE = "; ".join(f"q{i}, a, _ -> q{(i + 1) % 300}, _" for i in range(300))
FOR_EACH_ENGINE = {
    "slp": 'check "01"^(2^70) == "01"^(2^70 - 1) ++ "00"',
    "periodic": "check 43 + N subset 6*N + 9*N + 20*N",
    "matrix": f"pda P {{ start q0; final q7; q0, a, _ -> q0, _; {CYCLE} }} check empty P",
    "sat": "check empty (1 + 6*N) & (3 + 10*N) & (13 + 15*N)",
    "lattice": BOX,
    "enumeration": BOX,
    "isl": BOX,
    "smt": "grammar G { S -> a^3 | S S a } check G subset 3 + 8*N",
}


@pytest.mark.parametrize(("name", "text"), FOR_EACH_ENGINE.items(), ids=list(FOR_EACH_ENGINE))
def test_the_checker_objects_to_a_sabotaged_engine(name, text, monkeypatch):
    asked, route, engine = question_of(text), routes.alone(name), routes.engine(name)
    assert certify(asked, route).verdict == "fails"
    honest = engine.bids
    monkeypatch.setattr(
        engine, "bids", lambda query: [bid._replace(answer=lambda: None) for bid in honest(query)]
    )
    outcome = answer(asked, route)
    assert outcome.verdict == "holds"
    with pytest.raises(Fault, match=f"refutes the answer of {name}"):
        proof_of(asked, outcome)


@pytest.mark.parametrize(
    ("text", "lie"),
    [
        ("show max ~(6*N + 9*N + 20*N)", {"value": 37}),
        ("show count ~star({100003, 129971, 150001})", {"value": 10**7}),
        ("show 2*N + 3*N", {"value": sets.span(2, None)}),
        ("check universal 2*N", {"witness": {"n": 3}}),
        (BOX, {"witness": {"x": 27, "y": 1}, "least": True}),
        (BOX, {"witness": {"x": 0, "y": 0}}),
    ],
)
def test_the_checker_objects_to_each_part_of_an_answer(text, lie):
    outcome = certify(asked := question_of(text))
    with pytest.raises(Fault, match="refutes"):
        proof_of(asked, outcome._replace(**lie))


def test_a_question_without_nodes_has_no_proof_and_is_still_told_from_others():
    text = 'grammar G {{ S -> "x" | "(" S "{}" }} check exists w in words(G): count(w, "x") + length(w) == {}'
    with pytest.raises(Undecided, match="kind of question"):
        certify(question_of(text.format(")", 4)))
    first, again, *others = (
        stored(text.format(*blanks)) for blanks in [(")", 4), (")", 4), ("]", 4), (")", 6)]
    )
    assert first == again and first not in others


def test_too_many_cases_get_a_digest_that_does_not_depend_on_their_place():
    text = 'grammar G(k) {{ S -> "{}"^k }} check forall k in [0, 10^6]: k*k in G(k) + N'
    assert stored(text.format("x")) == stored("\n\n" + text.format("x")) != stored(text.format("xy"))


def test_an_xor_of_unknowns_is_declined_and_not_taken_for_a_counterexample():
    with pytest.raises(Undecided, match="xor"):
        proof_of(question_of("check forall x in [0, 7]: xor(x, 1) <= 7"), Outcome("holds", "test"))


def test_a_new_kind_of_set_is_not_taken_for_the_one_that_it_extends():
    class Other(sets.Union):
        pass

    assert list(stored_question(Show("set", Other((sets.ZERO, sets.NATURALS))))) == ["sha256"]
