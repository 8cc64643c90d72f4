from contextlib import suppress
from math import inf

import pytest

from presburger_udpda.base import turns
from presburger_udpda.base.errors import TooLarge
from presburger_udpda.base.methods import credit, recording


def endless():
    while True:
        with suppress(TooLarge):
            turns.checkpoint()


def refuse():
    raise TooLarge("no")


def test_a_rival_overtakes_a_method_that_never_ends():
    def slow():
        turns.checkpoint(0.01)
        return 7

    assert turns.race(endless, turns.Rival(slow)) == 7
    assert turns.race(lambda: turns.race(endless, turns.Rival(endless)), turns.Rival(slow)) == 7


def test_the_main_method_outlasts_its_rivals():
    def main():
        turns.checkpoint(0.02)
        return 7

    assert turns.race(main, turns.Rival(endless)) == turns.race(main, turns.Rival(refuse)) == 7


def test_the_earliest_open_deadline_is_the_time_left():
    with turns.at_most(1000), turns.at_most(10**6):
        assert 0 < turns.time_left() <= 1000
        with turns.at_most(-1):
            assert turns.time_left() == 0
    with pytest.raises(TooLarge), turns.at_most(5):
        refuse()
    assert turns.time_left() == inf


def test_only_the_winner_of_a_race_is_credited():
    def crediting(name, then):
        def method():
            credit(name)
            return then()

        return method

    with recording() as methods:
        rivals = turns.Rival(crediting("declines", refuse)), turns.Rival(crediting("wins", int))
        turns.race(crediting("loses", endless), *rivals)
    assert list(methods) == ["wins"]
    with recording() as methods:
        turns.race(
            crediting("main", lambda: turns.checkpoint(0.02)), turns.Rival(crediting("rival", endless))
        )
    assert list(methods) == ["main"]
