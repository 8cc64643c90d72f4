"""Random terms and claims, each as the text of a spec and as the Python expression that defines its value."""

import math
from typing import NamedTuple

from hypothesis import strategies as st


class Twin(NamedTuple):
    spec: str
    python: str

    def at(self, **values):
        return eval(self.python, {**_MEANINGS, **values})


def _positive(divisor):
    if divisor <= 0:
        raise ZeroDivisionError
    return divisor


def _power(base, exponent):
    if exponent < 0:
        raise ValueError
    return base**exponent


_MEANINGS = {
    "gcd": math.gcd,
    "lcm": math.lcm,
    "div": lambda a, b: a // abs(b) * (1 if b > 0 else -1),
    "positive": _positive,
    "power": _power,
}
ERRORS = (ZeroDivisionError, ValueError)


def _form(spec, python, *parts):
    return st.tuples(*parts).map(
        lambda twins: Twin(spec.format(*(t.spec for t in twins)), python.format(*(t.python for t in twins)))
    )


def _same(text, *parts):
    return _form(text, text, *parts)


def _leaves(texts):
    return st.sampled_from([Twin(text, text) for text in texts])


def comparisons(terms):
    return st.one_of(
        *(_same(f"({{}} {sign} {{}})", terms, terms) for sign in ("<=", "<", "==", "!=")),
        _form("({} in 1 + 3*N)", "(lambda n: n >= 0 and n % 3 == 1)({})", terms),
        _form("({} in [0, 2]*(n mod 3) | 5)", "({} in [*range(2 * (n % 3) + 1), 5])", terms),
    )


def terms(names, *, may_fail=False):
    """Terms over some variables, one of which is `n`. With `may_fail`, a divisor may be 0 or a count negative."""
    leaves = _leaves([*names, *names, "0", "1", "2", "(-3)", "6", "(-8)", "13", "4611686018427387905"])
    small = _leaves([*names, "2"])
    counts = small if may_fail else _same("({} % 4)", small)

    def extend(t):
        divisors = t if may_fail else _same("(abs({}) + 1)", t)
        return st.one_of(
            *(_same(f"({{}} {sign} {{}})", t, t) for sign in "+-*"),
            *(_same(f"{name}({{}}, {{}})", t, t) for name in ("min", "max", "gcd", "lcm")),
            _same("abs({})", t),
            _form("({} div {})", "div({}, {})", t, divisors),
            _form("({} mod {})", "({} % abs({}))", t, divisors),
            _form("({} // {})", "({} // positive({}))", t, divisors),
            _form("({}^{})", "power({}, {})", small, counts),
            _same("({} << {})", t, counts),
            _same("({} >> {})", t, counts),
            _form("bitand({}, {})", "({} & {})", t, t),
            _form("bitor({}, {})", "({} | {})", t, t),
            _form("xor({}, {})", "({} ^ {})", t, t),
            _form("(if {0} then {1} else {2})", "({1} if {0} else {2})", comparisons(leaves), t, t),
        )

    return st.recursive(leaves, extend, max_leaves=4)


def claims(names, **options):
    atoms = comparisons(terms(names, **options))
    inner = comparisons(terms([*names, "z"], **options))
    return st.one_of(
        atoms,
        _same("({} or {})", atoms, atoms),
        _form("({} => {})", "(not {} or {})", atoms, atoms),
        _form("(exists z in [-1, 2]: {})", "any([{} for z in range(-1, 3)])", inner),
        _form("(forall z in [0, abs(n)): {})", "all([{} for z in range(abs(n))])", inner),
    )


class Domain(NamedTuple):
    """Of the variables `x` and `n`, in this order."""

    spec: str
    points: list


@st.composite
def domains(draw):
    low, size = draw(st.integers(-4, 3)), draw(st.integers(0, 5))
    xs = range(low, low + size)
    second, values = draw(
        st.sampled_from(
            [
                ("[-2, 3]", lambda x: range(-2, 4)),
                ("[x, 3]", lambda x: range(x, 4)),
                ("[0, x*x)", lambda x: range(x * x)),
                ("~star({3, 4})", lambda x: (1, 2, 5)),
                ("{0, 2, 7}", lambda x: (0, 2, 7)),
            ]
        )
    )
    points = [{"x": x, "n": n} for x in xs for n in values(x)]
    return Domain(f"x in [{low}, {low + size}), n in {second}", points)
