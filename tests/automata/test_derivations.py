"""Words from rule counts."""

from collections import Counter

import pytest
from helpers import question
from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.automata.languages.derivations import derived_word
from presburger_udpda.base.errors import Fault
from presburger_udpda.terms import words
from presburger_udpda.terms.languages.alphabets import Letters
from presburger_udpda.terms.languages.rules import Builder, Item

bodies = st.lists(st.tuples(st.integers(0, 2), st.sampled_from([1, 1, 1, 2, 3])), max_size=3)
grammars = st.lists(st.tuples(st.integers(0, 2), bodies), max_size=6).map(
    lambda rules: [(0, []), (1, []), (2, []), *rules]
)


def bracketed(rules):
    """Rule `i` opens with the letter `i` and has a comma and a full stop in it, so a word shows its tree."""
    builder = Builder()
    builder.names += "STU"
    for index, (head, body) in enumerate(rules):
        parts = [part for symbol, copies in body for part in (Item(symbol, copies, copies), Letters.of(","))]
        builder.add(head, [Letters.of(str(index)), *parts, Letters.of(".")])
    return builder.language(0)


def spell(letters):
    return words.Letter(chr(letters.ranges[0][0]))


@given(grammars, st.randoms(use_true_random=False), st.integers(0, 60))
def test_the_word_has_a_derivation_with_the_counts(rules, random, size):
    counts, pending = Counter(), [0]
    while pending:
        head = pending.pop(random.randrange(len(pending)))
        growing = [i for i, rule in enumerate(rules) if rule[0] == head and (rule[1] or len(pending) > 3)]
        counts[index := random.choice(growing) if growing and counts.total() < size else head] += 1
        pending += [symbol for symbol, copies in rules[index][1] for _ in range(copies)]
    with question("derivations"):
        word = words.spell(derived_word(bracketed(rules), counts, spell))
    assert Counter(int(letter) for letter in word if letter.isdigit()) == counts
    expected = [0]
    for letter in word:
        if letter.isdigit():
            head, body = rules[int(letter)]
            assert expected.pop() == head
            expected += reversed([*(x for symbol, copies in body for x in (*[symbol] * copies, ",")), "."])
        else:
            assert expected.pop() == letter
    assert not expected


def test_huge_counts_stay_compressed():
    rules, n = [(0, []), (0, [(1, 2), (0, 1)]), (1, [(0, 1)])], 10**40
    word = derived_word(bracketed(rules), {0: 2 * n + 1, 1: n, 2: 2 * n}, spell)
    assert words.occurrences(word, frozenset("1"))[word] == n
    assert len(list(words.nodes(word))) < 10_000


@pytest.mark.parametrize("counts", [{0: 2}, {1: 1}, {0: 1, 2: 3}, {}])
def test_other_counts_are_a_fault(counts):
    with pytest.raises(Fault):
        derived_word(bracketed([(0, []), (0, [(0, 1)]), (1, [(1, 1)])]), counts, spell)
