"""The `load` statement."""

import os

from ..base.errors import InvalidInput
from ..terms.sets import SetExpr
from .parsing.parser import Tree, start_of, subtrees, tokens
from .parsing.source import Source
from .scopes.expressions import unquote


def loaded(tree: Tree, source: Source, folder: str) -> SetExpr:
    from ..formats.loading import load

    file, *ending = tokens(tree)[3:]
    projection = [token for part in subtrees(tree) for token in tokens(part)]
    try:
        expr, warnings = load(
            os.path.join(folder, unquote(file)),
            unquote(file),
            lengths=projection == ["lengths"],
            count=unquote(projection[1]) if len(projection) == 2 else None,
            start=unquote(ending[1]) if ending[:1] == ["from"] else None,
            empty_stack=ending[:1] == ["by"],
        )
    except InvalidInput as error:
        raise source.error(start_of(file), str(error)) from None
    for warning in warnings:
        source.warn(start_of(file), warning)
    return expr
