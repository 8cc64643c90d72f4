import pytest

from presburger_udpda.base import turns
from presburger_udpda.base.errors import TooLarge
from presburger_udpda.base.work import Work


def test_the_last_step_is_allowed_and_an_overdrawn_meter_stays_so():
    work = Work(10, "too many")
    work.spend(9)
    work.spend()
    for steps in (1, 0):
        with pytest.raises(TooLarge, match="too many"):
            work.spend(steps)


def test_requiring_spends_nothing_and_allowing_adds():
    work = Work(10, "too many")
    work.require(10)
    with pytest.raises(TooLarge):
        work.require(11)
    work.allow(5)
    assert work.left == 15


@pytest.mark.parametrize("interruptible", [False, True])
def test_a_deadline_ends_only_an_interruptible_computation(interruptible):
    work, finished = Work(10**9, "too many", interruptible=interruptible), False
    with turns.at_most(-1):
        for _ in range(100):
            work.spend(100)
        finished = True
    assert finished != interruptible
