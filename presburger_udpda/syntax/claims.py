"""From the parse tree of a claim to the model."""

from collections.abc import Callable, Sequence
from itertools import pairwise

from ..base.errors import InvalidInput
from ..base.walk import Steps, each
from ..terms import formulas, questions, sets, words
from ..terms.derived import comprehension
from ..terms.formulas import Formula
from ..terms.languages import WordSet
from ..terms.linear import Linear, Variable, Xor, term, variable
from ..terms.questions import SetClaim, WordClaim
from .expressions import BUILT_IN, Binding, Scope, unquote
from .parsing.parser import Tree, start_of, subtrees, tokens, ungroup
from .values import Integers, Value, as_claim, as_either_set, as_set, as_term, as_word
from .words.operands import claim_about
from .words.variables import WordVariable, word_in

_UNIVERSAL = ("forall", "∀")
_RELATIONS = {"=": "==", "≠": "!=", "≤": "<=", "≥": ">="}


class ClaimScope(Scope):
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
            _guarded(
                self.apply(sign, _compare, left.value, _RELATIONS.get(sign, sign), right.value), left, right
            )
            for sign, (left, right) in zip(tokens(tree), pairwise(sides), strict=True)
        )

    def _member(self, tree: Tree) -> Steps[Value]:
        def element(value: Value) -> Linear:
            if isinstance(value, sets.SetExpr):
                raise InvalidInput("'in' asks about one number; for sets write E subset F")
            return as_term(value)

        within, bounds = yield self.domain(subtrees(tree)[1], signed=False)
        if isinstance(within, WordSet):
            found: Formula = yield self.value(subtrees(tree)[0], lambda word: word_in(word, within))
            return found if tree.data == "member" else formulas.negate(found)
        subject = yield self.binding(subtrees(tree)[0], element)
        inside = within(subject.value)
        return _guarded(inside if tree.data == "member" else formulas.negate(inside), subject, *bounds)

    _nonmember = _member

    def _comprehension(self, tree: Tree) -> Steps[Value]:
        subject, domain, body = subtrees(tree)
        if subject.data != "name" or (name := tokens(subject)[0]) in BUILT_IN:
            raise self.source.error(start_of(subject), "expected a variable; the form is {x in D: claim}")
        within, bounds = yield self.domain(domain, signed=True)
        if isinstance(within, WordSet):
            message = "a set from a claim holds numbers; write {n in N: exists w in words(L): ...}"
            raise self.source.error(start_of(domain), message)
        element = variable(str(name))
        self.bound.setdefault(name, []).append(Binding(term(element)))
        claim = yield self.value(body, as_claim)
        self.bound[name].pop()
        found = comprehension(element, formulas.all_of([_guarded(within(term(element)), *bounds), claim]))
        if outer := sorted(v.name for v in found.formula.free - {element}):
            raise self.source.error(start_of(tree), f"a set cannot depend on the outer variable '{outer[0]}'")
        self.require_bounded_xor([element], found.formula)
        return found

    def require_bounded_xor(self, variables: Sequence[Variable], formula: Formula) -> None:
        if any(isinstance(unknown, Xor) for unknown in self.places):
            from ..logic.simplify import bitwise

            if unbounded := bitwise.first_unbounded(variables, formula):
                message = f"{bitwise.UNBOUNDED}; give each an interval, as in x in [0, 2^32 - 1]"
                raise self.source.error(start_of(self.places[unbounded]), message)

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

    def _quantified(self, tree: Tree) -> Steps[Value]:
        check: questions.Check = yield self.quantifier_block(tree)
        found = formulas.exists(check.variables, check.body)
        return formulas.negate(found) if check.negated else found

    def quantifier_block(self, tree: Tree) -> Steps[questions.Check]:
        """Read a run of quantifiers of one kind, for as long as their names differ."""
        universal = tree.children[0] in _UNIVERSAL
        variables: dict[str, Variable] = {}
        conditions = []
        spelled: dict[Variable, WordVariable] = {}
        while tree.data == "quantified" and (tree.children[0] in _UNIVERSAL) == universal:
            *binders, body = subtrees(tree)
            if any(name in variables for binder in binders for name in tokens(binder)[::2]):
                break
            for binder in binders:
                within, bounds = yield self.domain(subtrees(binder)[0], signed=True)
                for name in tokens(binder)[::2]:
                    if name in variables or name in BUILT_IN:
                        raise self.source.error(
                            start_of(name), f"'{name}' is taken here; choose another name"
                        )
                    if isinstance(within, WordSet):
                        word = WordVariable(str(name), within)
                        variables[str(name)], spelled[word.length] = word.length, word
                        self.bound.setdefault(name, []).append(Binding(word))
                        continue
                    variables[str(name)] = fresh = variable(str(name))
                    self.bound.setdefault(name, []).append(Binding(term(fresh)))
                    conditions.append(_guarded(within(term(fresh)), *bounds))
            tree = ungroup(body)
        claim = yield self.value(tree, as_claim)
        for bound_name in variables:
            self.bound[bound_name].pop()
        conditions.append(formulas.negate(claim) if universal else claim)
        domains = {length: word.domain() for length, word in spelled.items()}
        if any(isinstance(unknown, Xor) for unknown in self.places):  # it has to see bounds
            for domain in domains.values():
                conditions += [formulas.at_most(Linear(), term(v)) for v in domain.variables()]
                conditions += [formulas.at_most(term(v), term(domain.length)) for v in domain.variables()]
        bound = (u for v in variables.values() for u in (domains[v].variables() if v in domains else [v]))
        return questions.Check(formulas.all_of([*domains.values(), *conditions]), tuple(bound), universal)

    def domain(
        self, tree: Tree, *, signed: bool
    ) -> Steps[tuple[Callable[[Linear], Formula] | WordSet, list[Binding]]]:
        """What follows `in`, and the bounds in it. Only a quantifier's interval is `signed`."""
        tree = ungroup(tree)
        if tree.data != "interval":
            found = yield self.value(
                tree, lambda value: value if isinstance(value, Integers) else as_either_set(value)
            )
            if isinstance(found, WordSet):
                return found, []
            return lambda t: formulas.TRUE if isinstance(found, Integers) else formulas.member(t, found), []
        bounds = yield each(self.binding(bound, as_term) for bound in subtrees(tree))
        low, high = (bound.value for bound in bounds)
        if not (signed or low.terms) and low.constant < 0 and (high.terms or high.constant >= low.constant):
            message = "a set has no negative members; to bound an integer write s <= t and t <= u"
            raise self.source.error(start_of(tree), message)
        floors = [low, Linear()] if low.terms and not signed else [low]
        return lambda t: formulas.all_of(
            [*(formulas.at_most(s, t) for s in floors), formulas.at_most(t, high)]
        ), bounds


def _guarded(atom: Formula, *terms: Binding) -> Formula:
    """A comparison or membership is false if a `min`, `max` or `count` in it does not exist."""
    return formulas.all_of([*(need.existence() for binding in terms for need in binding.needs), atom])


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
        return SetClaim("equal", (as_set(left), as_set(right)))
    if isinstance(left, Formula) or isinstance(right, Formula):
        raise InvalidInput("claims are compared with '<=>'")
    if sign == "==":
        return formulas.equal(as_term(left), as_term(right))
    return formulas.at_most(as_term(left) + (sign == "<"), as_term(right))
