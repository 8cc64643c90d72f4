"""Regular expressions with intersection, difference and recursion, each made only once.

Equal expressions are one object, so a search sees at once that it has been in a state before. The
constructors simplify, since that is what keeps the number of derivatives finite (Brzozowski, 1964).
"""

from collections.abc import Callable, Hashable, Iterable
from operator import attrgetter
from typing import TypeVar

from ...base.work import Work
from . import budget
from .minterms import END_OF_WORD, Minterms
from .nodes import (
    Choice,
    Class,
    Expression,
    Meet,
    Nonterminal,
    Repeat,
    Sequence,
    State,
    alternatives,
    covers,
    includes,
)

E = TypeVar("E", bound=Expression)
_by_serial = attrgetter("serial")
_by_shape = attrgetter("shape", "serial")


class Expressions:
    """Makes the expressions of one question, and charges each to a meter."""

    def __init__(self, minterms: Minterms, work: Work) -> None:
        self.minterms = minterms
        self.work = work
        self._made: dict[Hashable, Expression] = {}
        self._serial = 0
        self.nothing = self._new(Choice, 1, 0, 0)
        self.nothing.parts = ()
        self.empty_word = self._new(Expression, 0, 0, 0)
        self.nothing.moves, self.empty_word.moves = {}, {}
        self.anything = self.repeat(self.one_of(minterms.everything & ~END_OF_WORD), 0, None)

    def _new(
        self,
        kind: type[E],
        shortest: int,
        longest: int | None,
        letters: int,
        shape: int = 0,
        counted: bool = False,
    ) -> E:
        self.work.spend(2)
        made = kind()
        made.serial = self._serial = self._serial + 1
        made.shortest, made.longest, made.letters = shortest, longest, letters
        made.shape, made.counted, made.moves = shape or made.serial, counted, None
        return made

    def one_of(self, mask: int) -> Expression:
        if not mask:
            return self.nothing
        if mask not in self._made:
            self._made[mask] = made = self._new(Class, 1, 1, mask)
            made.moves = {self.empty_word: mask}
        return self._made[mask]

    def nonterminal(self, shortest: int, letters: int) -> Nonterminal:
        """Return a new nonterminal, whose body the caller must set."""
        return self._new(Nonterminal, shortest, None, letters)

    def state(
        self,
        key: Hashable,
        lengths: tuple[int, int | None],
        letters: int,
        successors: Callable[[], Iterable[tuple[Expression, int]]],
    ) -> Expression:
        """Return the state with this key. `lengths` are those of its shortest and longest word."""
        if (key := (State, key)) not in self._made:
            self._made[key] = made = self._new(State, *lengths, letters)
            made.successors = successors
        return self._made[key]

    def then(self, first: Expression, rest: Expression) -> Expression:
        """Return the concatenation. It takes a step for each entry of `first`, if that is a sequence."""
        if first is self.empty_word or rest is self.nothing:
            return rest
        if rest is self.empty_word or first is self.nothing:
            return first
        heads = []
        while type(first) is Sequence:
            heads.append(first.head)
            first = first.rest
        heads.append(first)
        for head in reversed(heads):
            if (made := self._made.get((head, rest))) is None:
                longest = (
                    None if head.longest is None or rest.longest is None else head.longest + rest.longest
                )
                made = self._made[head, rest] = self._new(
                    Sequence,
                    head.shortest + rest.shortest,
                    longest,
                    head.letters | rest.letters,
                    hash((head.shape, rest.shape)),
                    head.counted or rest.counted,
                )
                made.head, made.rest = head, rest
            rest = made
        return rest

    def sequence(self, parts: Iterable[Expression]) -> Expression:
        """Return the concatenation without copying any part, which could take exponential time."""
        rest = self.empty_word
        for part in reversed(list(parts)):
            whole = type(part) is Sequence and rest is not self.empty_word
            rest = self.then(self._choice((part,)) if whole else part, rest)
        return rest

    def repeat(self, body: Expression, least: int, most: int | None) -> Expression:
        if most == 0 or body is self.empty_word or body is self.nothing:
            return body if least else self.empty_word
        if least == most == 1:
            return body
        least = least if body.shortest else 0
        if type(body) is Repeat and (body.least <= 1 or least == most):  # the counts leave no gaps
            least, most = least * body.least, None if most is None or body.most is None else most * body.most
            body = body.body
        if (made := self._made.get(key := (body, least, most))) is None:
            made = self._made[key] = self._new(
                Repeat,
                least * body.shortest,
                None if most is None or body.longest is None else most * body.longest,
                body.letters,
                hash((body.shape, least, 0)),
                body.counted or (most or least) > budget.LONG_COUNT,
            )
            made.body, made.least, made.most = body, least, most
        return made

    def either(self, options: Iterable[Expression], depth: int = 0) -> Expression:
        """Return the union. Of parts that differ only in upper bounds, it keeps the widest."""
        parts = {part: None for option in options for part in alternatives(option)}
        if len(parts) < 2 or self.anything in parts:
            return self.anything if self.anything in parts else next(iter(parts), self.nothing)
        self.work.spend(len(parts) // 2)
        if len({part.shape for part in parts}) < len(parts):
            widest: dict[int, Expression] = {}
            for part in list(parts):
                if (rival := widest.setdefault(part.shape, part)) is part:
                    continue
                if includes(rival, part):
                    del parts[part]
                elif includes(part, rival):
                    del parts[rival]
                    widest[part.shape] = part
        kept = list(parts)
        if len(kept) > budget.UNSHARED_STACKS and depth < budget.SHARED_DEPTH:
            kept = self.shared(kept, depth)
        return self._choice(tuple(sorted(kept, key=_by_serial))) if kept[1:] else kept[0]

    def shared(self, stacks: Iterable[Expression], depth: int = 0) -> list[Expression]:
        """Return the same words as one sequence for each head.

        This is Tomita's graph-structured stack. Without it an ambiguous grammar has exponentially many.
        """
        rests: dict[Expression, list[Expression]] = {}
        for stack in stacks:
            head, rest = (stack.head, stack.rest) if type(stack) is Sequence else (stack, self.empty_word)
            rests.setdefault(head, []).append(rest)
        return [
            self.then(head, self.either(found, depth + 1) if found[1:] else found[0])
            for head, found in rests.items()
        ]

    def _choice(self, parts: tuple[Expression, ...]) -> Expression:
        if (made := self._made.get(key := (Choice, parts))) is None:
            letters, longests = 0, [part.longest for part in parts]
            for part in parts:
                letters |= part.letters
            made = self._made[key] = self._new(
                Choice,
                min([part.shortest for part in parts]),
                None if None in longests else max(filter(None, longests), default=0),
                letters,
                hash(frozenset([part.shape for part in parts])),
                any(part.counted for part in parts),
            )
            made.parts = parts
        return made

    def meet(self, operands: Iterable[Expression], without: Expression) -> Expression:
        """Return the words that are in all of one or more operands, and not in `without`."""
        parts: dict[Expression, None] = {}
        pending, letters, shortest, longest = list(operands), -1, 0, None
        if type(without) is Meet and without.parts == (self.anything,):
            pending.append(without.without)
            without = self.nothing
        for part in pending:
            if type(part) is Meet:
                pending += part.parts
                without = self.either([without, part.without])
                continue
            parts[part] = None
            letters &= part.letters
            shortest = max(shortest, part.shortest)
            if part.longest is not None and (longest is None or part.longest < longest):
                longest = part.longest
        if not letters or longest == 0:
            return self.empty_word if without.shortest and not shortest else self.nothing
        if longest is not None and longest < shortest:
            return self.nothing
        if len(parts) > 1:
            parts.pop(self.anything, None)
        if type(without) is Meet:  # a condition that the parts imply need not be followed
            open_ = [
                q for q in without.parts if not any(p is q or (q.counted and includes(q, p)) for p in parts)
            ]
            if len(open_) < len(without.parts) and without.parts != (self.anything,):
                return self.meet(parts, self.meet(open_ or [self.anything], without.without))
        for other in alternatives(without):
            if other in parts or covers(other, letters, shortest, longest):
                return self.nothing
            if other.counted and any(part.counted and includes(other, part) for part in parts):
                return self.nothing
        if longest is not None and without.shortest > longest:
            without = self.nothing
        if without is self.nothing and len(parts) == 1:
            return next(iter(parts))
        ordered = tuple(sorted(parts, key=_by_shape))
        if (made := self._made.get(key := (ordered, without))) is None:
            shortest = shortest or int(not without.shortest)
            counted = without.counted or any(part.counted for part in ordered)
            made = self._made[key] = self._new(Meet, shortest, longest, letters, 0, counted)
            made.parts, made.without = ordered, without
        return made
