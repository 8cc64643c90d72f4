"""Which properties the soak runs next."""

from soak import FORMS, NAMES, next_round

RUNS = [{"test": name, "questions": {f"answered by {name}": 10}} for name in (*NAMES, *FORMS)]
TOTAL = 10 * len(RUNS)


def test_everything_runs_until_the_parts_that_are_behind_can_supply_the_rest():
    assert next_round([], 1, 1) == []
    assert next_round(RUNS, TOTAL + 1, 10) == []
    ahead = RUNS + [run for run in RUNS if run["test"] != "isl"]
    assert next_round(ahead, 2 * TOTAL, 20) == ["isl"]
    assert next_round(ahead, 2 * TOTAL + 1, 20) == []


def test_it_ends_when_both_numbers_are_reached_and_only_answers_count():
    assert next_round(RUNS, TOTAL, 10) is None
    declined = {"test": "more", "questions": {"declined by isl": 99}}
    assert next_round([*RUNS, declined], TOTAL + 1, 10) == []
