"""Conditions on the rest of a word. They are conjunctions of literals, and each literal has a number."""

from typing import NamedTuple, TypeAlias

from ...base.walk import postorder
from . import terms
from .terms import Look, Repeat, Term

Condition: TypeAlias = frozenset[int]
TRUE: Condition = frozenset()

MATCHED, HERE, ARRIVED = range(3)
"""Three literals are not threads. A pattern or look-ahead ends in `MATCHED`, which always holds.

A look-behind ends in `HERE`, whose one move is to `ARRIVED`: its body matched up to the letter just read.
"""


class Thread(NamedTuple):
    """The word goes on with a match of `term`, after which the literal `rest` holds."""

    term: Term
    rest: int
    done: int = 0  # the rounds of a repeat that are behind

    def remaining(self) -> tuple[int, int | None]:
        """Return the least and the most rounds that the repeat has left."""
        assert isinstance(self.term, Repeat)
        least, most = self.term.least, self.term.most
        return max(least - self.done, 0), None if most is None else most - self.done


class Literals:
    """A literal is a thread, or the denial of a condition. Equal ones get one number."""

    def __init__(self, root: Term) -> None:
        self.terms = list(postorder([root], lambda term: term.children()))
        self.look_behinds: list[Look] = []
        self.behinds_of: dict[Term, int] = {}  # as masks over that list
        for term in self.terms:
            mask = 0
            for child in term.children():
                mask |= self.behinds_of[child]
            if isinstance(term, Look) and term.behind:
                mask |= 1 << len(self.look_behinds)
                self.look_behinds.append(term)
            self.behinds_of[term] = mask
        self.meaning: list[Thread | Condition] = [TRUE] * 3
        self.behinds = [0] * 3  # the look-behinds that each literal may yet ask about
        self.reach: list[int | None] = [0] * 3  # and how far back they see
        self.counts = [0] * 3  # the greatest count of a repeat that it is in the middle of
        self.numbers: dict[Thread | Condition, int] = {}
        self.optionals: dict[Term, Term] = {}
        self.furthest: dict[tuple[Term, int], int] = {}  # the most rounds done by any thread of a repeat

    def thread(self, term: Term, rest: int, done: int = 0) -> int:
        if isinstance(term, Repeat):
            if done == term.most:
                return rest
            if term.most is None:
                done = min(done, term.least)
        if (number := self.numbers.get(thread := Thread(term, rest, done))) is not None:
            return number
        if done > self.furthest.get((term, rest), 0):
            self.furthest[term, rest] = done
        behinds = self.behinds_of.get(term, 0) | self.behinds[rest]
        count = term.most or term.least if isinstance(term, Repeat) else 0
        return self._add(thread, behinds, terms.greatest([term.reach, self.reach[rest]]), count)

    def chain(self, parts: tuple[Term, ...], rest: int) -> list[int]:
        """Return the thread that begins at each part of a sequence, and after those `rest`."""
        threads = [rest]
        for part in reversed(parts):
            threads.append(self.thread(part, threads[-1]))
        return threads[::-1]

    def optional(self, repeat: Repeat) -> Term:
        """Return the repeat without its lower bound."""
        if repeat not in self.optionals:
            self.optionals[repeat] = optional = terms.repeat(repeat.body, 0, repeat.most)
            self.behinds_of[optional] = self.behinds_of.get(repeat, 0)
        return self.optionals[repeat]

    def denial(self, condition: Condition) -> int:
        if condition in self.numbers:
            return self.numbers[condition]
        count = max(self.counts[literal] for literal in condition)
        return self._add(condition, self.behinds_in(condition), None, count)

    def strongest(self, condition: Condition) -> Condition:
        """Return an equal condition without each literal that another implies, by differing in a count."""
        if len(condition) < 2:
            return condition
        kept: dict[object, tuple[int, int]] = {}
        for literal in condition:
            meaning, sign = self.meaning[literal], 1
            if not isinstance(meaning, Thread) and len(meaning) == 1:
                meaning, sign = self.meaning[min(meaning)], -1
            family: object = literal
            strength = 0
            if isinstance(meaning, Thread) and isinstance(meaning.term, Repeat):
                least, most = meaning.remaining()
                if most is None or not least:
                    family = meaning.term, meaning.rest, sign
                    strength = sign * (least if most is None else -most)
            kept[family] = max(kept.get(family, (strength, literal)), (strength, literal))
        return frozenset(literal for _, literal in kept.values())

    def behinds_in(self, condition: Condition) -> int:
        mask = 0
        for literal in condition:
            mask |= self.behinds[literal]
        return mask

    def _add(self, meaning: Thread | Condition, behinds: int, reach: int | None, count: int) -> int:
        self.numbers[meaning] = len(self.meaning)
        self.meaning.append(meaning)
        self.behinds.append(behinds)
        self.reach.append(reach)
        self.counts.append(count)
        return len(self.meaning) - 1


def only(literal: int) -> Condition:
    return TRUE if literal == MATCHED else frozenset([literal])
