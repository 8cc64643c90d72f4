"""Reads any SMT-LIB assertions as a formula of linear integer arithmetic that they imply.

Program verifiers surround an arithmetical goal with axioms about functions, arrays and products. If the
formula from here is unsatisfiable, so are the assertions. If it is satisfiable, nothing follows.

1. An outermost `exists`, or a `forall` under a negation, gets a new constant for each of its variables
   (Skolemisation). This brings the terms of a negated goal out from under its quantifier.
2. A foreign term without bound variables, such as `(select cells 3)`, becomes a new variable, the same one
   wherever the term occurs (variable abstraction). Any model of the assertions gives that variable a value.
3. A foreign term with bound variables makes the whole quantified formula around it foreign, and that becomes
   a Boolean variable. This is how an axiom that cannot be read is dropped.

Labels, which only name parts of a formula, are ignored.
"""

from collections.abc import Sequence
from typing import Any

import z3

from ..base.walk import Steps, each, run
from ..terms.formulas import Formula, all_of, any_of, negate
from ..terms.linear import Variable
from .smtlib import Foreign, Reader, Scope, is_arithmetical


def weakened(assertions: Sequence[Any]) -> tuple[Formula, tuple[Variable, ...]]:
    """Return a formula that has a model if the parsed assertions do, and its free variables."""
    formula = _Weakener().weakened(assertions)
    return formula, tuple(sorted(formula.free, key=lambda variable: variable.serial))


class _Weakener(Reader):
    def __init__(self) -> None:
        super().__init__()
        self._outer_memo: dict[tuple[int, bool], Formula] = {}
        self._made: list[Any] = []  # Z3 would give the number of a freed tree to another

    def weakened(self, assertions: Sequence[Any]) -> Formula:
        parts = run(each(self._outer(node, True) for node in assertions))
        return all_of([*self._top.facts, *parts])

    def _outer(self, node: Any, positive: bool) -> Steps[Formula]:
        """Return the reading of a closed formula, or of its negation, that no negation encloses."""
        key = node.get_id(), positive
        if key not in self._outer_memo:
            self._outer_memo[key] = yield from self._outer_anew(node, positive)
        return self._outer_memo[key]

    def _outer_anew(self, node: Any, positive: bool) -> Steps[Formula]:
        found: Formula
        if z3.is_quantifier(node) and node.is_exists() == positive:
            found = yield self._outer(self._skolemised(node), positive)
        elif z3.is_not(node) or z3.is_app_of(node, z3.Z3_OP_LABEL):
            found = yield self._outer(node.arg(0), positive != z3.is_not(node))
        elif z3.is_and(node) or z3.is_or(node) or z3.is_implies(node):
            parts = node.children()
            premises = len(parts) - 1 if z3.is_implies(node) else 0
            read = yield each(self._outer(part, positive != (i < premises)) for i, part in enumerate(parts))
            found = all_of(read) if z3.is_and(node) == positive else any_of(read)
        else:
            found = yield self._read(node, self._top)
            found = found if positive else negate(found)
        return found

    def _skolemised(self, node: Any) -> Any:
        """Return the body of a closed quantifier, with new constants for its variables."""
        names = [f"{node.var_name(i)}|{len(self._made)}|{i}" for i in range(node.num_vars())]
        constants = [z3.Const(name, node.var_sort(i)) for i, name in enumerate(names)]
        self._made.append(z3.substitute_vars(node.body(), *reversed(constants)))
        return self._made[-1]

    def _read_anew(self, node: Any, scope: Scope) -> Steps[Any]:
        """Return a tree's reading, or raise `Foreign` if it has a foreign term with a bound variable."""
        if z3.is_app_of(node, z3.Z3_OP_LABEL):
            return (yield self._read(node.arg(0), scope))
        closed = scope is self._top or z3.Z3_is_ground(node.ctx_ref(), node.as_ast())
        if closed and scope is not self._top and is_arithmetical(node):
            return (yield self._read(node, self._top))
        if not closed or not is_arithmetical(node):
            return (yield from super()._read_anew(node, scope))
        try:
            if z3.is_quantifier(node):  # an exception ends a whole `run`, so this gets one of its own
                return run(super()._read_anew(node, scope))
            if all(map(is_arithmetical, node.children())):
                return (yield from super()._read_anew(node, scope))
        except Foreign:
            pass
        return self._constant(f"|{node.get_id()}", node)
