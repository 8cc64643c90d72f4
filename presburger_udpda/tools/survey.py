"""The lengths of every rule of a grammar, under one time limit.

The rules go to a worker a few at a time, the easiest first, so that a timeout keeps the answers so far.
The worker remembers what it has solved.
"""

import time
from collections.abc import Sequence
from functools import lru_cache

from ..automata.inventory import greatest_counts, indefinite
from ..automata.unary.grammars import shortest_lengths
from ..base.errors import Fault, Undecided
from ..base.records import replace
from ..engines.periodic.engine import PeriodicEngine
from ..engines.periodic.grammars.every_nonterminal import EveryNonterminal, restarted
from ..portfolio.races import decide
from ..portfolio.workers.supervisor import Limits, Supervisor
from ..portfolio.workers.worker import Job, Stopped
from ..terms import sets
from ..terms.grammars import Grammar
from ..terms.languages.counting import counting_grammar
from ..terms.languages.rules import Alternative, Item, Language
from ..terms.questions import Check, SetClaim, Show
from ..terms.results import Outcome, Value
from ..terms.sets import SetExpr

_ENGINE = "periodic"
_BATCH = 200  # rules in one job,
_BATCH_SECONDS = 0.1  # which returns early after so long,
_SMALL_COUNT = 1000  # unless they lead to a greater count than this


def survey(
    supervisor: Supervisor,
    language: Language,
    heads: Sequence[int],
    limits: Limits,
    engine: str = "auto",
    cross_check: bool = False,
) -> dict[int, Outcome]:
    """Return an outcome with the set of lengths of each of these nonterminals."""
    productive, gaps, counts = language.productive(), indefinite(language), greatest_counts(language)
    outcomes = {
        head: Outcome("shown", _ENGINE, value=sets.NOTHING) for head in heads if head not in productive
    }
    for head in gaps.keys() & heads:
        outcomes[head] = Outcome("unknown", _ENGINE, reason=gaps[head].message, cause="kind")
    wanted = set(heads).difference(outcomes)
    order = [head for head in sorted(counts, key=counts.__getitem__) if head in wanted]
    grammar, numbers = _joint_grammar(language, wanted)
    work = _Work(supervisor, grammar, limits, engine)
    found: list[Outcome] = []
    while batch := order[len(found) : len(found) + _BATCH]:
        small = [head for head in batch if counts[head] <= _SMALL_COUNT]
        found += work.first_of([numbers[head] for head in small or batch[:1]])
    for head, outcome in zip(order, found, strict=True):
        outcomes[head] = work.cross_checked(numbers[head], outcome) if cross_check else outcome
    return outcomes


class _Work:
    """Sends the nonterminals of one grammar to workers, until a deadline that they all share."""

    def __init__(self, supervisor: Supervisor, grammar: Grammar, limits: Limits, engine: str) -> None:
        self.supervisor, self.grammar, self.limits, self.engine = supervisor, grammar, limits, engine
        self.deadline = time.monotonic() + limits.seconds
        self.late = Outcome("unknown", _ENGINE, reason=f"timeout after {limits.seconds:g} s", cause="time")

    def left(self) -> Limits:
        return self.limits._replace(seconds=self.deadline - time.monotonic())

    def first_of(self, heads: list[int]) -> list[Outcome]:
        """Return the outcomes of the first few nonterminals, and of at least one.

        The periodic engine solves them together. If it declines the first, that one goes to all engines.
        """
        began = time.monotonic()
        if began >= self.deadline:
            return [self.late] * len(heads)
        found = self._together(heads) if self.engine in ("auto", _ENGINE) else []
        if not found or (self.engine == "auto" and found[0].cause in ("kind", "size")):
            alone = Show("set", restarted(self.grammar, heads[0]))
            found = [decide(self.supervisor, alone, self.left(), self.engine)]
        seconds = (time.monotonic() - began) / len(found)
        return [(self.late if each.cause == "time" else each)._replace(seconds=seconds) for each in found]

    def _together(self, heads: list[int]) -> list[Outcome]:
        result = self.supervisor.run(Job(_lengths, (self.grammar, heads)), self.left())
        if isinstance(result, Stopped):
            return [Outcome("unknown", _ENGINE, reason=result.reason, cause=result.cause, fault=result.fault)]
        return [Outcome("shown", _ENGINE, value=value) for value in result]

    def cross_checked(self, head: int, outcome: Outcome) -> Outcome:
        """Return the outcome after every engine has compared its set with that of the rule on its own."""
        if not isinstance(outcome.value, SetExpr) or self.left().seconds <= 0:
            return outcome
        claim = Check(SetClaim("equal", (outcome.value, restarted(self.grammar, head))))
        check = decide(self.supervisor, claim, self.left(), cross_check=True)
        if check.verdict == "fails":
            reason = "engines disagree: the rule alone has other lengths"
            return Outcome("unknown", check.engine, reason=reason, fault=True, opinions=check.opinions)
        return check if check.fault else outcome._replace(opinions=check.opinions)


def _joint_grammar(language: Language, heads: set[int]) -> tuple[Grammar, dict[int, int]]:
    """Return one trim grammar that has all these nonterminals, and the number of each in it."""
    start = len(language.names)
    rules = (*language.rules, *(Alternative(start, (Item(head),)) for head in heads))
    trim = replace(language, names=tuple(map(str, range(start + 1))), rules=rules, start=start).trimmed()
    return counting_grammar(trim), {int(name): number for number, name in enumerate(trim.names)}


@lru_cache(maxsize=1)
def _solver(grammar: Grammar) -> tuple[PeriodicEngine, EveryNonterminal, dict[int, int]]:
    engine = PeriodicEngine()
    return engine, EveryNonterminal(grammar, engine.shape), shortest_lengths(grammar)


def _lengths(grammar: Grammar, heads: list[int]) -> list[Value]:
    """Return the lengths of as many nonterminals as a short time allows. This runs in a worker.

    Each least length is confirmed against the shortest word, which is found by an independent method.
    """
    engine, every, shortest = _solver(grammar)
    began = time.monotonic()
    found: list[Value] = []
    for head in heads:
        try:
            lengths = every.set_of(head)
            if engine.least(lengths) != shortest[head]:
                raise Fault("the least length of a rule is not that of its shortest word")
            found.append(engine.explicit(lengths))
        except (Undecided, Fault):
            if not found:
                raise
            break  # it heads the next job
        if time.monotonic() - began > _BATCH_SECONDS:
            break
    return found
