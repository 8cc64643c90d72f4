"""Races of real workers, with jobs that only sleep."""

import os
import signal
import subprocess
import sys
import time
from contextlib import suppress

import psutil
import pytest

from presburger_udpda.portfolio import cores
from presburger_udpda.portfolio.workers.supervisor import Lane, Limits, Supervisor
from presburger_udpda.portfolio.workers.worker import Job, share

FOREVER = Job(time.sleep, (600,))


@pytest.fixture
def supervisor():
    made = Supervisor()
    yield made
    made.close()


def test_no_more_lanes_run_than_there_are_cores_and_each_gets_turns(supervisor, monkeypatch):
    monkeypatch.setattr(cores, "total", lambda: 2)
    seen = set()

    def look():
        seen.add(tuple(slot for slot in range(3) if not supervisor._workers.get(slot, unborn).paused))
        if {(0, 2), (1, 2)} <= seen and all(map(supervisor.has_worker, range(3))):
            raise StopIteration

    unborn = type("Unborn", (), {"paused": True})
    supervisor.tick = look
    with pytest.raises(StopIteration):
        supervisor.race([Lane(0, FOREVER), Lane(1, FOREVER), Lane(2, FOREVER, favoured=True)], Limits())
    assert seen == {(0, 2), (1, 2)}
    assert not any(map(supervisor.has_worker, range(3)))


def test_on_one_core_a_quick_lane_overtakes_an_endless_one_and_its_worker_stays_usable(
    supervisor, monkeypatch
):
    monkeypatch.setattr(cores, "total", lambda: 1)
    large = Job(bytes, (1 << 20,))  # more than a pipe holds, so the reply may be paused half-way
    assert supervisor.race([Lane(0, FOREVER), Lane(1, large)], Limits(), bool) == [None, bytes(1 << 20)]
    assert supervisor.run(Job(abs, (-3,)), Limits(), slot=1) == 3


def test_a_later_lane_builds_on_what_the_first_has_shared(supervisor):
    later = Lane(1, Job(len, ("",)), building_on=lambda data: Job(len, (data,)))
    assert supervisor.race([Lane(0, Job(share, (b"abc",))), later], Limits()) == [None, 3]
    assert supervisor.race([Lane(0, Job(abs, (1,))), later], Limits()) == [1, 0]


PAUSING = """
import time
from presburger_udpda.portfolio.workers.worker import Worker
worker = Worker(())
worker.pause()
print(worker.pid, flush=True)
time.sleep(600)
"""


@pytest.mark.parametrize("kill", [os.kill, os.killpg])
def test_a_paused_worker_does_not_outlive_a_killed_parent(kill):
    with subprocess.Popen(
        [sys.executable, "-c", PAUSING], stdout=subprocess.PIPE, start_new_session=True
    ) as parent:
        worker = psutil.Process(int(parent.stdout.readline()))
        wait_until(lambda: worker.status() == psutil.STATUS_STOPPED)
        children = psutil.Process(parent.pid).children()
        kill(parent.pid, signal.SIGKILL)
    for child in children:
        with suppress(psutil.NoSuchProcess):
            wait_until(lambda child=child: child.status() == psutil.STATUS_ZOMBIE)


def wait_until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)
