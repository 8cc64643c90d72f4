"""Quantifier-free descriptions of parts of a set."""

import re
from collections.abc import Iterable
from typing import NamedTuple

import z3

from ...terms import sets, words
from ...terms.sets import SetExpr
from . import budget
from .solving import Term, number


class Stripe(NamedTuple):
    """Intervals of `width` numbers that begin at `start`, `start + step`, … up to `last`, or without end."""

    start: int
    step: int
    last: int | None
    width: int = 1

    def holds(self, n: int) -> bool:
        """Return whether a number is a member."""
        begun = n >= self.start and (self.last is None or n < self.last + self.width)
        return begun and (self.last == self.start or (n - self.start) % self.step < self.width)

    def has(self, term: Term) -> Term:
        """Return the formula which says that a term is a member."""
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


def within(stripes: Iterable[Stripe], term: Term) -> Term:
    """Return the formula which says that a term is in one of the stripes."""
    return z3.Or([stripe.has(term) for stripe in stripes])


def evident_stripes(expr: SetExpr) -> list[Stripe] | None:
    """Return the stripes of a set whose expression shows them, and else None."""
    if found := sets.as_progression(expr):
        return [Stripe(found.low, found.step or 1, found.high)]
    match expr:
        case sets.Finite(members):
            return [Stripe(n, 1, n) for n in members]
        case sets.Multiples(sets.Finite(members)):
            return [Stripe(0, n or 1, None if n else 0) for n in members]
        case sets.Sum((sets.Finite((offset,)), part) | (part, sets.Finite((offset,)))):
            stripes = None if isinstance(part, sets.Sum) else evident_stripes(part)
            return stripes and [
                Stripe(start + offset, step, None if last is None else last + offset, width)
                for start, step, last, width in stripes
            ]
        case sets.Indicator(prefix, loop) if prefix.length + loop.length <= budget.SHORT_WORD:
            once = [Stripe(run.start(), 1, run.end() - 1) for run in re.finditer("1+", words.spell(prefix))]
            return once + [
                Stripe(prefix.length + run.start(), loop.length, None, len(run[0]))
                for run in re.finditer("1+", words.spell(loop))
            ]
    return None
