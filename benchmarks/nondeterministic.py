"""Instances that need nondeterminism: 3-CNF formulas as grammars, and random dense or large automata."""

from collections.abc import Iterator
from functools import partial
from random import Random

from presburger_udpda.tools import instances as reductions

from .instances import Instance, Series, smtlib_script


def clauses(form: reductions.UniversalityForm, random: Random, variables: int) -> Instance:
    """Return a random formula: for udpda in Stockmeyer and Meyer's encoding, and for the peers as it is.

    With six clauses for each variable, a random formula seldom has a model.
    """
    formula = reductions.random_cnf(random.getrandbits(32), variables, 6 * variables, planted=False)
    literals = ((f"x{v}" if v > 0 else f"(not x{-v})" for v in clause) for clause in formula)
    names = [f"x{v}" for v in range(1, variables + 1)]
    return Instance(
        reductions.cnf(formula, form),
        smtlib_script(names, [f"(or {' '.join(each)})" for each in literals], "Bool"),
    )


def _target(random: Random, states: int, period: int, source: int, letters: int) -> str:
    """Return a random next state, such that a state's number counts the letters read modulo the period."""
    return f"q{random.randrange(states // period) * period + (source + letters) % period}"


def dense_automaton(random: Random, states: int, period: int = 5, symbols: int = 8) -> str:
    """Return a pushdown automaton with four pushes and four pops from each state, a fifth of them silent."""
    lines = ["start q0", "final done"]
    lines += [f"{_target(random, states, period, 0, 0)}, eps, $ -> done, $" for _ in range(3)]
    for source in range(states):
        for move in ("_ -> {target}, X{symbol} _", "X{symbol} -> {target}, eps") * 4:
            letters = int(random.random() > 0.2)
            target = _target(random, states, period, source, letters)
            rest = move.format(target=target, symbol=random.randrange(symbols))
            lines.append(f"q{source}, {'a' if letters else 'eps'}, {rest}")
    return "pda A {\n" + "\n".join(lines) + "\n}\n"


def finite_automaton(random: Random, states: int, period: int = 6) -> str:
    """Return a finite automaton with two moves from each state, and three final states."""
    lines = ["start q0", f"final {', '.join(_target(random, states, period, 0, 0) for _ in range(3))}"]
    lines += [
        f"q{source}, a, $ -> {_target(random, states, period, source, 1)}, $"
        for source in range(states)
        for _ in range(2)
    ]
    return "pda A {\n" + "\n".join(lines) + "\n}\n"


SERIES: Series = {
    "clauses": (partial(clauses, "grammar"), "{} variables", (12, 30, 60, 150)),
}


def specs(seed: int) -> Iterator[tuple[str, str]]:
    """Yield labelled specs for udpda alone. A peer would need a formula with a variable for each triple."""
    for states in (150, 1500):
        spec = f"{dense_automaton(Random(seed), states)}show count 5*N \\ A"
        yield f"dense pda of {states} states: count of gaps", spec
    for states in (4000, 40_000):
        spec = f"{finite_automaton(Random(seed), states)}show count 6*N \\ A"
        yield f"finite automaton of {states} states: count of gaps", spec
    for variables in (30, 60):
        spec = reductions.cnf(reductions.random_cnf(seed, variables, None, planted=True), "grammar")
        yield f"satisfiable formula of {variables} variables: witness", spec
