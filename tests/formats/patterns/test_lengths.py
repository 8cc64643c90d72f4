"""The lengths of the strings that patterns accept."""

import re
from itertools import product

import pytest
from helpers import below, verdict
from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.formats.patterns import pattern_language
from presburger_udpda.terms.languages.counting import lengths_of


def regex_lengths(pattern):
    return lengths_of(pattern_language(pattern, "python")[0])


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
    "claim",
    [
        r"pattern(`\S`) == 1 + N",
        r"pattern(`\b\d{1000000000}\b`) == 10^9 + N",
        r"pattern(`^a$`) == {1}",
        r"regex(`a$\n?`) == {1, 2}",
        r"regex(`(?=(?:a{6})*$)(?!(?:a{4})*$)a*`) == 6 + 12*N",
        r"pattern(`^(?=.*\d)(?=.*[a-z]).{0,1000000000}$`) == [2, 10^9]",
        r"pattern(`^(?=(?:..)*$)a{1001,5000}$`) == [1002, 5000] & 2*N",
        r"pattern(`^(?=.{1,100}$)(?:a{30,40}-)+$`) == [31, 41] | [62, 82] | [93, 100]",
    ],
)
def test_lengths_with_look_around(claim):
    assert verdict(f"check {claim}") == "holds"
