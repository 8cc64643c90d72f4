"""The limits and choices under which a question is asked."""

import re
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from ..base.errors import InvalidInput
from ..solve.routes import NAMES
from .workers.supervisor import Limits

_OPTIONS = {"timeout", "memory", "engine", "cross_check", "explain", "certify", "scheduler"}


class Settings(NamedTuple):
    limits: Limits = Limits()
    engine: str = "auto"
    cross_check: bool = False
    explain: bool = False
    certify: bool = False
    scheduler: str | None = None  # the address of a Dask cluster, for sweeps
    on_progress: Callable[[int, int | None], None] | None = None  # a sweep's cases so far, and all if known

    def updated(self, options: Mapping[str, Any]) -> "Settings":
        if unknown := options.keys() - _OPTIONS:
            raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
        if options.get("engine", "auto") not in ("auto", *NAMES):
            raise InvalidInput(f"the engine is one of auto, {', '.join(NAMES)}")
        if not (seconds := options.get("timeout", self.limits.seconds)) > 0:
            raise InvalidInput("the timeout must be a positive number of seconds")
        return Settings(
            Limits(
                seconds, memory_in_bytes(options["memory"]) if "memory" in options else self.limits.memory
            ),
            options.get("engine", self.engine),
            options.get("cross_check", self.cross_check),
            options.get("explain", self.explain),
            options.get("certify", self.certify),
            options.get("scheduler", self.scheduler),
            self.on_progress,
        )


def memory_in_bytes(size: int | str) -> int:
    """Return a size such as "2G" in bytes. A bare number counts MiB."""
    found = re.fullmatch(r"(\d{1,15})(?:\.(\d{1,6}))?\s*(?:([kmgt])(?:i?b)?)?", str(size).strip().lower())
    if found:
        fraction = found[2] or ""
        total: int = (
            int(found[1] + fraction) * 1024 ** (1 + "kmgt".index(found[3] or "m")) // 10 ** len(fraction)
        )
        if total:
            return total
    raise InvalidInput("the memory limit is a positive size such as 500M or 2G")
