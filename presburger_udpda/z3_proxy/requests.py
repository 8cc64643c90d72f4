"""Decides what Z3 is sent for a command. It is the command itself, but for a few cases.

Those are lexical errors, commands that would open a file, `:status`, `divisible`, and a check after labels.
A replacement keeps the length of each line where it can, so that the places in Z3's messages stay right.
"""

import re
from typing import NamedTuple

from .script import COMMENT, STRING, Command, tokens

_LEGAL = r"-A-Za-z0-9~!@$%^&*_+=<>.,?/: \t\r\n"
_UNUSUAL = re.compile(rf"[^(){_LEGAL}]")
_LEXEME = (
    rf"(?P<bracket>[()])|{COMMENT}|;[^\n]*|{STRING}|\|[^|\\]*+\||\#x[0-9a-fA-F]|\#b[01]"
    rf'|(?P<backslash>\|[^|]*+\|)|(?:["|]|\#\|)(?s:.*)|(?P<hash>\#)|(?P<illegal>[^{_LEGAL}])'
)


class Request(NamedTuple):
    """A command of the script, and the text that Z3 gets for it."""

    command: Command
    text: str
    reply: str | None = None  # to print in place of Z3's
    originals: tuple[tuple[str, str], ...] = ()  # terms as sent and as written, the outermost first


def request(command: Command, after_labels: bool) -> Request:
    """Return what to send for a command, given whether the script has had labels so far.

    Z3 5.5's default tactic takes a label for an unknown function, and says `sat` to `(! false :lblneg a)`.
    An assumption, even `true`, makes it use its incremental solver instead, which knows labels.
    """
    name, option, value = command.words
    text = command.text
    if _UNUSUAL.search(text) and (defused := _defused(text)):
        return Request(command._replace(words=("", "", "")), defused)
    channel = name == "set-option" and option.endswith("-output-channel") and value.startswith('"')
    if name == "include" or (channel and value not in ('"stdout"', '"stderr"')):
        return Request(command, "", "unsupported\n")
    if (name, option) == ("set-info", ":status") or (channel and option == ":regular-output-channel"):
        return Request(command, _ignored(text))
    if after_labels and name in ("check-sat", "check-sat-assuming"):
        given = [token[0] for token in tokens(text)][2:]
        if given == ([")"] if name == "check-sat" else ["(", ")", ")"]):
            return Request(
                command, "(check-sat true)" if name == "check-sat" else "(check-sat-assuming (true))"
            )
    if "divisible" in text:
        return _with_remainders(command)
    return Request(command, text)


def _blank(text: str) -> str:
    return re.sub(r"[^\n]", " ", text)


def _ignored(text: str) -> str:
    """Return a command without effect in place of `(name :keyword value)`. Errors keep their places."""
    _, name, keyword, *_ = tokens(text)
    before, between, after = text[: name.start()], text[name.end() : keyword.start()], text[keyword.end() :]
    return before + "set-info".ljust(len(name[0])) + between + ":a".ljust(len(keyword[0])) + after


def _defused(text: str) -> str | None:
    """Return a safe text with the same lexical errors as a command, or None if the command has none.

    Z3 counts a bracket twice when such an error follows, and would then run parts of the command, or
    swallow the next. So the brackets after the first error are moved to the end, with some to spare.
    """
    errors = 0

    def replaced(lexeme: re.Match[str]) -> str:
        nonlocal errors
        errors += lexeme.lastgroup not in (None, "bracket")
        match lexeme.lastgroup:
            case "bracket" if errors:
                return " "
            case "illegal":
                return "{"
            case "backslash":
                before, _, after = lexeme[0].partition("\\")
                return _blank(before) + "{" + _blank(after)
        return lexeme[0]

    defused = re.sub(_LEXEME, replaced, text)
    return defused + ")" * (text.count("(") + errors) if errors else None


def _with_remainders(command: Command) -> Request:
    """Return a request with `(= 0 (mod t n))` for each `((_ divisible n) t)`, which Z3 does not know."""
    text = command.text
    found = list(tokens(text))
    words = [token[0] for token in found]
    edited = list(text)
    spans = []
    opened: list[list[int]] = []  # for each open bracket, its index and how many elements it has so far
    for index, word in enumerate(words):
        if word != ")":
            if opened:
                opened[-1][1] += 1
            if word == "(":
                opened.append([index, 0])
        elif opened:
            first, size = opened.pop()
            if size == 2 and words[first + 1 : first + 4] == ["(", "_", "divisible"]:
                divisor = words[first + 4]
                if words[first + 5] == ")" and re.fullmatch("0*[1-9][0-9]*", divisor):
                    start, middle, end = found[first].start(), found[first + 5].end(), found[index].end()
                    head = "(= 0 (mod ".ljust(middle - start - len(divisor) - 2)
                    edited[start:middle] = [""] * (middle - start)
                    edited[start] = head + "\n" * text.count("\n", start, middle)
                    edited[end - 1] = f" {divisor}))"
                    spans.append((start, end))
    quoted = reversed(spans) if command.name == "get-value" else ()
    return Request(
        command, "".join(edited), None, tuple(("".join(edited[a:b]), text[a:b]) for a, b in quoted)
    )
