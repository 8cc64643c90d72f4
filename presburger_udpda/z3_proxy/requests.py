"""What Z3 is sent for a command: the command itself, but for the few cases here."""

import re
from typing import NamedTuple

from .script import COMMENT, STRING, Command, tokens

_LEGAL = r"-A-Za-z0-9~!@$%^&*_+=<>.,?/: \t\r\n"
_UNUSUAL = re.compile(rf"[^(){_LEGAL}]")
_LEXEME = re.compile(
    rf"(?P<bracket>[()])|{COMMENT}|;[^\n]*|{STRING}|\|[^|\\]*+\||\#x[0-9a-fA-F]|\#b[01]"
    rf'|(?P<backslash>\|[^|]*+\|)|(?:["|]|\#\|)(?s:.*)|(?P<hash>\#)|(?P<illegal>[^{_LEGAL}])'
)


class Request(NamedTuple):
    command: Command
    text: str
    reply: str | None = None  # in place of Z3's
    originals: tuple[tuple[str, str], ...] = ()  # terms as sent and as written, the outermost first


def request(command: Command) -> Request:
    name, option, value = command.words
    text = command.text
    if _UNUSUAL.search(text) and (defused := _defused(text)):
        return Request(command._replace(words=("", "", "")), defused)
    channel = name == "set-option" and option.endswith("-output-channel") and value.startswith('"')
    if name == "include" or (channel and value not in ('"stdout"', '"stderr"')):
        return Request(command, "", "unsupported\n")
    if (name, option) == ("set-info", ":status") or (channel and option == ":regular-output-channel"):
        return Request(command, ignored(text))
    if "divisible" in text:
        return _with_remainders(command)
    return Request(command, text)


def _blank(text: str) -> str:
    return re.sub(r"[^\n]", " ", text)


def ignored(text: str) -> str:
    """A command without effect, for one of the shape `(name :keyword value)`. Errors keep their places."""
    _, name, keyword, *_ = tokens(text)
    before, between, after = text[: name.start()], text[name.end() : keyword.start()], text[keyword.end() :]
    return before + "set-info".ljust(len(name[0])) + between + ":a".ljust(len(keyword[0])) + after


def _defused(text: str) -> str | None:
    """For a command with a lexical error, a text with the same errors that is sure to end where it does.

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

    defused = _LEXEME.sub(replaced, text)
    return defused + ")" * (text.count("(") + errors) if errors else None


def _with_remainders(command: Command) -> Request:
    """The standard's `((_ divisible n) t)`, which Z3 lacks, as `(= 0 (mod t n))` of the same length."""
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
