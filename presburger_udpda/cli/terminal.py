"""Standard output and error: text, progress, and noticing that the reader has gone."""

import os
import select
import signal
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ..base.numbers import brief
from ..formats.text import printable

_ANSI = {"bold": 1, "dim": 2, "red": 31, "green": 32, "yellow": 33, "cyan": 36}
_QUIET_SECONDS = 1.0  # before progress is shown


class _Progress:
    """One line on a terminal for work that takes long. It starts no thread, since workers are forked."""

    def __init__(self) -> None:
        self._label = self._bar = ""
        self._began = self._drawn = time.monotonic()
        self._live: Any = None

    def begin(self, label: str) -> None:
        self._label, self._began, self._bar = printable(label), time.monotonic(), ""

    def advance(self, done: int, total: int | None) -> None:
        """Show how many cases of a sweep are done, with a bar if it is known how many there are."""
        if total:
            filled = 20 * done // total
            self._bar = f"[{'#' * filled}{'.' * (20 - filled)}] {brief(done)} of {brief(total)} cases  "
        else:
            self._bar = f"{brief(done)} cases  "

    def draw(self) -> None:
        now = time.monotonic()
        if (
            now - self._began < _QUIET_SECONDS
            or now - self._drawn < 0.1
            or not (sys.stderr and sys.stderr.isatty())
        ):
            return
        from rich.console import Console
        from rich.live import Live
        from rich.text import Text

        if self._live is None:
            console = Console(stderr=True)
            self._live = Live(
                console=console,
                auto_refresh=False,
                transient=True,
                redirect_stdout=False,
                redirect_stderr=False,
            )
            self._live.start()
        self._drawn = now
        line = Text(
            f"{now - self._began:.0f} s  {self._bar}{self._label}",
            style="dim",
            no_wrap=True,
            overflow="ellipsis",
        )
        self._live.update(line, refresh=True)

    def clear(self) -> None:
        if self._live is not None:
            live, self._live = self._live, None
            live.stop()


progress = _Progress()


@contextmanager
def busy(label: str) -> Iterator[None]:
    """Show progress during work in this process."""
    progress.begin(label)
    signal.signal(signal.SIGALRM, lambda *_: progress.draw())
    signal.setitimer(signal.ITIMER_REAL, _QUIET_SECONDS, 0.5)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)


def require_reader() -> None:
    """Raise `BrokenPipeError` if nobody reads standard output any more."""
    poll = select.poll()
    poll.register(1, 0)
    if any(events & (select.POLLERR | select.POLLHUP) for _, events in poll.poll(0)):
        raise BrokenPipeError


def tick() -> None:
    """Redraw the progress line, and stop if nobody reads the output. Call this often while waiting."""
    threading = sys.modules.get("threading")  # if it is not imported, there is only one thread
    if threading is None or threading.current_thread() is threading.main_thread():
        require_reader()
        progress.draw()


def write(text: str, *, error: bool = False) -> None:
    """Print text at once. Colours are dropped unless the stream is a terminal."""
    progress.clear()
    stream = sys.stderr if error else sys.stdout
    if text.isascii() and ("\x1b" not in text or stream.isatty()):
        stream.write(text)
        stream.flush()
    else:
        import click  # it also copes with a stream that is wrongly set up for ASCII

        click.echo(text, nl=False, err=error)


def styled(text: str, *styles: str) -> str:
    """Return a text in some styles, such as "red" and "bold", if standard output shows them."""
    if os.environ.get("NO_COLOR") or not sys.stdout.isatty():
        return text
    return "".join(f"\x1b[{_ANSI[style]}m" for style in styles) + f"{text}\x1b[0m"


def write_bytes(text: str, error: bool) -> None:
    """Print one byte for each character of a text, unchanged. It is how Z3's output is passed on."""
    progress.clear()
    stream = sys.stderr if error else sys.stdout
    stream.buffer.write(text.encode("latin-1"))
    stream.buffer.flush()
