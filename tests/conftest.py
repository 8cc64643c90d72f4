"""Hypothesis is seeded and quick by default. `soak.py` sets SOAK to multiply the examples, unseeded."""

import json
import os
import sys

import pytest
from helpers import QUESTIONS, SOAK, example_count
from hypothesis import HealthCheck, settings

settings.register_profile(
    "project",
    max_examples=example_count(20),
    derandomize=not SOAK,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
    print_blob=bool(SOAK),
)
settings.load_profile("project")
sys.set_int_max_str_digits(0)  # for failure reports; the command's own handling is tested in subprocesses


@pytest.fixture(autouse=True, scope="session")
def private_cache(tmp_path_factory):
    os.environ["XDG_CACHE_HOME"] = str(tmp_path_factory.mktemp("cache"))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    """In a soak, add each property's counts of questions to its log."""
    before, passed = QUESTIONS.copy(), False
    try:
        result, passed = (yield), True
        return result
    finally:
        if log := os.environ.get("SOAK_LOG"):
            run = {"test": item.nodeid, "passed": passed, "questions": QUESTIONS - before}
            with open(log, "a") as file:
                file.write(json.dumps(run) + "\n")


def pytest_sessionfinish(session):
    """A worker of pytest-xdist sends its counts of questions to the main process."""
    if hasattr(session.config, "workeroutput"):
        session.config.workeroutput["questions"] = dict(QUESTIONS)


@pytest.hookimpl(optionalhook=True)
def pytest_testnodedown(node):
    QUESTIONS.update(getattr(node, "workeroutput", {}).get("questions", {}))


def pytest_terminal_summary(terminalreporter):
    if QUESTIONS:
        counts = ", ".join(f"{count} {kind}" for kind, count in sorted(QUESTIONS.items()))
        terminalreporter.write_line(f"generated questions: {counts}")
