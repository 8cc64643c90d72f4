"""How users write letters: naming one, and printing or reading a word of tokens.

A token is shown by its text, or by its name if it has no fixed text. The text is put in quotes where it
would otherwise be misread, so the keyword `'NUM'` differs from the token named `NUM`. Reading a printed
word with the same alphabet gives the word back.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache

from ..base.errors import InvalidInput
from ..terms.languages.alphabets import Letters, Token
from .text import did_you_mean

_ESCAPE = re.compile(r"\\([nrt\\']|x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|U000[0-9a-fA-F]{5}|U0010[0-9a-fA-F]{4})")
_QUOTED = re.compile(r"'((?:[^'\\]|\\.)+)'(?!\S)", re.DOTALL)
_NOT_BLANK = re.compile(r"\S+")


def letter(symbol: str) -> Letters:
    """Return the letter for another tool's symbol: a character, or a token if the symbol is longer."""
    return Letters.of(symbol) if len(symbol) == 1 else _only(Token(symbol))


def names_in(letters: Letters) -> Iterator[str]:
    """Yield the characters of a class, and then the names of its tokens."""
    yield from (chr(code) for low, high in letters.ranges for code in range(low, high + 1))
    yield from sorted(token.name for token in letters.tokens)


def named_letters(alphabet: Letters, name: str) -> Letters:
    """Return the letters that a name stands for, which may be none.

    The first reading that finds a token is taken: a token's name, its text, its text in single quotes. A name
    of one character is also that character. The strings of a spec have no escapes, so a name such as `\\n` is
    read as an escape only if nothing else fits and the alphabet has that letter.
    """
    tokens = [token for token in alphabet.tokens if token.name == name] or _spelled(alphabet, name)
    if not tokens and (quoted := _QUOTED.fullmatch(name)):
        text = _unescaped(quoted[1])
        character = alphabet & Letters.of(text) if len(text) == 1 and alphabet.tokens else Letters()
        return Letters(character.ranges, frozenset(_spelled(alphabet, text)))
    if not tokens and _ESCAPE.fullmatch(name):
        meant = named_letters(alphabet, _unescaped(name))
        return meant if meant & alphabet else Letters()
    return Letters(Letters.of(name).ranges if len(name) == 1 else (), frozenset(tokens))


def counted_letters(alphabet: Letters, name: str) -> Letters:
    """Return `named_letters`, but refuse a token that does not exist. Any character can be counted."""
    found = named_letters(alphabet, name)
    if alphabet.tokens and not found.tokens and not (found and alphabet.ranges):
        known = sorted(text for token in alphabet.tokens for text in (token.name, *token.spellings))
        raise InvalidInput(f"{name[:40]!r} is not a token of this grammar{did_you_mean(name, known)}")
    if not found:
        raise InvalidInput(f"a letter here is one character, but {name[:40]!r} has {len(name)}")
    return found


def doubt_about(alphabet: Letters, name: str) -> str | None:
    """Return a warning if this is the name of one token and the text of another."""
    named = {token for token in alphabet.tokens if token.name == name}
    if named and not named.issuperset(_spelled(alphabet, name)):
        return f'this counts the token named {name}; for the keyword with that text, write "{_quoted(name)}"'
    return None


def written(word: Sequence[Letters], alphabet: Letters) -> str:
    """Return the printed form of a word, given as single letters of the alphabet."""
    if not alphabet.tokens:
        return "".join([chr(each.ranges[0][0]) for each in word])
    forms = _forms(alphabet)

    def form(single: Letters) -> str:
        if single.tokens:
            return forms[min(single.tokens)]
        character = chr(single.ranges[0][0])
        return character if _is_bare(character) and character != "'" else _quoted(character)

    return " ".join(map(form, word))


def read_word(text: str, alphabet: Letters) -> list[Letters]:
    """Return the letters of a printed word. Tokens may also be given by name, between any blanks."""
    if not alphabet.tokens:
        return [Letters.of(character) for character in text]
    tokens = {form: token for token, form in _forms(alphabet).items()}
    with_blanks = sorted((form for form in tokens if not _is_bare(form)), key=len, reverse=True)
    word, end = [], 0
    while found := _NOT_BLANK.search(text, end):
        start = found.start()
        fitting = (form for form in with_blanks if text[start : start + len(form) + 1].rstrip() == form)
        name = next(fitting, found[0])
        if name not in tokens and (quoted := _QUOTED.match(text, start)):
            name = quoted[0]
        word.append(_only(tokens[name]) if name in tokens else counted_letters(alphabet, name))
        end = start + len(name)
    return word


@lru_cache(maxsize=16)
def _forms(alphabet: Letters) -> dict[Token, str]:
    """Return how each token is printed."""
    names = {token.name for token in alphabet.tokens}
    texts = Counter(text for token in alphabet.tokens for text in token.spellings)
    forms = {}
    for token in alphabet.tokens:
        text = token.text()
        if not token.spellings or (texts[text] > 1 and _is_bare(token.name)):
            forms[token] = token.name
        elif not _is_bare(text) or (text in names and text != token.name) or _QUOTED.fullmatch(text):
            forms[token] = _quoted(text)
        else:
            forms[token] = text
    first_parts = {form.split()[0] for form in forms.values() if len(form.split()) > 1}
    return {t: _quoted(form) if t.spellings and form in first_parts else form for t, form in forms.items()}


def _only(token: Token) -> Letters:
    return Letters(tokens=frozenset([token]))


def _spelled(alphabet: Letters, text: str) -> list[Token]:
    return [token for token in alphabet.tokens if text in token.spellings]


def _is_bare(text: str) -> bool:
    """Return whether a text can stand between spaces without quotes."""
    return bool(text) and text.isprintable() and " " not in text


def _quoted(text: str) -> str:
    escaped = (c if c.isprintable() and c != "\\" else c.encode("unicode_escape").decode() for c in text)
    return "'" + "".join(escaped).replace("'", "\\'") + "'"


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda escape: escape[0].encode().decode("unicode_escape"), text)
