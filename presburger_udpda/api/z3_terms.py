"""Parikh formulas as terms in the caller's own Z3 context."""

import operator
from collections.abc import Mapping
from typing import Any

from ..base.numbers import decimal


def z3_formula(text: str, terms: Mapping[str, Any]) -> Any:
    """Return a Z3 formula from SMT-LIB text, with the caller's terms or numbers for its constants."""
    import z3

    context = next((term.ctx for term in terms.values() if z3.is_expr(term)), None)
    given = [
        term if z3.is_expr(term) else z3.IntVal(decimal(operator.index(term)), context)
        for term in terms.values()
    ]
    if not all(map(z3.is_int, given)):
        raise TypeError("a count must be a Z3 term of sort Int, or an int")
    declarations = "".join(f"(declare-const {name} Int)" for name in terms)
    formula = z3.parse_smt2_string(f"{declarations}(assert {text})", ctx=context)[0]
    return z3.substitute(formula, *zip((z3.Int(name, context) for name in terms), given, strict=True))
