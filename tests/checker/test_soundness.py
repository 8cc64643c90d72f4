"""Damaged and misplaced proofs: whatever the checker accepts must be true by brute force."""

import copy
import json

import claims
import oracles
import strategies
from checker.proving import certificate, complaint, question_of
from helpers import answers_at_least, examples, question
from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.checker.answers import Meaning
from presburger_udpda.checker.core import Proof, Rejected, allowance
from presburger_udpda.checker.questions import printed, read_nodes
from presburger_udpda.checker.sets import Algebra
from presburger_udpda.evidence.certificates.questions import stored_question
from presburger_udpda.terms import sets
from presburger_udpda.terms.questions import Check, SetClaim, Show
from presburger_udpda.terms.results import Outcome

BOUND = 70
JUNK = [
    None,
    True,
    -1,
    0,
    1,
    2.5,
    10**30,
    "",
    "0",
    "1",
    "-1",
    "07",
    "x",
    "\ud800",
    [],
    [[]],
    {},
    ["walk"],
    ["whole"],
]


def places(data):
    """Every list or object in some JSON, with each of its keys."""
    pending = [data]
    while pending:
        holder = pending.pop()
        for key in holder if isinstance(holder, dict) else range(len(holder)):
            yield holder, key
            pending += [holder[key]] if isinstance(holder[key], list | dict) else []


def nearby(value, random):
    if isinstance(value, bool):
        return not value
    if isinstance(value, int):
        return value + random.choice([-2, -1, 1, 2, value])
    if isinstance(value, str) and value.lstrip("-").isdecimal() and random.random() < 0.7:
        return str(int(value) + random.choice([-1, 1, int(value), -2 * int(value)]))
    if isinstance(value, str) and value and set(value) <= set("0123456789abcdef"):
        return f"{int(value, 16) ^ 1 << random.randrange(4 * len(value)):x}"
    return copy.deepcopy(random.choice(JUNK))


def mutants(data, random, count=25):
    text = json.dumps(data)
    for _ in range(count):
        mutant = json.loads(text)
        for _ in range(random.choice([1, 1, 2])):
            if not (spots := list(places(mutant))):
                break
            holder, key = random.choice(spots)
            if (dice := random.random()) < 0.1:
                del holder[key]
            elif dice < 0.2 and isinstance(holder, list):
                holder.insert(key, copy.deepcopy(random.choice(holder)))
            else:
                holder[key] = nearby(holder[key], random)
        yield mutant


randoms = st.randoms(use_true_random=True)


@answers_at_least(0.8)
@given(strategies.any_sets, randoms)
def test_no_steps_give_a_set_another_value(a, random):
    expected = oracles.members(a, BOUND)
    with question("the checker", may_decline=True):
        nodes, _, (_, *steps) = certificate(Show("count", a))
        accepted = 0
        for proof in [steps, *mutants(steps, random, 12)]:
            with allowance(10**6):
                try:
                    meaning = Meaning(Algebra(Proof(proof), None))
                    meaning.learn(parts := read_nodes(nodes, "question")[:-2])
                    found = {n for n in range(BOUND) if meaning.algebra.contains(meaning.known[parts[-1]], n)}
                except Rejected:
                    continue
            assert found == expected
            accepted += 1
        assert accepted or any(step[0] == "staircase" for step in steps)


def could_be_true(what, a, b, answer):
    """Judge an answer by the numbers below the bound."""
    left, right = oracles.members(a, BOUND), oracles.members(b, BOUND)
    if what in ("subset", "equal"):
        failures = left - right if what == "subset" else left ^ right
        if "witness" not in answer:
            return answer["verdict"] == "fails" or not failures
        n = int(answer["witness"]["n"])
        return (n >= BOUND or n in failures) and not (answer.get("least") and failures and min(failures) < n)
    if not answer["value"].isdecimal():
        return answer["value"] == "infinite" or not left
    n = int(answer["value"])
    if what == "count":
        return len(left) <= n
    return (n >= BOUND or n in left) and all(x >= n if what == "min" else x <= n for x in left)


@answers_at_least(0.8)
@given(
    st.sampled_from(["subset", "equal", "min", "max", "count"]),
    strategies.any_sets,
    strategies.expressions,
    randoms,
)
def test_a_proof_about_sets_under_other_answers_and_questions(what, a, b, random):
    def asking(a, b):
        return Check(SetClaim(what, (a, b))) if what in ("subset", "equal") else Show(what, a)

    with question("the checker", may_decline=True):
        nodes, answer, proof = certificate(asking(a, b))
        assert complaint(nodes, answer, proof) is None and could_be_true(what, a, b, answer)
        for mutant in mutants([answer, proof], random):
            if len(mutant) == 2 and complaint(nodes, *mutant) is None:  # it may only say less
                assert all(mutant[0][key] == answer[key] for key in ("verdict", "value") if key in answer)
                assert mutant[0].get("witness") == answer.get("witness") or not mutant[0].get("least")
                assert could_be_true(what, a, b, mutant[0])
        n = sets.point(random.randrange(20))
        for other in (sets.union(a, n), sets.difference(a, n), sets.plus(a, n), sets.complement(a), b):
            if complaint(stored_question(asking(other, b)), answer, proof) is None:
                assert could_be_true(what, other, b, answer)
        for mutant in mutants(nodes, random):  # nothing but a refusal may come of these
            if complaint(mutant, answer, proof) is None:
                with allowance(10**6):
                    assert printed(read_nodes(mutant, "question"))


def forall_outcome(box, truth):
    failures = sorted(
        point
        for point, holds in truth.items()
        if not holds and all(map(range.__contains__, box.values(), point))
    )
    return (
        Outcome("fails", "test", dict(zip(box, failures[0], strict=True)), True)
        if failures
        else Outcome("holds", "test")
    )


@answers_at_least(0.7)
@examples(15)
@given(claims.bounded_claims(), randoms)
def test_a_proof_of_a_formula_under_other_answers_and_domains(claim, random):
    whole, text, truth = claim
    whole = {name: range(values[0], values[-1] + 1) for name, values in whole.items()}

    def part():
        ends = {name: sorted(random.choices(values, k=2)) for name, values in whole.items()}
        return {name: range(low, high + 1) for name, (low, high) in ends.items()}

    def is_true(box, answer):
        expected = forall_outcome(box, truth)
        if "witness" not in answer:
            return answer["verdict"] == expected.verdict
        point = tuple(int(answer["witness"][name]) for name in box)
        inside = all(map(range.__contains__, box.values(), point))
        return (
            inside
            and not truth[point]
            and (not answer.get("least") or point == tuple(expected.witness.values()))
        )

    box = part()
    with question("the checker", may_decline=True):
        asked = question_of(claims.quantified("forall", box, text))
        nodes, answer, proof = certificate(asked, forall_outcome(box, truth))
        for mutant in mutants([answer, proof], random, 10):
            assert len(mutant) != 2 or complaint(nodes, *mutant) or is_true(box, mutant[0])
        for other in (whole, part(), part()):
            neighbour = stored_question(question_of(claims.quantified("forall", other, text)))
            assert complaint(neighbour, answer, proof) or is_true(other, answer)
