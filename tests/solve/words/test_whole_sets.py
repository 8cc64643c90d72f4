"""Claims about whole sets of words, against enumeration, `re`, `regress` and Lark."""

import re
from itertools import product

import budgets
import pytest
from formats.patterns import matching
from helpers import answers_at_least, examples, outcomes, question
from hypothesis import given
from hypothesis import strategies as st
from lark import Lark, UnexpectedInput
from solve.words.reference import LONGEST, WORDS, definition, grammars, patterns, words_of

from presburger_udpda.automata.words.search import Search
from presburger_udpda.base.errors import Fault, TooLarge

SHORT = {"".join(word) for n in range(5) for word in product("xyz1", repeat=n)}
BOUND = 'regex("[xyz1]{0,4}")'
LENGTHS = {"[1, 2]": {1, 2}, "2*N": {0, 2, 4}, "~3": {0, 1, 2, 4}, "(3 + N)": {3, 4}}
thresholds = budgets.shrunk("automata.words", "automata.languages", limits=False)
routes = st.sampled_from(["all", "all", "smt"])


def then(left, right):
    return {u + v for u in left for v in right if len(u + v) <= 4}


def star(part):
    found = {""}
    for _ in range(4):
        found |= then(found, part)
    return found


def of_lengths(sign, language, name):
    selected = {word for word in language[1] if (len(word) in LENGTHS[name]) == (sign == "&")}
    return f"({language[0]} {sign} {name})", selected


def grown(inner):
    operators = {"|": set.__or__, "&": set.__and__, "\\": set.__sub__, "+": then}
    return st.one_of(
        st.builds(
            lambda sign, a, b: (f"({a[0]} {sign} {b[0]})", operators[sign](a[1], b[1])),
            st.sampled_from(list(operators)),
            inner,
            inner,
        ),
        inner.map(lambda a: (f"~{a[0]}", SHORT - a[1])),
        inner.map(lambda a: (f"star({a[0]})", star(a[1]))),
        inner.map(lambda a: (f"({a[0]} * 2)", then(a[1], a[1]))),
        st.builds(of_lengths, st.sampled_from("&\\"), inner, st.sampled_from(list(LENGTHS))),
    )


languages = st.recursive(
    patterns.map(lambda text: (f'regex("{text}")', {word for word in SHORT if re.fullmatch(text, word)}))
    | st.just(("numerals(2*N + 1, 2)", {"1", "11", "111", "1111"})),
    grown,
    max_leaves=4,
)


def assert_refuted_by_a_shortest(outcome, counterexamples, longest):
    """`counterexamples` has all those of up to `longest` letters."""
    if outcome.verdict != "fails":
        assert not counterexamples
    elif counterexamples:
        assert outcome.example["w"] in counterexamples
        assert not outcome.least or len(outcome.example["w"]) == min(map(len, counterexamples))
    else:
        assert len(outcome.example["w"]) > longest


@examples(12)
@given(languages, languages, st.sampled_from(sorted(SHORT)), routes, thresholds)
def test_operators_act_on_words(left, right, word, route, limits):
    text = f"""let A = {left[0]} let B = {right[0]} let Letters = regex("[xyz1]*")
        check words(A, Letters) subset words(B)
        check words(A, Letters) == words(B, Letters)
        check empty words(A, B, Letters)
        check "{word}" in words(A)
        show count words(A, {BOUND})"""
    with question("words"), budgets.set_to(limits):
        subset, equal, empty, member, count = outcomes(text, route)
        assert_refuted_by_a_shortest(subset, left[1] - right[1], 4)
        assert_refuted_by_a_shortest(equal, left[1] ^ right[1], 4)
        assert_refuted_by_a_shortest(empty, left[1] & right[1], 4)
        assert (member.verdict == "holds", count.value) == (word in left[1], len(left[1]))


@examples(5)
@given(languages, languages)
def test_the_two_methods_agree_on_words_of_any_length(left, right):
    text = f"let A = {left[0]} check words(A) == words({right[0]}) check finite words(A) show count words(A)"
    with question("words"):
        first, second = (
            [(o.verdict, o.counts, o.value) for o in outcomes(text, route)] for route in ("all", "smt")
        )
        assert first == second


@examples(12)
@given(grammars, patterns, st.lists(st.sampled_from(WORDS), max_size=3), thresholds)
def test_a_grammar_against_a_pattern(grammar, pattern, tried, limits):
    found = words_of(grammar)
    tried += sorted(found)[-2:]
    text = f'check words(G) subset words(regex("{pattern}")) show count words(G, [0, {LONGEST}])'
    text += f' show count words(G \\ regex("{pattern}"), [0, {LONGEST}])'
    text += "".join(f' check "{word}" in words(G)' for word in tried)
    with question("words"), budgets.set_to(limits):
        subset, count, others, *members = outcomes(definition(grammar) + text)
        outside = {word for word in found if not re.fullmatch(pattern, word)}
        assert_refuted_by_a_shortest(subset, outside, LONGEST)
        assert (count.value, others.value) == (len(found), len(outside))
        assert [member.verdict == "holds" for member in members] == [word in found for word in tried]


@answers_at_least(0.7)
@examples(8)
@given(grammars, grammars, st.booleans(), thresholds)
def test_two_grammars(one, other, bounded, limits):
    second = definition(other).partition("grammar G")[2]
    bound = f", [0, {LONGEST}]" * bounded
    text = f"{definition(one)} grammar H {second} check words(G{bound}) == words(H{bound})"
    brief = budgets.named("automata.words", COMPARING_STEPS=5000, FIRST_STEPS=2000)
    with question("words", may_decline=True), budgets.set_to(brief | limits):
        (outcome,) = outcomes(text)
        different = words_of(one) ^ words_of(other)
        if outcome.verdict == "unknown":
            agreed = int(re.search(r"up to length (-?\d+)", outcome.reason)[1])
            assert not bounded and all(len(word) > agreed for word in different)
        else:
            assert_refuted_by_a_shortest(outcome, different, LONGEST)


bnf = st.fixed_dictionaries(
    {head: st.lists(st.text("xystu", max_size=3), min_size=1, max_size=3, unique=True) for head in "stu"}
)


@examples(6)
@given(bnf, st.lists(st.text("xy", max_size=9), min_size=6, max_size=6))
def test_membership_against_lark(rules, tried):
    def written(arrow, empty):
        spelled = {
            h: [" ".join(f'"{c}"' if c in "xy" else c for c in b) or empty for b in rules[h]] for h in "stu"
        }
        return "\n".join(f"{head}{arrow}{' | '.join(bodies)}" for head, bodies in spelled.items())

    def parses(word):
        try:
            return parser.parse(word) is not None
        except UnexpectedInput:
            return False

    parser = Lark(written(": ", ""), start="s", ambiguity="forest")
    text = f"grammar G {{ {written(' -> ', 'eps')} }}" + "".join(f' check "{w}" in words(G)' for w in tried)
    with question("words"):
        assert [outcome.verdict == "holds" for outcome in outcomes(text)] == list(map(parses, tried))


@examples(10)
@given(
    matching.patterns("ecma"), matching.patterns("python"), budgets.shrunk("formats.patterns", limits=False)
)
def test_look_around_against_the_real_engines(ecma, python, limits):
    left = matching.engine(ecma, "ecma")
    text = f'check words(pattern("{ecma}"), regex("[abA \\n]*")) subset words(regex("(?s:.*){python}.?"))'
    right = re.compile(f"(?s:.*){python}.?").fullmatch
    with question("words"), budgets.set_to(limits):
        (outcome,) = outcomes(text)
        assert_refuted_by_a_shortest(
            outcome, {w for w in matching.words("abA \n", 3) if left(w) and not right(w)}, 3
        )
        if outcome.example:
            assert left(outcome.example["w"]) and not right(outcome.example["w"])


@examples(10)
@given(
    st.sampled_from(["^(?={})(?!{}){}", "(?=^{})(?={}){}", "(?={})^(?!{}){}"]),
    *[matching.patterns("ecma")] * 3,
)
def test_leading_look_aheads_are_factors(form, first, second, rest):
    text = form.format(first, second, rest)
    with question("words"):
        (count,) = outcomes(f'show count words(pattern("{text}"), regex("[ab\\n]{{0,4}}"))')
        assert count.value == sum(map(bool, map(matching.engine(text, "ecma"), matching.words("ab\n", 4))))


def spelled(number, base):
    return spelled(number // base, base).lstrip("0") + "0123456789ab"[number % base] if number else "0"


@examples(10)
@given(
    st.tuples(*[st.integers(0, 400)] * 3),
    st.tuples(st.integers(0, 30), st.integers(1, 40)),
    st.sampled_from(
        ["[{0}, {1}] | {2}", "{3} + {4}*N", "({3} + {4}*N) \\ [{0}, {1}]", "~star({{{3}, {4}, {2}}})"]
    ),
    st.integers(2, 12),
)
def test_numerals(ends, progression, form, base):
    numbers = form.format(*ends, *progression)
    digits = len(spelled(400, base))
    with question("words"):
        listed = outcomes(f"show count (({numbers}) & [0, {base**digits - 1}])")[0].value
        text = f"let S = numerals({numbers}, {base}) show count words(S, [0, {digits}])"
        for n in (*ends, ends[0] - 1, ends[1] + 1, sum(progression), 10**20 + ends[2]):
            text += f' check "{spelled(abs(n), base)}" in S <=> {abs(n)} in {numbers}'
        count, *agreements = outcomes(f'{text} check "0{spelled(ends[2], base)}" not in S')
        assert (count.value, {outcome.verdict for outcome in agreements}) == (listed, {"holds"})


GRAMMARS = """grammar Dyck { S -> eps | "(" S ")" S }  grammar Loose { S -> eps | "(" S ")" | S S }
    grammar Sum { E -> E "+" T | T; T -> "x" | "(" E ")" }  grammar Two { S -> eps | "(" S ")" S | "[" S "]" S }
    grammar Mirror { S -> eps | "a" | "b" | "a" S "a" | "b" S "b" }  grammar More { S -> Dyck | "x"^300 }
    grammar Even { S -> eps | "x" S "x" }  grammar Pairs { S -> eps | S S | "xx" }
"""
BRIEF = budgets.named("automata.words", FIRST_STEPS=3000, COMPARING_STEPS=10_000)


@pytest.mark.parametrize(
    ("statement", "answer"),
    [
        ("check words(Dyck, [0, 24]) == words(Loose, [0, 24])", "holds"),
        ("check words(Even) == words(Pairs)", "holds"),
        ('check words(regex("x(\\+x)*")) subset words(Sum)', "holds"),
        ("check words(More) subset words(Loose)", "x" * 300),
        ('check words(Sum) subset words(~regex(".*\\({4}x\\){4}.*"))', "((((x))))"),
        ('check words(regex("x{1,1000000000}")) subset words(regex("[a-z]{0,1000000000}"))', "holds"),
        ('check words(regex("x{1,999999999}@y{1,999999}")) subset words(regex("[a-z]+@[a-z]+"))', "holds"),
        ('check words(regex("[a-z]+")) subset words(regex("[a-z]{1,1000000000}"))', 10**9 + 1),
        ('check empty words(regex("(a|bb)*"), regex("(b|aa)*"), 10^12 + 1)', "holds"),
        ('check numerals(2^40*N \\ 0, 2) == words(regex("1[01]*0{40}"))', "holds"),
        ('check universal words(regex(".*"))', "\n"),
        ('check "ab"^(10^30) in words(regex("(ab)*"))', "holds"),
        ('check "x+(x)+"^500 ++ "x" in words(Sum)', "holds"),
        ('check count(words(regex("[ab]{3}"))) == 8 and words(Dyck) != words(Two)', "holds"),
        ("show count words(Loose, 30)", 9694845),
        ("show count words(Two, 60)", 3814986502092304 * 2**30),
        ("show count words(Mirror, 101)", 2**51),
        ('show count words(Two, regex("[(].*"), 60)', 3814986502092304 * 2**29),
        ('show count words(Sum, regex("\\(*x\\)"))', 1),
        ("show count words(Sum)", "infinite"),
        ('show count words(regex("a*b*"), [0, 10^20])', (10**20 + 1) * (10**20 + 2) // 2),
        ("show count numerals([0, 2^64])", 2**64 + 1),
    ],
)
def test_answers(statement, answer):
    with budgets.set_to(BRIEF):
        (outcome,) = outcomes(GRAMMARS + statement)
    found = next(iter(outcome.example.values())) if outcome.example else outcome.value or outcome.verdict
    assert found == answer


def test_recursive_grammars_that_agree_are_not_called_equal():
    with budgets.set_to(BRIEF):
        (outcome,) = outcomes(GRAMMARS + "check words(Dyck) == words(Loose)")
    assert outcome.verdict == "unknown"
    assert int(re.search(r"no counterexample up to length (\d+)", outcome.reason)[1]) >= 10


def test_an_ambiguous_grammar_is_not_counted_by_its_derivations():
    text = 'grammar G { S -> eps | "(" S ")" | "[" S "]" | S S } show count words(G, 60)'
    limits = BRIEF | budgets.named("automata.words", MAX_STEPS=20_000)
    with budgets.set_to(limits), pytest.raises(TooLarge, match="may be ambiguous"):
        outcomes(text)


def test_a_wrong_counterexample_is_caught(monkeypatch):
    real = Search.word
    monkeypatch.setattr(Search, "word", lambda *given: real(*given)[::-1])
    with pytest.raises(Fault, match="not in its language"):
        outcomes('check words(regex("a*b")) subset words(regex("a?b"))')
