"""What an expression can stand for, and the operators on each kind."""

import re
from collections.abc import Callable
from typing import Any, TypeAlias

from ...base.errors import InvalidInput, Place
from ...base.numbers import from_digits, require_bits
from ...terms import sets, words
from ...terms.formulas import Formula, choice
from ...terms.languages import word_operators, word_sets
from ...terms.languages.rules import WordSet
from ...terms.languages.word_claims import NumberOfWords
from ...terms.languages.word_operators import Operand
from ...terms.linear import Linear, term, variables_of
from ...terms.parametric import arithmetic
from ...terms.parametric.pending import Call, PendingSet, singleton
from ...terms.sets import SetExpr
from ...terms.words import Word
from ..words.variables import WordVariable


class Integers:
    """`Z`, which is a domain but not a set of natural numbers."""


class NeedsValues(InvalidInput):
    """Words are built from numbers, and here is a term. The text around it may be read again in each case."""


Value: TypeAlias = Linear | SetExpr | Word | Formula | Integers | WordVariable | WordSet
_LONGEST_TOKEN = 1000
_NUMBER = re.compile(r"0[xX](_?[0-9a-fA-F])++|0[bB](_?[01])++|[0-9](_?[0-9])*+")


def parse_number(spelling: str) -> int:
    if not _NUMBER.fullmatch(spelling):
        raise InvalidInput(
            f"'{spelling[:40]}' is not a number; numbers look like 1_000, 0b101, 0xff or 10^6, "
            "and a product needs its '*'"
        )
    base = {"0x": 16, "0b": 2}.get(spelling[:2].lower(), 10)
    digits = spelling.replace("_", "")[0 if base == 10 else 2 :]
    require_bits(len(digits.lstrip("0")) * {2: 1, 10: 3, 16: 4}[base] - 3)
    return from_digits(digits, base)


def kind_of(value: Value) -> str:
    if isinstance(value, Linear):
        if variables_of(value):
            return "a term with a variable"
        return "a term that has yet to be computed; name it with `let` first" if value.terms else "a number"
    if isinstance(value, Integers):
        return "Z, which can only follow 'in'"
    if isinstance(value, WordVariable):
        return 'a variable for a word, which stands only in length(w), count(w, "x") and w in words(L)'
    if isinstance(value, WordSet):
        return "a set of words, whose lengths are written lengths(...)"
    return "a set" if isinstance(value, SetExpr) else "a word" if isinstance(value, Word) else "a claim"


def _mismatch(wanted: str, value: Value, hint: str = "") -> InvalidInput:
    return InvalidInput(f"expected {wanted}, but this is {kind_of(value)}{hint}")


def as_term(value: Value) -> Linear:
    if not isinstance(value, Linear):
        raise _mismatch("a number", value)
    return value


def as_number(value: Value) -> int:
    if as_term(value).terms:
        raise NeedsValues(str(_mismatch("a number", value)))
    return as_term(value).constant


def as_set(value: Value) -> SetExpr:
    if isinstance(value, Linear):
        return singleton(value)
    if not isinstance(value, SetExpr):
        raise _mismatch("a set", value, "; indicator(P, L) makes a set of words" * isinstance(value, Word))
    return value


def as_word(value: Value) -> Word:
    if not isinstance(value, Word):
        raise _mismatch("a word", value)
    return value


def as_operand(value: Value) -> Operand:
    """Return a value as a set of numbers or a set of words."""
    if isinstance(value, Word):
        return word_sets.single(value)
    return value if isinstance(value, WordSet) else as_set(value)


def as_either_set(value: Value) -> Operand:
    """Return a set of numbers or of words. Unlike `as_operand`, it takes no single word."""
    return value if isinstance(value, WordSet) else as_set(value)


def measured(what: Any, value: Value) -> tuple[Any, SetExpr]:
    """Return what `show`, `min`, `max` or `count` asks of a value, as a question about a set of numbers."""
    if what == "count" and isinstance(value, WordSet):
        return "max", NumberOfWords(value)
    return what, as_set(value)


def _counted_word(value: Value) -> Word:
    if not isinstance(value, Word):
        raise _mismatch(
            "a word", value, "; a variable is a word if its domain is words(L), as in: forall w in words(L)"
        )
    return value


def length(value: Value) -> Linear:
    return term(value.length) if isinstance(value, WordVariable) else Linear(_counted_word(value).length)


def occurrences(value: Value, letter: str) -> Linear:
    if isinstance(value, WordVariable):
        return value.count(letter)
    if len(letter) != 1:
        raise InvalidInput(f"a letter here is one character, but {letter[:40]!r} has {len(letter)}")
    return Linear(words.occurrences(word := _counted_word(value), frozenset(letter))[word])


def as_letter(value: Value) -> str:
    """Return the name of a character or of a token."""
    if not isinstance(value, Word) or value.length > _LONGEST_TOKEN:
        raise _mismatch("a letter in quotes", value)
    return words.spell(value)


def as_claim(value: Value) -> Formula:
    if not isinstance(value, Formula):
        raise _mismatch(
            "a claim", value, "; claims look like `universal E`, `E subset F`, `E == F`, `5 in E`"
        )
    return value


def size_in_bits(value: Value) -> int:
    if isinstance(value, Linear):
        return arithmetic.size_in_bits(value)
    return value.length.bit_length() if isinstance(value, Word) else 0


def add(left: Value, right: Value) -> Value:
    if isinstance(left, Linear) and isinstance(right, Linear):
        return left + right
    of_words = (isinstance(x, SetExpr | WordSet) and word_operators.is_language(x) for x in (left, right))
    if (isinstance(left, Word) or isinstance(right, Word)) and not any(of_words):
        raise InvalidInput("'+' adds numbers and sets; words are joined with '++'")
    return word_operators.plus(as_operand(left), as_operand(right))


def subtract(left: Value, right: Value) -> Value:
    if isinstance(left, SetExpr | WordSet) or isinstance(right, SetExpr | WordSet):
        raise InvalidInput("'-' subtracts numbers; the difference of sets is written E \\ F")
    return as_term(left) - as_term(right)


def multiply(left: Value, right: Value, place: Place = None) -> Value:
    if isinstance(left, Linear) and isinstance(right, Linear):
        return arithmetic.operate("*", left, right, place)
    if right is sets.NATURALS:
        return word_operators.multiples(as_either_set(left))
    if isinstance(right, SetExpr):
        raise InvalidInput(
            "only N or a number can follow '*': write scale(E, k) to multiply each member of E by k, "
            "or E * k for the sum of k members"
        )
    if isinstance(left, Word):
        raise InvalidInput("a word is repeated with '^', as in W ^ 3")
    return with_count(word_operators.repeat, as_either_set(left), as_term(right), place)


def with_count(
    function: Callable[[Operand, int], Operand], part: Operand, count: Linear, place: Place
) -> Operand:
    """Return `function(part, count)`, where the count may be a parameter."""
    if count.terms and not word_operators.is_language(part):
        return PendingSet(Call(function, (part, count), place))
    return function(part, as_number(count))


def exponentiate(left: Value, right: Value, place: Place = None) -> Value:
    if isinstance(left, SetExpr | WordSet):
        raise InvalidInput("'^' takes a number or a word; the sum of k members of a set is E * k")
    if not isinstance(left, Word):
        return arithmetic.operate("^", as_term(left), as_term(right), place)
    require_bits(left.length.bit_length() + as_number(right).bit_length() - 1)
    return words.power(left, as_number(right))


def operate(operator: Any, left: Value, right: Value, place: Place) -> Value:
    """Return `left operator right`, for any operator that binds tighter than `&`."""
    match operator:
        case "+":
            return add(left, right)
        case "-":
            return subtract(left, right)
        case "++":
            return words.concat(as_word(left), as_word(right))
        case "*":
            return multiply(left, right, place)
        case "^":
            return exponentiate(left, right, place)
    return arithmetic.operate(operator, as_term(left), as_term(right), place)


def conditional(condition: Formula, then: Value, otherwise: Value) -> Value:
    """Return `if condition then … else …` of two terms or two claims. Other values need a known condition."""
    if isinstance(then, Linear) and isinstance(otherwise, Linear):
        return arithmetic.choice(condition, then, otherwise)
    if isinstance(then, Formula) or isinstance(otherwise, Formula):
        return choice(condition, as_claim(then), as_claim(otherwise))
    raise NeedsValues("this condition has to be solved, so it can choose only between numbers or claims")
