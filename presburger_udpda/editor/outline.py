"""The role of each piece of a spec, and the definition that each name refers to.

The text may be half written, so this goes by the shape of its pieces, evaluates nothing and never fails.
"""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from ..syntax.expressions import BUILT_IN, EMPTY_WORDS
from ..syntax.parsing.lexer import RESERVED, STATEMENTS
from ..syntax.parsing.parser import keywords
from ..syntax.parsing.scanner import ARROWS, BLOCKS, NOTHING, Piece, pieces
from .shapes import Role, end_of_atom, fields_of, plain_role, statements_of

_OPENING, _CLOSING = ("(", "[", "{"), (")", "]", "}")
_IN, _QUANTIFIERS = ("in", "∈"), ("forall", "exists", "∀", "∃")


@dataclass(eq=False)
class Definition:
    piece: Piece
    role: Role
    visible: range  # the offsets at which it can be used
    text: range  # the statement or rule that makes it
    owner: "Definition | None" = None  # the block
    members: dict[str, "Definition"] = field(default_factory=dict)  # of a block: its nonterminals


class Mark(NamedTuple):
    piece: Piece
    role: Role
    target: Definition | None = None


class Part(NamedTuple):
    """A statement."""

    keyword: str
    text: range
    inside: range  # of a block's braces
    defines: Definition | None


@dataclass
class _Bracket:
    in_binders: bool = False  # between a quantifier and its colon
    declaring: bool = False  # and before an `in`
    waiting: list[Definition] = field(default_factory=list)  # until their domain has ended
    bound: list[Definition] = field(default_factory=list)


class Outline:
    def __init__(self, text: str) -> None:
        self.marks: list[Mark] = []
        self.parts: list[Part] = []
        self.definitions: list[Definition] = []
        self._keywords = frozenset(keywords())
        self._names: dict[str, list[Definition]] = {}  # innermost last
        self._end = len(text) + 1
        found = list(pieces(text))
        self.marks += (Mark(piece, "comment") for piece in found if piece.shape == "comment")
        statements = list(statements_of(piece for piece in found if piece.shape != "comment"))
        for statement, following in pairwise([*statements, None]):
            assert statement
            self._statement(statement, following[0].start if following else self._end)
        self.marks.sort(key=lambda mark: mark.piece.start)

    def before(self, offset: int, count: int) -> list[Mark]:
        """The last marks that start at or before an offset."""
        index = bisect_right(self.marks, offset, key=lambda mark: mark.piece.start)
        return self.marks[max(0, index - count) : index]

    def word_at(self, offset: int) -> Mark | None:
        """Under a cursor, or just before it."""
        touching = [mark for mark in self.before(offset, 2) if offset <= mark.piece.end]
        return next((mark for mark in reversed(touching) if mark.piece.is_name()), None)

    def _mark(self, piece: Piece, role: Role | None = None, target: Definition | None = None) -> None:
        self.marks.append(Mark(piece, role or (target.role if target else plain_role(piece)), target))

    def _define(self, piece: Piece, role: Role, visible: range, text: range) -> Definition:
        self.definitions.append(Definition(piece, role, visible, text))
        return self.definitions[-1]

    def _lookup(self, name: str) -> Definition | None:
        return self._names[name][-1] if self._names.get(name) else None

    def _statement(self, statement: list[Piece], stop: int) -> None:
        keyword, name, sign = (*statement, NOTHING, NOTHING)[:3]
        text, inside, defined = range(keyword.start, statement[-1].end), range(0), None
        if keyword.text not in STATEMENTS or keyword.text in ("check", "show") or not name.is_name():
            self._expression(statement, stop)
        else:
            is_function = keyword.text == "let" and sign.text == "("
            defined = self._define(name, "function" if is_function else "name", range(stop, self._end), text)
            self._mark(keyword, "keyword")
            self._mark(name, target=defined)
            if keyword.text == "load":
                for piece in statement[2:]:
                    self._mark(piece, "keyword" if piece.text in self._keywords else None)
            elif keyword.text in BLOCKS:
                inside = range(sign.end, statement[-1].end if statement[-1].text == "}" else stop)
                if keyword.text in ("pda", "dpda"):
                    self._automaton(statement[2:], defined, inside)
                else:
                    self._rules(statement[2:], defined, inside, keyword.text == "grammar")
            else:
                self._expression(statement[2:], stop, parameters=is_function)
            if not self._lookup(name.text):
                self._names[name.text] = [defined]
        self.parts.append(Part(keyword.text, text, inside, defined))

    def _expression(self, run: Sequence[Piece], stop: int, *, parameters: bool = False) -> None:
        brackets = [_Bracket()]
        after_operand = False
        for index, piece in enumerate(run):
            previous = run[index - 1].text if index else ""
            following = [other.text for other in run[index + 1 : index + 3]]
            bracket, word = brackets[-1], piece.text
            is_keyword = previous != "." and (
                word in RESERVED
                or word in _QUANTIFIERS
                or (word in self._keywords and after_operand)
                or (previous == "show" and word in ("min", "max", "count"))
            )
            if is_keyword or not piece.is_name():
                self._mark(piece, "keyword" if is_keyword else None)
            elif parameters or bracket.declaring:
                variable = self._define(piece, "variable", range(0), range(run[0].start, run[-1].end))
                (brackets[0] if parameters else bracket).waiting.append(variable)
                self._mark(piece, target=variable)
            else:
                self._use(piece, previous, called=following[:1] == ["("])
            if word in _OPENING:
                declares = word == "{" and following[1:] in (["in"], ["∈"])
                brackets.append(_Bracket(declares, declares))
            elif word in _CLOSING and len(brackets) > 1:
                self._release(brackets.pop(), piece.end)
                if parameters:
                    self._bind(brackets[0], piece.end)
                parameters = False
            elif word in _QUANTIFIERS:
                bracket.in_binders = bracket.declaring = True
            elif word in _IN and after_operand:
                bracket.declaring = False
            elif word in (",", ":") and bracket.in_binders and not bracket.declaring:
                self._bind(bracket, piece.end)
                bracket.in_binders = bracket.declaring = word == ","
            if word != "not":
                after_operand = not is_keyword and (piece.shape != "sign" or word in (*_CLOSING, "∅"))
        while brackets:
            self._release(brackets.pop(), stop)

    def _bind(self, bracket: _Bracket, offset: int) -> None:
        for variable in bracket.waiting:
            variable.visible = range(offset, offset)
            self._names.setdefault(variable.piece.text, []).append(variable)
        bracket.bound += bracket.waiting
        bracket.waiting.clear()

    def _release(self, bracket: _Bracket, offset: int) -> None:
        for variable in bracket.bound:
            variable.visible = range(variable.visible.start, offset)
            self._names[variable.piece.text].pop()

    def _use(self, piece: Piece, previous: str, *, called: bool = False) -> None:
        target = self._lookup(piece.text)
        if previous == ".":
            block = self.marks[-2].target if len(self.marks) > 1 else None
            self._mark(piece, "nonterminal", block.members.get(piece.text) if block else None)
        elif called:
            self._mark(piece, "function", target if target and target.role == "function" else None)
        elif target is None and (piece.text in BUILT_IN or piece.text in EMPTY_WORDS):
            self._mark(piece, "constant")
        else:
            self._mark(piece, target=target)

    def _rules(self, run: list[Piece], block: Definition, inside: range, has_letter: bool) -> None:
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

    def _automaton(self, run: list[Piece], block: Definition, inside: range) -> None:
        """A state is defined where it is first left, and a stack symbol where it is first pushed."""
        fields = list(fields_of(run))
        found: dict[tuple[Role, str], Definition] = {}
        for piece, role, _ in sorted(fields, key=lambda entry: not entry[2]):
            if role in ("state", "symbol") and (role, piece.text) not in found:
                found[role, piece.text] = local = self._define(piece, role, inside, range(0))
                local.owner = block
        for piece, role, _ in fields:
            self._mark(piece, role, found.get((role, piece.text)))
