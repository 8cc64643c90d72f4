"""Builds parsers from the Lark grammars in `grammar/`, and keeps their tables in the user's cache."""

import os
from contextlib import suppress
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from lark import Lark

_PACKAGE = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))


def grammar_text(name: str) -> str:
    """Return the text of `grammar/NAME.lark`."""
    path = os.path.join(_PACKAGE, "grammar", f"{name}.lark")  # in a wheel
    if not os.path.exists(path):
        path = os.path.join(_PACKAGE, "..", "grammar", f"{name}.lark")  # in a checkout
    with open(path, encoding="utf-8") as file:
        return file.read()


def cache_file(name: str) -> str | None:
    """Return a path in the user's own cache, or None if there is no cache.

    A shared directory would not do, because loading a pickle can run code.
    """
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    folder = os.path.join(home, "presburger-udpda")
    with suppress(OSError):
        if os.path.isabs(folder):
            os.makedirs(folder, mode=0o700, exist_ok=True)
            return os.path.join(folder, name)
    return None


def lalr_parser(name: str, **options: Any) -> "Lark":
    """Return Lark's parser for `grammar/NAME.lark`. The options are Lark's own."""
    from lark import Lark

    return Lark(grammar_text(name), parser="lalr", cache=cache_file(f"{name}-parser") or False, **options)
