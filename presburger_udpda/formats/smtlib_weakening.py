"""Reads any SMT-LIB assertions as a formula of linear integer arithmetic that they imply.

Program verifiers surround an arithmetical goal with axioms about functions, arrays and products. If the
formula from here is unsatisfiable, so are the assertions. If it is satisfiable, nothing follows.

1. An axiom `forall x: f(x) = t`, by which a verifier defines a function, is used to replace each call of `f`
   (macro expansion), and is then dropped.
2. An outermost `exists`, or a `forall` under a negation, gets a new constant for each of its variables
   (Skolemisation). This brings the terms of a negated goal out from under its quantifier.
3. A foreign term without bound variables, such as `(select cells 3)`, becomes a new variable, the same one
   wherever the term occurs (variable abstraction). Any model of the assertions gives that variable a value.
4. A foreign term with bound variables makes the whole quantified formula around it foreign, and that becomes
   a Boolean variable. This is how an axiom that cannot be read is dropped.

Labels, which only name parts of a formula, are ignored.
"""

from collections.abc import Iterator, Sequence
from itertools import permutations
from typing import Any

import z3

from ..base.walk import Steps, each, postorder, run
from ..terms.formulas import Formula, all_of, any_of, negate
from .smtlib import Foreign, Reader, Scope, is_arithmetical


def weakened(assertions: Sequence[Any]) -> Formula:
    """Return a formula that has a model if the parsed assertions do. Its conjuncts keep their order."""
    return _Weakener().weakened(assertions)


class _Weakener(Reader):
    def __init__(self) -> None:
        super().__init__()
        self._outer_memo: dict[tuple[int, bool], Formula] = {}
        self._macros: dict[
            int, tuple[list[int], Any]
        ] = {}  # by function: its arguments' indices, and its body
        self._calls: dict[int, set[int]] = {}  # the functions in the body of each macro
        self._made: list[Any] = []  # Z3 would give the number of a freed tree to another

    def weakened(self, assertions: Sequence[Any]) -> Formula:
        others = [node for node in assertions if not self._take_as_macro(node)]
        parts = run(each(self._outer(node, True) for node in others))
        return all_of([*self._top.facts, *parts])

    def _take_as_macro(self, axiom: Any) -> bool:
        """Note an axiom that defines a new function without recursion, and return whether it is one."""
        if not (z3.is_quantifier(axiom) and axiom.is_forall() and (found := run(_equation(axiom.body())))):
            return False
        call, body = found
        function, indices = call.decl().get_id(), list(map(z3.get_var_index, call.children()))
        if function in self._macros or sorted(indices) != list(range(axiom.num_vars())):
            return False
        calls = {part.decl().get_id() for part in _subtrees(body) if _is_call(part)}
        if function in postorder(calls, lambda callee: self._calls.get(callee, ())):
            return False
        self._macros[function], self._calls[function] = (indices, body), calls
        return True

    def _expanded(self, node: Any) -> Any:
        """Return the body of a macro with the arguments of a call, or None if the tree is no such call."""
        if not _is_call(node) or node.decl().get_id() not in self._macros:
            return None
        indices, body = self._macros[node.decl().get_id()]
        arguments = dict(zip(indices, node.children(), strict=True))
        self._made.append(z3.substitute_vars(body, *(arguments[index] for index in sorted(arguments))))
        return self._made[-1]

    def _outer(self, node: Any, positive: bool) -> Steps[Formula]:
        """Return the reading of a closed formula, or of its negation, that no negation encloses."""
        key = node.get_id(), positive
        if key not in self._outer_memo:
            self._outer_memo[key] = yield from self._outer_anew(node, positive)
        return self._outer_memo[key]

    def _outer_anew(self, node: Any, positive: bool) -> Steps[Formula]:
        found: Formula
        if (expansion := self._expanded(node)) is not None:
            found = yield self._outer(expansion, positive)
        elif z3.is_quantifier(node) and node.is_exists() == positive:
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
        if (expansion := self._expanded(node)) is not None:
            return (yield self._read(expansion, scope))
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


def _is_call(node: Any) -> bool:
    """Return whether a tree applies a declared function to at least one argument."""
    return bool(z3.is_app_of(node, z3.Z3_OP_UNINTERPRETED) and node.num_args())


def _subtrees(root: Any) -> Iterator[Any]:
    """Yield each tree within a tree once."""
    seen, pending = set(), [root]
    while pending:
        if (node := pending.pop()).get_id() not in seen:
            seen.add(node.get_id())
            pending += node.children()
            yield node


def _equation(node: Any) -> Steps[tuple[Any, Any] | None]:
    """Return a call on variables and the term that a formula equates it with, or None if it does not.

    The formula may tell cases apart, as in `(ite (<= 0 x) (= (f x) x) (= (f x) (- x)))`.
    """
    if z3.is_eq(node):
        for call, value in permutations(node.children(), 2):
            if _is_call(call) and all(map(z3.is_var, call.children())):
                return call, value
    elif z3.is_app_of(node, z3.Z3_OP_ITE):
        condition, *branches = node.children()
        then, otherwise = yield each(map(_equation, branches))
        if then and otherwise and then[0].eq(otherwise[0]):
            return then[0], z3.If(condition, then[1], otherwise[1])
    return None
