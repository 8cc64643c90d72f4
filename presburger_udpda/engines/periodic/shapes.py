"""An eventually periodic set: the number line cut into zones, each with its own texture."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from functools import cached_property

from gmpy2 import mpz

from ...model.errors import TooLarge
from ...model.numbers import ceil_div
from ...model.walk import balanced
from . import bitsets, budget
from .bitsets import Run
from .meets import meet, sample
from .plain import EMPTY, FULL, Bits, Cycle, Plain, pattern
from .textures import Texture, coalesce
from .views import invert, mirror, transform


class Shape:
    """Zone `i` runs from `starts[i]` to the next start. The last has no end, and a periodic texture."""

    def __init__(self, zones: Iterable[tuple[int, Texture]]) -> None:
        """From zones in order. What is before the first is empty, and what is below 0 is dropped."""
        self.starts = [0]
        self.textures: list[Texture] = [EMPTY]
        for start, texture in zones:
            if start > self.starts[-1]:
                self._settle(start)
                self.starts.append(start)
                self.textures.append(texture)
            else:
                self.textures[-1] = texture
        self._settle(None)
        if len(self.starts) > 2 * budget.FEW_RUNS + 2:
            self._compact()
        if len(self.starts) > 2 * budget.MAX_RUNS + 1:
            raise TooLarge(f"the set has more than {budget.MAX_RUNS} separate runs")

    def _settle(self, stop: int | None) -> None:
        """Simplify the last zone now that its end is known, and merge it with an equal neighbour."""
        start, texture = self.starts[-1], self.textures[-1]
        if not isinstance(texture, Plain):
            size = min(n for n in (texture.period, 0 if stop is None else stop - start) if n)
            if size <= budget.SHORT_ZONE:
                texture = pattern(start, size, texture.window(start, start + size))
        if isinstance(texture, Cycle | Bits) and stop is not None:
            inside = texture.contains(start)
            if texture.first(start, stop, not inside) is None:
                texture = FULL if inside else EMPTY
        self.textures[-1] = texture
        if len(self.starts) > 1 and self.textures[-2] == texture:
            del self.starts[-1], self.textures[-1]

    def _compact(self) -> None:
        """Many short zones are better off as one bitset."""
        lo, hi = self.starts[1], self.starts[-1]
        if hi - lo <= 1024 * len(self.starts) and all(isinstance(t, Plain) for t in self.textures[1:-1]):
            self.textures[1:-1] = [Bits(lo, hi - lo, self.window(lo, hi))]
            self.starts[1:-1] = [lo]

    @property
    def threshold(self) -> int:
        return self.starts[-1]

    @property
    def tail(self) -> Texture:
        return self.textures[-1]

    def zones(self, lo: int, hi: int) -> Iterator[tuple[int, int, Texture]]:
        """The zones that may have members in a range, clipped to it."""
        index = bisect_right(self.starts, lo) - 1
        while lo < hi:
            stop = min(hi, self.starts[index + 1]) if index + 1 < len(self.starts) else hi
            if self.textures[index] is not EMPTY:
                yield lo, stop, self.textures[index]
            lo, index = stop, index + 1

    # Questions

    def __contains__(self, n: int) -> bool:
        return self.textures[bisect_right(self.starts, n) - 1].contains(n)

    def next(self, n: int) -> int | None:
        """The least member from `n` on."""
        for lo, hi, texture in self.zones(n, max(n, self.threshold) + self.tail.period):
            if (found := texture.first(lo, hi)) is not None:
                return found
        return None

    @cached_property
    def least(self) -> int | None:
        return self.next(0)

    @cached_property
    def finite(self) -> bool:
        return not self.tail.occurs()

    @cached_property
    def greatest(self) -> int | None:
        """Below the threshold."""
        for lo, hi, texture in reversed(list(self.zones(0, self.threshold))):
            if (found := texture.last(lo, hi)) is not None:
                return found
        return None

    def count(self) -> int:
        """Below the threshold."""
        return sum(texture.count(lo, hi) for lo, hi, texture in self.zones(0, self.threshold))

    def runs(self, lo: int, hi: int) -> Iterator[Run]:
        return coalesce(run for a, b, texture in self.zones(lo, hi) for run in texture.runs(a, b))

    def run_bound(self, lo: int, hi: int) -> int:
        return sum(texture.run_bound(a, b) for a, b, texture in self.zones(lo, hi))

    def window(self, lo: int, hi: int) -> mpz:
        bitsets.require(hi - lo)
        zones = list(self.zones(lo, hi))
        solid = (lo, bitsets.from_runs(coalesce((a, b) for a, b, t in zones if t is FULL), lo))
        pieces = [(a, texture.window(a, b)) for a, b, texture in zones if texture is not FULL]
        return balanced(lambda x, y: (x[0], x[1] | y[1] << y[0] - x[0]), [solid, *pieces], solid)[1]

    # Operations

    def __invert__(self) -> "Shape":
        return Shape(zip(self.starts, map(invert, self.textures), strict=True))

    def __and__(self, other: "Shape") -> "Shape":
        starts = sorted({*self.starts, *other.starts})
        zones = []
        i = j = -1
        for lo, hi in zip(starts, [*starts[1:], None], strict=True):
            i += i + 1 < len(self.starts) and self.starts[i + 1] == lo
            j += j + 1 < len(other.starts) and other.starts[j + 1] == lo
            zones.append((lo, meet(self.textures[i], other.textures[j], None if hi is None else (lo, hi))))
        return Shape(zones)

    def __or__(self, other: "Shape") -> "Shape":
        return ~(~self & ~other)

    def clip(self, lo: int, hi: int) -> "Shape":
        return Shape(z for a, b, texture in self.zones(lo, hi) for z in ((a, texture), (b, EMPTY)))

    def transform(self, offset: int, stride: int = 1) -> "Shape":
        """`{offset + stride·n}`, without what is negative."""
        if (offset, stride) == (0, 1):
            return self
        zones = zip(self.starts, self.textures, strict=True)
        return Shape(
            (offset + stride * start, transform(texture, offset, stride)) for start, texture in zones
        )

    def divide(self, factor: int) -> "Shape":
        """`{n : factor·n is a member}`."""
        zones = zip(self.starts, self.textures, strict=True)
        return Shape((ceil_div(start, factor), sample(texture, factor)) for start, texture in zones)

    def reflect(self, top: int) -> "Shape":
        """`{top - n}`, without what is negative."""
        zones = reversed(list(self.zones(0, top + 1)))
        return Shape(
            zone
            for lo, hi, texture in zones
            for zone in ((top + 1 - hi, transform(mirror(texture), top)), (top + 1 - lo, EMPTY))
        )


NO_NUMBERS = Shape([])
ALL_NUMBERS = Shape([(0, FULL)])


def from_runs(ascending: Iterable[Run]) -> Shape:
    return Shape(zone for start, stop in coalesce(ascending) for zone in ((start, FULL), (stop, EMPTY)))


def from_points(ascending: Iterable[int]) -> Shape:
    return from_runs((n, n + 1) for n in ascending)


def from_bits(origin: int, bits: mpz, threshold: int | None = None, period: int = 1) -> Shape:
    """The bits from `origin` on. With a threshold, the `period` bits after it repeat for ever."""
    if threshold is None:
        threshold = bits.bit_length()
    else:
        changes = bitsets.low(bits ^ bits >> period, threshold)
        threshold = changes.bit_length()
    tail = pattern(origin + threshold, period, bitsets.low(bits >> threshold, period))
    head = bitsets.low(bits, threshold)
    zones: list[tuple[int, Texture]]
    if bitsets.run_count(head) <= budget.FEW_RUNS:
        zones = [z for a, b in bitsets.runs(head) for z in ((origin + a, FULL), (origin + b, EMPTY))]
    else:
        zones = [(origin, Bits(origin, threshold, head))]
        middle = threshold // 2  # long sums of dense sets are solid there, and are best kept as two ends
        start, stop = (bitsets.low(head, middle) ^ bitsets.ones(middle)).bit_length(), head.bit_scan0(middle)
        if start and stop < threshold and stop - start > 16 * budget.SHORT_ZONE:
            ends = (
                Bits(origin, start, bitsets.low(head, start)),
                Bits(origin + stop, threshold - stop, head >> stop),
            )
            zones = [(origin, ends[0]), (origin + start, FULL), (origin + stop, ends[1])]
    return Shape([*zones, (origin + threshold, tail)])


def unite(shapes: Iterable[Shape]) -> Shape:
    several = list(shapes)
    return several[0] if len(several) == 1 else ~intersect(~shape for shape in several)


def intersect(shapes: Iterable[Shape]) -> Shape:
    return balanced(Shape.__and__, shapes, ALL_NUMBERS)
