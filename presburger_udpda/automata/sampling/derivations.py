"""Finds words of one length in a `Table`: one at random, or as many as are asked for."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache, cached_property
from itertools import chain, islice, product
from random import Random

from ...base.walk import Steps, postorder, run
from ...terms.languages.alphabets import Letters, Token
from .tables import Pair, Table, members

Letter = str | Token
Word = tuple[Letter, ...]
_Rope = Word | list["_Rope"]  # a list is a concatenation that is not written out

_BLANKS = Letters.of(" \t\r\n")


class Derivations:
    def __init__(self, table: Table) -> None:
        self.table = table
        self._mirrored = cache(lambda part: int(f"{table.lengths[part]:0{table.longest + 1}b}"[::-1], 2))
        self._sorted: Callable[[frozenset[Token]], list[Token]] = cache(sorted)

    def _splits(self, pair: Pair, length: int) -> int:
        """Return the bitset of the lengths that the left part can have in a word of this length."""
        return self.table.lengths[pair.left] & self._mirrored(pair.right) >> (self.table.longest - length)

    @cached_property
    def _visible(self) -> set[int]:
        """The parts that can have a letter other than a blank."""
        table = self.table
        users: list[list[int]] = [[] for _ in table.parts]
        for part in range(len(table.parts)):
            for other in table.below(part):
                users[other].append(part)
        letters = (n for n, part in enumerate(table.parts) if isinstance(part, Letters) and part - _BLANKS)
        return set(postorder(letters, users.__getitem__))

    def random(self, length: int, random: Random) -> Word:
        """Return a random word. The start must have one of this length.

        All alternatives and all splits that fit are equally likely, except that blanks are kept short.
        """
        table, word = self.table, list[Letter]()
        pending = [(table.start, length)]
        while pending:
            part, length = pending.pop()
            content = table.parts[part]
            if not length:
                continue
            if isinstance(content, Letters):
                word.append(self._letter(content, random))
            elif isinstance(content, Pair):
                left = self._split(content, length, random)
                pending += (content.right, length - left), (content.left, left)
            else:
                pending.append(
                    (random.choice([p for p in content if table.lengths[p] >> length & 1]), length)
                )
        return tuple(word)

    def _split(self, pair: Pair, length: int, random: Random) -> int:
        splits = self._splits(pair, length)
        count = splits.bit_count()
        left_shows, right_shows = (part in self._visible for part in pair)
        if left_shows == right_shows:
            return nth_member(splits, random.randrange(count))
        blanks = min(count - 1, random.choice((0, 0, 0, 1)))
        return nth_member(splits, blanks if right_shows else count - 1 - blanks)

    def _letter(self, letters: Letters, random: Random) -> Letter:
        index = random.randrange(letters.size())
        for low, high in letters.ranges:
            if index <= high - low:
                return chr(low + index)
            index -= high - low + 1
        return self._sorted(letters.tokens)[index]

    def listing(self, lengths: list[int], most: int) -> Iterator[list[Word]]:
        """Yield, for each length, all its words if there are fewer than `most`, and otherwise that many.

        Keeping `most` words of each part is enough. At one split, different halves give different words, so
        a part that was cut short fills up every part that uses it.
        """
        table = self.table
        known: dict[tuple[int, int], list[_Rope]] = {}

        def at_full_length(part: int, length: int) -> Iterator[int]:
            """Yield the parts just below that can derive the whole word. These may form cycles."""
            content = table.parts[part]
            for index, other in enumerate(table.below(part)):
                alone = not isinstance(content, Pair) or table.lengths[content[1 - index]] & 1
                if alone and table.lengths[other] >> length & 1:
                    yield other

        def words(root: int, length: int) -> Steps[list[_Rope]]:
            """Return a part's words of one length.

            Ropes are flattened only when words from two sources must be compared.
            """
            if (root, length) in known:
                return known[root, length]
            found: list[_Rope] = []
            for part in postorder([root], lambda part: at_full_length(part, length)):
                content = table.parts[part]
                if isinstance(content, Letters):
                    found = _merged(found, ((each,) for each in self._all(content)), most)
                elif isinstance(content, Pair):
                    for left in members(self._splits(content, length) & (1 << length) - 2):
                        if len(found) == most:
                            break
                        halves = (
                            (yield words(content.left, left)),
                            (yield words(content.right, length - left)),
                        )
                        found = _merged(found, map(list, product(*halves)), most)
            known[root, length] = found
            return found

        for length in lengths:
            yield list(map(_flat, run(words(table.start, length)))) if length else [()]

    def _all(self, letters: Letters) -> Iterator[Letter]:
        characters = (chr(code) for low, high in letters.ranges for code in range(low, high + 1))
        return chain(characters, self._sorted(letters.tokens))


def _merged(found: list[_Rope], more: Iterable[_Rope], most: int) -> list[_Rope]:
    """Return up to `most` different words. Neither operand has a word twice."""
    if not found:
        return list(islice(more, most))
    return list(islice(dict.fromkeys(map(_flat, chain(found, islice(more, most)))), most))


def _flat(rope: _Rope) -> Word:
    if isinstance(rope, tuple):
        return rope
    letters: list[Letter] = []
    pending: list[_Rope] = [rope]
    while pending:
        if isinstance(part := pending.pop(), tuple):
            letters += part
        else:
            pending += reversed(part)
    return tuple(letters)


def nth_member(bits: int, index: int) -> int:
    """Return the member of a bitset that has `index` others below it, by halving."""
    offset = 0
    while bits > 1:
        half = bits.bit_length() // 2
        low = bits & (1 << half) - 1
        if index < low.bit_count():
            bits = low
        else:
            bits, index, offset = bits >> half, index - low.bit_count(), offset + half
    return offset
