"""The tests' own tools: shrinking thresholds, the timer, and floors."""

import ast
import gc
import re
import time
from unittest.mock import patch

import budgets
import helpers
import pytest
from helpers import answers_at_least, patience, question
from hypothesis import given, settings
from hypothesis import strategies as st

from presburger_udpda.base.errors import TooLarge
from presburger_udpda.engines.slp import budget


def test_every_name_in_a_budget_is_a_threshold():
    for path in budgets.PACKAGE.rglob("budget.py"):
        package = ".".join(path.parent.relative_to(budgets.PACKAGE).parts)
        statements = [
            s for s in ast.parse(path.read_text("utf-8")).body if isinstance(s, ast.Assign | ast.AnnAssign)
        ]
        stored = [n for s in statements for n in ast.walk(s) if isinstance(n, ast.Name)]
        names = {f"{package}.{n.id}" for n in stored if isinstance(n.ctx, ast.Store) and n.id.isupper()}
        assert names <= set(budgets.THRESHOLDS)


def test_every_threshold_is_read_when_it_is_needed():
    """One that is copied at import would stay as it is under `set_to`, and one that is never read is dead."""
    read, copied = set(), set()
    for path in budgets.PACKAGE.rglob("*.py"):
        if "budget" not in (text := path.read_text("utf-8")):
            continue
        here, nodes = path.relative_to(budgets.PACKAGE).parts, list(ast.walk(ast.parse(text)))
        packages = {}  # by the name under which their budget is imported
        for node in (node for node in nodes if isinstance(node, ast.ImportFrom) and node.level):
            source = ".".join([*here[: -node.level], *filter(None, [node.module])])
            packages |= {alias.asname or "budget": source for alias in node.names if alias.name == "budget"}
            copied |= {
                f"{source.removesuffix('.budget')}.{alias.name}"
                for alias in node.names
                if source.endswith(".budget")
            }
        bodies = [n.body for n in nodes if isinstance(n, ast.Lambda)]
        bodies += [s for n in nodes if isinstance(n, ast.FunctionDef | ast.AsyncFunctionDef) for s in n.body]
        late = {node for body in bodies for node in ast.walk(body)}
        for node in nodes:
            if isinstance(node, ast.Attribute) and (package := packages.get(getattr(node.value, "id", None))):
                (read if node in late else copied).add(f"{package}.{node.attr}")
    assert not [key for key in budgets.THRESHOLDS if key in copied or key not in read]


def test_every_budget_is_shrunk_by_some_property():
    texts = (
        path.read_text("utf-8")
        for path in (helpers.ROOT / "tests").rglob("*.py")
        if path.name not in ("budgets.py", "test_machinery.py")
    )
    calls = (call for text in texts for call in re.findall(r"\bshrunk\(([^)]*)", text))
    named = tuple(f"{package}." for call in calls for package in re.findall(r'"([\w.]+)"', call))
    assert not {key.rpartition(".")[0] for key in budgets.THRESHOLDS if not key.startswith(named)}


def test_every_threshold_gets_shrunk():
    unvaried = {key for key, threshold in budgets.THRESHOLDS.items() if threshold.default != threshold.least}
    assert len(unvaried) > 100

    @settings(max_examples=200, derandomize=True)
    @given(budgets.shrunk())
    def draw(values):
        with budgets.set_to(values):
            for key in values:
                module, name, default, _ = budgets.THRESHOLDS[key]
                if getattr(module, name) != default:
                    unvaried.discard(key)

    draw()
    assert not unvaried
    assert all(getattr(module, name) == default for module, name, default, _ in budgets.THRESHOLDS.values())


@given(budgets.shrunk("engines.slp", limits=False))
def test_shrinking_keeps_to_what_was_asked(values):
    assert all(key.startswith("engines.slp.") and "MAX_" not in key for key in values)


def test_thresholds_are_restored_after_a_failure():
    before = budget.MAX_RULES
    with pytest.raises(TooLarge), budgets.set_to(budgets.named("engines.slp", MAX_RULES=3)):
        assert budget.MAX_RULES == 3
        raise TooLarge
    assert before == budget.MAX_RULES


def spin(seconds):
    end = time.process_time() + seconds
    while time.process_time() < end:
        pass


@pytest.fixture
def set_aside():
    """The mock that stands for Hypothesis's `reject`. Nothing is counted meanwhile."""
    with patch.object(helpers, "reject") as reject, patch.dict(helpers.QUESTIONS):
        yield reject


def test_the_timer_counts_cpu_time(set_aside):
    with patience("a sleeper", 0.05):
        time.sleep(0.1)
    assert not set_aside.called
    with patience("a spinner", 0.02):
        spin(5)
    assert set_aside.called


def test_the_timer_waits_for_the_garbage_collector(set_aside):
    finished = []

    def callback(*_):
        spin(0.03)
        finished.append("callback")

    class Finalised:
        def __del__(self):
            spin(0.03)
            finished.append("finaliser")

    gc.callbacks.append(callback)
    try:
        with patience("a collector", 0.01):
            gc.collect(0)
            spin(5)
    finally:
        gc.callbacks.remove(callback)
    with patience("a finaliser", 0.01):
        Finalised()
        spin(5)
    assert finished[0] == "callback" and finished[-1] == "finaliser" and set_aside.call_count == 2


@pytest.mark.usefixtures("set_aside")
def test_a_floor_counts_only_the_questions_that_may_be_declined():
    @given(st.integers(0, 3))
    def declines_mostly(n):
        for _ in range(9):
            with question("a reference"):
                pass
        with question("a doubter", may_decline=True):
            if n:
                raise TooLarge

    answers_at_least(0.25)(declines_mostly)()
    with pytest.raises(AssertionError, match="only 1 of 4"):
        answers_at_least(0.5)(declines_mostly)()
