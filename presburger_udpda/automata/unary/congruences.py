"""Boolean combinations of congruences: expressions whose leaves are spans or `Progressions`."""

from collections.abc import Callable
from functools import partial, reduce
from math import lcm
from operator import and_, or_

from ...base.errors import Undecided
from ...base.work import Work
from ...terms import sets, words
from ...terms.automata import Automaton
from ...terms.grammars import Grammar
from ...terms.sets import SetExpr, Span
from . import budget, progressions
from .grammars import trim
from .positions import indicator_to_expression
from .progressions import Progressions, of_sequence


class Combination:
    """A Boolean combination of spans and `Progressions`."""

    def __init__(self, root: SetExpr) -> None:
        self.parts = sets.boolean_parts(root)
        self.leaves = [part for part in self.parts if isinstance(part, Progressions)]
        self.moduli = {step for leaf in self.leaves for step in leaf.starts if step}

    def cuts(self) -> list[int]:
        """Return the numbers at which a span or a progression begins or ends, ascending from 0.

        Between two of these *cuts*, and after the last, membership depends on residues alone.
        """
        found = {0}
        for part in self.parts:
            if isinstance(part, Span):
                found |= {part.low, 0 if part.high is None else part.high + 1}
            elif isinstance(part, Progressions):
                found.update(max(0, start - step + 1) for start, step in part.pairs)
                found.update(part.starts.get(0, ()))
        return sorted(found)

    def window(self, low: int, size: int) -> int:
        """Return `size` bits, of which bit `i` tells whether `low + i` is a member."""

        def of_leaf(leaf: SetExpr) -> int:
            if isinstance(leaf, Progressions):
                return leaf.window(low, size)
            assert isinstance(leaf, Span)
            first = min(max(leaf.low - low, 0), size)
            stop = size if leaf.high is None else min(max(leaf.high + 1 - low, first), size)
            return (1 << stop) - (1 << first)

        full = (1 << size) - 1
        return sets.fold_boolean(
            self.parts, of_leaf, partial(reduce, or_), partial(reduce, and_), full.__xor__
        )

    def sequence(self, work: Work) -> tuple[str, str]:
        """Return the shortest prefix and loop of the characteristic sequence, by writing out one period."""
        threshold, period = self.cuts()[-1], 1
        for modulus in self.moduli:
            work.spend((lcm(period, modulus) - period) // budget.BITS_PER_STEP)
            period = lcm(period, modulus)
        size = threshold + period
        work.spend(
            size * (2 * budget.BITS_PER_STEP + len(self.parts) + len(self.moduli)) // budget.BITS_PER_STEP**2
        )
        bits = self.window(0, size)
        text = format(bits, f"0{size}b")[::-1]
        period = (text[threshold:] * 2).find(text[threshold:], 1)
        threshold = ((bits ^ bits >> period) & (1 << threshold) - 1).bit_length()
        return text[:threshold], text[threshold : threshold + period]


class Reader:
    """Turns expressions into combinations, and remembers them. The caller says how to solve an automaton."""

    def __init__(self, of_automaton: Callable[[Automaton, Work], Progressions]) -> None:
        self._of_automaton = of_automaton
        self._forms: dict[SetExpr, SetExpr] = {}

    def read(self, root: SetExpr, work: Work) -> Combination:
        """Return a combination for the same set, or raise `Undecided`."""
        return Combination(self._form(root, work))

    def has_read(self, expr: SetExpr) -> bool:
        """Return whether a set was part of an earlier question, so that asking about it again is free.

        `N` and the empty set count as read, since they are simplified out of the question that had them.
        """
        return expr in self._forms or expr in (sets.NOTHING, sets.NATURALS)

    def _form(self, root: SetExpr, work: Work) -> SetExpr:
        for expr in sets.subexpressions(root, skip=self._forms):
            self._forms[expr] = self._translate(expr, [self._forms[part] for part in expr.operands()], work)
        return self._forms[root]

    def _translate(self, expr: SetExpr, inputs: list[SetExpr], work: Work) -> SetExpr:
        match expr:
            case Span():
                return expr
            case sets.Finite(members):
                return Progressions(tuple((n, 0) for n in members))
            case sets.Indicator(prefix, loop) if prefix.length + loop.length <= budget.SHORT_WORD:
                return of_sequence(words.spell(prefix), words.spell(loop))
            case sets.Indicator():
                return self._form(indicator_to_expression(expr), work)
            case Grammar():
                return progressions.of_grammar(trim(expr), work)
            case Automaton():
                return self._of_automaton(expr, work)
            case sets.Union() | sets.Intersection() | sets.Complement():
                return expr.over(inputs)
            case sets.Sum():
                return reduce(lambda a, b: _sum(a, b, work), inputs)
            case sets.Scale(_, factor) if factor:
                return _image(inputs[0], factor, 0, work)
            case sets.Repeat(_, factor):
                return progressions.repeat(_listed(inputs[0], work), factor, work)
            case sets.Star():
                return progressions.star(_listed(inputs[0], work), work)
            case sets.Multiples() if set((part := _listed(inputs[0], work)).starts) <= {0}:
                return Progressions(tuple((0, start) for start, _ in part.pairs))
        raise Undecided("this set is not written as a Boolean combination of congruences")


def _sum(a: SetExpr, b: SetExpr, work: Work) -> SetExpr:
    """Return the sum of two combinations. Unless one is a few numbers, both are written as unions first."""
    for moved, by in ((a, b), (b, a)):
        few = isinstance(by, Progressions) and set(by.starts) == {0} and len(by.pairs) <= budget.FEW_SHIFTS
        if few and isinstance(by, Progressions) and not isinstance(moved, Progressions):
            return sets.union(*(_image(moved, 1, offset, work) for offset in by.starts[0]))
    return progressions.add(_listed(a, work), _listed(b, work), work)


def _image(form: SetExpr, factor: int, offset: int, work: Work) -> SetExpr:
    """Return the image of a combination under `n ↦ factor·n + offset`.

    The map is one to one, so it can be applied to each leaf, if the result is then cut down to its range.
    """

    def moved(part: SetExpr) -> SetExpr | None:
        work.spend(8 + (len(part.pairs) if isinstance(part, Progressions) else 0))
        if isinstance(part, Progressions):
            return Progressions(tuple((start * factor + offset, step * factor) for start, step in part.pairs))
        if isinstance(part, Span):
            return Span(
                part.low * factor + offset, None if part.high is None else part.high * factor + offset
            )
        return None

    image = sets.rebuild(form, moved)
    if isinstance(image, Progressions):
        return image
    return sets.Intersection(
        (image, Span(offset, None) if factor == 1 else Progressions(((offset, factor),)))
    )


def _listed(form: SetExpr, work: Work) -> Progressions:
    """Return a combination as a union. With a complement or an intersection, that costs a whole period."""
    if isinstance(form, Progressions):
        return form
    combination = Combination(form)
    if all(isinstance(part, sets.Union | Progressions) for part in combination.parts):
        work.spend(sum(len(leaf.pairs) for leaf in combination.leaves))
        return progressions.progressions(pair for leaf in combination.leaves for pair in leaf.pairs)
    prefix, loop = combination.sequence(work)
    work.spend(4 * (prefix.count("1") + loop.count("1")))
    return of_sequence(prefix, loop)
