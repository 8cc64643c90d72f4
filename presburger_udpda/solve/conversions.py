"""One set in each of the forms that the tool knows. This runs in a worker."""

from ..automata.unary.compressed import is_deterministic
from ..automata.unary.from_grammar import grammar_to_automaton, lasso_automaton
from ..automata.unary.to_grammar import expression_to_grammar
from ..base.errors import TooLarge
from ..base.numbers import brief
from ..terms import sets, words
from ..terms.automata import Automaton
from ..terms.grammars import Grammar
from ..terms.results import Lasso
from ..terms.sets import Indicator, SetExpr
from .routes import DIRECT, engine
from .translation import periodic, slp, with_pairs, with_pairs_only

MAX_DFA_STATES = 1_000_000
DRAWN_DFA_STATES = 100


def _simplified(expr: SetExpr) -> SetExpr:
    for name in DIRECT.engines:
        expr = engine(name).simplified(expr)
    return expr


def to_indicator(expr: SetExpr) -> Indicator:
    """Return an indicator pair. Deterministic input stays compressed, as far as the slp engine takes it."""
    expr = _simplified(expr)
    if not any(map(is_deterministic, sets.subexpressions(expr))):
        return periodic().indicator(expr)
    try:
        return slp().pair(with_pairs_only(expr))
    except TooLarge:
        return periodic().indicator(with_pairs(expr))


def to_dpda(expr: SetExpr) -> Automaton:
    """Return a deterministic pushdown automaton, about as large as the set's pair."""
    from ..engines.slp.to_automaton import indicator_to_automaton

    return indicator_to_automaton(to_indicator(expr))


def to_dfa(expr: SetExpr, most: int = MAX_DFA_STATES) -> Automaton:
    """Return the minimal finite automaton, or raise `TooLarge` if it has more than `most` states.

    The pair may be far longer than its least threshold and period. So those are read off the start of the
    sequence, and the result is then proved equal to the pair.
    """
    from ..engines.slp import pairs

    pair = to_indicator(expr)
    size = pair.prefix.length + pair.loop.length
    reach = min(size, most)
    text = words.spell(words.factor(pairs.initial(pair, max(3 * reach, pair.prefix.length)), 0, 3 * reach))
    period = text.find(text[reach : 2 * reach], reach + 1) - reach
    if period > 0:
        threshold = next((i + 1 for i in reversed(range(reach)) if text[i] != text[i + period]), 0)
        prefix, loop = text[:threshold], text[threshold : threshold + period]
        guess = Indicator(words.literal(prefix), words.literal(loop))
        if threshold + period <= most and pairs.least_difference(pair, guess) is None:
            return lasso_automaton(prefix, loop)
    raise TooLarge(
        f"the minimal DFA would have up to {brief(size)} states, past the limit of {most}; "
        "try dpda or indicator, which keep the numbers in binary"
    )


def to_grammar(expr: SetExpr) -> Grammar:
    """Return a trim grammar. Complements and intersections are computed first, as pairs."""
    return expression_to_grammar(with_pairs(_simplified(expr)), to_indicator)


def to_pda(expr: SetExpr) -> Automaton:
    """Return an automaton as it is, and for any other set the parser of its grammar."""
    return expr if isinstance(expr, Automaton) else grammar_to_automaton(to_grammar(expr))


def to_drawing(expr: SetExpr) -> Automaton:
    """Return an automaton as it is; for any other set a small DFA, or failing that a pushdown automaton."""
    try:
        return expr if isinstance(expr, Automaton) else to_dfa(expr, DRAWN_DFA_STATES)
    except TooLarge:
        return to_dpda(expr) if isinstance(expr, Indicator) else to_pda(expr)


def membership_formula(root: SetExpr) -> str:
    """Return SMT-LIB for `n in root`: Boolean connectives over existential Parikh formulas."""
    from ..engines.smt.parikh import Parikh, apply

    names: dict[SetExpr, str] = {}
    bindings = []
    for expr in sets.boolean_parts(root):
        if isinstance(expr, sets.Complement):
            text = f"(and (>= n 0) (not {names[expr.part]}))"
        elif isinstance(expr, sets.BOOLEAN):
            text = apply(
                "or" if isinstance(expr, sets.Union) else "and", map(names.__getitem__, expr.operands())
            )
        else:
            text = Parikh(to_grammar(expr), tag="").existential_text({"n": None})
        names[expr] = f"part{len(names)}"
        bindings.append(f"(let (({names[expr]} {text}))\n  " if expr is not root else text)
    return "".join(bindings) + ")" * (len(bindings) - 1)


def lasso(expr: SetExpr) -> Lasso:
    """Return a threshold and a period of the set, which are the least unless its pair is very long."""
    expr = _simplified(expr)
    if any(map(is_deterministic, sets.subexpressions(expr))):
        pair = to_indicator(expr)
        if pair.prefix.length + pair.loop.length > MAX_DFA_STATES:
            return Lasso(pair.prefix.length, pair.loop.length, False)
        expr = pair
    return Lasso(*periodic().lasso(expr))
