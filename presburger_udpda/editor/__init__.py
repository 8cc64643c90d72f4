"""Help in writing specs: the language server, the notebook magic and the Pygments lexer. Private.

Suppose that someone has typed `let E = 2*N  show min E`. The text is read in two ways:

- `outline` looks only at its shape, at once and even if it is half written. It finds that the second `E`
  refers to the first. That is enough for colours, for `completion`, and for `highlighting` with Pygments.
- `findings` reads it as `udpda check` does, in a worker, which gives the errors and the questions. Then
  `background` solves `show min E`, and `descriptions` words the result as `= 0`.

`documents` turns both into the protocol's terms, and `server` sends them. `notebook` is the `%%unary` magic.
"""

from typing import Any


def load_ipython_extension(shell: Any) -> None:
    """IPython calls this for `%load_ext`."""
    from .notebook import Cells

    shell.register_magic_function(Cells(shell).unary, "cell", "unary")
