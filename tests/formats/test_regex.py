"""Python patterns."""

import re
from itertools import product

import pytest
from helpers import below
from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.formats.regex import regex_lengths
from presburger_udpda.model.errors import InvalidInput

patterns = st.recursive(
    st.sampled_from(["a", "b", ".", "[ab]", "[^a]", "", r"[^\s\S]"]),
    lambda inner: (
        st.builds("{}{}".format, inner, inner)
        | st.builds("(?:{}|{})".format, inner, inner)
        | st.builds(
            "({}){}".format, inner, st.sampled_from(["*", "+", "?", "*?", "{2}", "{1,3}", "{2,}", "{0}"])
        )
    ),
    max_leaves=5,
)


@given(patterns, st.sampled_from(["{}", "^{}$", r"(?i)\A({}\Z|b$)"]))
def test_regex_lengths_against_re(pattern, frame):
    matcher = re.compile(frame.format(pattern))
    expected = {
        n for n in range(6) if any(matcher.fullmatch("".join(word)) for word in product("ab", repeat=n))
    }
    assert below(regex_lengths(frame.format(pattern)), 6) == expected


@pytest.mark.parametrize(
    ("pattern", "members"),
    [
        (r"[^\x00-\xff]", {1}),
        (r"(?a)[^\W\x00-\x7f]", set()),
        (r"[^\W\x00-\x7f]", {1}),
        ("(?x) a b # c", {2}),
        ("(x{99999}){99999}|", {0}),
    ],
)
def test_regex_classes_and_flags(pattern, members):
    assert below(regex_lengths(pattern), 5) == members


@pytest.mark.parametrize(
    ("pattern", "words"),
    [
        (r"(a)\1", "back-reference"),
        ("(?=a)a", "look-ahead"),
        ("(?<!a)b", "look-behind"),
        ("(a)?(?(1)b|c)", "conditional"),
        ("a*+a", "possessive"),
        ("(?>a*)a", "atomic"),
        (r"a\bb", "boundary"),
        ("a^b", "anchor"),
        ("(a$)*", "anchor"),
        ("(", "rejects"),
        ("(" * 5000 + ")" * 5000, "rejects"),
    ],
    ids=lambda value: value[:12],
)
def test_inexact_patterns_are_refused_by_name(pattern, words):
    with pytest.raises(InvalidInput, match=words):
        regex_lengths(pattern)
