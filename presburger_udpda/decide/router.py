"""Hands each basic question to the engines in turn. It lives in a worker and keeps their caches."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from typing import TYPE_CHECKING, Literal, TypeAlias, TypeVar

from ..model import sets
from ..model.automata import Automaton
from ..model.engine import Engine
from ..model.errors import Undecided
from ..model.formulas import Formula
from ..model.grammars import Grammar
from ..model.linear import Variable
from ..model.positions import indicator_to_expression, mismatches
from ..model.questions import Clashes
from ..model.results import Summary
from ..model.sets import Indicator, SetExpr
from ..model.words import Word

if TYPE_CHECKING:
    from ..periodic.engine import PeriodicEngine
    from ..slp.engine import SlpEngine
    from ..smt.engine import SmtEngine

T = TypeVar("T")
Route: TypeAlias = Literal["slp", "periodic", "smt", "fast", "all", "formulas"]
"""One engine alone; `fast`, which is `slp` and `periodic` helping each other; `all`, which is `fast` and then
`smt`; or `formulas`, which is `all` except that what has variables goes straight to `smt`."""

_SHORT_PAIR = 1 << 24


@cache
def slp() -> "SlpEngine":
    from ..slp.engine import SlpEngine

    return SlpEngine()


@cache
def periodic() -> "PeriodicEngine":
    from ..periodic.engine import PeriodicEngine

    return PeriodicEngine()


@cache
def smt() -> "SmtEngine":
    from ..smt.engine import SmtEngine

    return SmtEngine()


_ALONE: dict[str, Callable[[], Engine]] = {"slp": slp, "periodic": periodic, "smt": smt}


def is_deterministic(expr: SetExpr) -> bool:
    return isinstance(expr, Indicator) or (isinstance(expr, Automaton) and expr.deterministic)


def _as_it_is(expr: SetExpr) -> SetExpr:
    return expr


@cache
def with_pairs(root: SetExpr) -> SetExpr:
    """Deterministic automata as their indicator pairs, which are linear where a grammar may not be."""
    return sets.rebuild(root, lambda expr: slp().pair(expr) if is_deterministic(expr) else None)


@cache
def _spelled_out(root: SetExpr) -> SetExpr:
    paired = with_pairs(root)
    blocks = any(isinstance(expr, Grammar | Automaton) for expr in sets.subexpressions(paired))
    return periodic().without_blocks(paired) if blocks else paired


@cache
def with_pairs_only(root: SetExpr) -> SetExpr:
    """What the slp engine cannot translate, as a pair that the periodic engine has computed."""
    from ..slp.engine import translates

    return sets.rebuild(
        _spelled_out(root), lambda expr: None if translates(expr) else periodic().indicator(expr)
    )


def _fast_engines(exprs: Sequence[SetExpr]) -> tuple[str, ...]:
    """In the order in which to try them. The slp engine goes first on anything too irregular to list."""
    parts = list(sets.subexpressions(*exprs))
    if machines := [part for part in parts if is_deterministic(part)]:
        from ..slp.engine import translates

        pairs = map(slp().pair, machines)
        if all(map(translates, parts)) or any(p.prefix.length + p.loop.length > _SHORT_PAIR for p in pairs):
            return "slp", "periodic"
    with suppress(Undecided):  # the periodic engine will give the reason
        if any(_is_word_in_disguise(_spelled_out(expr)) for expr in exprs):
            return "slp", "periodic"
    return ("periodic", "slp") if machines else ("periodic",)


def _is_word_in_disguise(root: SetExpr) -> bool:
    """Whether unions of shifted copies nest to more paths, over a longer stretch, than any listing holds."""
    measures: dict[SetExpr, tuple[int, int]] = {}  # paths, and the greatest member
    for expr in sets.subexpressions(root):
        parts = [measures[part] for part in expr.operands()]
        paths, reach = [paths for paths, _ in parts], [reach for _, reach in parts]
        if isinstance(expr, sets.Union):
            measures[expr] = sum(paths), max(reach)
        elif isinstance(expr, sets.Sum):
            measures[expr] = max(paths), sum(reach)
        else:
            measures[expr] = 1, max(expr.members, default=0) if isinstance(expr, sets.Finite) else 0
        if min(measures[expr]) > _SHORT_PAIR:
            return True
    return False


class Router(Engine):
    """`name` is that of the most general engine that has answered."""

    def __init__(self, route: Route) -> None:
        self.route = route
        self.answered: set[str] = set()

    @property
    def name(self) -> str:  # type: ignore[override]
        default = self.route if self.route in _ALONE else "periodic"
        return next((name for name in ("smt", "periodic", "slp") if name in self.answered), default)

    def _options(self, exprs: Sequence[SetExpr]) -> Iterator[tuple[Engine, Callable[[SetExpr], SetExpr]]]:
        if self.route in _ALONE:
            yield _ALONE[self.route](), _as_it_is
            return
        for name in _fast_engines(exprs):
            yield (slp(), with_pairs_only) if name == "slp" else (periodic(), with_pairs)
        if self.route != "fast":
            yield smt(), _as_it_is

    def _ask(self, method: Callable[[Engine], Callable[..., T]], *exprs: SetExpr, **others: int) -> T:
        reasons = []
        for engine, prepare in self._options(exprs):
            engine.on_witness = self.on_witness  # type: ignore[method-assign]
            try:
                answer = method(engine)(*map(prepare, exprs), **others)
            except Undecided as error:
                reasons.append(str(error))
            else:
                self.answered.add(engine.name)
                return answer
        raise Undecided("; ".join(dict.fromkeys(reasons)))

    def least(self, expr: SetExpr) -> int | None:
        return self._ask(lambda engine: engine.least, expr)

    def contains(self, expr: SetExpr, number: int) -> bool:
        return self._ask(lambda engine: engine.contains, expr, number=number)

    def least_difference(self, left: SetExpr, right: SetExpr) -> int | None:
        return self._ask(lambda engine: engine.least_difference, left, right)

    def is_finite(self, expr: SetExpr) -> bool:
        return self._ask(lambda engine: engine.is_finite, expr)

    def greatest(self, expr: SetExpr) -> int | None:
        return self._ask(lambda engine: engine.greatest, expr)

    def count(self, expr: SetExpr) -> int:
        return self._ask(lambda engine: engine.count, expr)

    def explicit(self, expr: SetExpr) -> SetExpr | Summary:
        """The periodic engine prints best, but would work long on a word before it gave up."""
        if self.route not in _ALONE and _fast_engines([expr])[0] == "slp":
            with suppress(Undecided):
                pair = slp().pair(with_pairs_only(expr))
                chosen = slp() if _is_word_in_disguise(indicator_to_expression(pair)) else periodic()
                found = chosen.explicit(pair)
                self.answered.add(chosen.name)
                return found
        return self._ask(lambda engine: engine.explicit, expr)

    def first_mismatch(self, left: Word, right: Word, clashes: Clashes | None) -> int | None:
        """The other engines see words as the sets of positions of their letters."""
        if self.route not in ("periodic", "smt"):
            try:
                found = slp().first_mismatch(left, right, clashes)
            except Undecided:
                if self.route == "slp":
                    raise
            else:
                self.answered.add("slp")
                return found
        return self.least(mismatches(left, right, clashes))

    def satisfy(self, formula: Formula, variables: Sequence[Variable]) -> dict[Variable, int] | None:
        if self.route not in ("smt", "formulas"):
            from .rewriting import satisfy

            helper = Router("fast" if self.route == "all" else self.route)
            try:
                found = satisfy(formula, variables, helper)
            except Undecided:
                if self.route != "all":
                    raise
            else:
                self.answered |= helper.answered
                return found
        self.answered.add("smt")
        return smt().satisfy(formula, variables)
