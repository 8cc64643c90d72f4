"""The table of engines: who works in which process, and from when. A new engine is one line of `SCHEDULE`."""

from collections.abc import Callable
from functools import cache, lru_cache
from importlib import import_module
from math import inf
from typing import NamedTuple

from ..automata.unary.compressed import is_deterministic
from ..base.walk import Node, postorder
from ..engines.interface import Engine
from ..terms import formulas, sets
from ..terms.automata import Automaton
from ..terms.derived import Comprehension
from ..terms.grammars import Grammar
from ..terms.languages import Language
from ..terms.linear import Variable
from ..terms.questions import Question, SetClaim, Show, WordClaim, parts_of
from ..terms.sets import SetExpr

_BLINK = 0.05  # seconds
_HEAD_START = 0.4
_RULES_PER_SECOND = 1000  # each so many rules buy the direct engines another second alone


@lru_cache(maxsize=1)
def _kinds(question: Node) -> set[type]:
    return set(map(type, postorder([question], parts_of)))


def _at_once(_: Question) -> float:
    return 0.0


def _for_formulas(question: Question) -> float | None:
    """Each process computes the sets that it needs, so with sets the first gets time to finish alone."""
    kinds = _kinds(question)
    if Variable not in kinds:
        return None
    return (
        _HEAD_START
        if any(issubclass(kind, SetExpr | Language) and kind is not Comprehension for kind in kinds)
        else _BLINK
    )


def _for_formulas_later(question: Question) -> float | None:
    return None if (delay := _for_formulas(question)) is None else delay + _BLINK


def _after_head_start(question: Question) -> float:
    """Z3 never races what others do in polynomial time, and waits longer the larger its formula is."""
    claims = [] if isinstance(question, Show) else list(formulas.subformulas(question.body))
    roots = [c for part in (question, *claims) for c in part.children() if isinstance(c, SetExpr)]
    parts = list(sets.subexpressions(*roots))
    if isinstance(question, Show):
        if question.what == "set":
            return inf
    elif not any(c.free or _is_hard(c) for c in claims) and all(map(_is_one_pair, parts)):
        return inf
    rules = sum(
        len(p.rules) if isinstance(p, Grammar) else len(p.transitions) if isinstance(p, Automaton) else 1
        for p in parts
    )
    return _HEAD_START + rules / _RULES_PER_SECOND


def _is_hard(claim: formulas.Formula) -> bool:
    if isinstance(claim, WordClaim):
        return claim.clashes is not None
    return isinstance(claim, SetClaim) and claim.relation == "subset"


def _is_one_pair(expr: SetExpr) -> bool:
    return is_deterministic(expr) or isinstance(expr, sets.Complement | sets.Finite | sets.Span)


class Row(NamedTuple):
    """The engine `engines.NAME.engine.CLASS`, and when it `joins` the work on a question.

    Engines that join by the same function share a process, and take turns there in the order of their bids.
    The function gives a delay in seconds, which ends early once all who began before have given up, or None
    to stay out.
    """

    name: str
    class_name: str
    joins: Callable[[Question], float | None]


SCHEDULE = (
    Row("slp", "SlpEngine", _at_once),
    Row("periodic", "PeriodicEngine", _at_once),
    Row("matrix", "MatrixEngine", _at_once),
    Row("sat", "SatEngine", _at_once),
    Row("lattice", "LatticeEngine", _for_formulas),
    Row("enumeration", "EnumerationEngine", _for_formulas),
    Row("isl", "IslEngine", _for_formulas_later),
    Row("smt", "SmtEngine", _after_head_start),
)
"""From the most special to the most general. An answer that took several engines is credited to the last."""

NAMES = tuple(row.name for row in SCHEDULE)


@cache
def engine(name: str) -> Engine:
    """This process's instance, imported on first use."""
    module = import_module(f"..engines.{name}.engine", __package__)
    made: Engine = getattr(module, SCHEDULE[NAMES.index(name)].class_name)()
    return made


class Route(NamedTuple):
    """The engines of one process. `helpers` get the first try at what a formula asks of whole sets."""

    engines: tuple[str, ...]
    helpers: tuple[str, ...] = ()


def alone(name: str) -> Route:
    return Route((name,))


def _joining(joins: Callable[[Question], float | None]) -> tuple[str, ...]:
    return tuple(row.name for row in SCHEDULE if row.joins is joins)


DIRECT = Route(_joining(_at_once))
"""The engines that can see what a step costs, and decline rather than hang."""

EVERY = Route(NAMES)
"""All in one process, for work that is not raced."""


def routes(question: Question) -> list[tuple[Route, float]]:
    """The race for a question, each route with its delay, the earliest first."""
    atomic = Variable not in _kinds(question) and (
        isinstance(question, Show) or isinstance(question.body, SetClaim | WordClaim)
    )
    found = [
        (Route(_joining(joins), () if atomic or joins is _at_once else DIRECT.engines), delay)
        for joins in dict.fromkeys(row.joins for row in SCHEDULE)
        if (delay := joins(question)) is not None
    ]
    return sorted(found, key=lambda entry: entry[1])
