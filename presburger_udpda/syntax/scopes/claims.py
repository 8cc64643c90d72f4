"""From the parse tree of a claim without binders to a formula."""

from collections.abc import Callable, Sequence
from itertools import pairwise

from ...base.errors import InvalidInput
from ...base.walk import Steps, each
from ...terms import formulas, questions, sets, words
from ...terms.formulas import Formula
from ...terms.languages.rules import WordSet
from ...terms.linear import Linear
from ...terms.parametric.pending import Singleton
from ...terms.questions import SetClaim, WordClaim
from ..parsing.parser import Tree, start_of, subtrees, tokens, ungroup
from ..words.operands import claim_about
from ..words.variables import word_in
from .expressions import Binding, unquote
from .operators import OperatorScope
from .values import Integers, Value, as_claim, as_either_set, as_set, as_term, as_word

_RELATIONS = {"=": "==", "≠": "!=", "≤": "<=", "≥": ">="}


class ClaimScope(OperatorScope):
    """Adds the kinds of tree that are claims, which parentheses can hold anywhere."""

    def _property(self, tree: Tree) -> Steps[Value]:
        return claim_about(tokens(tree)[0].value, (yield self.value(subtrees(tree)[0], as_either_set)))

    def _subset(self, tree: Tree) -> Steps[Value]:
        sides = yield each(self.value(side, as_either_set) for side in subtrees(tree))
        return self.apply(tokens(tree)[0], claim_about, "subset", *sides)

    def _matching(self, tree: Tree) -> Steps[Value]:
        sides = yield each(self.value(side, as_word) for side in subtrees(tree))
        return self.apply(tree.children[1], questions.matches, *sides)

    def _ordered(self, tree: Tree) -> Steps[Value]:
        sign = tokens(tree)[0]
        sides = [side for side in subtrees(tree) if side.data != "order"]
        if len(sides) != 2 or _RELATIONS.get(sign, sign) not in ("<=", ">="):
            raise self.source.error(start_of(sign), 'an order goes with one \'<=\': U <= V under "a" < "b"')
        left, right = yield each(self.value(side, as_word) for side in sides)
        order = [pair for chain in subtrees(tree)[2:] for pair in pairwise(map(unquote, tokens(chain)[::2]))]
        if _RELATIONS.get(sign, sign) == ">=":
            left, right = right, left
        return self.apply(sign, questions.below, left, right, order)

    def _compared(self, tree: Tree) -> Steps[Value]:
        sides = yield each(map(self.binding, subtrees(tree)))
        return formulas.all_of(
            guarded(
                self.apply(sign, _compare, left.value, _RELATIONS.get(sign, sign), right.value), left, right
            )
            for sign, (left, right) in zip(tokens(tree), pairwise(sides), strict=True)
        )

    def _member(self, tree: Tree) -> Steps[Value]:
        def element(value: Value) -> Linear:
            if isinstance(value, sets.SetExpr):
                raise InvalidInput("'in' asks about one number; for sets write E subset F")
            if isinstance(value, words.Word):
                raise InvalidInput('a set holds numbers; for a word write "..." in words(L)')
            return as_term(value)

        within, bounds = yield self.domain(subtrees(tree)[1], signed=False)
        if isinstance(within, WordSet):
            found: Formula = yield self.value(subtrees(tree)[0], lambda word: word_in(word, within))
            return found if tree.data == "member" else formulas.negate(found)
        subject = yield self.binding(subtrees(tree)[0], element)
        inside = within(subject.value)
        return guarded(inside if tree.data == "member" else formulas.negate(inside), subject, *bounds)

    _nonmember = _member

    def _negated(self, tree: Tree) -> Steps[Value]:
        return formulas.negate((yield self.value(subtrees(tree)[0], as_claim)))

    def claims(self, tree: Tree) -> Steps[list[Formula]]:
        return each(self.value(part, as_claim) for part in subtrees(tree))

    def _conjunction(self, tree: Tree) -> Steps[Value]:
        return formulas.all_of((yield self.claims(tree)))

    def _disjunction(self, tree: Tree) -> Steps[Value]:
        return formulas.any_of((yield self.claims(tree)))

    def _implication(self, tree: Tree) -> Steps[Value]:
        *premises, conclusion = yield self.claims(tree)
        return formulas.any_of([*map(formulas.negate, premises), conclusion])

    def _claim(self, tree: Tree) -> Steps[Value]:
        parts: list[Formula] = yield self.claims(tree)
        for part in parts[1:]:
            parts[0] = formulas.iff(parts[0], part)
        return parts[0]

    def domain(
        self, tree: Tree, *, signed: bool
    ) -> Steps[tuple[Callable[[Linear], Formula] | WordSet, list[Binding]]]:
        """Return what follows `in`, as a function from a term to the claim that it is a member.

        The second result is the bounds, if it is an interval. Only a binder's interval is `signed`: it may
        have negative members. A set of words is returned as it is.
        """
        tree = ungroup(tree)
        if tree.data != "interval":
            found = yield self.value(
                tree, lambda value: value if isinstance(value, Integers) else as_either_set(value)
            )
            if isinstance(found, WordSet):
                return found, []
            return lambda t: formulas.TRUE if isinstance(found, Integers) else formulas.member(t, found), []
        bounds = yield self.bounds(tree)
        low, high = (bound.value for bound in bounds)
        if not (signed or low.terms) and low.constant < 0 and (high.terms or high.constant >= low.constant):
            message = "a set has no negative members; to bound an integer write s <= t and t <= u"
            raise self.source.error(start_of(tree), message)
        floors = [low, Linear()] if low.terms and not signed else [low]
        return lambda t: formulas.all_of(
            [*(formulas.at_most(s, t) for s in floors), formulas.at_most(t, high)]
        ), bounds


def guarded(atom: Formula, *terms: Binding) -> Formula:
    """Return an atom that is false if a `min`, `max`, `count` or `sum` in its terms does not exist."""
    return formulas.all_of([*(need for binding in terms for need in binding.needs), atom])


def _are_only_numbers(sides: Sequence[sets.SetExpr]) -> bool:
    """Return whether some sets are made of single numbers and terms by `|`, `~` and `+`, as bits might be."""
    operators = sets.Union | sets.Complement | sets.Sum
    leaves = [part for part in sets.subexpressions(*sides) if not isinstance(part, operators)]
    terms = [part for part in leaves if isinstance(part, Singleton)]
    numbers = [part for part in leaves if isinstance(part, sets.Finite) and len(part.members) == 1]
    return bool(terms) and len(terms) + len(numbers) == len(leaves) and any(side.operands() for side in sides)


def _compare(left: Value, sign: str, right: Value) -> Formula:
    if sign == "!=":
        return formulas.negate(_compare(left, "==", right))
    if sign in (">", ">="):
        return _compare(right, sign.replace(">", "<"), left)
    if isinstance(left, WordSet) or isinstance(right, WordSet):
        if sign != "==":
            raise InvalidInput("sets of words are compared with '==', '!=' or 'subset'")
        return claim_about("equal", as_either_set(left), as_either_set(right))
    if isinstance(left, words.Word) or isinstance(right, words.Word):
        if sign == "<":
            raise InvalidInput("words are compared with '==', '!=', '<=' or 'matches'")
        return (WordClaim if sign == "==" else questions.below)(as_word(left), as_word(right))
    if isinstance(left, sets.SetExpr) or isinstance(right, sets.SetExpr):
        if sign != "==":
            raise InvalidInput("sets are compared with '==', '!=' or 'subset'")
        if _are_only_numbers(sides := (as_set(left), as_set(right))):
            raise InvalidInput(
                "'|' and '~' make sets, but all here are numbers; for bits write bitor(s, t) and -t - 1, "
                "and for sets {s, t}"
            )
        return SetClaim("equal", sides)
    if isinstance(left, Formula) or isinstance(right, Formula):
        raise InvalidInput("claims are compared with '<=>'")
    if sign == "==":
        return formulas.equal(as_term(left), as_term(right))
    return formulas.at_most(as_term(left) + (sign == "<"), as_term(right))
