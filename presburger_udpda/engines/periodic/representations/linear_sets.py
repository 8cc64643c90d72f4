"""Pieces that know how they are generated."""

import sys
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from ....algebra import budget as core_budget
from ....base.turns import checkpoint
from .. import budget
from .piece import Piece

if TYPE_CHECKING:
    from .tables import Table


class LinearSet(Piece):
    """The sums of one start and any generators, both ascending. `contains` is right on the whole line."""

    starts: Sequence[int] = (0,)
    generators: Sequence[int]
    conductor: int  # from here on, membership depends only on the residue modulo the generators' gcd

    def key(self) -> object:
        return self.starts, self.generators

    @property
    def table_steps(self) -> int | None:
        """What `table` still costs, if there is room for it."""
        if "table" in vars(self):
            return 0
        modulus, greatest = self.generators[0], self.generators[-1]
        entries = modulus * (1 if self.starts[-1] + modulus * greatest < 1 << 59 else core_budget.LONG_ENTRY)
        if entries > core_budget.MAX_TABLE_ENTRIES:
            return None
        setup = budget.TABLE_STEPS + budget.NUMPY_STEPS * ("numpy" not in sys.modules)
        return setup + entries * len(self.generators[:modulus]) // core_budget.ENTRIES_PER_STEP

    @cached_property
    def table(self) -> "Table":
        checkpoint((self.table_steps or 0) / 1e6)
        from .tables import Table

        return Table([self.starts], self.starts[-1], self.generators)
