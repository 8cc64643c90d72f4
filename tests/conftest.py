"""Hypothesis is seeded and quick by default. `make soak` sets SOAK to multiply the examples, unseeded."""

import os
import sys

import pytest
from helpers import QUESTIONS
from hypothesis import HealthCheck, settings

SOAK = int(os.environ.get("SOAK", "0"))
settings.register_profile(
    "project",
    max_examples=60 * max(1, SOAK),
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


def pytest_terminal_summary(terminalreporter):
    if QUESTIONS:
        counts = ", ".join(f"{count} {kind}" for kind, count in sorted(QUESTIONS.items()))
        terminalreporter.write_line(f"generated questions: {counts}")
