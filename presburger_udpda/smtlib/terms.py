"""From Z3's syntax trees to formulas. Anything outside linear integer arithmetic is declined."""

from collections.abc import Callable
from itertools import combinations, pairwise
from typing import Any, TypeAlias

import z3

from ..model import formulas
from ..model.errors import Undecided
from ..model.formulas import TRUE, Formula, all_of, any_of, at_most, equal, negate
from ..model.linear import Linear, Variable, divided, term, total, variable
from ..model.numbers import from_digits
from ..model.walk import Steps, each, run

_Cases: TypeAlias = list[tuple[Formula, Linear]]
"""An integer term that may hold `ite`: its value under each of some conditions that exclude one another."""

_MAX_CASES = 16
_RELATIONS: dict[int, Callable[[Linear, Linear], Formula]] = {
    z3.Z3_OP_LE: at_most,
    z3.Z3_OP_GE: lambda a, b: at_most(b, a),
    z3.Z3_OP_LT: lambda a, b: at_most(a + 1, b),
    z3.Z3_OP_GT: lambda a, b: at_most(b + 1, a),
    z3.Z3_OP_EQ: equal,
    z3.Z3_OP_DISTINCT: lambda a, b: negate(equal(a, b)),
}


def _declined(what: object) -> Undecided:
    return Undecided(f"the script has {what}, which is left to Z3")


class Reader:
    """A Boolean constant or variable `p` is read as an integer, and as `p ≥ 1` where it is used."""

    def __init__(self) -> None:
        self.constants: dict[tuple[str, bool], Variable] = {}  # by name, and whether it is Boolean

    def read(self, script: str) -> Formula:
        """The conjunction of the assertions in force at the end of a script."""
        try:
            assertions = list(z3.parse_smt2_string(script, ctx=z3.Context()))
        except z3.Z3Exception:
            raise _declined("an error") from None
        memo: dict[int, Any] = {}
        return all_of(run(each(self._read(assertion, (), memo) for assertion in assertions)))

    def _read(self, node: Any, bound: tuple[Variable, ...], memo: dict[int, Any]) -> Steps[Any]:
        """A `Formula` or `_Cases`. The memo belongs to one quantifier, since Z3 numbers bound variables."""
        key = node.get_id()
        if key in memo:
            return memo[key]
        if not (z3.is_bool(node) or z3.is_int(node)):
            raise _declined(f"a term of sort {node.sort()}")
        if z3.is_quantifier(node):
            fresh = tuple(variable(node.var_name(i)) for i in range(node.num_vars()))
            body = yield self._read(node.body(), bound + fresh, {})
            found: Any = (
                formulas.exists(fresh, body)
                if node.is_exists()
                else negate(formulas.exists(fresh, negate(body)))
            )
        elif z3.is_var(node):
            found = _use(bound[-1 - z3.get_var_index(node)], node)
        elif z3.is_int_value(node):
            found = [(TRUE, Linear(from_digits(node.as_string())))]
        elif z3.is_const(node) and node.decl().kind() == z3.Z3_OP_UNINTERPRETED:
            name = node.decl().name()
            found = _use(self.constants.setdefault((name, z3.is_bool(node)), variable(name)), node)
        else:
            arguments = yield each(self._read(child, bound, memo) for child in node.children())
            found = _apply(node.decl().kind(), node.decl().name(), arguments)
        memo[key] = found
        return found


def _use(unknown: Variable, node: Any) -> Formula | _Cases:
    return at_most(Linear(1), term(unknown)) if z3.is_bool(node) else [(TRUE, term(unknown))]


def _combined(arguments: list[_Cases]) -> list[tuple[Formula, list[Linear]]]:
    found: list[tuple[Formula, list[Linear]]] = [(TRUE, [])]
    for cases in arguments:
        if len(cases) == 1:
            for _, values in found:
                values.append(cases[0][1])
        else:
            found = [(all_of([a, b]), [*values, value]) for a, values in found for b, value in cases]
        if len(found) > _MAX_CASES:
            raise _declined("many nested `ite`")
    return found


def _apply(kind: int, name: str, arguments: list[Any]) -> Formula | _Cases:
    if not arguments or isinstance(arguments[-1], Formula):
        return _connective(kind, name, arguments)
    if kind == z3.Z3_OP_ITE:
        condition, then, otherwise = arguments
        return [
            (all_of([c, inner]), v)
            for c, cases in ((condition, then), (negate(condition), otherwise))
            for inner, v in cases
        ]
    if kind == z3.Z3_OP_UNINTERPRETED or any(isinstance(argument, Formula) for argument in arguments):
        raise _declined(f"the function `{name}`")
    if kind in _RELATIONS:
        pairs = combinations(arguments, 2) if kind == z3.Z3_OP_DISTINCT else pairwise(arguments)
        return all_of(
            any_of(all_of([c, _RELATIONS[kind](*sides)]) for c, sides in _combined(list(pair)))
            for pair in pairs
        )
    if name == "abs":
        return [(all_of([c, at_most(Linear(s < 0), v * s)]), v * s) for c, v in arguments[0] for s in (1, -1)]
    return [(condition, _arithmetic(kind, name, values)) for condition, values in _combined(arguments)]


def _connective(kind: int, name: str, parts: list[Formula]) -> Formula:
    match kind:
        case z3.Z3_OP_TRUE | z3.Z3_OP_AND:
            return all_of(parts)
        case z3.Z3_OP_FALSE | z3.Z3_OP_OR:
            return any_of(parts)
        case z3.Z3_OP_NOT:
            return negate(parts[0])
        case z3.Z3_OP_IMPLIES:
            return any_of([*map(negate, parts[:-1]), parts[-1]])
        case z3.Z3_OP_ITE:
            return formulas.choice(*parts)
        case z3.Z3_OP_EQ:
            return all_of(formulas.iff(a, b) for a, b in pairwise(parts))
        case z3.Z3_OP_XOR | z3.Z3_OP_DISTINCT if len(parts) == 2:
            return negate(formulas.iff(*parts))
    raise _declined(f"`{name}`")


def _arithmetic(kind: int, name: str, values: list[Linear]) -> Linear:
    match kind:
        case z3.Z3_OP_ADD:
            return total(values)
        case z3.Z3_OP_SUB:
            return values[0] - total(values[1:])
        case z3.Z3_OP_UMINUS:
            return -values[0]
        case z3.Z3_OP_MUL if sum(bool(value.terms) for value in values) <= 1:
            *factors, product = sorted(values, key=lambda value: bool(value.terms))
            for factor in factors:
                product *= factor.constant
            return product
        case z3.Z3_OP_IDIV | z3.Z3_OP_MOD if len(values) == 2 and values[1].constant and not values[1].terms:
            return divided(values[0], values[1].constant, remainder=kind == z3.Z3_OP_MOD)
    raise _declined(f"`{name}` other than in a linear term")
