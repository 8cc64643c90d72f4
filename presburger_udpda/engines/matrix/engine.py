"""Computes the sets of nondeterministic automata, for the other engines or for questions of its own."""

from contextlib import suppress
from typing import Any

from ...automata.unary import progressions
from ...automata.unary.congruences import Reader
from ...automata.unary.grammars import trim
from ...automata.unary.progressions import Progressions, of_sequence
from ...automata.unary.saturation import grammar_within
from ...base.errors import TooLarge, Undecided
from ...base.methods import credit
from ...base.work import Work
from ...terms import sets, words
from ...terms.automata import Automaton
from ...terms.grammars import Grammar
from ...terms.queries import Contains, SetQuery
from ...terms.sets import SetExpr
from ..interface import SetEngine
from ..ranks import Rank
from . import budget
from .normal_form import normal_form

_TOO_LONG = (
    "the automaton's lengths have too long a period, or begin to repeat too late, to be found one by one; "
    "try a deterministic automaton or a grammar for the same set"
)


class MatrixEngine(SetEngine):
    takes = "nondeterministic automata, and simple sets beside them"

    def __init__(self) -> None:
        self._simple: dict[SetExpr, SetExpr] = {}
        self._declined: dict[Automaton, str] = {}
        self._reader = Reader(self._lengths)

    def simplified(self, expr: SetExpr) -> SetExpr:
        """Return the set with progressions for large finite automata, and for those with huge grammars."""
        for part in sets.subexpressions(expr, skip=self._simple):
            operands = [self._simple[operand] for operand in part.operands()]
            changed = any(new is not old for new, old in zip(operands, part.operands(), strict=True))
            simple = part.over(operands) if changed else part
            with suppress(Undecided):
                if (lengths := self._if_worthwhile(part)) is not None:
                    simple = lengths.expression()
            self._simple[part] = simple
        return self._simple[expr]

    def _if_worthwhile(self, leaf: SetExpr) -> Progressions | None:
        """Return a leaf's lengths, or None if the other engines do better with the leaf as it is."""
        if isinstance(leaf, Automaton) and not leaf.deterministic:
            size = len(leaf.transitions)
            if leaf.stackless:
                large = size >= budget.LARGE_GRAPH
                return progressions.of_finite_automaton(leaf, _allowance(size)) if large else None
            head_start = budget.FEW_RULES + budget.RULES_PER_MOVE * size
            leaf = grammar_within(leaf, head_start) or self._by_matrices(leaf, racing=True)
        if isinstance(leaf, Grammar) and _is_large_graph(leaf):
            return progressions.of_grammar(trim(leaf), _allowance(len(leaf.rules)))
        return leaf if isinstance(leaf, Progressions) else None

    def _lengths(self, automaton: Automaton, _: Work) -> Progressions:
        """Return an automaton's lengths when the engine works alone, and so with its whole budget."""
        if automaton.stackless:
            work = Work(budget.MAX_GRAPH_STEPS, _TOO_LONG)
            return progressions.of_finite_automaton(automaton, work)
        lengths = self._by_matrices(automaton, racing=False)
        assert isinstance(lengths, Progressions)
        return lengths

    def _by_matrices(self, automaton: Automaton, *, racing: bool) -> Progressions | Grammar:
        """Return a pushdown automaton's lengths, or its grammar if this is a race and the grammar wins.

        The matrices are quick on a dense automaton, and the grammar on one that counts to 2^100 on its stack.
        Nothing tells the two kinds apart beforehand, so in a race the methods take turns.
        """
        if automaton in self._declined:
            raise TooLarge(self._declined[automaton])
        machine = normal_form(automaton)
        if racing and (grammar := grammar_within(automaton, machine.size**2 // budget.ENTRIES_PER_RULE)):
            return grammar
        from .summaries import Summaries

        try:
            summaries = Summaries(machine)
            for _ in summaries.progress:
                if summaries.steps > budget.MAX_STEPS:
                    raise TooLarge(_TOO_LONG)
                if racing and (
                    grammar := grammar_within(automaton, summaries.steps // budget.STEPS_PER_RULE)
                ):
                    return grammar
        except TooLarge as error:
            self._declined[automaton] = str(error)
            raise
        credit("bit matrices of an automaton's runs")
        return of_sequence(summaries.prefix, summaries.loop)

    def rank(self, query: SetQuery[Any]) -> Rank | None:
        """Bid late: if other engines are present, `simplified` has already given them what it can."""
        if isinstance(query, Contains) and self._reader.has_read(query.set):
            return Rank.MATRICES
        return Rank.MATRICES if any(map(_is_nondeterministic, sets.subexpressions(*query.sets()))) else None

    def least(self, expr: SetExpr) -> int | None:
        return _found("".join(self._sequence(expr)).find("1"))

    def contains(self, expr: SetExpr, number: int) -> bool:
        return bool(self._reader.read(expr, _listing()).window(number, 1))

    def is_finite(self, expr: SetExpr) -> bool:
        return "1" not in self._sequence(expr)[1]

    def greatest(self, expr: SetExpr) -> int | None:
        return _found(self._sequence(expr)[0].rfind("1"))

    def count(self, expr: SetExpr) -> int:
        return self._sequence(expr)[0].count("1")

    def explicit(self, expr: SetExpr) -> SetExpr:
        prefix, loop = self._sequence(expr)
        if (size := len(prefix) + len(loop)) > budget.MAX_PRINTED:
            raise TooLarge(f"the matrix engine would print {size} digits; try a part, as in E & [0, 1000]")
        return sets.Indicator(words.literal(prefix), words.literal(loop))

    def _sequence(self, expr: SetExpr) -> tuple[str, str]:
        work = _listing()
        return self._reader.read(expr, work).sequence(work)


def _is_nondeterministic(expr: SetExpr) -> bool:
    return isinstance(expr, Automaton) and not expr.deterministic


def _is_large_graph(grammar: Grammar) -> bool:
    """Return whether a large grammar is a finite automaton in disguise: nearly all rules are `X -> a Y`."""
    onward = [rule for rule in grammar.rules if rule.body]
    moves = sum(len(body) == body[0][1] == 1 and letters <= budget.SHORT_EDGE for _, letters, body in onward)
    return moves >= budget.LARGE_GRAPH and 10 * moves >= 9 * len(onward)


def _allowance(edges: int) -> Work:
    return Work(min(budget.STEPS_PER_EDGE * edges, budget.MAX_GRAPH_STEPS), _TOO_LONG)


def _listing() -> Work:
    reason = "the matrix engine writes out the set's prefix and period, which are too long; try --engine auto"
    return Work(budget.MAX_LISTING_STEPS, reason)


def _found(position: int) -> int | None:
    return None if position < 0 else position
