"""The languages of patterns, word by word against `re` and `regress`."""

from unittest.mock import patch

import budgets
import pytest
from formats.patterns.matching import assert_agrees, patterns, words
from helpers import examples, question
from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.formats.patterns import budget

SHORT = words("ab\n", 4) + words("aA ", 2) + words("ab", 5)


@given(patterns("python"), budgets.shrunk("formats.patterns", limits=False))
def test_python_patterns_against_re(pattern, thresholds):
    with question("patterns"), budgets.set_to(thresholds):
        assert_agrees(pattern, "python", SHORT)
        assert_agrees(f"(?s:.*){pattern}.?", "python", SHORT)


@given(patterns("ecma"))
def test_ecma_patterns_against_regress(pattern):
    with question("patterns"):
        assert_agrees(pattern, "ecma", SHORT)
        assert_agrees(f"^{pattern}$", "ecma", SHORT)


@examples(6)
@given(
    st.sampled_from([0, 300]),
    patterns("ecma"),
    st.sampled_from(["[ab]{4,}", ".{2,5}", "[^a]{0,9}", r"[\s\S]{5}"]),
    patterns("ecma"),
)
def test_counts_by_squaring(written_out, watcher, counted, after):
    with question("patterns"), patch.multiple(budget, SMALL_COUNT=1, WRITTEN_OUT=written_out, NARROW=2):
        assert_agrees(f"^(?=.*{watcher}){counted}(?:{after}|$)", "ecma", SHORT)
        assert_agrees(f"^{counted}(?<={watcher}b*)$", "ecma", SHORT)
        assert_agrees(f"^(?=.{{2,10}}$|{watcher})(?:{counted}a)+{after}$", "ecma", SHORT)


@pytest.mark.parametrize("dialect", ["python", "ecma"])
@pytest.mark.parametrize(
    "pattern",
    [
        r"a$\n?",
        r"\B",
        r"^(?:a|\b){3}$",
        r"^(?:\n|(?=a)|b){3,4}a$",
        r"^(?:(?!ab).)*$",
        r"^(?!.*a.{1,3}b)(?!.*b.{3,}a).*$",
        r"^(?:a(?=.{1,3}b)|b(?=.{2,}a|.?$))+$",
        r"^[ab\n]{2,5}(?<=a\n)b?$",
        r"^(?:ab|\n){1,4}(?<!(?<=b)ab)$",
        r"^..(?<=a(?=.b$).).$",
        r"^(?=(?:aa)*b)[ab]{3,5}$",
        r"^(?:a(?=(?:(?!bb).)*$)|b)+$",
        r"(?m:^a$\n^b*$)",
    ],
)
def test_assertions_in_awkward_places(pattern, dialect):
    assert_agrees(pattern, dialect, words("ab\n", 5))
