"""Bounded formulas as bit-vectors, against enumeration in plain Python."""

import budgets
from claims import bounded_claims, quantified
from helpers import answers_at_least, examples, question, spec, verdict
from hypothesis import given

from presburger_udpda.engines.smt import bitvectors


@answers_at_least(0.6)
@examples(10)
@given(bounded_claims())
def test_bit_vectors(claim):
    box, text, table = claim
    check = spec(quantified("exists", box, text)).statements[0].question
    with (
        question("bit-vectors", may_decline=True),
        budgets.set_to(budgets.named("engines.smt", BIT_VECTOR_SECONDS=10)),
    ):
        values = bitvectors.satisfy(check.body, check.variables)
        assert table[tuple(values.values())[: len(box)]] if values else not any(table.values())


def test_xor_on_words_of_64_bits():
    assert (
        verdict("check forall x, y in [0, 2^64 - 1]: xor(x, x div 2) == xor(y, y div 2) => x == y", "smt")
        == "holds"
    )
