"""The flags and the help of `udpda check`. The work is in `check.py`, which a plain call reaches directly."""

from collections.abc import Sequence
from typing import Any

import click

from ..formats.grammars import is_grammar_file
from ..solve.routes import NAMES
from . import options
from .check import check_files


@click.command(short_help="Run the check and show statements of specs.")
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@click.option(
    "--csv", "as_csv", is_flag=True, help="Print the tables as CSV, and all else on standard error."
)
@options.limits
@click.option(
    "--engine",
    type=click.Choice(["auto", *NAMES]),
    default="auto",
    help="A named engine works alone.",
)
@click.option("--cross-check", is_flag=True, help="Run every engine and compare their answers.")
@click.option("--explain", is_flag=True, help="Show why a witness or member is in its set.")
@click.option("--certify", is_flag=True, help="Make a proof of each answer where possible, and check it.")
@click.option(
    "--certificate", metavar="OUT", help="Certify one spec, and save the proofs for `udpda verify`."
)
@click.option(
    "--jobs", "-j", type=click.IntRange(min=1), default=1, metavar="N", help="Check N files at a time."
)
@click.option("--scheduler", metavar="ADDRESS", help="Run sweeps over parameters on this Dask cluster.")
@click.option("--from", "start", metavar="RULE", help="The start of each grammar file.")
@click.option("--watch", is_flag=True, help="Check again whenever a file, or one that it loads, is saved.")
def check(
    files: Sequence[str],
    as_json: bool,
    as_csv: bool,
    jobs: int,
    start: str | None,
    watch: bool,
    certificate: str | None,
    **chosen: Any,
) -> int:
    """Run each `check` and `show` in each FILE; - is standard input.

    A FILE that ends in .abnf, .gbnf, .lark or .g4 is a grammar: print the lengths of each rule, and mark
    those that derive nothing or are never reached.

    The exit status is 0 if all claims hold, 1 if one fails, 2 for bad input, 3 if an answer is unknown,
    and 4 if engines disagree or there is an internal fault.
    """
    settings = options.settings(chosen)
    if as_json and as_csv:
        raise click.UsageError("choose one of --json and --csv")
    if start is not None and not any(map(is_grammar_file, files)):
        raise click.UsageError("--from is for grammar files; in a spec, write it after the file to load")
    if certificate is not None:
        from ..evidence.certificates.files import require_replaceable

        if len(files) > 1 or is_grammar_file(files[0]):
            raise click.UsageError("--certificate takes one spec")
        require_replaceable(certificate, files[0])
        settings = settings._replace(certify=True)
    if watch:
        from .watch import watch as keep_checking

        return keep_checking(
            files, lambda: check_files(files, settings, as_json, jobs, start, certificate, as_csv)
        )
    return check_files(files, settings, as_json, jobs, start, certificate, as_csv)
