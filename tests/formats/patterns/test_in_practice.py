"""Patterns as schemas have them, and the size of their languages."""

from functools import cache

import pytest
from formats.patterns.matching import accepts, engine
from helpers import examples
from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.formats.patterns import pattern_language

LABEL = "[a-z0-9](?:[a-z0-9-]{0,61}[a-z0-9])?"
NUMBER = r"(0|[1-9]\d*)"
PASSWORD = r"^(?=.*\d)(?=.*[a-z])(?=.*[A-Z])(?=.*[^\w\s])(?!.*\s)"
LONGEST_HOST = ".".join(["a" * 63] * 3 + ["b" * 61])
SAMPLES = {
    rf"^(?=.{{1,254}}$)(?=.{{1,64}}@)[\w+]+(?:\.[\w+]+)*@{LABEL}(?:\.{LABEL})+$": "a" * 62 + ".b@c-d.org",
    rf"^{NUMBER}\.{NUMBER}\.{NUMBER}(?:-[\da-z-]+(?:\.[\da-z-]+)*)?(?:\+[\da-z-]+)?$": "1.0.10-rc.1+a",
    r"\b[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}\b": "123e4567-e89b-12d3-a456-426614174000",
    PASSWORD + ".{8,64}$": "aaaaA.1a",
    PASSWORD + ".{8,301}$": "a" * 298 + "A.1",
    r"^(?=.{1,253}$)(?:(?!-)[a-z0-9-]{1,63}(?<!-)\.)*[a-z]{2,63}$": LONGEST_HOST,
    r"^(?!0000)\d{4}-(?!02-3)(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])(?<!0[469]-31)$": "0001-01-31",
    r"^(?:[A-Za-z0-9+/]{4})*(?:[A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?$": "aGVsbG8=",
    r"^(?:(?:25[0-5]|(?:2[0-4]|1\d|[1-9]|)\d)\.?\b){4}$": "10.0.255.1",
    r"^(?!.*\.\.)(?!.*\.$)[^\W][\w.]{0,29}$": "a.b_c",
}
edits = st.lists(
    st.tuples(st.integers(-70, 70), st.integers(0, 1), st.text("aA01.-@= \n٣", max_size=2)), max_size=2
)


@cache
def language(pattern, dialect):
    return pattern_language(pattern, dialect)[0]


@pytest.mark.parametrize("pattern", SAMPLES, ids=lambda pattern: SAMPLES[pattern][-12:])
@examples(2)
@given(edits)
def test_strings_near_a_valid_one(pattern, edits):
    dialect = "ecma" if list(SAMPLES).index(pattern) % 2 else "python"  # both are read into the same terms
    word = SAMPLES[pattern]
    for place, removed, added in edits:
        place %= len(word) + 1
        word = word[:place] + added + word[place + removed :]
    assert accepts(language(pattern, dialect), word) == bool(engine(pattern, dialect)(word))
    assert edits or engine(pattern, dialect)(word)


@pytest.mark.parametrize("dialect", ["python", "ecma"])
@pytest.mark.parametrize(
    ("pattern", "rules"),
    [
        ("a{1000000000}", 1),
        (r"^\b\d{1000000000}\b$", 1),
        ("^(?:(?:ab){1000000}c?){2,1000000}$|^x", 10),
        ("^(?!-)[a-z-]{1,1000000000}(?<!-)$", 10),
        (r"^(?=.*\d).{8,1000000000}$", 400),
        ("^(?!.*a.{0,30}b).*$", 400),
        (r"^(?=.{1,253}$)[a-z]{1,63}(\.[a-z]{1,63})*$", 6000),
    ],
)
def test_counts_are_not_written_out(pattern, rules, dialect):
    assert 0 < len(language(pattern, dialect).rules) <= rules
