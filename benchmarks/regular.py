"""Writes a claim about regular expressions in SMT-LIB's theory of strings, so that the peers can take it.

The spec must be the single claim `check empty words(A, B, ...)`, whose arguments are made of `regex("...")`
by `&`, `|`, `~`, `+` and `star`. Python's own parsers read both levels, so nothing is shared with udpda.
"""

import ast
import re
from importlib import import_module
from typing import Any

_LAST_CHARACTER = 0x2FFFF  # of SMT-LIB
_OPERATORS: dict[type, str] = {ast.BitAnd: "re.inter", ast.BitOr: "re.union", ast.Add: "re.++"}
_EMPTY_WORD = '(str.to_re "")'


class _Unwritable(Exception):
    """The spec has something that is not translated here."""


def as_smtlib(spec: str) -> str | None:
    """Return a script that is `unsat` exactly if the claim holds, or None if it cannot be written."""
    raw = re.sub(r'"[^"\n]*"|#.*', lambda found: repr(found[0][1:-1]) if found[0][0] == '"' else "", spec)
    if not (claim := re.fullmatch(r"\s*check empty words\((.*)\)\s*", raw)):
        return None
    try:
        languages = [_language(part) for part in ast.parse(f"({claim[1]},)", mode="eval").body.elts]  # type: ignore[attr-defined]
    except (_Unwritable, SyntaxError, re.error):
        return None
    assertions = "".join(f"(assert (str.in_re w {language}))\n" for language in languages)
    return f"(set-logic QF_S)\n(declare-const w String)\n{assertions}(check-sat)\n"


def _language(node: ast.expr) -> str:
    match node:
        case ast.BinOp(left, operator, right) if type(operator) in _OPERATORS:
            return f"({_OPERATORS[type(operator)]} {_language(left)} {_language(right)})"
        case ast.UnaryOp(ast.Invert(), operand):
            return f"(re.comp {_language(operand)})"
        case ast.Call(ast.Name("star"), [operand], []):
            return f"(re.* {_language(operand)})"
        case ast.Call(ast.Name("regex"), [ast.Constant(str(pattern))], []):
            parsed = import_module("re._parser").parse(pattern)
            if parsed.state.flags == re.UNICODE:
                return _sequence(parsed)
    raise _Unwritable


def _joined(operator: str, parts: list[str], unit: str) -> str:
    return f"({operator} {' '.join(parts)})" if len(parts) > 1 else parts[0] if parts else unit


def _sequence(items: Any) -> str:
    return _joined("re.++", [_item(str(kind), value) for kind, value in items], _EMPTY_WORD)


def _character(code: int) -> str:
    return f'"\\u{{{min(code, _LAST_CHARACTER):x}}}"'


def _item(kind: str, value: Any) -> str:
    """Return the term for one item of a pattern, as `re._parser` gives it."""
    match kind:
        case "LITERAL":
            return f"(str.to_re {_character(value)})"
        case "NOT_LITERAL":
            return f"(re.diff re.allchar {_item('LITERAL', value)})"
        case "RANGE":
            return f"(re.range {_character(value[0])} {_character(value[1])})"
        case "IN" if {str(member) for _, member in value} == {"CATEGORY_SPACE", "CATEGORY_NOT_SPACE"}:
            return "re.allchar"
        case "IN" if str(value[0][0]) == "NEGATE":
            return f"(re.diff re.allchar {_item('IN', value[1:])})"
        case "IN":
            return _joined("re.union", [_sequence([member]) for member in value], "re.none")
        case "BRANCH":
            return _joined("re.union", list(map(_sequence, value[1])), "re.none")
        case "SUBPATTERN" if not value[1] and not value[2]:
            return _sequence(value[3])
        case "MAX_REPEAT":
            least, most, body = value[0], value[1], _sequence(value[2])
            if str(most) != "MAXREPEAT":
                return f"((_ re.loop {least} {most}) {body})"
            return f"(re.++ ((_ re.^ {least}) {body}) (re.* {body}))" if least else f"(re.* {body})"
        case "FAILURE":
            return "re.none"
        case "ASSERT_NOT" if not value[1]:
            return "re.none"
    raise _Unwritable
