"""The common base of the pieces that know their generators."""

import sys
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from ....algebra import budget as core_budget
from ....base.turns import checkpoint
from .. import budget
from .piece import Piece

if TYPE_CHECKING:
    from .tables import AperyTable


class LinearSet(Piece):
    """The sums of one start and any generators: a numerical semigroup, or an ideal of one.

    Both lists ascend. Unlike that of other pieces, `contains` is right for every integer.
    """

    starts: Sequence[int] = (0,)
    generators: Sequence[int]
    conductor: int  # from here on, membership depends only on the residue modulo the generators' gcd

    def key(self) -> object:
        return self.starts, self.generators

    @property
    def table_steps(self) -> int | None:
        """The steps that building `table` would still cost, or None if it would be too large."""
        if "table" in vars(self):
            return 0
        modulus, greatest = self.generators[0], self.generators[-1]
        entries = modulus * (1 if self.starts[-1] + modulus * greatest < 1 << 59 else core_budget.LONG_ENTRY)
        if entries > core_budget.MAX_TABLE_ENTRIES:
            return None
        setup = budget.TABLE_STEPS + budget.NUMPY_STEPS * ("numpy" not in sys.modules)
        return setup + entries * len(self.generators[:modulus]) // core_budget.ENTRIES_PER_STEP

    @cached_property
    def table(self) -> "AperyTable":
        """The same set as a table, which is built at the first use."""
        checkpoint((self.table_steps or 0) / 1e6)
        from .tables import AperyTable

        return AperyTable([self.starts], self.starts[-1], self.generators)
