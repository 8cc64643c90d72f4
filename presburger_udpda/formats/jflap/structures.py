"""Reads JFLAP's finite automata, pushdown automata, grammars and regular expressions, versions 4 to 8."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from ..base.errors import InvalidInput
from ..terms.languages import Builder, Language
from ..terms.sets import SetExpr
from .jflap_regex import regex_grammar
from .letters import letter, names_in
from .machines import HINT, Machine, Move, letters_of, project
from .text import decode, encoding_of, read_bytes

_KINDS = {"fa": "fa", "fsa": "fa", "pda": "pda", "grammar": "grammar", "re": "re", "regex": "re"}
_UNSUPPORTED = {
    "turing": "a Turing machine",
    "turingbb": "a Turing machine",
    "block_tm": "a Turing machine",
    "mealy": "a Mealy machine",
    "mealy_machine": "a Mealy machine",
    "moore": "a Moore machine",
    "moore_machine": "a Moore machine",
    "lsystem": "an L-system",
}
_READABLE = "`load` reads JFLAP's finite automata, pushdown automata, grammars and regular expressions"


def load(path: str, *, lengths: bool, count: str | None, empty_stack: bool) -> tuple[SetExpr, list[str]]:
    """The set, and warnings about what the file probably does not mean."""
    file = _File(_parse(read_bytes(path)))
    if empty_stack and file.kind != "pda":
        raise InvalidInput("acceptance by empty stack is for pushdown automata, and this is not one")
    language: Machine | Language
    if file.kind == "re":
        language = regex_grammar(file.expression())
    else:
        language = file.grammar() if file.kind == "grammar" else file.machine(empty_stack)
    alphabet = set(names_in(language.alphabet))
    for typed in sorted(alphabet & set("λεϵΛ")):
        file.warn(f"JFLAP reads a typed {typed} as a letter; for the empty word, leave the field empty")
    if any(map(str.isspace, alphabet)):
        file.warn("JFLAP reads a space as a letter")
    if count is not None and count not in alphabet:
        file.warn(f"the letter {count!r} does not occur in this file")
    return project(language, lengths=lengths, count=count, hint=HINT), list(file.warnings)


def _parse(data: bytes) -> Element:
    """Editors change a file's encoding but not its declaration, so a declared UTF is not believed."""
    declared = re.match(rb"""<\?xml[^>]*encoding\s*=\s*["'](?!utf)([\w-]+)""", data, re.IGNORECASE)
    try:
        text = data.decode(declared[1].decode()) if declared and not encoding_of(data) else decode(data)
        root = fromstring(
            re.sub(r"\A\s*<\?xml[^>]*>", lambda m: re.sub("[^\n]", " ", m[0]), text), forbid_dtd=True
        )
    except (LookupError, UnicodeError):
        raise InvalidInput("the file is not in the encoding that it declares") from None
    except DefusedXmlException:
        raise InvalidInput(
            "the file declares a DTD or entities, which JFLAP never writes; remove them"
        ) from None
    except ParseError as error:
        raise InvalidInput(f"this is not well-formed XML ({error}); {_READABLE}") from None
    if root.tag != "structure":
        raise InvalidInput(f"this XML is not from JFLAP; {_READABLE}")
    return root


def _text(parent: Element, path: str) -> str:
    """Spaces are letters, unless a line break shows them to be layout."""
    text = parent.findtext(path) or ""
    return text.strip() if "\n" in text else text


class _File:
    """JFLAP 8 nests typed `<structure>` elements and lists its alphabets; earlier versions do neither."""

    def __init__(self, root: Element) -> None:
        self.root = root
        self.warnings: dict[str, None] = {}
        self.parts = {part.get("type", ""): part for part in root.iter("structure")}
        self.nested = root.find("type") is None
        types = list(self.parts) if self.nested else [_text(root, "type").strip()]
        for kind in types:
            if kind in _UNSUPPORTED:
                raise InvalidInput(f"this is {_UNSUPPORTED[kind]}; {_READABLE}")
        self.kind = next((_KINDS[kind] for kind in types if kind in _KINDS), "")
        if not self.kind:
            raise InvalidInput(f"the file's type is {types[0][:40]!r}; {_READABLE}")

    def warn(self, message: str) -> None:
        self.warnings[message] = None

    def part(self, kind: str) -> Element:
        return self.parts.get(kind, Element("structure"))

    def alphabet(self, *kinds: str) -> set[str]:
        return {symbol.text for kind in kinds for symbol in self.part(kind).iter("symbol") if symbol.text}

    def expression(self) -> Sequence[str]:
        for element in (*self.root.iter("expression"), *self.root.iter("exp"), self.part("exp")):
            if text := _text(element, "value") or _text(element, "."):
                return _symbols(text, self.alphabet("input_alph"))
        raise InvalidInput("the regular expression is empty; JFLAP writes the empty word as !")

    def grammar(self) -> Language:
        variables, symbols = self.alphabet("variable_alph"), self.alphabet("variable_alph", "terminal_alph")
        sides = ("lhs", "rhs") if self.nested else ("left", "right")
        rules = [[_symbols(_text(p, side), symbols) for side in sides] for p in self.root.iter("production")]
        rules = [rule for rule in rules if any(rule)]
        if not rules:
            raise InvalidInput("the grammar has no rules")

        def is_variable(symbol: str) -> bool:
            return symbol in variables if symbol in symbols else symbol.isupper()

        start = _text(self.part("start_var"), "value")
        builder = Builder()
        if start:
            builder.named(start)
        for left, right in rules:
            if len(left) != 1 or not is_variable(left[0]):
                raise InvalidInput(
                    f"the grammar is not context-free: the left of {''.join(left)[:40]} -> "
                    f"{''.join(right)[:40]} is not one variable"
                )
            builder.add(
                builder.named(left[0]), [builder.named(s) if is_variable(s) else letter(s) for s in right]
            )
            if "|" in right:
                self.warn("JFLAP reads '|' as a letter; each alternative needs a rule of its own")
        for name in sorted(builder.numbers.keys() - {left[0] for left, _ in rules}):
            self.warn(f"the variable {name} has no rule, so it derives nothing")
        return builder.language(0)

    def machine(self, empty_stack: bool) -> Machine:
        if self.nested:
            names = {_id(state): _text(state, "name") for state in self.part("state_set").iter("state")}
            starts, finals = (
                [_id(s) for s in self.part(kind).iter("state")] for kind in ("start_state", "final_states")
            )
            transitions: Iterable[Element] = self.part("transition_set")
        else:
            states = {state.get("id", "").strip(): state for state in self.root.iter("state")}
            names = {key: state.get("name", "") for key, state in states.items()}
            starts, finals = (
                [k for k, s in states.items() if s.find(tag) is not None] for tag in ("initial", "final")
            )
            transitions = self.root.iter("transition")
        if len(starts) != 1:
            raise InvalidInput(
                f"the automaton has {len(starts) or 'no'} initial states; mark exactly one in JFLAP"
            )
        if not finals and not empty_stack:
            self.warn(
                "there is no final state, so nothing is accepted"
                + "; add `by empty stack`?" * (self.kind == "pda")
            )
        uses = Counter(names.values())

        def state(key: str) -> str:
            if key not in names:
                raise InvalidInput(f"the file refers to state {key[:40]!r}, which it does not define")
            return (
                names[key] if names[key] and uses[names[key]] == 1 and "#" not in names[key] else f"q#{key}"
            )

        letters, symbols = self.alphabet("input_alph"), self.alphabet("stack_alph")
        moves = []
        for element in transitions:
            source, target = (state(_id(element.find(end))) for end in ("from", "to"))
            pops, pushes = (
                _symbols(_text(element, tag), symbols) if self.kind == "pda" else ""
                for tag in ("pop", "push")
            )
            moves.append(Move(source, target, self._reads(element, letters), pops, pushes))
        stack = [_text(self.part("BOS_symbol"), "value") or "Z"] if self.kind == "pda" else []
        popped, pushed = {s for move in moves for s in move.pops}, {s for move in moves for s in move.pushes}
        if "z" in popped and stack == ["Z"] and "Z" not in popped:
            self.warn("the automaton pops z, but JFLAP's stack starts as a capital Z")
        if (popped | pushed) & set("λεϵΛ"):
            self.warn(
                "JFLAP reads a typed λ or ε as a stack symbol; to pop or push nothing, leave the field empty"
            )
        return Machine(
            [state(starts[0])], [] if empty_stack else list(map(state, finals)), moves, stack, empty_stack
        )

    def _reads(self, transition: Element, alphabet: set[str]) -> Sequence[Collection[str]]:
        label = _text(transition, "input" if self.nested else "read")
        if self.kind == "fa" and not self.nested and "[" in label:
            return [self._range(label)]
        if "," in label[1:-1]:
            self.warn(
                f"JFLAP reads {label[:40]!r} as one word, commas included; a choice needs several transitions"
            )
        return letters_of(_symbols(label, alphabet))

    def _range(self, label: str) -> list[str]:
        """JFLAP looks only at the first and the third character after the first `[`."""
        inside = label.partition("[")[2]
        if len(inside) < 3:
            raise InvalidInput(
                f"JFLAP cannot run the label {label[:40]!r}: a '[' starts a range such as [a-z]"
            )
        low, high = inside[0], inside[2]
        if low > high:
            self.warn(f"JFLAP reads no letter at {label[:40]!r}, as {low!r} comes after {high!r}")
        elif label != f"[{low}-{high}]":
            self.warn(f"JFLAP reads {label[:40]!r} as one letter from {low!r} to {high!r}")
        return [chr(code) for code in range(ord(low), ord(high) + 1)]


def _id(state: Element | None) -> str:
    return "" if state is None else (state.findtext("id") or state.text or "").strip()


def _symbols(text: str, alphabet: Collection[str]) -> Sequence[str]:
    """Cut a string into the fewest declared symbols, which only JFLAP 8 lets be longer than one character.

    A character that no symbol covers stands for itself, as a last resort.
    """
    sizes = {1, *map(len, alphabet)}
    if sizes == {1}:
        return text
    cost, best = [0] * (len(text) + 1), [[""]] * len(text)  # of each suffix, and its best first symbols
    for at in reversed(range(len(text))):
        costs = {
            symbol: cost[at + len(symbol)] + (1 if symbol in alphabet else len(text) + 1)
            for symbol in (text[at : at + size] for size in sizes)
            if symbol in alphabet or len(symbol) == 1
        }
        cost[at] = min(costs.values())
        best[at] = [symbol for symbol in costs if costs[symbol] == cost[at]]
    found, at = [], 0
    while at < len(text):
        if len(best[at]) > 1:
            raise InvalidInput(
                f"{text[:40]!r} can be read as symbols in more than one way; rename {max(best[at])!r}"
            )
        found.append(best[at][0])
        at += len(found[-1])
    return found
