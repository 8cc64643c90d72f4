"""Strategies for bounded claims in several dimensions. Each gives the text and a plain evaluation of it."""

from itertools import product
from math import prod

from helpers import outcomes, question
from hypothesis import strategies as st

HUGE = 2**63 + 5


def _sum(pairs, constant=0):
    text = " + ".join([*(f"{c}*{part}" for c, (part, _) in pairs), str(constant)])
    return f"({text})", lambda env: constant + sum(c * value(env) for c, (_, value) in pairs)


def _name(name):
    return name, lambda env: env[name]


def _apply(operation, term, other):
    (text, value), k = term, other
    if operation == "xor":
        return f"xor({text}, {other[0]})", lambda env: value(env) ^ other[1](env)
    return f"({text} {operation} {k})", lambda env: divmod(value(env), k)[operation == "mod"]


@st.composite
def terms(draw, names, depth=2):
    def part():
        kind = draw(st.sampled_from(["name"] * 4 + ["div", "mod", "mod", "xor"] * (depth > 0)))
        if kind == "name":
            return _name(draw(st.sampled_from(names)))
        plain = st.sampled_from(names).map(_name)
        inner = draw(plain | terms(names, depth - 1))
        other = plain | terms(names, depth - 1) if kind == "xor" else st.sampled_from([2, 3, 4, 4, 6, 8, 12])
        return _apply(kind, inner, draw(other))

    factors = st.sampled_from([1, 1, 1, 1, -1, -1, 2, 2, -2, 3, 4, -4, 5, 6, 8, 12] * 3 + [HUGE])
    return _sum(
        [(draw(factors), part()) for _ in range(draw(st.integers(1, 3)))],
        draw(st.sampled_from([0, 0, 0, 1, -1, 3, -7])),
    )


@st.composite
def conditions(draw, names):
    (left, f), (right, g) = draw(terms(names, 1)), draw(terms(names, 0))
    sign, relation = draw(
        st.sampled_from([("<=", int.__le__), (">", int.__gt__), ("!=", int.__ne__), ("==", int.__eq__)])
    )
    return f"{left} {sign} {right}", lambda env: relation(f(env), g(env))


def _joined(word, parts):
    combine = all if word == "and" else any
    return f"({f' {word} '.join(text for text, _ in parts)})", lambda env: combine(
        holds(env) for _, holds in parts
    )


def _equal(left, right):
    return f"{left[0]} == {right[0]}", lambda env: left[1](env) == right[1](env)


@st.composite
def boxes(draw, letter, most):
    box = {}
    for index in range(draw(st.integers(1, 3))):
        low = draw(st.sampled_from([0, 0, 0, 0, 1, -3, 5]))
        room = most // prod(map(len, box.values()))
        box[f"{letter}{index}"] = range(
            low, low + min(room, draw(st.sampled_from([1, 2, 3, 4, 4, 6, 8, 11, 12, 16, 24])))
        )
    return box


def _points(box):
    return [dict(zip(box, values, strict=True)) for values in product(*box.values())]


def _binders(box):
    return ", ".join(f"{name} in [{values[0]}, {values[-1]}]" for name, values in box.items())


@st.composite
def index_maps(draw, outer, inner):
    """Equations that tie the two sides together, in the shapes that users write."""
    xs, ys = list(outer), list(inner)
    kind = draw(st.sampled_from(["image", "image", "both", "digits", "modular", "coins"]))
    if kind == "image":
        return [_equal(_name(x), draw(terms(ys))) for x in xs]
    if kind == "both":
        return [
            _equal(draw(terms(xs, 1)), draw(terms(ys + xs[:1], 1))) for _ in range(draw(st.integers(1, 2)))
        ]
    if kind == "digits":
        pairs, unit = [], 1
        for y in draw(st.permutations(ys)):
            pairs.append((unit * draw(st.sampled_from([1, 1, 1, -1])), _name(y)))
            unit = max(1, unit * len(inner[y]) + draw(st.sampled_from([0, 0, 0, 1, -1])))
        return [_equal(draw(terms(xs, 0)), _sum(pairs))]
    rows = [_sum([(draw(st.integers(0, 7)), _name(y)) for y in ys], draw(st.integers(0, 2))) for _ in xs]
    if kind == "modular":
        rows = [_apply("mod", row, draw(st.sampled_from([2, 3, 4, 6, 8]))) for row in rows]
    return [_equal(_name(x), row) for x, row in zip(xs, rows, strict=True)]


@st.composite
def bounded_claims(draw):
    """The binders, the body, and the body's truth at each outer point."""
    outer, inner = draw(boxes("x", 48)), draw(boxes("y", 96))
    names = [*outer, *inner]
    extra = st.lists(
        conditions(names) | conditions(list(inner)), max_size=draw(st.sampled_from([0, 0, 1, 2]))
    )
    body = _joined("and", [*draw(index_maps(outer, inner)), *draw(extra)])
    if draw(st.integers(0, 7)) == 0:
        body = _joined("or", [body, _joined("and", draw(index_maps(outer, inner)))])
    text, holds = (
        f"(exists {_binders(inner)}: {body[0]})",
        lambda env: any(body[1](env | y) for y in _points(inner)),
    )
    if draw(st.integers(0, 3)) == 0:
        text, holds = _joined("or", [draw(conditions(list(outer))), (text, holds)])
    if draw(st.integers(0, 7)) == 0:  # `<=>` uses one quantifier in both polarities
        (other, f), g = draw(conditions(list(outer))), holds
        text, holds = f"({text} <=> {other})", lambda env: g(env) == f(env)
    return outer, text, {tuple(x.values()): holds(x) for x in _points(outer)}


def quantified(word, box, text):
    return f"check {word} {_binders(box)}: {text}"


def assert_right(claim, route, may_decline=False):
    """Check both quantifiers over one of the `bounded_claims`: the verdict, and the least witness."""
    box, text, table = claim
    for word, wanted in (("forall", False), ("exists", True)):
        witnesses = [point for point, holds in table.items() if holds == wanted]
        with question(route, may_decline=may_decline):
            (outcome,) = outcomes(quantified(word, box, text), route)
            assert (outcome.witness is None) == (not witnesses)
            if witnesses:
                point = tuple(outcome.witness[name] for name in box)
                assert point == min(witnesses) if outcome.least else point in witnesses
