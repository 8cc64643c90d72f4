"""The replies as the user sees them, and the exit status that they add up to."""

import re
from collections.abc import Callable

from .requests import Request
from .script import elements

_ERROR = re.compile(r'^\(error "', re.MULTILINE)
_STRAY_TEXT = re.compile(r"""\A\(error "[^\n]*invalid command, '\(' expected"\)\n""")
_UNSUPPORTED_OPTIMUM = re.compile(r"WARNING: .* quantified constraints is not supported\n")


def has_error(reply: str) -> bool:
    return '(error "' in reply and _ERROR.search(reply) is not None


def _is_plain_echo(asked: Request) -> bool:
    return asked.command.name == "echo" and [part[0] for part in elements(asked.text)[1:]] == ['"']


class Transcript:
    """`write` takes text with one character for each byte, and whether it is for standard error."""

    def __init__(self, write: Callable[[str, bool], None]) -> None:
        self.write = write
        self.status = 0  # as Z3 would exit
        self.failed = False  # whether the last command did
        self._unwritten: list[str] = []
        self._to_standard_error = False

    def add(self, asked: Request, reply: str, relocated: Callable[[str], str]) -> None:
        """`relocated` turns the places in Z3's messages into those in the script."""
        recovering, self.failed = self.failed, has_error(reply) and not _is_plain_echo(asked)
        if self.failed:
            self.status = max(self.status, 1)
            reply = relocated(_STRAY_TEXT.sub("", reply) if recovering else reply)  # Z3 skips to a command
        elif reply.startswith("unsupported\n;"):
            reply = relocated(reply)
        elif asked.text and asked.command.words[:2] == ("set-option", ":regular-output-channel"):
            self.flush()
            self._to_standard_error = asked.command.words[2] == '"stderr"'
        for sent, written in asked.originals:
            reply = reply.replace(sent, written)
        self._unwritten.append(reply)

    def warn(self, text: str) -> None:
        """Z3's doubts about its optimum are left out, since that optimum is never used."""
        if text := _UNSUPPORTED_OPTIMUM.sub("", text):
            self.write(text, True)

    def flush(self) -> None:
        if text := "".join(self._unwritten):
            self.write(text, self._to_standard_error)
        self._unwritten.clear()
