"""Exact answers about sets of natural numbers.

The names in `__all__` are the public API; every submodule is private. They are imported on first use,
which keeps the command quick to start.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .api.builders import (
        Grammar,
        automaton,
        from_library,
        indicator,
        interval,
        load,
        numbers,
        pattern,
        regex,
    )
    from .api.claims import Claim
    from .api.languages import Language
    from .api.natsets import N, NatSet, plot
    from .api.quantifiers import exists, forall, such_that, variables
    from .api.ranging import Points, count, gcd, lcm, maximum, minimum, where
    from .api.results import Result, UnknownError
    from .api.running import Options, using
    from .api.specs import Spec
    from .api.terms import Term
    from .api.word_sets import WordSet, numerals
    from .api.words import Word
    from .syntax.parsing.source import SpecError
else:
    _HOMES = {
        "api.builders": "Grammar automaton from_library indicator interval load numbers pattern regex",
        "api.claims": "Claim",
        "api.languages": "Language",
        "api.natsets": "N NatSet plot",
        "api.quantifiers": "exists forall such_that variables",
        "api.ranging": "Points count gcd lcm maximum minimum where",
        "api.results": "Result UnknownError",
        "api.running": "Options using",
        "api.specs": "Spec",
        "api.terms": "Term",
        "api.word_sets": "WordSet numerals",
        "api.words": "Word",
        "syntax.parsing.source": "SpecError",
    }

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names.split():
                return getattr(import_module(f".{home}", __name__), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return list(__all__)


def load_ipython_extension(shell: object) -> None:
    """For `%load_ext presburger_udpda`, which adds the `%%unary` cell magic."""
    import_module(".editor", __name__).load_ipython_extension(shell)


__all__ = [
    "Claim",
    "Grammar",
    "Language",
    "N",
    "NatSet",
    "Options",
    "Points",
    "Result",
    "Spec",
    "SpecError",
    "Term",
    "UnknownError",
    "Word",
    "WordSet",
    "automaton",
    "count",
    "exists",
    "forall",
    "from_library",
    "gcd",
    "indicator",
    "interval",
    "lcm",
    "load",
    "maximum",
    "minimum",
    "numbers",
    "numerals",
    "pattern",
    "plot",
    "regex",
    "such_that",
    "using",
    "variables",
    "where",
]
