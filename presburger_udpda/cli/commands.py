"""Finds the command, and turns whatever goes wrong into a message and an exit status."""

import signal
from collections.abc import Callable, Sequence
from importlib import import_module

import click

from ..base.errors import InvalidInput, Undecided
from ..formats.text import printable
from ..syntax.parsing.source import SpecError
from . import options, terminal

_MODULES = {
    "check": "check_flags",
    "convert": "export",
    "generate": "generate",
    "lsp": "lsp",
    "plot": "export",
    "sample": "sample",
    "solve": "solve",
    "verify": "verify",
}


class _LazyGroup(click.Group):
    """Imports only the command that runs."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name.endswith((".unary", ".smt2")):
            ctx.fail(
                f"a command comes first: udpda {'check' if cmd_name.endswith('y') else 'solve'} {cmd_name}"
            )
        return (
            getattr(import_module(f".{_MODULES[cmd_name]}", __package__), cmd_name)
            if cmd_name in _MODULES
            else None
        )


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="presburger-udpda")
def udpda() -> None:
    """Exact answers about sets of natural numbers: automata, grammars, expressions and formulas."""


def run(arguments: Sequence[str]) -> int:
    def invoke() -> int:
        with udpda.make_context("udpda", list(arguments)) as context:
            return int(udpda.invoke(context) or 0)

    return status_of(invoke)


def status_of(command: Callable[[], int]) -> int:
    try:
        return command()
    except click.exceptions.Exit as done:
        return done.exit_code
    except click.ClickException as error:
        error.show()
        return options.BAD_INPUT
    except BrokenPipeError:
        return 128 + signal.SIGPIPE
    except SpecError as error:
        terminal.write(f"{error}\n", error=True)
        return options.BAD_INPUT
    except InvalidInput as error:
        return _complain(f"error: {error}", options.BAD_INPUT)
    except (Undecided, MemoryError) as error:
        return _complain(str(error) or "out of memory", options.UNKNOWN)
    except OSError as error:
        return _complain(error.strerror or str(error), options.FAULT)
    except Exception as error:
        return _complain(f"internal fault: {type(error).__name__}: {error}", options.FAULT)


def _complain(message: str, status: int) -> int:
    terminal.write(f"udpda: {printable(message)}\n", error=True)
    return status
