"""From a grammar to Chomsky normal form and to a pushdown automaton, with numbers kept in binary."""

from ...base.walk import postorder
from ...terms.automata import ANY, BOTTOM, Automaton, Transition
from ...terms.grammars import Grammar, Rule, make_rule
from ..rules import Binariser, productive_rules
from .grammars import trim
from .to_grammar import require_rules


def binarize(grammar: Grammar) -> Grammar:
    """Return an equal grammar whose rules are `X -> eps`, `X -> a`, `X -> Y` and `X -> Y Z`."""
    require_rules(sum(r.letters.bit_length() + sum(c.bit_length() for _, c in r.body) for r in grammar.rules))
    letter = len(grammar.names)
    binariser = Binariser(letter + 1)
    rules = [Rule(letter, 1, ())]
    for head, letters, body in grammar.rules:
        rules.append(make_rule(head, 0, ((s, 1) for s in binariser.shortened([(letter, letters), *body]))))
    rules += [make_rule(head, 0, [(left, 1), (right, 1)]) for (left, right), head in binariser.pairs.items()]
    return trim(Grammar((*grammar.names, "A", *["X"] * len(binariser.pairs)), tuple(rules)))


def chomsky_normal_form(grammar: Grammar) -> Grammar:
    """Return an equal grammar of rules `X -> a` and `X -> Y Z`, and perhaps `S -> eps` for a new start.

    Binarising comes before the removal of empty and unit rules, so the size is at most quadratic.
    """
    binary = binarize(grammar)
    nullable = {rule.head for rule in productive_rules([rule for rule in binary.rules if not rule.letters])}
    proper: list[list[Rule]] = [[] for _ in binary.names]
    units: list[list[int]] = [[] for _ in binary.names]
    for rule in binary.rules:
        symbols = [symbol for symbol, copies in rule.body for _ in range(copies)]
        if len(symbols) == 1:
            units[rule.head] += symbols
        elif rule.letters or symbols:
            proper[rule.head].append(rule)
            units[rule.head] += [x for x, y in zip(symbols, symbols[::-1], strict=True) if y in nullable]

    rules = [Rule(0, 0, ())] if 0 in nullable else []
    pending = [(0, 0)]  # (new number, old number); the new start is a copy of the old one
    seen: set[int] = set()
    while pending:
        head, old = pending.pop()
        for rule in (rule for symbol in postorder([old], units.__getitem__) for rule in proper[symbol]):
            rules.append(Rule(head, rule.letters, tuple((s + 1, copies) for s, copies in rule.body)))
            pending += [(s + 1, s) for s, _ in rule.body if s not in seen]
            seen.update(s for s, _ in rule.body)
        require_rules(len(rules))
    return trim(Grammar(("S", *binary.names), tuple(rules)))


def grammar_to_automaton(grammar: Grammar) -> Automaton:
    """Return the top-down parser, whose stack holds the nonterminals still to derive."""
    moves = [Transition("begin", False, BOTTOM, "derive", ("X0",))]
    for head, letters, body in binarize(grammar).rules:
        pushed = tuple(f"X{symbol}" for symbol, copies in body for _ in range(copies))
        moves.append(Transition("derive", bool(letters), f"X{head}", "derive", pushed))
    moves.append(Transition("derive", False, BOTTOM, "accept", ()))
    return Automaton("begin", frozenset({"accept"}), tuple(moves))


def lasso_automaton(prefix: str, loop: str) -> Automaton:
    """Return the finite automaton with one state for each letter of a characteristic sequence."""
    bits = prefix + loop
    targets = [*range(1, len(bits)), len(prefix)]
    moves = tuple(Transition(f"q{i}", True, ANY, f"q{j}", ()) for i, j in enumerate(targets))
    return Automaton("q0", frozenset(f"q{i}" for i, bit in enumerate(bits) if bit == "1"), moves)
