"""From a deterministic automaton to an indicator pair of linear size: the translation theorem, part 1."""

from typing import NamedTuple, TypeAlias

from ...base.walk import balanced
from ...terms.automata import ANY, BOTTOM, Automaton
from ...terms.sets import Indicator
from .transcripts import SILENT, Transcript, indicator, move, then

_State: TypeAlias = str | int  # the normal form's own states are numbers
_SINK = 0


class _Edge(NamedTuple):
    transcript: Transcript
    target: _State
    pushes: str | None = None


class _NormalForm:
    """Each state is internal, pushes one symbol, or pops; only the last kind looks at the stack.

    The table of pops is sparse: what it lacks leads to one sink.
    """

    def __init__(self, automaton: Automaton) -> None:
        self.finals = finals = automaton.finals
        self.steps: dict[_State, _Edge] = {_SINK: _Edge(move(False, True), _SINK)}
        self.pops: dict[tuple[_State, str], _Edge] = {}
        for source, reads, top, target, pushed in automaton.transitions:
            state: _State = target
            for symbol in pushed[: -1 if top == ANY else None]:
                self.steps[len(self.steps)] = _Edge(SILENT, state, symbol)
                state = len(self.steps) - 1
            if top == ANY:
                self.steps[source] = _Edge(
                    move(source in finals, reads), state, pushed[-1] if pushed else None
                )
            else:
                self.pops[source, top] = _Edge(move(source in finals, reads), state)

    def pop(self, state: _State, symbol: str) -> _Edge:
        return self.pops.get((state, symbol)) or _Edge(move(state in self.finals, False), _SINK)


def automaton_to_indicator(automaton: Automaton) -> Indicator:
    """Return the pair of a deterministic automaton, in linear time.

    The *exit* of a state is the popping state that the computation reaches from it at the same height of the
    stack. The paper's rules R1 to R4 find exits, each with the transcript of the way there, and are applied
    here only to the states that the computation meets. The computation ends in a loop, either at the bottom
    of the stack or through states that have no exit.

    `waiting` is a path of edges, each leading to the next, whose sources have no known exit yet. Those that
    push are the paper's W, the others its H, and `exits` is its E.
    """
    machine = _NormalForm(automaton)
    exits: dict[_State, _Edge] = {}
    waiting: list[tuple[_State, _Edge]] = []
    open_at: dict[_State, int] = {}
    history: list[Transcript] = []  # of the computation so far, cut wherever the stack is empty
    at_bottom: dict[_State, int] = {}
    state: _State = automaton.start
    while True:
        if not waiting:
            if state in at_bottom:
                return _lasso(history, at_bottom[state])
            at_bottom[state] = len(history)
        while state in machine.steps and state not in exits:
            if state in open_at:  # R4: a cycle never returns, and by R1 nor does the path to it
                return _lasso(
                    history + [edge.transcript for _, edge in waiting], len(history) + open_at[state]
                )
            open_at[state] = len(waiting)
            waiting.append((state, machine.steps[state]))
            state = machine.steps[state].target
        found = exits.get(state) or _Edge(SILENT, state)
        while waiting and waiting[-1][1].pushes is None:  # R2
            source, edge = waiting.pop()
            found = exits[source] = _Edge(then(edge.transcript, found.transcript), found.target)
        popped = machine.pop(found.target, (waiting[-1][1].pushes or BOTTOM) if waiting else BOTTOM)
        returned = then(found.transcript, popped.transcript)
        state = popped.target
        if waiting:  # R3
            source, edge = waiting[-1]
            waiting[-1] = source, _Edge(then(edge.transcript, returned), state)
        else:
            history.append(returned)


def _lasso(parts: list[Transcript], loop_start: int) -> Indicator:
    """Return the pair of a computation that repeats its parts from an index on."""
    return indicator(balanced(then, parts[:loop_start], SILENT), balanced(then, parts[loop_start:], SILENT))
