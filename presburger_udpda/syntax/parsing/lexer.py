"""Cuts a spec into tokens, asking the parser which terminal each word is."""

import re
from collections.abc import Callable, Container, Generator, Iterator, Mapping
from unicodedata import name as character_name
from unicodedata import normalize

from .lalr import Token
from .source import Source

MAX_NESTING = 100_000
STATEMENTS = ("let", "check", "show", "load", "grammar", "slp", "pda", "dpda", "nfa")
RESERVED = frozenset((*STATEMENTS, "not", "forall", "exists", "universal", "empty", "finite")) - {"nfa"}

# One character for one, so that offsets hold: dashes, apostrophes, invisible spaces and look-alikes.
_PASTED = str.maketrans("−–—‐‑’′\u200b\u2060\ufeff∗⋅⩽⩾⟶ϵ∣⟂", "-----''   *·≤≥→ε|⊥")
_TOKEN = re.compile(
    r"""[^\S\n]*(?:\#[^\n]*)?(?:
        (?P<word>\w[\w'\u0300-\u036f\u0900-\u0dff\u0e31-\u0e4e]*)  # the ranges hold accents and vowel signs
      | (?P<newline>\n)
      | (?P<string>"[^"\n]*"|`[^`\n]*`|[“”„][^"“”\n]*["“”])
      | (?P<sign><=>|->|=>|[=!<>]=|\+\+|<<|>>|//|.)
      | \Z)""",
    re.VERBOSE,
)
_CONTINUATION = re.compile(r"(?:\s+|\#[^\n]*)*+[|∪]")
_FOLLOWING = re.compile(
    r"""(?:\s|\#[^\n]*)*+
    (?: (?P<either>[-−–(\[]) | (?P<member>(?:not\s+)?(?:in(?![\w'])|∈))
      | (?P<word>\w[\w']*) | (?P<opening>["`“”„{~¬∀∃∅]) )?""",
    re.VERBOSE,
)
_THEN = re.compile(r"\bthen\b")
_INFIX = frozenset("and or div mod subset matches under for then else nfa".split())  # noqa: SIM905
_SLIPS = {
    "..": "a range is written [0, 100], or [0, 100) without its end",
    "**": "a power is written with '^', as in 2^10",
    "&&": "write `and` between claims",
    "||": "write `or` between claims",
}
_TRANSITION = (
    r"[ \t]*(\w+)[ \t]*,[ \t]*(a|eps)[ \t]*,[ \t]*(\w+|\$)[ \t]*->[ \t]*(\w+)[ \t]*,"
    r"[ \t]*((?:(?:\w++|\$)(?![\w$])[ \t]*+)++)(?:;|(?:\#[^\n]*+)?\n)"
)

Row = tuple[int, tuple[str, ...]]
"""A transition read in bulk: its offset, and its five fields as written."""


class Lexer:
    def __init__(self, source: Source, terminals: Mapping[str, str], accepted: Callable[[], Container[str]]):
        self.source = source
        self.text = source.text if source.text.isascii() else source.text.translate(_PASTED)
        self.terminals = terminals
        self.accepted = accepted
        self.brackets: list[Token] = []
        self.exponents: set[int | None] = set()  # the offsets of the brackets that hold arithmetic in a block
        self.statement = ""
        self.previous = ""
        self.if_is_taken = False  # as a name

    def in_block(self) -> bool:
        """Return whether the next token is among the lines of a block, or in a group of a rule."""
        inside = self.brackets[:1] == ["{"] and self.brackets[-1].start_pos not in self.exponents
        return inside and self.statement in ("grammar", "slp", "pda", "dpda", "nfa")

    def in_automaton(self) -> bool:
        return self.statement in ("pda", "dpda", "nfa")

    def tokens(self) -> Iterator[Token]:
        offset = 0
        while (match := _TOKEN.match(self.text, offset)) and (shape := match.lastgroup):
            start, offset = match.span(shape)
            spelling = match[shape]
            if shape == "newline":
                if not self.in_block() or len(self.brackets) > 1 or self.previous == ",":
                    continue
                if continued := _CONTINUATION.match(self.text, offset):
                    offset = continued.end() - 1
                    continue
                kind = "END"
            elif shape == "word":
                spelling = normalize("NFC", spelling)
                kind = self.conditional(offset) if spelling == "if" else self.word(spelling)
            elif shape == "string":
                kind, spelling = "STRING", self.source.text[start:offset]
                if "\ufffd" in spelling:
                    raise self.source.error(
                        start, "a letter of this string is in an unknown encoding; save as UTF-8"
                    )
            else:
                kind = self.sign(spelling, start)
            token = Token(kind, spelling, start, end_pos=offset)
            if (
                spelling in ("(", "[", "{")
                and self.brackets
                and (self.previous == "^" or not self.in_block())
            ):
                self.exponents.add(start)
            self.previous = spelling
            yield token
            if shape == "sign":
                self.nest(token)
            if kind == "END" and self.in_automaton():
                offset = yield from self.transitions(offset)

    def word(self, spelling: str) -> str:
        if self.previous == ".":
            return "LOCAL"
        keyword = self.terminals.get(spelling)
        if self.in_block() and self.previous != "^":
            return (
                keyword
                if keyword
                and spelling in ("start", "final")
                and self.in_automaton()
                and keyword in self.accepted()
                else "LOCAL"
            )
        if keyword and (spelling in RESERVED or keyword in self.accepted()):
            if spelling in STATEMENTS and not self.brackets:
                self.statement = spelling
            return keyword
        return "NUMBER" if spelling[0].isdigit() else "NAME"

    def conditional(self, end: int) -> str:
        """Return the terminal of the word `if`, which is a name wherever it could be one."""
        kind = self.word("if")
        if kind == "IF" and "NAME" in self.accepted():
            following = _FOLLOWING.match(self.text, end)
            assert following
            word = following["word"]
            if following["either"] or word in _INFIX:
                kind = "IF" if not self.if_is_taken and _THEN.search(self.text, end) else "NAME"
            elif not (following["opening"] or (word and word not in STATEMENTS)):
                kind = "NAME"
        self.if_is_taken |= kind == "NAME"
        return kind

    def sign(self, spelling: str, start: int) -> str:
        if spelling == ";":
            if self.in_block():
                return "END"
            raise self.source.error(start, "';' belongs inside a block; statements need nothing between them")
        if not self.in_block() and (slip := _SLIPS.get(self.text[start : start + 2])):
            raise self.source.error(start, slip)
        if spelling == "." and self.previous.isdigit() and self.text[start + 1 : start + 2].isdigit():
            raise self.source.error(start, "numbers are whole here, so they have no '.'")
        if spelling in "[{" and self.statement == "grammar" and self.in_block():
            raise self.source.error(
                start,
                "a rule has no [classes] or {counts}, but it can name an earlier pattern, "
                'as after: let Digits = regex("[0-9]{2,4}")',
            )
        if spelling in self.terminals:
            return self.terminals[spelling]
        if spelling in '"“”„`':
            closing = "`" if spelling == "`" else '"'
            raise self.source.error(start, f"this string has no closing {closing} on its line")
        hint = {"'": '; strings take double quotes, "…"', "/": "; divide with `div`", "!": "; write `not`"}
        described = f"{spelling!r} ({character_name(spelling, 'a control character').lower()})"
        raise self.source.error(start, f"{described} is not part of the language{hint.get(spelling, '')}")

    def nest(self, token: Token) -> None:
        if token in ("(", "[", "{"):
            self.brackets.append(token)
            if len(self.brackets) > MAX_NESTING:
                message = f"brackets nest deeper than the limit of {MAX_NESTING}; name parts with `let`"
                raise self.source.error(token.start_pos or 0, message)
        elif token in (")", "]", "}"):
            self.brackets.pop()

    def transitions(self, offset: int) -> Generator[Token, None, int]:
        """Read plain lines of transitions in bulk, and return the offset after them."""
        rows: list[Row] = []
        match_line = re.compile(_TRANSITION, re.ASCII).match
        while match := match_line(self.text, offset):
            rows.append((match.start(1), match.groups()))
            offset = match.end()
        if rows:
            token = Token("TRANSITIONS", "", rows[0][0], end_pos=offset)
            token.value = rows
            yield token
            yield Token("END", "\n", offset - 1, end_pos=offset)
        return offset
