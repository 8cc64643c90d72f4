"""What a condition on a word asks of the word without its first letter.

These are partial derivatives (Antimirov, 1996) over classes of letters. A look-ahead adds its body, or the
denial of it, to the condition, as in an alternating automaton. A look-behind is started at every position,
and the attempts that are still alive make up the `Past`. Both may nest in any way.
"""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import TypeAlias

from ...automata.words.minterms import END_OF_WORD, Minterms, bits
from ...base.walk import Steps, each, run
from ...base.work import Work
from ...terms.languages.alphabets import Letters
from . import budget
from .terms import Choice, Class, Look, Repeat, Sequence, Term
from .threads import ARRIVED, HERE, MATCHED, TRUE, Condition, Literals, Thread, only

Moves: TypeAlias = dict[Condition, int]
"""Alternatives: a condition on what follows, and the mask of the letters (or the end) that lead to it."""

Past: TypeAlias = frozenset[tuple[int, Condition]]
"""The attempts under way, each with the number of its look-behind."""

State: TypeAlias = tuple[Condition, Past]
NO_PAST: Past = frozenset()
_TOO_LARGE = (
    "the pattern's look-around, anchors or word boundaries need too large an automaton; "
    "a count that they look across is written out, so try smaller counts there, "
    "and state a limit on the length outside the pattern"
)


class Derivatives:
    def __init__(self, root: Term, steps: int) -> None:
        self.literals = Literals(root)
        self.spend = Work(steps + 50 * len(self.literals.terms), _TOO_LARGE).spend
        self.moves_of: dict[tuple[int, Past], Moves] = {}
        self.empty_of: dict[tuple[Term, Past], Moves] = {}
        self.attempts_of: dict[tuple[int, Past], Moves] = {}
        self.pasts_of: dict[tuple[int, Past], list[tuple[Past, int]]] = {}

    @cached_property
    def alphabet(self) -> Minterms:
        return Minterms(term.letters for term in self.literals.terms if isinstance(term, Class))

    @cached_property
    def masks(self) -> dict[Term, int]:
        return {t: self.alphabet.masks[t.letters] for t in self.literals.terms if isinstance(t, Class)}

    @cached_property
    def always(self) -> Moves:
        return {TRUE: self.alphabet.everything}

    def relevant(self, past: Past, behinds: int) -> Past:
        if not (past and behinds):
            return NO_PAST
        self.spend(len(past))
        return frozenset(attempt for attempt in past if behinds >> attempt[0] & 1)

    def successors(self, moves: Moves, past: Past, behinds: int = 0) -> Iterator[tuple[Letters, State]]:
        """Yield the letters and the target of each move.

        A target keeps the part of the past that its condition, or a look-behind in `behinds`, may ask about.
        """
        for condition, mask in moves.items():
            target = self.literals.strongest(condition)
            for later, block in self.pasts(behinds | self.literals.behinds_in(target), past):
                if letters := mask & block & ~END_OF_WORD:
                    yield self.alphabet.letters(letters), (target, later)

    def pasts(self, behinds: int, past: Past) -> list[tuple[Past, int]]:
        """Return each past that these look-behinds can have after one more letter, with its letters."""
        past = self.relevant(past, behinds)
        if (behinds, past) not in self.pasts_of:
            blocks = [(NO_PAST, self.alphabet.everything)]
            for index in bits(behinds):
                for condition, mask in run(self.attempts(index, past)).items():
                    if ARRIVED not in condition:
                        inside = [(p | {(index, condition)}, m & mask) for p, m in blocks if m & mask]
                        blocks = inside + [(p, m & ~mask) for p, m in blocks if m & ~mask]
                        self.spend(sum(len(p) for p, _ in blocks))
            self.pasts_of[behinds, past] = blocks
        return self.pasts_of[behinds, past]

    def attempts(self, index: int, past: Past) -> Steps[Moves]:
        """Return the moves of a look-behind's attempts, among them one that starts now."""
        if (index, past) not in self.attempts_of:
            fresh = only(self.literals.thread(self.literals.look_behinds[index].body, HERE))
            alive = [fresh, *(condition for owner, condition in past if owner == index)]
            self.attempts_of[index, past] = self.either((yield each(self.moves(c, past) for c in alive)))
        return self.attempts_of[index, past]

    def moves(self, condition: Condition, past: Past) -> Steps[Moves]:
        moves = self.always
        for literal in condition:
            key = literal, self.relevant(past, self.literals.behinds[literal])
            if key not in self.moves_of:
                self.moves_of[key] = yield self.literal_moves(*key)
            moves = self.both(moves, self.moves_of[key])
        return moves

    def literal_moves(self, literal: int, past: Past) -> Steps[Moves]:
        if literal == HERE:
            return {only(ARRIVED): self.alphabet.everything}
        meaning = self.literals.meaning[literal]
        if not isinstance(meaning, Thread):
            return self.negation((yield self.moves(meaning, past)))
        moves: Moves = yield self.entering(literal, past)
        if isinstance(meaning.term, Repeat) and meaning.done >= meaning.term.least:
            skipping = self.always
        else:
            skipping = yield self.empty(meaning.term, past)
        if skipping:
            moves = self.either([moves, self.both(skipping, (yield self.moves(only(meaning.rest), past)))])
        return moves

    def entering(self, literal: int, past: Past) -> Steps[Moves]:
        """Return the moves of a thread in which its first term takes the letter."""
        thread, literals = self.literals.meaning[literal], self.literals
        assert isinstance(thread, Thread)
        term, rest, done = thread
        self.spend(4)
        options = []
        match term:
            case Class() if self.masks[term]:
                return {only(rest): self.masks[term]}
            case Choice():
                options = yield each(self.entering(literals.thread(part, rest), past) for part in term.parts)
            case Sequence():
                before = self.always
                self.spend(len(term.parts))
                for part, start in zip(term.parts, literals.chain(term.parts, rest), strict=False):
                    options.append(self.both(before, (yield self.entering(start, past))))
                    if not (before := self.both(before, (yield self.empty(part, past)))):
                        break
            case Repeat():
                again = literals.thread(term, rest, done + 1)
                options.append((yield self.entering(literals.thread(term.body, again), past)))
                if done + 1 < term.least and (skipping := (yield self.empty(term.body, past))):
                    # Empty rounds here can stand for all that are owed, or for any fewer.
                    again = literals.thread(literals.optional(term), rest, done + 1)
                    later = yield self.entering(literals.thread(term.body, again), past)
                    options.append(self.both(skipping, later))
        return self.either(options)

    def empty(self, term: Term, past: Past) -> Steps[Moves]:
        """Return the moves of the condition under which the term matches the empty word here."""
        if term.shortest or not term.looks:
            return {} if term.shortest else self.always
        past = self.relevant(past, self.literals.behinds_of[term])
        if (term, past) not in self.empty_of:
            moves = self.always
            match term:
                case Choice():
                    moves = self.either((yield each(self.empty(part, past) for part in term.parts)))
                case Sequence():
                    for part in term.parts:
                        moves = self.both(moves, (yield self.empty(part, past)))
                case Repeat() if term.least:
                    moves = yield self.empty(term.body, past)
                case Look():
                    moves = yield self.seen(term, past)
                    moves = self.negation(moves) if term.negated else moves
            self.empty_of[term, past] = moves
        return self.empty_of[term, past]

    def seen(self, look: Look, past: Past) -> Steps[Moves]:
        if not look.behind:
            return (yield from self.moves(only(self.literals.thread(look.body, MATCHED)), past))
        attempts = yield self.attempts(self.literals.behinds_of[look].bit_length() - 1, past)
        return {condition - {ARRIVED}: mask for condition, mask in attempts.items() if ARRIVED in condition}

    def both(self, left: Moves, right: Moves) -> Moves:
        if left is self.always or right is self.always:
            return right if left is self.always else left
        moves: Moves = {}
        for first, letters in left.items():
            self.spend(len(right) + len(first))
            for second, others in right.items():
                if mask := letters & others:
                    condition = first | second
                    moves[condition] = moves.get(condition, 0) | mask
        return moves

    def either(self, options: Iterable[Moves]) -> Moves:
        moves: Moves = {}
        for option in options:
            self.spend(len(option))
            for condition, mask in option.items():
                moves[condition] = moves.get(condition, 0) | mask
        if len(moves) < 2:
            return moves
        weaker = list(moves.items()) if len(moves) <= budget.FEW_MOVES else [(TRUE, moves.get(TRUE, 0))]
        for easy, letters in weaker:
            for hard in moves:
                if easy < hard:
                    moves[hard] &= ~letters
        return {condition: mask for condition, mask in moves.items() if mask}

    def negation(self, moves: Moves) -> Moves:
        negated, everything = self.always, self.alphabet.everything
        for condition, mask in moves.items():
            denied = {TRUE: everything & ~mask} if mask != everything else {}
            if condition:
                denied[only(self.literals.denial(condition))] = mask
            negated = self.both(negated, denied)
        return negated
