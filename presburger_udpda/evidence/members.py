"""Why a number is in a set: the summands chosen, the rules used, or a run. This runs in a worker."""

from collections import deque
from collections.abc import Callable, Iterator
from typing import NamedTuple

from ..automata.rules import productive_rules
from ..base.errors import Fault
from ..solve.router import Router
from ..solve.routes import EVERY
from ..terms import formulas, sets
from ..terms.automata import ANY, BOTTOM, Automaton, Transition
from ..terms.grammars import Grammar, Rule
from ..terms.linear import Linear, term, variable
from ..terms.queries import Contains, Satisfy
from ..terms.sets import SetExpr

MAX_RUN = 40
_MAX_CONFIGURATIONS = 50_000


class Share(NamedTuple):
    """`copies` times the member `number` of a set."""

    number: int
    set: SetExpr
    copies: int = 1


def shares(expr: SetExpr, n: int) -> Iterator[Share]:
    """Yield the members of an expression's operands from which its member `n` arises.

    In a Boolean operation each is `n` itself. Otherwise they add up to `n`.
    """
    router = Router(EVERY)
    match expr:
        case sets.Union(parts):
            yield next(Share(n, part) for part in parts if router.ask(Contains(part, n)))
        case sets.Intersection(parts):
            yield from (Share(n, part) for part in parts)
        case sets.Sum(parts):
            for index, part in enumerate(parts[:-1]):
                yield (share := Share(_summand(router, n, part, sets.plus(*parts[index + 1 :])), part))
                n -= share.number
            yield Share(n, parts[-1])
        case sets.Scale(part, factor) if factor:
            yield Share(n // factor, part, factor)
        case sets.Multiples(sets.Finite(members) as part) if n:
            yield next(Share(member, part, n // member) for member in members if member and n % member == 0)
        case sets.Star(part):
            positive = _peel(router, n, sets.difference(part, sets.ZERO), n, lambda _: expr)
            yield from (share._replace(set=part) for share in positive)
        case sets.Repeat(part, count):
            yield from _peel(router, n, part, count, lambda left: sets.repeat(part, left))


def _peel(
    router: Router, n: int, part: SetExpr, count: int, rest: Callable[[int], SetExpr]
) -> Iterator[Share]:
    """Yield members of `part`, each with its number of copies, that add up to `n`.

    There may be `count` in all, and `rest(k)` is what `k` more can make. Each is taken as often as it can be.
    """
    while n:
        one = _summand(router, n, part, rest(count - 1))
        low, high = 1, min(count, n // one) if one else count
        while low < high:
            middle = (low + high + 1) // 2
            works = router.ask(Contains(rest(count - middle), n - middle * one))
            low, high = (middle, high) if works else (low, middle - 1)
        yield Share(one, part, low)
        n, count = n - one * low, count - low


def _summand(router: Router, n: int, part: SetExpr, rest: SetExpr) -> int:
    chosen = variable("summand")
    both = [formulas.member(term(chosen), part), formulas.member(Linear(n) - term(chosen), rest)]
    values = router.ask(Satisfy(formulas.all_of(both), [chosen]))
    if values is None:
        raise Fault("a member of a sum does not split into members of its summands")
    return values[chosen]


def rule_counts(grammar: Grammar, n: int) -> list[tuple[Rule, int]]:
    """Return how often a derivation of `n` uses each rule."""
    from ..engines.smt.covers import Cover

    grammar = Grammar(grammar.names, tuple(productive_rules(grammar.rules)))
    counts = Cover(grammar).derive(n)
    if counts is None:
        raise Fault("Z3 finds no derivation of a member")
    return [(rule, count) for rule, count in zip(grammar.rules, counts, strict=True) if count]


def shortest_run(automaton: Automaton, n: int) -> list[tuple[Transition, tuple[str, ...]]] | None:
    """Return the moves that accept `n` letters, each with the stack after it, or None if they are many."""
    moves: dict[str, list[Transition]] = {}
    for move in automaton.transitions:
        moves.setdefault(move.source, []).append(move)
    start: tuple[str, int, tuple[str, ...]] = automaton.start, 0, (BOTTOM,)
    runs: dict[tuple[str, int, tuple[str, ...]], list[tuple[Transition, tuple[str, ...]]]] = {start: []}
    queue = deque([start] * (n <= MAX_RUN))
    while queue and len(runs) < _MAX_CONFIGURATIONS:
        state, read, stack = here = queue.popleft()
        if read == n and state in automaton.finals:
            return runs[here]
        for move in moves.get(state, ()) if len(runs[here]) < MAX_RUN else ():
            if move.top in (ANY, stack[0]) and read + move.reads <= n:
                after = move.pushed + (stack if move.top in (ANY, BOTTOM) else stack[1:])
                if (there := (move.target, read + move.reads, after)) not in runs:
                    runs[there] = [*runs[here], (move, after)]
                    queue.append(there)
    return None
