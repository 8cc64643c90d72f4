"""The objects of automata-lib and pyformlang."""

from itertools import product

import pytest
from automata.fa.dfa import DFA
from automata.fa.nfa import NFA
from automata.pda.dpda import DPDA
from automata.pda.npda import NPDA
from helpers import below
from pyformlang.cfg import CFG
from pyformlang.finite_automaton import EpsilonNFA
from pyformlang.pda import PDA
from pyformlang.regular_expression import Regex

from presburger_udpda import Grammar, from_library
from presburger_udpda.model.errors import InvalidInput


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
