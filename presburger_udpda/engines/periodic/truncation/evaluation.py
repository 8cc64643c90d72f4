"""Computes the bits of an expression in a window. Each operation asks its operands only for what it needs."""

from gmpy2 import mpz

from ....algebra import bitsets, sumsets
from ....algebra.strided_intervals import NOWHERE, StridedInterval, strided
from ....base.turns import checkpoint
from ....base.walk import Steps, run
from ....terms import sets
from ....terms.automata import Automaton
from ....terms.bounds import Enclosures
from ....terms.grammars import Grammar
from ....terms.sets import Indicator, SetExpr
from .. import budget
from ..grammars.truncated import TruncatedGrammar
from ..whole_sets import WholeSets
from . import windows
from .sums import Summand, flattened, sum_in_window


class Truncated:
    """Computes windows on sets, and remembers the last window of each expression."""

    def __init__(self, whole: WholeSets) -> None:
        self._whole = whole  # for the parts whose windows depend on too long a stretch
        self.enclosure = Enclosures(self._enclose_grammar)
        self._grammars: dict[SetExpr, TruncatedGrammar] = {}
        self._kept: dict[SetExpr, tuple[StridedInterval, mpz]] = {}
        self._kept_bits = 0

    def _enclose_grammar(self, expr: SetExpr) -> StridedInterval | None:
        """Prepare a grammar or an automaton for `_from_the_start`, and return its enclosure."""
        checkpoint()
        if not isinstance(expr, Grammar | Automaton):
            return None
        size = len(expr.rules) if isinstance(expr, Grammar) else len(expr.transitions)
        checkpoint(size * budget.PER_RULE / 1e9)
        checkpoint(len(self._whole.grammar(expr).rules) * budget.PER_RULE / 1e9)
        grammar = self._grammars[expr] = TruncatedGrammar(self._whole.grammar(expr))
        return NOWHERE if grammar.empty else strided(grammar.offset, None, grammar.stride)

    def bits(self, root: SetExpr, window: StridedInterval) -> mpz:
        """Return the bitset in which bit `i` says whether number `i` of the window is in the set."""
        return run(self.steps(root, window))

    def steps(self, expr: SetExpr, window: StridedInterval) -> Steps[mpz]:
        """Return `bits(expr, window)`, as a recursive generator for `walk.run`."""
        if (needed := self.enclosure(expr) & window).empty:
            return mpz(0)
        checkpoint(sumsets.shift_seconds(needed.size, 4))
        if sets.as_progression(expr) is not None:
            return windows.of_progression(needed, window)
        if isinstance(expr, sets.Finite):
            return windows.of_points(expr.members, window)
        source, bits = self._kept.get(expr, (NOWHERE, mpz(0)))
        if source & needed != needed:
            source, bits = yield self._compute(expr, needed)
            self._keep(expr, source, bits)
        return windows.moved(bits, source, window)

    def _keep(self, expr: SetExpr, source: StridedInterval, bits: mpz) -> None:
        """Remember a window. All others are forgotten if together they hold too many bits."""
        self._kept_bits += bits.bit_length() - self._kept.get(expr, (source, mpz(0)))[1].bit_length()
        if self._kept_bits > budget.KEPT_BITS:
            self._kept, self._kept_bits = {}, bits.bit_length()
        self._kept[expr] = source, bits

    def _compute(self, expr: SetExpr, window: StridedInterval) -> Steps[tuple[StridedInterval, mpz]]:
        """Return a window that includes the one asked for, and the bits in it.

        The window asked for must lie within the set's enclosure.
        """
        everything, bits = bitsets.ones(window.size), mpz(0)
        match expr:
            case sets.Union(parts):
                for part in parts:
                    bits |= yield self.steps(part, window)
                    if bits == everything:
                        break
            case sets.Intersection(parts):
                bits = everything
                for part in parts:
                    if bits:
                        bits &= yield self.steps(part, window)
            case sets.Complement(part):
                bits = everything ^ (yield self.steps(part, window))
            case sets.Multiples(sets.Finite(members)):
                for n in members:
                    checkpoint(sumsets.shift_seconds(window.size, 4))
                    bits |= windows.of_progression(strided(0, None, n), window)
            case sets.Scale(part, 0):
                bits = mpz(self._whole.piecewise(part).least is not None)
            case sets.Scale(part, factor):
                bits = yield self.steps(part, _divided(window, factor))
            case sets.Divide(part, factor):
                bits = yield self.steps(part, window.times(factor))
            case Indicator():
                bits = yield self.steps(self._whole.spelled_out(expr), window)
            case sets.Sum() | sets.Minus():
                terms = flattened(expr) if isinstance(expr, sets.Sum) else expr.parts
                signs = [1, -1] if isinstance(expr, sets.Minus) else [1] * len(terms)
                summands = [Summand(p, self.enclosure(p), sign) for p, sign in zip(terms, signs, strict=True)]
                found = yield sum_in_window(summands, window, self.steps)
                bits = self._from_whole(expr, window) if found is None else found
            case _:
                return (yield from self._from_the_start(expr, window))
        return window, bits

    def _from_whole(self, expr: SetExpr, window: StridedInterval) -> mpz:
        return windows.of_piecewise(self._whole.piecewise(expr), window)

    def _from_the_start(self, expr: SetExpr, window: StridedInterval) -> Steps[tuple[StridedInterval, mpz]]:
        """Return what `_compute` does, for an operation whose members depend on all smaller numbers."""
        prefix = self.enclosure(expr) & strided(0, window.high)
        if prefix.size > budget.MAX_WINDOW or self._whole.has(expr):
            return window, self._from_whole(expr, window)
        if isinstance(expr, Grammar | Automaton):
            return prefix, self._grammars[expr].below(prefix.size)
        (part,) = expr.operands()
        if isinstance(expr, sets.Repeat):
            members = self.enclosure(part)._replace(step=prefix.step, high=None).sliced(0, prefix.size)
            return prefix, sumsets.repeat((yield self.steps(part, members)), expr.factor, prefix.size)
        bits = yield self.steps(part, prefix)
        if isinstance(expr, sets.Star):
            return prefix, sumsets.add_star(mpz(1), bits, prefix.size)
        if not bits and self._whole.piecewise(part).least is None:
            return prefix, bits
        return prefix, sumsets.multiples(bits, prefix.size)


def _divided(window: StridedInterval, factor: int) -> StridedInterval:
    """Return a window of multiples of the factor, divided by it."""
    return strided(window.low // factor, window.at(window.size - 1) // factor, window.step // factor)
