"""The built-in functions whose arguments are plain values."""

from collections.abc import Callable, Collection
from functools import partial
from typing import Any, NamedTuple

from ...formats.text import did_you_mean
from ...terms import sets, words
from ...terms.derived import statistic
from ...terms.languages import word_operators
from ...terms.languages.word_sets import Numerals
from ...terms.linear import Linear, term, xor
from ...terms.parametric import arithmetic
from ..words.operands import plain_lengths
from . import values
from .values import Value, as_either_set, as_number, as_operand, as_set, as_term, as_word


class Signature(NamedTuple):
    """One way to call a function. `build` gets the place of the call, and then the converted arguments."""

    form: str
    kinds: tuple[Callable[[Value], Any], ...]
    build: Callable[..., Value]
    repeats: bool = False  # the last argument may be given any number of times

    def kinds_for(self, count: int) -> tuple[Callable[[Value], Any], ...] | None:
        """Return the conversions for so many arguments, or None if that is not this way's number."""
        more = count - len(self.kinds)
        return (*self.kinds, *self.kinds[-1:] * more) if not more or (more > 0 and self.repeats) else None


def _plain(form: str, function: Callable[..., Value], *kinds: Callable[[Value], Any]) -> Signature:
    return Signature(form, kinds, lambda _place, *arguments: function(*arguments))


def _of_a_set(what: str) -> Signature:
    return _plain(f"{what}(E)", lambda asked: term(statistic(*asked)), partial(values.measured, what))


def _of_terms(name: str, function: Callable[[tuple[Linear, ...]], Linear]) -> Signature:
    return Signature(
        f"{name}(s, t, ...)", (as_term, as_term), lambda _, *terms: function(terms), repeats=True
    )


def _of_numbers(name: Any) -> Signature:
    return Signature(
        f"{name}(a, b, ...)", (as_term,), lambda at, *terms: arithmetic.folded(name, terms, at), True
    )


def _counted(value: Value) -> Value:
    values.length(value)  # for its complaint if this is no word
    return value


SIGNATURES: dict[str, tuple[Signature, ...]] = {
    "star": (_plain("star(E)", word_operators.star, as_operand),),
    "scale": (
        Signature(
            "scale(E, k)",
            (as_either_set, as_term),
            lambda at, part, factor: values.with_count(word_operators.scale, part, factor, at),
        ),
    ),
    "indicator": (_plain("indicator(P, L)", sets.Indicator, as_word, as_word),),
    "rotate": (_plain("rotate(W, s)", words.rotate, as_word, as_number),),
    "length": (_plain("length(W)", lambda length: length, values.length),),
    "min": (_of_a_set("min"), _of_terms("min", arithmetic.minimum)),
    "max": (_of_a_set("max"), _of_terms("max", arithmetic.maximum)),
    "count": (_of_a_set("count"), _plain('count(w, "x")', values.occurrences, _counted, values.as_letter)),
    "abs": (_plain("abs(t)", arithmetic.absolute, as_term),),
    "xor": (_plain("xor(s, t)", xor, as_term, as_term),),
    "bitand": (
        Signature(
            "bitand(s, t)", (as_term, as_term), lambda at, s, t: arithmetic.operate("bitand", s, t, at)
        ),
    ),
    "bitor": (Signature("bitor(s, t)", (as_term, as_term), lambda at, s, t: arithmetic.bitor(s, t, at)),),
    "gcd": (_of_numbers("gcd"),),
    "lcm": (_of_numbers("lcm"),),
    "lengths": (_plain("lengths(L)", plain_lengths, as_either_set),),
    "numerals": (
        _plain("numerals(E)", Numerals, as_set),
        _plain("numerals(E, base)", Numerals, as_set, as_number),
    ),
    "words": (
        Signature("words(L, ...)", (as_operand,), lambda _, *parts: word_operators.shared_words(parts), True),
    ),
}

_ELSEWHERE = {
    "range": "a range is written [a, b), or [a, b] with its end",
    "sum": "sum ranges over points, as in sum(x for x in [1, 100])",
    "len": "write length(W) for a word, and count(E) for a set",
    "pow": "a power is written with '^', as in 2^10",
    "floor": "`div` rounds down, as in x div 2",
    "ceil": "for a positive k, (x + k - 1) div k rounds up",
    "select": "a conditional is written: if c then s else t",
    "ite": "a conditional is written: if c then s else t",
    "clamp": "write max(low, min(x, high))",
}
"""Advice for the names that other languages have."""


def no_function(name: str, known: Collection[str]) -> str:
    """Return the message for a call of a name that is no function."""
    if name in _ELSEWHERE:
        return f"'{name}' is not a function here; {_ELSEWHERE[name]}"
    return f"'{name}' is not a function" + (
        did_you_mean(name, known) or f"; the functions are {', '.join(known)}"
    )
