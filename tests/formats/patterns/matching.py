"""Membership by definition, the real engines, and patterns to try on both."""

import re
from functools import cache
from itertools import product

import regress
from hypothesis import strategies as st

from presburger_udpda.formats.patterns import pattern_language


def accepts(language, word):
    """Follows the rules of a regular language from left to right."""
    groups = language.by_head()

    @cache
    def ends(symbol, start):
        if not isinstance(symbol, int):
            inside = start < len(word) and any(a <= ord(word[start]) <= b for a, b in symbol.ranges)
            return {start + 1} if inside else set()
        found, seen, pending = set(), set(), [(symbol, start)]
        while pending:
            if (state := pending.pop()) not in seen:
                seen.add(state)
                for body in groups[state[0]]:
                    tail = body and isinstance(body[-1].symbol, int) and body[-1][1:] == (1, 1)
                    places = {state[1]}
                    for item in body[:-1] if tail else body:
                        places = repeated(item, places)
                    if tail:
                        pending += [(body[-1].symbol, place) for place in places]
                    else:
                        found |= places
        return found

    def repeated(item, places):
        found, enough = set(), len(word) + 1
        least = min(item.least, enough)
        for count in range(1 + (enough if item.most is None else min(item.most, enough))):
            if count:
                places = {end for place in places for end in ends(item.symbol, place)}
            if count >= least:
                found |= places
        return found

    return len(word) in ends(language.start, 0)


def engine(pattern, dialect):
    return re.compile(pattern).fullmatch if dialect == "python" else regress.Regex(pattern, "u").find


def words(letters, longest):
    return ["".join(word) for n in range(longest + 1) for word in product(letters, repeat=n)]


def assert_agrees(pattern, dialect, tried):
    language, real = pattern_language(pattern, dialect)[0], engine(pattern, dialect)
    assert {w for w in tried if accepts(language, w)} == {w for w in tried if real(w)}, pattern


def letters_matched(pattern, dialect):
    """The ranges of a pattern that is one class."""
    language = pattern_language(pattern if dialect == "python" else f"^{pattern}$", dialect)[0]
    [(_, [item])] = language.rules[:1]
    return item.symbol.ranges


_CLASSES = ["a", "a", "b", ".", "[ab]", "[^a]", r"\w", r"\s", r"\n", "A", r"[\s\S]"]
_ASSERTIONS = ["^", "$", r"\b", r"\B"]
_QUANTIFIERS = ["*", "+", "?", "*?", "{2}", "{3}", "{1,3}", "{2,}", "{3,}", "{0,2}", "{2,4}", "{0}"]


def patterns(dialect):
    def grown(inner):
        behind = inner if dialect == "ecma" else fixed_width
        # regress can loop until memory runs out where a repeated group repeats a group that may be empty.
        repeated = inner.filter(lambda body: dialect == "python" or not re.search(r"\)[*+?{]", body))
        return (
            st.lists(inner, min_size=2, max_size=4).map("".join)
            | st.builds("(?:{}|{})".format, inner, inner)
            | st.builds("(?:{}){}".format, repeated, st.sampled_from(_QUANTIFIERS))
            | st.builds(
                "({}{})".format, st.sampled_from(["?=", "?!", "?=", "?!", "?i:", "?m:", "?s:"]), inner
            )
            | st.builds("({}{})".format, st.sampled_from(["?<=", "?<!"]), behind)
        )

    repeats = st.builds("{}{}".format, st.sampled_from(_CLASSES), st.sampled_from(_QUANTIFIERS))
    plain = st.sampled_from([*_CLASSES, *_ASSERTIONS, "", *([r"\A", r"\Z"] if dialect == "python" else [])])
    fixed_width = st.recursive(
        plain | st.builds("({}{}{})".format, st.sampled_from(["?=", "?!"]), repeats, plain),
        lambda inner: (
            st.builds("{}{}".format, inner, inner)
            | st.builds("({}{})".format, st.sampled_from(["?<=", "?<!"]), inner)
        ),
        max_leaves=3,
    )
    return st.recursive(plain | repeats, grown, max_leaves=8)
