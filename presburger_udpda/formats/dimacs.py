"""Reads DIMACS CNF, the input of SAT solvers."""

import re
from collections.abc import Callable

_LITERAL = re.compile(r"[-+]?[0-9]{1,18}")
_HEADER = re.compile(r"p\s+cnf\s+([0-9]{1,18})\s+([0-9]{1,18})\s*")


def read_cnf(text: str, error: Callable[[int, str], Exception]) -> list[list[int]]:
    """Return the clauses. `error` makes the exception for an offset and a message.

    The header and the last 0 may be missing. A `%` ends the formula, as in SATLIB's files.
    """
    clauses: list[list[int]] = []
    clause: list[int] = []
    header = None
    clause_start = clause_end = 0
    for line in re.finditer(r"\S.*", text):
        if line[0].startswith("%"):
            if more := re.compile(r"^[^\S\n]*[-+]?[1-9]", re.MULTILINE).search(text, line.end()):
                raise error(
                    more.end() - 1, "this comes after the '%' that ends the formula; a comment is 'c'"
                )
            break
        if line[0].startswith("p"):
            if header or clauses or clause or not (header := _HEADER.fullmatch(text, *line.span())):
                raise error(
                    line.start(), "the header is 'p cnf VARIABLES CLAUSES', once and before the clauses"
                )
        elif not line[0].startswith("c"):
            for word in re.finditer(r"\S+", line[0]):
                place = line.start() + word.start()
                if not _LITERAL.fullmatch(word[0]):
                    raise error(place, "expected a literal such as 3 or -3, or the 0 that ends a clause")
                if header and abs(int(word[0])) > int(header[1]):
                    raise error(place, f"the header declares only {header[1]} variables")
                if literal := int(word[0]):
                    clause_start = clause_start if clause else place
                    clause_end = place
                    clause.append(literal)
                else:
                    clauses.append(clause)
                    clause = []
    if clause and not header and "\n" in text[clause_start:clause_end]:
        raise error(clause_start, "these lines would be one clause; end each clause with 0")
    clauses += [clause] if clause else []
    if header and len(clauses) != int(header[2]):
        raise error(
            header.start(2), f"the header declares {header[2]} clauses, but the file has {len(clauses)}"
        )
    if not header and not clauses:
        raise error(0, "there is no formula here; a small one is: 1 -2 0")
    return clauses
