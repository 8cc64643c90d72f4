"""A set as text in another form, or as a picture. This runs in a worker."""

import re
from collections.abc import Mapping
from typing import Literal, TypeAlias

from ..terms.languages.word_operators import is_lettered
from ..terms.sets import SetExpr

Form: TypeAlias = Literal["indicator", "dpda", "dfa", "pda", "grammar", "cnf", "smtlib", "dot", "jff", "list"]

_SMTLIB_RESERVED = frozenset(
    "_ as assert echo exit lambda match par pop push reset BINARY DECIMAL HEXADECIMAL NUMERAL STRING".split()  # noqa: SIM905
)


def doubts(named: Mapping[str, SetExpr]) -> list[str]:
    """Return a warning for each set that has words over other letters than `a`, which an export drops.

    Call it where the spec was read: in a worker, sets no longer remember their words.
    """
    return [
        f"{name} has words with other letters than 'a', and only their lengths are used; "
        "to say that you mean those, name lengths(…) of it"
        for name, expr in named.items()
        if is_lettered(expr)
    ]


def convert(expr: SetExpr, name: str, form: Form) -> str:
    """Return a text that defines the set under this name. It raises `TooLarge` if that would be enormous."""
    from ..automata.unary.from_grammar import chomsky_normal_form
    from ..render import drawings
    from ..solve import conversions
    from ..solve.resolution import resolved
    from ..syntax import writer
    from . import listing

    expr = resolved(expr)
    match form:
        case "list":
            return listing.as_lines(expr)
        case "indicator":
            return writer.indicator_definition(name, conversions.to_indicator(expr))
        case "dpda":
            return writer.automaton_block("dpda", name, conversions.to_dpda(expr))
        case "dfa":
            return writer.automaton_block("dpda", name, conversions.to_dfa(expr))
        case "pda":
            return writer.automaton_block("pda", name, conversions.to_pda(expr))
        case "grammar":
            return writer.grammar_block(name, conversions.to_grammar(expr))
        case "cnf":
            return writer.grammar_block(name, chomsky_normal_form(conversions.to_grammar(expr)))
        case "smtlib":
            plain = re.fullmatch(r"\w+", name, re.ASCII) and name not in _SMTLIB_RESERVED
            symbol = name if plain else f"|{name}|"
            return f"(define-fun {symbol} ((n Int)) Bool\n  {conversions.membership_formula(expr)})\n"
        case "dot":
            return drawings.to_dot(name, conversions.to_drawing(expr))
        case "jff":
            return drawings.to_jff(conversions.to_drawing(expr))


def membership_formula(expr: SetExpr) -> str:
    """Return SMT-LIB text that says that `n` is a member of the set."""
    from ..solve import conversions
    from ..solve.resolution import resolved

    return conversions.membership_formula(resolved(expr))


def plot(named: Mapping[str, SetExpr]) -> str:
    """Return an SVG picture of the sets, with the first number at which they differ."""
    from ..render import plots
    from ..solve.conversions import lasso
    from ..solve.resolution import resolved
    from ..solve.router import Router
    from ..solve.routes import DIRECT
    from ..terms.queries import Contains, LeastDifference

    router = Router(DIRECT)
    named = {name: resolved(expr) for name, expr in named.items()}
    first, *others = named.values()
    difference = min(
        (n for other in others if (n := router.ask(LeastDifference(first, other))) is not None), default=None
    )
    lassos = [lasso(expr) for expr in named.values()]
    shown = plots.windows(lassos, difference)
    rows = [
        plots.Strip(
            name, found, frozenset(n for window in shown for n in window if router.ask(Contains(expr, n)))
        )
        for (name, expr), found in zip(named.items(), lassos, strict=True)
    ]
    return plots.draw(rows, shown, difference)
