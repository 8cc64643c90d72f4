"""For the tests of grammar files: their words by brute force, and random grammars in every format."""

from hypothesis import strategies as st

from presburger_udpda.base.errors import InvalidInput
from presburger_udpda.formats.grammars import read_grammar


def concatenation(left, right, bound):
    return {u + v for u in left for v in right if len(u) + len(v) <= bound}


def repetition(words, least, most, bound):
    """More than `bound` copies that are not empty are too long."""
    power, found = {()}, set()
    for count in range(1 + (least + bound if most is None else most)):
        found |= power if count >= least else set()
        power = concatenation(power, words, bound)
    return found


def words_of(language, bound=6):
    """As tuples of characters, or of the text or else the name of each token. Classes end at U+00FF."""
    language = language.trimmed()
    found = [set() for _ in language.names]

    def of(symbol):
        if isinstance(symbol, int):
            return found[symbol]
        characters = {(chr(c),) for low, high in symbol.ranges for c in range(low, min(high, 255) + 1)}
        return characters | {((*token.spellings, token.name)[0],) for token in symbol.tokens}

    while True:
        before = sum(map(len, found))
        for head, body in reversed(language.rules):
            words = {()}
            for symbol, least, most in body:
                words = concatenation(words, repetition(of(symbol), least, most, bound), bound)
            found[head] |= words
        if sum(map(len, found)) == before:
            return found[0]


class Folder:
    """Takes a file's name and text, and finds the file's words or its mistake."""

    def __init__(self, path):
        self.path = path

    def write(self, name, text):
        (self.path / name).parent.mkdir(exist_ok=True)
        (self.path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return str(self.path / name)

    def language(self, name, text, start=None):
        return read_grammar(self.write(name, text), start)[0]

    def words(self, name, text, start=None, bound=6):
        joiner = " " if name.endswith(("g4", "lark")) else ""
        return {joiner.join(word) for word in words_of(self.language(name, text, start), bound)}

    def warnings(self, name, text, start=None):
        return [w.replace(f"{self.path}/", "") for w in read_grammar(self.write(name, text), start)[1]]

    def error(self, name, text, start=None):
        try:
            self.language(name, text, start)
        except InvalidInput as error:
            return str(error).replace(f"{self.path}/", "")
        return None


RULES = ("root", "left", "right")
_expressions = st.recursive(
    st.sampled_from(["a", "b", "a", "b", *RULES]),
    lambda inner: st.one_of(
        st.tuples(st.sampled_from(["or", "then"]), inner, inner),
        st.tuples(st.sampled_from([(0, 1), (0, None), (1, None), (2, 2), (1, 3), (2, None)]), inner),
    ),
    max_leaves=6,
)
grammars = st.tuples(*[_expressions] * len(RULES))


def meaning(grammar, bound):
    """The words of each rule."""
    found = {name: set() for name in RULES}

    def of(expr):
        match expr:
            case ("or", left, right):
                return of(left) | of(right)
            case ("then", left, right):
                return concatenation(of(left), of(right), bound)
            case ((least, most), inner):
                return repetition(of(inner), least, most, bound)
        return found.get(expr, {(expr,)})

    while (grown := dict(zip(RULES, map(of, grammar), strict=True))) != found:
        found = grown
    return found


def spelled(grammar, extension):
    letter, bar, rule = {
        "abnf": ('%s"{}"', "/", "{} = {}"),
        "gbnf": ('"{}"', "|", "{} ::= {}"),
        "lark": ('"{}"', "|", "{}: {}"),
        "g4": ("'{}'", "|", "{}: {};"),
    }[extension]

    def repeated(text, least, most):
        if extension == "abnf":
            return f"{least}*{most or ''}{text}"
        if operator := {(0, 1): "?", (0, None): "*", (1, None): "+"}.get((least, most)):
            return text + operator
        if extension == "gbnf":
            return f"{text}{{{least},{most or ''}}}"
        if extension == "lark" and most:
            return f"{text}~{least}..{most}"
        return " ".join([text] * least + ([f"{text}?"] * (most - least) if most else [f"{text}*"]))

    def of(expr):
        match expr:
            case ("or", left, right):
                return f"{of(left)} {bar} {of(right)}"
            case ("then", left, right):
                return f"({of(left)}) ({of(right)})"
            case ((least, most), inner):
                return repeated(f"({of(inner)})", least, most)
        return expr if expr in RULES else letter.format(expr)

    lines = [rule.format(name, of(expr)) for name, expr in zip(RULES, grammar, strict=True)]
    return "\n".join(["grammar G;"] * (extension == "g4") + lines) + "\n"
