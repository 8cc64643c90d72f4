"""Compressed words: straight-line programs whose rules are concatenations and powers."""

from collections.abc import Container, Iterable, Iterator, Mapping

from ..base.errors import InvalidInput
from ..base.numbers import brief
from ..base.walk import Node, balanced, postorder


class Word(Node):
    """A word, with its length and the letters in it. The class's only direct instance is `EMPTY_WORD`."""

    __slots__ = ("length", "letters")
    __match_args__: tuple[str, ...] = ()

    def __init__(self) -> None:
        self.length = 0
        self.letters: frozenset[str] = frozenset()

    def children(self) -> tuple["Word", ...]:
        return ()


class Letter(Word):
    __slots__ = ("letter",)
    __match_args__ = ("letter",)

    def __init__(self, letter: str) -> None:
        self.letter = letter
        self.length = 1
        self.letters = frozenset((letter,))


class Concat(Word):
    """Two words that are not empty; `concat` takes any."""

    __slots__ = ("left", "right")
    __match_args__ = ("left", "right")

    def __init__(self, left: Word, right: Word) -> None:
        self.left = left
        self.right = right
        self.length = left.length + right.length
        a, b = left.letters, right.letters
        self.letters = a if b <= a else b if a <= b else a | b

    def children(self) -> tuple[Word, ...]:
        return self.left, self.right


class Power(Word):
    """Two or more copies of a word that is not empty; `power` takes any."""

    __slots__ = ("base", "count")
    __match_args__ = ("base", "count")

    def __init__(self, base: Word, count: int) -> None:
        self.base = base
        self.count = count
        self.length = base.length * count
        self.letters = base.letters

    def children(self) -> tuple[Word, ...]:
        return (self.base,)


EMPTY_WORD = Word()
BITS = (Letter("0"), Letter("1"))


def nodes(*roots: Word, skip: Container[Word] = ()) -> Iterator[Word]:
    """Yield the rules behind some words, children first."""
    return postorder(roots, lambda word: word.children(), skip)


def concat(left: Word, right: Word) -> Word:
    if not left.length:
        return right
    return Concat(left, right) if right.length else left


def join(words: Iterable[Word]) -> Word:
    """Return the concatenation, as a balanced tree of rules."""
    return balanced(concat, words, EMPTY_WORD)


def power(base: Word, count: int) -> Word:
    if count < 0:
        raise InvalidInput("a word cannot be repeated a negative number of times")
    if not count or not base.length:
        return EMPTY_WORD
    if count == 1:
        return base
    return Power(base.base, base.count * count) if isinstance(base, Power) else Power(base, count)


def literal(text: str) -> Word:
    """Return the word that a string spells. Equal aligned blocks share a rule."""
    letters: dict[str, Word] = {letter: Letter(letter) for letter in set(text)}
    pairs: dict[tuple[Word, Word], Word] = {}

    def pair(left: Word, right: Word) -> Word:
        if (left, right) not in pairs:
            pairs[left, right] = Concat(left, right)
        return pairs[left, right]

    return balanced(pair, (letters[letter] for letter in text), EMPTY_WORD)


def spell(word: Word) -> str:
    """Return the letters of a word as a string. The caller must know that it is short."""
    known: dict[Word, str] = {}
    pieces = []
    stack = [word]
    for node in nodes(word):
        if isinstance(node, Letter):
            known[node] = node.letter
        elif node.length <= 256:
            copies = node.count if isinstance(node, Power) else 1
            known[node] = "".join(known[child] for child in node.children()) * copies
    while stack:
        node = stack.pop()
        if node in known:
            pieces.append(known[node])
        elif isinstance(node, Power):
            stack += [node.base] * node.count
        else:
            stack += reversed(node.children())
    return "".join(pieces)


def letter_at(word: Word, position: int) -> str:
    """Return the letter at a position counted from 0, in time proportional to the depth of the rules."""
    if not 0 <= position < word.length:
        raise InvalidInput(f"position {brief(position)} is outside a word of length {brief(word.length)}")
    while not isinstance(word, Letter):
        if isinstance(word, Power):
            position %= word.base.length
            word = word.base
        else:
            left, right = word.children()
            word, position = (left, position) if position < left.length else (right, position - left.length)
    return word.letter


def split(word: Word, position: int) -> tuple[Word, Word]:
    """Return the first `position` letters and the rest, with a few new rules for each level of depth."""
    before: list[Word] = []
    after: list[Word] = []
    while 0 < position < word.length:
        if isinstance(word, Power):
            copies, position = divmod(position, word.base.length)
            before.append(power(word.base, copies))
            after.append(power(word.base, word.count - copies - 1))
            word = word.base
            continue
        left, right = word.children()
        if position < left.length:
            after.append(right)
            word = left
        else:
            before.append(left)
            word, position = right, position - left.length
    (before if position else after).append(word)
    return join(before), join(reversed(after))


def factor(word: Word, start: int, stop: int) -> Word:
    """Return `word[start:stop]`."""
    if not 0 <= start <= stop <= word.length:
        raise InvalidInput(
            f"[{brief(start)}:{brief(stop)}] is not a part of a word of length {brief(word.length)}; "
            "a slice [i:j] needs 0 <= i <= j <= length"
        )
    return split(split(word, stop)[0], start)[1]


def rotate(word: Word, shift: int) -> Word:
    """Return `word[shift:] ++ word[:shift]`, with the shift taken modulo the length."""
    before, after = split(word, shift % word.length if word.length else 0)
    return concat(after, before)


def substitute(word: Word, images: Mapping[str, Word]) -> Word:
    """Return the word with each letter replaced by its image."""
    new: dict[Word, Word] = {}
    for node in nodes(word):
        if isinstance(node, Letter):
            new[node] = images[node.letter]
        elif isinstance(node, Power):
            new[node] = power(new[node.base], node.count)
        else:
            new[node] = join(new[child] for child in node.children())
    return new[word]


def occurrences(word: Word, letters: frozenset[str]) -> dict[Word, int]:
    """Return how many of the given letters each rule of a word holds."""
    found: dict[Word, int] = {}
    for node in nodes(word):
        if node.letters <= letters:
            found[node] = node.length
        else:
            copies = node.count if isinstance(node, Power) else 1
            found[node] = copies * sum(found[child] for child in node.children())
    return found
