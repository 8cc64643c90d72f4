"""A sweep gives the same answer on one core, on several, and on a Dask cluster."""

import os
import signal
import socket
from unittest.mock import patch

import budgets
import pytest
from helpers import ENDLESS, example_count, spec
from hypothesis import given, settings
from terms_with_parameters import claims, domains

from presburger_udpda.base.errors import InvalidInput
from presburger_udpda.portfolio.settings import Settings
from presburger_udpda.portfolio.statements import outcome_and_evidence
from presburger_udpda.portfolio.sweeps.coordinator import sweep
from presburger_udpda.portfolio.workers.supervisor import Limits, Supervisor

# The first counterexample is far from the start, and there are many after it.
FAMILY = "check forall a in [2, 12], b in [a + 1, 20]: gcd(a, b) == 1 => max(~star({a, b})) < 110"
TABLE = "show max(~star({n, n + 1})) for n in [2, 60]"
EAGER = budgets.named("portfolio.sweeps", ALONE_SECONDS=0, FIRST_CHUNK=2, GROWTH=2)


@pytest.fixture(scope="module")
def supervisor():
    workers = Supervisor()
    yield workers
    workers.close()


def swept(supervisor, text, **options):
    return sweep(supervisor, spec(text).statements[-1].question, Settings(**options))


def test_cores_share_the_cases_and_the_least_witness_stands(supervisor):
    seen = []
    with budgets.set_to(EAGER), patch("presburger_udpda.portfolio.cores.available", return_value=2):
        outcome = swept(supervisor, FAMILY, on_progress=lambda *counts: seen.append(counts))
        table = swept(supervisor, TABLE)
    assert (outcome.verdict, outcome.witness, outcome.least) == ("fails", {"a": 7, "b": 20}, True)
    assert seen == sorted(seen) and seen[0] == (2, 143)
    assert list(table.rows) == [((n,), n * n - n - 1) for n in range(2, 61)]


@settings(max_examples=example_count(8))
@given(domains(), claims(["x", "n"]), budgets.shrunk("portfolio.sweeps"))
def test_chunks_of_any_size_find_the_same_witness(supervisor, domain, claim, thresholds):
    witness = next((point for point in domain.points if not claim.at(**point)), None)
    (statement,) = spec(f"check forall {domain.spec}: n*n >= 0 and {claim.spec}").statements
    with budgets.set_to(thresholds), patch("presburger_udpda.portfolio.cores.available", return_value=1):
        outcome, _ = outcome_and_evidence(supervisor, statement, Settings(), {})
    assert outcome.verdict == ("fails" if witness else "holds")
    assert not outcome.least or outcome.witness == witness


def test_a_limit_says_how_far_the_claim_holds(supervisor):
    swept(supervisor, "check forall n in [0, 1]: finite {n}")  # so that starting up takes none of the time
    hard = ENDLESS.removeprefix("show count").strip()
    outcome = swept(supervisor, f"check forall n in [0, 9]: n*n < 9 or count({hard}) > n", limits=Limits(3))
    assert (outcome.verdict, outcome.cause) == ("unknown", "time")
    assert "the claim holds up to n = 2, in 3 cases" in outcome.reason


def test_a_case_that_no_engine_takes_hides_no_later_counterexample(supervisor):
    outcome = swept(
        supervisor, "check forall n in [0, 3]: n*n < 9 and (n == 1 => finite {n})", engine="lattice"
    )
    assert (outcome.verdict, outcome.witness, outcome.least) == ("fails", {"n": 3}, False)


@pytest.fixture(scope="module")
def cluster():
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(scheduler_kwargs={"dashboard_address": "127.0.0.1:0"}, **options) as made:
        yield made


def test_a_cluster_survives_a_worker_that_is_killed_half_way(supervisor, cluster):
    killed = []

    def kill_one(done, _):
        if done >= 20 and not killed:
            killed.append(next(iter(cluster.workers.values())).pid)
            os.kill(killed[0], signal.SIGKILL)

    with budgets.set_to(EAGER):
        outcome = swept(supervisor, FAMILY, scheduler=cluster.scheduler_address, on_progress=kill_one)
        table = swept(supervisor, "show star({n, 3}) for n in [1, 2]", scheduler=cluster.scheduler_address)
    assert killed
    assert (outcome.verdict, outcome.witness, outcome.least) == ("fails", {"a": 7, "b": 20}, True)
    assert [row.at for row in table.rows] == [(1,), (2,)]


def test_a_scheduler_that_is_not_there_is_bad_input(supervisor):
    pytest.importorskip("distributed")
    with (
        socket.socket() as unheard,
        budgets.set_to(budgets.named("portfolio.sweeps", CONNECTING_SECONDS=0.3)),
    ):
        unheard.bind(("127.0.0.1", 0))  # it is ours, and accepts nothing
        with pytest.raises(InvalidInput, match="no Dask scheduler answers"):
            swept(supervisor, FAMILY, scheduler=f"tcp://127.0.0.1:{unheard.getsockname()[1]}")
