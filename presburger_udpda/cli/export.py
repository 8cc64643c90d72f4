"""`udpda convert` and `udpda plot`."""

import sys
from collections.abc import Sequence
from typing import NoReturn, get_args

import click

from ..base.errors import InvalidInput
from ..formats.text import did_you_mean, printable
from ..portfolio.workers.supervisor import Supervisor
from ..portfolio.workers.worker import Job, Stopped
from ..syntax.parsing.source import Source
from ..syntax.scopes.values import as_set
from ..syntax.spec import Spec
from ..terms.parametric.ranging import Table
from ..terms.sets import SetExpr
from ..tools import exports
from . import options, terminal


def _named_sets(spec: Spec, names: Sequence[str]) -> dict[str, SetExpr]:
    found = {}
    with Source(spec.source.name, "").blame(0):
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


def _produce(job: Job, spec: Spec, timeout: float, memory: str, doing: str) -> str:
    limits = options.settings({"timeout": timeout, "memory": memory}).limits
    terminal.progress.begin(doing)
    nodes = [value for value in spec.names.values() if isinstance(value, SetExpr)]
    text = Supervisor(nodes, terminal.tick).run(job, limits)
    if isinstance(text, Stopped):
        if text.mistake:
            raise spec.source.located(text.mistake)
        _give_up(doing, text.reason, fault=text.fault)
    return str(text)


def _drawn_table(file: str, line: int | None, timeout: float, memory: str) -> str:
    from ..portfolio.statements import report_on
    from ..render import tables

    spec = options.read(file)
    found = [s for s in spec.statements if isinstance(s.question, Table) and len(s.question.variables) == 1]
    chosen = [statement for statement in found if line in (None, statement.line)]
    if len(chosen) != 1:
        lines = ", ".join(str(statement.line) for statement in found)
        advice = f"choose a table with --line: {lines}" if found else "it has no table of one variable"
        raise Source(file, "").error(0, f"name the sets to plot; or else, {advice}")
    (statement,), settings = chosen, options.settings({"timeout": timeout, "memory": memory})
    assert isinstance(statement.question, Table) and statement.origin
    terminal.progress.begin(statement.text)
    supervisor = Supervisor([statement.question], terminal.tick)
    result = report_on(supervisor, statement, settings._replace(on_progress=terminal.progress.advance), {})
    if result.verdict == "unknown":
        _give_up("plot the table", result.message, fault=result.fault)
    source, offset = statement.origin
    with source.blame(offset):
        title = statement.text.removeprefix("show").strip()
        return tables.drawn(title, statement.question.variables[0].name, result.rows or ())


def _give_up(doing: str, reason: str, *, fault: bool) -> NoReturn:
    terminal.write(printable(f"udpda: cannot {doing}: {reason}") + "\n", error=True)
    raise click.exceptions.Exit(options.FAULT if fault else options.UNKNOWN)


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
    spec = options.read(file)
    job = Job(exports.convert, (_named_sets(spec, [name])[name], name, form))
    _print_as_utf8(_produce(job, spec, timeout, memory, f"convert {name} to {form}"))


@click.command(short_help="Draw sets or a table, in SVG.")
@click.argument("file")
@click.argument("names", nargs=-1, metavar="[NAME]...")
@click.option(
    "--output", "-o", default="-", metavar="FILE.svg", help="Where to write; by default standard output."
)
@click.option("--line", type=int, metavar="N", help="Draw the table that begins on this line.")
@click.option("--force", is_flag=True, help="Replace the output file if it exists.")
@options.limits
def plot(
    file: str, names: Sequence[str], output: str, line: int | None, force: bool, timeout: float, memory: str
) -> None:
    """Draw the named sets of the spec FILE one above the other, with prefix, period and first difference.

    Without a NAME, draw the spec's table of one variable: `show ... for n in ...`.
    """
    if names and line is not None:
        raise click.UsageError("--line picks a table; leave out either it or the names of sets")
    if names:
        spec = options.read(file)
        job = Job(exports.plot, (_named_sets(spec, names),))
        picture = _produce(job, spec, timeout, memory, f"plot {', '.join(names)}")
    else:
        picture = _drawn_table(file, line, timeout, memory)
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
