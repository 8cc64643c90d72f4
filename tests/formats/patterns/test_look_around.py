"""The languages of patterns, word by word against `re` and `regress`."""

import pytest
from formats.patterns.matching import assert_agrees, patterns, words
from hypothesis import given, settings

SHORT = words("ab\n", 4) + words("aA ", 2) + words("ab", 5)


@settings(max_examples=3 * settings().max_examples)
@given(patterns("python"))
def test_python_patterns_against_re(pattern):
    assert_agrees(pattern, "python", SHORT)
    assert_agrees(f"(?s:.*){pattern}.?", "python", SHORT)


@settings(max_examples=3 * settings().max_examples)
@given(patterns("ecma"))
def test_ecma_patterns_against_regress(pattern):
    assert_agrees(pattern, "ecma", SHORT)
    assert_agrees(f"^{pattern}$", "ecma", SHORT)


@pytest.mark.parametrize("dialect", ["python", "ecma"])
@pytest.mark.parametrize(
    "pattern",
    [
        r"a$\n?",
        r"\B",
        r"^(?:a|\b){3}$",
        r"^(?:\n|(?=a)|b){3,4}a$",
        r"^(?:(?!ab).)*$",
        r"^[ab\n]{2,5}(?<=a\n)b?$",
        r"^(?:ab|\n){1,4}(?<!(?<=b)ab)$",
        r"^..(?<=a(?=.b$).).$",
        r"^(?=(?:aa)*b)[ab]{3,5}$",
        r"^(?:a(?=(?:(?!bb).)*$)|b)+$",
        r"(?m:^a$\n^b*$)",
    ],
)
def test_assertions_in_awkward_places(pattern, dialect):
    assert_agrees(pattern, dialect, words("ab\n", 6))
