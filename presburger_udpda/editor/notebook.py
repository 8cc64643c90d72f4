"""The `%%unary` cell magic."""

import re
import sys
import warnings
from numbers import Integral
from typing import Any, cast

from IPython.core.error import UsageError
from IPython.core.magic_arguments import MagicArgumentParser
from IPython.display import display

from ..api.natsets import NatSet, plot, wrap
from ..api.results import UnknownError
from ..api.running import Options, ask
from ..api.specs import Named, Spec
from ..api.terms import Term
from ..api.word_sets import WordSet
from ..api.words import Word
from ..base.errors import InvalidInput
from ..base.walk import postorder
from ..formats.text import printable, unix_lines
from ..portfolio.settings import Settings
from ..render.tables import aligned
from ..syntax.parsing.scanner import code
from ..terms.questions import Show
from .outline import Outline, Part

_DRAWING_SECONDS = 3.0
_MOST_DRAWINGS = 8


class Cells:
    """Runs cells. Their names become the notebook's variables.

    Abbreviations and blocks with parameters are no Python values, so their text is kept here instead.
    """

    def __init__(self, shell: Any) -> None:
        self._shell = shell
        self._abbreviations: dict[str, str] = {}  # each on one line

    def unary(self, line: str, cell: str) -> None:
        """Run the cell as a spec, and draw the sets that it defines or shows.

        Flags: --timeout SECONDS, --memory SIZE, --engine NAME, --cross-check, --explain, --no-draw.

        It can use the notebook's sets, words and integers, and its own names become variables.
        """
        cell = unix_lines(cell)
        try:
            options, draws = _flags(line)
            text = f"{self._abbreviations_for(cell)}\n{cell}"  # in place of the line `%%unary`
            given = self._names_for(text)
            with warnings.catch_warnings(record=True, action="always", category=UserWarning) as caught:
                spec = Spec(text, names=given)
        except InvalidInput as error:
            raise UsageError(_placed(error)) from None
        for warning in caught:
            print(_placed(warning.message), file=sys.stderr)
        defined = {name: spec[name] for name in spec if name not in given}
        self._shell.user_ns.update(defined)
        self._keep_abbreviations(cell)
        sets = {name: value for name, value in defined.items() if isinstance(value, NatSet)}
        for statement in spec._spec.statements:
            try:
                result = ask(statement, options, spec._spec.names)
            except InvalidInput as error:  # in one case of a parameter
                raise UsageError(_placed(error)) from None
            lines = [f"{result.line}: {result.verdict}: {result.message}"]
            lines += *aligned(result.rows or ()), *result.evidence
            print("\n    ".join(map(printable, lines)), flush=True)
            if isinstance(statement.question, Show) and statement.question.what == "set":
                sets.setdefault(statement.text.removeprefix("show").strip(), wrap(statement.question.set))
        if draws:
            _draw(sets)

    def _abbreviations_for(self, cell: str) -> str:
        """Return, as one line, the earlier abbreviations that a cell uses and does not define again."""
        own = _defined(cell)

        def uses(text: str) -> list[str]:
            return sorted(name for name in _undefined(text) - own if name in self._abbreviations)

        needed = postorder(uses(cell), lambda name: uses(self._abbreviations[name]))
        return "  ".join(self._abbreviations[name] for name in needed)

    def _keep_abbreviations(self, cell: str) -> None:
        for part in Outline(cell).parts:
            if part.defines and part.defines.role == "function":
                self._abbreviations[part.defines.piece.text] = _on_one_line(cell, part)
            elif part.defines:
                self._abbreviations.pop(part.defines.piece.text, None)

    def _names_for(self, text: str) -> dict[str, Named]:
        found: dict[str, Named] = {}
        for name in _undefined(text) - _defined(text):
            value = self._shell.user_ns.get(name)
            if isinstance(value, Term):
                raise InvalidInput(
                    f"'{name}' is a term, which a spec cannot take from outside; define it here"
                )
            if isinstance(value, NatSet | WordSet | Word):
                found[name] = value
            elif isinstance(value, Integral) and not isinstance(value, bool):
                found[name] = int(value)
        return found


def _on_one_line(cell: str, part: Part) -> str:
    """Return a statement without comments or line ends, so that it shifts no line numbers of a later cell."""
    words, depth = [""], 0
    for piece in code(cell[: part.text.stop], part.text.start):
        continues = depth or words[-1] == "," or piece.text in ("|", "∪")
        if piece.indent is not None and piece.start in part.inside and not continues:
            words.append(";")
        depth += (piece.text == "(") - (piece.text == ")")
        words.append(cell[piece.start : piece.end])
    return " ".join(words)


def _placed(report: object) -> str:
    return re.sub("^<string>", "<cell>", str(report), flags=re.MULTILINE)


def _undefined(text: str) -> set[str]:
    """Return the names that a text takes from outside."""
    marks = Outline(text).marks
    return {piece.text for piece, role, target in marks if role in ("name", "function") and not target}


def _defined(text: str) -> set[str]:
    return {part.defines.piece.text for part in Outline(text).parts if part.defines}


def _flags(line: str) -> tuple[Options, bool]:
    parser = MagicArgumentParser(prog="%%unary")
    parser.add_argument("--timeout", type=float)
    for flag in ("--memory", "--engine"):
        parser.add_argument(flag)
    for flag in ("--cross-check", "--explain", "--no-draw"):
        parser.add_argument(flag, action="store_const", const=True)
    given = {
        name: value for name, value in vars(parser.parse_args(line.split())).items() if value is not None
    }
    draws = not given.pop("no_draw", False)
    Settings().updated(cast(Options, given))  # for its complaints
    return cast(Options, given), draws


def _draw(sets: dict[str, NatSet]) -> None:
    for name, value in list(sets.items())[:_MOST_DRAWINGS]:
        try:
            picture = plot({name: value}, timeout=_DRAWING_SECONDS)
        except (UnknownError, InvalidInput) as error:
            print(printable(f"{name} is not drawn: {error}"), file=sys.stderr)
        else:
            display({"image/svg+xml": picture, "text/plain": f"{name} = {value!r}"}, raw=True)
    if len(sets) > _MOST_DRAWINGS:
        print(f"only the first {_MOST_DRAWINGS} of {len(sets)} sets are drawn", file=sys.stderr)
