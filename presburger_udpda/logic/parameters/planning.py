"""Chooses the parameters of a question: the variables whose values have to be tried one by one."""

from collections.abc import Iterable
from functools import lru_cache
from math import prod
from typing import NamedTuple

from ...algebra.intervals import ANYTHING, Bounds
from ...base.errors import Place, PlacedError
from ...base.walk import Node, postorder
from ...terms.derived import Comprehension
from ...terms.formulas import And, Atom, Formula, Not, Or, conjuncts
from ...terms.languages.word_claims import WordIn
from ...terms.linear import Division, Linear, Opaque, Operation, Unknown, Variable, Xor, term
from ...terms.parametric.arithmetic import Choice, Nonlinear, operands_of
from ...terms.parametric.dependence import Binder, Dependence, condition_of, variables_bound_by
from ...terms.parametric.pending import Call, Singleton
from ...terms.parametric.ranging import Table, Values
from ...terms.questions import parts_of
from ..analysis.bounds import range_of
from ..simplify.bitwise import UNBOUNDED
from . import budget
from .ranges import box_around, with_opaque_ranges

_WHY = {
    "*": "a product of two unbounded terms is not linear",
    "^": "a power with an unbounded term is not linear",
    "<<": "a shift by an unbounded term is not linear",
    ">>": "a shift by an unbounded term is not linear",
    "gcd": "gcd of an unbounded term is not linear",
    "lcm": "lcm of an unbounded term is not linear",
    "bitand": "bitand and bitor of two unbounded terms are not linear",
}
_DIVISION = "division by an unbounded term is not linear"


class Need(NamedTuple):
    """Why an unknown has to have a value."""

    problem: str
    place: Place

    def unmet(self, name: str) -> PlacedError:
        return PlacedError(
            f"{self.problem}; give {name} a finite domain, as in {name} in [0, 100]", self.place
        )


class Plan(Dependence):
    """The parameters of each binder in a question. Raises `PlacedError` if one has no finite domain.

    A parameter is a variable, or a term with few values such as `p mod 8`, whose variables then stay unknown.
    """

    def __init__(self, root: Node) -> None:
        super().__init__(root)
        self.needs: dict[Unknown, Need] = {}  # of every parameter
        self.bounds: dict[Unknown, Bounds] = {}  # these hold
        self.domains: dict[Unknown, list[Formula]] = {}  # the conjuncts that give each variable its values
        self.twins: dict[Unknown, Unknown] = {}  # for each `div` or `mod`, the first that is written alike
        self._guesses: dict[Unknown, Bounds] = {}
        self._binder: dict[Unknown, Binder] = {}
        self._of_words = {v for node in self.nodes if isinstance(node, WordIn) for v in node.variables()}
        binders = [node for node in reversed(self.nodes) if isinstance(node, Binder)]  # the outermost first
        self._order = {binder: index for index, binder in enumerate(binders)}
        for binder in binders:
            self._bound_variables(binder)
        self._bound_terms()
        for node in (root, *self.nodes):
            self._require_operands(node)
        for node in self.nodes:
            if isinstance(node, Nonlinear) and node.operator in ("*", "bitand"):
                self._require_one_side(node)
        self.has_xor = False
        for node in self.nodes:
            if isinstance(node, Xor) or (isinstance(node, Nonlinear) and node.operator == "bitand"):
                self._require_sure_bounds(node)
        for binder in reversed(binders):
            self._add_for_speed(binder)
        self._require_domains()
        self.parameters = {binder: self._parameters_of(binder) for binder in binders}

    def guessed_range(self, linear: Linear) -> Bounds:
        return range_of(linear, self._guesses)

    def _bound_variables(self, binder: Binder) -> None:
        """The conjuncts before the first nonlinear use go first, as later ones might hide an error."""
        own, parts = variables_bound_by(binder), conjuncts(condition_of(binder))
        self.include(parts)  # a negation may have been pushed into them
        self._binder |= dict.fromkeys(own, binder)
        hidden = self.hidden[condition_of(binder)]
        prefixes = {next(i for i, p in enumerate(parts) if v in self.hidden[p]) for v in own if v in hidden}
        unbounded = list(own)
        for end in sorted({*prefixes, len(parts)}):
            usable = [part for part in parts[:end] if not self._is_nonlinear_in(part, unbounded)]
            self.domains |= dict.fromkeys(unbounded, usable)
            self.bounds |= box_around(unbounded, usable, self.bounds, guessing=False)
            self._guesses |= box_around(unbounded, usable, self._guesses, guessing=True)
            if not (unbounded := [v for v in unbounded if self._guesses[v].size is None]):
                break
        self._guesses |= {v: self.bounds[v] for v in own if self.bounds[v].size is not None}

    def _is_nonlinear_in(self, part: Formula, variables: list[Variable]) -> bool:
        """Return whether a conjunct multiplies or divides by one of some variables, and so is no bound."""
        inside = () if self.hidden[part].isdisjoint(variables) else postorder(list[Node]([part]), parts_of)
        return any(
            isinstance(node, Nonlinear) and not self.free[node].isdisjoint(variables) for node in inside
        )

    def _bound_terms(self) -> None:
        terms = [term(node) for node in self.nodes if isinstance(node, Unknown)]
        self.bounds = with_opaque_ranges(terms, self.bounds, guessing=False)
        self._guesses = with_opaque_ranges(terms, self._guesses, guessing=True)
        first: dict[object, Unknown] = {}
        for node in self.nodes:
            if isinstance(node, Division):
                self.twins[node] = first.setdefault((node.dividend, node.divisor, node.remainder), node)

    def _require_operands(self, node: Node) -> None:
        in_a_set = "a set or a word cannot depend on an unbounded term"
        if isinstance(node, Nonlinear) and node.operator not in ("*", "bitand"):
            both = node.operator in ("^", "gcd", "lcm")
            need = Need(_WHY.get(node.operator, _DIVISION), node.place)
            self._require([*node.left.unknowns() * both, *node.right.unknowns()], need)
        elif isinstance(node, Call | Singleton):
            unknowns = [part for part in node.children() if isinstance(part, Unknown)]
            unknowns += (
                v for part in node.children() if isinstance(part, Formula) for v in self._sorted(part)
            )
            self._require(unknowns, Need(in_a_set, node.place))
        elif isinstance(node, Table):
            self._require(node.variables, Need("a table has finitely many rows", node.place))
        elif isinstance(node, Comprehension | Values):
            what = "a set" if isinstance(node, Comprehension) else "what ranges over points"
            self._require(
                self._sorted(node), Need(f"{what} cannot use an unbounded outer variable", node.place)
            )

    def _require_one_side(self, node: Nonlinear) -> None:
        need = Need(_WHY[node.operator], node.place)
        sides = [side.unknowns() for side in (node.left, node.right)]
        costs = [self._cost(self._cheapest(side)) for side in sides]
        cheapest = min((cost for cost in costs if cost is not None), default=None)
        by_xor = all(self.guessed_range(side).size is not None for side in (node.left, node.right))
        if node.operator == "*" or not by_xor or (cheapest is not None and cheapest <= budget.FEW_CASES):
            self._require(sides[costs.index(cheapest)], need)

    def _require_sure_bounds(self, node: Xor | Nonlinear) -> None:
        """Make parameters of the variables of a `xor` whose domains only an engine can show to be finite."""
        sides = node.left, node.right
        if isinstance(node, Nonlinear) and any(self._cost(self._cheapest(s.unknowns())) == 1 for s in sides):
            return  # it has a constant mask in each case
        self.has_xor = True
        for side in sides:
            if range_of(side, self.bounds).size is None and self.guessed_range(side).size is not None:
                self._require(side.unknowns(), Need(UNBOUNDED, getattr(node, "place", None)))

    def _require(self, unknowns: Iterable[Unknown], need: Need) -> None:
        for parameter in self._cheapest(unknowns):
            if parameter in self._of_words:
                assert isinstance(parameter, Variable)
                advice = "compare it with a variable that has a finite domain, as in n in [0, 100]"
                raise PlacedError(
                    f"{need.problem}, and {parameter.name} counts letters; {advice}", need.place
                )
            if self._cost([parameter]) is None:
                assert isinstance(parameter, Variable)
                raise need.unmet(parameter.name)
            self.needs.setdefault(parameter, need)

    def _cheapest(self, unknowns: Iterable[Unknown]) -> list[Unknown]:
        """Return the parameters with the fewest cases that give these unknowns a value."""

        def inside(unknown: Unknown) -> Iterable[Unknown]:
            tested = self._sorted(unknown.condition) if isinstance(unknown, Choice) else ()
            return [*tested, *operands_of(unknown)]

        best: dict[Unknown, list[Unknown]] = {}
        for unknown in postorder(roots := list(unknowns), inside):
            below: list[Unknown] = (
                [unknown] if isinstance(unknown, Variable) else self._union(best, inside(unknown))
            )
            own = [self.twins.get(unknown, unknown)]
            ours, theirs = self._cost(own) if self._may_be_pinned(unknown) else None, self._cost(below)
            # Each value of a term leaves an engine more to do than a value of its variables.
            fewer = ours is not None and (theirs is None or theirs > max(ours, budget.FEW_CASES) * ours)
            best[unknown] = own if fewer else below
        return self._union(best, roots)

    @staticmethod
    def _union(best: dict[Unknown, list[Unknown]], unknowns: Iterable[Unknown]) -> list[Unknown]:
        return list(dict.fromkeys(parameter for unknown in unknowns for parameter in best[unknown]))

    def _may_be_pinned(self, unknown: Unknown) -> bool:
        """Return whether a term can be a parameter.

        It gets its value before any guard is read, so evaluating it must not be able to fail.
        """
        if isinstance(unknown, Variable) or not self.free[unknown] or not self._is_bound(unknown):
            return False
        safe = Variable | Operation | Choice | Formula
        parts = postorder(list[Node]([unknown]), lambda n: n.children() if isinstance(n, safe) else ())
        return all(isinstance(part, safe) for part in parts) and self._sure(unknown).size is not None

    def _is_bound(self, node: Node) -> bool:
        return all(v in self._binder for v in self.free[node])

    def _sure(self, unknown: Unknown) -> Bounds:
        return range_of(term(unknown), self.bounds)

    def _cost(self, parameters: Iterable[Unknown]) -> int | None:
        """Return the factor by which these would multiply the cases, or None if one is unbounded."""
        if not self._of_words.isdisjoint(parameters := list(parameters)):
            return None
        sizes = [range_of(term(p), self._guesses).size for p in parameters if p not in self.needs]
        return None if None in sizes else prod(size or 1 for size in sizes)

    def _sorted(self, node: Node) -> list[Variable]:
        return sorted(self.free[node], key=lambda v: v.serial)

    def _owner(self, parameter: Unknown) -> Binder:
        """Return the innermost binder of a parameter's variables."""
        return max((self._binder[v] for v in self.free[parameter]), key=self._order.__getitem__)

    def _parameters_of(self, binder: Binder) -> list[Unknown]:
        """Return its variables among the parameters, in their order, and then its terms."""
        variables = [v for v in variables_bound_by(binder) if v in self.needs]
        terms = (p for p in self.needs if not isinstance(p, Variable) and self._owner(p) is binder)
        return [*variables, *(p for p in terms if not self.free[p] <= self.needs.keys())]

    def _add_for_speed(self, binder: Binder) -> None:
        """Make further variables parameters, where more cases that are simpler take less time."""
        if not (own := self._parameters_of(binder)):
            return
        need = self.needs[own[0]]
        cases = prod(self.guessed_range(term(parameter)).size or 1 for parameter in own)
        outer = self._cost(self._sorted(binder))
        if outer is not None and cases > budget.FEW_CASES and outer <= budget.OUTER_POINTS_PER_CASE * cases:
            self._require(self._sorted(binder), need)
            outer = 1
        variables = variables_bound_by(binder)
        sizes = [self.bounds.get(v, ANYTHING).size if v not in self.needs else 1 for v in variables]
        if outer == 1 and None not in sizes and self.is_plain_arithmetic(binder):
            points = prod(self._guesses[v].size or 1 for v in variables)
            if points <= cases * budget.POINTS_PER_CASE:
                self._require(variables, need)

    def is_plain_arithmetic(self, binder: Binder) -> bool:
        """Return whether all that depends on a binder's variables is connectives, atoms and operations."""
        own = set(variables_bound_by(binder))
        plain = Variable | Division | Xor | Opaque | Atom | And | Or | Not

        def parts(node: Node) -> list[Node]:
            known = node is binder or isinstance(node, plain)
            return [part for part in node.children() if not own.isdisjoint(self.free[part])] if known else []

        return all(
            node is binder or isinstance(node, plain) for node in postorder(list[Node]([binder]), parts)
        )

    def _require_domains(self) -> None:
        """A domain that has no evident bounds is computed in each case, from values of its own variables."""
        pending = [p for p in self.needs if isinstance(p, Variable)]
        while pending:
            if self.bounds[parameter := pending.pop()].size is None:
                parts = (part for part in self.domains[parameter] if parameter in self.free[part])
                used = dict.fromkeys(v for part in parts for v in self._sorted(part))
                earlier = [v for v in used if v.serial < parameter.serial and v not in self.needs]
                earlier = [v for v in earlier if self._cost([v]) is not None]
                self._require(earlier, self.needs[parameter])
                pending += earlier


plan_of = lru_cache(maxsize=4)(Plan)
"""The plan of a question, which is kept while its cases are being solved."""
