"""Restates a sum over a box in the binary digits of its variables, for `xor`, masks and shifts.

Each bit of a `xor` would be one more dimension for Barvinok's algorithm. In binary digits it is a condition
on three variables, and a mask or a shift is a linear term. With the highest digits first, dynamic
programming then needs only the carries as its state, as in an automaton for Presburger arithmetic (Boudet
and Comon, 1996). The cost is linear in the width, but grows with the factors, and doubles with each place
that an argument of `xor` is shifted against the other.
"""

from collections.abc import Sequence

from ...algebra.intervals import Bounds
from ...base.errors import TooLarge
from ...logic.analysis.bounds import Box, between, range_of, within
from ...logic.analysis.propagation import quantifier_bounds
from ...terms.formulas import Formula, all_of, equal
from ...terms.linear import Division, Linear, Operation, Unknown, Variable, term, total, variable
from ...terms.substitution import Substitution
from . import budget
from .problems import Problem


def in_bits(problem: Problem) -> Problem:
    """Return the same sum over variables that are 0 or 1, with no operations. It may hold no quantifier."""
    box = quantifier_bounds(problem.variables, problem.formula)
    circuit = _Circuit(box)
    images: dict[Unknown, Linear] = {v: circuit.number(box[v], 0) for v in problem.variables}
    bounded = problem._replace(formula=all_of([*within(box, problem.variables), problem.formula]))
    _, formula, summand = bounded.rewritten(Substitution(images, circuit.result))
    variables = sorted(circuit.places, key=lambda bit: -circuit.places[bit])
    return Problem(variables, all_of([*circuit.definitions, formula]), summand)


def _value(bits: Sequence[Linear]) -> Linear:
    return total([bit * (1 << place) for place, bit in enumerate(bits)])


def _ends(bounds: Bounds) -> tuple[int, int]:
    if bounds.size is None:
        raise TooLarge("a sum is taken bit by bit only if every variable is bounded")
    return bounds.ends()


class _Circuit:
    """Makes bits, and the conditions by which each that is no variable's own follows from the others."""

    def __init__(self, box: Box) -> None:
        self.places: dict[Variable, int] = {}  # of each bit, which decides when it is summed
        self.definitions: list[Formula] = []
        self._box = box
        self._digits: dict[tuple[Linear, int], list[Linear]] = {}
        self._quotients: dict[tuple[Linear, int], Linear] = {}

    def _bit(self, place: int) -> Linear:
        if len(self.places) >= budget.MAX_BITS:
            raise TooLarge(
                f"a sum is taken bit by bit only up to {budget.MAX_BITS} bits; try narrower ranges"
            )
        self.places[new := variable("bit")] = place
        self.definitions += between(term(new), Bounds(0, 1))
        return term(new)

    def number(self, bounds: Bounds, lowest_place: int) -> Linear:
        """Return a term in new bits that takes each value within the bounds in exactly one way."""
        low, high = _ends(bounds)
        offset = 0 if low >= 0 else -1 << (~low).bit_length()
        return _value([self._bit(lowest_place + i) for i in range((high - offset).bit_length())]) + offset

    def _spelled(self, linear: Linear) -> list[Linear] | None:
        """Return the digits of a term that is written as bits times different powers of two."""
        digits = {c.bit_length() - 1: term(bit) for bit, c in linear.terms if c > 0 and c.bit_count() == 1}
        if linear.constant or len(digits) < len(linear.terms):
            return None
        return [digits.get(place, Linear()) for place in range(max(digits, default=-1) + 1)]

    def _bits_of(self, linear: Linear, width: int) -> list[Linear]:
        """Return the digits, lowest first, of a term whose value is known to have so many at most."""
        if not linear.terms:
            return [Linear(linear.constant >> place & 1) for place in range(width)]
        if (digits := self._spelled(linear)) is not None:
            return (digits + [Linear()] * width)[:width]
        if (linear, width) not in self._digits:
            self._digits[linear, width] = [self._bit(place) for place in range(width)]
            self.definitions.append(equal(linear, _value(self._digits[linear, width])))
        return self._digits[linear, width]

    def result(self, operation: Operation, arguments: list[Linear]) -> Linear:
        """Return an operation's value as a linear term in bits, given its arguments as such."""
        ends = [_ends(range_of(argument, self._box)) for argument in operation.arguments()]
        if isinstance(operation, Division):
            quotient = self._quotient(arguments[0], operation.divisor, *ends[0])
            return arguments[0] - quotient * operation.divisor if operation.remainder else quotient
        # Adding a power of two past both arguments flips both sign bits, which leaves their `xor` as it is.
        signed = any(low < 0 for low, _ in ends)
        width = max(max(high, ~low, 0).bit_length() for low, high in ends)
        left, right = (self._bits_of(side + (signed << width), width + signed) for side in arguments)
        bits = list(map(self._xor, left, right))
        return _value(bits[:width]) - total(bits[width:]) * (1 << width)

    def _quotient(self, dividend: Linear, divisor: int, low: int, high: int) -> Linear:
        shift = divisor.bit_length() - 1
        if divisor == 1 << shift and (digits := self._spelled(dividend)) is not None:
            return _value(digits[shift:])
        if (dividend, divisor) not in self._quotients:
            quotient = self.number(Bounds(low // divisor, high // divisor), shift)
            self.definitions += between(dividend - quotient * divisor, Bounds(0, divisor - 1))
            self._quotients[dividend, divisor] = quotient
        return self._quotients[dividend, divisor]

    def _xor(self, left: Linear, right: Linear) -> Linear:
        known, other = (left, right) if right.terms else (right, left)
        if not known.terms:
            return -other + 1 if known.constant else other
        place = min(
            self.places[bit] for bit in (*left.unknowns(), *right.unknowns()) if isinstance(bit, Variable)
        )
        carry, parity = self._bit(place), self._bit(place)
        self.definitions.append(equal(left + right, carry * 2 + parity))
        return parity
