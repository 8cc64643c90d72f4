"""The words of the language, each with its form and its meaning in one line."""

from typing import NamedTuple


class Entry(NamedTuple):
    form: str
    meaning: str


FUNCTIONS = {
    "star": Entry("star(E)", "All finite sums of members, 0 included."),
    "scale": Entry("scale(E, k)", "Each member times k."),
    "indicator": Entry("indicator(P, L)", "The set whose 0/1 sequence is P, and then L for ever."),
    "rotate": Entry("rotate(W, s)", "The word with its first s letters moved to the end."),
    "length": Entry("length(W)", "The number of letters in a word."),
    "xor": Entry("xor(s, t)", "Bitwise exclusive or. Its variables must be bounded."),
    "bitand": Entry("bitand(s, t)", "Bitwise and. Its variables must be bounded."),
    "bitor": Entry("bitor(s, t)", "Bitwise or. Its variables must be bounded."),
    "abs": Entry("abs(t)", "The absolute value."),
    "gcd": Entry("gcd(a, b, …)", "The greatest common divisor of some numbers."),
    "lcm": Entry("lcm(a, b, …)", "The least common multiple of some numbers."),
    "min": Entry("min(E), min(s, t, …), min(t for x in D)", "The least member, term or value."),
    "max": Entry("max(E), max(s, t, …), max(t for x in D)", "The greatest member, term or value."),
    "sum": Entry("sum(t for x in D if claim)", "The sum over all points, so sum(1 for …) counts them."),
    "count": Entry('count(E), count(w, "x")', "The number of members or words, or of a letter in a word."),
    "regex": Entry('regex("(ab)*")', "The strings that a Python pattern matches in full."),
    "pattern": Entry('pattern("^a+")', "The strings in which a JSON Schema pattern is found."),
    "words": Entry("words(L, …)", "The words that are in all of these. In here, operators act on words."),
    "numerals": Entry("numerals(E), numerals(E, base)", "The spellings of a set's members, as words."),
    "lengths": Entry("lengths(L)", "The lengths of a language's words, as a plain set of numbers."),
}

CONSTANTS = {
    "N": Entry("N", "All natural numbers, from 0."),
    "Z": Entry("forall x in Z: claim", "All integers, as a domain."),
    "eps": Entry("eps", "The empty word."),
    "true": Entry("true", "The claim that always holds."),
    "false": Entry("false", "The claim that never holds."),
}

KEYWORDS = {
    "let": Entry("let X = expression, let f(x, y) = …", "Names a number, set or word, or an abbreviation."),
    "check": Entry("check claim", "Asks whether a claim holds."),
    "show": Entry("show [min | max | count] E [for x in D]", "Prints a set, a number or a table."),
    "load": Entry('load X = [lengths | count "b"] "file"', "Reads a JFLAP or grammar file."),
    "grammar": Entry(
        "grammar G { S -> a S a | eps }", "A context-free grammar; the first rule is the start."
    ),
    "slp": Entry('slp W { S -> A "1" A^3; A -> "01" }', "One word, with one rule for each name."),
    "pda": Entry("pda P { start p; final p; p, a, $ -> p, X $ }", "A pushdown automaton."),
    "dpda": Entry("dpda P { start p; final p; p, a, $ -> p, X $ }", "A deterministic pushdown automaton."),
    "nfa": Entry('nfa A { start p; final q; p, "x" -> q }', "A finite automaton over any letters."),
    "start": Entry("start p", "The state in which the automaton begins."),
    "final": Entry("final p, q", "The states in which the automaton accepts."),
    "forall": Entry("forall x, y in D: claim", "The claim holds for all values."),
    "exists": Entry("exists x, y in D: claim", "The claim holds for some values."),
    "for": Entry("{t for x in D, y in D' if claim}", "Ranges over points, in a set, sum, min, max or show."),
    "if": Entry("if claim then s else t, for x in D if claim", "A choice of terms, or a filter on points."),
    "then": Entry("if claim then s else t", "The term where the claim holds."),
    "else": Entry("if claim then s else t", "The term where the claim fails. It reaches far to the right."),
    "universal": Entry("universal E", "The set is all of N."),
    "empty": Entry("empty E", "The set has no member."),
    "finite": Entry("finite E", "The set has finitely many members."),
    "subset": Entry("E subset F", "Each member of E is in F. Between two words(…), each word is."),
    "in": Entry("t in E, {x in D: claim}", "Membership, or the domain of a variable."),
    "not": Entry("not claim, t not in E", "Negation."),
    "and": Entry("claim and claim", "Both hold."),
    "or": Entry("claim or claim", "At least one holds."),
    "div": Entry("t div k", "The quotient that leaves a remainder of at least 0."),
    "mod": Entry("t mod k", "The remainder, which is never negative."),
    "matches": Entry("U matches V", "The words agree wherever neither has a question mark."),
    "under": Entry('U <= V under "a" < "b"', "The order in which letters are compared."),
    "lengths": Entry('load X = lengths "file"', "The lengths of the words, over any alphabet."),
    "from": Entry('load X = lengths "file" from "rule"', "The rule of a grammar file to start from."),
    "by": Entry('load X = "file" by empty stack', "Acceptance for a JFLAP pushdown automaton."),
    "stack": Entry('load X = "file" by empty stack', "Acceptance for a JFLAP pushdown automaton."),
}

WORDS = frozenset((*KEYWORDS, "min", "max", "count"))
"""The words that the parser knows. Most are names wherever they could be names."""
