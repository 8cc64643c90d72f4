"""The series about sets. An instance is one question from a seed, written for every tool that can take it."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from math import gcd, prod
from random import Random
from typing import NamedTuple, TypeAlias

from presburger_udpda import Spec, Word, indicator
from presburger_udpda.tools import instances as reductions


class Instance(NamedTuple):
    """The answer is a number, or whether the spec's claim holds.

    The SMT-LIB script is `unsat` if the claim holds, or else gives the number as the value of `answer`.
    The isl text is Python, over the class `Set`, whose value is the answer.
    """

    spec: str
    smtlib: str
    isl: str | None = None


Series: TypeAlias = dict[str, tuple[Callable[[Random, int], Instance], str, Sequence[int]]]
"""For each name: what makes an instance, how to name a size, and the sizes."""


def smtlib_script(constants: Sequence[str], assertions: Sequence[str], sort: str = "Int") -> str:
    lines = [f"(declare-const {name} {sort})" for name in constants] + [f"(assert {a})" for a in assertions]
    logic = "LIA" if any("exists" in line or "forall" in line for line in lines) else "QF_LIA"
    ending = "(check-sat)" + "(get-value (answer))" * ("answer" in constants)
    return "\n".join(["(set-option :produce-models true)", f"(set-logic {logic})", *lines, ending])


def _exists(names: Sequence[str], body: str, sort: str = "Int") -> str:
    return f"(exists ({' '.join(f'({name} {sort})' for name in names)}) {body})"


def _prefix_sum(terms: Mapping[str, int], form: str = "(* {c} {x})") -> str:
    return f"(+ {' '.join(form.format(c=c, x=x) for x, c in terms.items())})"


def _infix_sum(terms: Mapping[str, int]) -> str:
    return " + ".join(f"{c}*{x}" for x, c in terms.items())


def _named(letter: str, numbers: Sequence[int]) -> dict[str, int]:
    return {f"{letter}{index}": number for index, number in enumerate(numbers)}


def _isl_image(terms: Mapping[str, int], bounds: Mapping[str, int | None]) -> str:
    ranges = " and ".join(f"0 <= {x}" + ("" if top is None else f" <= {top}") for x, top in bounds.items())
    return f'Set("{{ [n] : exists {", ".join(terms)} : n = {_infix_sum(terms)} and {ranges} }}")'


def random_coins(count: int, random: Random, digits: int) -> list[int]:
    """Return coins without a common factor, between 10^digits and twice that."""
    values: set[int] = set()
    while gcd(*values) != 1:
        values = set()
        while len(values) < count:
            values.add(random.randrange(10**digits, 2 * 10**digits))
    return sorted(values)


def frobenius_spec(values: Sequence[int]) -> str:
    return f"show max ~({' + '.join(f'{value}*N' for value in values)})"


def coins(count: int, random: Random, digits: int) -> Instance:
    """The Frobenius number."""
    values = random_coins(count, random, digits)
    terms = _named("x", values)
    sums = _isl_image(terms, dict.fromkeys(terms))

    def payable(n: str) -> str:
        return _exists(
            list(terms), f"(and {' '.join(f'(>= {x} 0)' for x in terms)} (= {n} {_prefix_sum(terms)}))"
        )

    return Instance(
        frobenius_spec(values),
        smtlib_script(
            ["answer"], [f"(not {payable('answer')})", f"(forall ((n Int)) (=> (> n answer) {payable('n')}))"]
        ),
        f'Set("{{ [n] : n >= 0 }}").subtract({sums}).lexmax().sample_point()',
    )


def layouts(random: Random, digits: int) -> Instance:
    """Every address of one three-dimensional array is an address of another of the same volume."""
    a, b, c, d, e, f = (random.randint(2, 4) * 10**digits // 3 + 1 for _ in range(6))
    sides = [
        dict(zip(names, shape, strict=True))
        for names, shape in (("ijk", (a * b, c * d, e * f)), ("xyz", (b * c, d * e, f * a)))
    ]
    old, new = ({x: prod(list(side.values())[i + 1 :]) for i, x in enumerate(side)} for side in sides)
    tops = [{x: size - 1 for x, size in side.items()} for side in sides]
    domains = [", ".join(f"{x} in [0, {top}]" for x, top in side.items()) for side in tops]
    boxes = [" ".join(f"(<= 0 {x} {top})" for x, top in side.items()) for side in tops]
    found = _exists(list(new), f"(and {boxes[1]} (= {_prefix_sum(old)} {_prefix_sum(new)}))")
    return Instance(
        f"check forall {domains[0]}: exists {domains[1]}: {_infix_sum(old)} == {_infix_sum(new)}",
        smtlib_script(list(old), [f"(and {boxes[0]})", f"(not {found})"]),
        f"{_isl_image(old, tops[0])}.is_subset({_isl_image(new, tops[1])})",
    )


def universality(random: Random, size: int) -> Instance:
    """Return a Generalized-Subset-Sum instance: for udpda as an expression, and for the peers as it is."""
    chosen, given, target = reductions.random_generalized_subset_sum(
        random.getrandbits(32), size, 3 * size, planted=True
    )
    xs, ys = _named("x", chosen), _named("y", given)
    reply = _exists(list(xs), f"(= {target} {_prefix_sum(xs | ys, '(ite {x} {c} 0)')})", "Bool")
    images = [_isl_image(terms, dict.fromkeys(terms, 1)) for terms in (ys, xs)]
    return Instance(
        reductions.generalized_subset_sum(chosen, given, target, "expression"),
        smtlib_script(list(ys), [f"(not {reply})"], "Bool"),
        f"{images[0].replace('n = ', f'{target} - n = ')}.is_subset({images[1]})",
    )


def inclusion(random: Random, size: int) -> Instance:
    """Return a Subset-Sum instance: for udpda as two automata, and for the peers as it is."""
    weights, target = reductions.random_subset_sum(random.getrandbits(32), size, 48, planted=False)
    xs = _named("x", weights)
    return Instance(
        reductions.subset_sum(weights, target, "dpda"),
        smtlib_script(list(xs), [*(f"(<= 0 {x} 1)" for x in xs), f"(= {target} {_prefix_sum(xs)})"]),
        f'{_isl_image(xs, dict.fromkeys(xs, 1))}.intersect(Set("{{ [{target}] }}")).is_empty()',
    )


def periods(random: Random, count: int) -> Instance:
    """Ask for the least number outside a union that misses one residue of each prime."""
    primes = [p for p in range(2, 2000) if all(p % q for q in range(2, p))][:count]
    missed = {p: random.randrange(p) for p in primes}
    residues = " and ".join(f"n mod {p} = {r}" for p, r in missed.items())
    return Instance(
        f"show min ~({' | '.join(f'{p}*N + ([0, {p - 1}] & ~{r})' for p, r in missed.items())})",
        smtlib_script(
            ["answer"],
            [f"(<= 0 answer {prod(primes) - 1})", *(f"(= (mod answer {p}) {r})" for p, r in missed.items())],
        ),
        f'Set("{{ [n] : n >= 0 and {residues} }}").lexmin().sample_point()',
    )


def random_dpda(random: Random, rules: int) -> str:
    """Return the automaton of a random straight-line program, with about four transitions for each rule."""
    made = [Word("0"), Word("1")]
    unused: list[Word] = []
    reach = max(2, rules // 100)
    for _ in range(rules):
        left = unused.pop(0) if len(unused) >= reach else random.choice(made[-reach:])
        made.append(left + random.choice(made[-reach:]))
        unused.append(made[-1])
    return indicator("", sum(unused, Word())).convert("dpda")


def _with_formula(
    definition: str, claim: str, constants: Sequence[str], assertions: Sequence[str]
) -> Instance:
    """Return an instance in which the peers get the set `A` as the Parikh formula of `udpda convert`."""
    formula = Spec(definition)["A"].convert("smtlib")  # type: ignore[union-attr]
    script = smtlib_script(constants, assertions).replace("(set-logic QF_LIA)", f"(set-logic LIA)\n{formula}")
    return Instance(f"{definition}\ncheck {claim}", script)


def machines(random: Random, rules: int) -> Instance:
    """Ask whether a number of 120 digits is in the set of a deterministic automaton."""
    n = random.randrange(10**119, 10**120)
    return _with_formula(random_dpda(random, rules), f"{n} not in A", [], [f"(A {n})"])


def large(random: Random, size: int) -> Instance:
    """Claim that a random grammar derives every long length that is 5 modulo 7."""
    rules = (
        f"X{i} -> a^{7 * random.randint(1, 12) + 5} | a^{7 * random.randint(1, 12)} X{(i + 1) % size}"
        f" | a^{7 * random.randint(1, 12) + 2} X{random.randrange(size)} X{random.randrange(size)}\n"
        for i in range(size)
    )
    outside = ["(>= n 7005)", "(= (mod n 7) 5)", "(not (A n))"]
    return _with_formula(f"grammar A {{\n{''.join(rules)}}}", "7005 + 7*N subset A", ["n"], outside)


SERIES: Series = {
    "2 coins": (partial(coins, 2), "near 10^{}", (1, 2, 6, 15)),
    "3 coins": (partial(coins, 3), "near 10^{}", (1, 2, 4, 6, 100)),
    "6 coins": (partial(coins, 6), "near 10^{}", (1, 3, 6, 30)),
    "layouts": (layouts, "sides near 100^{}", (0, 1, 2, 4)),
    "universality": (universality, "{} given weights", (3, 6, 10, 16, 22)),
    "inclusion": (inclusion, "{} weights", (6, 12, 18, 24, 36)),
    "periods": (periods, "{} primes", (4, 25, 100)),
    "machines": (machines, "{} rules", (10, 100, 3000, 30000)),
    "large": (large, "{} nonterminals", (3, 30, 300, 3000)),
}
