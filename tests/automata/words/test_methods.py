"""Each method on its own against enumeration, since in a statement the first that answers hides the others."""

from collections import Counter

import budgets
from helpers import examples, spec
from hypothesis import given
from hypothesis import strategies as st
from solve.words.reference import LONGEST, WORDS, definition, grammars, patterns, words_of

from presburger_udpda.automata.languages import ambiguity
from presburger_udpda.automata.languages.pruning import up_to
from presburger_udpda.automata.languages.pumping import pump
from presburger_udpda.automata.words.exploration import words_of_lengths
from presburger_udpda.automata.words.parsing import failure
from presburger_udpda.automata.words.slices import Slices
from presburger_udpda.base.work import Work
from presburger_udpda.confirmation.words import contains
from presburger_udpda.solve.router import Router
from presburger_udpda.solve.routes import DIRECT
from presburger_udpda.solve.words.resolving import Resolver
from presburger_udpda.terms import queries
from presburger_udpda.terms.languages.alphabets import Letters, joined
from presburger_udpda.terms.languages.counting import counting_grammar
from presburger_udpda.terms.languages.word_operators import words_of as words_in


def resolved(text):
    return words_in(spec(text).names["G"]), Resolver(Router(DIRECT), lambda expr: expr)


def letters(word):
    return list(map(Letters.of, word))


@examples(12)
@given(grammars, budgets.shrunk("automata.words", limits=False))
def test_parses_slices_and_definitions(grammar, limits):
    (words, resolver), expected = resolved(definition(grammar)), words_of(grammar)
    with budgets.set_to(limits):
        derivatives, (start,) = resolver.expressions([words], 10**6)
        slices, bit = Slices(derivatives), derivatives.expressions.minterms.bit
        sizes = Counter({n: slices.size(slices.of(start, n)) for n in range(LONGEST + 1)})
        assert sizes == Counter(map(len, expected))
        for word in WORDS:
            found = failure(derivatives, start, map(bit, letters(word)))
            assert (found is None) == (word in expected)
            if found and found.position < len(word):
                assert not any(other.startswith(word[: found.position + 1]) for other in expected)
            for other in expected if found else ():
                if other.startswith(word[: found.position]) and other[found.position :]:
                    assert found.expected.has(Letters.of(other[found.position]))
    for word in [*WORDS[::40], *sorted(expected)[-3:]]:
        assert contains(words, letters(word), resolver.member, 10**6) == (word in expected)


@examples(12)
@given(grammars, st.integers(0, LONGEST))
def test_pruning_keeps_the_short_words(grammar, longest):
    words, resolver = resolved(definition(grammar))
    derivatives, (start,) = resolver.expressions([up_to(resolver.rules(words), longest)], 10**6)
    slices, expected = Slices(derivatives), Counter(map(len, words_of(grammar)))
    assert all(slices.size(slices.of(start, n)) == expected[n] for n in range(longest + 1))


bnf = st.fixed_dictionaries(
    {
        head: st.lists(
            st.lists(
                st.tuples(
                    st.sampled_from(['"x"', '"y"', '"z"', "S", "T", "U"]),
                    st.sampled_from(["", "", "", "?", "*"]),
                ),
                min_size=1,
                max_size=3,
            ),
            min_size=1,
            max_size=2,
        ).map(lambda bodies, end=end: [*bodies, [(end, "")]])
        for head, end in zip("STU", ['"z"', "eps", '"y"'], strict=True)
    }
)


def test_derivations_are_counted_only_where_they_are_words():
    proved = Counter()

    @examples(40)
    @given(bnf)
    def run(grammar):
        words, resolver = resolved(definition(grammar))
        plain = ambiguity.plain(resolver.rules(words), work := Work(10**6, ""))
        proved[unambiguous := ambiguity.is_unambiguous(plain, work)] += 1
        if unambiguous:
            expected = Counter(map(len, words_of(grammar)))
            assert ambiguity.derivation_counts(plain, LONGEST, work) == [
                expected[n] for n in range(LONGEST + 1)
            ]

    run()
    assert proved[True] >= proved.total() / 10


@examples(12)
@given(bnf)
def test_a_pump_is_a_derivation(grammar):
    words, resolver = resolved(definition(grammar))
    found = pump(rules := resolver.rules(words))
    assert (found is None) == resolver.router.ask(queries.IsFinite(counting_grammar(rules)))
    if found and found.is_own:
        left, right = (joined(side.expanded()) for side in (found.left, found.right))
        marked = {**grammar, found.name: [*grammar[found.name], [('"#"', "")]]}
        words, _ = resolved(definition(marked).replace("grammar G", "grammar H") + f"let G = H.{found.name}")
        assert left + right and contains(words, letters(f"{left * 2}#{right * 2}"), None, 10**7)


@examples(8)
@given(patterns, st.integers(0, 20), st.integers(1, 9))
def test_the_recurrence_counts_far_words(pattern, start, width):
    words, resolver = resolved(f'let G = regex("{pattern}")')
    derivatives, (state,) = resolver.expressions([words], 10**6)
    slices = Slices(derivatives)
    expected = sum(slices.size(slices.of(state, n)) for n in range(start, start + width))
    assert words_of_lengths(derivatives, state, [(start, start + width)]) == expected
