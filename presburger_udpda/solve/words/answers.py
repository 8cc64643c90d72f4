"""The entry to this package: answers a question about words, or turns it into one about numbers."""

from collections.abc import Callable, Iterable, Sequence

from ...automata.languages.derivations import Spelling
from ...automata.languages.pumping import Pump
from ...base.errors import Undecided
from ...base.numbers import brief
from ...confirmation.words import confirm_word
from ...formats.letters import written
from ...render import words as wording
from ...terms.formulas import Not
from ...terms.languages.alphabets import Letters
from ...terms.languages.rules import Language, WordSet
from ...terms.languages.word_claims import HasWord, NumberOfWords, WordIn, WordSetClaim
from ...terms.languages.word_sets import OfLength
from ...terms.linear import Variable
from ...terms.questions import Check, Question, Show
from ...terms.results import Outcome
from ...terms.sets import Finite
from ..router import Router
from . import deciding
from .comparing import Unsettled
from .lowering import Lowering, refuting
from .quantifiers import solutions
from .resolving import Resolver, sides
from .spelling import MAX_SPELLED
from .witnesses import Satisfier, Witness

Report = Callable[[Outcome], None]


def answered_or_lowered(
    question: Question, router: Router, satisfy: Satisfier, report: Report
) -> Outcome | Question:
    """Return the outcome if it can tell of a word, and otherwise an equal question without words."""
    claim = question.set if isinstance(question, Show) else question.body
    claim = claim.part if isinstance(claim, Not) else claim
    whole = isinstance(claim, WordSetClaim | HasWord | NumberOfWords) and (
        isinstance(question, Show) or not question.variables
    )
    if whole and {"periodic", "slp", "smt"}.isdisjoint(router.route.engines):
        raise Undecided("whole sets of words are for the periodic and smt engines")
    lowering = Lowering(question, router)
    name = "words" if router.route.engines[1:] or router.route.helpers else router.route.engines[0]
    if isinstance(question, Show):
        if whole and question.what == "max":
            count = lowering[question.set]
            return Outcome("shown", name, value=count.members[0] if isinstance(count, Finite) else "infinite")
        return lowering.show(question)
    if whole and isinstance(claim, WordSetClaim | HasWord):
        try:
            outcome = _about_whole(claim, lowering, Outcome("holds", name))
        except Unsettled as unsettled:  # no other engine would get further
            return Outcome("unknown", name, reason=str(unsettled), cause="size")
        if claim is question.body:
            return outcome
        return outcome._replace(verdict="holds" if outcome.verdict == "fails" else "fails")
    check, leading = lowering.check(question)
    return _about_leading(check, leading, lowering.resolver, satisfy, report) if leading else check


def _about_whole(claim: WordSetClaim | HasWord, lowering: Lowering, holds: Outcome) -> Outcome:
    resolver, fails = lowering.resolver, holds._replace(verdict="fails")
    searching = resolver.router.route.engines != ("smt",)
    if isinstance(claim, HasWord):
        spelling = Spelling(claim.word, claim.letters)
        refusal = deciding.refusal(claim.words, spelling, resolver, searching=searching)
        confirmed = _confirmed(claim.words, spelling, resolver, expected=refusal is None)
        if refusal is None:
            return holds._replace(confirmed=confirmed)
        return fails._replace(note=_why_not(refusal, spelling, claim.words.alphabet), confirmed=confirmed)
    if claim.relation == "finite":
        found = deciding.infinity(claim.sides[0], resolver, searching=searching)
        note = wording.pumped(found, claim.sides[0].alphabet) if isinstance(found, Pump) else None
        return fails._replace(note=note) if found else holds
    if (word := lowering.counterexample(claim, searching=searching)) is None:
        return holds
    fails = fails._replace(least=word.least, side=word.among)
    if word.spelling is None:
        return fails
    within = refuting(claim)[word.among]
    return fails._replace(
        example=_shown("w", word.spelling, within),
        counts={"w": word.spelling.word.length},
        texts=_texts([("w", word.spelling, sides(within)[0])]),
        confirmed=_confirmed(within, word.spelling, resolver),
    )


def _why_not(refusal: deciding.Refusal, spelling: Spelling, alphabet: Letters) -> str | None:
    if refusal.failure:
        return wording.parse_failure(spelling.expanded(), *refusal.failure, alphabet)
    if not refusal.outside:
        return "it is in a language that is taken away"
    fits = (
        isinstance(refusal.part, OfLength) and spelling.count_of(refusal.part.letters) == spelling.word.length
    )
    return f"its length, {brief(spelling.word.length)}, is not allowed" if fits else None


def _about_leading(
    check: Check, leading: Sequence[WordIn], resolver: Resolver, satisfy: Satisfier, report: Report
) -> Outcome:
    found = None
    for witness, words in solutions(check, leading, resolver, satisfy):
        if found is None or witness.words is not found[0].words:
            outcome = Outcome("fails" if check.negated else "holds", resolver.router.name, least=False)
            outcome = _with_words(outcome, check, witness, words, resolver) if witness.words else outcome
            report(outcome)
        found = witness, words
    if found is None:
        return Outcome("holds" if check.negated else "fails", resolver.router.name)
    witness, words = found
    spelled = [(w.length.name, witness.words[w.length], [w.words]) for w in words if witness.words]
    return outcome._replace(least=witness.least, texts=_texts(spelled))


def _with_words(
    outcome: Outcome, check: Check, witness: Witness, words: Sequence[WordIn], resolver: Resolver
) -> Outcome:
    """Return the outcome with its witness, which is confirmed first."""
    values, shown = dict(witness.values), dict[Variable, dict[str, int | str]]()
    for word in words:
        spelling = witness.words[word.length]
        _confirmed(word.words, spelling, resolver)
        shown |= {variable: {} for variable in word.variables()}
        shown[word.length] = _shown(word.length.name, spelling, word.words)
        if spelling.word.length > MAX_SPELLED:
            shown |= {variable: {variable.name: values[variable]} for variable, *_ in word.tallies}
    example = {k: x for v in check.variables for k, x in shown.get(v, {v.name: values.get(v, 0)}).items()}
    return outcome._replace(
        example=example, counts={v.name: values[v] for v in check.variables if v in values}
    )


def _shown(name: str, spelling: Spelling, within: WordSet) -> dict[str, int | str]:
    if spelling.word.length > MAX_SPELLED:
        return {f"length({name})": spelling.word.length}
    return {name: written(spelling.expanded(), within.alphabet)}


def _texts(words: Iterable[tuple[str, Spelling, Sequence[WordSet]]]) -> dict[str, str] | None:
    """Return, for each word of tokens, a text that the lexer of one of its languages cuts into them."""
    texts = {}
    for name, spelling, sets in words:
        if any(letter.tokens for letter in spelling.letters) and spelling.word.length <= MAX_SPELLED:
            from ...formats.lexers import real_text

            leaves = (part for each in sets for part in each.parts() if isinstance(part, Language))
            if (text := real_text(spelling.expanded(), leaves)) is not None:
                texts[name] = text
    return texts or None


def _confirmed(within: WordSet, spelling: Spelling, resolver: Resolver, *, expected: bool = True) -> bool:
    """Return whether the definitions bear out that a word is in a set, or is not. Raises `Fault`."""
    short = spelling.word.length <= MAX_SPELLED
    return short and confirm_word(within, spelling.expanded(), expected, resolver.member)
