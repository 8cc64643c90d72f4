"""Every form is read back: specs by the parser, SMT-LIB by Z3, DOT by Graphviz, JFLAP files by `load`."""

import json
import shutil
import subprocess
from itertools import combinations, islice
from unittest.mock import patch
from xml.etree import ElementTree

import oracles
import pytest
import strategies
import z3
from helpers import below, examples, outcomes, set_of
from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda import N, interval
from presburger_udpda.base.errors import TooLarge, Undecided
from presburger_udpda.engines.periodic.engine import PeriodicEngine
from presburger_udpda.formats import jflap
from presburger_udpda.render import drawings
from presburger_udpda.solve import conversions
from presburger_udpda.solve.router import Router
from presburger_udpda.solve.routes import DIRECT
from presburger_udpda.terms import sets
from presburger_udpda.terms.automata import Automaton, Transition
from presburger_udpda.terms.queries import LeastDifference
from presburger_udpda.tools import exports, instances
from presburger_udpda.tools.hardness import Gate


def same(a, b):
    return Router(DIRECT).ask(LeastDifference(a, b)) is None


@given(strategies.any_sets, st.sampled_from(["indicator", "dpda", "dfa", "pda", "grammar", "cnf"]))
def test_specs_read_back(a, form):
    assert same(a, set_of(exports.convert(a, "A", form)))


@given(strategies.any_sets)
def test_normal_forms(a):
    cnf = set_of(exports.convert(a, "A", "cnf"))
    shapes = {(letters, sum(copies for _, copies in body)) for head, letters, body in cnf.rules if head}
    assert shapes <= {(1, 0), (0, 2)}
    assert all(rule.letters + 2 * bool(rule.body) <= 2 for rule in cnf.rules)
    assert PeriodicEngine().least(a) is None or all(symbol for rule in cnf.rules for symbol, _ in rule.body)
    threshold, period, _ = PeriodicEngine().lasso(a)
    assert len(conversions.to_dfa(a).states()) == threshold + period


def test_the_minimal_dfa_of_a_huge_pair():
    a = set_of('let A = indicator("1" ++ "01"^(10^30), "0101"^(2^80))')
    assert len(conversions.to_dfa(a).states()) == 2


@pytest.mark.parametrize("form", ["dfa", "jff"])
def test_an_enormous_form_is_refused_with_its_size(form):
    with pytest.raises(TooLarge, match=r"\d{3}.*; try"), patch.object(drawings, "MAX_TRANSITIONS", 100):
        exports.convert(set_of("let A = 3^200*N | 5"), "A", form)


@examples(8)
@given(strategies.any_sets, st.sampled_from(["A", "Größe'", "push"]))
def test_smtlib_reads_back(a, name):
    text, members = exports.convert(a, name, "smtlib"), oracles.members(a, 9)
    for n in range(-1, 9):
        solver = z3.Solver()
        solver.from_string(f"{text}(assert (|{name}| (- {n + 1} 1)))")
        assert solver.check() == (z3.sat if n in members else z3.unsat)


@given(strategies.any_sets)
def test_jflap_reads_back(tmp_path_factory, a):
    path = tmp_path_factory.getbasetemp() / "written.jff"
    path.write_text(exports.convert(a, "A", "jff"), "utf-8")
    assert same(a, jflap.load(str(path), lengths=False, count=None, empty_stack=False)[0])


@pytest.mark.parametrize(
    ("text", "warned"),
    [
        ('regex("[0-9]+")', True),
        ('regex("b") | regex("c")', True),
        ('lengths(regex("b"))', False),
        ('regex("a+")', False),
        ("2*N", False),
    ],
)
def test_dropping_letters_draws_a_warning(text, warned):
    assert len(exports.doubts({"A": set_of(f"let A = {text}")})) == warned


AWKWARD = ['a"b', "<b>&amp;", "x\\N\\", "eps"]
AWKWARD_AUTOMATON = Automaton(
    AWKWARD[0],
    frozenset(AWKWARD[3:]),
    tuple(
        Transition(p, True, top, q, pushed)
        for p, q, top, pushed in zip(
            AWKWARD, AWKWARD[1:], ["$", "Z", "eps"], [("Z", "eps"), (), ()], strict=False
        )
    ),
)


def test_awkward_names_stay_names(tmp_path):
    (tmp_path / "m.jff").write_text(exports.convert(AWKWARD_AUTOMATON, "A", "jff"), "utf-8")
    assert [state.get("name") for state in ElementTree.parse(tmp_path / "m.jff").iter("state")] == AWKWARD
    assert below(jflap.load(str(tmp_path / "m.jff"), lengths=False, count=None, empty_stack=False)[0], 9) == {
        3
    }
    assert below(set_of(exports.convert(AWKWARD_AUTOMATON, "A", "pda")), 9) == {3}


def graphviz(expr):
    text = exports.convert(expr, "A", "dot")
    return json.loads(
        subprocess.run(["dot", "-Tjson"], input=text, capture_output=True, check=True, text=True).stdout
    )


@pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")
def test_dot_reads_back():
    drawn = [
        op["text"]
        for node in graphviz(AWKWARD_AUTOMATON)["objects"]
        for op in node.get("_ldraw_", ())
        if "text" in op
    ]
    assert drawn == AWKWARD
    graph = graphviz(set_of("let A = 1 | 2 + 3*N"))
    successor = {edge["tail"]: edge["head"] for edge in graph["edges"]}
    state, accepted = successor[0], set()
    for n in range(12):
        accepted |= {n} if graph["objects"][state]["shape"] == "doublecircle" else set()
        state = successor[state]
    assert accepted == {1, 2, 5, 8, 11}


def cells_and_text(named):
    svg = ElementTree.fromstring(exports.plot(named))
    titles = [title.text for title in svg.iter("{http://www.w3.org/2000/svg}title")]
    return titles, " ".join(piece.text or "" for piece in svg.iter("{http://www.w3.org/2000/svg}tspan"))


def test_a_plot_shows_members_period_and_difference():
    titles, text = cells_and_text({"<A>": set_of("let A = 1 | 6 + 3*N"), "B": sets.point(1)})
    assert [int(t.split()[0]) for t in titles if "not" not in t][:3] == [1, 6, 9]
    assert all(words in text for words in ("<A>", "prefix 4", "period 3", "First difference: 6"))
    assert "Left out" not in text


def test_a_plot_says_what_it_left_out():
    titles, text = cells_and_text({"A": set_of("let A = 10^9 + 10^6*N")})
    assert len(titles) <= 96
    assert "Left out: 48 to 998999976." in text


# The paper's reductions

weights = st.lists(st.integers(0, 12), max_size=4)


def subset_sums(numbers):
    return {sum(chosen) for size in range(len(numbers) + 1) for chosen in combinations(numbers, size)}


@given(weights, st.integers(0, 30), st.sampled_from(["words", "wildcards", "dpda"]))
def test_subset_sum(numbers, target, form):
    (outcome,) = outcomes(instances.subset_sum(numbers, target, form))
    assert (outcome.verdict == "fails") == (target in subset_sums(numbers))


@given(weights, weights, st.integers(0, 20), st.sampled_from(["expression", "grammar", "pda"]))
def test_generalized_subset_sum(chosen, given_weights, target, form):
    (outcome,) = outcomes(instances.generalized_subset_sum(chosen, given_weights, target, form))
    assert (outcome.verdict == "holds") == all(
        target - s in subset_sums(chosen) for s in subset_sums(given_weights)
    )


@given(st.integers(0, 999), st.integers(1, 30))
def test_and_or_graphs(seed, size):
    values = []
    for node in (nodes := instances.random_and_or(seed, size)):
        values.append(
            {"and": all, "or": any}[node.operation](values[i] for i in node[1:])
            if isinstance(node, Gate)
            else node
        )
    assert (outcomes(instances.and_or(nodes), "slp")[0].verdict == "fails") == values[-1]


@pytest.mark.parametrize("planted", [True, False])
def test_large_instances_need_no_expansion(planted):
    inclusion = instances.subset_sum(*instances.random_subset_sum(1, 22, 60, planted=planted), "dpda")
    assert outcomes(inclusion, "slp")[0].verdict == ("fails" if planted else "holds")
    numbers = instances.random_generalized_subset_sum(1, 10, 64, planted=planted)
    universality = instances.generalized_subset_sum(*numbers, "grammar")
    assert outcomes(universality, "periodic")[0].verdict == ("holds" if planted else "fails")


@given(strategies.any_sets)
def test_a_list_has_the_members(a):
    lines = exports.convert(sets.intersection(a, sets.span(0, 79)), "A", "list")
    assert lines == "".join(f"{n}\n" for n in sorted(oracles.members(a, 80)))


@pytest.mark.parametrize(("text", "reason"), [("3*N", "infinite"), ("[1, 10^30]", f"{10**30} members")])
def test_a_list_without_end_is_refused(text, reason):
    with pytest.raises(Undecided, match=reason):
        exports.convert(set_of(f"let A = {text}"), "A", "list")


def test_a_set_from_a_claim_is_exported():
    a = set_of("let A = {x in [0, 9]: x mod 4 == 1}")
    assert exports.convert(a, "A", "list") == "1\n5\n9\n"
    assert same(a, set_of(exports.convert(a, "A", "grammar")))
    assert "<svg" in exports.plot({"A": a})


def test_iteration_goes_on_across_batches():
    assert list(islice(10**30 + 7 * N, 5000)) == list(range(10**30, 10**30 + 35000, 7))
    assert list(interval(1, 65)) == list(range(1, 66))
    a, b = 10**20 + 1, 3 * 10**20 + 7
    assert (
        list(islice(a * N + b * N, 999)) == sorted(i * a + j * b for i in range(99) for j in range(99))[:999]
    )
