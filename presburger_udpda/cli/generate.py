"""`udpda generate`."""

import re
from collections.abc import Sequence
from typing import get_args

import click
from click.core import ParameterSource

from ..formats.dimacs import read_cnf
from ..formats.text import read_text
from ..syntax.parsing.source import Source
from ..syntax.scopes.values import parse_number
from ..tools import instances
from ..tools.hardness import Gate
from . import terminal
from .options import F


def _number(text: str) -> int:
    return parse_number(text.strip())


def _numbers(text: str) -> list[int]:
    return [_number(part) for part in text.split(",") if text.strip()]


def _node(text: str) -> Gate | bool:
    if text in ("0", "1"):
        return text == "1"
    if not (found := re.fullmatch(r"(and|or):(\d{1,9}),(\d{1,9})", text)):
        raise ValueError(f"{text!r} is not 0, 1, and:I,J or or:I,J")
    return Gate("and" if found[1] == "and" else "or", int(found[2]), int(found[3]))


def _random_weights(command: F) -> F:
    for option in (
        click.option(
            "--planted/--not-planted",
            default=True,
            help="Whether a random instance is built to have a solution.",
        ),
        click.option(
            "--bits",
            type=click.IntRange(1, 1024),
            default=16,
            show_default=True,
            help="Size of each random weight.",
        ),
        click.option(
            "--size",
            type=click.IntRange(1, 256),
            default=8,
            show_default=True,
            help="Number of random weights.",
        ),
        click.option("--seed", default=0, show_default=True, help="Seed for a random instance."),
        click.option("--target", type=_number, metavar="T", help="The target, when the weights are given."),
    ):
        command = option(command)
    return command


_universality_form = click.option(
    "--as",
    "form",
    type=click.Choice(get_args(instances.UniversalityForm)),
    default="expression",
    show_default=True,
)


def _all_or_none(flags: str, *values: object) -> None:
    if len({value is None for value in values}) > 1:
        raise click.UsageError(f"give all of {flags}, or none for a random instance")


def _given_for_a_random_instance() -> list[str]:
    """Return those of the options for a random instance that the user has typed."""
    context = click.get_current_context()
    names = (name for name in ("seed", "size", "bits", "clauses", "planted") if name in context.params)
    typed = (name for name in names if context.get_parameter_source(name) is not ParameterSource.DEFAULT)
    return [
        "--not-planted" if name == "planted" and not context.params[name] else f"--{name}" for name in typed
    ]


def _warn_of_unused_options() -> None:
    for option in _given_for_a_random_instance():
        terminal.write(
            f"udpda: warning: {option} is for a random instance, and is ignored here\n", error=True
        )


@click.group(short_help="Print a spec made by a hardness reduction.")
def generate() -> None:
    """Print a spec made by a hardness reduction, from a given instance or from a seed."""


@generate.command("subset-sum")
@click.option(
    "--as", "form", type=click.Choice(get_args(instances.SubsetSumForm)), default="words", show_default=True
)
@click.option("--weights", type=_numbers, metavar="W1,W2,...", help="The weights.")
@_random_weights
def subset_sum(
    form: instances.SubsetSumForm,
    weights: list[int] | None,
    target: int | None,
    seed: int,
    size: int,
    bits: int,
    planted: bool,
) -> None:
    """Subset-Sum as word comparison, wildcard matching or dpda inclusion."""
    _all_or_none("--weights and --target", weights, target)
    if weights is None or target is None:
        weights, target = instances.random_subset_sum(seed, size, bits, planted=planted)
    else:
        _warn_of_unused_options()
    terminal.write(instances.subset_sum(weights, target, form))


@generate.command("generalized-subset-sum")
@_universality_form
@click.option(
    "--forall", "given", type=_numbers, metavar="V1,V2,...", help="The weights of which any subset is given."
)
@click.option(
    "--exists", "chosen", type=_numbers, metavar="U1,U2,...", help="The weights to choose from in reply."
)
@_random_weights
def generalized_subset_sum(
    form: instances.UniversalityForm,
    given: list[int] | None,
    chosen: list[int] | None,
    target: int | None,
    seed: int,
    size: int,
    bits: int,
    planted: bool,
) -> None:
    """Generalized-Subset-Sum as universality of an expression, grammar or automaton."""
    _all_or_none("--forall, --exists and --target", given, chosen, target)
    if given is None or chosen is None or target is None:
        chosen, given, target = instances.random_generalized_subset_sum(seed, size, bits, planted=planted)
    else:
        _warn_of_unused_options()
    terminal.write(instances.generalized_subset_sum(chosen, given, target, form))


@generate.command("cnf")
@click.argument("file", required=False)
@_universality_form
@click.option("--seed", default=0, show_default=True, help="Seed for a random formula.")
@click.option(
    "--size", type=click.IntRange(1, 10**4), default=8, show_default=True, help="Number of random variables."
)
@click.option(
    "--clauses", type=click.IntRange(0, 10**6), help="Number of random clauses.  [default: 4.26 per variable]"
)
@click.option(
    "--planted/--not-planted", default=True, help="Whether a random formula is built to have a solution."
)
def cnf(
    file: str | None,
    form: instances.UniversalityForm,
    seed: int,
    size: int,
    clauses: int | None,
    planted: bool,
) -> None:
    """Unsatisfiability as universality of an expression, grammar or automaton.

    FILE is in DIMACS CNF, and - is standard input. Without one, the formula is random 3-CNF.
    """
    if file is None:
        terminal.write(instances.cnf(instances.random_cnf(seed, size, clauses, planted=planted), form))
        return
    if unused := _given_for_a_random_instance():
        raise click.UsageError(f"{unused[0]} is for a random formula, so it cannot go with a FILE")
    name = "<stdin>" if file == "-" else file
    with Source(name, "").blame(0):
        text = read_text(file)
    terminal.write(instances.cnf(read_cnf(text, Source(name, text).error), form))


@generate.command("and-or")
@click.argument("nodes", nargs=-1, type=_node, metavar="[NODE]...")
@click.option("--seed", default=0, show_default=True, help="Seed for a random graph.")
@click.option(
    "--size", type=click.IntRange(1, 10**6), default=8, show_default=True, help="Number of random gates."
)
def and_or(nodes: Sequence[Gate | bool], seed: int, size: int) -> None:
    """AND/OR graph evaluation as dpda emptiness.

    A NODE is 0, 1, and:I,J or or:I,J, where I and J count earlier nodes from 0. The last is the output.
    """
    if nodes:
        _warn_of_unused_options()
    terminal.write(instances.and_or(nodes or instances.random_and_or(seed, size)))
