"""The values of calls and of operators on numbers, sets and words."""

from ...base.walk import Steps, each
from ...terms import formulas, sets, words
from ...terms.derived import Statistic
from ...terms.languages import word_operators
from ...terms.languages.counting import lengths_of
from ...terms.linear import Linear, Xor, variables_of
from ...terms.parametric.ranging import Aggregate, existence
from ..parsing.parser import Token, Tree, start_of, subtrees, tokens
from . import values
from .abbreviations import MAX_EXPANSIONS
from .expressions import DIALECTS, FUNCTIONS, Binding, Scope, unquote
from .functions import SIGNATURES, no_function
from .values import (
    Value,
    as_claim,
    as_number,
    as_operand,
    as_term,
    as_word,
)

_SIGNS = {"×": "*", "·": "*"}


class OperatorScope(Scope):
    # Calls

    def _call(self, tree: Tree) -> Steps[Value]:
        name, arguments = tokens(tree)[0], subtrees(tree)
        if name in self.abbreviations:
            return (yield self.expand(name, (yield each(map(self.binding, arguments)))))  # type: ignore[no-any-return]
        if name in DIALECTS:
            return self.pattern(name, arguments)
        if name not in SIGNATURES:
            raise self.source.error(start_of(name), no_function(name, [*self.abbreviations, *FUNCTIONS]))
        for signature in SIGNATURES[name]:
            if kinds := signature.kinds_for(len(arguments)):
                converted = yield each(map(self.value, arguments, kinds))
                # A mistake in `count(w, "xy")` can only be in the letter.
                place = arguments[-1] if name == "count" else name
                return self.noted(self.apply(place, signature.build, start_of(name), *converted), name)
        forms = " or ".join(signature.form for signature in SIGNATURES[name])
        raise self.source.error(start_of(name), f"wrong number of arguments; the form is {forms}")

    def noted(self, result: Value, name: Token) -> Value:
        """Return the result of a call, having noted where a `xor` stands, or what has to exist."""
        for unknown in result.unknowns() if isinstance(result, Linear) else ():
            if isinstance(unknown, Xor):
                self.places.setdefault(unknown, start_of(name))
            elif isinstance(unknown, Statistic | Aggregate) and unknown not in self.places:
                self.places[unknown] = start_of(name)
                self.needs.append(existence(unknown, self.is_parametric))
        return result

    def pattern(self, name: Token, arguments: list[Tree]) -> Value:
        from ...formats.patterns import pattern_words

        if len(arguments) != 1 or arguments[0].data != "string":
            raise self.source.error(start_of(name), f'{name} takes one quoted pattern, as in {name}("(ab)*")')
        text = tokens(arguments[0])[0]
        language, doubts = self.apply(text, pattern_words, unquote(text), DIALECTS[name])
        for doubt in doubts:
            self.source.warn(start_of(text), doubt)
        return self.apply(text, lengths_of, language)

    def expand(self, name: Token, arguments: list[Binding]) -> Steps[Value]:
        """Return the value of a call of an abbreviation.

        The body sees its parameters, and none of the variables around the call.
        """
        called = self.abbreviations[name]
        parameters, body, calls = called.parameters, called.body, called.calls
        if len(arguments) != len(parameters):
            form = f"{name}({', '.join(parameters)})"
            raise self.source.error(start_of(name), f"wrong number of arguments; the form is {form}")
        if (call := (str(name), tuple(arguments))) not in self.expansions:
            if len(self.expansions) >= MAX_EXPANSIONS:
                raise self.source.error(
                    start_of(name), f"abbreviations expand more than {MAX_EXPANSIONS} times"
                )
            outer = self.bound, self.abbreviations
            self.bound = {parameter: [value] for parameter, value in zip(parameters, arguments, strict=True)}
            self.abbreviations = dict(calls)
            self.expansions[call] = yield self.binding(body)
            self.bound, self.abbreviations = outer
        return self.use(self.expansions[call])

    # Operators

    def _letter(self, tree: Tree) -> Steps[Value]:
        word, position = yield each(map(self.value, subtrees(tree), (as_word, as_number)))
        return words.Letter(self.apply(tree.children[2], words.letter_at, word, position))

    def _slice(self, tree: Tree) -> Steps[Value]:
        whole, *given = subtrees(tree)
        word = yield self.value(whole, as_word)
        bounds = [0, word.length]
        for bound in given:
            bounds[start_of(bound) > start_of(tokens(tree)[1])] = yield self.value(bound, as_number)
        return self.apply(tree.children[1], words.factor, word, *bounds)

    def _signed(self, tree: Tree) -> Steps[Value]:
        if tree.children[0] == "~":
            return self.apply(
                tree, word_operators.complement, (yield self.value(subtrees(tree)[0], as_operand))
            )
        operand: Linear = yield self.value(subtrees(tree)[0], as_term)
        return -operand

    def _conditional(self, tree: Tree) -> Steps[Value]:
        test, *branches = subtrees(tree)
        condition = yield self.value(test, as_claim)
        if condition is formulas.TRUE or condition is formulas.FALSE:
            return (yield self.any_value(branches[condition is formulas.FALSE]))  # type: ignore[no-any-return]
        then, otherwise = yield each(map(self.binding, branches))
        if then.needs or otherwise.needs:  # only the branch that is taken has to exist
            self.needs.append(
                formulas.choice(condition, *map(formulas.all_of, (then.needs, otherwise.needs)))
            )
        return self.apply(tree, values.conditional, condition, then.value, otherwise.value)

    def _sum(self, tree: Tree) -> Steps[Value]:
        first, *others = subtrees(tree)
        result: Value = yield self.any_value(first)
        for sign, other in zip(tokens(tree), others, strict=True):
            operator = _SIGNS.get(sign, sign)
            operand = yield self.any_value(other)
            if operator == "*" and result is sets.NATURALS and isinstance(operand, Linear):
                self.source.warn(
                    start_of(sign), "N * k adds k members of N; for the multiples of k write k * N"
                )
            if operator == "^" and self._may_mean_xor(sign, result, operand):
                message = "'^' is a power; for exclusive or write xor(s, t)"
                self.source.warn(start_of(sign), message)
            result = self.apply(sign, values.operate, str(operator), result, operand, start_of(sign))
            self.account(sign, result)
        return result

    def _may_mean_xor(self, sign: Token, left: Value, right: Value) -> bool:
        """Return whether a power of a variable is written as programmers write `x ^ 1` or `x^(x >> 1)`."""
        if not (isinstance(left, Linear) and isinstance(right, Linear) and variables_of(left)):
            return False
        return self.source.text[start_of(sign) - 1].isspace() or bool(
            variables_of(left) & variables_of(right)
        )

    _shift = _product = _power = _sum

    def _intersection(self, tree: Tree) -> Steps[Value]:
        operands = yield each(map(self.any_value, subtrees(tree)))
        if all(isinstance(operand, Linear) for operand in operands):
            message = (
                "'&' intersects sets, but these are numbers; for the bits that both have write bitand(s, t)"
            )
            if any(operand.terms for operand in operands):
                raise self.source.error(start_of(tokens(tree)[0]), message)
            self.source.warn(start_of(tokens(tree)[0]), message)
        parts = [self.apply(part, as_operand, x) for part, x in zip(subtrees(tree), operands, strict=True)]
        return self.apply(tokens(tree)[0], word_operators.intersection, *parts)

    def _union(self, tree: Tree) -> Steps[Value]:
        first, *others = yield each(self.value(part, as_operand) for part in subtrees(tree))
        united = [first]
        for sign, other in zip(tokens(tree), others, strict=True):
            if sign in ("|", "∪"):
                united.append(other)
            else:
                left = self.apply(sign, word_operators.union, *united)
                united = [self.apply(sign, word_operators.difference, left, other)]
        return self.apply(tree, word_operators.union, *united)
