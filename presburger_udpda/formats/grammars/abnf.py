"""Reads ABNF (RFC 5234 and RFC 7405). A letter is a code point."""

import re
from itertools import takewhile

from lark import Token

from ...base.numbers import from_digits
from ...terms.languages.alphabets import LAST_CODE_POINT, Letters
from ...terms.languages.rules import Item, Symbol
from .files import File, Files, offset_of
from .parsing import Branch, Node, Syntax, parse
from .rules import GrammarFile, Reader

_SYNTAX = Syntax(
    "abnf",
    descriptions={
        "DEFINED": "a rule (name = ...)",
        **dict.fromkeys(("NAME", "STRING", "NUMBERS", "PROSE", "REPEAT", "LPAR", "LSQB"), "an element"),
    },
    rule_ends=("DEFINED",),
    hints={
        '"': "a string ends on its line, and has no escapes: write a quote as DQUOTE",
        "'": 'a string has double quotes, as in "a", or %s"a" to match its case',
        "|": "alternatives are separated by '/'",
        "=": "each rule, and each '=/' that adds to it, begins with the rule's name",
        ":": "a rule is written name = elements",
        "%": 'write a value as %x41, %d65-90 or %b1.10, and a string as %s"a"',
        "<": "prose ends in '>'",
        "+": "a repetition comes first, as in 1*DIGIT",
        "?": "an option is written in brackets, as in [DIGIT]",
    },
)
_CORE = """
    ALPHA  = %x61-7A / %x41-5A
    BIT    = %x30-31
    CHAR   = %x01-7F
    CR     = %x0D
    CRLF   = CR LF
    CTL    = %x00-1F / %x7F
    DIGIT  = %x30-39
    DQUOTE = %x22
    HEXDIG = DIGIT / %x41-46 / %x61-66
    HTAB   = %x09
    LF     = %x0A
    LWSP   = *([CRLF] WSP)
    OCTET  = %x00-FF
    SP     = %x20
    VCHAR  = %x21-7E
    WSP    = SP / HTAB
"""
_BASES = {"b": (2, "[01]+", "binary"), "d": (10, "[0-9]+", "decimal"), "x": (16, "[0-9a-f]+", "hexadecimal")}


def read(file: File, _: Files) -> GrammarFile:
    return _AbnfReader(file).read()


class _AbnfReader(Reader):
    """An RFC borrows rules from others, so a missing or ambiguous rule is an error only where needed."""

    IGNORES_CASE = True

    def __init__(self, file: File) -> None:
        super().__init__(file)
        self.symbols: dict[str, Symbol] = {}  # by the name in lower case

    def read(self) -> GrammarFile:
        own = parse(self.file, _SYNTAX)
        if not own:
            raise self.file.error(0, "there are no rules here")
        groups: dict[str, list[Node]] = {}
        for rule in own:
            groups.setdefault(rule.children[0].lower(), []).append(rule)
            self._check_layout(rule.children[0], rule.children[2])
        heads = {}
        for key, rules in groups.items():
            heads[key] = self.declare(str(rules[0].children[0]), rules[0].children[0])
        for rule in parse(File("the core rules", _CORE), _SYNTAX):
            key = rule.children[0].lower()
            if key not in heads:
                heads[key] = self.declare(str(rule.children[0]), None)
            if not any(other.children[1] == "=" for other in groups.setdefault(key, [])):
                groups[key].append(rule)
        self.symbols.update(heads)
        for key, rules in groups.items():
            self._define_all(heads[key], rules)
        return self.finish(str(own[0].children[0]))

    def _define_all(self, head: int, rules: list[Node]) -> None:
        """Add the alternatives of all the rules that have one name: the one with `=` and those with `=/`."""
        base = next((rule for rule in rules if rule.children[1] == "="), None)
        for rule in rules:
            name, sign, choice = rule.children
            if base is None or rule is base or sign == "=/":
                self.define(head, choice)
            elif _spelling(rule) != _spelling(base):
                message = f"'{name}' is already defined on line {base.children[0].line}; '=/' adds to a rule"
                self.warn(name, message)
                self.builder.add(head, [self.indefinite(name, message, is_mistake=True)])
        if base is None:
            name = rules[0].children[0]
            self.warn(name, f"'=/' adds to '{name}', which has no rule here; only what is added counts")

    def _check_layout(self, name: Token, choice: Node) -> None:
        """Catch a rule that lacks its name or its `=`. The parser ignores layout, so it misreads those."""
        if not self._begins_a_line(name):
            raise self.file.error(name, f"an '=' follows '{name}', but a rule's name must begin its line")
        for part in (part for sequence in choice.children for part in sequence.children[1:]):
            is_name = isinstance(part, Token) and part.type == "NAME"
            if is_name and part.column <= name.column and self._begins_a_line(part):
                self.warn(part, f"this line continues the rule '{name}'; indent it, or add the missing '='")

    def _begins_a_line(self, token: Token) -> bool:
        end = offset_of(token)
        return not self.file.text[self.file.text.rfind("\n", 0, end) + 1 : end].replace("\ufeff", "").strip()

    def element(self, branch: Branch) -> list[Item] | tuple[Branch, int, int | None]:
        if isinstance(branch, Token):
            return [Item(symbol) for symbol in self._symbols(branch)]
        if branch.data == "option":
            return branch.children[0], 0, 1
        count, operand = branch.children
        if branch.data == "list":
            message = "HTTP's '#' differs between senders and recipients; write the list out with '*'"
            return [Item(self.indefinite(count, message))]
        least, star, most = count.partition("*")
        return operand, *self.counts(count, least, most if star else least)

    def _symbols(self, token: Token) -> list[Symbol]:
        if token.type == "NAME":
            if token.lower() not in self.symbols:
                hint = self.suggestion(token, (name for name in self.rules if _is_slip(token, name)))
                message = f"there is no rule '{token}'{hint or '; if it is from another RFC, copy it here'}"
                self.warn(token, message)
                self.symbols[token.lower()] = self.indefinite(token, message)
            return [self.symbols[token.lower()]]
        if token.type == "PROSE":
            prose = " ".join(token.split())
            return [self.indefinite(token, f"the prose {prose} has no definite words; write it as rules")]
        if token.type == "STRING":
            prefix, _, text = token[:-1].partition('"')
            if not text.isascii() and self.file.encoding == "Windows-1252":
                self.warn(token, "the file is not UTF-8, so this string is read as Windows-1252")
            exact = prefix.lower() == "%s"
            return [Letters.of(c if exact or not c.isascii() else c + c.swapcase()) for c in text]
        return self._numbers(token)

    def _numbers(self, token: Token) -> list[Symbol]:
        base, digits, kind = _BASES[token[1].lower()]
        numerals = re.split("[-.]", token[2:].lower())
        if not all(re.fullmatch(digits, numeral) for numeral in numerals):
            raise self.file.error(token, f"{token[:2]} takes {kind} digits")
        values = [from_digits(numeral, base) for numeral in numerals]
        ranges = [(values[0], values[1])] if "-" in token else [(value, value) for value in values]
        if any(high < low for low, high in ranges):
            raise self.file.error(token, "this range ends before it begins")
        if any(low > LAST_CODE_POINT for low, _ in ranges):
            return [self.indefinite(token, "this is past the last code point, %x10FFFF", is_mistake=True)]
        return [Letters.between((low, min(high, LAST_CODE_POINT))) for low, high in ranges]


def _is_slip(typed: str, known: str) -> bool:
    """Return whether one letter was added, dropped, changed or swapped with its neighbour.

    The names in RFCs are much alike. So short names, first letters and digits must be right: `OWS` is no slip
    for `WSP`, nor `qtext` for `ctext`, nor `IPv6address` for `IPv4address`.
    """
    a, b = typed.lower(), known.lower()
    same = sum(1 for _ in takewhile(bool, map(str.__eq__, a, b)))
    if min(len(a), len(b)) < 4 or not same or re.sub(r"\D", "", a) != re.sub(r"\D", "", b):
        return False
    a, b = a[same:], b[same:]
    return a[1:] in (b, b[1:]) or a == b[1:] or a == b[1::-1] + b[2:]


def _spelling(rule: Node) -> list[object]:
    """Return the elements of a rule without its layout, so that two definitions can be compared."""
    return [
        (tree.data, [isinstance(c, Token) and (c.lower() if c.type == "NAME" else c) for c in tree.children])
        for tree in rule.children[2].iter_subtrees_topdown()
    ]
