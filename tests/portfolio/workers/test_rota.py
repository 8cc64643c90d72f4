"""Whose turn it is."""

from collections import Counter

import pytest

from presburger_udpda.portfolio.workers.rota import Rota


def turns(rota, lanes, cores, count):
    """Return how many of so many turns each lane gets."""
    counts = Counter()
    for _ in range(count):
        chosen = rota.choose(lanes, cores)
        assert len(set(chosen)) == min(cores, len(lanes))
        counts.update(chosen)
        rota.charge(0.025)
    return counts


@pytest.mark.parametrize(
    ("cores", "expected"), [(1, [75, 75, 75, 75]), (2, [100, 100, 100, 300]), (5, [300] * 4), (0, [0] * 4)]
)
def test_the_favoured_lane_keeps_a_core_and_the_others_share_the_rest(cores, expected):
    counts = turns(Rota(favoured=[3]), range(4), cores, 300)
    assert [counts[lane] for lane in range(4)] == pytest.approx(expected, abs=3)


def test_a_latecomer_goes_first_and_the_clock_stands_while_nobody_runs():
    rota = Rota()
    turns(rota, [0], 1, 40)
    turns(rota, [0], 0, 40)
    assert turns(rota, [0, 1], 1, 20) == {1: 20}
    assert rota.clock == pytest.approx(1.5)
