"""Finds where llama.cpp would refuse a GBNF file, or give it other words than its rules have as written.

This follows the parser of llama.cpp as it is in llama-cpp-python 0.3.38. That parser makes a rule of each
group, and writes each repetition out as further rules. Its limits are on how many rules this makes.
"""

import re
from collections.abc import Iterator, Sequence

from lark import Token

from ...base.numbers import brief
from ...base.walk import Steps, components, each, run
from .files import File, Remark, offset_of
from .parsing import Branch, Node
from .rules import repetition_bounds

_MOST_REPEATED = 2000
_DEEPEST_GROUP = 256
_STRANGE_BLANK = re.compile(
    r'"(?:[^"\\]|\\.)*+"|\[(?:[^\]\\]|\\.)*+\]|#[^\n]*|<[^>\n]*>|([^\S \t\n]|\ufeff)', re.DOTALL
)

Rule = str | int  # a rule of the file, or the number of one that llama.cpp makes
Elements = list[Rule | None]  # a sequence, with None for any terminal


def llama_cpp_warnings(file: File, rules: Sequence[Node]) -> list[Remark]:
    """Return the warnings for a file whose rules have been read without an error."""
    return [*_about_the_text(file), *_Translation(file, rules).warnings.values()]


def _about_the_text(file: File) -> Iterator[Remark]:
    if file.encoding != "utf-8":
        saved = "with a byte-order mark" if file.encoding == "utf-8-sig" else f"as {file.encoding}"
        yield file.remark(0, f"this file is saved {saved}, and llama.cpp reads only plain UTF-8")
    if blank := next((found for found in _STRANGE_BLANK.finditer(file.text) if found[1]), None):
        yield file.remark(blank.start(), f"llama.cpp refuses the blank U+{ord(blank[1]):04X}; use a space")


class _Translation:
    """The rules that llama.cpp makes of a file, in as much detail as its checks need."""

    def __init__(self, file: File, rules: Sequence[Node]) -> None:
        self.file = file
        self.warnings: dict[tuple[int, str], Remark] = {}
        self.names: set[str] = set()
        self.made = 0  # the names met and the rules made so far, as llama.cpp counts them
        self.bodies: dict[Rule, list[Elements]] = {}
        self.places: dict[Rule, Token] = {}
        for name, choice in (rule.children for rule in rules):
            self._meet(name)
            self.places[str(name)] = name
            self.bodies[str(name)] = run(each(self._sequence(s, 0) for s in choice.children))
        self._check_left_recursion()

    def _warn(self, place: Token, message: str, *, once: bool = False) -> None:
        self.warnings.setdefault((0 if once else offset_of(place), message), self.file.remark(place, message))

    def _meet(self, name: Token) -> None:
        self.made += name not in self.names
        self.names.add(str(name))
        if "_" in name:
            self._warn(name, "llama.cpp refuses '_' in a name; use '-'", once=True)

    def _make(self, bodies: list[Elements]) -> int:
        self.bodies[len(self.bodies)] = bodies
        return len(self.bodies) - 1

    def _sequence(self, sequence: Node, depth: int) -> Steps[Elements]:
        parts = yield from each(self._item(part, depth) for part in sequence.children)
        return [element for elements, _ in parts for element in elements]

    def _item(self, item: Branch, depth: int) -> Steps[tuple[Elements, int]]:
        """Return an item's elements, and for how many rules it counts when it is repeated."""
        if isinstance(item, Token):
            if depth > _DEEPEST_GROUP:
                self._warn(item, f"llama.cpp refuses more than {_DEEPEST_GROUP} nested groups", once=True)
            return self._atom(item), 1
        if item.data == "repeat":
            elements, weight = yield self._item(item.children[0], depth)
            return self._repeated(elements, weight, item.children[1], depth)
        before, self.made = self.made, self.made + 1
        bodies = yield from each(self._sequence(sequence, depth + 1) for sequence in item.children)
        return [self._make(bodies)], self.made - before

    def _atom(self, token: Token) -> Elements:
        if token.type == "NAME":
            self._meet(token)
            return [str(token)]
        if "\n" in token and b"\r" in self.file.data:
            self._warn(token, r"llama.cpp keeps the CR of this line end, and here it is only LF; write \n")
        return [] if token in ('""', "[]", "[^]") else [None]

    def _repeated(self, elements: Elements, weight: int, count: Token, depth: int) -> tuple[Elements, int]:
        least, most = repetition_bounds(count)
        if not elements:
            self._warn(count, "llama.cpp refuses to repeat what is empty")
            return [], 1
        if "\n" in count and not depth:
            self._warn(count, "llama.cpp refuses a line end in a count, unless it is in parentheses")
        if least > _MOST_REPEATED:
            self._warn(count, f"llama.cpp refuses a least count above {_MOST_REPEATED}")
            return elements, 1
        if most is not None and most > _MOST_REPEATED:
            reading = f"llama.cpp takes a greatest count above {_MOST_REPEATED} as no limit at all"
            self._warn(count, f"{reading}; here the limit is {brief(most)}, as written")
            most = None
        if (weight := weight * (most or least or 1)) > _MOST_REPEATED:
            self._warn(
                count, f"llama.cpp refuses this: it would make {weight} rules, and allows {_MOST_REPEATED}"
            )
            weight = 1
        self.made += 1 if most is None else most - least
        if most == least:
            return elements if least else [], weight
        rest = self._make([[*elements], []])
        self.places[rest] = count
        if most is None:
            self.bodies[rest][0].append(rest)
        return [*elements, rest] if least else [rest], weight

    def _check_left_recursion(self) -> None:
        """Like llama.cpp, this looks past a rule only if one of its alternatives is written empty."""
        may_be_empty = {rule for rule, bodies in self.bodies.items() if [] in bodies}

        def leftmost(rule: Rule) -> Iterator[Rule]:
            for body in self.bodies[rule]:
                for element in body:
                    if element is not None:
                        yield element
                    if element not in may_be_empty:
                        break

        for cycle in components(self.bodies, leftmost):
            if len(cycle) > 1 or cycle[0] in leftmost(cycle[0]):
                place = min((self.places[rule] for rule in cycle if rule in self.places), key=offset_of)
                what = (
                    f"'{place}' can begin with itself"
                    if place.type == "NAME"
                    else "the repeated part can be empty"
                )
                self._warn(place, f"llama.cpp refuses left recursion, and {what}")
