"""The lattice points under a line: how many there are, and how close they come, in O(log n) steps."""


def floor_sum(count: int, divisor: int, slope: int, start: int) -> int:
    """Return the sum of `(slope·i + start) // divisor` over `0 ≤ i < count`, by Euclid's algorithm."""
    total = 0
    while count > 0:
        total += count * (count - 1) // 2 * (slope // divisor) + count * (start // divisor)
        slope %= divisor
        count, start = divmod(slope * count + start % divisor, divisor)
        divisor, slope = slope, divisor
    return total


def least_remainder(count: int, divisor: int, slope: int, start: int) -> int:
    """Return the least `(slope·i + start) % divisor` over `0 ≤ i < count`, or the divisor if `count` is 0.

    The remainders rise until they wrap around. So the least is the first one or follows a wrap, and those
    that follow a wrap are again such a sequence, modulo the slope.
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
