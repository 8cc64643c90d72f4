"""Finds the automaton, the grammar or the regular expression in the XML of a JFLAP file."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from ...base.errors import InvalidInput
from ...terms.languages.rules import Builder, Language
from ..letters import letter
from ..machines import Machine, Move, letters_of
from ..text import decode, encoding_of
from . import doubts
from .symbols import split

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


def _parse(data: bytes) -> Element:
    """Return the root of the XML.

    A declared UTF encoding is ignored, because editors change a file's encoding but not its declaration.
    """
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
    """Return an element's text. Its spaces are letters, unless a line break shows them to be layout."""
    text = parent.findtext(path) or ""
    return text.strip() if "\n" in text else text


class Structure:
    """The contents of one file.

    JFLAP 8 nests typed `<structure>` elements and lists its alphabets. Earlier versions do neither.
    """

    def __init__(self, data: bytes) -> None:
        self.root = root = _parse(data)
        self.warnings: list[str] = []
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
        self.warnings.append(message)

    def part(self, kind: str) -> Element:
        return self.parts.get(kind, Element("structure"))

    def alphabet(self, *kinds: str) -> set[str]:
        return {symbol.text for kind in kinds for symbol in self.part(kind).iter("symbol") if symbol.text}

    def expression(self) -> Sequence[str]:
        for element in (*self.root.iter("expression"), *self.root.iter("exp"), self.part("exp")):
            if text := _text(element, "value") or _text(element, "."):
                return split(text, self.alphabet("input_alph"))
        raise InvalidInput("the regular expression is empty; JFLAP writes the empty word as !")

    def grammar(self) -> Language:
        variables, symbols = self.alphabet("variable_alph"), self.alphabet("variable_alph", "terminal_alph")
        sides = ("lhs", "rhs") if self.nested else ("left", "right")
        rules = [[split(_text(p, side), symbols) for side in sides] for p in self.root.iter("production")]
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
            self.warnings += doubts.about_field(right)
        if not start and builder.names[0] != "S" and any(left[0] == "S" for left, _ in rules):
            self.warn(f"the first rule names the start, so that is {builder.names[0]} and not S")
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
            states: dict[str, Element] = {}
            for element in self.root.iter("state"):
                if states.setdefault(key := element.get("id", "").strip(), element) is not element:
                    raise InvalidInput(f"two states have the id {key[:40]!r}")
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
                split(_text(element, tag), symbols) if self.kind == "pda" else "" for tag in ("pop", "push")
            )
            moves.append(Move(source, target, self._reads(element, letters), pops, pushes))
            self.warnings += (*doubts.about_field(pops), *doubts.about_field(pushes))
        stack = [_text(self.part("BOS_symbol"), "value") or "Z"] if self.kind == "pda" else []
        self.warnings += doubts.about_stack(moves, stack[0]) if stack else ()
        return Machine(
            [state(starts[0])], [] if empty_stack else list(map(state, finals)), moves, stack, empty_stack
        )

    def _reads(self, transition: Element, alphabet: set[str]) -> Sequence[Collection[str]]:
        """Return, for each position of a transition's label, the letters that may stand there."""
        label = _text(transition, "input" if self.nested else "read")
        if self.kind == "fa" and not self.nested and "[" in label:
            return [self._range(label)]
        symbols = split(label, alphabet)
        self.warnings += doubts.about_label(symbols)
        return letters_of(symbols)

    def _range(self, label: str) -> list[str]:
        """Return the letters of a range. JFLAP looks only at the first and third character after a `[`."""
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
