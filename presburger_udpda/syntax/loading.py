"""The `load` statement."""

import os

from ..model.errors import InvalidInput
from ..model.sets import SetExpr
from .expressions import unquote
from .parser import Tree, start_of, subtrees, tokens
from .source import Source


def loaded(tree: Tree, source: Source, folder: str) -> SetExpr:
    from ..formats.jflap import load

    file, *by_empty_stack = tokens(tree)[3:]
    projection = [token for part in subtrees(tree) for token in tokens(part)]
    try:
        loaded, warnings = load(
            os.path.join(folder, unquote(file)),
            lengths=projection == ["lengths"],
            count=unquote(projection[1]) if len(projection) == 2 else None,
            empty_stack=bool(by_empty_stack),
        )
    except InvalidInput as error:
        raise source.error(start_of(file), f"{unquote(file)}: {error}") from None
    for warning in warnings:
        source.warn(start_of(file), f"{unquote(file)}: {warning}")
    return loaded
