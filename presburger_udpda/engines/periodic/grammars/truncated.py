"""The start of a grammar's set, with all rules iterated on bitsets together, however entangled they are."""

from gmpy2 import mpz

from ....base.walk import postorder
from ....terms.grammars import Grammar
from .fixpoint import Fixpoint
from .normal_form import normalise


class TruncatedGrammar:
    """The set of a trim grammar as `offset + stride·S`. Those two exist only if it is not `empty`."""

    def __init__(self, grammar: Grammar) -> None:
        self.empty = not grammar.rules
        if not self.empty:
            self.offset, self.stride, groups = normalise(grammar)
            heads = postorder([0], lambda head: (s for rule in groups[head] for s, _ in rule.body))
            self._fixpoint = Fixpoint([rule for head in heads for rule in groups[head]], {})

    def below(self, size: int) -> mpz:
        """Return the bitset of the members of `S` below `size`."""
        return self._fixpoint.below(0, size)
