"""The lattice points under a line."""


def floor_sum(count: int, divisor: int, slope: int, start: int) -> int:
    """The sum of `(slope·i + start) // divisor` over `0 ≤ i < count`, by Euclid's algorithm."""
    total = 0
    while count > 0:
        total += count * (count - 1) // 2 * (slope // divisor) + count * (start // divisor)
        slope %= divisor
        count, start = divmod(slope * count + start % divisor, divisor)
        divisor, slope = slope, divisor
    return total
