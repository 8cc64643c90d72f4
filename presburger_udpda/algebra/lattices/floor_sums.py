"""The lattice points under a line: how many, and how close, in a number of steps like Euclid's."""


def floor_sum(count: int, divisor: int, slope: int, start: int) -> int:
    """The sum of `(slope·i + start) // divisor` over `0 ≤ i < count`, by Euclid's algorithm."""
    total = 0
    while count > 0:
        total += count * (count - 1) // 2 * (slope // divisor) + count * (start // divisor)
        slope %= divisor
        count, start = divmod(slope * count + start % divisor, divisor)
        divisor, slope = slope, divisor
    return total


def least_remainder(count: int, divisor: int, slope: int, start: int) -> int:
    """The least `(slope·i + start) % divisor` over `0 ≤ i < count`, or the divisor if there is none.

    It is the first one or follows a wrap, and those are a progression modulo the slope.
    """
    least = divisor
    while count > 0:
        slope %= divisor
        if 2 * slope > divisor:
            slope, start = divisor - slope, start + slope * (count - 1)
        start %= divisor
        least = min(least, start)
        count = (slope * (count - 1) + start) // divisor
        divisor, slope, start = slope, -divisor, start - divisor
    return least
