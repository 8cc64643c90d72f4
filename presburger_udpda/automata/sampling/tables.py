"""A grammar in binary form, with the lengths that each of its parts can have, up to a bound."""

import re
from collections.abc import Callable, Iterator
from functools import cache
from heapq import heappop, heappush
from typing import NamedTuple

from ...base.walk import balanced, by_doubling, components, postorder
from ...terms.languages.alphabets import Letters, all_letters
from ...terms.languages.rules import Item, Language

EMPTY = 0
"""The number of the part that derives only the empty word."""


class Pair(NamedTuple):
    left: int
    right: int


Part = Letters | Pair | list[int]
"""One letter of a class, two parts in a row, or a choice of parts."""


class Table:
    """`parts[start]` derives the language's words, as far as they have at most `longest` letters.

    Bit n of `lengths[p]` says whether part p has a word of length n. A repetition with a count of k takes
    O(log k) parts. Filling the table takes at most `longest` steps on bitsets for each part.
    """

    def __init__(self, language: Language, longest: int, narrowed: Callable[[Letters], Letters]) -> None:
        """`language` must be trim. Of each class, only the letters that `narrowed` returns are kept."""
        self.longest = longest
        self.parts: list[Part] = [[]]
        self._stars: dict[int, int] = {}  # the part that each star repeats
        self._pair = cache(lambda left, right: self._new(Pair(left, right)))
        self._letters = cache(lambda letters: self._new(narrowed(letters)))
        self.start = self._add_rules(language)
        self.lengths = [0] * len(self.parts)
        self._fill()

    def below(self, part: int) -> list[int]:
        content = self.parts[part]
        return [] if isinstance(content, Letters) else list(content)

    def _new(self, part: Part) -> int:
        self.parts.append(part)
        return len(self.parts) - 1

    def _add_rules(self, language: Language) -> int:
        """Add the parts for all rules, and return that of the start.

        The alternatives that are one letter each are merged, so that `narrowed` can choose among them.
        """
        groups = language.by_head()
        choices: list[list[int]] = [[] for _ in groups]
        heads = [self._new(choice) for choice in choices]
        classes: dict[int, Letters] = {}  # of the nonterminals whose words are all single letters

        def single(body: tuple[Item, ...]) -> Letters | None:
            if len(body) != 1 or body[0][1:] != (1, 1):
                return None
            symbol = body[0].symbol
            return symbol if isinstance(symbol, Letters) else classes.get(symbol)  # type: ignore[arg-type]

        def part_of(item: Item) -> int:
            part = heads[item.symbol] if isinstance(item.symbol, int) else self._letters(item.symbol)
            return self._repeated(part, item.least, item.most)

        def used(head: int) -> Iterator[int]:
            return (item.symbol for body in groups[head] for item in body if isinstance(item.symbol, int))

        for head in postorder([language.start], used):
            singles = [letters for body in groups[head] if (letters := single(body))]
            longer = [body for body in groups[head] if not single(body)]
            choices[head] += (balanced(self._pair, map(part_of, body), EMPTY) for body in longer)
            if singles:
                choices[head].append(self._letters(merged := all_letters(singles)))
                if not longer:
                    classes[head] = merged
        return heads[language.start]

    def _repeated(self, part: int, least: int, most: int | None) -> int:
        """Return a part for `least` to `most` copies of another.

        More than `longest` copies can only be empty ones, so greater counts make no difference.
        """
        pieces = [by_doubling(self._pair, part, min(least, self.longest + 1))] if least else []
        if most is None or most - least > self.longest:
            pieces.append(star := self._new(choice := [EMPTY]))
            choice.append(self._pair(part, star))
            self._stars[star] = part
        elif most > least:
            pieces.append(by_doubling(self._pair, self._new([EMPTY, part]), most - least))
        return balanced(self._pair, pieces, EMPTY)

    def _fill(self) -> None:
        """Find the least fixed point semi-naively: a part passes on only the lengths that it has gained.

        The strongly connected components are finished from the bottom up, each in rounds over its parts.
        """
        lengths, everything = self.lengths, (2 << self.longest) - 1
        ranks: dict[int, tuple[int, int]] = {}
        users: list[list[int]] = [[] for _ in self.parts]
        for number, component in enumerate(components([self.start], self.below)):
            for part in reversed(component):
                ranks[part] = number, len(ranks)
                for other in [self._stars[part]] if part in self._stars else set(self.below(part)):
                    users[other].append(part)
        gains: dict[int, int] = {}
        queue: list[tuple[int, int, int, int]] = []  # component, round, rank, part

        def add(part: int, more: int, round_: int) -> None:
            if more := more & everything & ~lengths[part]:
                if part not in gains:
                    heappush(queue, (ranks[part][0], round_, ranks[part][1], part))
                lengths[part] |= more
                gains[part] = gains.get(part, 0) | more

        for part in ranks:
            if part == EMPTY or part in self._stars:
                add(part, 1, 0)
            elif isinstance(self.parts[part], Letters) and self.parts[part]:
                add(part, 2, 0)
        while queue:
            number, round_, rank, part = heappop(queue)
            gain = gains.pop(part)
            for user in users[part]:
                content, more = self.parts[user], gain
                if user in self._stars:
                    more = _closed(lengths[user], gain, everything)
                elif isinstance(content, Pair):
                    more = _sums(gain, lengths[content.right if content.left == part else content.left])
                add(user, more, round_ + (ranks[user][1] <= rank) if ranks[user][0] == number else 0)


def members(bits: int) -> Iterator[int]:
    """Yield the members of a bitset in ascending order, in linear time."""
    lowest = max(0, (bits & -bits).bit_length() - 1)
    return (lowest + found.start() for found in re.finditer("1", f"{bits >> lowest:b}"[::-1]))


def _sums(a: int, b: int) -> int:
    """Return the bitset of all sums. Each run of ones in one operand takes O(log length) shifts."""
    if (a ^ a << 1).bit_count() > (b ^ b << 1).bit_count():
        a, b = b, a
    found, ends = 0, members(a ^ a << 1)
    for start, stop in zip(ends, ends, strict=True):
        smeared, done = b, 1
        while done < stop - start:
            smeared |= smeared << (step := min(done, stop - start - done))
            done += step
        found |= smeared << start
    return found


def _closed(sums: int, summands: int, everything: int) -> int:
    """Return a bitset that is closed under addition, after some more summands have joined it."""
    while summands := summands & ~sums:
        step = next(members(summands))
        while step < everything.bit_length():
            sums |= (sums << step) & everything
            step *= 2
    return sums
