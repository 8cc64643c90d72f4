"""The definitions, written as plainly as possible. Nothing here shares code with an engine."""

from itertools import product

from presburger_udpda.terms import sets
from presburger_udpda.terms.automata import Automaton
from presburger_udpda.terms.grammars import Grammar
from presburger_udpda.terms.words import Letter, Power


def expand(word):
    if isinstance(word, Letter):
        return word.letter
    return "".join(map(expand, word.children())) * (word.count if isinstance(word, Power) else 1)


def add(a, b, bound):
    return {x + y for x in a for y in b if x + y < bound}


def repeat(a, count, bound):
    result = {0}
    for _ in range(count):
        result = add(result, a, bound)
    return result


def members(expr, bound):
    """The members below a bound. Only complements, spans and automata go through every number."""
    parts = [members(part, bound) for part in expr.operands()]
    match expr:
        case sets.Finite(numbers):
            return {n for n in numbers if n < bound}
        case sets.Span(low, high):
            return set(range(low, bound if high is None else min(bound, high + 1)))
        case sets.Indicator(prefix, loop):
            return {n for n, bit in enumerate((expand(prefix) + expand(loop) * bound)[:bound]) if bit == "1"}
        case sets.Union():
            return set.union(*parts)
        case sets.Intersection():
            return set.intersection(*parts)
        case sets.Complement():
            return set(range(bound)) - parts[0]
        case sets.Sum():
            result = {0}
            for part in parts:
                result = add(result, part, bound)
            return result
        case sets.Repeat(_, count):
            return repeat(parts[0], count, bound)
        case sets.Scale(_, factor):
            return {n * factor for n in parts[0] if n * factor < bound}
        case sets.Multiples(sets.Finite(numbers)):
            return {n for step in numbers for n in range(0, bound, step or bound)}
        case sets.Star():
            result = new = {0}
            while new := add(new, parts[0], bound) - result:
                result = result | new
            return result
        case Grammar():
            return grammar_lengths(expr, bound)
        case Automaton():
            return simulate(expr, bound) if expr.deterministic else automaton_lengths(expr, bound)
    raise NotImplementedError(expr)


def grammar_lengths(grammar, bound):
    found = [set() for _ in grammar.names]
    while True:
        before = sum(map(len, found))
        for head, letters, body in grammar.rules:
            lengths = add({0}, {letters}, bound)
            for symbol, copies in body:
                lengths = add(lengths, repeat(found[symbol], copies, bound), bound)
            found[head] |= lengths
        if sum(map(len, found)) == before:
            return found[0]


def simulate(automaton, bound, patience=3000):
    """Run a deterministic automaton. A small one that reads nothing for this long never will."""
    state, stack, read, idle, accepted = automaton.start, ["$"], 0, 0, set()
    while read < bound and idle < patience:
        if state in automaton.finals:
            accepted.add(read)
        moves = [m for m in automaton.transitions if m.source == state and m.top in ("_", stack[-1])]
        if not moves:
            break
        if moves[0].top not in "_$":
            stack.pop()
        stack += reversed(moves[0].pushed)
        state, read, idle = moves[0].target, read + moves[0].reads, 0 if moves[0].reads else idle + 1
    return accepted


def automaton_lengths(automaton, bound):
    """Every triple: the lengths read from a state until its top symbol is popped, or until acceptance."""
    states = automaton.states()
    symbols = {"$"} | {s for move in automaton.transitions for s in (move.top, *move.pushed)} - {"_"}
    table = {key: set() for key in product(states, symbols, [*states, None])}
    for state, symbol in product(automaton.finals, symbols):
        table[state, symbol, None].add(0)
    while True:
        before = sum(map(len, table.values()))
        for move, top in product(automaton.transitions, symbols):
            if move.top not in ("_", top):
                continue
            reached = {move.target: {int(move.reads)}}
            for symbol in move.pushed + ((top,) if move.top in "_$" else ()):
                following = {}
                for (state, lengths), end in product(reached.items(), [*states, None]):
                    more = add(lengths, table[state, symbol, end], bound)
                    (
                        table[move.source, top, None] if end is None else following.setdefault(end, set())
                    ).update(more)
                reached = following
            for state, lengths in reached.items():
                table[move.source, top, state] |= lengths
        if sum(map(len, table.values())) == before:
            return table[automaton.start, "$", None]
