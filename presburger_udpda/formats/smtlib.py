"""Reads SMT-LIB assertions over linear integer arithmetic as formulas. Z3 does the parsing."""

from collections.abc import Callable, Sequence
from itertools import combinations, pairwise, product
from math import prod
from typing import Any, TypeAlias

import z3

from ..base.errors import Undecided
from ..base.numbers import from_digits
from ..base.walk import Steps, each, run
from ..terms import formulas
from ..terms.formulas import TRUE, Formula, all_of, any_of, at_most, equal, negate
from ..terms.linear import Linear, Variable, divided, term, total, variable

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


class Foreign(Undecided):
    """A term is outside linear integer arithmetic. The message names what it is, as a noun phrase."""


def parsed(script: str, terms: Sequence[str] = ()) -> tuple[list[Any], list[Any]]:
    """Return Z3's syntax trees for the assertions of a script, and for some terms over its constants."""
    script += "".join(f"(assert (= {text} {text}))" for text in terms)
    try:
        nodes = list(z3.parse_smt2_string(script, ctx=z3.Context()))
    except z3.Z3Exception:
        raise Undecided("the commands in force do not parse on their own") from None
    count = len(nodes) - len(terms)
    return nodes[:count], [node.arg(0) for node in nodes[count:]]


class Scope:
    """The body of one quantifier, or the whole script.

    Z3 writes a bound variable as a de Bruijn index, so one tree means different things in different scopes.
    Each scope therefore has its own memo.
    """

    def __init__(self, bound: tuple[Variable, ...]) -> None:
        self.bound = bound
        self.memo: dict[int, Any] = {}
        self.helpers: list[Variable] = []  # names for terms that have too many cases
        self.facts: list[Formula] = []  # what fixes their values, and the ranges of Booleans

    def named(self, cases: _Cases) -> Linear:
        """Return one term for some cases: if there are several, a new variable that facts define."""
        if len(cases) == 1:
            return cases[0][1]
        self.helpers.append(variable(f"ite|{len(self.helpers)}"))
        name = term(self.helpers[-1])
        self.facts.append(any_of(all_of([condition, equal(name, value)]) for condition, value in cases))
        return name

    def variable(self, name: str, boolean: bool) -> Variable:
        made = variable(f"{name}|Bool" if boolean else name)
        if boolean:
            self.facts += [at_most(Linear(), term(made)), at_most(term(made), Linear(1))]
        return made

    def combined(self, arguments: list[_Cases]) -> list[tuple[Formula, list[Linear]]]:
        """Return the values of several terms under each combination of their conditions."""
        if prod(map(len, arguments)) > _MAX_CASES:
            return [(TRUE, [self.named(cases) for cases in arguments])]
        return [(all_of(c for c, _ in choice), [v for _, v in choice]) for choice in product(*arguments)]


class Reader:
    """Reads one script. A Boolean unknown `p` becomes an integer from 0 to 1, read as `p ≥ 1`."""

    def __init__(self) -> None:
        self.constants: dict[tuple[str, bool], Variable] = {}  # by name, and whether it is Boolean
        self._top = Scope(())
        self._divisions: dict[tuple[Linear, int, bool], Linear] = {}

    @property
    def variables(self) -> list[Variable]:
        """The free variables. No two have the same name, since ours have a bar and no symbol can."""
        return [*self.constants.values(), *self._top.helpers]

    def read(self, assertions: Sequence[Any], terms: Sequence[Any] = ()) -> tuple[Formula, list[Linear]]:
        """Return the conjunction of some parsed assertions, and some integer terms; or raise `Foreign`."""
        if not all(map(z3.is_int, terms)):
            raise Foreign("an objective that is no integer")
        found, count = (
            run(each(self._read(node, self._top) for node in (*assertions, *terms))),
            len(assertions),
        )
        values = [self._top.named(cases) for cases in found[count:]]
        return all_of([*self._top.facts, *found[:count]]), values

    def _read(self, node: Any, scope: Scope) -> Steps[Any]:
        """Return a `Formula` for a Boolean tree, and `_Cases` for an integer one."""
        key = node.get_id()
        if key not in scope.memo:
            scope.memo[key] = yield from self._read_anew(node, scope)
        return scope.memo[key]

    def _read_anew(self, node: Any, scope: Scope) -> Steps[Any]:
        if not is_arithmetical(node):
            raise Foreign(f"a term of sort {node.sort()}")
        if z3.is_quantifier(node):
            return (yield self._quantified(node, Scope(scope.bound)))
        if z3.is_var(node):
            return _use(scope.bound[-1 - z3.get_var_index(node)], node)
        if z3.is_int_value(node):
            return [(TRUE, Linear(from_digits(node.as_string())))]
        if z3.is_const(node) and node.decl().kind() == z3.Z3_OP_UNINTERPRETED:
            return self._constant(node.decl().name(), node)
        arguments = yield each(self._read(child, scope) for child in node.children())
        return self._apply(node.decl().kind(), node.decl().name(), arguments, scope)

    def _constant(self, name: str, node: Any) -> Formula | _Cases:
        """Return the use of the free variable with some name and a tree's sort."""
        constant = name, z3.is_bool(node)
        if constant not in self.constants:
            self.constants[constant] = self._top.variable(*constant)
        return _use(self.constants[constant], node)

    def _quantified(self, node: Any, scope: Scope) -> Steps[Formula]:
        sorts = [node.var_sort(i).kind() for i in range(node.num_vars())]
        fresh = [scope.variable(node.var_name(i), sort == z3.Z3_BOOL_SORT) for i, sort in enumerate(sorts)]
        scope.bound += tuple(fresh)
        body = yield self._read(node.body(), scope)
        some = all_of([*scope.facts, body if node.is_exists() else negate(body)])
        found = formulas.exists(fresh + scope.helpers, some)
        return found if node.is_exists() else negate(found)

    def _apply(self, kind: int, name: str, arguments: list[Any], scope: Scope) -> Formula | _Cases:
        """Return the value of an operator of Z3 on arguments that have been read."""
        if kind in (z3.Z3_OP_UNINTERPRETED, z3.Z3_OP_RECURSIVE):
            raise Foreign(f"the function `{name}`")
        if not arguments or isinstance(arguments[-1], Formula):
            return _connective(kind, name, arguments)
        if kind == z3.Z3_OP_ITE:
            condition, then, otherwise = arguments
            branches = (condition, then), (negate(condition), otherwise)
            cases = [(all_of([c, inner]), v) for c, branch in branches for inner, v in branch]
            return cases if len(cases) <= _MAX_CASES else [(TRUE, scope.named(cases))]
        if any(isinstance(argument, Formula) for argument in arguments):
            raise Foreign(f"the function `{name}`")
        if kind in _RELATIONS:
            pairs = combinations(arguments, 2) if kind == z3.Z3_OP_DISTINCT else pairwise(arguments)
            return all_of(
                any_of(all_of([c, _RELATIONS[kind](*sides)]) for c, sides in scope.combined(list(pair)))
                for pair in pairs
            )
        if name == "abs" and len(arguments) == 1:
            signs = [(c, v * sign, sign) for c, (v,) in scope.combined(arguments) for sign in (1, -1)]
            return [(all_of([c, at_most(Linear(int(sign < 0)), v)]), v) for c, v, sign in signs]
        return [(c, self._arithmetic(kind, name, values)) for c, values in scope.combined(arguments)]

    def _arithmetic(self, kind: int, name: str, values: list[Linear]) -> Linear:
        match kind:
            case z3.Z3_OP_ADD:
                return total(values)
            case z3.Z3_OP_SUB:
                return values[0] - total(values[1:])
            case z3.Z3_OP_UMINUS:
                return -values[0]
            case z3.Z3_OP_MUL if sum(bool(value.terms) for value in values) <= 1:
                *factors, last = sorted(values, key=lambda value: bool(value.terms))
                return last * prod(factor.constant for factor in factors)
            case z3.Z3_OP_IDIV | z3.Z3_OP_MOD if (
                len(values) == 2 and values[1].constant and not values[1].terms
            ):
                key = values[0], values[1].constant, kind == z3.Z3_OP_MOD
                if key not in self._divisions:  # one unknown, however often and wherever it is written
                    self._divisions[key] = divided(key[0], key[1], remainder=key[2])
                return self._divisions[key]
        raise Foreign(f"`{name}` other than in a linear term")


def is_arithmetical(node: Any) -> bool:
    """Return whether a tree is a Boolean or an integer."""
    return bool(z3.is_bool(node) or z3.is_int(node))


def _use(unknown: Variable, node: Any) -> Formula | _Cases:
    return at_most(Linear(1), term(unknown)) if z3.is_bool(node) else [(TRUE, term(unknown))]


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
    raise Foreign(f"`{name}`")
