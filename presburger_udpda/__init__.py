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
    from .api.claims import Claim, Term, exists, forall, such_that, variables
    from .api.languages import Language
    from .api.natsets import N, NatSet, plot
    from .api.results import Result, UnknownError
    from .api.running import Options, using
    from .api.specs import Spec
    from .api.words import Word
    from .syntax.parsing.source import SpecError
else:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        homes = (
            "syntax.parsing.source",
            "api.running",
            "api.builders",
            "api.natsets",
            "api.claims",
            "api.specs",
        )
        return next(vars(m)[name] for home in homes if name in vars(m := import_module(f".{home}", __name__)))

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
    "Result",
    "Spec",
    "SpecError",
    "Term",
    "UnknownError",
    "Word",
    "automaton",
    "exists",
    "forall",
    "from_library",
    "indicator",
    "interval",
    "load",
    "numbers",
    "pattern",
    "plot",
    "regex",
    "such_that",
    "using",
    "variables",
]
