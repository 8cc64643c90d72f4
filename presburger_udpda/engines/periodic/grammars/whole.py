"""A whole grammar on bitsets, which is indifferent to how entangled its rules are."""

from gmpy2 import mpz

from ....base.walk import postorder
from ....terms.grammars import Grammar
from .fixpoint import Fixpoint
from .normal_form import normalise


class WholeGrammar:
    """The set of a trim grammar is `offset + stride·S`, and `below` gives the start of `S`."""

    def __init__(self, grammar: Grammar) -> None:
        self.empty = not grammar.rules
        if not self.empty:
            self.offset, self.stride, groups = normalise(grammar)
            heads = postorder([0], lambda head: (s for rule in groups[head] for s, _ in rule.body))
            self._fixpoint = Fixpoint([rule for head in heads for rule in groups[head]], {})

    def below(self, size: int) -> mpz:
        return self._fixpoint.below(0, size)
