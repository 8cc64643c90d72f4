"""Quantifier-free descriptions of parts of a set."""

import re
from collections.abc import Iterable
from typing import NamedTuple

import z3

from ...terms import sets, words
from ...terms.sets import SetExpr
from . import budget
from .solving import Term, number


class Piece(NamedTuple):
    """Runs of `width` numbers, `step` apart, the last of them starting at `last` if there is one."""

    start: int
    step: int
    last: int | None
    width: int = 1

    def holds(self, n: int) -> bool:
        begun = n >= self.start and (self.last is None or n < self.last + self.width)
        return begun and (self.last == self.start or (n - self.start) % self.step < self.width)

    def has(self, term: Term) -> Term:
        parts = [term >= number(self.start)]
        if self.last is not None:
            parts.append(term < number(self.last + self.width))
        if self.width < self.step and self.last != self.start:
            phase, residue = self.start % self.step, term % number(self.step)
            if self.width == 1:
                parts.append(residue == number(phase))
            else:
                begun, unfinished = (
                    residue >= number(phase),
                    residue < number((phase + self.width) % self.step),
                )
                parts.append((z3.And if phase + self.width < self.step else z3.Or)(begun, unfinished))
        return z3.And(parts)

    def expression(self) -> SetExpr:
        count = None if self.last is None else (self.last - self.start) // self.step + 1
        return sets.plus(sets.progression(self.start, self.step, count), sets.span(0, self.width - 1))


def within(pieces: Iterable[Piece], term: Term) -> Term:
    return z3.Or([piece.has(term) for piece in pieces])


def evident_pieces(expr: SetExpr) -> list[Piece] | None:
    """The pieces of a set that is written as pieces."""
    if found := sets.as_progression(expr):
        return [Piece(found.low, found.step or 1, found.high)]
    match expr:
        case sets.Finite(members):
            return [Piece(n, 1, n) for n in members]
        case sets.Multiples(sets.Finite(members)):
            return [Piece(0, n or 1, None if n else 0) for n in members]
        case sets.Sum((sets.Finite((offset,)), part) | (part, sets.Finite((offset,)))):
            pieces = None if isinstance(part, sets.Sum) else evident_pieces(part)
            return pieces and [
                Piece(start + offset, step, None if last is None else last + offset, width)
                for start, step, last, width in pieces
            ]
        case sets.Indicator(prefix, loop) if prefix.length + loop.length <= budget.SHORT_WORD:
            once = [Piece(run.start(), 1, run.end() - 1) for run in re.finditer("1+", words.spell(prefix))]
            return once + [
                Piece(prefix.length + run.start(), loop.length, None, len(run[0]))
                for run in re.finditer("1+", words.spell(loop))
            ]
    return None
