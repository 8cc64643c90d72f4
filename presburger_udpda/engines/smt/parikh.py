"""Writes the existential Parikh formula of a grammar, whose models are the rule counts of its derivations."""

import itertools
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

import z3

from ...automata.languages.parikh import Conditions
from ...automata.unary.grammars import derived_length, excess_lengths, shortest_lengths
from ...base.errors import Fault
from ...base.numbers import decimal
from ...terms.grammars import Grammar
from .solving import Model, Term, number, value_of

_serials = itertools.count()


def apply(operator: str, arguments: Iterable[str]) -> str:
    """Return the SMT-LIB text of `+`, `and` or `or` applied to any number of arguments."""
    given = list(arguments)
    if len(given) > 1:
        return f"({operator} {' '.join(given)})"
    return given[0] if given else {"+": "0", "and": "true", "or": "false"}[operator]


def weighted(pairs: Iterable[tuple[int, str]]) -> str:
    """Return the SMT-LIB text of a sum of names, each times its weight."""
    return apply(
        "+", (name if weight == 1 else f"(* {decimal(weight)} {name})" for weight, name in pairs if weight)
    )


class Parikh:
    """The formula over fresh variables. It is written as text, which Z3 parses faster than its API builds."""

    def __init__(self, grammar: Grammar, tag: str | None = None) -> None:
        self.grammar = grammar
        self.tag = f"g{next(_serials)}!" if tag is None else tag
        self.count_names = [f"{self.tag}r{index}" for index in range(len(grammar.rules))]
        rules = [(rule.head, rule.body) for rule in grammar.rules]
        self.conditions = Conditions(range(len(grammar.names)), rules)
        self._connections = dict(self.conditions.connections(roots=[0]))
        self.names = self.count_names + [f"{self.tag}d{symbol}" for symbol in self._connections]

    def uses_text(self, symbol: int) -> str:
        """Return the number of times that a nonterminal is expanded."""
        return apply("+", (self.count_names[index] for index in self.conditions.expansions[symbol]))

    def balance_text(self, starts: int) -> str:
        """Return the equations that expand each nonterminal as often as it occurs.

        The start symbol occurs `starts` more times: once in a derivation, and never in a pump or a slide.
        """
        equations = []
        for symbol, found in self.conditions.occurrences.items():
            occurs = [(copies, self.count_names[index]) for index, copies in found]
            occurs.append((0 if symbol else starts, "1"))
            equations.append(f"(= {self.uses_text(symbol)} {weighted(occurs)})")
        return apply("and", equations)

    def derivation_text(self) -> str:
        """Return the condition under which the counts are those of a derivation."""
        parts = [f"(>= {name} 0)" for name in self.count_names] + [self.balance_text(1)]
        for symbol, entries in self._connections.items():
            ways = [f"(= {self.uses_text(symbol)} 0)"]
            for index, above in entries:
                deeper = [] if above is None else [f"(< {self.tag}d{above} {self.tag}d{symbol})"]
                ways.append(apply("and", [f"(> {self.count_names[index]} 0)", *deeper]))
            parts.append(apply("or", ways))
        return apply("and", parts)

    def total_text(self, weights: Sequence[int] | None = None) -> str:
        """Return the length of the word, or any other sum with a weight for each rule."""
        weights = [rule.letters for rule in self.grammar.rules] if weights is None else weights
        return weighted(zip(weights, self.count_names, strict=True))

    def parse(self, formula: str) -> Term:
        """Return the Z3 term for a text over this formula's variables."""
        declarations = "".join(f"(declare-const {name} Int)" for name in self.names)
        return z3.parse_smt2_string(f"{declarations}(assert {formula})")[0]

    def existential_text(self, totals: Mapping[str, Sequence[int] | None]) -> str:
        """Return the formula which says that some derivation gives each named term its total."""
        equations = [f"(= {name} {self.total_text(weights)})" for name, weights in totals.items()]
        body = apply("and", [*equations, self.derivation_text()])
        return (
            f"(exists ({' '.join(f'({name} Int)' for name in self.names)})\n    {body})"
            if self.names
            else body
        )

    @cached_property
    def variables(self) -> list[Term]:
        """The rule counts, then the depths."""
        return [z3.Int(name) for name in self.names]

    @cached_property
    def counts(self) -> list[Term]:
        return self.variables[: len(self.count_names)]

    @cached_property
    def derivation(self) -> Term:
        return self.parse(self.derivation_text())

    @cached_property
    def length(self) -> Term:
        """The shortest length plus the `excess`."""
        return number(self._shortest.get(0, 0)) + self.excess

    @cached_property
    def excess(self) -> Term:
        """What the rules in use add to the shortest derivation; for a pump or a slide, its length.

        Balance makes any such reweighting of the rules equivalent. This one shows Z3 the common divisor of
        the lengths, which it is poor at finding.
        """
        weights = excess_lengths(self.grammar, self._shortest)
        return self.parse(f"(<= {self.total_text(weights)} 0)").arg(0)

    @cached_property
    def _shortest(self) -> dict[int, int]:
        return shortest_lengths(self.grammar)

    def read(self, model: Model) -> list[int]:
        """Return the rule counts of a model of `derivation`, after confirming them without Z3."""
        counts = [value_of(model, count) for count in self.counts]
        if derived_length(self.grammar, counts) != value_of(model, self.length):
            raise Fault("Z3 gave rule counts that are not a derivation of the length it claims")
        return counts
