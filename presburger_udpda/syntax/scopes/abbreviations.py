"""`let f(x, y) = …`, and blocks with parameters such as `grammar Trees(k) { … }`.

A call reads the body anew, so an argument may be any number, term, set or word.
"""

from collections.abc import Collection, Iterator, Mapping

from ...base.records import record
from ...formats.text import did_you_mean
from ..parsing.parser import Token, Tree, start_of, subtrees, tokens
from ..parsing.source import Source
from .functions import no_function

MAX_EXPANSIONS = 100_000


@record
class Abbreviation:
    parameters: tuple[str, ...]
    body: Tree
    calls: Mapping[str, "Abbreviation"]  # a later one may take the name of a built-in function


def parameters_of(definition: Tree) -> list[Token]:
    """Return the parameters of a definition, if it has any."""
    return [token for token in tokens(definition)[2:] if token.type == "NAME"]


def _uses(root: Tree) -> Iterator[tuple[str, Token]]:
    """Yield each name that a tree takes from outside, as a "call", a "name" or a rule's "symbol"."""
    pending = [(root, frozenset[str]())]
    while pending:
        part, local = pending.pop()
        children, words = subtrees(part), tokens(part)
        if part.data == "call":
            yield "call", words[0]
        elif part.data in ("name", "selected", "item") and words and words[0] not in local:
            if words[0].type in ("NAME", "LOCAL"):
                yield "name" if words[0].type == "NAME" else "symbol", words[0]
        elif part.data == "comprehension":
            pending += [(children[2], local | {*map(str, tokens(children[0])[:1])}), (children[1], local)]
            continue
        elif children and children[-1].data == "loop":  # its variables are seen by the term before it
            children = [*subtrees(children[-1]), *children[:-1]]
        seen = []
        for child in children:
            seen.append((child, local))
            local |= {*map(str, tokens(child)[::2])} if child.data == "binder" else set()
        pending += reversed(seen)


def names_used(tree: Tree) -> list[str]:
    """Return the names that a tree may take from outside, those of functions too."""
    return list(dict.fromkeys(str(name) for _, name in _uses(tree)))


def abbreviation(
    tree: Tree,
    source: Source,
    names: Collection[str],
    earlier: Mapping[str, Abbreviation],
    built_in: Collection[str],
) -> Abbreviation:
    """Return what a definition with parameters defines.

    The names in the body are looked up now, so that it cannot reach a later definition, or itself.
    """
    defined, parameters = tokens(tree)[1], parameters_of(tree)
    body = subtrees(tree)[0] if tree.data == "abbreviation" else tree
    for index, name in enumerate(parameters):
        if name in parameters[:index] or name in ("N", "Z", "ℕ", "ℤ"):
            raise source.error(start_of(name), f"'{name}' is taken here; choose another name")
    calls, functions = {}, [*earlier, *built_in]
    for use, name in _uses(body):
        if use == "call" and name not in functions:
            message = f"'{name}' cannot use itself" if name == defined else no_function(name, functions)
            raise source.error(start_of(name), message)
        if use == "call" and name in earlier:
            calls[str(name)] = earlier[name]
        if use == "name" and name not in parameters and name not in names:
            hint = did_you_mean(name, [*parameters, *names]) or "; define a name before its use"
            raise source.error(start_of(name), f"'{name}' is not defined{hint}")
    return Abbreviation(tuple(map(str, parameters)), body, calls)
