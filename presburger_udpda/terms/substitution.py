"""Puts terms in place of unknowns, inside divisions and quantifiers too."""

from collections.abc import Callable, Mapping

from ..base.walk import postorder
from .formulas import Atom, Exists, Formula, exists, subformulas
from .linear import Linear, Operation, Unknown, Variable, term, unknowns_within, variable


class Substitution:
    """Applies to terms. What several of them share is rebuilt once, so that it stays shared."""

    def __init__(
        self,
        images: Mapping[Unknown, Linear],
        rebuild: Callable[[Operation, list[Linear]], Linear] | None = None,
    ) -> None:
        """`rebuild` makes each operation anew from its new arguments, whether or not they have changed."""
        self._images = dict(images)
        self._rebuild = rebuild
        self._seen = set(images)

    def __call__(self, linear: Linear) -> Linear:
        for unknown in unknowns_within(linear, skip=self._seen):
            self._seen.add(unknown)
            if isinstance(unknown, Operation):
                arguments = [self._shallow(argument) for argument in unknown.arguments()]
                if self._rebuild:
                    self._images[unknown] = self._rebuild(unknown, arguments)
                elif arguments != list(unknown.arguments()):
                    self._images[unknown] = unknown.over(arguments)
        return self._shallow(linear)

    def _shallow(self, linear: Linear) -> Linear:
        return linear.substitute(self._images) if any(u in self._images for u, _ in linear.terms) else linear


def substituted(
    root: Formula,
    images: Mapping[Unknown, Linear],
    rebuild: Callable[[Operation, list[Linear]], Linear] | None = None,
) -> Formula:
    """Return a formula with terms for some unknowns.

    Quantifiers get fresh variables, so that the result can stand beside the original.
    """
    parts = list(subformulas(root))
    fresh: dict[Variable, Variable] = {
        v: variable(v.name) for part in parts if isinstance(part, Exists) for v in part.variables
    }
    apply = Substitution({**images, **{old: term(new) for old, new in fresh.items()}}, rebuild)
    new: dict[Formula, Formula] = {}
    for part in parts:
        operands = [new[operand] for operand in part.operands()]
        if isinstance(part, Atom):
            image = apply(part.term)
            new[part] = part if image is part.term else part.about(image)
        elif isinstance(part, Exists):
            new[part] = exists([fresh[v] for v in part.variables], operands[0])
        else:
            new[part] = part if operands == list(part.operands()) else part.over(operands)
    return new[root]


def renamed_apart(root: Formula) -> Formula:
    """Return an equal formula with fresh variables for its quantifiers.

    An old variable that is also free outside its quantifier stays there.
    """
    new: dict[Formula, Formula] = {}
    for part in postorder([root], lambda f: () if isinstance(f, Exists) else f.operands()):
        new[part] = (
            substituted(part, {})
            if isinstance(part, Exists)
            else part.over([new[p] for p in part.operands()])
        )
    return new[root]
