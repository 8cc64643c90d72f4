"""Thresholds that send small sets down the paths which the periodic engine keeps for large ones."""

import budgets
from hypothesis import strategies as st


def engine_budget(**values):
    return budgets.named("engines.periodic", **values)


def core_budget(**values):
    return budgets.named("algebra", **values)


# Chance seldom shrinks all of these at once, and only then does a small set stay lazy.
LAZIEST = engine_budget(
    SHORT_SEGMENT=0,
    CLOSURE_BITS=0,
    EAGER_BITS=0,
    CHEAP_COMBS=0,
    SPARSE_COMBS=0,
    LEAPFROG_ROUNDS=0,
    FIRST_WINDOW=2,
)
_shrunk = budgets.shrunk("engines.periodic", "algebra", "base")
forced = _shrunk | _shrunk.map(lambda chosen: chosen | LAZIEST)
any_thresholds = st.just({}) | forced
