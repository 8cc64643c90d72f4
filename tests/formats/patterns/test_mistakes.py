"""What is refused, what draws a warning, and that nothing else goes wrong."""

import re
import warnings
from unittest.mock import patch

import pytest
import regress
from formats.patterns.matching import accepts, assert_agrees, engine, words
from helpers import examples
from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.base.errors import InvalidInput
from presburger_udpda.formats.patterns import budget, pattern_language


def short(value):
    return value[:16]


@pytest.mark.parametrize(
    ("pattern", "message"),
    [
        (r"(a)[\1]\\1\101\1", "a back-reference at position 14"),
        ("(?P<x>a)(?P=x)", "a back-reference at position 8"),
        ("(?x)(a) # \\1\n\\1", "a back-reference at position 13"),
        ("(a)?(?(1)b|c)", "a conditional .* at position 4"),
        (r"\++a*+a", "a possessive quantifier at position 4"),
        ("(?>a*)a", "an atomic group at position 0"),
        ("(?<=a)(?<!b+)", "the look-behind at position 6 needs a fixed width"),
        ("a(", "Python rejects .* at position 1"),
        ("a{99999999999}", "Python rejects"),
        ("(" * 5000 + ")" * 5000, "nest too deeply"),
    ],
    ids=short,
)
def test_python_errors(pattern, message):
    with pytest.raises(InvalidInput, match=message):
        pattern_language(pattern, "python")


@pytest.mark.parametrize(
    ("pattern", "message"),
    [
        (r"(a)\1", "a back-reference at position 3"),
        (r"(?<x>a)\k<x>", "a back-reference at position 7"),
        ("a(b(c)", "( at position 1 is never closed"),
        ("([a)", "[ at position 1 is never closed"),
        ("a)", ") at position 1 closes no group"),
        ("a\\", "\\ at position 1 ends the pattern"),
        ("|*", "* at position 1 has nothing to repeat"),
        ("a{2}{3}", "{3} at position 4 has nothing to repeat"),
        ("a++", "position 2 makes a possessive quantifier"),
        ("a{,3}", "{,3} at position 1 needs its lower bound"),
        ("a{3,2}", "{3,2} at position 1 has its greater count first"),
        ("(?=a)*", "position 5 repeats an assertion"),
        ("[az-a]", "z-a at position 2 is a range that runs backwards"),
        ("(?i)a", "as in (?i:...)"),
        ("(?ii:a)", "each once"),
        ("(?P<x>a)", "write (?<name>...)"),
        ("(?>a)", "atomic group"),
        ("(?<1>a)", "needs an identifier"),
        ("(?:(?<x>a)|b)(?<x>c)", "position 13 uses the name of an earlier group"),
        (r"a\Z", r"\Z at position 1 is not an escape; write $"),
        (r"[\01]", "octal"),
        (r"\u{110000}", "past the last code point"),
        (r"\pL", "needs braces"),
        (r"\p{Greek}", r"write \p{Script=Greek}"),
        (r"\p{letter}", r"write \p{Letter}"),
        (r"\p{Script=Klingon}", "names no general category, script or binary property"),
    ],
    ids=short,
)
def test_ecma_errors(pattern, message):
    with pytest.raises(InvalidInput, match=re.escape(message)):
        pattern_language(pattern, "ecma")


@pytest.mark.parametrize("pattern", [r"^a\-\-$", r"^[\_\-]+$", r"^[\w-.]+$", r"^[.-\d]$", "^{a}$", "^a]"])
def test_common_slips_have_their_meaning_without_the_u_flag(pattern):
    language, warned = pattern_language(pattern, "ecma")
    assert warned and all("u flag reject it; write" in warning for warning in warned)
    for word in words("a-_./{}]", 3):
        assert accepts(language, word) == bool(regress.Regex(pattern).find(word))


@pytest.mark.parametrize("dialect", ["python", "ecma"])
def test_posix_classes_draw_one_warning(dialect):
    language, [warning] = pattern_language("^[[:alpha:]]$", dialect)
    assert "POSIX" in warning and "[A-Za-z]" in warning
    assert accepts(language, "a]") and not accepts(language, "b")
    assert not pattern_language(r"\[:alpha:\][:x:]", dialect)[1]


def test_a_surrogate_pair_is_never_two_letters():
    assert not pattern_language(r"^[\ud800-\udbff][\udc00-\udfff]$", "ecma")[0].rules
    assert accepts(pattern_language(r"^[\udc00-\udfff][\ud800-\udbff]$", "ecma")[0], "\udc00\ud800")


def test_too_large_an_automaton_is_refused():
    with patch.object(budget, "MAX_WORK", 10_000), pytest.raises(InvalidInput, match="too large"):
        pattern_language("^(?!.*a.{30}b)", "ecma")


@pytest.mark.parametrize("opening", ["(", "(?:b|", "(?=", "(?!(?!", "(?<="])
def test_deep_nesting(opening):
    language, _ = pattern_language(opening * 1100 + "a" + ")" * 1100 * opening.count("("), "ecma")
    assert accepts(language, "a") and not accepts(language, "c")


PIECES = r"""a b A 1 - , ( ) ( ) (?: (?= (?<! (?<n> (?P<n> (?i: (?i) (? [ ] [ ] [^ { } {2} {1,2} * + ? | ^ $ . \
    \b \d \W \- \1 \0 \k \c \x4 \u \u{ \ud83d \p{ \p{L} = < > # : é 😀""".split()  # noqa: SIM905


@examples(100)
@given(
    st.lists(st.sampled_from([*PIECES, "\n", " ", "\0"]), max_size=7).map("".join),
    st.sampled_from(["python", "ecma"]),
)
def test_any_text_is_read_as_the_engine_reads_it_or_refused(pattern, dialect):
    with warnings.catch_warnings(action="ignore"):
        try:
            engine(pattern, dialect)
            valid = True
        except (re.error, regress.RegressError):
            valid = False
        try:
            _, warned = pattern_language(pattern, dialect)
        except InvalidInput as error:
            assert not valid or re.search("inexact|repeats an assertion", str(error))
        else:
            assert valid == (not warned)
            if valid:
                assert_agrees(pattern, dialect, words("aA1-\né", 2))
