"""Classes, properties and case folding, character by character against the real engines."""

# ruff: noqa: SIM905

import re
import sys

import pytest
from formats.patterns.matching import assert_agrees, letters_matched

from presburger_udpda.formats.patterns.characters import every_character

# Long assigned, so that the engines' versions of Unicode agree on them.
SAMPLE = [*map(chr, range(0x180)), *"ǅẞΣσςЖж中ひ٣\u1680\u180e\u2003\u2028\u212a\u212b\ufeff𐐀𐐨😀\U0010ffff"]


def test_every_character():
    assert every_character() == "".join(map(chr, range(sys.maxunicode + 1)))


@pytest.mark.parametrize(
    "pattern",
    [
        *r". (?s). \w \D \s (?a)\S (?a:(?u:\d)) [^\W\x00-\x7f] [^a] []a-] \N{HYPHEN}".split(),
        *r"(?i)k (?i)[^s] (?ai)k (?i)ß (?i)ı (?i)[a-z] (?i)[^\W_ǅ] (?i)[𐐀-𐐅σ] (?i)[𐐀x] (?ai)[^𐐀-𐐅K]".split(),
        r"(?i)[\x00-\U00010410]",
        "(?i)(?-i:k)",
    ],
)
def test_python_classes_on_all_characters(pattern):
    flags, atom = re.fullmatch(r"(\(\?[a-z]+\))?(.*)", pattern).groups("")
    runs = re.finditer(f"{flags}(?:|$){atom}+", every_character())  # the group turns off a search shortcut
    assert letters_matched(pattern, "python") == tuple((run.start(), run.end() - 1) for run in runs)


@pytest.mark.parametrize(
    "pattern",
    r"""
    . (?s:.) \w \W \d \s \S [^] [] [\b] [a-] [-a] [--0] [a-c-e] [\d-] [\^\]\-] [[] [^^] \cJ \0 \x41 \u0041 \/
    \u{1F600} \uD83D\uDE00 [\uD83D\uDE00-\u{1F64F}] 😀 \p{L} \P{Lu} \p{Letter} \p{gc=Nd} \p{LC} \p{punct}
    \p{General_Category=Zs} \p{Script=Greek} \p{sc=Cyrl} \p{scx=Hira} [^\p{L}\p{N}_] \p{ASCII} \p{Any}
    \p{White_Space} \p{Emoji} \p{Alpha} \p{Hex} (?i:k) (?i:i) (?i:İ) (?i:ß) (?i:[^s]) (?i:[a-z]) (?i:σ) (?i:𐐀)
    (?i:(?-i:k)) (?i:\w)
    """.split(),
)
def test_ecma_classes(pattern):
    assert_agrees(f"^{pattern}$", "ecma", SAMPLE)


def test_ignoring_case_makes_two_more_word_characters():
    word = letters_matched(r"(?i:\w)", "ecma")
    assert word[-2:] == ((0x17F, 0x17F), (0x212A, 0x212A))
    assert letters_matched(r"(?i:[^\W])", "ecma") == word


def test_ecma_spaces_are_unicodes_separators_and_a_few_more():
    assert letters_matched(r"\s", "ecma") == letters_matched(r"[\p{Z}\t-\r\ufeff]", "ecma")
