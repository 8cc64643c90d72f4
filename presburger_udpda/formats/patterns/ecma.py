"""JSON Schema's patterns: ECMA-262 with the `u` flag, found anywhere in the string.

Some slips that the flag forbids are common in schemas, and mean one thing to every engine that takes them:
an escaped sign such as `\\-`, a lone bracket or brace, and a dash beside a class, as in `[\\w-.]`.
They get that meaning (the standard's Annex B) and a warning. Any other mistake is an error.
"""

import re
from functools import cache
from typing import Any

from lark import Lark, Token, Tree, UnexpectedInput, UnexpectedToken

from ...base.numbers import from_digits
from ...base.records import replace
from ...base.walk import Steps, each, postorder, run
from ...terms.languages.alphabets import ANY_CHARACTER, Letters
from ..parsers import lalr_parser
from . import terms
from .characters import ASCII_WORD, span, union
from .escapes import LINE_ENDS, escaped, group_name, mistake
from .terms import Class, Term

_QUANTIFIERS = {"*": (0, None), "+": (1, None), "?": (0, 1)}
_LOOKS = ("(?=", "(?!", "(?<=", "(?<!")
_FOREIGN_GROUPS = {
    r"\(\?P<": "is Python's spelling of a named group; write (?<name>...)",
    r"\(\?P=": "is Python's back-reference, which ECMA-262 does not have",
    r"\(\?>": "is an atomic group, which ECMA-262 does not have",
    r"\(\?\(": "is a conditional, which ECMA-262 does not have",
    r"\(\?#": "is a comment, which ECMA-262 does not have",
    r"\(\?[a-zA-Z-]+\)": "sets flags, which ECMA-262 does only for a group, as in (?i:...)",
    r"\(\?": "begins no group that ECMA-262 has",
    r"\{,[0-9]+\}": "needs its lower bound, as in {0,3}",
    r"\\": "ends the pattern",
    r"\)": "closes no group",
    r"(?<=[*+?}])\+": "makes a possessive quantifier, which ECMA-262 does not have",
    r"\{[0-9,]+\}|.": "has nothing to repeat",
}
_HIGH, _LOW = span("\ud800", "\udbff"), span("\udc00", "\udfff")


@cache
def _parser() -> Lark:
    return lalr_parser("ecma")


def read_ecma(text: str) -> tuple[Term, list[str]]:
    """Return a term that matches at the start of just the strings that hold a match, and warnings."""
    reader = _Reader()
    term = run(reader.alternatives(_parse(text).children, frozenset()))
    anything = terms.ANYTHING
    parts = [anything, term]
    if _parts_surrogates(term):  # side by side, a high and a low one would be a single code point
        pair = terms.sequence([anything, terms.one_of(_HIGH), terms.one_of(_LOW)])
        parts.insert(0, terms.look(pair, negated=True))
    return terms.sequence(parts), list(reader.warnings.values())


def _parts_surrogates(root: Term) -> bool:
    classes = {t.letters for t in postorder([root], lambda t: t.children()) if isinstance(t, Class)}
    ends = (end for letters in classes for low, high in letters.ranges for end in (low, high + 1))
    return any(0xD800 < end <= 0xDFFF for end in ends)


def _parse(text: str) -> Tree[Token]:
    parser, opened = _parser().parse_interactive(text), []
    try:
        for token in parser.iter_parse():
            if token.type in ("OPEN", "OPEN_CLASS"):
                opened.append(token)
            elif token.type in ("RPAR", "RSQB") and opened:
                opened.pop()
        if opened:
            raise mistake(opened[-1], "is never closed")
        tree: Tree[Token] = parser.feed_eof()  # type: ignore[no-untyped-call]
    except UnexpectedInput as error:
        position = (error.token.start_pos if isinstance(error, UnexpectedToken) else error.pos_in_stream) or 0
        tries = ((re.compile(p, re.S).match(text, position), said) for p, said in _FOREIGN_GROUPS.items())
        found, complaint = next((match[0], said) for match, said in tries if match)
        raise mistake(Token("", found, position), complaint) from None
    return tree


class _Reader:
    def __init__(self) -> None:
        self.warnings: dict[str, str] = {}
        self.names: dict[str, None] = {}  # of the groups that one match can pass on its way here, in order

    def tolerate(self, token: Token, spelling: str) -> None:
        self.warnings.setdefault(
            str(token),
            f"{token} at position {token.start_pos} is read as a plain {token[-1]}, but validators that use "
            f"ECMA-262's u flag reject it; write {spelling}",
        )

    def alternatives(self, sequences: list[Any], flags: frozenset[str]) -> Steps[Term]:
        options, before, named = [], len(self.names), []
        for sequence in sequences:
            while len(self.names) > before:  # another alternative may use a name again
                named.append(self.names.popitem())
            options.append(terms.sequence((yield each(self.term(part, flags) for part in sequence.children))))
        self.names.update(named)
        return terms.choice(options)

    def term(self, node: Any, flags: frozenset[str]) -> Steps[Term]:
        if isinstance(node, Token):
            return self.atom(node, flags)
        first, *others = node.children
        if node.data == "class":
            letters = _folded(self.members(others, flags), flags)
            return terms.one_of(~letters if first == "[^" else letters)
        if node.data == "repeat":
            lead = first if isinstance(first, Token) else first.children[0]
            if lead in (*_LOOKS, "^", "$", r"\b", r"\B"):
                raise mistake(others[0], "repeats an assertion, which the u flag forbids")
            return terms.repeat((yield self.term(first, flags)), *_counts(others[0]))
        if first in _LOOKS:
            body = yield self.alternatives(others, flags)
            return terms.look(body, behind="<" in first, negated="!" in first)
        if first.endswith(">"):
            if (name := group_name(first)) in self.names:
                raise mistake(first, "uses the name of an earlier group")
            self.names[name] = None
        elif first not in ("(", "(?:"):
            flags = _modified(first, flags)
        return (yield from self.alternatives(others, flags))

    def atom(self, token: Token, flags: frozenset[str]) -> Term:
        if token.type == "ANCHOR":
            return terms.edge(~LINE_ENDS if "m" in flags else ANY_CHARACTER, behind=token == "^")
        if token in (r"\b", r"\B"):
            return terms.boundary(_folded(ASCII_WORD, flags), negated=token == r"\B")
        if token == ".":
            return terms.one_of(ANY_CHARACTER if "s" in flags else ~LINE_ENDS)
        if token in ("]", "{", "}"):
            self.tolerate(token, f"\\{token}")
        elif token == r"\-":
            self.tolerate(token, "- without the backslash")
        elif re.match(r"\\[1-9k]", token):
            raise terms.inexact(f"a back-reference at position {token.start_pos}")
        if isinstance(value := self.member(token, flags), str):
            return terms.one_of(replace(_folded(Letters.of(value), flags), preferred=value))
        return terms.one_of(_folded(value, flags))

    def member(self, token: Token, flags: frozenset[str]) -> str | Letters:
        if token.type != "ESCAPE":
            return str(token)
        if token in (r"\w", r"\W"):
            return _folded(ASCII_WORD, flags) if token == r"\w" else ~_folded(ASCII_WORD, flags)
        if (value := escaped(token)) is None:
            self.tolerate(token, f"{token[1]} without the backslash")
            return token[1]
        if token[1] in "pP":
            from .properties import strict_spelling

            if (strict := strict_spelling(token[3:-1])) != token[3:-1]:
                problem = (
                    f"{token} at position {token.start_pos} is read as that script, but JavaScript rejects it"
                )
                self.warnings.setdefault(str(token), f"{problem}; write {token[:3]}{strict}}}")
        return value

    def members(self, tokens: list[Token], flags: frozenset[str]) -> Letters:
        values = [self.member(token, flags) for token in tokens]
        found: list[str | Letters] = []
        at = 0
        while at < len(tokens):
            size = 3 if at + 2 < len(tokens) and tokens[at + 1] == "-" else 1
            low, high = values[at], values[at + size - 1]
            if isinstance(low, str) and isinstance(high, str):
                if low > high:
                    written = tokens[at].update(value="".join(tokens[at : at + size]))
                    raise mistake(written, "is a range that runs backwards")
                found.append(span(low, high))
            else:
                if size == 3:
                    self.tolerate(tokens[at + 1], r"\- beside a class")
                found += values[at : at + size]
            at += size
        return union(Letters.of(value) if isinstance(value, str) else value for value in found)


def _folded(letters: Letters, flags: frozenset[str]) -> Letters:
    if "i" not in flags:
        return letters
    from .properties import in_any_case

    return in_any_case(letters)


def _modified(opening: Token, flags: frozenset[str]) -> frozenset[str]:
    added, _, removed = opening[2:-1].partition("-")
    named = added + removed
    if not named or len(set(named) & set("ims")) < len(named):
        raise mistake(opening, "must name some of the flags i, m and s, each once")
    return flags.union(added).difference(removed)


def _counts(quantifier: Token) -> tuple[int, int | None]:
    if quantifier[0] in _QUANTIFIERS:
        return _QUANTIFIERS[quantifier[0]]
    bounds = quantifier.strip("{}?").split(",")
    least, most = from_digits(bounds[0]), from_digits(bounds[-1]) if bounds[-1] else None
    if most is not None and most < least:
        raise mistake(quantifier, "has its greater count first")
    return least, most
