"""What several commands share: options for limits, reading a spec, and exit statuses.

Click is imported only where it is used, since a plain `udpda check FILE` does without it.
"""

from collections.abc import Callable, Mapping
from contextlib import nullcontext
from typing import TYPE_CHECKING, Any, TypeVar

from ..base.errors import InvalidInput
from ..portfolio.settings import Settings
from . import terminal

if TYPE_CHECKING:
    from ..syntax.spec import Spec

F = TypeVar("F", bound=Callable[..., Any])

HOLDS, FAILS, BAD_INPUT, UNKNOWN, FAULT = range(5)


def limits(command: F) -> F:
    """Give a command the options `--timeout` and `--memory`."""
    import click

    memory = click.option(
        "--memory", default="4G", show_default=True, metavar="SIZE", help="Memory limit, as in 500M or 2G."
    )
    timeout = click.option(
        "--timeout", default=60.0, show_default=True, metavar="SECONDS", help="Time limit for each question."
    )
    return timeout(memory(command))


def settings(options: Mapping[str, Any]) -> Settings:
    """Return the settings for the values of some options, or raise a usage error."""
    try:
        return Settings().updated(options)
    except InvalidInput as error:
        import click

        raise click.UsageError(str(error)) from None


def read(file: str) -> "Spec":
    """Read a spec and print its warnings. Standard input gets no progress line, as someone may be typing."""
    from ..syntax.spec import read_spec

    with nullcontext() if file == "-" else terminal.busy(f"reading {file}"):
        spec = read_spec(file)
    terminal.write("".join(f"{warning}\n" for warning in spec.warnings), error=True)
    return spec
