"""What one case of the parameters adds to a sum, an extreme or a set of values."""

from collections.abc import Sequence
from typing import NamedTuple

from ...terms import formulas
from ...terms.derived import comprehension
from ...terms.formulas import Formula, all_of
from ...terms.linear import Variable, term, variable
from ...terms.sets import SetExpr
from .choices import Branches, claim_about


class Portion(NamedTuple):
    """The values that a term takes in one case, at the points that satisfy a condition."""

    variables: Sequence[Variable]
    condition: Formula
    branches: Branches

    def as_set(self, sign: int = 1) -> SetExpr:
        """Return the natural numbers among the values times a sign."""
        first, n = self.branches[0], variable("n")
        for own in self.variables if len(self.branches) == 1 else ():
            if first.value * sign == term(own):
                return comprehension(
                    own, formulas.exists([v for v in self.variables if v is not own], self.condition)
                )
        takes = claim_about(self.branches, lambda value: formulas.equal(term(n), value * sign))
        return comprehension(n, formulas.exists(self.variables, all_of([self.condition, takes])))
