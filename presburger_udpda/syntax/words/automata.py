"""From the parse tree of a `pda`, `dpda` or `nfa` block to a set that remembers its words."""

from collections.abc import Iterator, Sequence
from functools import cache
from weakref import ref

from ...base.errors import InvalidInput
from ...formats.text import did_you_mean
from ...terms.automata import ANY, BOTTOM, Automaton, Transition, first_clash, make_transition
from ...terms.languages.alphabets import THE_LETTER, Letters
from ...terms.languages.counting import Words, remember
from ...terms.languages.rules import WordSet
from ...terms.languages.word_sets import OfLength
from ...terms.sets import SetExpr
from ..parsing.lexer import Row
from ..parsing.parser import Token, Tree, start_of, subtrees, tokens
from ..parsing.source import Source

_NOTHING = ("eps", "ε", "λ")


def read_automaton(tree: Tree, source: Source) -> SetExpr:
    """Return the lengths of the words that the automaton accepts."""
    kind = str(tree.children[0])
    starts = [tokens(line)[1] for line in subtrees(tree) if line.data == "initial"]
    if len(starts) != 1:
        place = starts[1] if starts else tree
        raise source.error(start_of(place), "an automaton needs exactly one line `start STATE`")
    finals = [state for line in subtrees(tree) if line.data == "accepting" for state in tokens(line)[1::2]]
    offsets, moves, inputs = [], [], []
    try:
        for offset, fields in _rows(tree):
            offsets.append(offset)
            inputs.append(letter := _input(fields[1]))
            moves.append(_transition(kind, bool(letter), *fields))
    except InvalidInput as error:
        raise source.error(offsets[-1], str(error)) from None
    if kind == "dpda" and (clash := _first_clash(moves, inputs)):
        earlier, later = clash
        top = moves[earlier].top if moves[later].top == ANY else moves[later].top
        raise source.error(
            offsets[later],
            f"not deterministic: this transition and the one on line {source.line(offsets[earlier])} both "
            f"apply to state '{moves[later].source}' with '{top}' on top; change one, or write `pda`",
        )
    entered = {str(starts[0]), *(move.target for move in moves)}
    for state in [state for state in finals if state not in entered][:3]:
        source.warn(
            start_of(state), f"no transition enters the final state '{state}'{did_you_mean(state, entered)}"
        )
    automaton = Automaton(str(starts[0]), frozenset(map(str, finals)), tuple(moves))
    return with_words(automaton, inputs)


def with_words(automaton: Automaton, inputs: Sequence[str]) -> SetExpr:
    """Return the automaton, which now remembers its words. Its transitions read the `inputs`, "" for none."""
    alphabet, weak = (
        Letters.of("".join(set(inputs))),
        ref(automaton),
    )  # what it remembers must not keep it alive

    @cache
    def language() -> WordSet:
        from ...formats.machine_words import machine_words

        machine = weak()
        assert machine is not None
        if not alphabet - THE_LETTER:
            return OfLength(THE_LETTER, Automaton(machine.start, machine.finals, machine.transitions))
        return machine_words(machine, [Letters.of(letter) if letter else None for letter in inputs])

    return remember(automaton, Words(language, lambda: alphabet))


def _rows(tree: Tree) -> Iterator[Row]:
    for line in tree.children:
        if isinstance(line, Token):
            yield from line.value if line.type == "TRANSITIONS" else ()
        elif line.data in ("transition", "step"):
            fields = [BOTTOM if token == "⊥" else str(token) for token in tokens(line)]
            yield start_of(line), (*fields[0:8:2], *([" ".join(fields[8:])] if fields[8:] else ()))


def _input(written: str) -> str:
    if written == "a" or written in _NOTHING:
        return "a" if written == "a" else ""
    if written[0] not in '"`“”„':
        raise InvalidInput(f"the input is 'a' or 'eps', not '{written}'; another letter goes in quotes")
    if len(written) != 3:
        raise InvalidInput(
            f"a transition reads one letter, or eps for none, but {written[:40]} has {len(written) - 2}"
        )
    return written[1]


def _transition(kind: str, reads: bool, source: str, _: str, *rest: str) -> Transition:
    if kind == "nfa":
        if len(rest) > 1:
            raise InvalidInput("an nfa has no stack, so the form is: state, input -> state")
        return Transition(source, reads, ANY, rest[0], ())
    if len(rest) == 1:
        raise InvalidInput("the form is: state, input, top -> state, pushed; without a stack, write `nfa`")
    top, target, written = rest
    if top in _NOTHING:
        raise InvalidInput(f"the top is a stack symbol, '$', or '{ANY}' for any symbol; it cannot be '{top}'")
    return make_transition(source, reads, top, target, [s for s in written.split() if s not in _NOTHING])


def _first_clash(moves: Sequence[Transition], inputs: Sequence[str]) -> tuple[int, int] | None:
    """Return the first two transitions that apply to one state, top symbol and next letter."""
    clashes = []
    for letter in set(inputs) - {""} or {""}:
        rivals = [index for index, read in enumerate(inputs) if read in ("", letter)]
        if clash := first_clash([moves[index] for index in rivals]):
            clashes.append((rivals[clash[1]], rivals[clash[0]]))
    return min(clashes)[::-1] if clashes else None
