"""Letters by the names that users call them."""

import re
from collections.abc import Iterator

from ..base.errors import InvalidInput
from ..terms.alphabets import Letters, Token
from .text import did_you_mean


def letter(symbol: str) -> Letters:
    """A symbol of another tool: a character, or else a token."""
    return Letters.of(symbol) if len(symbol) == 1 else Letters(tokens=frozenset([Token(symbol)]))


def names_in(letters: Letters) -> Iterator[str]:
    yield from (chr(code) for low, high in letters.ranges for code in range(low, high + 1))
    yield from sorted(token.name for token in letters.tokens)


_ESCAPE = re.compile(r"\\([nrt\\]|x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4})")


def named_letters(alphabet: Letters, name: str) -> Letters:
    """A character, the token of this name, or else the tokens with this text. There may be none.

    Strings have no escapes, so failing those, a name such as `\\n` is read as one if the alphabet has it.
    """
    tokens = [token for token in alphabet.tokens if token.name == name]
    tokens = tokens or [token for token in alphabet.tokens if name in token.spellings]
    if not tokens and _ESCAPE.fullmatch(name):
        meant = named_letters(alphabet, name.encode().decode("unicode_escape"))
        return meant if meant & alphabet else Letters()
    return Letters(Letters.of(name).ranges if len(name) == 1 else (), frozenset(tokens))


def counted_letters(alphabet: Letters, name: str) -> Letters:
    """Any character can be counted, but a token that does not exist is a mistake."""
    found = named_letters(alphabet, name)
    if alphabet.tokens and not found.tokens and not (found and alphabet.ranges):
        known = sorted(text for token in alphabet.tokens for text in (token.name, *token.spellings))
        raise InvalidInput(f"{name[:40]!r} is not a token of this grammar{did_you_mean(name, known)}")
    if not found:
        raise InvalidInput(f"a letter here is one character, but {name[:40]!r} has {len(name)}")
    return found
