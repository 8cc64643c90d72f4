"""Collects the replies as the user is to see them, and the exit status that they add up to."""

import re
from collections.abc import Callable

from .requests import Request
from .script import elements

_STRAY_TEXT = r"""\A\(error "[^\n]*invalid command, '\(' expected"\)\n"""
_UNSUPPORTED_OPTIMUM = r"WARNING: .* quantified constraints is not supported\n"


def has_error(reply: str) -> bool:
    return reply.startswith('(error "') or '\n(error "' in reply


def _is_plain_echo(asked: Request) -> bool:
    """Return whether a command echoes one string, so that its reply is no error, whatever it says."""
    return asked.command.name == "echo" and [part[0] for part in elements(asked.text)[1:]] == ['"']


class Transcript:
    """`write` is given text with one character for each byte, and whether it is for standard error."""

    def __init__(self, write: Callable[[str, bool], None]) -> None:
        self.write = write
        self.status = 0  # as Z3 would exit
        self.failed = False  # whether the last command did
        self._unwritten: list[str] = []
        self._to_standard_error = False

    def add(self, asked: Request, reply: str, relocated: Callable[[str], str]) -> None:
        """Add the reply to a command. `relocated` turns the places in Z3's messages into the script's.

        After an error Z3 skips to the next command in silence, so stray text just there is not reported.
        """
        recovering, self.failed = self.failed, has_error(reply) and not _is_plain_echo(asked)
        if self.failed:
            self.status = max(self.status, 1)
            reply = relocated(re.sub(_STRAY_TEXT, "", reply) if recovering else reply)
        elif reply.startswith("unsupported\n;"):
            reply = relocated(reply)
        elif asked.text and asked.command.words[:2] == ("set-option", ":regular-output-channel"):
            self.flush()
            self._to_standard_error = asked.command.words[2] == '"stderr"'
        for sent, written in asked.originals:
            reply = reply.replace(sent, written)
        self._unwritten.append(reply)

    def warn(self, text: str) -> None:
        """Pass on Z3's standard error, but for its doubts about an optimum, which is never used."""
        if text := re.sub(_UNSUPPORTED_OPTIMUM, "", text):
            self.write(text, True)

    def remark(self, text: str) -> None:
        """Write a line of our own to standard error. Anything but printable ASCII in it is escaped."""
        self.write(f"udpda: {ascii(text)[1:-1]}\n", True)

    def flush(self) -> None:
        if text := "".join(self._unwritten):
            self.write(text, self._to_standard_error)
        self._unwritten.clear()
