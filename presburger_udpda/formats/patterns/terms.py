"""The terms into which both dialects are read. Anchors and word boundaries become look-around."""

from collections.abc import Iterable
from functools import cache

from ...base.errors import InvalidInput
from ...base.records import keyword_record, record
from ...terms.languages.alphabets import ANY_CHARACTER, Letters
from .characters import union


@keyword_record
class Term:
    """A part of a pattern. The functions below build terms, and work out these measures."""

    shortest: int  # no match is shorter
    longest: int | None  # and none is longer
    looks: bool = False  # whether it holds look-around
    reach: int | None = 0  # it sees at most this many letters before its start

    def children(self) -> tuple["Term", ...]:
        return ()


@record
class Class(Term):
    letters: Letters


@record
class _Several(Term):
    parts: tuple[Term, ...]

    def children(self) -> tuple[Term, ...]:
        return self.parts


class Sequence(_Several):
    pass


class Choice(_Several):
    pass


@record
class Repeat(Term):
    body: Term
    least: int
    most: int | None  # at least 1

    def children(self) -> tuple[Term, ...]:
        return (self.body,)


@record
class Look(Term):
    body: Term
    behind: bool
    negated: bool

    def children(self) -> tuple[Term, ...]:
        return (self.body,)


EMPTY = Sequence((), shortest=0, longest=0)


def one_of(letters: Letters) -> Term:
    return Class(letters, shortest=1, longest=1)


def sequence(parts: Iterable[Term]) -> Term:
    kept = tuple(part for part in parts if part is not EMPTY)
    if len(kept) < 2:
        return kept[0] if kept else EMPTY
    return Sequence(
        kept,
        shortest=sum(part.shortest for part in kept),
        longest=_total([part.longest for part in kept]),
        looks=any(part.looks for part in kept),
        reach=greatest([part.reach for part in kept]),
    )


def choice(parts: Iterable[Term]) -> Term:
    """Return the union of one or more parts."""
    kept = tuple(dict.fromkeys(parts))
    if len(kept) == 1:
        return kept[0]
    if len(classes := [part.letters for part in kept if isinstance(part, Class)]) == len(kept):
        return one_of(union(classes))
    return Choice(
        kept,
        shortest=min(part.shortest for part in kept),
        longest=greatest([part.longest for part in kept]),
        looks=any(part.looks for part in kept),
        reach=greatest([part.reach for part in kept]),
    )


def repeat(body: Term, least: int, most: int | None) -> Term:
    if most == 0 or (least == 0 and body.longest == 0):
        return EMPTY
    if least == most == 1 or body.longest == 0:
        return body
    longest = None if most is None or body.longest is None else most * body.longest
    shortest = least * body.shortest
    return Repeat(body, least, most, shortest=shortest, longest=longest, looks=body.looks, reach=body.reach)


def look(body: Term, *, behind: bool = False, negated: bool = False) -> Term:
    reach = _total([body.longest, body.reach]) if behind else body.reach
    return Look(body, behind, negated, shortest=0, longest=0, looks=True, reach=reach)


@cache
def edge(letters: Letters, *, behind: bool) -> Term:
    """Return the assertion that the letter on one side, if there is one, is not among these."""
    return look(one_of(letters), behind=behind, negated=True)


@cache
def boundary(word: Letters, *, negated: bool) -> Term:
    """Return `\\b`, or `\\B` if negated."""
    after_word, after_other = look(one_of(word), behind=True), edge(word, behind=True)
    before_word, before_other = look(one_of(word)), edge(word, behind=False)
    if negated:
        before_word, before_other = before_other, before_word
    return choice([sequence([after_word, before_other]), sequence([after_other, before_word])])


def leading_looks(root: Term) -> tuple[list[Look], Term]:
    """Return the look-aheads that a term applies at the start of a word, and the rest of the term."""
    parts, looks, at = _flat(root), [], 0
    while at < len(parts):
        part = parts[at]
        if isinstance(part, Look) and not part.behind and part is not END:
            looks.append(part)
        elif part is not START and not (part is ANYTHING and parts[at + 1 :] and _is_anchor(parts[at + 1])):
            break
        at += 1
    return looks, sequence(parts[at:])


def _is_anchor(term: Term) -> bool:
    """Return whether a term holds only at the start of a word, as `^` and `(?=^…)` do."""
    ahead = isinstance(term, Look) and not term.behind and not term.negated
    return term is START or (ahead and _flat(term.children()[0])[:1] == [START])


def _flat(root: Term) -> list[Term]:
    parts, pending = [], [root]
    while pending:
        if isinstance(term := pending.pop(), Sequence):
            pending += reversed(term.parts)
        else:
            parts.append(term)
    return parts


def inexact(construct: str) -> InvalidInput:
    return InvalidInput(f"the pattern has {construct}, which would make its language inexact")


def greatest(bounds: list[int | None]) -> int | None:
    """Return the greatest of some bounds, where None stands for no bound."""
    return None if None in bounds else max(filter(None, bounds), default=0)


def _total(bounds: list[int | None]) -> int | None:
    return None if None in bounds else sum(filter(None, bounds))


ANY = one_of(ANY_CHARACTER)
START = edge(ANY_CHARACTER, behind=True)
END = edge(ANY_CHARACTER, behind=False)
ANYTHING = repeat(ANY, 0, None)
