"""Bounded claims in several dimensions. Each is written once, as a spec, and translated for the peers."""

from collections.abc import Sequence
from math import gcd, prod
from random import Random

from presburger_udpda.syntax.spec import parse_spec
from presburger_udpda.terms import formulas
from presburger_udpda.terms.formulas import Formula
from presburger_udpda.terms.linear import Division, Linear, Unknown, Variable
from presburger_udpda.terms.questions import Check

from .instances import Instance, Series


class _Isl:
    """Writes a formula in the notation of isl."""

    def unknown(self, unknown: Unknown) -> str:
        if isinstance(unknown, Division):
            return self.division(self.term(unknown.dividend), unknown.divisor, unknown.remainder)
        assert isinstance(unknown, Variable)
        return unknown.name

    def division(self, dividend: str, divisor: int, remainder: bool) -> str:
        return f"({dividend} mod {divisor})" if remainder else f"floor({dividend}/{divisor})"

    def term(self, linear: Linear) -> str:
        return self.join(
            "+", [*(self.times(c, self.unknown(u)) for u, c in linear.terms), self.number(linear.constant)]
        )

    def number(self, n: int) -> str:
        return str(n)

    def times(self, factor: int, term: str) -> str:
        return term if factor == 1 else self.join("*", [self.number(factor), term])

    def join(self, sign: str, parts: Sequence[str]) -> str:
        return f"({f' {sign} '.join(parts)})"

    def exists(self, variables: Sequence[Variable], body: str) -> str:
        return f"(exists {', '.join(v.name for v in variables)} : {body})"

    def formula(self, formula: Formula) -> str:
        parts = [self.formula(part) for part in formula.operands()]
        if isinstance(formula, formulas.Atom):
            return self.join(
                "=" if isinstance(formula, formulas.IsZero) else "<=", [self.term(formula.term), "0"]
            )
        if isinstance(formula, formulas.Exists):
            return self.exists(formula.variables, parts[0])
        if isinstance(formula, formulas.Not):
            return f"(not {parts[0]})"
        return self.join("and" if isinstance(formula, formulas.And) else "or", parts)


class _SmtLib(_Isl):
    """Writes a formula in SMT-LIB."""

    def division(self, dividend: str, divisor: int, remainder: bool) -> str:
        return f"({'mod' if remainder else 'div'} {dividend} {divisor})"

    def number(self, n: int) -> str:
        return str(n) if n >= 0 else f"(- {-n})"

    def join(self, sign: str, parts: Sequence[str]) -> str:
        return f"({sign} {' '.join(parts)})"

    def exists(self, variables: Sequence[Variable], body: str) -> str:
        return f"(exists ({' '.join(f'({v.name} Int)' for v in variables)}) {body})"


def _instance(claim: str) -> Instance:
    """Return the instance for a claim that begins with `forall`.

    If it has an inner `exists`, isl is asked whether the domain is a subset of the points that satisfy that.
    Otherwise it is asked whether the set of counterexamples is empty.
    """
    check = parse_spec(f"check {claim}", "").statements[0].question
    assert isinstance(check, Check) and check.negated
    parts = formulas.conjuncts(check.body)
    denied = [p.part for p in parts if isinstance(p, formulas.Not) and isinstance(p.part, formulas.Exists)]

    def points(formula: Formula) -> str:
        return f'Set("{{ [{", ".join(v.name for v in check.variables)}] : {_Isl().formula(formula)} }}")'

    domain = points(
        formulas.all_of(p for p in parts if not (isinstance(p, formulas.Not) and p.part in denied))
    )
    declarations = "".join(f"(declare-const {v.name} Int)\n" for v in check.variables)
    return Instance(
        f"check {claim}",
        f"(set-logic LIA)\n{declarations}(assert {_SmtLib().formula(check.body)})\n(check-sat)",
        f"{domain}.is_subset({points(denied[0])})" if denied else f"{domain}.is_empty()",
    )


def _sum(factors: Sequence[int], terms: Sequence[str]) -> str:
    return " + ".join(f"{c}*{term}" for c, term in zip(factors, terms, strict=True))


def _strides(sides: Sequence[int]) -> list[int]:
    return [prod(sides[:index]) for index in range(len(sides))]


def transposes(random: Random, dimensions: int) -> Instance:
    """Claim that reversing the axes of an array with sides near 1,000 is onto."""
    sides = [random.randint(1000, 1300) for _ in range(dimensions)]
    digits = [f"(y div {stride} mod {side})" for stride, side in zip(_strides(sides), sides, strict=True)]
    box = f"[0, {prod(sides) - 1}]"
    return _instance(
        f"forall x in {box}: exists y in {box}: x == {_sum(_strides(sides[::-1]), digits[::-1])}"
    )


def reshapes(random: Random, digits: int) -> Instance:
    """Claim that two transposes of different shapes, one after the other, are onto."""
    a, b, c, d = (random.randint(10**digits, 3 * 10**digits) for _ in range(4))
    box = f"[0, {a * b * c * d - 1}]"
    steps = f"m == y div {a * b} + {c * d}*(y mod {a * b}) and x == m div {a * c} + {b * d}*(m mod {a * c})"
    return _instance(f"forall x in {box}: exists y, m in {box}: {steps}")


def threads(random: Random, bits: int) -> Instance:
    """Claim that each address is reached when four indices are cut into eight bit fields and shuffled."""
    width = bits // 4
    cuts = {name: random.randint(1, width - 1) for name in "bwlv"}
    fields = [(f"({name} mod {2**cut})", 2**cut) for name, cut in cuts.items()]
    fields += [(f"({name} div {2**cut})", 2 ** (width - cut)) for name, cut in cuts.items()]
    random.shuffle(fields)
    address = _sum(_strides([size for _, size in fields]), [text for text, _ in fields])
    return _instance(
        f"forall n in [0, {2**bits - 1}]: exists b, w, l, v in [0, {2**width - 1}]: n == {address}"
    )


def modular(random: Random, dimensions: int) -> Instance:
    """Claim that a random affine map modulo a number near 10^9 is onto."""
    m = 6 * random.randint(10**8, 2 * 10**8)
    box = f"[0, {m - 1}]"
    xs, ys = ([f"{letter}{i}" for i in range(dimensions)] for letter in "xy")
    rows = (f"{x} == ({_sum([random.randrange(10**6) for _ in ys], ys)} + 1) mod {m}" for x in xs)
    return _instance(
        f"forall {', '.join(xs)} in {box}: exists {', '.join(ys)} in {box}: {' and '.join(rows)}"
    )


def tilings(random: Random, digits: int) -> Instance:
    """Claim that skewed tiles cover a triangular iteration space."""
    w, h, top = random.randint(30, 60), random.randint(30, 60), 10**digits
    return _instance(
        f"forall t, i in [0, {top}]: i <= t => "
        f"exists a, b in [0, {top}], u in [0, {w - 1}], v in [0, {h - 1}]: "
        f"t + 2*i == {w}*a + u and 3*t - i == {h}*b + v and u + v < {w + h - 1}"
    )


def overlaps(random: Random, dimensions: int) -> Instance:
    """Claim that two arrays with sides of 24 and random strides share no address."""
    xs, ys = ([f"{letter}{i}" for i in range(dimensions)] for letter in "ij")
    left, right = (_sum([random.randrange(24 ** (2 * dimensions)) for _ in side], side) for side in (xs, ys))
    return _instance(
        f"forall {', '.join(xs + ys)} in [0, 23]: {left} != {right} + "
        f"{random.randrange(24 ** (2 * dimensions))}"
    )


def stamps(random: Random, kinds: int) -> Instance:
    """Claim that every amount up to the first gap can be paid with at most `8·kinds` stamps."""
    values, limit = [1], 8 * kinds
    while len(values) < kinds:
        values.append(values[-1] * random.randint(4, 8) + random.randint(1, 3))
    payable = 1
    for _ in range(limit):
        for shifted in [payable << value for value in values]:
            payable |= shifted
    gap = (~payable & (payable + 1)).bit_length() - 1
    ys = [f"y{i}" for i in range(kinds)]
    body = f"x == {_sum(values, ys)} and {' + '.join(ys)} <= {limit}"
    return _instance(f"forall x in [0, {gap - 1}]: exists {', '.join(ys)} in [0, {limit}]: {body}")


def cones(random: Random, size: int) -> Instance:
    """Claim that four coins in the plane pay every point that is far enough inside their cone."""
    while True:
        coins = [
            (size, 1),
            (2, size + 1),
            *((random.randint(size // 2, size), random.randint(size // 2, size)) for _ in range(2)),
        ]
        if gcd(*(a * d - b * c for a, b in coins for c, d in coins)) == 1:
            break
    xs, ys = (_sum([coin[axis] for coin in coins], "abcd") for axis in (0, 1))
    return _instance(
        f"forall x, y in [{3 * size * size}, 10^12]: x <= 2*y and y <= 2*x => "
        f"exists a, b, c, d in N: x == {xs} and y == {ys}"
    )


def schedules(random: Random, size: int) -> Instance:
    """Claim that three periodic jobs leave a common free slot in every window."""
    periods = [size + 1, size + 7, 10 * size + 9]
    free = " and ".join(f"(t + s) mod {p} >= {random.randint(p // 6, p // 4)}" for p in periods)
    return _instance(f"forall t in [0, 10^12]: exists s in [0, {3 * size}]: {free}")


def calendars(_: Random, years: int) -> Instance:
    """Claim that each day number is a date of the Gregorian calendar, with years that begin in March."""
    day = "365*y + y div 4 - y div 100 + y div 400 + (153*m + 2) div 5 + d - 1"
    leap = "(y + 1) mod 4 == 0 and ((y + 1) mod 100 != 0 or (y + 1) mod 400 == 0)"
    valid = f"d <= (153*m + 155) div 5 - (153*m + 2) div 5 and (m < 11 or d <= 28 or (d == 29 and {leap}))"
    return _instance(
        f"forall z in [0, {years // 400 * 146097 - 1}]: "
        f"exists y in [0, {years - 1}], m in [0, 11], d in [1, 31]: z == {day} and {valid}"
    )


SERIES: Series = {
    "transposes": (transposes, "{} dimensions", (2, 4)),
    "reshapes": (reshapes, "factors near 10^{}", (1, 4)),
    "threads": (threads, "{} bits", (12, 48)),
    "modular": (modular, "{} dimensions", (2, 4)),
    "tilings": (tilings, "sides of 10^{}", (3, 12)),
    "overlaps": (overlaps, "{} dimensions", (3, 5, 8)),
    "stamps": (stamps, "{} kinds", (3, 5, 7)),
    "cones": (cones, "coins near {}", (8, 20)),
    "schedules": (schedules, "periods from {}", (10, 100)),
    "calendars": (calendars, "{} years", (400, 40_000)),
}
