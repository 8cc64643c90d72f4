"""Random automata, grammars, expressions and words."""

from hypothesis import strategies as st

from presburger_udpda.syntax import writer
from presburger_udpda.terms import sets, words
from presburger_udpda.terms.automata import Automaton, Transition
from presburger_udpda.terms.grammars import Grammar, make_rule

MAGNITUDES = [2**31, 2**32, 2**53, 2**58, 2**60, 2**62, 2**63, 2**64]
small = st.integers(0, 13)


def near(magnitude):
    return st.builds(lambda k, d: k * magnitude // 2 + d, st.integers(2, 5), st.integers(-3, 3))


@st.composite
def automata(draw, deterministic=False):
    """With eps loops, missing transitions, wildcards and long pushes."""
    states = "pqrs"[: draw(st.integers(1, 4))]
    keys = []
    for state in states:
        tops = draw(st.sampled_from(["$XY", "$XY", "$XY", "_", "_", "$X", "XY", "$"]))
        keys += [(state, top) for top in tops]
    if not deterministic:
        keys += draw(
            st.lists(st.tuples(st.sampled_from(states), st.sampled_from("$XY_")), min_size=1, max_size=3)
        )
    pushes = st.sampled_from(["", "", "", "X", "Y", "XX", "XY", "YX", "YXY", "XXYXY"]).map(tuple)
    moves = [
        Transition(state, draw(st.integers(0, 3)) < 3, top, draw(st.sampled_from(states)), draw(pushes))
        for state, top in keys
    ]
    return Automaton(
        "p", frozenset(draw(st.sets(st.sampled_from(states), max_size=2, min_size=1))), tuple(moves)
    )


@st.composite
def grammars(draw, constants=small, always_read=False):
    size = draw(st.integers(1, 4))
    body = st.lists(st.tuples(st.integers(0, size - 1), st.sampled_from([1, 1, 1, 2, 3])), max_size=2)
    letters = constants if always_read else constants | st.just(0)
    rules = [
        make_rule(head, draw(letters), draw(body))
        for head in range(size)
        for _ in range(draw(st.integers(1, 3)))
    ]
    return Grammar(tuple("STUV"[:size]), tuple(rules))


def texts(alphabet="01", min_size=0):
    def grow(inner):
        return (
            st.builds(words.concat, inner, inner)
            | st.builds(words.power, inner, st.integers(1, 5))
            | st.builds(lambda w, x: words.join([w, x, w]), inner, inner)
            | st.builds(words.rotate, inner, small)
        )

    return st.recursive(
        st.text(alphabet, min_size=min_size, max_size=5).map(words.literal), grow, max_leaves=5
    )


indicators = st.builds(sets.Indicator, texts(), texts(min_size=1))


def _points(constants):
    return st.lists(constants, min_size=1, max_size=4).map(sets.finite)


def _positive(inner):
    return (
        st.builds(sets.union, inner, inner)
        | st.builds(sets.plus, inner, inner)
        | st.builds(sets.plus, inner, inner, inner)
        | st.builds(sets.repeat, inner, st.integers(0, 3))
        | st.builds(sets.scale, inner, st.integers(1, 4))
        | st.builds(sets.star, inner)
    )


def _boolean(inner):
    return (
        st.builds(sets.complement, inner)
        | st.builds(sets.union, inner, inner)
        | st.builds(sets.intersection, inner, inner)
        | st.builds(sets.difference, inner, inner)
    )


_basic = (
    _points(small)
    | _points(st.integers(0, 40))
    | st.builds(sets.span, small, st.none() | st.integers(0, 30))
    | st.builds(sets.progression, small, st.integers(2, 12), st.none() | st.integers(1, 12))
    | _points(st.integers(0, 12)).map(sets.multiples)
    | _points(st.integers(3, 17)).map(sets.star)
)
expressions = st.recursive(_basic, lambda inner: _positive(inner) | _boolean(inner), max_leaves=6)
_tiled = st.builds(
    lambda block, start, count, shifts: sets.plus(
        block, sets.progression(0, 14, count), shifts, sets.point(start)
    ),
    st.builds(sets.span, small, small),
    small,
    st.none() | st.integers(1, 4),
    _points(small),
)
deterministic_sets = st.recursive(automata(deterministic=True) | indicators | _tiled, _boolean, max_leaves=3)
any_sets = st.one_of(
    expressions,
    expressions,
    grammars(),
    automata(),
    deterministic_sets,
    st.recursive(
        _basic | grammars() | indicators, lambda inner: _positive(inner) | _boolean(inner), max_leaves=3
    ),
)


def sparse_sets(magnitude):
    """Sets whose members below a few times the magnitude can be listed."""
    constants = near(magnitude)
    leaves = (
        _points(constants | st.just(0))
        | _points(constants).map(sets.multiples)
        | st.builds(lambda low, width: sets.span(low, low + width), constants, st.integers(0, 3))
        | grammars(constants, always_read=True)
    )
    return st.recursive(
        leaves, lambda inner: _positive(inner) | st.builds(sets.intersection, inner, inner), max_leaves=4
    )


def _shown(expr):
    """So that a failing example is printed as something that can be pasted into a spec."""
    names = {}
    for part in sets.subexpressions(expr):
        if isinstance(part, Grammar):
            names[part] = writer.grammar_block("", part).replace("\n", ";")
        elif isinstance(part, Automaton):
            names[part] = writer.automaton_block("pda", "", part).replace("\n", ";")
        elif isinstance(part, sets.Indicator):
            names[part] = f'indicator("{words.spell(part.prefix)}", "{words.spell(part.loop)}")'
    return writer.expression(expr, names=names)


sets.SetExpr._repr_pretty_ = lambda expr, printer, _: printer.text(_shown(expr))
words.Word._repr_pretty_ = lambda word, printer, _: printer.text(writer.word_definition("W", word))
