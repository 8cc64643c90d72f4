"""`let f(x, y) = …`. A call evaluates the body anew, so an argument may be any number, term, set or word."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from ..formats.text import did_you_mean
from .parsing.parser import Tree, start_of, subtrees, tokens
from .parsing.source import Source

MAX_EXPANSIONS = 100_000


class Abbreviation(NamedTuple):
    parameters: tuple[str, ...]
    body: Tree
    calls: Mapping[str, "Abbreviation"]  # a later one may take the name of a built-in function


def abbreviation(
    tree: Tree,
    source: Source,
    names: Collection[str],
    earlier: Mapping[str, Abbreviation],
    built_in: Collection[str],
) -> Abbreviation:
    """The names in the body are looked up now, so that it cannot reach a later definition, or itself."""
    defined, parameters, body = tokens(tree)[1], tokens(tree)[3:-1:2], subtrees(tree)[0]
    for index, name in enumerate(parameters):
        if name in parameters[:index] or name in ("N", "Z", "ℕ", "ℤ"):
            raise source.error(start_of(name), f"'{name}' is taken here; choose another name")
    calls, functions = {}, [*earlier, *built_in]
    pending = [(body, frozenset(map(str, parameters)))]
    while pending:
        part, local = pending.pop()
        binders = [child for child in subtrees(part) if child.data == "binder"]
        local |= {str(name) for binder in binders for name in tokens(binder)[::2]}
        local |= (
            {str(tokens(subtrees(part)[0])[0])}
            if part.data == "comprehension" and tokens(subtrees(part)[0])
            else set()
        )
        if part.data == "call" and (called := tokens(part)[0]) not in functions:
            problem = (
                "cannot use itself"
                if called == defined
                else f"is not a function{did_you_mean(called, functions)}"
            )
            raise source.error(start_of(called), f"'{called}' {problem}")
        if part.data == "call" and called in earlier:
            calls[str(called)] = earlier[called]
        if part.data in ("name", "selected") and (used := tokens(part)[0]) not in local and used not in names:
            hint = did_you_mean(used, [*local, *names]) or "; define a name before its use"
            raise source.error(start_of(used), f"'{used}' is not defined{hint}")
        pending += [(child, local) for child in reversed(subtrees(part))]
    return Abbreviation(tuple(map(str, parameters)), body, calls)
