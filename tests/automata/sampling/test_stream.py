import re
from itertools import islice, product
from random import Random

import budgets
import pytest
from grammar_files import RULES, Folder, grammars, meaning, spelled
from helpers import question
from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.automata.sampling.stream import different_words
from presburger_udpda.formats.patterns import pattern_language
from presburger_udpda.terms.languages.alphabets import Letters

patterns = st.recursive(
    st.sampled_from(["a", "b", "[ab]", " ", "", "(?=a)", "(?<!b)"]),
    lambda inner: st.one_of(
        st.builds("(?:{}|{})".format, inner, inner),
        st.builds("{}{}".format, inner, inner),
        st.builds("(?:{}){}".format, inner, st.sampled_from(["*", "+", "?", "{2}", "{1,3}", "{0,9}", "{7}"])),
    ),
    max_leaves=6,
)


def stream(language, lengths, seed=0):
    return ("".join(word) for word in different_words(language.trimmed(), lengths, Random(seed), Letters()))


def of_pattern(pattern, lengths, count):
    return list(islice(stream(pattern_language(pattern, "python")[0], lengths), count))


@given(
    grammars, st.sampled_from(RULES), st.integers(0, 5), st.integers(), budgets.shrunk("automata.sampling")
)
def test_the_stream_has_each_word_of_a_grammar_once(
    tmp_path_factory, grammar, start, least, seed, thresholds
):
    language = Folder(tmp_path_factory.getbasetemp()).language("s.gbnf", spelled(grammar, "gbnf"), start)
    expected = sorted("".join(word) for word in meaning(grammar, 5)[start] if len(word) >= least)
    with budgets.set_to(thresholds), question("sampling"):
        assert sorted(stream(language, range(least, 6), seed)) == expected


@given(patterns, st.integers(0, 5))
def test_the_stream_has_each_match_of_a_pattern_once(pattern, length):
    expected = [word for word in map("".join, product(" ab", repeat=length)) if re.fullmatch(pattern, word)]
    with question("sampling"):
        assert sorted(of_pattern(pattern, range(length, length + 1), 1000)) == expected


def test_readable_letters_come_first_and_the_others_still_come():
    words = of_pattern(r"[\x00-\x7fé\ud800]", range(1, 2), 1000)
    assert "".join(words[:62]).isalnum() and "".join(words[:62]).isascii()
    assert (len(words), words[-1]) == (130, "\ud800")


def test_a_readable_alternative_is_preferred(tmp_path):
    language = Folder(tmp_path).language("g.abnf", "a = *(HTAB / b)\nb = %x80-10FFFF / DIGIT")
    assert all(word.isdigit() for word in islice(stream(language, range(5, 9)), 50))


@pytest.mark.parametrize(
    ("pattern", "length", "count"),
    [("(ab|c){1000000000}|x*", 2000, 1), ("(a?){1000000000}b?", 7, 2), ("[ab]*", 2000, 3), ("(aa)*", 7, 0)],
)
def test_long_words_and_large_counts(pattern, length, count):
    assert [len(word) for word in of_pattern(pattern, range(length, length + 1), 3)] == [length] * count
