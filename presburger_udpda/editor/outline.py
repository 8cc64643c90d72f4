"""Finds the role of each piece of a spec, and the definition that each name refers to.

The text may be half written. So this goes by the shape of its pieces, evaluates nothing and never fails.
"""

from bisect import bisect_right
from itertools import pairwise
from typing import NamedTuple

from ..syntax.parsing.lexer import STATEMENTS
from ..syntax.parsing.scanner import ARROWS, BLOCKS, NOTHING, Piece, pieces
from .scopes import Definition, Mark, Scopes
from .shapes import AUTOMATA, Role, end_of_atom, fields_of, statements_of
from .vocabulary import WORDS


class Part(NamedTuple):
    """One statement. Its ranges are of offsets in the text."""

    keyword: str
    text: range
    inside: range  # between the braces of a block
    defines: Definition | None


class Outline(Scopes):
    """`marks` has every piece of the text, in order, and `parts` every statement."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self.parts: list[Part] = []
        self._end = len(text) + 1
        found = list(pieces(text))
        self.marks += (Mark(piece, "comment") for piece in found if piece.shape == "comment")
        statements = list(statements_of([piece for piece in found if piece.shape != "comment"]))
        for statement, following in pairwise([*statements, None]):
            assert statement
            self._statement(statement, following[0].start if following else self._end)
        self.marks.sort(key=lambda mark: mark.piece.start)

    def before(self, offset: int, count: int) -> list[Mark]:
        """Return the last few marks that start at or before an offset."""
        index = bisect_right(self.marks, offset, key=lambda mark: mark.piece.start)
        return self.marks[max(0, index - count) : index]

    def word_at(self, offset: int) -> Mark | None:
        """Return the mark of the word under a cursor, or just before it."""
        touching = [mark for mark in self.before(offset, 2) if offset <= mark.piece.end]
        return next((mark for mark in reversed(touching) if mark.piece.is_name()), None)

    def _statement(self, statement: list[Piece], stop: int) -> None:
        """Mark a statement. `stop` is the offset of the next one."""
        keyword, name, sign = (*statement, NOTHING, NOTHING)[:3]
        text = range(keyword.start, statement[-1].end)
        if keyword.text not in STATEMENTS or keyword.text in ("check", "show") or not name.is_name():
            self._expression(statement, stop)
            self.parts.append(Part(keyword.text, text, range(0), None))
            return
        is_function = sign.text == "(" and keyword.text != "load"
        defined = self._define(name, "function" if is_function else "name", range(stop, self._end), text)
        self._mark(keyword, "keyword")
        self._mark(name, target=defined)
        split = end_of_atom(statement, 2) if is_function else 2
        parameters = self._parameters(statement[2:split], stop, text)
        body, inside = statement[split:], range(0)
        if keyword.text == "load":
            for piece in body:
                self._mark(piece, "keyword" if piece.text in WORDS else None)
        elif keyword.text in BLOCKS and body:
            inside = range(body[0].end, body[-1].end if body[-1].text == "}" else stop)
            if keyword.text in AUTOMATA:
                self._automaton(body, defined, inside, has_stack=keyword.text != "nfa")
            else:
                self._rules(body, defined, inside, has_letter=keyword.text == "grammar")
        else:
            self._expression(body, stop)
        for parameter in parameters:
            self._names[parameter].pop()
        if not self._lookup(name.text):
            self._names[name.text] = [defined]
        self.parts.append(Part(keyword.text, text, inside, defined))

    def _parameters(self, run: list[Piece], stop: int, text: range) -> list[str]:
        """Bring the parameters of a definition into scope, and return their names."""
        for piece in run:
            variable = None
            if piece.is_name():
                variable = self._define(piece, "variable", range(run[-1].end, stop), text)
                self._names.setdefault(piece.text, []).append(variable)
            self._mark(piece, target=variable)
        return [piece.text for piece in run if piece.is_name()]

    def _rules(self, run: list[Piece], block: Definition, inside: range, *, has_letter: bool) -> None:
        """Mark the body of a `grammar` or an `slp`. A nonterminal is defined by its first rule."""
        heads = [
            index
            for index, (head, arrow) in enumerate(pairwise(run))
            if head.shape == "word" and arrow.text in ARROWS
        ]
        for index, stop in pairwise([*heads, len(run) - (bool(run) and run[-1].text == "}")]):
            if (head := run[index]).text not in block.members:
                rule = self._define(head, "nonterminal", inside, range(head.start, run[stop - 1].end))
                rule.owner, block.members[head.text] = block, rule
        index = 0
        while index < len(run):
            piece, previous, stop = run[index], run[index - 1].text, index + 1
            if previous == "^" and piece.text != "}":
                stop = end_of_atom(run, index)
                self._expression(run[index:stop], run[stop - 1].end)
            elif piece.shape != "word":
                self._mark(piece)
            elif previous != "." and piece.text in block.members:
                self._mark(piece, target=block.members[piece.text])
            elif has_letter and piece.text == "a":
                self._mark(piece, "constant")
            else:
                self._use(piece, previous)
            index = stop

    def _automaton(self, run: list[Piece], block: Definition, inside: range, *, has_stack: bool) -> None:
        """Mark the body of an automaton.

        A state counts as defined where it is first left, and a stack symbol where it is first pushed.
        """
        fields = list(fields_of(run, has_stack=has_stack))
        found: dict[tuple[Role, str], Definition] = {}
        for piece, role, _ in sorted(fields, key=lambda entry: not entry[2]):
            if role in ("state", "symbol") and (role, piece.text) not in found:
                found[role, piece.text] = local = self._define(piece, role, inside, range(0))
                local.owner = block
        for piece, role, _ in fields:
            self._mark(piece, role, found.get((role, piece.text)))
