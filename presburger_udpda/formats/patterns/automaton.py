"""From a term to a language: an automaton whose edges are letters, or whole terms without look-around.

A state is a condition and a past. Where the condition is a single thread, nothing looks ahead across its
first term, which then becomes one edge and keeps its counts. Elsewhere the automaton reads letter by letter,
or leaps over the rounds of a repeated class. Without look-around, and with anchors at the ends, the result is
linear in the pattern. Otherwise it can be exponential, as for `^(?!.*a.{30}b)`, so the work has a budget.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from math import isqrt
from typing import TypeAlias

from ...automata.words.minterms import END_OF_WORD
from ...base.records import replace
from ...base.walk import postorder, run
from ...terms.languages.alphabets import ANY_CHARACTER, Letters
from ...terms.languages.rules import Alternative, Builder, Item, Language
from . import budget, terms
from .derivatives import NO_PAST, Derivatives, Past, State
from .rounds import Rounds, TooWide
from .terms import Choice, Class, Look, Repeat, Sequence, Term
from .threads import MATCHED, TRUE, Condition, Thread, only

Edges: TypeAlias = Iterable[list[Item]]


def language_of(term: Term, steps: int) -> Language:
    """Return the words at whose start the term matches. Raises `TooLarge` if that takes more steps."""
    return _Automaton(term, steps).language()


class _Automaton:
    def __init__(self, root: Term, steps: int) -> None:
        self.root = root
        self.derivatives = Derivatives(root, steps)
        self.literals = self.derivatives.literals
        self.builder = Builder()
        self.items: dict[Term, Item] = {}
        self.states: dict[State, Item] = {}
        self.single: list[State] = []
        self.joint: list[State] = []
        self.powers: dict[tuple[Class, int], Rounds[State]] = {}
        self.crowded: set[tuple[Term, int]] = set()  # repeats that too many states watch
        self.wide: set[tuple[Term, int]] = set()  # those whose matrix has proved dense
        self.leapt: set[tuple[Term, int]] = set()

    def language(self) -> Language:
        self.at(self.literals.thread(self.root, MATCHED), NO_PAST)
        while waiting := self.joint or self.single:  # in this order, so that `furthest` is known in time
            state = waiting.pop()
            head = self.states[state].symbol
            assert isinstance(head, int)
            for body in self.edges(*state):
                self.derivatives.spend(4)
                self.builder.add(head, body)
        return _contracted(self.builder.language(0, regular=True).trimmed())

    def state(self, condition: Condition, past: Past) -> Item:
        if past:
            past = self.derivatives.relevant(past, self.literals.behinds_in(condition))
        if (state := (condition, past)) not in self.states:
            self.states[state] = Item(self.builder.fresh())
            (self.joint if len(condition) > 1 else self.single).append(state)
        return self.states[state]

    def at(self, literal: int, past: Past) -> Item:
        return self.state(only(literal), past)

    def edges(self, condition: Condition, past: Past) -> Edges:
        if not condition:
            return [[Item(ANY_CHARACTER, 0, None)]]
        if len(condition) == 1 and isinstance(thread := self.literals.meaning[min(condition)], Thread):
            return self.thread_edges(thread, condition, past)
        return self.leaps(condition, past) or self.letter_edges(condition, past)

    def letter_edges(self, condition: Condition, past: Past) -> Edges:
        moves = run(self.derivatives.moves(condition, past))
        if moves.get(TRUE, 0) & END_OF_WORD:
            yield []
        for letters, state in self.derivatives.successors(moves, past):
            yield [Item(letters), self.state(*state)]

    def leaps(self, condition: Condition, past: Past) -> list[list[Item]]:
        """Return edges that each cross many rounds of a repeated class, or none if that does not pay.

        It pays for a long repeat during which the other conditions have few states, and for one that runs
        while a repeat with a greater count does.
        """
        literals = self.literals
        by_count = sorted(condition, key=literals.counts.__getitem__, reverse=True)
        for literal in by_count:
            if (count := literals.counts[literal]) <= budget.SMALL_COUNT:
                break
            thread = literals.meaning[literal]
            if not (isinstance(thread, Thread) and isinstance(term := thread.term, Repeat)):
                continue
            repeat = term, thread.rest
            if not isinstance(term.body, Class) or thread.remaining() == (0, None):
                continue
            rounds, start = self.rounds(term.body, literals.behinds[literal]), (condition - {literal}, past)
            if count > budget.WRITTEN_OUT and repeat not in self.crowded:
                if rounds.reaches_few(start, width := min(isqrt(count) + 1, budget.FEW_WATCHERS)):
                    return self.leap(thread, rounds, start, width)
                self.crowded.add(repeat)
            if literal != by_count[0] and repeat not in self.wide:
                with suppress(TooWide):
                    return self.leap(thread, rounds, start, budget.NARROW)
                self.wide.add(repeat)
        return []

    def leap(self, thread: Thread, rounds: Rounds[State], start: State, width: int) -> list[list[Item]]:
        """Return edges across the rounds that a repeat still needs.

        If it needs no more, they cross or skip the rounds of one binary digit of the number that it allows.
        """
        least, most = thread.remaining()
        count = least if least or most is None else most + 1 - (1 << most.bit_length() - 1)
        ends = [([item], end) for end, item in run(rounds.paths(start, count, width)).items()]
        if not least:
            ends.append(([], start))
        self.leapt.add((thread.term, thread.rest))
        after = only(self.literals.thread(thread.term, thread.rest, thread.done + count))
        return [[*items, self.state(watchers | after, past)] for items, (watchers, past) in ends]

    def rounds(self, term: Class, behinds: int) -> Rounds[State]:
        derivatives = self.derivatives

        def successors(state: State) -> Iterator[tuple[Letters, State]]:
            moves = derivatives.both(run(derivatives.moves(*state)), {TRUE: derivatives.masks[term]})
            return derivatives.successors(moves, state[1], behinds)

        return self.powers.setdefault((term, behinds), Rounds(self.builder, successors, derivatives.spend))

    def thread_edges(self, thread: Thread, condition: Condition, past: Past) -> Edges:
        term, rest, _ = thread
        literals = self.literals
        if term is terms.END and rest == MATCHED:
            yield []
        elif isinstance(term, Repeat):
            yield from self.repeat_edges(term, thread, past)
        elif not term.looks and not literals.behinds[rest]:
            yield [self.item(term), self.at(rest, NO_PAST)]
        elif isinstance(term, Sequence):
            self.derivatives.spend(len(term.parts))
            yield [self.at(literals.chain(term.parts, rest)[0], past)]
        elif isinstance(term, Choice):
            yield from ([self.at(literals.thread(part, rest), past)] for part in term.parts)
        elif isinstance(term, Look) and run(self.derivatives.empty(term, past)) == self.derivatives.always:
            yield [self.at(rest, past)]
        else:
            yield from self.letter_edges(condition, past)

    def repeat_edges(self, term: Repeat, thread: Thread, past: Past) -> Edges:
        """Yield the edges of a thread that is in a repeat.

        Only the state with the most rounds done gets one edge for all the remaining rounds. The others go
        round by round until they reach it. So an automaton made from these rules writes the count out once,
        and not once for each of those states.
        """
        literals, body, rest = self.literals, term.body, thread.rest
        least, most = thread.remaining()
        reach = literals.reach[rest]
        at_once = (term, rest) in self.leapt or thread.done >= literals.furthest.get((term, rest), 0)
        if at_once and not term.looks and reach is not None:
            if not reach:
                yield [self.builder.repeat([self.item(body)], least, most), self.at(rest, NO_PAST)]
                return
            # The last rounds are all that the look-behinds to come can see.
            if body.shortest and (last := -(-reach // body.shortest)) < (most or least):
                early = self.builder.repeat([self.item(body)], max(least - last, 0), most and most - last)
                yield [early, self.at(literals.thread(terms.repeat(body, last, last), rest), NO_PAST)]
                if least < last:
                    yield [self.at(literals.thread(terms.repeat(body, least, last - 1), rest), past)]
                return
        if reach is None and (leaps := self.leaps(only(literals.thread(*thread)), past)):
            yield from leaps
            return
        if not least:
            yield [self.at(rest, past)]
        again = literals.thread(term, rest, thread.done + 1)
        if not body.looks and not literals.behinds[rest]:
            yield [self.item(body), self.at(again, NO_PAST)]
        else:
            yield [self.at(literals.thread(body, again), past)]

    def item(self, root: Term) -> Item:
        """Return the item that derives a term. The term must have no look-around."""
        items, builder = self.items, self.builder
        for term in postorder([root], lambda term: term.children(), items):
            match term:
                case Class():
                    items[term] = Item(term.letters)
                case Repeat():
                    items[term] = builder.repeat([items[term.body]], term.least, term.most)
                case Sequence():
                    items[term] = Item(builder.choice([[items[part] for part in term.parts]]))
                case Choice():
                    items[term] = Item(builder.choice([items[part]] for part in term.parts))
        return items[root]


def _contracted(language: Language) -> Language:
    """Return an equal language without the nonterminals that have one rule and one use, in linear time."""
    groups = language.by_head()
    uses = Counter(item.symbol for _, body in language.rules for item in body if isinstance(item.symbol, int))
    uses[language.start] += 2
    inlined = {head for head, bodies in enumerate(groups) if len(bodies) == 1 and uses[head] == 1}
    inlined -= {s for _, body in language.rules for s, a, b in body if isinstance(s, int) and not a == b == 1}
    rules = []
    for head, body in language.rules:
        if head not in inlined:
            items, pending = [], list(reversed(body))
            while pending:
                if isinstance(symbol := (item := pending.pop()).symbol, int) and symbol in inlined:
                    pending += reversed(groups[symbol][0])
                else:
                    items.append(item)
            rules.append(Alternative(head, tuple(items)))
    return replace(language, rules=tuple(rules))
