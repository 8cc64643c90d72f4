"""The lines of `--explain`."""

from collections.abc import Iterator, Sequence

from ..base.numbers import brief
from ..syntax.writer import abridged
from ..terms.automata import Transition


def member(n: int, name: str, summands: Sequence[tuple[int, int]], *, cut_short: bool) -> str:
    """Return the line that says that a number is in a set. Each summand is so many copies of a number."""
    terms = (
        brief(number) if copies == 1 else f"{brief(copies)}*{brief(number)}" for copies, number in summands
    )
    return f"{brief(n)} is in {name}" + f", as {' + '.join(terms)}{' + ...' * cut_short}" * bool(summands)


def nonmember(n: int, name: str) -> str:
    return f"{brief(n)} is not in {name}"


def word(text: str) -> str:
    return f"as the length of {abridged(text)}"


def rule(uses: int, head: str, body: str) -> str:
    return f"{'once' if uses == 1 else f'{brief(uses)} times'}: {head} -> {body}"


def run(start: str, moves: Sequence[tuple[Transition, tuple[str, ...]]] | None, most: int) -> Iterator[str]:
    """Yield one line for each move of an automaton, with the stack that it leaves."""
    if moves is None:
        yield f"no accepting run of at most {most} moves was found, so none is shown"
        return
    yield f"start in {start} with stack $"
    for move, stack in moves:
        yield f"{'read a' if move.reads else 'move'} to {move.target} with stack {' '.join(stack)}"
