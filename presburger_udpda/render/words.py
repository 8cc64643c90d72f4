"""What a result says about words: a counterexample, where a parse failed, and which rule repeats."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..base.numbers import brief
from ..formats.letters import written
from ..syntax.statements import Statement
from ..syntax.writer import abridged, quoted
from ..terms.automata import Automaton
from ..terms.formulas import Not
from ..terms.languages.alphabets import ANY_CHARACTER, THE_LETTER, Letters
from ..terms.languages.counting import remembered
from ..terms.languages.rules import Language
from ..terms.languages.word_claims import HasWord, WordSetClaim
from ..terms.questions import SetClaim, Show
from ..terms.results import Outcome

if TYPE_CHECKING:
    from ..automata.languages.derivations import Spelling
    from ..automata.languages.pumping import Pump

_LONGEST_LABEL = 48
_CONTEXT = 20  # letters before the place at which a parse failed
_MOST_CHOICES = 12
_LONGEST_PIECE = 60
_MOST_RULES = 20_000  # of a grammar in which a pump is sought outside a worker


def sentence(statement: Statement, outcome: Outcome) -> str | None:
    """Return the message for a claim about whole sets of words, or None if the usual one will do."""
    if isinstance(statement.question, Show) or outcome.verdict == "unknown":
        return None
    body = statement.question.body
    claim = body.part if isinstance(body, Not) else body
    given = [text if len(text) <= _LONGEST_LABEL else None for text in statement.operands] + [None, None]
    if isinstance(claim, HasWord) and outcome.verdict == "fails":
        return f"{given[0] or 'the word'} is {'not in' if claim is body else 'in'} {given[1] or 'the set'}"
    if not isinstance(claim, WordSetClaim) or outcome.example is None:
        return None
    word = outcome.example.get("w")
    text = (
        abridged(word) if isinstance(word, str) else f"a word of {brief((outcome.counts or {})['w'])} letters"
    )
    if len(claim.sides) == 1:
        text += f" is {'not in' if claim.relation == 'universal' else 'in'} {given[0] or 'the set'}"
    else:
        names, side = [given[0] or "the left side", given[1] or "the right side"], outcome.side or 0
        text += f" is in {names[side]} but not in {names[1 - side]}"
    return text + " (there may be a shorter one)" * (not outcome.least)


def remarks(statement: Statement, outcome: Outcome) -> str:
    """Return what is added to the message of any result."""
    if outcome.verdict == "unknown":
        return ""
    texts = outcome.texts or {}
    notes = [outcome.note or _repeating_rule(statement, outcome)]
    notes += [
        f"as text{f' for {name}' * (len(texts) > 1)}: {abridged(text)}"
        for name, text in texts.items()
        if text != (outcome.example or {}).get(name)
    ]
    about = " (of the lengths, not the words)" * statement.about_lengths
    return about + "".join(f"; {note}" for note in notes if note)


def _repeating_rule(statement: Statement, outcome: Outcome) -> str | None:
    """Return why `finite G` fails. Only this process knows the rules behind the set."""
    claim = None if isinstance(statement.question, Show) else statement.question.body
    if outcome.verdict != "fails" or not isinstance(claim, SetClaim) or claim.relation != "finite":
        return None
    known = remembered(claim.sets[0])
    language = known.language() if known and not isinstance(claim.sets[0], Automaton) else None
    if not isinstance(language, Language) or language.holes or len(language.rules) > _MOST_RULES:
        return None
    from ..automata.languages.pumping import pump

    return (found := pump(language.trimmed())) and pumped(found, language.alphabet)


def pumped(pump: "Pump", alphabet: Letters) -> str:
    """Return a clause on the rule that repeats, and the piece that it adds each time."""
    left, right = (_piece(side, alphabet) for side in (pump.left, pump.right))
    if pump.is_own:
        return f"the rule {pump.name} repeats: it derives {' '.join(filter(None, (left, pump.name, right)))}"
    pieces = f"the pair {left} ... {right}" if left and right else left or right
    return f"{pieces} can repeat without end" + f" in the rule {pump.name}" * bool(pump.name)


def _piece(spelling: "Spelling", alphabet: Letters) -> str:
    length = spelling.word.length
    if length and alphabet == THE_LETTER:
        return "a" if length == 1 else f"a^{brief(length)}"
    if length > _LONGEST_PIECE:
        return f"({brief(length)} letters)"
    return quoted(written(spelling.expanded(), alphabet)) if length else ""


def parse_failure(
    word: Sequence[Letters], position: int, expected: Letters, may_end: bool, alphabet: Letters
) -> str:
    """Return a clause on the place at which a word goes wrong, and what could come there."""
    before = written(word[max(position - _CONTEXT, 0) : position], alphabet)
    place = f"at position {position}" + f", after {'... ' * (position > _CONTEXT)}{quoted(before)}" * bool(
        position
    )
    found = (
        f"comes {quoted(written(word[position : position + 1], alphabet))}" if word[position:] else "it ends"
    )
    choices = _choices(expected, alphabet) + ["the end"] * may_end
    if not choices:
        return "the set is empty"
    listed = f"{', '.join(choices[:-1])} or {choices[-1]}" if choices[1:] else choices[0]
    return f"{place}, {found} where only {listed} can come"


def _choices(letters: Letters, alphabet: Letters) -> list[str]:
    if letters.ranges and not letters.tokens and letters.size() > ANY_CHARACTER.size() // 2:
        others = _choices(~letters, alphabet)
        return [f"a character other than {', '.join(others)}" if others else "a character"]
    shown = [
        quoted(written([Letters(tokens=frozenset([t]))], alphabet))
        for t in sorted(letters.tokens)[: _MOST_CHOICES + 1]
    ]
    for low, high in letters.ranges[: _MOST_CHOICES + 1]:
        ends = [quoted(chr(code)) for code in dict.fromkeys((low, high))]
        shown += ends if high - low < 2 else ["..".join(ends)]
    return shown if len(shown) <= _MOST_CHOICES else [*shown[:_MOST_CHOICES], "one of some more"]
