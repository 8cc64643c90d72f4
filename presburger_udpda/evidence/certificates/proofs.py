"""Makes the proof of an answer, by running the checker and working out each step that it asks for."""

import json
from collections import deque
from collections.abc import Iterator
from math import gcd
from typing import Any

from ...base.errors import Fault, Undecided
from ...base.numbers import decimal
from ...checker import formulas
from ...checker.answers import check_answer
from ...checker.boolean import Search
from ...checker.branches import Branch, Claim
from ...checker.certificates import check
from ...checker.coins import Cheapest
from ...checker.core import Proof, Rejected, TooLarge, Wrong, allowance, require
from ...checker.equations import System
from ...checker.questions import Node, read_nodes
from ...syntax.writer import expression
from ...terms.parametric.ranging import Table
from ...terms.questions import Question, Show, membership
from ...terms.results import Outcome, Summary
from ...terms.sets import SetExpr
from . import budget, sets
from .cases import Unsupported
from .questions import Stored
from .sets import Step


def answer_of(question: Question, outcome: Outcome) -> dict[str, Any]:
    """Return what a certificate stores of an outcome, which is spelled as in the JSON of a result."""
    value, witness = outcome.value, outcome.example or outcome.witness or {}
    fields = {
        "verdict": outcome.verdict,
        "summary" if isinstance(value, Summary) else "value": _text(value),
        "witness": {name: _text(part) for name, part in witness.items()} or None,
        "least": outcome.least,
    }
    if isinstance(question, Table) and outcome.rows is not None:
        names = [variable.name for variable in question.variables]
        rows = ((dict(zip(names, map(decimal, at), strict=True)), _text(shown)) for at, shown in outcome.rows)
        fields["rows"] = [{"at": at, "value": shown} for at, shown in rows]
    return {key: field for key, field in fields.items() if field is not None}


def _text(value: object) -> object:
    if isinstance(value, SetExpr):
        return expression(value)
    return decimal(value) if isinstance(value, int) else value.text if isinstance(value, Summary) else value


class _Writer(Proof):
    """A proof that is written while it is read."""

    def __init__(self, terms: dict[Node, object], shown: object, end: int | None, small_coins: int) -> None:
        self.steps: list[Step] = []
        self.could_write_coins = False
        self._terms, self._shown, self._end, self._small_coins = terms, shown, end, small_coins
        self._planned: deque[Step] = deque()

    def next(self, about: object) -> Step:
        if not self._planned:
            taken = len(self.steps)
            try:
                self._planned.extend(self._plan(about))
            finally:
                del self.steps[taken:]  # planning may try the checker's rules, which ask for steps too
        self.steps.append(self._planned.popleft())
        return self.steps[-1]

    def finish(self) -> None:
        require(not self._planned, "steps were planned and not taken")

    def _plan(self, about: Any) -> list[Step]:
        """Return the next steps. What the checker is working on tells which kind it wants."""
        match about:
            case None:  # the start of the proof
                return [["whole"] if self._end is None else ["below", decimal(self._end)]]
            case Search():
                return [sets.searched(about)]
            case System():
                return [sets.solved(about, self._end)]
            case Cheapest(coins, amount):
                return [sets.payments(coins).cheapest(amount)]
            case (str() as what, root):
                return [["value", sets.measured(what, root)]]
            case Branch():
                from .formulas import next_steps

                return next_steps(about)
            case (Branch() as start, Claim() as claim):
                return self._truth(start, claim)
            case str():  # the text of a shown set
                return [_set_step(self._shown)]
            case Node():  # a set that a claim defines
                return [_set_step(_explicit(self._terms.get(about)))]
        return [self._coins(about)]

    def _truth(self, start: Branch, claim: Claim) -> list[Step]:
        """Try to refute a claim. If that ends at a model, the checker goes on to refute the opposite."""
        from .formulas import Satisfied, scratch

        taken = len(self.steps)
        try:
            with allowance(budget.MAX_SEARCH_WORK):
                formulas.refute(scratch(start), [claim])
        except Satisfied:
            return [["truth", True]]
        return [["truth", False], *self.steps[taken:]]

    def _coins(self, coins: tuple[int, ...]) -> Step:
        """Choose between a staircase, which is small, and the sums written out, which allow any use."""
        bound = min(coins[0] * coins[-1], self._end or coins[0] * coins[-1])
        small = max(self._small_coins, budget.EARLY_END if self._end else 0)
        if bound <= small or len(coins) > budget.STAIRCASE_COINS:
            return ["small"]
        factor = gcd(*coins)
        payments = sets.payments(tuple(coin // factor for coin in coins))
        if factor * payments.reach <= self._small_coins:
            return ["small"]
        self.could_write_coins |= factor * payments.reach <= budget.WRITTEN_COINS
        return ["staircase", [list(map(decimal, move)) for move in payments.moves]]


def _explicit(comprehension: object) -> object:
    """Return what the engines make of `{x in D: claim}`. The proof goes on to check that."""
    from ...solve.answers import answer
    from ...solve.routes import EVERY

    return isinstance(comprehension, SetExpr) and answer(Show("set", comprehension), EVERY).value


def _set_step(value: object) -> Step:
    if not isinstance(value, SetExpr):
        raise TooLarge("a set has no expression")
    return ["set", Stored(value, spelled=1 << 16).nodes]


def _ends(question: Question, outcome: Outcome) -> Iterator[int | None]:
    """Yield the bounds below which to try a proof, where None is no bound."""
    last: object = None
    if asked := membership(question):
        last = asked.number
    elif isinstance(question, Show):
        last = outcome.value if question.what == "min" else None
    elif outcome.witness and not question.variables:
        last = outcome.witness.get("n")
    if isinstance(last, int) and last >= 0:
        yield from (last + 1, None) if last < budget.EARLY_END else (None, last + 1)
    else:
        yield None


def proof_of(question: Question, outcome: Outcome) -> str:
    """Return a proof of the whole outcome as JSON, which the checker has accepted.

    Raises `Undecided` if none is found, and `Fault` if the checker finds that the outcome is false or rejects
    the finished proof.
    """
    answer = answer_of(question, outcome)
    if "summary" in answer:
        raise Undecided("only a summary of the set is shown")
    try:
        stored = Stored(question)
        text = json.dumps(steps := _steps(stored, answer, question, outcome), separators=(",", ":"))
        # The checker has accepted these steps one by one. But planning any other than the plainest handles
        # the checker's own values, so then it reads them once more with no writer about.
        if any(rule not in ("whole", "below", "walk") for rule, *_ in steps):
            check(stored.nodes, answer, json.loads(text))
    except (Unsupported, TooLarge) as error:
        raise Undecided(str(error)) from None
    except Wrong as error:
        raise Fault(f"the checker refutes the answer of {outcome.engine}: {error}") from None
    except Rejected as error:
        raise Fault(f"the checker rejects the proof: {error}") from None
    return text


def _steps(stored: Stored, answer: dict[str, Any], question: Question, outcome: Outcome) -> list[Step]:
    """Return the steps of the first attempt that gets through. A step that fails only ends its attempt."""
    with allowance(budget.MAX_WORK):
        nodes = read_nodes(stored.nodes, "question")
    terms = {nodes[index]: term for index, term in stored.terms.items()}
    reasons = []
    for end in _ends(question, outcome):
        for small_coins in (budget.SMALL_COINS, budget.WRITTEN_COINS):
            writer = _Writer(terms, outcome.value, end, small_coins)
            try:
                with allowance(budget.MAX_WORK):
                    check_answer(nodes, answer, writer)
                return writer.steps
            except Wrong:
                raise
            except (Rejected, Undecided, Fault, RecursionError) as error:
                reasons.append(str(error))
            if not writer.could_write_coins:
                break
    raise Undecided("; ".join(dict.fromkeys(reasons)))
