"""The Parikh formula against rewriting sentential forms."""

import z3
from hypothesis import example, given
from hypothesis import strategies as st

from presburger_udpda.engines.smt.parikh import Parikh
from presburger_udpda.engines.smt.solving import Solver
from presburger_udpda.terms.grammars import Grammar, make_rule

SYMBOLS, MOST = 3, 2
symbols = st.integers(0, SYMBOLS - 1)
rules = st.tuples(symbols, st.lists(symbols, max_size=2))


def derivable(rules):
    """Return the rule counts, none above `MOST`, of all complete derivations."""
    found, seen, pending = set(), set(), [((0,) * len(rules), (0,))]
    while pending:
        if (state := pending.pop()) in seen:
            continue
        seen.add(state)
        counts, form = state
        if not form:
            found.add(counts)
        for index, (head, body) in enumerate(rules):
            if form and head == form[0] and counts[index] < MOST:
                more = (*counts[:index], counts[index] + 1, *counts[index + 1 :])
                pending.append((more, tuple(sorted([*form[1:], *body]))))
    return found


@given(st.lists(rules, min_size=1, max_size=4))
@example([(0, []), (1, [2]), (2, [1])])  # a cycle that balances but is not reached
@example([(0, [1]), (1, [0, 1]), (1, []), (0, [])])
def test_the_models_are_the_rule_counts_of_derivations(rules):
    made = tuple(make_rule(head, 1, ((symbol, 1) for symbol in body)) for head, body in rules)
    parikh = Parikh(Grammar(("X",) * SYMBOLS, made))
    solver = Solver(parikh.derivation, *(count <= MOST for count in parikh.counts))
    models = set()
    while (model := solver.model()) is not None:
        models.add(counts := tuple(model.eval(count, True).as_long() for count in parikh.counts))
        solver.add(z3.Or([count != n for count, n in zip(parikh.counts, counts, strict=True)]))
    assert models == derivable(rules)
