"""The escapes of ECMA-262's patterns."""

import re
from contextlib import suppress

from lark import Token

from ...base.errors import InvalidInput
from ...terms.languages.alphabets import LAST_CODE_POINT, Letters
from .characters import span, union

LINE_ENDS = Letters.of("\n\r\u2028\u2029")
_SPACES = union(
    [LINE_ENDS, span("\u2000", "\u200a"), Letters.of("\t\v\f \xa0\u1680\u202f\u205f\u3000\ufeff")]
)
_FIXED: dict[str, str | Letters] = {
    **dict(zip("0bfnrtv", "\0\b\f\n\r\t\v", strict=True)),
    **{sign: sign for sign in "^$\\.*+?()[]{}|/-"},
    "d": span("0", "9"),
    "D": ~span("0", "9"),
    "s": _SPACES,
    "S": ~_SPACES,
}
_HINTS = {
    "A": "write ^",
    "Z": "write $",
    "z": "write $",
    "c": r"it needs a letter, as in \cA",
    "p": r"it needs braces, as in \p{L}",
    "P": r"it needs braces, as in \P{L}",
    "u": r"it needs four hex digits, or braces as in \u{1F600}",
    "x": "it needs two hex digits",
}


def mistake(token: Token, complaint: str) -> InvalidInput:
    shown = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in token[:40]) + "…" * (len(token) > 40)
    return InvalidInput(f"ECMA-262 rejects this pattern: {shown} at position {token.start_pos} {complaint}")


def escaped(token: Token) -> str | Letters | None:
    """Return the character or class of an escape, or None for a sign that needs no backslash.

    The escape must not be `\\w` or `\\W`, which depend on the flags.
    """
    kind, detail = token[1], token[2:]
    if not detail and kind in _FIXED:
        return _FIXED[kind]
    if kind in "0123456789":
        raise mistake(token, r"is an octal escape, which the u flag forbids; write it in hex, as in \x1f")
    if not detail:
        if kind.isascii() and kind.isalpha():
            raise mistake(token, "is not an escape" + (f"; {_HINTS[kind]}" if kind in _HINTS else ""))
        return None
    if kind in "pP":
        from .properties import property_class

        try:
            letters = property_class(detail[1:-1])
        except InvalidInput as error:
            raise mistake(token, str(error)) from None
        return letters if kind == "p" else ~letters
    if kind == "c":
        return chr(ord(detail) % 32)
    codes = [int(digits, 16) for digits in detail.strip("{}").split("\\u")]
    if codes[0] > LAST_CODE_POINT:
        raise mistake(token, "is past the last code point")
    return _paired("".join(map(chr, codes)))


def group_name(opening: Token) -> str:
    """Return the name in the opening `(?<name>` of a group."""
    escape = r"\\u(?:([0-9a-fA-F]{4})|\{([0-9a-fA-F]+)\})"
    with suppress(ValueError, OverflowError):
        name = _paired(re.sub(escape, lambda found: chr(int(found[1] or found[2], 16)), opening[3:-1]))
        if re.sub("[\u200c\u200d]", "0", name).replace("$", "_").isidentifier():
            return name
    raise mistake(opening, "needs an identifier as the group's name")


def _paired(text: str) -> str:
    """Return the text with each surrogate pair replaced by its code point."""
    return text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "surrogatepass")
