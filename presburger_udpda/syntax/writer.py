"""From terms back to spec text."""

import re
from collections.abc import Iterable, Mapping, Sequence

from ..base.numbers import decimal
from ..terms import sets, words
from ..terms.automata import ANY, BOTTOM, Automaton
from ..terms.grammars import Grammar, Rule
from ..terms.sets import SetExpr
from ..terms.words import Word

_UNION, _INTERSECTION, _SUM, _PRODUCT, _ATOM = range(5)
_SPELLED = 1 << 16
_WHOLE_WORD = 400
_KEPT_APART = frozenset(("a", "eps", "ε", "λ", ANY, BOTTOM))


def expression(root: SetExpr, limit: int | None = None, names: Mapping[SetExpr, str] | None = None) -> str:
    """Return the text of an expression, cut short with `...` after about `limit` characters.

    Blocks cannot stand inside an expression, so without a name they appear as `<grammar>` and the like.
    """
    pieces: list[str] = []
    size = 0
    stack: list[str | tuple[SetExpr, int]] = [(root, _UNION)]
    while stack:
        item = stack.pop()
        if isinstance(item, str):
            size += len(item)
            if limit is not None and size > limit:
                return ("".join(pieces) + item)[:limit] + "..."
            pieces.append(item)
        elif names and item[0] in names:
            stack.append(names[item[0]])
        else:
            level, parts = _layout(item[0])
            stack += reversed(parts if level >= item[1] else ["(", *parts, ")"])
    return "".join(pieces)


def _layout(expr: SetExpr) -> tuple[int, list[str | tuple[SetExpr, int]]]:
    """Return how tightly an expression binds, and its text around its operands."""

    def infix(level: int, sign: str) -> tuple[int, list[str | tuple[SetExpr, int]]]:
        return level, [piece for part in expr.operands() for piece in (sign, (part, level))][1:]

    match expr:
        case sets.Finite(members):
            listed = ", ".join(map(decimal, members))
            return _ATOM, [listed if len(members) == 1 else f"{{{listed}}}"]
        case sets.Span(low, high):
            if high is not None:
                return _ATOM, [f"[{decimal(low)}, {decimal(high)}]"]
            return (_SUM, [f"{decimal(low)} + N"]) if low else (_ATOM, ["N"])
        case sets.Union():
            return infix(_UNION, " | ")
        case sets.Intersection():
            return infix(_INTERSECTION, " & ")
        case sets.Sum():
            return infix(_SUM, " + ")
        case sets.Complement(part):
            return _ATOM, ["~", (part, _ATOM)]
        case sets.Multiples(part):
            return _PRODUCT, [(part, _PRODUCT), "*N"]
        case sets.Repeat(part, factor):
            return _PRODUCT, [(part, _PRODUCT), f" * {decimal(factor)}"]
        case sets.Scale(part, factor):
            return _ATOM, ["scale(", (part, _UNION), f", {decimal(factor)})"]
        case sets.Indicator(prefix, loop) if prefix.length + loop.length <= _SPELLED:
            return _ATOM, [f'indicator("{words.spell(prefix)}", "{words.spell(loop)}")']
        case sets.Star(part):
            return _ATOM, ["star(", (part, _UNION), ")"]
    return _ATOM, [f"<{type(expr).__name__.lower()}>"]


def quoted(text: str) -> str:
    """Return a string as a spec writes it, or with JSON's escapes where a spec cannot."""
    if text.isprintable() and not {'"', "`"} <= set(text):
        return f"`{text}`" if '"' in text else f'"{text}"'
    import json

    return '"' + "".join(c if c.isprintable() and c not in '"\\' else json.dumps(c)[1:-1] for c in text) + '"'


def abridged(word: str) -> str:
    """Return a word in quotes, without its middle if it is long."""
    if len(word) <= _WHOLE_WORD:
        return quoted(word)
    return f"{quoted(word[:60])} ... {quoted(word[-60:])} ({len(word)} characters)"


def local_names(names: Iterable[str], fallback: str) -> list[str]:
    """Return distinct names that a block accepts, as close to the given ones as can be."""
    result: dict[str, None] = {}
    for index, name in enumerate(names):
        name = re.sub(r"\W+", "_", name, flags=re.ASCII).strip("_") or fallback
        while name in result or name in _KEPT_APART:
            name = f"{name}_{index}"
        result[name] = None
    return list(result)


def _block(kind: str, name: str, lines: Iterable[str]) -> str:
    return f"{kind} {name} {{\n" + "".join(f"  {line}\n" for line in lines) + "}\n"


def _raised(symbol: str, copies: int) -> str:
    return symbol if copies == 1 else f"{symbol}^{decimal(copies)}"


def rule_body(rule: Rule, names: Sequence[str]) -> str:
    symbols = [_raised("a", rule.letters)] if rule.letters else []
    for symbol, copies in rule.body:
        symbols += [names[symbol]] * 2 if copies == 2 else [_raised(names[symbol], copies)]
    return " ".join(symbols) or "eps"


def grammar_block(name: str, grammar: Grammar) -> str:
    """Return a `grammar` block that defines a name. The grammar must be trim."""
    names = local_names(grammar.names, "X")
    lines = []
    for head, rules in zip(names, grammar.by_head(), strict=True):
        bodies = [rule_body(rule, names) for rule in rules]
        lines.append(f"{head} -> {' | '.join(bodies) or f'{head} {head}'}")  # with no rule, the set is empty
    return _block("grammar", name, lines)


def automaton_block(kind: str, name: str, automaton: Automaton) -> str:
    states = automaton.states()
    state = dict(zip(states, local_names(states, "q"), strict=True))
    used = dict.fromkeys(s for move in automaton.transitions for s in (move.top, *move.pushed))
    symbols = [s for s in used if s not in (ANY, BOTTOM)]
    symbol = {ANY: ANY, BOTTOM: BOTTOM} | dict(zip(symbols, local_names(symbols, "X"), strict=True))
    lines = [f"start {state[automaton.start]}"]
    if automaton.finals:
        lines.append("final " + ", ".join(state[q] for q in states if q in automaton.finals))
    for move in dict.fromkeys(automaton.transitions):
        written = " ".join(symbol[s] for s in move.written()) or "eps"
        letter = "a" if move.reads else "eps"
        lines.append(f"{state[move.source]}, {letter}, {symbol[move.top]} -> {state[move.target]}, {written}")
    return _block(kind, name, lines)


def word_definition(name: str, word: Word) -> str:
    """Return a statement that names a word. Its letters must be printable and not quotes."""
    if word.length <= 64:
        return f'let {name} = "{words.spell(word)}"\n'
    text: dict[Word, str] = {}
    lines: list[str] = []
    for node in words.nodes(word):
        if node.length <= 8:
            text[node] = f'"{words.spell(node)}"'
            continue
        body = " ".join(text[child] for child in node.children())
        text[node] = f"X{len(lines)}"
        lines.append(
            f"{text[node]} -> {_raised(body, node.count) if isinstance(node, words.Power) else body}"
        )
    return _block("slp", name, reversed(lines))


def indicator_definition(name: str, indicator: sets.Indicator) -> str:
    if max(indicator.prefix.length, indicator.loop.length) <= 64:
        return f"let {name} = {expression(indicator)}\n"
    return (
        word_definition(f"{name}_prefix", indicator.prefix)
        + word_definition(f"{name}_loop", indicator.loop)
        + f"let {name} = indicator({name}_prefix, {name}_loop)\n"
    )
