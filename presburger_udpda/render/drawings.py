"""Automata as Graphviz and JFLAP files."""

import string
from itertools import chain
from math import isqrt
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from ..base.errors import TooLarge
from ..formats.text import printable
from ..terms.automata import ANY, BOTTOM, Automaton, Transition

MAX_TRANSITIONS = 20_000


def _require_drawable(automaton: Automaton) -> None:
    if (size := len(automaton.transitions)) > MAX_TRANSITIONS:
        raise TooLarge(
            f"the drawing would have {size} transitions, past the limit of {MAX_TRANSITIONS}; "
            "try pda, which prints them as text"
        )


def _has_stack(automaton: Automaton) -> bool:
    return any(move.pushed or move.top not in (ANY, BOTTOM) for move in automaton.transitions)


def _quoted(*lines: str) -> str:
    """Return lines as one DOT string. Backslashes and `&` are escaped, as Graphviz acts on both."""
    escapes = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;"})
    return '"' + "\\n".join(printable(line).translate(escapes) for line in lines) + '"'


def to_dot(name: str, automaton: Automaton) -> str:
    """Return the automaton as a Graphviz graph, with one edge for all the moves between two states."""
    _require_drawable(automaton)
    stack = _has_stack(automaton)
    number = {state: index for index, state in enumerate(automaton.states())}
    labels: dict[tuple[int, int], list[str]] = {}
    for move in dict.fromkeys(automaton.transitions):
        label = ("a" if move.reads else "ε") + (
            f", {move.top} → {' '.join(move.written()) or 'ε'}" if stack else ""
        )
        labels.setdefault((number[move.source], number[move.target]), []).append(label)
    lines = ["rankdir=LR", "node [shape=circle]", "start [shape=point]", "start -> 0"]
    for state, index in number.items():
        lines.append(
            f"{index} [label={_quoted(state)}{', shape=doublecircle' * (state in automaton.finals)}]"
        )
    lines += [f"{p} -> {q} [label={_quoted(*texts)}]" for (p, q), texts in labels.items()]
    return f"digraph {_quoted(name)} {{\n" + "".join(f"  {line};\n" for line in lines) + "}\n"


def _one_character_symbols(moves: tuple[Transition, ...]) -> dict[str, str]:
    """Return a character for each stack symbol, since JFLAP takes no longer ones. Its bottom is Z."""
    used = dict.fromkeys(s for move in moves for s in (move.top, *move.pushed) if s not in (ANY, BOTTOM))
    plain = (
        (string.ascii_uppercase + string.digits + string.ascii_lowercase).replace("Z", "").replace("z", "")
    )
    spare = chain((c for c in plain if c not in used), map(chr, range(0x4E00, 0xA000)))
    if len(used) > 0xA000 - 0x4E00:
        raise TooLarge(f"JFLAP has no characters for {len(used)} stack symbols; try dot or pda")
    return {ANY: "", BOTTOM: "Z"} | {s: s if len(s) == 1 and s in plain else next(spare) for s in used}


def to_jff(automaton: Automaton) -> str:
    """Return a JFLAP 7 file that accepts by final state, with the states laid out on a grid."""
    _require_drawable(automaton)
    stack = _has_stack(automaton)
    root = Element("structure")
    SubElement(root, "type").text = "pda" if stack else "fa"
    body = SubElement(root, "automaton")
    number = {state: index for index, state in enumerate(automaton.states())}
    columns = isqrt(len(number)) + 2
    for state, index in number.items():
        element = SubElement(body, "state", id=str(index), name=printable(state))
        row, column = divmod(index, columns)
        SubElement(element, "x").text = str(80 + 140 * (columns - 1 - column if row % 2 else column))
        SubElement(element, "y").text = str(100 + 140 * row)
        element.extend(
            Element(tag) for tag, on in (("initial", not index), ("final", state in automaton.finals)) if on
        )
    symbol = _one_character_symbols(automaton.transitions)
    for move in dict.fromkeys(automaton.transitions):
        fields = {"from": str(number[move.source]), "to": str(number[move.target]), "read": "a" * move.reads}
        if stack:
            fields |= {"pop": symbol[move.top], "push": "".join(symbol[s] for s in move.written())}
        element = SubElement(body, "transition")
        for tag, text in fields.items():
            SubElement(element, tag).text = text
    indent(root)
    return '<?xml version="1.0" encoding="UTF-8"?>\n' + tostring(root, encoding="unicode") + "\n"
