"""Claims about words, against the enumeration of all short words."""

import re

import budgets
import pytest
from helpers import answers_at_least, examples, outcomes, question, spec
from hypothesis import given
from hypothesis import strategies as st
from solve.words.reference import LONGEST, WORDS, definition, grammars, patterns, words_of

from presburger_udpda.automata.languages import budget
from presburger_udpda.base.errors import Fault, Undecided
from presburger_udpda.solve.answers import answer
from presburger_udpda.solve.routes import EVERY, NAMES
from presburger_udpda.solve.words import spelling, witnesses
from presburger_udpda.terms import words

factors = st.integers(-2, 2)
atoms = st.tuples(
    factors,
    factors,
    factors,
    st.sampled_from(["", " mod 3"]),
    st.sampled_from(["==", "<=", ">=", "!="]),
    st.integers(-1, 4),
)
thresholds = budgets.shrunk("automata.languages", "automata.words", limits=False)
NO_SEARCH = budgets.named("automata.words", LONGEST_SEARCHED=-1, LONGEST_LISTED=-1)


def claim_of(conditions):
    return " and ".join(
        f'({a}*count(w, "x") + {b}*count(w, "y") + {c}*length(w)){mod} {sign} {k}'
        for a, b, c, mod, sign, k in conditions
    )


def satisfies(word, conditions):
    def holds(a, b, c, mod, sign, k):
        n = a * word.count("x") + b * word.count("y") + c * len(word)
        n = n % 3 if mod else n
        return {"==": n == k, "<=": n <= k, ">=": n >= k, "!=": n != k}[sign]

    return all(holds(*condition) for condition in conditions)


def assert_shortest(outcome, expected, fits):
    """`expected` has all the short words that would do."""
    if outcome.verdict == "fails":
        assert not expected
        return
    word = outcome.example["w"]
    assert fits(word)
    assert word in expected or len(word) > LONGEST
    if expected and outcome.least:
        assert len(word) == min(map(len, expected))


@examples(6)
@given(grammars, st.lists(patterns, max_size=2), st.lists(atoms, min_size=1, max_size=2), thresholds)
def test_a_witness_is_a_shortest_word(grammar, regexes, conditions, limits):
    def fits(word):
        return satisfies(word, conditions) and all(re.fullmatch(regex, word) for regex in regexes)

    domain = ", ".join(["G", *(f'regex("{regex}")' for regex in regexes)])
    expected = set(filter(fits, words_of(grammar)))
    with question("words"), budgets.set_to(limits):
        (outcome,) = outcomes(
            f"{definition(grammar)}check exists w in words({domain}): {claim_of(conditions)}"
        )
        assert_shortest(outcome, expected, fits)


@answers_at_least(0.3)
@examples(8)
@given(grammars, st.lists(atoms, min_size=1, max_size=2), st.sampled_from(NAMES))
def test_each_engine_alone_agrees(grammar, conditions, engine):
    expected = {word for word in words_of(grammar) if satisfies(word, conditions)}
    claim = f"exists w in words(G): length(w) <= {LONGEST} and {claim_of(conditions)}"
    with question(engine, may_decline=True):
        (outcome,) = outcomes(f"{definition(grammar)}check {claim}", engine)
        assert_shortest(outcome, expected, expected.__contains__)


@examples(10)
@given(st.lists(patterns, min_size=1, max_size=3), st.lists(atoms, min_size=1, max_size=1), thresholds)
def test_patterns_share_words(regexes, conditions, limits):
    def fits(word):
        return satisfies(word, conditions) and all(re.fullmatch(regex, word) for regex in regexes)

    domain = ", ".join(f'regex("{regex}")' for regex in regexes)
    with question("words"), budgets.set_to(limits):
        (outcome,) = outcomes(f"check exists w in words({domain}): {claim_of(conditions)}")
        assert_shortest(outcome, set(filter(fits, WORDS)), fits)


@examples(4)
@given(grammars, atoms)
def test_lengths_and_sets_of_counts(grammar, condition):
    found = words_of(grammar)
    lengths = sorted(set(map(len, found)))
    counts = sorted({word.count("z") for word in found if satisfies(word, [condition])})
    claim = f'length(w) <= {LONGEST} and {claim_of([condition])} and n == count(w, "z")'
    with question("words"):
        text = f"check G & [0, {LONGEST}] == {{{str(lengths)[1:-1]}}} "
        text += f"check {{n in N: exists w in words(G): {claim}}} == {{{str(counts)[1:-1]}}}"
        assert [outcome.verdict for outcome in outcomes(definition(grammar) + text)] == ["holds"] * 2


SUM = 'grammar G { E -> T ("+" T)*; T -> "x" | "(" E ")" }\n'


@pytest.mark.parametrize(
    ("text", "example"),
    [
        (SUM + 'check forall w in words(G): count(w, "(") <= count(w, "x")', {"w": "((x))"}),
        (SUM + 'check exists n in [2, 9], w in words(G.T): count(w, "(") == n', {"n": 2, "w": "((x))"}),
        (
            SUM + "check exists u, v in words(G, regex(`[()x]*`)): length(u) == length(v) + 2",
            {"u": "(x)", "v": "x"},
        ),
        (SUM + 'let odd(w) = count(w, "(") mod 2 == 1 check exists w in words(G): odd(w)', {"w": "(x)"}),
        (SUM + 'check exists w in words(G, regex("[()x]{5,9999999}")): 1 == 1', {"w": "((x))"}),
        (
            SUM + 'check exists w in words(G): count(w, "(") == 10^30',
            {"length(w)": 2 * 10**30 + 1, 'count(w, "(")': 10**30},
        ),
        (
            'grammar G { S -> S S | "x" | eps } check exists w in words(G): length(w) == 10^20',
            {"length(w)": 10**20},
        ),
        ('grammar G { S -> ("x"?)^(10^40) "y" } check exists w in words(G): length(w) == 3', {"w": "xxy"}),
        (
            'let Gaps = ~(3*N + 5*N) grammar G { S -> "<" S ">" | Gaps } check forall w in words(G): count(w, "a") < 5',
            {"w": "a" * 7},
        ),
        (
            'grammar G { S -> (W | "(" S ")")*; W -> "\t" | " " } check exists w in words(G): length(w) == 2',
            {"w": "()"},
        ),
        ('grammar G { S -> "x" ("\t" | " ") } check exists w in words(G): length(w) == 2', {"w": "x "}),
        (
            SUM + 'check exists w in words(G): length(w) < 9 and xor(length(w), count(w, "x")) == 2',
            {"w": "(x)"},
        ),
        ("check exists w in words(~(3*N + 5*N)): length(w) > 4", {"w": "a" * 7}),
        (
            'let W = "ab"^2 grammar G { S -> W `"` W } check exists w in words(G): length(w) > 0',
            {"w": 'abab"abab'},
        ),
        (r'check exists w in words(pattern("^[^a-z]\W[\u4e00-\u9fff]$")): length(w) > 0', {"w": "0-一"}),
    ],
)
def test_witnesses(text, example):
    outcome = outcomes(text)[-1]
    assert (outcome.example, outcome.least) == (example, True)


@pytest.mark.parametrize(
    "claim",
    [
        'forall w in words(G): count(w, "x") == count(w, "+") + 1 and count(w, "(") == count(w, ")")',
        'forall w in words(G): count(w, "x") <= length(w)',
        '{n in N: exists w in words(G): n == count(w, "x")} == 1 + N',
        "min({n in N: exists w in words(G, regex(`.*[+].*[+].*`)): n == length(w)}) == 5",
        "exists w in words(G): length(w) == 10^9 + 1",
    ],
)
def test_one_sum_of_counts_needs_no_solver(claim):
    assert outcomes(f"{SUM}check {claim}", "periodic")[0].verdict == "holds"


def test_a_long_word_is_spelled():
    word = outcomes(SUM + 'check exists w in words(G): length(w) == 99_999 and count(w, "+") == 20_000')[
        0
    ].example["w"]
    assert (len(word), word.count("+")) == (99_999, 20_000)
    depth = 0
    for letter in word:
        depth += (letter == "(") - (letter == ")")
        assert depth >= 0
    assert re.fullmatch(r"\(*x\)*(\+\(*x\)*)*", word) and not depth


@pytest.fixture
def by_arithmetic():
    """No word is short enough for the search that comes first."""
    with budgets.set_to(NO_SEARCH):
        yield


@pytest.mark.usefixtures("by_arithmetic")
def test_a_search_that_is_cut_short_says_so(monkeypatch):
    monkeypatch.setattr(witnesses, "_SHORTENING_SECONDS", -1)
    reports = []
    outcome = answer(
        spec(SUM + 'check exists w in words(G): count(w, "+") == 2').statements[0].question,
        EVERY,
        reports.append,
    )
    assert (outcome.verdict, outcome.least, outcome.example["w"].count("+")) == ("holds", False, 2)
    assert [report.example for report in reports] == [None, outcome.example]


@pytest.mark.usefixtures("by_arithmetic")
def test_an_intersection_that_is_too_large_is_declined(monkeypatch):
    monkeypatch.setattr(budget, "MAX_STATES", 50)
    with pytest.raises(Undecided, match="states"):
        outcomes(SUM + 'check exists w in words(G, regex("x(..){50}")): count(w, "x") > 0')


@pytest.mark.parametrize(
    ("name", "sabotaged", "complaint"),
    [
        ("derived_word", lambda real: lambda *given: words.rotate(real(*given), 1), "not in its language"),
        ("derived_word", lambda real: lambda *given: words.factor(real(*given), 1, 4), "do not satisfy"),
        (
            "rule_counts",
            lambda real: lambda *given: {rule: n + 1 for rule, n in real(*given).items()},
            "not those of a derivation",
        ),
    ],
)
@pytest.mark.usefixtures("by_arithmetic")
def test_a_wrong_word_is_caught(monkeypatch, name, sabotaged, complaint):
    module = spelling if name == "derived_word" else witnesses
    monkeypatch.setattr(module, name, sabotaged(getattr(module, name)))
    with pytest.raises(Fault, match=complaint):
        outcomes(SUM + 'check exists w in words(G): count(w, "(") == 2 and length(w) == 5')


stretches = st.builds(
    "{}{}".format,
    st.sampled_from(["x", "[xy]", "[yz]", "[xyz]", "(?:x|yz)"]),
    st.sampled_from(["", "*", "{2}", "{0,2}", "{1,3}", "{2,}"]),
)
sequences = st.lists(stretches, min_size=1, max_size=3).map("".join)


@examples(4)
@given(grammars, st.lists(sequences, min_size=1, max_size=2), atoms, st.booleans())
def test_long_counts_of_patterns_are_left_to_arithmetic(grammar, regexes, condition, nested):
    def fits(word):
        return satisfies(word, [condition]) and all(re.fullmatch(regex, word) for regex in regexes)

    domain = ", ".join(["G", *(f'regex("{regex}")' for regex in regexes)])
    expected = set(filter(fits, words_of(grammar)))
    claim = f"exists w in words({domain}): {claim_of([condition])}"
    limits = budgets.named("automata.languages", COUNTED_IN_PLACE=1, PLAIN_PRODUCT_RULES=1)
    with question("words"), budgets.set_to(limits | NO_SEARCH):
        if nested:
            (outcome,) = outcomes(f"{definition(grammar)}check not ({claim} and length(w) <= {LONGEST})")
            assert (outcome.verdict == "fails") == bool(expected)
        else:
            (outcome,) = outcomes(f"{definition(grammar)}check {claim}")
            assert_shortest(outcome, expected, fits)


def test_a_recursive_grammar_meets_a_pattern_with_huge_counts():
    domain = 'words(G, regex("[()]{1,1000000}x[()]{3,200}"))'
    text = 'grammar G { S -> "(" S ")" | "x" } '
    text += f"check forall w in {domain}: length(w) <= 401 check forall w in {domain}: length(w) < 401"
    holds, fails = outcomes(text)
    assert holds.verdict == "holds"
    assert fails.example == {"w": "(" * 200 + "x" + ")" * 200}


@pytest.mark.parametrize("escape", [r"\n", r"\x0a", r"\u000A"])
def test_a_letter_that_cannot_be_typed_is_counted_by_its_escape(escape):
    (outcome,) = outcomes(rf'check exists w in words(regex("(a\n)*")): count(w, "{escape}") == 2')
    assert outcome.example == {"w": "a\na\n"}


@examples(6)
@given(grammars, patterns, patterns, atoms, st.booleans())
def test_a_word_is_tested_against_patterns_anywhere_in_the_claim(grammar, one, other, condition, nested):
    def fits(word):
        return bool(re.fullmatch(one, word)) != (
            satisfies(word, [condition]) and not re.fullmatch(other, word)
        )

    claim = (
        f'w in words(regex("{one}")) <=> not ({claim_of([condition])} and w not in words(regex("{other}")))'
    )
    expected = set(filter(fits, words_of(grammar)))
    with question("words"):
        if nested:
            text = f"check not (exists w in words(G): ({claim}) and length(w) <= {LONGEST})"
            assert (outcomes(definition(grammar) + text)[0].verdict == "fails") == bool(expected)
        else:
            (outcome,) = outcomes(f"{definition(grammar)}check exists w in words(G): {claim}")
            assert_shortest(outcome, expected, fits)


def test_a_bound_on_the_length_prunes_a_product():
    domain = 'words(regex("[abc]*"), regex("(?!.*ba)c{2,300}"), regex("(..?){1,9999}"))'
    claim = f"{{n in N: exists w in {domain}: length(w) <= 7 and n == length(w)}} == [2, 7]"
    limits = budgets.named("automata.languages", MAX_STATES=100) | budgets.named(
        "automata.words", LONGEST_LISTED=1
    )
    with budgets.set_to(limits):
        assert outcomes(f"check {claim}")[0].verdict == "holds"


def test_the_counts_of_short_inner_words_are_listed():
    domain = 'words(G, regex(".{0,20}[+].{0,20}"))'
    (outcome,) = outcomes(SUM + f'show max {{n in N: exists w in {domain}: n == count(w, "(")}}', "periodic")
    assert outcome.value == 19
