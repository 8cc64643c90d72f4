"""A combination of congruences, over a range of numbers, as a circuit in negation normal form."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from math import prod
from typing import TypeAlias

from ...automata.unary.congruences import Combination
from ...automata.unary.progressions import Progressions
from ...base.walk import postorder
from ...terms import sets
from ...terms.sets import SetExpr
from .residues import Congruence, Cube, Variable

Literals: TypeAlias = dict[Variable, int]
"""Each says that a variable is in one of some cells."""


class Gate:
    """The conjunction or disjunction of some literals and other gates."""

    __slots__ = ("conjunction", "gates", "literals")

    def __init__(self, conjunction: bool, literals: Literals, gates: list["Gate"]) -> None:
        self.conjunction = conjunction
        self.literals = literals
        self.gates = gates


FALSE, TRUE = _CONSTANTS = Gate(False, {}, []), Gate(True, {}, [])


def _combine(conjunction: bool, inputs: Iterable[Gate]) -> Gate:
    """Return a gate over some inputs, with constants folded and the literals of each variable merged."""
    neutral, decisive = _CONSTANTS[conjunction], _CONSTANTS[not conjunction]
    literals: Literals = {}
    gates = []
    for gate in inputs:
        if gate is decisive:
            return decisive
        if gate.gates or (len(gate.literals) > 1 and gate.conjunction != conjunction):
            gates.append(gate)
            continue
        for variable, mask in gate.literals.items():
            old = literals.get(variable, mask)
            literals[variable] = old & mask if conjunction else old | mask
    if any(mask == (0 if conjunction else variable.full) for variable, mask in literals.items()):
        return decisive
    if not literals and len(gates) < 2:
        return gates[0] if gates else neutral
    return Gate(conjunction, literals, gates)


def of_cube(cube: Cube, inside: bool) -> Gate:
    """Return the gate that says that a number is inside a cube, or outside it."""
    if not cube:
        return _CONSTANTS[inside]
    return Gate(
        inside, cube if inside else {variable: variable.full ^ mask for variable, mask in cube.items()}, []
    )


def circuit(combination: Combination, cubes: Mapping[Congruence, Cube], low: int, high: int | None) -> Gate:
    """Return a circuit that is true of every member from `low` to before `high`.

    If no cut lies between the two, it is true of no other number there. Otherwise a span that covers only
    part of the range is replaced by the constant that favours membership.
    """

    def relaxed(first: int, last: int | None, inside: bool) -> bool:
        """Return whether the range meets an interval, or under a complement whether it lies within it."""
        if inside:
            return (high is None or first < high) and (last is None or low <= last)
        return first <= low and (last is None or (high is not None and high - 1 <= last))

    def inputs(leaf: Progressions, inside: bool) -> Iterator[Gate]:
        for start, step in leaf.pairs:
            if step and relaxed(start - step + 1, None, inside):
                yield of_cube(cubes[step, start % step], inside)
            elif not step and relaxed(start, start, inside):
                yield _CONSTANTS[inside]

    def below(node: tuple[SetExpr, bool]) -> list[tuple[SetExpr, bool]]:
        return [(part, node[1] != isinstance(node[0], sets.Complement)) for part in node[0].operands()]

    root = combination.parts[-1], True
    gates: dict[tuple[SetExpr, bool], Gate] = {}
    for node in postorder([root], below):
        part, inside = node
        if isinstance(part, sets.Span):
            gates[node] = _CONSTANTS[relaxed(part.low, part.high, inside) == inside]
        elif isinstance(part, Progressions):
            gates[node] = _combine(not inside, inputs(part, inside))
        else:
            gates[node] = _combine(
                isinstance(part, sets.Intersection) == inside, map(gates.__getitem__, below(node))
            )
    return gates[root]


class Problem:
    """A circuit split into `domains`, the cells that each variable may take, and `required` disjunctions."""

    def __init__(self, root: Gate) -> None:
        self.gates = list(postorder([root], lambda gate: gate.gates))
        self.domains: Cube = {variable: variable.full for gate in self.gates for variable in gate.literals}
        self.required = []
        for gate in postorder([root], lambda gate: gate.gates if gate.conjunction else ()):
            if not gate.conjunction and (gate.gates or len(gate.literals) != 1):
                self.required.append(gate)
                continue
            for variable, mask in gate.literals.items():
                self.domains[variable] &= mask
        self.gates = list(postorder(self.required, lambda gate: gate.gates))

    def density(self) -> float:
        """Return a guess at the share of all numbers that are solutions, as if the gates were independent."""
        shares = {variable: variable.share(mask) for variable, mask in self.domains.items()}
        if not (allowed := prod(shares.values())):
            return 0.0
        chance: dict[Gate, float] = {}
        for gate in self.gates:
            inputs = [v.share(mask & self.domains[v]) / shares[v] for v, mask in gate.literals.items()]
            inputs += [chance[below] for below in gate.gates]
            chance[gate] = prod(inputs) if gate.conjunction else 1 - prod(1 - each for each in inputs)
        return allowed * prod(chance[gate] for gate in self.required)

    def widened(self, model: Cube) -> Cube:
        """Return a cube of solutions around one solution.

        Each gate that is needed keeps its true literals as a clause. Then each variable in turn takes all the
        cells that leave every clause a true literal.
        """
        true: dict[Gate, bool] = {}
        clauses: dict[Gate, Literals] = {}
        for gate in self.gates:
            met = clauses[gate] = {v: mask for v, mask in gate.literals.items() if mask & model[v]}
            if gate.conjunction:
                true[gate] = len(met) == len(gate.literals) and all(map(true.__getitem__, gate.gates))
            else:
                true[gate] = bool(met) or any(map(true.__getitem__, gate.gates))

        def reasons(gate: Gate) -> list[Gate]:
            if gate.conjunction:
                return gate.gates
            return [] if clauses[gate] else [next(below for below in gate.gates if true[below])]

        watching: dict[Variable, list[Literals]] = defaultdict(list)
        for gate in postorder(self.required, reasons):
            for variable, mask in clauses[gate].items():
                watching[variable].append({variable: mask} if gate.conjunction else clauses[gate])
        cube = {}
        for variable, cells in self.domains.items():
            for clause in watching[variable]:
                if len(clause) == 1:
                    cells &= clause[variable]
            for clause in watching[variable]:
                if cells & ~clause[variable]:
                    del clause[variable]
            if cells != variable.full:
                cube[variable] = cells
        return cube
