"""The objects of automata-lib and pyformlang."""

from contextlib import suppress
from itertools import islice, product

import pytest
from automata.base.exceptions import RejectionException
from automata.fa.dfa import DFA
from automata.fa.nfa import NFA
from automata.pda.dpda import DPDA
from automata.pda.npda import NPDA
from helpers import below, patience, question
from hypothesis import assume, given
from hypothesis import strategies as st
from pyformlang import cfg as cfgs
from pyformlang import finite_automaton as fas
from pyformlang import pda as pdas
from pyformlang.cfg import CFG
from pyformlang.fcfg import FCFG
from pyformlang.finite_automaton import EpsilonNFA
from pyformlang.pda import PDA
from pyformlang.regular_expression import PythonRegex, Regex

from presburger_udpda import Grammar, from_library
from presburger_udpda.base.errors import InvalidInput

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")  # random objects have useless parts


def test_what_a_library_ignores_draws_a_warning():
    nfa = fas.NondeterministicFiniteAutomaton(transition_function=fas.NondeterministicTransitionFunction())
    nfa._transition_function.add_transition(fas.State(0), fas.Epsilon(), fas.State(1))
    moves = {"p": {0: {"Z": ("p", ("Z",))}}}
    zero = DPDA(
        states={"p"}, input_symbols={0}, stack_symbols={"Z"}, transitions=moves,
        initial_state="p", initial_stack_symbol="Z", final_states={"p"},
    )  # fmt: skip
    for obj, words in [
        (nfa, "ignores the epsilon moves"),
        (zero, "never read the symbol 0"),
        (PDA(start_state="p", start_stack_symbol="Z"), "no final state"),
        (CFG.from_text("S -> a | a Num"), "Num has no rule"),
        (CFG.from_text("E -> a"), "S has no rule"),
    ]:
        with pytest.warns(UserWarning, match=words) as caught:
            from_library(obj)
        assert caught[0].filename == __file__


def lengths_by(accepts, alphabet="ab"):
    return {n for n in range(7) if any(accepts("".join(word)) for word in product(alphabet, repeat=n))}


def lengths_of(obj, **options):
    return below(from_library(obj, lengths=True, **options)._expr, 7)


def test_automata_lib_finite_automata():
    nfa = NFA.from_regex("(ab|b)(aaa)*|()", input_symbols={"a", "b"})
    for fa in (nfa, DFA.from_nfa(nfa)):
        assert lengths_of(fa) == lengths_by(fa.accepts_input) == {0, 1, 2, 4, 5}
    with pytest.raises(InvalidInput, match="lengths=True"):
        from_library(nfa)


@pytest.mark.parametrize(("mode", "members"), [("final_state", {2}), ("empty_stack", {3}), ("both", {2, 3})])
def test_automata_lib_pushdown_automata(mode, members):
    table = {"p": {"a": {"#": ("q", ("X", "Y"))}}, "q": {"b": {"X": ("f", "")}}, "f": {"a": {"Y": ("e", "")}}}
    choices = {p: {a: {x: {to} for x, to in by.items()} for a, by in row.items()} for p, row in table.items()}
    common = {
        "states": set("pqfe"),
        "input_symbols": set("ab"),
        "stack_symbols": set("#XY"),
        "final_states": {"f"},
    }
    for kind, transitions in ((DPDA, table), (NPDA, choices)):
        pda = kind(
            **common,
            transitions=transitions,
            initial_state="p",
            initial_stack_symbol="#",
            acceptance_mode=mode,
        )
        assert lengths_of(pda) == lengths_by(pda.accepts_input) == members


def test_pyformlang_regular_languages():
    nfa = EpsilonNFA()
    nfa.add_transitions([(0, "a", 1), (1, "epsilon", 2), (2, "b", 0), ("0", "a", 3), (3, "a", 1)])
    nfa.add_start_state(0)
    nfa.add_start_state("0")
    nfa.add_final_state(2)
    for obj in (nfa, nfa.to_deterministic(), Regex("a (b b b)* | $")):
        assert lengths_of(obj) == lengths_by(lambda word, obj=obj: obj.accepts(list(word)))


def test_pyformlang_grammars_and_pushdown_automata():
    cfg = CFG.from_text("S -> a S b b | epsilon | a")
    assert (
        lengths_of(cfg)
        == lengths_by(cfg.contains)
        == lengths_of(cfg.to_pda(), empty_stack=True)
        == {0, 1, 3, 4, 6}
    )
    assert below(Grammar.from_library(cfg).count("b")._expr, 7) == {0, 2, 4, 6}
    pda = PDA(start_state="p", start_stack_symbol="Z", final_states={"f"})
    pda.add_transitions(
        [("p", "a", "Z", "q", ["X", "Y"]), ("q", "b", "X", "f", []), ("f", "a", "Y", "e", [])]
    )
    assert lengths_of(pda) == lengths_by(pda.to_empty_stack().to_cfg().contains) == {2}
    assert lengths_of(pda, empty_stack=True) == {3}


def test_unknown_subclasses_are_refused():
    class Complemented(NFA):
        def accepts_input(self, word):
            return not super().accepts_input(word)

    features = FCFG.from_text("S -> A[N=?n] B[N=?n]\nA[N=one] -> a\nB[N=two] -> b")
    for obj in (features, Complemented.from_regex("a")):
        with pytest.raises(InvalidInput, match="subclass"):
            from_library(obj, lengths=True)
    assert lengths_of(PythonRegex("a[bc]{2}")) == {3}


def test_symbols_written_alike_stay_apart():
    table = {0: {0: {1}}, 1: {"0": {2}}, 2: {"0": {3}}}
    nfa = NFA(
        states={0, 1, 2, 3}, input_symbols={0, "0"}, transitions=table, initial_state=0, final_states={3}
    )
    assert [below(from_library(nfa, count=letter)._expr, 7) for letter in (0, "0")] == [{1}, {2}]
    with pytest.raises(InvalidInput, match="2 letters"):
        from_library(nfa)


STATES = st.sampled_from([0, 1, "0"])


def rows(*columns):
    return st.lists(st.tuples(STATES, *map(st.sampled_from, columns), STATES), max_size=7)


def agree(obj, accepts, alphabet, **options):
    with patience("a library"):  # the normal form that pyformlang makes of a small automaton can be enormous
        lengths = {n for n in range(4) if any(map(accepts, product(alphabet, repeat=n)))}
    with question("periodic"):
        assert below(from_library(obj, lengths=True, **options)._expr, 4) == lengths


@given(rows([0, "a", ""]), st.sets(STATES))
def test_generated_automata_lib_finite_automata(moves, finals):
    table = {state: {} for state in (0, 1, "0")}
    for source, symbol, target in moves:
        table[source].setdefault(symbol, set()).add(target)
    common = {"states": set(table), "input_symbols": {0, "a"}, "initial_state": 0, "final_states": finals}
    first = {p: {a: min(to, key=repr) for a, to in row.items() if a != ""} for p, row in table.items()}
    for fa in (NFA(**common, transitions=table), DFA(**common, transitions=first, allow_partial=True)):
        agree(fa, fa.accepts_input, [0, "a"])


@given(
    rows([0, "a", "a", ""], ["Z", "Z", "X", ""], ["", (), "Z", "XZ", ("X",), ("",)]),
    st.sets(STATES),
    st.sampled_from(["final_state", "empty_stack", "both"]),
    st.sampled_from([DPDA, NPDA]),
)
def test_generated_automata_lib_pushdown_automata(moves, finals, mode, kind):
    table = {state: {} for state in (0, 1, "0")}
    for source, symbol, top, pushed, target in moves:
        row = table[source]
        if kind is NPDA:
            row.setdefault(symbol, {}).setdefault(top, set()).add((target, pushed))
        elif not any(top in row[other] for other in row if "" in (symbol, other)):
            row.setdefault(symbol, {})[top] = (target, pushed)
    pda = kind(
        states=set(table),
        input_symbols={0, "a"},
        stack_symbols={"Z", "X", ""},
        transitions=table,
        initial_state=0,
        initial_stack_symbol="Z",
        final_states=finals,
        acceptance_mode=mode,
    )

    def accepts(word):
        try:
            steps = len(list(islice(pda.read_input_stepwise(word), 12)))
        except RejectionException:
            return False
        assume(steps < 12)  # the library may never stop
        return True

    agree(pda, accepts, [0, "a"])


@given(
    rows([0, "a", "epsilon", "ɛ", fas.Epsilon(), fas.Symbol("epsilon")]),
    st.sets(STATES),
    st.sets(STATES),
    st.sampled_from([EpsilonNFA, fas.NondeterministicFiniteAutomaton, fas.DeterministicFiniteAutomaton]),
)
def test_generated_pyformlang_finite_automata(moves, starts, finals, kind):
    fa = kind()
    for move in moves:
        with suppress(fas.InvalidEpsilonTransition, fas.DuplicateTransitionError):
            fa.add_transition(*move)
    for state in sorted(starts, key=repr):
        fa.add_start_state(state)
    for state in finals:
        fa.add_final_state(state)
    agree(fa, fa.accepts, [0, "a", fas.Symbol("epsilon")])


@given(
    rows(
        [0, "a", "epsilon", pdas.Epsilon(), pdas.Symbol("epsilon")],
        ["Z", "Z", "X", "epsilon"],
        ["", "", "Z", "XZ"],
    ),
    st.sets(STATES),
    st.booleans(),
)
def test_generated_pyformlang_pushdown_automata(moves, finals, empty_stack):
    pda = PDA(start_state=0, start_stack_symbol="Z", final_states=finals)
    pda.add_transitions([(p, symbol, top, q, list(pushed)) for p, symbol, top, pushed, q in moves])
    cfg = (pda if empty_stack else pda.to_empty_stack()).to_cfg()
    agree(pda, cfg.contains, [0, "a"], empty_stack=empty_stack)


VARIABLES = st.sampled_from("ST").map(cfgs.Variable)
TERMINALS = st.sampled_from([0, "a", "epsilon"]).map(cfgs.Terminal) | st.builds(cfgs.Epsilon)


@given(
    st.lists(st.builds(cfgs.Production, VARIABLES, st.lists(VARIABLES | TERMINALS, max_size=3)), max_size=5)
)
def test_generated_pyformlang_grammars(rules):
    cfg = CFG(start_symbol="S", productions=rules)
    bodies = [{symbol.value for symbol in rule.body} for rule in rules]
    if any("epsilon" in body and len(body) > 1 for body in bodies):
        with pytest.raises(InvalidInput, match="beside other symbols"):
            from_library(cfg, lengths=True)
    else:
        # `contains` honours Terminal("epsilon") only for the empty word
        plain = [cfgs.Production(r.head, [s for s in r.body if s.value != "epsilon"]) for r in rules]
        agree(
            cfg,
            lambda word: (CFG(start_symbol="S", productions=plain) if word else cfg).contains(word),
            [0, "a"],
        )
