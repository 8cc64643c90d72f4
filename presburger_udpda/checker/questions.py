"""Reads and prints questions. A question is a list of nodes, each of which refers only to earlier ones."""

import json
from typing import Any

from .core import decimal, read, require, spend

_RULES = [(int, "natural", [(int, "natural")])]  # head, number of letters, and copies of each nonterminal
_MOVES = [(str, bool, str, str, [str])]  # state, whether it reads, top, next state, pushed (new top first)

# For each kind of node: its sort, the shape of its arguments, and how it is printed. The two numbers say
# how tightly it binds, and how tightly an operand must bind to go without parentheses.
KINDS: dict[str, tuple[str, tuple[Any, ...], str, int, int]] = {
    "listed": ("set", (["natural"],), "{{{}}}", 9, 0),
    "interval": ("set", ("natural", "natural"), "[{}, {}]", 9, 0),
    "from": ("set", ("natural",), "{} + N", 6, 0),
    "union": ("set", (["set"],), " | ", 4, 4),
    "intersection": ("set", (["set"],), " & ", 5, 5),
    "sum": ("set", (["set"],), " + ", 6, 6),
    "complement": ("set", ("set",), "~{}", 9, 9),
    "star": ("set", ("set",), "star({})", 9, 0),
    "multiples": ("set", ("set",), "{}*N", 7, 7),
    "repeat": ("set", ("set", "natural"), "{} * {}", 7, 7),
    "scale": ("set", ("set", "natural"), "scale({}, {})", 9, 0),
    "indicator": ("set", ("word", "word"), "indicator({}, {})", 9, 0),
    "grammar": ("set", ([str], _RULES), "grammar {{ {} }}", 9, 0),
    "automaton": ("set", (str, [str], _MOVES), "pda {{ start {}; final {}; {} }}", 9, 0),
    "such that": ("set", ("variable", "claim"), "{{{} in N: {}}}", 9, 0),
    "text": ("word", (str,), "{}", 9, 0),
    "concat": ("word", (["word"],), " ++ ", 6, 6),
    "power": ("word", ("word", "natural"), "{}^{}", 8, 9),
    "variable": ("term", (str,), "{}", 9, 0),
    "linear": ("term", ([("integer", "term")], "integer"), "{}", 6, 8),
    "div": ("term", ("term", "natural"), "{} div {}", 7, 8),
    "mod": ("term", ("term", "natural"), "{} mod {}", 7, 8),
    "xor": ("term", ("term", "term"), "xor({}, {})", 9, 0),
    "min": ("term", ("set",), "min({})", 9, 0),
    "max": ("term", ("set",), "max({})", 9, 0),
    "count": ("term", ("set",), "count({})", 9, 0),
    "at most zero": ("claim", ("term",), "{} <= 0", 3, 4),
    "zero": ("claim", ("term",), "{} == 0", 3, 4),
    "in": ("claim", ("term", "set"), "{} in {}", 3, 4),
    "not": ("claim", ("claim",), "not {}", 3, 3),
    "and": ("claim", (["claim"],), " and ", 2, 2),
    "or": ("claim", (["claim"],), " or ", 1, 1),
    "exists": ("claim", (["variable"], "claim"), "exists {} in Z: {}", 0, 0),
    "universal": ("claim", ("set",), "universal {}", 3, 4),
    "empty": ("claim", ("set",), "empty {}", 3, 4),
    "finite": ("claim", ("set",), "finite {}", 3, 4),
    "subset": ("claim", ("set", "set"), "{} subset {}", 3, 4),
    "equal": ("claim", ("set", "set"), "{} == {}", 3, 4),
    "same word": ("claim", ("word", "word"), "{} == {}", 3, 4),
    "no clash": ("claim", ("word", "word", [(str, str)]), "{} and {} nowhere have any of: {}", 0, 4),
    "check": ("question", ("claim",), "check {}", 0, 0),
    "check some": ("question", (["variable"], "claim"), "check exists {} in Z: {}", 0, 0),
    "check none": ("question", (["variable"], "claim"), "check forall {} in Z: not {}", 0, 4),
    "show set": ("question", ("set",), "show {}", 0, 0),
    "show number": ("question", ("term",), "show {}", 0, 0),
    "show table": ("question", ([str], [(["integer"], "term")]), "show for {}: {}", 0, 0),
}
_WITHOUT_OPERANDS = {"union": "{}", "intersection": "N", "sum": "0", "concat": '""', "and": "true"}


class Node:
    """A set, word, term, claim or question. Two variables are different even if their names are not."""

    def __init__(self, kind: str, *arguments: Any) -> None:
        self.kind, self.sort, self.arguments = kind, KINDS[kind][0], arguments


def read_nodes(data: Any, sort: str) -> list[Node]:
    """Return the nodes of a stored list, whose last one must be of the given sort."""
    nodes: list[Node] = []

    def look_up(wanted: str, index: Any) -> Node:
        require(read(int, index) < len(nodes), "a node refers to one that does not come before it")
        require(wanted in (nodes[index].sort, nodes[index].kind), f"expected a {wanted}")
        return nodes[int(index)]

    for entry in read([None], data):
        require(type(entry) is list and entry and read(str, entry[0]) in KINDS, "a node is of no known kind")
        node = Node(entry[0], *read(KINDS[entry[0]][1], entry[1:], look_up))
        if node.kind == "grammar":
            names, rules = node.arguments
            used = [symbol for head, _, body in rules for symbol, _ in [(head, 1), *body]]
            require(max(used, default=0) < len(names), "a nonterminal has no name")
        nodes.append(node)
    require(nodes and nodes[-1].sort == sort, f"the last node must be a {sort}")
    return nodes


def _name(text: str) -> str:
    """Return a name as it is if it is plain, and else quoted, so that it cannot pass for anything else."""
    plain = text in ("$", "_") or (text.replace("'", "").isidentifier() and text not in ("a", "eps", "N"))
    return text if plain and text.isprintable() else json.dumps(text)


def printed(nodes: list[Node], width: int = 200) -> list[str]:
    """Return lines that spell the last node. A part longer than `width` gets a line of its own."""
    texts: dict[Node, tuple[str, int]] = {}
    lines, taken = [], set()

    def spell(part: Any, tightness: int) -> str:
        if isinstance(part, Node):
            spend(1 + len(texts[part][0]) // 256)
            return texts[part][0] if texts[part][1] >= tightness else f"({texts[part][0]})"
        if isinstance(part, tuple):
            return ", ".join(f"({spell(x, 0)})" if isinstance(x, tuple) else spell(x, 0) for x in part)
        return json.dumps(part) if isinstance(part, str) else decimal(part)

    for index, node in enumerate(nodes):
        _, _, form, level, inner = KINDS[node.kind]
        match node.kind, node.arguments:
            case "listed", [[member]]:
                text = decimal(member)
            case "from", [0]:
                text, level = "N", 9
            case "variable", [name]:
                text = _name(name) + f"#{index}" * (name in taken)
                taken.add(name)
            case "linear", [terms, constant]:
                parts = [f"{decimal(c)}*" * (c != 1) + spell(term, inner) for c, term in terms]
                text = " + ".join(parts + [decimal(constant)] * (constant != 0)) or "0"
            case "grammar", [names, rules]:
                text = form.format(_rules(names, rules))
            case "automaton", [start, finals, moves]:
                text = form.format(_name(start), ", ".join(map(_name, finals)), "; ".join(map(_move, moves)))
            case kind, [parts] if "{" not in form:
                text = form.join(spell(x, inner) for x in parts) or _WITHOUT_OPERANDS.get(kind, "false")
            case _:
                text = form.format(*(spell(part, inner) for part in node.arguments))
        if len(text) > width and node is not nodes[-1]:
            lines.append(f"#{index} = {text}")
            text, level = f"#{index}", 9
        texts[node] = text, level
    return [*lines, texts[nodes[-1]][0]]


def _rules(names: tuple[str, ...], rules: Any) -> str:
    alike = len(set(names)) < len(names)
    shown = [_name(name) + f"#{index}" * alike for index, name in enumerate(names)]
    lines = [f"start {shown[0]}"]
    for head, letters, body in rules:
        powers = [("a", letters), *((shown[symbol], copies) for symbol, copies in body)]
        spelled = [name + f"^{decimal(copies)}" * (copies > 1) for name, copies in powers if copies]
        lines.append(f"{shown[head]} -> {' '.join(spelled) or 'eps'}")
    return "; ".join(lines)


def _move(move: Any) -> str:
    state, reads, top, target, pushed = move
    written = " ".join(map(_name, [*pushed, top] if top in ("$", "_") else pushed)) or "eps"
    return f"{_name(state)}, {'a' if reads else 'eps'}, {_name(top)} -> {_name(target)}, {written}"
