"""Builds parsers from the Lark grammars in `grammar/`."""

import os
from contextlib import suppress
from typing import Any

from lark import Lark

_PACKAGE = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))


def _cache_file(name: str) -> str | bool:
    """The parse tables are a pickle, so they go in the user's own cache, not in a shared directory."""
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    folder = os.path.join(home, "presburger-udpda")
    with suppress(OSError):
        if os.path.isabs(folder):
            os.makedirs(folder, mode=0o700, exist_ok=True)
            return os.path.join(folder, f"{name}-parser")
    return False


def lalr_parser(name: str, **options: Any) -> Lark:
    """For `grammar/NAME.lark`, with Lark's own options."""
    path = os.path.join(_PACKAGE, "grammar", f"{name}.lark")  # in a wheel
    if not os.path.exists(path):
        path = os.path.join(_PACKAGE, "..", "grammar", f"{name}.lark")  # in a checkout
    with open(path, encoding="utf-8") as file:
        return Lark(file.read(), parser="lalr", cache=_cache_file(name), **options)
