"""`udpda sample`."""

import json
import re
import sys

import click

from ..base.errors import InvalidInput, PlacedError
from ..formats.grammars import is_grammar_file, open_grammar
from ..formats.text import printable
from ..portfolio.workers.supervisor import Supervisor
from ..syntax.parsing.source import Source
from ..syntax.spec import Spec, parse_spec
from ..terms.languages.rules import WordSet
from ..terms.languages.word_operators import is_language, words_of
from ..terms.sets import SetExpr
from ..tools import sampling
from . import options, terminal


def _lengths(_context: click.Context, _parameter: click.Parameter, text: str | None) -> range | None:
    if text is None:
        return None
    found = re.fullmatch(r"\s*([0-9]{1,18})\s*(?:[-–]\s*([0-9]{1,18})\s*)?", text.replace("_", ""))
    if not found or int(found[2] or found[1]) < int(found[1]):
        raise click.BadParameter("give one length, as in 12, or the least and the greatest, as in 5-20")
    return range(int(found[1]), int(found[2] or found[1]) + 1)


@click.command(short_help="Print different random words of a language.")
@click.argument("file")
@click.argument("name", required=False)
@click.option(
    "--length", "lengths", callback=_lengths, metavar="A[-B]",
    help=f"How many letters or tokens a word has.  [default: up to {sampling.DEFAULT_SPREAD} over the least]",
)  # fmt: skip
@click.option("--count", "-n", default=10, show_default=True, type=click.IntRange(0), help="How many words.")
@click.option("--seed", default=0, show_default=True, type=click.IntRange(0), help="Picks other words.")
@click.option("--from", "start", metavar="RULE", help="The rule of a grammar file; the same as NAME.")
@click.option("--tokens", is_flag=True, help="Print tokens, not text, for a Lark or ANTLR grammar.")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@options.limits
def sample(
    file: str, name: str | None, lengths: range | None, count: int, seed: int, start: str | None,
    tokens: bool, as_json: bool, timeout: float, memory: str,
) -> int:  # fmt: skip
    """Print different random words of the language NAME in a spec, or of the rule NAME in a grammar file.

    NAME can be left out for a spec with one language, and for a grammar's usual start. If fewer words exist,
    all are printed. The status is 3 if there may be more than were found.
    """
    limits = options.settings({"timeout": timeout, "memory": memory}).limits
    if start is not None and (name is not None or not is_grammar_file(file)):
        raise click.UsageError("--from takes the place of NAME, and is for grammar files")
    if file.lower().endswith(".jff"):
        raise InvalidInput(f'sample a JFLAP file through a spec with the line: load L = lengths "{file}"')
    spec = None if is_grammar_file(file) else options.read(file)
    words = _language(spec, name) if spec else _rule(file, name or start)
    terminal.progress.begin(f"sampling {name or start or file}")
    supervisor = Supervisor([words], terminal.tick)
    try:
        found = sampling.sample(supervisor, words, lengths, count, seed, limits, as_text=not tokens)
    except PlacedError as error:
        if spec is None or (name is not None and name not in spec.names):
            raise  # its place may be in NAME
        raise spec.source.located(error) from None
    terminal.progress.clear()
    notes = [found.note] if found.note else []
    if as_json:
        text = json.dumps({key: value for key, value in found._asdict().items() if value is not None}) + "\n"
    elif _are_plain(found.words):
        text = "".join(f"{word}\n" for word in found.words)
    else:
        text = "".join(f"{json.dumps(word)}\n" for word in found.words)
        notes.append("some words have line ends or control characters, so each is printed as a JSON string")
    sys.stdout.buffer.write(text.encode())  # this is data, so it must not depend on the locale
    sys.stdout.buffer.flush()
    terminal.write("".join(f"udpda: {printable(note)}\n" for note in notes), error=True)
    return options.HOLDS if found.complete else options.UNKNOWN


def _are_plain(words: list[str]) -> bool:
    """Return whether the words can be printed as they are, one a line. A single word may have many lines."""
    allowed = "[\t\r\n]" if len(words) == 1 else "\t"
    return all(re.sub(allowed, "", word).isprintable() for word in words)


def _rule(file: str, name: str | None) -> WordSet:
    from .survey import placing_mistakes, print_warnings

    with placing_mistakes(file), terminal.busy(f"reading {file}"):
        grammar = open_grammar(file)
        if name is None and grammar.default and not grammar.find(grammar.default):
            first = next(iter(grammar.rules))
            raise InvalidInput(
                f"there is no rule '{grammar.default}'; name one after the file, such as {first}"
            )
        language = grammar.language_of(name)
    print_warnings(grammar)
    return language


def _language(spec: Spec, name: str | None) -> WordSet:
    """Return the words that NAME stands for in a spec.

    NAME is read as an expression, so it may also be `G.T` or `words(A, B)`.
    """
    names, file = spec.names, spec.source.name
    if name is None:
        found = [key for key, v in names.items() if isinstance(v, SetExpr | WordSet) and is_language(v)]
        if len(found) != 1:
            advice = f"name one of {', '.join(found[:10])}" if found else "name a set to get words of a's"
            raise Source(file, "").error(0, f"the spec has {len(found) or 'no'} languages; {advice}")
        name = found[0]
    value = names.get(name)
    if not isinstance(value, SetExpr | WordSet):
        chosen = "_" * max(map(len, names), default=0) + "x"
        value = parse_spec(f"let {chosen} =\nwords({name})", "NAME", names=names).names[chosen]
        assert isinstance(value, WordSet)
    with Source(file, "").blame(0):
        return words_of(value)
