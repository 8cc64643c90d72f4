"""Pushdown automata over one letter, accepting by final state."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from ..base.errors import InvalidInput
from ..base.records import record
from .sets import SetExpr

BOTTOM = "$"
ANY = "_"


class Transition(NamedTuple):
    """A move from `source` to `target`, which applies when `top` is on the stack; `_` matches any symbol.

    `pushed` goes on the stack, new top first, and holds neither `$` nor `_`. It replaces `top`, except that
    `$`, or the symbol that `_` matched, stays where it is, underneath.
    """

    source: str
    reads: bool
    top: str
    target: str
    pushed: tuple[str, ...]

    def written(self) -> tuple[str, ...]:
        """Return the pushed symbols as a spec writes them, with the closing `$` or `_`."""
        return (*self.pushed, self.top) if self.top in (ANY, BOTTOM) else self.pushed


def make_transition(source: str, reads: bool, top: str, target: str, written: Sequence[str]) -> Transition:
    """Return the transition whose pushed symbols a spec writes so. It may raise `InvalidInput`."""
    pushed = tuple(written)
    if top == ANY or (top == BOTTOM and pushed):
        if pushed[-1:] != (top,):
            what = "'_' is left in place" if top == ANY else "'$' stays at the bottom"
            raise InvalidInput(f"{what}, so the pushed symbols must end in '{top}'")
        pushed = pushed[:-1]
    if BOTTOM in pushed:
        raise InvalidInput("'$' is the bottom of the stack: push it only last, and only when the top is '$'")
    if ANY in pushed:
        raise InvalidInput("'_' stands for the old top: push it only last, and only when the top is '_'")
    return Transition(source, reads, top, target, pushed)


def first_clash(transitions: Sequence[Transition]) -> tuple[int, int] | None:
    """Return the indices of the first two transitions that apply to one state and top symbol, or None."""
    by_top: dict[tuple[str, str], int] = {}
    by_state: dict[str, int] = {}
    for index, (source, _, top, _, _) in enumerate(transitions):
        earlier = by_state.setdefault(source, index)
        if top != ANY and transitions[earlier].top != ANY:
            earlier = by_top.setdefault((source, top), index)
        if earlier != index:
            return earlier, index
    return None


@record
class Automaton(SetExpr):
    """The set of the lengths that lead from `start`, with only `$` on the stack, to a final state."""

    start: str
    finals: frozenset[str]
    transitions: tuple[Transition, ...]

    @cached_property
    def deterministic(self) -> bool:
        """Whether at most one move ever applies. A transition that is listed twice is one move."""
        return first_clash(self.transitions) is None or first_clash(list(set(self.transitions))) is None

    @cached_property
    def stackless(self) -> bool:
        """Whether it is a finite automaton."""
        return not any(move.pushed for move in self.transitions)

    def states(self) -> list[str]:
        """Return every state, the start first."""
        mentioned = (state for move in self.transitions for state in (move.source, move.target))
        return list(dict.fromkeys([self.start, *mentioned, *sorted(self.finals)]))
