"""What a user can ask. Claims about whole sets and words are formulas without variables."""

from collections.abc import Iterable
from itertools import product
from typing import Literal, NamedTuple, TypeAlias

from ..base.errors import InvalidInput
from ..base.numbers import brief
from ..base.records import record
from ..base.walk import Node, postorder
from .formulas import Formula, Member, Not
from .languages.word_claims import ABOUT_WORDS
from .linear import Variable
from .sets import SetExpr, complement, difference, union
from .words import Word

WILDCARD = "?"
Clashes: TypeAlias = frozenset[tuple[str, str]]


@record
class SetClaim(Formula):
    relation: Literal["universal", "empty", "finite", "subset", "equal"]
    sets: tuple[SetExpr, ...]

    def children(self) -> Iterable[Node]:
        return self.sets

    def counterexamples(self) -> SetExpr:
        """Return the numbers that refute the claim; `finite` has none to offer."""
        first, last = self.sets[0], self.sets[-1]
        match self.relation:
            case "universal":
                return complement(first)
            case "subset":
                return difference(first, last)
            case "equal":
                return union(difference(first, last), difference(last, first))
        return first


@record
class WordClaim(Formula):
    """No position holds one of the pairs `clashes`; without them, the words are equal."""

    left: Word
    right: Word
    clashes: Clashes | None = None

    def children(self) -> Iterable[Node]:
        return self.left, self.right


@record
class Check(Node):
    """A claim. With `variables`, it reads `∃ variables: body`, or `¬∃ variables: body` if `negated`."""

    body: Formula
    variables: tuple[Variable, ...] = ()
    negated: bool = False
    least: bool = True  # whether to look for the lexicographically least witness, or take any

    def children(self) -> Iterable[Node]:
        return [self.body, *self.variables]


@record
class Show(Node):
    what: Literal["set", "min", "max", "count", "value"]  # "value" goes with a `Singleton`
    set: SetExpr

    def children(self) -> Iterable[Node]:
        return (self.set,)


Question: TypeAlias = Check | Show


class Membership(NamedTuple):
    number: int
    set: SetExpr
    positive: bool


def membership(question: Question) -> Membership | None:
    """Return what a claim says, if that is only whether one number is in a set."""
    if isinstance(question, Check):
        atom = question.body.part if isinstance(question.body, Not) else question.body
        if isinstance(atom, Member) and not atom.term.terms:
            return Membership(atom.term.constant, atom.set, atom is question.body)
    return None


def parts_of(node: Node) -> Iterable[Node]:
    """Return the children of a node. A compressed word has none here, as it can hold nothing but words."""
    return () if isinstance(node, Word) else node.children()


def has_words(root: Node) -> bool:
    """Return whether `solve.words` has to lower something before an engine may see it."""
    return any(isinstance(node, ABOUT_WORDS) for node in postorder([root], parts_of))


def _positionwise(left: Word, right: Word, clashes: Iterable[tuple[str, str]]) -> WordClaim:
    if left.length != right.length:
        raise InvalidInput(
            f"the words are compared position by position, so they need the same length, "
            f"but they have {brief(left.length)} and {brief(right.length)} letters"
        )
    return WordClaim(left, right, frozenset(clashes))


def below(left: Word, right: Word, order: Iterable[tuple[str, str]] | None = None) -> WordClaim:
    """Return the claim `left ≤ right` at each position.

    The partial order is the one that some pairs generate, by default 0 ≤ 1.
    """
    if order is None and (other := (left.letters | right.letters) - {"0", "1"}):
        raise InvalidInput(f'only "0" and "1" have an order of their own; place {min(other)!r} with `under`')
    larger: dict[str, set[str]] = {}
    for low, high in [("0", "1")] if order is None else order:
        if len(low) != 1 or len(high) != 1:
            raise InvalidInput('an order relates single letters, as in "a" < "b"')
        larger.setdefault(low, set()).add(high)
    above = {low: set(postorder(highs, lambda x: larger.get(x, ()))) for low, highs in larger.items()}
    if cyclic := [letter for letter in above if letter in above[letter]]:
        raise InvalidInput(
            f"this is not a partial order: it has a cycle that puts {cyclic[0]!r} below itself"
        )
    pairs = product(left.letters, right.letters)
    return _positionwise(left, right, ((a, b) for a, b in pairs if a != b and b not in above.get(a, ())))


def matches(left: Word, right: Word) -> WordClaim:
    pairs = product(left.letters - {WILDCARD}, right.letters - {WILDCARD})
    return _positionwise(left, right, ((a, b) for a, b in pairs if a != b))
