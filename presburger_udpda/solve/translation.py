"""Lets the slp and periodic engines translate for each other the parts of a set that one cannot take.

Their common form is the indicator pair: two compressed words that spell the characteristic sequence.
"""

from functools import cache
from typing import TYPE_CHECKING, cast

from ..automata.unary.compressed import is_deterministic
from ..terms import sets
from ..terms.automata import Automaton
from ..terms.grammars import Grammar
from ..terms.sets import SetExpr
from .routes import engine

if TYPE_CHECKING:
    from ..engines.periodic.engine import PeriodicEngine
    from ..engines.slp.engine import SlpEngine


def slp() -> "SlpEngine":
    return cast("SlpEngine", engine("slp"))


def periodic() -> "PeriodicEngine":
    return cast("PeriodicEngine", engine("periodic"))


@cache
def with_pairs(root: SetExpr) -> SetExpr:
    """Return the set with a pair for each deterministic automaton. Its grammar could be far larger."""
    return sets.rebuild(root, lambda expr: slp().pair(expr) if is_deterministic(expr) else None)


@cache
def with_pairs_only(root: SetExpr) -> SetExpr:
    """Return the set with a pair, from the periodic engine, for each part that the slp engine cannot take."""
    from ..engines.slp.engine import translates

    paired = with_pairs(root)
    if any(isinstance(expr, Grammar | Automaton) for expr in sets.subexpressions(paired)):
        paired = periodic().without_grammars(paired)
    return sets.rebuild(paired, lambda expr: None if translates(expr) else periodic().indicator(expr))
