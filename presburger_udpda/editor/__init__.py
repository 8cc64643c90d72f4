"""Help in writing specs: the language server, the notebook magic and the Pygments lexer. Private."""

from typing import Any


def load_ipython_extension(shell: Any) -> None:
    """IPython calls this for `%load_ext`."""
    from .notebook import Cells

    shell.register_magic_function(Cells(shell).unary, "cell", "unary")
