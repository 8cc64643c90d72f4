"""`udpda convert` and `udpda plot`."""

import sys
from collections.abc import Sequence
from typing import get_args

import click

from ..base.errors import InvalidInput
from ..formats.text import did_you_mean, printable
from ..portfolio.workers.supervisor import Supervisor
from ..portfolio.workers.worker import Job, Stopped
from ..syntax.parsing.source import Source
from ..syntax.values import as_set
from ..terms.sets import SetExpr
from ..tools import exports
from . import options, terminal


def _named_sets(file: str, names: Sequence[str]) -> dict[str, SetExpr]:
    spec = options.read(file)
    found = {}
    with Source(file, "").blame(0):
        for name in names:
            if name not in spec.names:
                hint = (
                    did_you_mean(name, spec.names)
                    or f"; it defines {', '.join(list(spec.names)[:10]) or 'nothing'}"
                )
                raise InvalidInput(f"the spec does not define '{name}'{hint}")
            found[name] = as_set(spec.names[name])
    doubts = (printable(f"udpda: warning: {doubt}") + "\n" for doubt in exports.doubts(found))
    terminal.write("".join(doubts), error=True)
    return found


def _produce(job: Job, sets: dict[str, SetExpr], timeout: float, memory: str, doing: str) -> str:
    limits = options.settings({"timeout": timeout, "memory": memory}).limits
    terminal.progress.begin(doing)
    text = Supervisor(list(sets.values()), terminal.tick).run(job, limits)
    if isinstance(text, Stopped):
        terminal.write(printable(f"udpda: cannot {doing}: {text.reason}") + "\n", error=True)
        raise click.exceptions.Exit(options.FAULT if text.fault else options.UNKNOWN)
    return str(text)


def _print_as_utf8(text: str) -> None:
    """This is a file's content, so it must not depend on the locale."""
    terminal.progress.clear()
    sys.stdout.buffer.write(text.encode())
    sys.stdout.buffer.flush()


@click.command(short_help="Print a set in another form.")
@click.argument("file")
@click.argument("name")
@click.option(
    "--to", "form", required=True, type=click.Choice(get_args(exports.Form)), help="The form to print."
)
@options.limits
def convert(file: str, name: str, form: exports.Form, timeout: float, memory: str) -> None:
    """Print the set NAME of the spec FILE in another form."""
    sets = _named_sets(file, [name])
    _print_as_utf8(
        _produce(
            Job(exports.convert, (sets[name], name, form)), sets, timeout, memory, f"convert {name} to {form}"
        )
    )


@click.command(short_help="Draw sets as strips, in SVG.")
@click.argument("file")
@click.argument("names", nargs=-1, required=True, metavar="NAME...")
@click.option(
    "--output", "-o", default="-", metavar="FILE.svg", help="Where to write; by default standard output."
)
@click.option("--force", is_flag=True, help="Replace the output file if it exists.")
@options.limits
def plot(file: str, names: Sequence[str], output: str, force: bool, timeout: float, memory: str) -> None:
    """Draw the named sets of the spec FILE one above the other, with prefix, period and first difference."""
    sets = _named_sets(file, names)
    picture = _produce(Job(exports.plot, (sets,)), sets, timeout, memory, f"plot {', '.join(names)}")
    if output == "-":
        _print_as_utf8(picture)
        return
    with Source(output, "").blame(0):
        try:
            with open(output, "w" if force else "x", encoding="utf-8") as target:
                target.write(picture)
        except FileExistsError:
            raise InvalidInput(
                "this file exists; choose another name, or pass --force to replace it"
            ) from None
        except OSError as error:
            raise InvalidInput(f"cannot write the file: {error.strerror}") from None
