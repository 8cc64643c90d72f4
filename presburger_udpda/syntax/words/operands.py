"""The functions and comparisons that take languages: `lengths(L)`, `G.T`, `words(A) subset words(B)`."""

from typing import Literal

from ...base.errors import InvalidInput
from ...formats.text import did_you_mean
from ...terms.formulas import Formula
from ...terms.languages.counting import Counts, lengths_of, remembered, separate
from ...terms.languages.rules import Language, WordSet
from ...terms.languages.word_claims import WordSetClaim
from ...terms.languages.word_operators import Operand, require_one_kind
from ...terms.questions import SetClaim
from ...terms.sets import SetExpr


def plain_lengths(value: Operand) -> SetExpr:
    """Return `lengths(value)`: a set of numbers that remembers no words."""
    return Counts(value) if isinstance(value, WordSet) else separate(value)


def claim_about(
    relation: Literal["universal", "empty", "finite", "subset", "equal"], *sides: Operand
) -> Formula:
    """Return a claim about whole sets, which are all of numbers or all of words."""
    numbers = tuple(side for side in sides if isinstance(side, SetExpr))
    word_sets = tuple(side for side in sides if isinstance(side, WordSet))
    if numbers and word_sets:
        raise InvalidInput(
            "one side is a set of words and the other a set of numbers; "
            "write words(...) on both sides, or lengths(...) on both"
        )
    require_one_kind(word_sets)
    return WordSetClaim(relation, word_sets) if word_sets else SetClaim(relation, numbers)


def nonterminal(value: SetExpr, name: str) -> SetExpr:
    """Return `G.T`. A name in another case is taken if only one rule has it, as ABNF ignores case."""
    language = known.language() if (known := remembered(value)) else None
    if not isinstance(language, Language) or not any(names := language.names):
        raise InvalidInput("only a grammar has nonterminals for '.' to pick")
    found = [i for i, other in enumerate(names) if other == name and name]
    found = found or [i for i, other in enumerate(names) if other.casefold() == name.casefold() and name]
    if len({names[i] for i in found}) != 1:
        raise InvalidInput(f"'{name}' has no rule in this grammar{did_you_mean(name, filter(None, names))}")
    return lengths_of(language.starting_at(found[0]))
