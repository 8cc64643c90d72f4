"""Puts the congruences that Z3's projection writes into one form.

Z3 makes a fresh pair of integer variables for each distinct `mod` term, and slows to a halt after a dozen.
Written as `x mod m = r`, all residues of one modulus share a term.
"""

import z3

from ...algebra.congruences import solve_congruence
from ...base.numbers import from_digits
from .solving import Term, number


def normalised(region: Term) -> Term:
    """Return an equivalent conjunction in which each congruence on one term reads `x mod m = r`."""
    return z3.And([_congruence(part) for part in (region.children() if z3.is_and(region) else [region])])


def _value(numeral: Term) -> int:
    return from_digits(numeral.as_string())


def _congruence(atom: Term) -> Term:
    if not (z3.is_eq(atom) and z3.is_mod(atom.arg(0)) and z3.is_int_value(atom.arg(1))):
        return atom
    dividend, divisor = atom.arg(0).children()
    if not z3.is_int_value(divisor) or not 0 <= _value(atom.arg(1)) < _value(divisor):
        return atom
    modulus, residue = _value(divisor), _value(atom.arg(1))
    terms: list[tuple[Term, int]] = []
    for part in dividend.children() if z3.is_add(dividend) else [dividend]:
        if z3.is_int_value(part):
            residue -= _value(part)
        elif z3.is_mul(part) and part.num_args() == 2 and z3.is_int_value(part.arg(0)):
            terms.append((part.arg(1), _value(part.arg(0))))
        else:
            terms.append((part, 1))
    if len(terms) != 1:
        return atom  # dividing by one coefficient would only make the others huge
    term, coefficient = terms[0]
    if (solutions := solve_congruence(coefficient, residue, modulus)) is None or solutions.modulus == 1:
        return z3.BoolVal(solutions is not None)
    return term % number(solutions.modulus) == number(solutions.residue)
