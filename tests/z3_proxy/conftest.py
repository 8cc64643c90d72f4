"""Runs scripts through a session in this process, which is far quicker than starting the command."""

from contextlib import ExitStack
from typing import NamedTuple
from unittest.mock import patch

import pytest

from presburger_udpda.portfolio.workers.supervisor import Limits, Supervisor
from presburger_udpda.solve.answers import answer
from presburger_udpda.solve.routes import EVERY
from presburger_udpda.z3_proxy import solving
from presburger_udpda.z3_proxy.contest import Contest
from presburger_udpda.z3_proxy.session import Session


class Run(NamedTuple):
    status: int
    output: str
    remarks: list[str]  # what -v:1 says of each race
    faults: list[str]

    @property
    def words(self):
        return " ".join(self.output.split())

    @property
    def wins(self):
        return self.remarks.count("the engines answered first")


class Here(Supervisor):
    def run(self, job, limits, slot=0):
        return job.function(*job.arguments)


def _decide_here(_supervisor, question, limits):
    if limits.seconds <= 0:
        raise solving.Undecided("no time")
    return answer(question, EVERY)


def _solve(script, *flags, limits=Limits(), engines_first=False, decide=_decide_here):  # noqa: B008
    """The engines work in this process. With `engines_first`, Z3's reply counts only if they have none."""
    output, remarks = [], []
    session = Session(Here(), limits, lambda text, error: error or output.append(text), flags)
    session._explain = remarks.append
    with ExitStack() as patches:
        patches.enter_context(patch.object(solving, "decide", decide))
        if engines_first:
            patches.enter_context(patch.object(Contest, "is_settled", lambda _: False))
        status = session.run([script])
    assert decide is not _decide_here or not session.faults
    return Run(status, "".join(output), remarks, session.faults)


@pytest.fixture(scope="session")
def solve():
    return _solve
