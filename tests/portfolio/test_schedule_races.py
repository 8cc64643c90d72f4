"""What a race does with its lanes: one simplification for all, and the reason for an `unknown`."""

import pytest
from helpers import spec

from presburger_udpda.logic.simplify import simplification
from presburger_udpda.portfolio import races
from presburger_udpda.portfolio.workers.supervisor import Limits, Supervisor
from presburger_udpda.portfolio.workers.worker import Stopped
from presburger_udpda.terms.results import Outcome

FORMULA = spec("check exists x, y in [0, 99]: 7*x + 11*(y div 3) == 100").statements[0].question
SETS = spec("check 2*N + 3*N subset N").statements[0].question
NO_BID = Stopped("the smt engine takes every set and formula", "kind")
BOX = Stopped("the box is too large; try --engine auto", "size")
LATE = Limits(5).out_of_time()


class Scripted(Supervisor):
    def __init__(self, race):
        super().__init__()
        self.race = lambda lanes, *_: race(lanes)


@pytest.mark.parametrize(
    ("question", "results", "cause", "reason"),
    [
        (FORMULA, [NO_BID, BOX, BOX, NO_BID], "size", "the box is too large; try smaller numbers, or tighter bounds"),
        (FORMULA, [BOX, BOX, LATE, NO_BID], "time", "timeout after 5 s; try a longer timeout"),
        (SETS, [BOX, LATE], "time", "timeout after 5 s; the box is too large; try a longer timeout"),
        (SETS, [Stopped("it is wide; try less", "size"), NO_BID], "size", "it is wide; try less"),
        (SETS, [NO_BID, NO_BID], "kind", "no engine has a method for this question; try bounds on its variables and sets"),
    ],
)  # fmt: skip
def test_an_unknown_says_what_was_too_large_and_what_to_try(question, results, cause, reason):
    outcome = races.decide(Scripted(lambda _: results), question, Limits())
    assert (outcome.verdict, outcome.cause, outcome.reason) == ("unknown", cause, reason)


def test_only_the_first_lane_simplifies(monkeypatch):
    shared = []
    monkeypatch.setattr("presburger_udpda.portfolio.lanes.share", shared.append)

    def in_turn(lanes):
        results = [lanes[0].job.function(*lanes[0].job.arguments)]
        monkeypatch.setattr(simplification, "_simplified", None)
        jobs = [lane.building_on(*shared) for lane in lanes if lane.building_on]
        results += [job.function(*job.arguments) for job in jobs]
        assert len(jobs) == 2
        assert all(7 * r.witness["x"] + 11 * (r.witness["y"] // 3) == 100 for r in results)
        return [*results, None]

    assert races.decide(Scripted(in_turn), FORMULA, Limits()).verdict == "holds"


def test_a_fault_in_comparing_two_sets_is_a_fault_of_the_cross_check():
    def race(lanes):
        if lanes[0].job.arguments[0] is not shown:
            return [Stopped("internal fault: sabotage"), *[None] * (len(lanes) - 1)]
        answers = [Outcome("shown", "periodic", value=shown.set), Outcome("shown", "smt", value=shown.set)]
        return [*answers, *[NO_BID] * (len(lanes) - 2)]

    shown = spec("show 2*N + 3*N").statements[0].question
    outcome = races.decide(Scripted(race), shown, Limits(), cross_check=True)
    assert (outcome.fault, outcome.reason) == (True, "internal fault: sabotage")
