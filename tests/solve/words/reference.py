"""Random grammars and patterns, and their short words by enumeration."""

import re
from itertools import product

from hypothesis import strategies as st

LONGEST = 5
WORDS = ["".join(word) for n in range(LONGEST + 1) for word in product("xyz", repeat=n)]
MARKS = {
    "": (1, 1),
    "?": (0, 1),
    "*": (0, LONGEST),
    "+": (1, LONGEST),
    "^2": (2, 2),
    "^3?": None,
    "^0": (0, 0),
}

symbols = st.sampled_from(['"x"', '"y"', '"z"', '"xy"', '"x"', '"y"', "eps", "S", "T", "U", "C", "R"])
items = st.recursive(
    st.tuples(symbols, st.sampled_from(["", "", "", *MARKS])),
    lambda inner: st.tuples(
        st.lists(st.lists(inner, min_size=1, max_size=2), min_size=1, max_size=2),
        st.sampled_from(list(MARKS)),
    ),
    max_leaves=3,
)
bodies = st.lists(st.lists(items, min_size=1, max_size=3), min_size=1, max_size=3)
grammars = st.fixed_dictionaries({"S": bodies, "T": bodies, "U": bodies})
patterns = st.recursive(
    st.sampled_from(["x", "y", "[xy]", "[yz]", "[xyz]", "[xyz]*"]),
    lambda inner: (
        st.builds("{}{}".format, inner, inner)
        | st.builds("(?:{}|{})".format, inner, inner)
        | st.builds("(?:{}){}".format, inner, st.sampled_from(["*", "?", "{2}", "{1,3}", "{2,}"]))
    ),
    max_leaves=4,
)


def text_of(choices):
    def item(subject, mark):
        return (subject if isinstance(subject, str) else f"({text_of(subject)})") + mark

    return " | ".join(" ".join(item(*part) for part in body) for body in choices)


def definition(grammar):
    rules = "; ".join(f"{head} -> {text_of(choices)}" for head, choices in sorted(grammar.items()))
    return f'let R = 2*N & ~0 let C = regex("[xz]{{1,2}}") grammar G {{ {rules} }}\n'


def words_of(grammar):
    """The least fixed point, on words of at most `LONGEST` letters."""
    known = {
        "S": set(),
        "T": set(),
        "U": set(),
        "eps": {""},
        "R": {"aa", "aaaa"},
        "C": {w for w in WORDS if re.fullmatch("[xz]{1,2}", w)},
    }

    def then(left, right):
        by_length = [[v for v in right if len(v) <= LONGEST - n] for n in range(LONGEST + 1)]
        return {u + v for u in left for v in by_length[len(u)]}

    def item(subject, mark):
        part = choice(subject) if isinstance(subject, list) else known.get(subject, {subject[1:-1]})
        powers = [{""}]
        least, most = MARKS[mark] or (3, 3)
        for _ in range(most):
            powers.append(then(powers[-1], part))
        return set().union(*powers[least:], [""] * (mark == "^3?"))

    def choice(choices):
        found = set()
        for body in choices:
            so_far = {""}
            for part in body:
                so_far = then(so_far, item(*part))
            found |= so_far
        return found

    while (new := {head: choice(choices) for head, choices in grammar.items()}) != {
        h: known[h] for h in grammar
    }:
        known |= new
    return known["S"]
