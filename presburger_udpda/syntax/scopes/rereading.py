"""Parts of a spec that are read again in each case, because they build words from a parameter.

`Trees(k)` has no rules until `k` has a value, and `"ab"^k` no letters. So the reader takes the smallest tree
around it that is known to be a set, a number or a claim, and packs it with the values of the names in it.
A worker reads that tree in each case, with numbers for the parameters.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, Literal, NoReturn, TypeAlias, TypeVar

from ...base.errors import PlacedError
from ...base.walk import Node, postorder, run
from ...terms.formulas import Formula
from ...terms.languages import word_operators
from ...terms.languages.alphabets import THE_LETTER, Letters
from ...terms.languages.counting import Words, remember
from ...terms.linear import Linear, next_serial, term, variable
from ...terms.parametric.dependence import Dependence, is_parametric
from ...terms.parametric.pending import Call, PendingClaim, PendingNumber, PendingSet
from ..parsing.parser import Tree, start_of, subtrees, tokens
from ..parsing.source import Source, SpecError, problem_of
from ..words.variables import WordVariable
from . import blocks
from .abbreviations import Abbreviation, names_used
from .binders import BinderScope, Block, some_point
from .expressions import Binding, Deferral
from .packing import pack, unpack
from .values import NeedsValues, Value, as_claim, as_number, as_set, as_term, measured

T = TypeVar("T")

Kind: TypeAlias = Literal["set", "number", "claim", "leading block", "inner block", "count"]

RELATIONS = ("property", "subset", "compared", "ordered", "matching", "member", "nonmember")
_KINDS_OF_CALLS: dict[str, Kind] = {
    **dict.fromkeys(("indicator", "lengths"), "set"),
    **dict.fromkeys(("length", "count"), "number"),
}


class SpecScope(BinderScope):
    """The whole reader: it adds blocks that take parameters, and the deferring of what cannot be read yet."""

    def read(self, reader: Callable[[], T], whole: Mapping[int, Kind | None] = {}) -> T:
        """Return what `reader` reads, starting over each time that one more tree turns out to be deferred.

        `whole` gives the kinds of some trees by their identity, or None for one that may not be deferred.
        """
        state = {name: list(stack) for name, stack in self.bound.items()}, self.abbreviations
        try:
            while True:
                try:
                    return reader()
                except Deferral as deferral:
                    self._defer(whole, deferral.error)
                    self.bound, self.abbreviations = {n: list(s) for n, s in state[0].items()}, state[1]
                    self.open, self.needs = [], []
        finally:
            self.deferred, self.open = {}, []

    def _defer(self, whole: Mapping[int, Kind | None], otherwise: SpecError) -> None:
        for tree in reversed(self.open):
            kind = whole.get(id(tree), self._kind_of(tree))
            if kind and id(tree) not in self.deferred:
                self.deferred[id(tree)] = partial(self._pending, kind=kind, otherwise=otherwise)
                return
        raise otherwise

    def _kind_of(self, tree: Tree) -> Kind | None:
        if tree.data == "call" and tokens(tree)[0] not in self.abbreviations:
            return _KINDS_OF_CALLS.get(tokens(tree)[0])
        return "claim" if tree.data in (*RELATIONS, "quantified", "binder") else None

    def _pending(self, tree: Tree, kind: Kind, otherwise: SpecError | None = None) -> Value:
        call = self._call_for(tree, kind, otherwise)
        if kind == "number":
            return term(PendingNumber(next_serial(), call))
        return PendingSet(call) if kind in ("set", "count") else PendingClaim(call)

    def _call_for(self, tree: Tree, kind: Kind, otherwise: SpecError | None) -> Call:
        own = names_used(tree)
        bound = {name: stack[-1].value for name in own if (stack := self.bound.get(name))}
        if words := [name for name, value in bound.items() if isinstance(value, WordVariable)]:
            message = f"the word {words[0]} cannot be used together with a word that has a parameter"
            raise Deferral(otherwise or self.source.error(start_of(tree), message))
        called = {name: self.abbreviations[name] for name in own if name in self.abbreviations}
        used = dict.fromkeys(own)
        for each in postorder(called.values(), lambda abbreviation: abbreviation.calls.values()):
            used |= dict.fromkeys(names_used(each.body))
        named = {name: self.names[name] for name in used if name in self.names}
        excerpt = Excerpt(self.source, tree, kind, called, tuple(bound), tuple(named))
        return Call(reread, (excerpt, *map(pack, [*bound.values(), *named.values()])), start_of(tree))

    def rest_of_block(self, tree: Tree, block: Block) -> Formula:
        call = self._call_for(tree, "leading block", None)
        if Dependence(call).free[call].isdisjoint(block.variables.values()):
            call = self._call_for(tree, "inner block", None)
        return PendingClaim(call)

    # Blocks with parameters

    def _awaits_values(self) -> bool:
        values = [stack[-1].value for stack in self.bound.values() if stack]
        return any(
            v.terms if isinstance(v, Linear) else isinstance(v, Node) and is_parametric(v) for v in values
        )

    def _grammar(self, tree: Tree) -> Value:
        if not self._awaits_values():
            return blocks.grammar(tree, self)
        alphabet = self.try_block(tree, {name: stack[-1] for name, stack in self.bound.items() if stack})
        return remember(PendingSet(self._call_for(tree, "set", None)), Words(_not_yet, lambda: alphabet))

    def _slp(self, tree: Tree) -> Value:
        return self.apply(tree, _not_yet) if self._awaits_values() else blocks.program(tree, self)

    def try_block(self, tree: Tree, parameters: Mapping[str, Binding]) -> Letters:
        """Return the letters of a block, having read it with 1 for all that is not known, to find its
        mistakes.
        """
        trial = _Trial(self.source)
        trial.names, trial.abbreviations = self.names, self.abbreviations
        for name, binding in parameters.items():
            is_known = isinstance(binding.value, Node) and not is_parametric(binding.value)
            trial.bound[name] = [binding if is_known else Binding(term(variable(name)))]
        if tree.data == "slp":
            blocks.program(tree, trial)
            return THE_LETTER
        return word_operators.letters_in(blocks.grammar(tree, trial))


class _Trial(BinderScope):
    def evaluate(self, tree: Tree, expect: Callable[[Value], T]) -> T:
        def one_if_unknown(value: Value) -> T:
            return expect(Linear(1) if expect is as_number and as_term(value).terms else value)

        try:
            return super().evaluate(tree, one_if_unknown)
        except Deferral:
            return expect(Linear(1))


def _not_yet() -> NoReturn:
    raise NeedsValues("these words depend on a parameter, so only a claim or a set can use them")


class Excerpt:
    """A tree, with the names whose values follow it in a `Call`. It is no tuple, so nothing looks inside."""

    def __init__(
        self,
        source: Source,
        tree: Tree,
        kind: Kind,
        abbreviations: Mapping[str, Abbreviation],
        bound: Sequence[str],
        named: Sequence[str],
    ) -> None:
        self.source, self.tree, self.kind = Source(source.name, source.text), tree, kind
        self.abbreviations, self.bound, self.named = abbreviations, bound, named


def reread(excerpt: Excerpt, *packed: Any) -> Any:
    """Return the meaning of a tree in one case."""

    scope, tree, kind = SpecScope(excerpt.source), excerpt.tree, excerpt.kind
    values = list(map(unpack, packed))
    scope.bound = {name: [Binding(value)] for name, value in zip(excerpt.bound, values, strict=False)}
    scope.names = dict(zip(excerpt.named, values[len(excerpt.bound) :], strict=True))
    scope.abbreviations = dict(excerpt.abbreviations)
    conversions: dict[Kind, Callable[[Value], Any]] = {
        "set": as_set,
        "number": as_term,
        "claim": as_claim,
        "count": lambda value: measured("count", value)[1],
    }
    try:
        if kind in conversions:
            return scope.read(lambda: scope.evaluate(tree, conversions[kind]), {id(tree): None})
        check = scope.read(lambda: run(scope.quantifier_block(tree)), {id(subtrees(tree)[0]): None})
        return check if kind == "leading block" else some_point(check)
    except SpecError as error:
        raise PlacedError(problem_of(error).message, problem_of(error).offset) from None
