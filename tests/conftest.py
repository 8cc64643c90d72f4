"""Hypothesis is seeded and quick by default. `make soak` sets SOAK to multiply the examples, unseeded."""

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
