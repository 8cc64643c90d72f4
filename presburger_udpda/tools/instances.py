"""Specs from the hardness reductions, for given numbers or from a seed."""

from collections.abc import Sequence
from random import Random
from typing import Literal, TypeAlias

from ..base.numbers import decimal
from ..solve.conversions import to_dpda, to_grammar, to_pda
from ..syntax import writer
from ..terms.sets import Indicator, SetExpr
from ..terms.words import BITS
from . import hardness as reductions
from .hardness import Gate

SubsetSumForm: TypeAlias = Literal["words", "wildcards", "dpda"]
UniversalityForm: TypeAlias = Literal["expression", "grammar", "pda"]


def _listed(numbers: Sequence[int]) -> str:
    return f"({', '.join(map(decimal, numbers))})"


def _weights(random: Random, size: int, bits: int) -> list[int]:
    return [random.getrandbits(bits) | 1 << bits - 1 for _ in range(size)]


def random_subset_sum(seed: int, size: int, bits: int, *, planted: bool) -> tuple[list[int], int]:
    """Return weights and a target.

    If `planted`, the target is the sum of a random subset. Else it is any number up to the total, which may
    be such a sum by chance.
    """
    random = Random(seed)
    weights = _weights(random, size, bits)
    if planted:
        return weights, sum(weight for weight in weights if random.getrandbits(1))
    return weights, random.randint(0, sum(weights))


def subset_sum(weights: Sequence[int], target: int, form: SubsetSumForm) -> str:
    """Return a spec whose claim fails exactly if some of the weights add up to the target."""
    header = f"# The claim fails exactly if some of {_listed(weights)} add up to {decimal(target)}.\n"
    left, right = reductions.lohrey_words(
        weights, target, *(("?a", "?b") if form == "wildcards" else ("01", "10"))
    )
    if form == "dpda":
        a, b = (
            writer.automaton_block("dpda", n, to_dpda(Indicator(w, BITS[0])))
            for n, w in (("A", left), ("B", right))
        )
        return f"{header}{a}{b}check A subset B\n"
    u, v = writer.word_definition("U", left), writer.word_definition("V", right)
    return f"{header}{u}{v}check U {'matches' if form == 'wildcards' else '<='} V\n"


def random_generalized_subset_sum(
    seed: int, size: int, bits: int, *, planted: bool
) -> tuple[list[int], list[int], int]:
    """Return the weights to choose from, `size` given weights, and a target.

    The first list has each given weight and two more, so that any subset can be completed. Unless `planted`,
    one of its weights is then made larger by 1.
    """
    random = Random(seed)
    given, spare = _weights(random, size, bits), _weights(random, 2, bits)
    chosen = given + spare
    if not planted:
        chosen[random.randrange(size)] += 1
    random.shuffle(chosen)
    return chosen, given, sum(given) + spare[0]


def generalized_subset_sum(
    chosen: Sequence[int], given: Sequence[int], target: int, form: UniversalityForm
) -> str:
    """Return a spec of universality for this instance, which its first lines state."""
    header = (
        f"# The claim holds exactly if, for every subset of {_listed(given)},\n"
        f"# some subset of {_listed(chosen)} brings the sum to {decimal(target)}.\n"
    )
    return header + _universality(reductions.generalized_subset_sum(chosen, given, target), form)


def _universality(expr: SetExpr, form: UniversalityForm) -> str:
    if form == "expression":
        return f"let E = {writer.expression(expr)}\ncheck universal E\n"
    block = (
        writer.grammar_block("E", to_grammar(expr))
        if form == "grammar"
        else writer.automaton_block("pda", "E", to_pda(expr))
    )
    return f"{block}check universal E\n"


def random_cnf(seed: int, variables: int, clauses: int | None, *, planted: bool) -> list[list[int]]:
    """Return clauses of three variables, by default 4.26 for each variable, which makes the hardest formulas.

    If `planted`, a random assignment satisfies them all.
    """
    clauses = (426 * variables + 50) // 100 if clauses is None else clauses
    random = Random(seed)
    true = {random.choice((v, -v)) for v in range(1, variables + 1)}
    made: list[list[int]] = []
    while len(made) < clauses:
        clause = [random.choice((v, -v)) for v in random.sample(range(1, variables + 1), min(3, variables))]
        if not planted or true.intersection(clause):
            made.append(clause)
    return made


def cnf(clauses: Sequence[Sequence[int]], form: UniversalityForm) -> str:
    """Return a spec whose claim holds exactly if the clauses are unsatisfiable."""
    header = (
        "# The claim holds exactly if the formula is unsatisfiable. A witness is a model: its residue\n"
        "# modulo the k-th prime is the value of the k-th least variable that occurs.\n"
    )
    return header + _universality(reductions.falsifying_numbers(clauses), form)


def random_and_or(seed: int, size: int) -> list[Gate | bool]:
    """Return the two constants, and then `size` gates over earlier nodes."""
    random = Random(seed)
    return [
        False,
        True,
        *(
            Gate(random.choice(("and", "or")), random.randrange(i), random.randrange(i))
            for i in range(2, size + 2)
        ),
    ]


def and_or(nodes: Sequence[Gate | bool]) -> str:
    """Return a spec whose claim holds exactly if the last node is false."""
    block = writer.automaton_block("dpda", "A", reductions.and_or_automaton(nodes))
    return f"# The claim holds exactly if the last node of the AND/OR graph is false.\n{block}check empty A\n"
