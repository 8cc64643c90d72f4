"""Turns a question into the nodes that a certificate stores. Like the readers of specs, this is trusted."""

import json
from collections.abc import Iterable
from hashlib import sha256
from typing import Any

from ...base.numbers import decimal
from ...base.walk import Node, Steps, each, run
from ...terms import formulas, linear, sets, words
from ...terms.automata import Automaton
from ...terms.derived import Comprehension, Statistic
from ...terms.grammars import Grammar
from ...terms.linear import Linear
from ...terms.questions import Check, SetClaim, Show, WordClaim
from .cases import Rows, Unsupported, written_out

_SPELLED = 64  # letters; a word that is no longer is stored as text
_ACCIDENTS = ("serial", "place", "source")  # attributes that have no bearing on what is asked

# Classes are matched exactly. A new subclass may mean something else, so it is unsupported until it is added.
_OF_PARTS: dict[type, str] = {
    sets.Union: "union",
    sets.Intersection: "intersection",
    sets.Sum: "sum",
    formulas.And: "and",
    formulas.Or: "or",
}
_OF_PART: dict[type, str] = {
    sets.Complement: "complement",
    sets.Star: "star",
    sets.Multiples: "multiples",
    sets.Progression: "multiples",
    formulas.Not: "not",
}
_WITH_FACTOR: dict[type, str] = {sets.Repeat: "repeat", sets.Scale: "scale"}
_OF_TERM: dict[type, str] = {formulas.AtMostZero: "at most zero", formulas.IsZero: "zero"}


class Stored:
    """A question or a set as a list of `nodes`. Equal parts are stored once, but variables never merge."""

    def __init__(self, root: Node, spelled: int = _SPELLED) -> None:
        self.nodes: list[list[Any]] = []
        self.terms: dict[int, object] = {}  # what each node was made from
        self._spelled = spelled
        self._indices: dict[object, int] = {}
        run(self._index(written_out(root)))

    def _index(self, term: Any) -> Steps[int]:
        if type(term) is Linear and not term.constant and [c for _, c in term.terms] == [1]:
            term = term.terms[0][0]
        if term not in self._indices:
            self._indices[term] = index = self._add((yield self._node(term)))
            self.terms[index] = term
        return self._indices[term]

    def _add(self, node: list[Any]) -> int:
        key = object() if node[0] in ("variable", "grammar", "automaton") else json.dumps(node)
        if key not in self._indices:
            self._indices[key] = len(self.nodes)
            self.nodes.append(node)
        return self._indices[key]

    def _all(self, terms: Iterable[object]) -> Steps[list[int]]:
        return each(map(self._index, terms))

    def _node(self, term: Any) -> Steps[list[Any]]:
        kind = type(term)
        if kind in _OF_PARTS:
            return [_OF_PARTS[kind], (yield self._all(term.parts))]
        if kind in _OF_PART:
            return [_OF_PART[kind], (yield self._index(term.part))]
        if kind in _WITH_FACTOR:
            return [_WITH_FACTOR[kind], (yield self._index(term.part)), decimal(term.factor)]
        if kind in _OF_TERM:
            return [_OF_TERM[kind], (yield self._index(term.term))]
        if kind in (words.Word, words.Letter, words.Concat, words.Power):
            return (yield self._word(term))  # type: ignore[no-any-return]
        if isinstance(term, sets.SetExpr):
            return (yield self._set(term))  # type: ignore[no-any-return]
        if isinstance(term, Linear | linear.Unknown):
            return (yield self._term(term))  # type: ignore[no-any-return]
        return (yield self._claim(term))  # type: ignore[no-any-return]

    def _word(self, word: words.Word) -> Steps[list[Any]]:
        if word.length <= self._spelled:
            if len(text := words.spell(word)) != word.length:
                raise Unsupported
            return ["text", text]
        if isinstance(word, words.Power):
            return ["power", (yield self._index(word.base)), decimal(word.count)]
        return ["concat", (yield self._all(word.children()))]

    def _set(self, expr: Any) -> Steps[list[Any]]:
        kind = type(expr)
        if kind is sets.Finite:
            return ["listed", list(map(decimal, expr.members))]
        if kind is sets.Span:
            low = decimal(expr.low)
            return ["from", low] if expr.high is None else ["interval", low, decimal(expr.high)]
        if kind is sets.Indicator:
            return ["indicator", *(yield self._all([expr.prefix, expr.loop]))]
        if kind is Grammar:
            rules = [
                [head, decimal(letters), [[symbol, decimal(copies)] for symbol, copies in body]]
                for head, letters, body in expr.rules
            ]
            return ["grammar", list(expr.names), rules]
        if kind is Automaton:
            moves = [[m.source, m.reads, m.top, m.target, list(m.pushed)] for m in expr.transitions]
            return ["automaton", expr.start, sorted(expr.finals), moves]
        if kind is Comprehension:
            return ["such that", *(yield self._all([expr.variable, expr.formula]))]
        raise Unsupported

    def _term(self, term: Any) -> Steps[list[Any]]:
        kind = type(term)
        if kind is Linear:
            indices = yield self._all(term.unknowns())
            parts = [[decimal(c), index] for (_, c), index in zip(term.terms, indices, strict=True)]
            return ["linear", parts, decimal(term.constant)]
        if kind is linear.Variable:
            return ["variable", term.name]
        if kind is linear.Division:
            return [
                "mod" if term.remainder else "div",
                (yield self._index(term.dividend)),
                decimal(term.divisor),
            ]
        if kind is linear.Xor:
            return ["xor", *(yield self._all([term.left, term.right]))]
        if kind is Statistic and term.what in ("min", "max", "count"):
            return [term.what, (yield self._index(term.set))]
        raise Unsupported

    def _claim(self, claim: Any) -> Steps[list[Any]]:
        kind = type(claim)
        if kind is formulas.Member:
            return ["in", *(yield self._all([claim.term, claim.set]))]
        if kind is formulas.Exists:
            return ["exists", (yield self._all(claim.variables)), (yield self._index(claim.body))]
        if kind is SetClaim:
            return [claim.relation, *(yield self._all(claim.sets))]
        if kind is WordClaim:
            sides = yield self._all([claim.left, claim.right])
            if claim.clashes is None:
                return ["same word", *sides]
            return ["no clash", *sides, sorted(map(list, claim.clashes))]
        if kind is Check and (claim.variables or claim.negated):
            variables = yield self._all(claim.variables)
            return [
                "check none" if claim.negated else "check some",
                variables,
                (yield self._index(claim.body)),
            ]
        if kind is Check:
            return ["check", (yield self._index(claim.body))]
        if kind is Rows:
            shown = yield self._all(number for _, number in claim.rows)
            points = (list(map(decimal, at)) for at, _ in claim.rows)
            return ["show table", claim.names, list(map(list, zip(points, shown, strict=True)))]
        if kind is Show and claim.what == "set":
            return ["show set", (yield self._index(claim.set))]
        if kind is Show and claim.what in ("min", "max", "count"):
            return ["show number", self._add([claim.what, (yield self._index(claim.set))])]
        raise Unsupported


def stored_question(question: Node) -> Any:
    """Return what a certificate stores for a question: its nodes, or else a digest of it."""
    try:
        return Stored(question).nodes
    except Unsupported:
        return {"sha256": _digest(question)}


def _digest(root: Node) -> str:
    """Return a hash of everything that a value was made from, but for where it stands in the spec."""
    digest, numbers = sha256(), dict[int, int]()  # of the objects met so far, which are then only named
    pending: list[Any] = [root]
    while pending:
        value = pending.pop()
        parts: list[Any] = []
        label = getattr(value, "__qualname__", type(value).__name__)
        if isinstance(value, int | str | None):
            label = hex(value) if isinstance(value, int) else json.dumps(value)
        elif isinstance(value, tuple | list | dict):
            parts = list(value.items() if isinstance(value, dict) else value)
        elif isinstance(value, frozenset | set):
            parts = sorted(value, key=repr)
        elif id(value) in numbers:
            label = f"#{numbers[id(value)]}"
        else:
            numbers[id(value)] = len(numbers)
            known = (getattr(value, names, None) for names in ("__match_args__", "__slots__", "__dict__"))
            parts = [getattr(value, name) for name in next(filter(None, known), ()) if name not in _ACCIDENTS]
        digest.update(f"{label}/{len(parts)} ".encode())
        pending += reversed(parts)
    return digest.hexdigest()
