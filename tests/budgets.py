"""Shrinks the thresholds of every `budget.py`, so that small examples take the paths meant for large ones.

    @answers_at_least(0.8)
    @given(strategies.any_sets, budgets.shrunk("engines.periodic", "algebra"))
    def test_something(a, thresholds):
        with budgets.set_to(thresholds), question("periodic", may_decline=True):
            ...

A threshold is an upper-case name in a `budget.py` whose value is a number, or a tuple of thresholds. It is
known here by its package and name, as in "engines.slp.MAX_RULES", and is found without being listed.

- One whose name begins with `MAX_` is a *limit*, at which a method declines. Limits are shrunk less often.
- A whole number is shrunk as far as 1. Where it may be 0, or must be more, say "at least 0" or "at least 2"
  in the comment on its line. A growth factor, with `GROWTH` in its name, is at least 2 anyway.
- The package must read it as `budget.NAME` each time that it needs it, and keep no copy.
"""

import re
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from hypothesis import strategies as st

import presburger_udpda

PACKAGE = Path(presburger_udpda.__file__).parent
SMALL_VALUES = (0, 1, 0, 2, 4, 16, 64, 2000)


class Threshold(NamedTuple):
    module: object
    name: str
    default: object
    least: int

    @property
    def is_limit(self):
        return self.name.startswith("MAX_")


def _is_numeric(value):
    if isinstance(value, tuple):
        return bool(value) and all(map(_is_numeric, value))
    return isinstance(value, int | float) and not isinstance(value, bool)


def _thresholds_in(path):
    package = ".".join(path.parent.relative_to(PACKAGE).parts)
    module = import_module(f"{PACKAGE.name}.{package}.budget")
    for name, line in re.findall(r"^([A-Z][A-Z_\d]*)\b(.*=.*)", path.read_text("utf-8"), re.MULTILINE):
        if _is_numeric(default := getattr(module, name, None)):
            stated = re.search(r"#.*\b[Aa]t least (\d+)", line)
            least = int(stated[1]) if stated else 2 if "GROWTH" in name else 1
            yield f"{package}.{name}", Threshold(module, name, default, least)


THRESHOLDS = {
    key: found for path in sorted(PACKAGE.rglob("budget.py")) for key, found in _thresholds_in(path)
}


def _smaller(value, small, least):
    """Return a value of the same type, about `small` if the value is a count, and at most half of it."""
    if isinstance(value, tuple):
        return getattr(value, "_make", tuple)(_smaller(part, small, least) for part in value)
    if isinstance(value, float):
        return value * (small + 1) / (small + 16) / 2
    return min(value, max(least, min(small, value // 2)))


def shrunk(*packages, limits=True):
    """Return a strategy for the argument of `set_to`, over these packages and those inside them, or over all.

    Half of the draws shrink a few thresholds, and the others many. With `limits=False` no limit is shrunk.
    A failing draw is reduced to the thresholds that matter.
    """
    prefixes = tuple(f"{package}." for package in packages)
    keys = [
        key
        for key, threshold in THRESHOLDS.items()
        if key.startswith(prefixes or "") and (limits or not threshold.is_limit)
    ]
    assert keys and all(any(key.startswith(prefix) for key in THRESHOLDS) for prefix in prefixes), packages

    return _values_of(keys)


@st.composite
def _values_of(draw, keys):
    """Two random bytes for each threshold tell whether it is shrunk, and how far."""
    share = draw(st.sampled_from([0.15, 0.3, 0.6, 0.95]))
    dice = draw(st.binary(min_size=2 * len(keys), max_size=2 * len(keys)))
    values = {}
    for key, whether, how_far in zip(keys, dice[::2], dice[1::2], strict=True):
        threshold = THRESHOLDS[key]
        if whether >= 256 * (1 - share / (4 if threshold.is_limit else 1)):
            small = SMALL_VALUES[how_far % len(SMALL_VALUES)]
            values[key] = _smaller(threshold.default, small, threshold.least)
    return values


def named(package, **values):
    """Return chosen values for `set_to`, as in `named("engines.slp", MAX_RULES=0)`. Join them with `|`."""
    return {f"{package}.{name}": value for name, value in values.items()}


@contextmanager
def set_to(values):
    """Give thresholds other values within a block."""
    changed = [(THRESHOLDS[key].module, THRESHOLDS[key].name, value) for key, value in values.items()]
    before = [(module, name, getattr(module, name)) for module, name, _ in changed]
    try:
        for setting in changed:
            setattr(*setting)
        yield
    finally:
        for setting in before:
            setattr(*setting)
