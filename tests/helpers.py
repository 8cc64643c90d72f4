import contextlib
import ctypes
import json
import signal
import subprocess
import sys
from collections import Counter
from contextlib import contextmanager
from functools import wraps
from pathlib import Path
from random import Random
from unittest.mock import patch

import islpy
from hypothesis import reject

from presburger_udpda.base.errors import Undecided
from presburger_udpda.engines.periodic import budget
from presburger_udpda.engines.periodic.engine import PeriodicEngine
from presburger_udpda.solve.answers import answer
from presburger_udpda.solve.schedule import DIRECT, EVERY, Route, alone
from presburger_udpda.syntax.spec import parse_spec
from presburger_udpda.terms import sets

QUESTIONS = Counter()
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


@contextmanager
def budgets_of(values):
    with patch.multiple(budget, **{"MAX_DEPTH": budget.MAX_DEPTH, **values}):
        yield


@contextmanager
def patience(who):
    """A few generated examples are hard in earnest, and those are set aside."""

    late = []

    def give_up(_, frame):
        late.append(True)
        if frame.f_code.co_filename not in (contextlib.__file__, __file__):  # else the block is being left
            raise TimeoutError

    islpy.DEFAULT_CONTEXT.set_max_operations(100_000)  # no signal reaches isl
    islpy.DEFAULT_CONTEXT.reset_operations()
    signal.signal(signal.SIGALRM, give_up)
    signal.setitimer(signal.ITIMER_REAL, 3, 0.5)
    try:
        try:
            yield
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
            islpy.DEFAULT_CONTEXT.set_max_operations(0)
    except islpy.Error as error:
        if "maximal number of operations" not in str(error):
            raise
        QUESTIONS["given up by isl after 100,000 operations"] += 1
        reject()
    except (TimeoutError, ctypes.ArgumentError):  # the second wraps the first inside a call to Z3
        if not late:
            raise
        QUESTIONS[f"given up by {who} after 3 s"] += 1
        reject()


@contextmanager
def question(engine, may_decline=False):
    """Count one generated question."""
    try:
        with patience(engine):
            yield
    except Undecided:
        if not may_decline:
            raise
        QUESTIONS["declined"] += 1
    else:
        QUESTIONS[f"answered by {engine}"] += 1


def answers_at_least(share):
    """Put above `@given`: the property fails unless this share of its `question` blocks gets an answer."""

    def decorate(test):
        @wraps(test)
        def with_floor(*arguments, **fixtures):
            before = QUESTIONS.copy()
            test(*arguments, **fixtures)
            asked = QUESTIONS - before
            answered = sum(count for kind, count in asked.items() if kind.startswith("answered"))
            assert answered and answered >= share * asked.total(), f"too few answers: {dict(asked)}"

        return with_floor

    return decorate
