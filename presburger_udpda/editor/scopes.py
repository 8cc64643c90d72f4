"""Gives each piece of an expression or a claim its role, and follows the scopes of its variables."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..syntax.parsing.lexer import RESERVED
from ..syntax.parsing.scanner import Piece
from .shapes import Role, plain_role
from .vocabulary import CONSTANTS, WORDS

_OPENING, _CLOSING = ("(", "[", "{"), (")", "]", "}")
_IN, _QUANTIFIERS = ("in", "∈"), ("forall", "exists", "∀", "∃")
_CONSTANTS = (*CONSTANTS, "ℕ", "ℤ", "ε", "λ")


@dataclass(eq=False)
class Definition:
    """The place where a name is given its meaning."""

    piece: Piece
    role: Role
    visible: range  # the offsets at which it can be used
    text: range  # the statement or rule that makes it
    owner: "Definition | None" = None  # the block of a nonterminal, a state or a stack symbol
    members: dict[str, "Definition"] = field(default_factory=dict)  # the nonterminals of a block


class Mark(NamedTuple):
    """A piece of the text, with its role and the definition that it refers to."""

    piece: Piece
    role: Role
    target: Definition | None = None


@dataclass
class _Bracket:
    """An open bracket, or the whole expression. The variables that are bound in it end with it."""

    start: int  # the offset after the bracket
    first_mark: int
    in_binders: bool = False  # after a quantifier or `for`, and before its `:` or `if`
    declaring: bool = False  # among the binders, and before an `in`
    in_loop: bool = False  # the binders are those of a `for`
    head: range = range(0)  # the marks of the term before a `for`, which sees the loop's variables
    waiting: list[Definition] = field(default_factory=list)  # variables whose domain has not ended yet
    bound: list[Definition] = field(default_factory=list)


class Scopes:
    """Collects marks and definitions. `Outline` adds statements and blocks to this."""

    def __init__(self) -> None:
        self.marks: list[Mark] = []
        self.definitions: list[Definition] = []
        self._names: dict[str, list[Definition]] = {}  # the definitions in scope, innermost last

    def _mark(self, piece: Piece, role: Role | None = None, target: Definition | None = None) -> None:
        self.marks.append(Mark(piece, role or (target.role if target else plain_role(piece)), target))

    def _define(self, piece: Piece, role: Role, visible: range, text: range) -> Definition:
        self.definitions.append(Definition(piece, role, visible, text))
        return self.definitions[-1]

    def _lookup(self, name: str) -> Definition | None:
        return self._names[name][-1] if self._names.get(name) else None

    def _use(self, piece: Piece, previous: str, *, called: bool = False) -> None:
        """Mark a name that is used, and not defined, here."""
        target = self._lookup(piece.text)
        if previous == ".":
            block = self.marks[-2].target if len(self.marks) > 1 else None
            self._mark(piece, "nonterminal", block.members.get(piece.text) if block else None)
        elif called:
            self._mark(piece, "function", target if target and target.role == "function" else None)
        elif target is None and piece.text in _CONSTANTS:
            self._mark(piece, "constant")
        else:
            self._mark(piece, target=target)

    def _expression(self, run: Sequence[Piece], stop: int) -> None:
        """Mark an expression whose variables are visible up to the offset `stop`."""
        brackets = [_Bracket(run[0].start if run else stop, len(self.marks))]
        after_operand = False
        for index, piece in enumerate(run):
            previous = run[index - 1].text if index else ""
            following = [other.text for other in run[index + 1 : index + 3]]
            bracket, word = brackets[-1], piece.text
            is_keyword = previous != "." and (
                word in RESERVED
                or word in _QUANTIFIERS
                or (word in WORDS and after_operand)
                or (previous == "show" and word in ("min", "max", "count"))
                or (word in ("if", "for") and not bracket.declaring and not self._is_name(word, following))
            )
            if is_keyword or not piece.is_name():
                self._mark(piece, "keyword" if is_keyword else None)
            elif bracket.declaring:
                variable = self._define(piece, "variable", range(0), range(run[0].start, run[-1].end))
                bracket.waiting.append(variable)
                self._mark(piece, target=variable)
            else:
                self._use(piece, previous, called=following[:1] == ["("])
            if word in _OPENING:
                declares = word == "{" and following[1:] in (["in"], ["∈"])
                brackets.append(_Bracket(piece.end, len(self.marks), declares, declares))
            elif word in _CLOSING and len(brackets) > 1:
                self._release(brackets.pop(), piece.end)
            elif word in _QUANTIFIERS or (word == "for" and is_keyword):
                self._begin_binders(bracket, piece)
            elif word in _IN and after_operand:
                bracket.declaring = False
            elif bracket.in_binders and not bracket.declaring and after_operand and word in (",", ":", "if"):
                self._bind(bracket, piece.end)
                bracket.in_binders = bracket.declaring = word == ","
            if word != "not":
                after_operand = not is_keyword and (piece.shape != "sign" or word in (*_CLOSING, "∅"))
        while brackets:
            self._release(brackets.pop(), stop)

    def _is_name(self, word: str, following: list[str]) -> bool:
        """Return whether a word that the user may have defined is that name here, and not a keyword."""
        operand_follows = bool(following) and following[0][0].isalnum() and following[0] not in WORDS
        return self._lookup(word) is not None and not operand_follows

    def _begin_binders(self, bracket: _Bracket, keyword: Piece) -> None:
        bracket.in_binders = bracket.declaring = True
        bracket.in_loop = keyword.text == "for"
        if bracket.in_loop:
            self._unbind(bracket, keyword.start)  # a quantifier in the term ends here
            bracket.head = range(bracket.first_mark, len(self.marks))

    def _bind(self, bracket: _Bracket, offset: int) -> None:
        """Bring the variables whose domain has just ended into scope."""
        for variable in bracket.waiting:
            variable.visible = range(bracket.start if bracket.in_loop else offset, offset)
            self._names.setdefault(variable.piece.text, []).append(variable)
        if bracket.in_loop:
            self._rebind_head(bracket)
        bracket.bound += bracket.waiting
        bracket.waiting.clear()

    def _rebind_head(self, bracket: _Bracket) -> None:
        """The term before a `for` was marked before its variables were known, so correct those marks."""
        variables = {variable.piece.text: variable for variable in bracket.waiting}
        for index in bracket.head if variables else ():
            piece, role, target = self.marks[index]
            is_free = target is None or target.piece.start < bracket.start
            if piece.text in variables and role in ("name", "constant", "variable") and is_free:
                self.marks[index] = Mark(piece, "variable", variables[piece.text])

    def _release(self, bracket: _Bracket, offset: int) -> None:
        if bracket.in_loop:
            self._bind(bracket, offset)
        self._unbind(bracket, offset)

    def _unbind(self, bracket: _Bracket, offset: int) -> None:
        for variable in bracket.bound:
            variable.visible = range(variable.visible.start, offset)
            self._names[variable.piece.text].pop()
        bracket.bound.clear()
