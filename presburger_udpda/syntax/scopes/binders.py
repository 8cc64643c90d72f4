"""The forms that bind variables: quantifiers, `{x in D: claim}`, and those with `for`."""

from collections.abc import Sequence
from typing import Any

from ...base.errors import PlacedError
from ...base.records import replace
from ...base.walk import Steps
from ...terms import formulas
from ...terms.derived import comprehension
from ...terms.formulas import Formula
from ...terms.languages.rules import WordSet
from ...terms.linear import Linear, Variable, next_serial, term, variable
from ...terms.parametric.dependence import Dependence, is_parametric
from ...terms.parametric.ranging import Aggregate, Image, Values
from ...terms.questions import Check
from ..parsing.parser import Token, Tree, start_of, subtrees, tokens, ungroup
from ..words.variables import WordVariable
from .claims import ClaimScope, guarded
from .expressions import BUILT_IN, Binding
from .values import Value, as_claim, as_term

UNIVERSAL = ("forall", "∀")
AGGREGATES = ("sum", "min", "max")
_KEEPING_NEGATIVES = "min(t for ...), max(t for ...) and sum(t for ...) keep them"


class Block:
    """The variables that one binder has bound so far, by name, and what their domains say."""

    def __init__(self) -> None:
        self.variables: dict[str, Variable] = {}
        self.words: dict[Variable, WordVariable] = {}  # by the variable for their length
        self.conditions: list[Formula] = []


class BinderScope(ClaimScope):
    def bind(
        self, block: Block, names: Sequence[Token], domain: Tree, *, takes_words: bool = False
    ) -> Steps[None]:
        """Bring some variables into scope, until `release`."""
        within, bounds = yield self.domain(domain, signed=True)
        if isinstance(within, WordSet) and not takes_words:
            message = "only a quantifier ranges over words; write {n in N: exists w in words(L): ...}"
            raise self.source.error(start_of(domain), message)
        for name in names:
            if name in block.variables or name in BUILT_IN:
                raise self.source.error(start_of(name), f"'{name}' is taken here; choose another name")
            value: Value
            if isinstance(within, WordSet):
                value = WordVariable(str(name), within)
                block.variables[str(name)], block.words[value.length] = value.length, value
            else:
                block.variables[str(name)] = fresh = variable(str(name))
                block.conditions.append(guarded(within(value := term(fresh)), *bounds))
            self.bound.setdefault(name, []).append(Binding(value))

    def release(self, block: Block) -> None:
        for name in block.variables:
            self.bound[name].pop()

    # Quantifiers

    def _quantified(self, tree: Tree) -> Steps[Value]:
        check: Check = yield self.quantifier_block(tree)
        found = some_point(check)
        return formulas.negate(found) if check.negated else found

    def quantifier_block(self, tree: Tree) -> Steps[Check]:
        """Return a run of quantifiers of one kind as one block, for as long as their names differ."""
        universal, block = tree.children[0] in UNIVERSAL, Block()
        rest: Formula | None = None
        while rest is None and tree.data == "quantified" and (tree.children[0] in UNIVERSAL) == universal:
            *binders, body = subtrees(tree)
            if any(name in block.variables for binder in binders for name in tokens(binder)[::2]):
                break
            for index, binder in enumerate(binders):
                if id(binder) in self.deferred:
                    rest = self.rest_of_block(
                        Tree("quantified", [tree.children[0], *binders[index:], body]), block
                    )
                    break
                self.open.append(binder)
                yield self.bind(block, tokens(binder)[::2], subtrees(binder)[0], takes_words=True)
                self.open.pop()
            tree = ungroup(body)
        if rest is None:
            claim = yield self.value(tree, as_claim)
            rest = formulas.negate(claim) if universal else claim
        self.release(block)
        domains = {length: word.domain() for length, word in block.words.items()}
        parts = [*domains.values(), *block.conditions, rest]
        if domains and any(formulas.xors(rest)):
            for domain in domains.values():  # `xor` has to see that the counts are bounded if the length is
                parts += [formulas.at_most(Linear(), term(v)) for v in domain.variables()]
                parts += [formulas.at_most(term(v), term(domain.length)) for v in domain.variables()]
        bound = (
            u for v in block.variables.values() for u in (domains[v].variables() if v in domains else [v])
        )
        return Check(formulas.all_of(parts), tuple(bound), universal)

    def rest_of_block(self, tree: Tree, block: Block) -> Formula:
        """Return the claim that the remaining binders have a witness, to be read in each case."""
        raise NotImplementedError

    # Sets and numbers from points

    def _comprehension(self, tree: Tree) -> Steps[Value]:
        subject, domain, body = subtrees(tree)
        if subject.data != "name" or tokens(subject)[0] in BUILT_IN:
            message = "expected a variable; the forms are {x in D: claim} and {2*x for x in D if claim}"
            raise self.source.error(start_of(subject), message)
        yield self.bind(block := Block(), tokens(subject), domain)
        (element,) = block.variables.values()
        if _is_negative_somewhere(term(element), block.conditions):
            message = "a set holds natural numbers only, so the negative members of this domain are left out"
            self.source.warn(start_of(domain), f"{message}; {_KEEPING_NEGATIVES}")
        claim = yield self.value(body, as_claim)
        self.release(block)
        found = comprehension(element, formulas.all_of([*block.conditions, claim]), start_of(tree))
        if self.places and any(formulas.xors(found.formula)) and not self.is_parametric(found):
            from ...logic.parameters.preparation import with_bounded_xor

            try:
                bounded = with_bounded_xor(Check(found.formula, (element,)), self.places)
            except PlacedError as error:
                raise self.source.located(error) from None
            return replace(found, formula=bounded.body)
        return found

    def prepared(self, question: Any, offset: int) -> Any:
        """Return the question as `logic.parameters.preparation` leaves it.

        `offset` is for errors with no place.
        """
        from ...logic.parameters.preparation import prepared

        try:
            return prepared(question, self.places)
        except PlacedError as error:
            raise self.source.located(error, offset) from None

    def points(self, loop: Tree) -> Steps[Block]:
        """Return the variables of `for … if …`, which stay in scope. The filter is their last condition."""
        block = Block()
        for part in subtrees(loop):
            if part.data == "binder":
                yield self.bind(block, tokens(part)[::2], subtrees(part)[0])
            else:
                block.conditions.append((yield self.value(part, as_claim)))
        return block

    def values(self, tree: Tree) -> Steps[Values]:
        subject, loop = subtrees(tree)
        block = yield self.points(loop)
        value = yield self.binding(subject, as_term)  # a number in it that does not exist is an error
        self.release(block)
        return Values(
            tuple(block.variables.values()), formulas.all_of(block.conditions), value.value, start_of(tree)
        )

    def _image(self, tree: Tree) -> Steps[Value]:
        values: Values = yield self.values(tree)
        if _is_negative_somewhere(values.term, [values.condition]):
            message = "a set holds natural numbers only, so the negative values of this term are left out"
            self.source.warn(start_of(subtrees(tree)[0]), f"{message}; {_KEEPING_NEGATIVES}")
        return Image(values)

    def _aggregate(self, tree: Tree) -> Steps[Value]:
        name = tokens(tree)[0]
        if name not in AGGREGATES:
            advice = "sum(1 for ...) counts the points, and count({t for ...}) the different values"
            advice = advice if name == "count" else f"for a set write {name}({{t for ...}})"
            raise self.source.error(start_of(name), f"only sum, min and max take 'for'; {advice}")
        return self.noted(term(Aggregate(next_serial(), name.value, (yield self.values(tree)))), name)


def some_point(check: Check) -> Formula:
    """Return `∃ variables: body`.

    Unlike `formulas.exists`, it keeps a variable that occurs only inside a set.
    """
    if not check.body.free.issuperset(check.variables) and is_parametric(check.body):
        used = Dependence(check.body).free[check.body]
        if variables := tuple(v for v in check.variables if v in used):
            return formulas.Exists(variables, check.body)
    return formulas.exists(check.variables, check.body)


def _is_negative_somewhere(value: Linear, conditions: Sequence[Formula]) -> bool:
    from ...logic.parameters.signs import is_negative_somewhere

    return is_negative_somewhere(value, conditions)
