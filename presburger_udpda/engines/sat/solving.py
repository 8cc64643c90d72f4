"""The solutions of a circuit, cube by cube, from Z3's SAT core."""

import re
from collections.abc import Callable, Iterable, Iterator

from ...base.errors import TooLarge
from .circuits import Gate, Problem, of_cube
from .residues import Cube, Variable

_FOREVER = 2**32 - 1  # milliseconds
_CHOSEN = re.compile(r"define-fun (c\d+) \(\) Bool\s+true")


def solutions(problem: Problem, seconds_left: Callable[[], float]) -> Iterator[Cube]:
    """Yield cubes that together hold all the solutions, and nothing else. Out of time, raise `TooLarge`."""
    if not all(problem.domains.values()) or not all(gate.literals or gate.gates for gate in problem.required):
        return
    if not problem.required:
        yield problem.domains
        return
    import z3

    encoding = _Encoding(problem)
    solver = z3.SolverFor("QF_FD")
    solver.from_string("".join(encoding.commands()))
    while True:
        solver.set(timeout=int(min(max(1, 1000 * seconds_left()), _FOREVER)))
        answer = solver.check()
        if answer == z3.unsat:
            return
        if answer != z3.sat:
            raise TooLarge(f"Z3 gave up on the congruences ({solver.reason_unknown()}); try fewer of them")
        cube = problem.widened(dict(encoding.cells[name] for name in _CHOSEN.findall(solver.model().sexpr())))
        yield cube
        solver.from_string(f"(assert {encoding.term(of_cube(cube, False))})")


class _Encoding:
    """SMT-LIB with a Boolean for each cell, and one for each gate, which implies that the gate is true."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._gates = {gate: f"g{index}" for index, gate in enumerate(problem.gates)}
        self.cells = {
            f"c{index}": entry
            for index, entry in enumerate(
                (v, cell) for v, mask in problem.domains.items() for cell in _cells(mask)
            )
        }
        self._names = {entry: name for name, entry in self.cells.items()}

    def commands(self) -> Iterator[str]:
        required = set(self._problem.required)
        self._gates |= dict.fromkeys(required, "true")
        inner = (name for gate, name in self._gates.items() if gate not in required)
        yield from (f"(declare-const {name} Bool)" for name in (*self.cells, *inner))
        for variable, mask in self._problem.domains.items():
            names = [self._names[variable, cell] for cell in _cells(mask)]
            yield f"(assert {_apply(False, names)})(assert ((_ at-most 1) {' '.join(names)}))"
        yield from (f"(assert (=> {name} {self.term(gate)}))" for gate, name in self._gates.items())

    def term(self, gate: Gate) -> str:
        literals = [self._literal(variable, mask) for variable, mask in gate.literals.items()]
        return _apply(gate.conjunction, literals + [self._gates[below] for below in gate.gates])

    def _literal(self, variable: Variable, mask: int) -> str:
        inside, outside = (self._problem.domains[variable] & cells for cells in (mask, ~mask))
        if inside.bit_count() <= outside.bit_count():
            return _apply(False, (self._names[variable, cell] for cell in _cells(inside)))
        return _apply(True, (f"(not {self._names[variable, cell]})" for cell in _cells(outside)))


def _apply(conjunction: bool, terms: Iterable[str]) -> str:
    return f"({'and true' if conjunction else 'or false'} {' '.join(terms)})"


def _cells(mask: int) -> Iterator[int]:
    """Yield the mask of each single cell."""
    while mask:
        yield mask & -mask
        mask &= mask - 1
