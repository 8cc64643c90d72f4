"""Claims with quantifiers against enumeration, and the rewriting against rewordings."""

from itertools import product

import budgets
import pytest
import z3
from helpers import answers_at_least, examples, outcomes, question, verdict
from hypothesis import example, given
from hypothesis import strategies as st

from presburger_udpda.engines.smt.congruences import normalised

SETS = {
    "C": ("3*N + 7*N", lambda n: n >= 0 and any((n - 7 * k) % 3 == 0 for k in range(n // 7 + 1))),
    "F": ("{0, 2, 3, 9}", lambda n: n in (0, 2, 3, 9)),
    "P": ("~(1 + 3*N)", lambda n: n >= 0 and n % 3 != 1),
}
PRELUDE = "".join(f"let {name} = {text}\n" for name, (text, _) in SETS.items())
RELATIONS = {
    "==": int.__eq__,
    "!=": int.__ne__,
    "<": int.__lt__,
    "<=": int.__le__,
    ">": int.__gt__,
    ">=": int.__ge__,
}

# Each strategy gives a pair: the text, and a function that evaluates it.


@st.composite
def terms(draw, names):
    chosen = draw(st.lists(st.tuples(st.integers(-4, 4), st.sampled_from(names)), min_size=1, max_size=3))
    constant = draw(st.integers(-6, 9))
    text = " + ".join([f"{c}*{name}" for c, name in chosen] + [str(constant)])

    def value(env):
        return constant + sum(c * env[name] for c, name in chosen)

    k = draw(st.sampled_from([2, 3, 5, -3]))
    match draw(st.integers(0, 7)):
        case 6:
            return f"({text}) mod {k}", lambda env: value(env) % abs(k)
        case 7:
            return f"({text}) div {k}", lambda env: (value(env) - value(env) % abs(k)) // k
    return text, value


@st.composite
def quantified(draw, names, depth):
    """A block of quantifiers: its text, whether it is universal, its names, and its instances."""
    fresh = [f"x{len(names) + i}" for i in range(draw(st.integers(1, 2)))]
    low = draw(st.integers(-5, 3))
    high = low + draw(st.integers(0, 8))
    domain, values = draw(
        st.sampled_from(
            [(f"[{low}, {high}]", range(low, high + 1))] * 2
            + [("F", (0, 2, 3, 9)), ("C & [0, 9]", (0, 3, 6, 7, 9))]
        )
    )
    universal = draw(st.booleans())
    body, holds = draw(claims([*names, *fresh], depth - 1))

    def instances(env):
        return {
            chosen: holds(env | dict(zip(fresh, chosen, strict=True)))
            for chosen in product(values, repeat=len(fresh))
        }

    return (
        f"{'forall' if universal else 'exists'} {', '.join(fresh)} in {domain}: {body}",
        universal,
        instances,
    )


@st.composite
def claims(draw, names, depth):
    kind = draw(st.integers(0, 6 if depth > 0 else 1))
    if kind == 0:
        (left, f), (right, g), sign = (
            draw(terms(names)),
            draw(terms(names)),
            draw(st.sampled_from(sorted(RELATIONS))),
        )
        return f"{left} {sign} {right}", lambda env: RELATIONS[sign](f(env), g(env))
    if kind == 1:
        (text, f), name, negated = (
            draw(terms(names)),
            draw(st.sampled_from(sorted(SETS))),
            draw(st.booleans()),
        )
        return f"{text} {'not in' if negated else 'in'} {name}", lambda env: SETS[name][1](f(env)) != negated
    if kind >= 5 and len(names) < 4:
        text, universal, instances = draw(quantified(names, depth))
        return f"({text})", lambda env: (all if universal else any)(instances(env).values())
    (left, f), (right, g) = draw(claims(names, depth - 1)), draw(claims(names, depth - 1))
    sign, combine = draw(
        st.sampled_from(
            [
                ("and", bool.__and__),
                ("or", bool.__or__),
                ("=>", bool.__le__),
                ("<=>", bool.__eq__),
                ("and not", bool.__gt__),
            ]
        )
    )
    return f"({left} {sign} {right})", lambda env: combine(f(env), g(env))


@answers_at_least(0.7)
@examples(12)
@given(quantified([], 3), budgets.shrunk("engines.periodic", "algebra", "logic", "engines.smt"))
def test_claims_against_enumeration(claim, thresholds):
    text, universal, instances = claim
    table = instances({})
    for route, chosen in (
        ("fast", {}),
        ("fast", thresholds),
        ("smt", {}),
        ("smt", thresholds),
        ("enumeration", {}),
        ("enumeration with sets", {}),
        ("isl", {}),
    ):
        with (
            budgets.set_to(chosen),
            question(
                "rewriting" if route == "fast" else route,
                may_decline=bool(chosen) or route not in ("smt", "enumeration with sets"),
            ),
        ):
            (outcome,) = outcomes(f"{PRELUDE}check {text}", route)
            assert (outcome.verdict == "holds") == (all if universal else any)(table.values())
            assert (outcome.witness is None) == ((outcome.verdict == "holds") == universal)
            if outcome.witness:
                point = tuple(outcome.witness.values())[: len(next(iter(table)))]
                assert table[point] != universal
                assert not outcome.least or point == min(p for p in table if table[p] != universal)


@answers_at_least(0.7)
@examples(12)
@given(st.lists(st.integers(-9, 9).filter(bool), min_size=1, max_size=3), st.data())
def test_unbounded_equations_agree_with_smt(coefficients, data):
    domains = [data.draw(st.sampled_from(["N", "Z", "C", "P", "[2, 6]"])) for _ in coefficients]
    binders = ", ".join(f"y{i} in {domain}" for i, domain in enumerate(domains))
    total = " + ".join(f"{c}*y{i}" for i, c in enumerate(coefficients))
    outer = data.draw(st.sampled_from(["Z", "N", "[-20, 20]", "C", "30 + N"]))
    text = (
        f"{PRELUDE}check forall x in {outer}: exists {binders}: {data.draw(st.integers(1, 3))}*x == {total}"
    )
    with question("rewriting"):
        fast = outcomes(text, "fast")[0]
    with question("smt", may_decline=True):
        assert fast.verdict == outcomes(text, "smt")[0].verdict
    if fast.witness:
        assert (
            verdict(text.replace(f"x in {outer}:", "x in [{x}, {x}]:".format(**fast.witness)), "smt")[0]
            == "fails"
        )


@st.composite
def coin_problems(draw):
    """One question in many wordings: is every amount from `low` to `high` payable?"""
    coins = draw(st.lists(st.integers(2, 15), min_size=2, max_size=3))
    low, high = draw(st.integers(0, 60)), draw(st.integers(60, 90))
    names = [f"y{i}" for i in range(len(coins))]
    sides, conditions = [["x"], ["0"]], []
    for coin, name in zip(coins, names, strict=True):
        sign = draw(st.sampled_from([1, 1, -1]))
        moved = draw(st.booleans())
        sides[not moved].append(
            draw(st.sampled_from(["{c}*{y}", "{y}*{c}"])).format(c=coin * sign * (-1 if moved else 1), y=name)
        )
        wordings = [
            "{y} >= 0",
            "{y} > -1",
            "not {y} < 0",
            "0 <= 2*{y} + 1",
            "{y} in N",
            "0 <= {y} <= x",
            "{y} in [0, 10^9]",
        ]
        conditions.append(draw(st.sampled_from(wordings)).format(y=name if sign > 0 else f"(-{name})"))
        conditions += draw(
            st.lists(st.sampled_from([f"{coin * sign}*{name} <= x", f"x + {sign}*{name} >= 0"]), max_size=1)
        )
    left, right = (" + ".join(side) for side in draw(st.permutations(sides)))
    conditions += draw(
        st.sampled_from(
            [
                [f"{left} == {right}"],
                [f"{left} <= {right}", f"not {left} < {right}"],
                [f"3*({left}) == 3*({right})"],
            ]
        )
    )
    body = " and ".join(draw(st.permutations(conditions)))
    inner = draw(
        st.sampled_from(
            [
                f"exists {', '.join(names)} in Z: {body}",
                "".join(f"exists {name} in Z: " for name in names) + body,
                f"not forall {', '.join(names)} in Z: not ({body})",
            ]
        )
    )
    outer = draw(
        st.sampled_from(
            [
                "forall x in [{low}, {high}]: {inner}",
                "forall x in Z: x > {low} - 1 and -x >= -{high} => {inner}",
                "forall x in N: x < {low} or ({inner}) or x > {high}",
                "not exists x in [{low}, {high}]: not {inner}",
            ]
        )
    )
    payable = {
        sum(c * k for c, k in zip(coins, ks, strict=True))
        for ks in product(*(range(90 // c + 1) for c in coins))
    }
    return "check " + outer.format(low=low, high=high, inner=inner), min(
        set(range(low, high + 1)) - payable, default=None
    )


@answers_at_least(0.9)
@given(coin_problems())
@example(("check forall x in [0, 60]: exists y, z in N: x == 8*y + 9*z", 1))
def test_the_rewriting_survives_rewording(problem):
    text, unpayable = problem
    with question("rewriting"):
        (outcome,) = outcomes(text, "periodic")
    assert outcome.verdict == ("holds" if unpayable is None else "fails")
    assert outcome.witness in (None, {"x": unpayable})


@pytest.mark.parametrize("route", ["periodic", "smt"])
def test_array_layouts(route):
    text = (
        "check forall i in [0, 5999], j in [0, 6999], k in [0, 3999]: exists x in [0, 2999], y in [0, 7999], z in [0, 6999]:"
        " 28000000*i + 4000*j + k == 56000000*x + 7000*y + z"
    )
    with budgets.set_to(
        budgets.named("engines.smt", FIRST_TURN=0.1) | budgets.named("logic", LEAST_SECONDS=0)
    ):
        assert verdict(text, route) == "holds"
        assert verdict(text + " - 1", route) == ("fails", 5999, 6999, 3999)


@pytest.mark.parametrize(
    ("claim", "expected"),
    [
        (
            "forall x, y in [0, 10^30]: exists q in [0, x], r in [0, 1]: x == 2*q + r and q + r + y >= x div 2",
            "holds",
        ),
        ("forall x, y in [0, 10^30]: exists u, v in N: u + v == x and u - v <= y and v - u <= y", "fails"),
        (
            "forall x in [100, 10^6]: exists i, j, k in N: x == 6*i + 9*j + 20*k and i + j + k <= x div 10",
            "holds",
        ),
        ("forall x in Z: exists y in Z: forall z in Z: z > y => z + z > x", "holds"),
        ("exists x in Z: forall y in Z: exists z in N: y == x + z", "fails"),
        ("forall x in [0, 9]: forall x in [20, 29]: x >= 20", "holds"),
        ("forall x in [0, 3]: universal N and not empty {1} and x < 4", "holds"),
        ("exists x in [-3, -1]: x in [x, 0]", "fails"),
    ],
)
@pytest.mark.parametrize("route", ["all", "smt"])
def test_beyond_one_dimension(claim, expected, route):
    assert outcomes(f"check {claim}", route)[0].verdict == expected


@given(
    st.tuples(st.integers(-12, 12), st.sampled_from([0, 0, 0, 5])),
    st.integers(-9, 9),
    st.integers(1, 12),
    st.integers(0, 12),
)
def test_congruences_keep_their_meaning(coefficients, constant, modulus, residue):
    x, y = z3.Ints("x y")
    atom = z3.simplify(z3.Sum(constant, coefficients[0] * x, coefficients[1] * y)) % modulus == residue
    atom = (
        atom
        if z3.is_mod(atom.arg(0))
        else z3.BoolRef(z3.Z3_mk_eq(x.ctx.ref(), atom.arg(1).ast, atom.arg(0).ast))
    )
    same = normalised(atom) == atom
    for values in product(range(-2, 11, 3), range(4)):
        assert z3.is_true(z3.simplify(z3.substitute(same, *zip((x, y), map(z3.IntVal, values), strict=True))))
