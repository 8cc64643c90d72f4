"""The public Python API."""

import dataclasses
import multiprocessing
from concurrent.futures import ThreadPoolExecutor
from itertools import islice

import pytest
import z3
from helpers import ENDLESS, ROOT

import presburger_udpda
from presburger_udpda import (
    Grammar,
    N,
    Spec,
    SpecError,
    UnknownError,
    Word,
    automaton,
    indicator,
    interval,
    load,
    numbers,
    regex,
    using,
)

COINS = 6 * N + 9 * N + 20 * N


def test_every_public_name_is_there_and_documented():
    assert all(getattr(presburger_udpda, name).__doc__ for name in presburger_udpda.__all__)
    assert not hasattr(presburger_udpda, "Shape")


def test_operators():
    assert (2 * N | 3 * N) == numbers(2, 3) * N != numbers(2, 3).star()
    assert (4 * N & 6 * N) == 12 * N < 4 * N <= 4 * N
    assert N >= ~(2 * N) == 1 + N.scale(2) == N - 2 * N
    assert numbers(0, 1) * 2**70 == interval(0, 2**70)
    assert (43 in COINS, -6 in COINS, bool(numbers()), bool(COINS)) == (False, False, False, True)
    assert list(islice(COINS, 4)) == [0, 6, 9, 12]
    assert ((~COINS).min(), (~COINS).max(), (~COINS).count(), numbers().max()) == (1, 43, 22, None)


@pytest.mark.parametrize(
    ("misuse", "error"),
    [
        (lambda: numbers(-1), ValueError),
        (lambda: numbers(1.0), TypeError),
        (lambda: 3 * interval(0, 9), TypeError),
        (lambda: N - 1, TypeError),
        (lambda: {N}, TypeError),
        (lambda: N.max(), ValueError),
        (lambda: N.is_empty(engine="fast"), ValueError),
        (lambda: N.is_empty(time=1), TypeError),
        (lambda: N.convert("dfa", "a b"), ValueError),
        (lambda: automaton("p", [], [("p", "a", "$", "p", ["X"])]), ValueError),
        (lambda: Word("01")[2], IndexError),
        (lambda: Word("01") <= "011", ValueError),
        (lambda: str(Word("0") * 10**20), ValueError),
    ],
)
def test_misuse(misuse, error):
    with pytest.raises(error):
        misuse()


def test_results():
    result = (43 + N).is_subset(COINS, engine="smt", cross_check=True, explain=True)
    assert (result.verdict, result.witness, result.least, result.engine) == ("fails", {"n": 43}, True, "smt")
    assert [opinion.verdict for opinion in result.cross_check] == ["fails", "fails", "unknown"]
    assert result.evidence
    assert result.seconds > 0


def test_unknown_never_passes_for_false():
    with using(engine="slp"):
        result = COINS.is_universal()
        for ask in (
            lambda: bool(result),
            lambda: COINS == N,
            lambda: COINS != N,
            lambda: 1 in COINS,
            COINS.min,
        ):
            with pytest.raises(UnknownError, match="slp engine"):
                ask()
    assert result.verdict == "unknown"


def test_limits_hold_in_threads():
    def work(index):
        stopped = Spec(ENDLESS).run(timeout=1.5)[0]
        return "timeout" in stopped.reason, (index + 2 * N).min()

    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(work, range(3))) == [(True, 0), (True, 1), (True, 2)]


def least_gap(start):
    return (~COINS & start + N).min()


def test_a_forked_child_has_its_own_workers():
    assert least_gap(0) == 1
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map(least_gap, [6, 38]) == [7, 43]
    assert least_gap(9) == 10


def test_deep_values_reach_the_worker():
    deep, word = N, Word("0")
    for _ in range(5000):
        deep, word = 1 + deep, word + "1"
    assert deep.min() == 5000
    assert word == "0" + Word("1") * 5000


def test_words():
    word = Word("abc") * 10**30
    assert (word.length, str(word[-2:]), str(word.rotate(1)[0]), bool(Word())) == (
        3 * 10**30,
        "bc",
        "b",
        False,
    )
    assert Word("a?c").matches("ab?")
    assert Word("ab").is_below("ba", [("a", "b")]).witness == {"n": 1}
    assert indicator("", Word("1") + Word("0") * (10**20 - 1)) == 10**20 * N


def test_specs():
    spec = Spec(
        "let k = 3 let W = V ++ V check k + A subset A show min A", names={"A": 3 * N, "V": Word("x")}
    )
    assert (spec["k"], spec["W"], [r.verdict for r in spec.run()]) == (3, "xx", ["holds", "shown"])
    assert Spec.read(ROOT / "examples/homework.unary")["Bs"] == load(
        ROOT / "examples/homework.jff", count="b"
    )
    with pytest.raises(SpecError) as caught:
        Spec("let A = 1\ncheck B")
    assert (caught.value.line, caught.value.column) == (2, 7)
    with pytest.warns(UserWarning, match="k \\* N"):
        Spec("let A = N * 2")


def test_parikh_formulas_in_ones_own_solver():
    context = z3.Context()
    n = z3.Int("n", context)
    solver = z3.Solver(ctx=context)
    solver.add(regex("(x{5})*").parikh(n + 1), (~(2 * N)).parikh(n), n < 15, z3.Not(numbers(3).parikh(n)))
    assert solver.check() == z3.sat
    assert solver.model()[n].as_long() == 9

    a, b = z3.Ints("r0 n0")
    solver = z3.Solver()
    solver.add(Grammar({"S": ["aSbb", [("c", 5)]]}).parikh({"a": a, "b": b, "c": 5}), a + b == 12)
    assert solver.check() == z3.sat
    assert [solver.model()[count].as_long() for count in (a, b)] == [4, 8]


def test_display():
    assert repr(COINS) == "<NatSet 6*N + 9*N + 20*N>"
    html = (interval(0, 10**9) & 7 * N)._repr_html_()
    assert "[0, 999999994] &amp; 7*N" in html
    assert "<svg" in html


def test_what_may_be_misread_draws_a_warning():
    with pytest.warns(UserWarning, match=r"k \* N"):
        assert N * 2 == N
    with pytest.warns(UserWarning, match="numbers"):
        assert numbers(1, 2) != {1, 2}


def test_a_result_is_a_frozen_dataclass():
    result = (2 * N).is_universal()
    assert dataclasses.asdict(result)["witness"] == {"n": 1}
    assert dataclasses.replace(result) == result != dataclasses.replace(result, line=2)
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.line = 2
