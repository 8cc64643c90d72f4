"""A sum, as the steps of the engine hand it on."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ...terms import formulas
from ...terms.formulas import Atom, Formula, all_of, map_leaves
from ...terms.linear import Linear, Operation, Variable, unknowns_within


class Problem(NamedTuple):
    """The sum of `summand` over the values of `variables` that satisfy `formula`."""

    variables: Sequence[Variable]
    formula: Formula
    summand: Linear

    def where(self, condition: Formula) -> "Problem":
        return self._replace(formula=all_of([condition, self.formula]))

    def rewritten(self, rewrite: Callable[[Linear], Linear]) -> "Problem":
        """Return the problem with a function applied to the summand and to the term of every atom."""
        formula = map_leaves(self.formula, lambda f: f.about(rewrite(f.term)) if isinstance(f, Atom) else f)
        return Problem(self.variables, formula, rewrite(self.summand))

    def operations(self) -> list[Operation]:
        """Return each `div`, `mod` and `xor` of the formula and the summand."""
        terms = (atom.term for atom in formulas.atoms(self.formula))
        return [
            unknown for unknown in unknowns_within(self.summand, *terms) if isinstance(unknown, Operation)
        ]
