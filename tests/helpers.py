"""What the tests share: running the command, answering a spec in process, and counting generated questions."""

import contextlib
import ctypes
import gc
import json
import os
import signal
import subprocess
import sys
import traceback
from collections import Counter
from contextlib import contextmanager
from functools import wraps
from pathlib import Path
from random import Random

import islpy
from hypothesis import currently_in_test_context, reject, settings

from presburger_udpda.base.errors import Undecided
from presburger_udpda.engines.periodic.engine import PeriodicEngine
from presburger_udpda.logic.polyhedra import is_exhausted
from presburger_udpda.solve.answers import answer
from presburger_udpda.solve.routes import DIRECT, EVERY, Route, alone
from presburger_udpda.syntax.spec import parse_spec
from presburger_udpda.terms import sets

SOAK = int(os.environ.get("SOAK", "0"))
PATIENCE = 3.0 if SOAK else 1.0  # CPU seconds for one generated question
QUESTIONS = Counter()  # what became of the generated questions, for the summary
_floors = []  # the same for each running `answers_at_least`, keyed by (may decline, was answered)
ROUTES = {"all": EVERY, "fast": DIRECT, "enumeration with sets": Route(("enumeration",), DIRECT.engines)}
ROOT = Path(__file__).parent.parent
COMMAND = [sys.executable, "-m", "presburger_udpda"]


def _gaps_of_coins(count, least):
    random = Random(count)
    coins = sorted(random.randrange(least, least + least // 4) for _ in range(count))
    return f"show count ~({' + '.join(f'{coin}*N' for coin in coins)})\n"


# No engine finishes this: the coins are too large for a table, and too many for a staircase.
ENDLESS = _gaps_of_coins(24, 10**30)

# These are as many, and just fit in a table of 320 MB.
HUNGRY = _gaps_of_coins(24, 4 * 10**7)


def udpda(*arguments, input=None, **options):
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)],
        input=input or "",
        capture_output=True,
        encoding="utf-8",
        timeout=120,
        **options,
    )
    assert "Traceback" not in done.stderr
    return done


def check_json(text, *arguments):
    done = udpda("check", "-", "--json", *arguments, input=text)
    return done.returncode, json.loads(done.stdout)["results"]


def spec(text):
    return parse_spec(text, "test.unary")


def outcomes(text, route="all"):
    """Answered in this process, without limits."""
    return [
        answer(statement.question, ROUTES.get(route) or alone(route)) for statement in spec(text).statements
    ]


def verdict(text, route="all"):
    """Of the last statement, with the witness's values if there are any."""
    outcome = outcomes(text, route)[-1]
    return (outcome.verdict, *outcome.witness.values()) if outcome.witness else outcome.verdict


def set_of(text, name="A"):
    value = spec(text).names[name]
    return value if isinstance(value, sets.SetExpr) else sets.point(value.constant)


def below(expr, bound):
    shape = PeriodicEngine().shape(expr)
    return {n for n in range(bound) if n in shape}


def example_count(quick):
    """Return how many examples a property gets: so many by default, and three times that for each SOAK."""
    return quick * max(1, 3 * SOAK)


def examples(quick):
    """Put above `@given`, for another number of examples than the default of 20."""
    return settings(max_examples=example_count(quick))


def may_interrupt(frame):
    """Return whether an exception raised in this frame would reach the test.

    Python drops one that is raised in a finaliser or a callback of the garbage collector. One that is raised
    while a `with` block is being left would skip its cleaning up, and one in an import leaves half a module.
    """
    callbacks = {getattr(callback, "__code__", None) for callback in gc.callbacks}
    stack = [outer.f_code for outer, _ in traceback.walk_stack(frame)]
    leaving = frame.f_code.co_filename in (contextlib.__file__, __file__)
    return not leaving and not any(
        code in callbacks or code.co_name in ("__del__", "_find_and_load") for code in stack
    )


@contextmanager
def patience(who, seconds=PATIENCE):
    """Set an example aside once it has taken so much CPU time: a few generated ones are hard in earnest."""
    late = []

    def give_up(_, frame):
        if may_interrupt(frame):  # if not, the timer fires again
            late.append(True)
            raise TimeoutError

    islpy.DEFAULT_CONTEXT.set_max_operations(100_000)  # no signal reaches isl
    islpy.DEFAULT_CONTEXT.reset_operations()
    signal.signal(signal.SIGPROF, give_up)
    signal.setitimer(signal.ITIMER_PROF, seconds, seconds / 10)
    try:
        try:
            yield
        finally:
            signal.setitimer(signal.ITIMER_PROF, 0)
            exhausted = is_exhausted()
            islpy.DEFAULT_CONTEXT.set_max_operations(0)
    except (islpy.Error, TypeError):  # the second where isl returns None at its limit
        if not exhausted:
            raise
        QUESTIONS["given up by isl after 100,000 operations"] += 1
        reject()
    except (TimeoutError, ctypes.ArgumentError):  # the second wraps the first inside a call to Z3
        if not late:
            raise
        QUESTIONS[f"given up by {who} after {seconds:g} s"] += 1
        reject()


@contextmanager
def question(engine, may_decline=False):
    """Count one generated question. If it may be declined, the property needs `answers_at_least`."""
    answered = False
    try:
        with patience(engine, PATIENCE if currently_in_test_context() else 60):
            yield
        answered = True
    except Undecided:
        if not may_decline:
            raise
        QUESTIONS[f"declined by {engine}"] += 1
    else:
        QUESTIONS[f"answered by {engine}"] += 1
    finally:
        for tally in _floors:
            tally[bool(may_decline), answered] += 1


def answers_at_least(share):
    """Put above `@given`: the property fails unless this share of its `question` blocks gets an answer.

    If some of them may be declined, then only those count, so that no reference answer pads the share.
    """

    def decorate(test):
        @wraps(test)
        def with_floor(*arguments, **fixtures):
            _floors.append(tally := Counter())
            try:
                test(*arguments, **fixtures)
            finally:
                _floors.pop()
            optional = any(may_decline for may_decline, _ in tally)
            answered, asked = tally[optional, True], tally[optional, True] + tally[optional, False]
            assert answered and answered >= share * asked, f"only {answered} of {asked} were answered"

        return with_floor

    return decorate
