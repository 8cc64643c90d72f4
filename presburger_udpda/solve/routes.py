"""The table of engines, and the routes that a worker can take through them."""

from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Literal, NamedTuple, TypeAlias

if TYPE_CHECKING:  # the parent process reads this table, and needs no engine
    from ..engines.interface import Engine

Team: TypeAlias = Literal["direct", "boxes", "polyhedra", "smt"]


class Row(NamedTuple):
    """The engine `engines.NAME.engine.CLASS`. The engines of one team share a process."""

    name: str
    class_name: str
    team: Team


ENGINES = (
    Row("slp", "SlpEngine", "direct"),
    Row("periodic", "PeriodicEngine", "direct"),
    Row("matrix", "MatrixEngine", "direct"),
    Row("sat", "SatEngine", "direct"),
    Row("lattice", "LatticeEngine", "boxes"),
    Row("enumeration", "EnumerationEngine", "boxes"),
    Row("barvinok", "BarvinokEngine", "boxes"),
    Row("isl", "IslEngine", "polyhedra"),
    Row("smt", "SmtEngine", "smt"),
)
"""From the most special to the most general. An answer that took several engines is credited to the last."""

NAMES = tuple(row.name for row in ENGINES)


@cache
def engine(name: str) -> "Engine":
    """Return this process's instance of an engine, which is imported on first use."""
    module = import_module(f"..engines.{name}.engine", __package__)
    made: Engine = getattr(module, ENGINES[NAMES.index(name)].class_name)()
    return made


class Route(NamedTuple):
    """The engines of one process. `helpers` get the first try at what a formula asks of whole sets."""

    engines: tuple[str, ...]
    helpers: tuple[str, ...] = ()


def alone(name: str) -> Route:
    return Route((name,))


def members(team: Team) -> tuple[str, ...]:
    return tuple(row.name for row in ENGINES if row.team == team)


DIRECT = Route(members("direct"))
"""The engines that can see what a step costs, and decline rather than hang."""

EVERY = Route(NAMES)
"""All in one process, for work that is not raced."""
