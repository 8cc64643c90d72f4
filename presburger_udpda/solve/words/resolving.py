"""Gives any set of words as plain rules, or as an expression. This runs in a worker."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache

from ...automata.languages import subsets
from ...automata.languages.automata import finite_automaton
from ...automata.languages.intersection import intersection
from ...automata.words import budget
from ...automata.words.derivatives import Derivatives
from ...automata.words.exploration import automaton_rules
from ...automata.words.nodes import Expression
from ...automata.words.numbers import Numbers, Segment
from ...automata.words.translation import translated
from ...base.errors import Undecided
from ...base.records import replace
from ...base.walk import Steps, each, postorder, run
from ...base.work import Work
from ...terms import sets
from ...terms.languages.alphabets import Letters, all_letters
from ...terms.languages.counting import counting_grammar
from ...terms.languages.rules import Builder, Item, Language, WordSet
from ...terms.languages.word_sets import Common, OfLength, Pattern, common, is_regular, recursion
from ...terms.queries import Contains
from ...terms.sets import SetExpr
from .. import derived
from ..router import Router
from ..routes import alone

TOO_MANY_STATES = (
    "the automaton for these words has too many states; try smaller counts in the patterns, "
    "or bound the length, as in words(A, [0, 20])"
)

_trimmed = lru_cache(maxsize=64)(Language.trimmed)
shared = lru_cache(maxsize=16)(intersection)


@lru_cache(maxsize=16)
def _pattern_rules(text: str, dialect: str) -> Language:
    from ...formats.patterns import large_pattern_language

    return large_pattern_language(text, "python" if dialect == "python" else "ecma").trimmed()


class Resolver:
    """`lowered` gives, for each set of numbers inside a set of words, an equal one that mentions no words.

    The smt engine, when it works alone, takes complements by the subset construction and not by derivatives.
    So a cross-check compares two methods.
    """

    def __init__(self, router: Router, lowered: Callable[[SetExpr], SetExpr]) -> None:
        self.router = router
        self.lowered = lowered
        self.by_subsets = router.route == alone("smt")
        self._plain: dict[WordSet, WordSet] = {}
        self._rules: dict[WordSet, Language] = {}

    def numbers(self, expr: SetExpr) -> SetExpr:
        """Return an equal set that any engine takes."""
        return derived.without_comprehensions(self.lowered(expr), self.router)

    def member(self, expr: SetExpr, number: int) -> bool:
        if isinstance(expr, sets.Span):
            return expr.low <= number and (expr.high is None or number <= expr.high)
        return self.router.ask(Contains(self.numbers(expr), number))

    def segments(self, expr: SetExpr) -> Numbers:
        if span := _as_span(expr := self.numbers(expr)):
            return [Segment(span[0], None if span[1] is None else span[1] + 1, 1, lambda low, _: low)]
        from ..translation import periodic, with_pairs

        shape, found = periodic().shape(with_pairs(expr)), []
        for start, stop, piece in zip(shape.starts, [*shape.starts[1:], None], shape.pieces, strict=True):
            if (first := piece.first(start, start + piece.period if stop is None else stop)) is not None:
                past = None if stop is None else (piece.last(first, stop) or 0) + 1
                found.append(Segment(first, past, piece.period, piece.first))
        return found

    def plain(self, words: WordSet) -> WordSet:
        """Return an equal set that `translated` takes. A language over one letter becomes a regular one."""
        if words not in self._plain:
            found = (words.factored or self.rules(words)) if isinstance(words, Pattern) else words
            if isinstance(found, Language):
                found = _trimmed(found)
                if not found.regular and found.alphabet.size() <= 1 and recursion(found) == "nested":
                    found = OfLength(found.alphabet, counting_grammar(self.rules(found)))
            self._plain[words] = found
        return self._plain[words]

    def expressions(
        self,
        roots: Sequence[WordSet],
        steps: int,
        more: Iterable[Letters] = (),
        *,
        deterministic: bool = False,
    ) -> tuple[Derivatives, list[Expression]]:
        """Return an expression for each set, and their derivatives, for which so many steps are left."""
        made, found = translated(roots, self, work := Work(budget.MAX_STEPS, TOO_MANY_STATES), more)
        work.left = steps
        return Derivatives(made, deterministic=deterministic), found

    def one_letter(self, words: WordSet) -> tuple[Letters, SetExpr] | None:
        """Return the letter and the lengths of a set whose form shows that it has only one letter."""
        letter = min((part.alphabet for part in sides(words)[0]), key=Letters.size)
        if letter.size() != 1:
            return None
        found: dict[WordSet, SetExpr] = {}
        for part in postorder([words], lambda part: part.operands() if isinstance(part, Common) else ()):
            if isinstance(part, Common):
                others = (sets.complement(found[other]) for other in part.outside)
                found[part] = sets.intersection(*map(found.__getitem__, part.inside), *others)
            elif isinstance(part, OfLength) and part.letters & letter:
                found[part] = self.lowered(part.lengths)
            elif isinstance(part, Language) and not part.alphabet - letter:
                found[part] = counting_grammar(self.rules(part))
            else:
                return None
        return letter, found[words]

    def rules(self, words: WordSet) -> Language:
        """Return a trim language without holes. Raises `Undecided` if it would be too large."""
        return run(self._rules_of(words))

    def _rules_of(self, words: WordSet) -> Steps[Language]:
        if words not in self._rules:
            if isinstance(words, Language):
                inner = yield each(map(self._rules_of, (trim := _trimmed(words)).operands()))
                found = _filled(trim, inner) if inner else trim
            elif isinstance(words, OfLength):
                found = _of_length(words.letters, self.numbers(words.lengths))
            elif isinstance(words, Pattern):
                found = _trimmed(words.rules) if words.rules else _pattern_rules(words.text, words.dialect)
            elif unary := self.one_letter(words):
                found = _of_length(unary[0], self.numbers(unary[1]))
            elif isinstance(words, Common):
                found = shared((yield self._factors(words.inside, words.outside)))
            else:
                found = self._automaton(words)
            self._rules[words] = found
        return self._rules[words]

    def factors(self, inside: Sequence[WordSet], outside: Sequence[WordSet]) -> tuple[Language, ...]:
        """Return trim languages that share just these words. At most one of them is not marked `regular`."""
        return run(self._factors(inside, outside))

    def _factors(self, inside: Sequence[WordSet], outside: Sequence[WordSet]) -> Steps[tuple[Language, ...]]:
        if not all(map(is_regular, outside)):
            raise Undecided("the words that a recursive grammar lacks cannot be written as rules")
        letters, found = all_letters(part.alphabet for part in inside), list[Language]()
        if self.by_subsets:
            for part in outside:
                automaton = finite_automaton(self._marked(part, (yield self._rules_of(part))))
                found.append(subsets.complement(automaton, letters))
        elif outside:  # the small parts go along, as they leave less of the subset construction to do
            small = [part for part in inside if is_regular(part) and not has_long_count(part)]
            found.append(self._automaton(common(small or [OfLength(letters, sets.NATURALS)], outside)))
            inside = [part for part in inside if part not in small]
        rules: dict[WordSet, Language] = dict(
            zip(inside, (yield each(map(self._rules_of, inside))), strict=True)
        )
        unmarked = [part for part in inside if not rules[part].regular]
        for part in sorted(
            unmarked, key=lambda part: (not is_regular(part), has_long_count(part), len(rules[part].rules))
        )[:-1]:
            rules[part] = self._marked(part, rules[part])
        return tuple(dict.fromkeys([*rules.values(), *found]))

    def regular_rules(self, words: WordSet) -> Language:
        """Return rules that are marked `regular`, for a regular set."""
        return self._marked(words, self.rules(words))

    def _marked(self, words: WordSet, rules: Language) -> Language:
        if rules.regular:
            return rules
        return replace(rules, regular=True) if recursion(rules) == "tail" else self._automaton(words)

    def _automaton(self, words: WordSet) -> Language:
        derivatives, (start,) = self.expressions([words], budget.MAX_STEPS)
        return automaton_rules(derivatives, start)


def sides(words: WordSet) -> tuple[tuple[WordSet, ...], tuple[WordSet, ...]]:
    """Return the sets that the words are in, and those that they are not in."""
    return (words.inside, words.outside) if isinstance(words, Common) else ((words,), ())


def has_long_count(words: WordSet) -> bool:
    """Return whether a set has a repetition that is better not written out."""
    for part in words.parts():
        counts = [] if not isinstance(part, OfLength) else list(filter(None, _as_span(part.lengths) or ()))
        if isinstance(part, Language):
            counts = [item.most or item.least for rule in part.rules for item in rule.body]
        if max(counts, default=0) > budget.LONG_COUNT:
            return True
    return False


def _as_span(expr: SetExpr) -> tuple[int, int | None] | None:
    if isinstance(expr, sets.Finite) and len(expr.members) == 1:
        return expr.members[0], expr.members[0]
    return (expr.low, expr.high) if isinstance(expr, sets.Span) else None


def _of_length(letters: Letters, lengths: SetExpr) -> Language:
    builder = Builder()
    if span := _as_span(lengths):
        return builder.language(builder.choice([[Item(letters, *span)]]), regular=True).trimmed()
    from ..conversions import to_grammar

    grammar = to_grammar(lengths)
    builder.names += [""] * len(grammar.names)
    for head, count, body in grammar.rules:
        builder.add(head, [Item(letters, count, count), *(Item(s, copies, copies) for s, copies in body)])
    return builder.language(0).trimmed()


def _filled(language: Language, inner: Sequence[Language]) -> Language:
    """Return a trim language with the rules of each hole in its place."""
    builder = Builder()
    builder.names += language.names
    builder.rules += language.rules
    starts = {rules: builder.embed(rules) for rules in dict.fromkeys(inner)}
    for (symbol, _), rules in zip(language.holes, inner, strict=True):
        builder.add(symbol, [starts[rules]])
    regular = language.regular and all(rules.regular for rules in inner)
    return builder.language(language.start, regular=regular).trimmed()
