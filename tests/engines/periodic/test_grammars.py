"""Grammars with large constants."""

import pytest
from helpers import outcomes, set_of, verdict

from presburger_udpda.tools import exports


def test_a_grammar_with_large_constants_in_several_nonterminals():
    text = """
    grammar G { S -> eps | a^100003 T S; T -> a^30011 | a^70001 T | S a^50021 T }
    check G == 0 | 130014 + star({130014, 70001, 50021})
    """
    assert verdict(text, "periodic") == "holds"


@pytest.mark.parametrize(
    "definition",
    [
        "let G = star({a, b, c})",
        "grammar G { S -> eps | S S | a^a | a^b | a^c }",
        "grammar G { S -> a^a S | T; T -> a^b T | U; U -> a^c U | eps }",
        "grammar G { S -> eps | T S S; T -> a^a S | a^b S | a^c S }",
        "grammar G { S -> eps | a^a S U | T; T -> a^b T | U; U -> a^c U T | S }",
    ],
)
def test_coins_however_they_are_written(definition):
    text = f"let a = 100003 let b = 129971 let c = 150001 {definition}"
    assert verdict(f"{text} check G == a*N + b*N + c*N", "periodic") == "holds"
    automaton = exports.convert(set_of(text, "G"), "P", "pda")
    assert verdict(f"{text} {automaton} check P == G", "periodic") == "holds"
    gaps, scaled = outcomes(f"{text} show max ~G show max 1000*N \\ scale(G, 1000)", "periodic")
    assert scaled.value == 1000 * gaps.value
