"""Boolean combinations of sets. They are counted and searched as they are, and written out only for a sum."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import groupby
from math import gcd, lcm
from typing import NamedTuple, TypeAlias

from . import lassos, words
from .core import Calls, Proof, require, run, spend
from .lassos import Lasso
from .words import Plain, Spelled, Word

Leaf: TypeAlias = Lasso | Spelled
Set: TypeAlias = "Leaf | Gate"


class Gate:
    """The intersection of some sets, or its complement if `negated`."""

    def __init__(self, parts: Iterable[Set], negated: bool = False) -> None:
        self.parts, self.negated = tuple(parts), negated
        self._given: dict[tuple[bool | None, ...], Gate | bool] = {}

    @cached_property
    def inside(self) -> list[Set]:
        """Everything that it is made of and then itself, each once, and each after its own parts."""
        order: dict[Set, None] = {}

        def visit(node: Set) -> Calls[None]:
            for part in node.parts if isinstance(node, Gate) else ():
                spend(2)
                if part not in order:
                    yield visit(part)
            order[node] = None

        run(visit(self))
        return list(order)

    @cached_property
    def leaves(self) -> list[Leaf]:
        return [node for node in self.inside if not isinstance(node, Gate)]

    def given(self, known: tuple[bool | None, ...]) -> "Gate | bool":
        """Return what is left when each leaf is full (True), empty (False) or neither (None)."""
        if known not in self._given:
            new: dict[Set, Set | bool] = {
                leaf: leaf if value is None else value for leaf, value in zip(self.leaves, known, strict=True)
            }
            for gate in (node for node in self.inside if isinstance(node, Gate)):
                spend(3 + len(gate.parts))
                parts = [new[part] for part in gate.parts]
                left = [part for part in parts if not isinstance(part, bool)]
                settled = False in parts or not left
                new[gate] = (False not in parts) != gate.negated if settled else Gate(left, gate.negated)
            self._given[known] = new[self]  # type: ignore[assignment]
        return self._given[known]


def complement(part: Set) -> Gate:
    return Gate(part.parts, not part.negated) if isinstance(part, Gate) else Gate([part], True)


def union(parts: Iterable[Set]) -> Gate:
    return Gate(map(complement, parts), True)


def difference(left: Set, right: Set) -> Gate:
    return Gate([left, complement(right)])


def unlike(left: Set, right: Set) -> Gate:
    return union([difference(left, right), difference(right, left)])


def repetition(root: Set) -> tuple[int, int]:
    """Return a threshold and a period of a set: the greatest and the least common one of its leaves."""
    threshold, period = 0, 1
    for leaf in Gate([root]).leaves:
        threshold, period = max(threshold, leaf.threshold), lcm(period, leaf.period)
        spend(1, period)
    return threshold, period


def written_out(root: Set) -> Lasso:
    done: dict[Set, Lasso] = {}
    for node in root.inside if isinstance(root, Gate) else [root]:
        if isinstance(node, Gate):
            outside = lassos.union([done[part].complement() for part in node.parts])
            done[node] = outside if node.negated else outside.complement()
        elif isinstance(node, Spelled):
            runs = words.runs_in(words.concat(node.prefix, node.loop))
            done[node] = Lasso(runs, node.threshold, node.period)
        else:
            done[node] = node
    return done[root]


def _word(leaf: Leaf, length: int) -> Word:
    """Return a word that spells a set for at least `length` letters."""
    if isinstance(leaf, Lasso):
        prefix = Plain(lassos.cut(leaf.runs, 0, leaf.threshold), leaf.threshold)
        leaf = Spelled(prefix, Plain(leaf.loop, leaf.period))
    return words.concat(leaf.prefix, words.power(leaf.loop, length // leaf.period + 1))


def count(root: Set, low: int, high: int, *, exact: bool = True) -> int:
    """Return the number of members from `low` up to `high`. If not `exact`, only whether it is 0 is right.

    The words of all leaves are walked side by side. A stretch is split until the leaves that are constant on
    it decide the combination, or until a single word is left. The count depends only on the parts of the
    words that overlap there and on their offsets, so an overlap that comes again is not walked again.
    """
    counts: dict[object, int] = {}

    def walk(gate: Gate, places: dict[Leaf, tuple[Word, int]], skip: int, size: int) -> Calls[int]:
        here = {leaf: words.narrowed(places[leaf][0], places[leaf][1] + skip, size) for leaf in gate.leaves}
        ones = {leaf: word.ones_in(start, size) for leaf, (word, start) in here.items()}
        rest = gate.given(tuple([n == size if n in (0, size) else None for n in ones.values()]))
        if isinstance(rest, bool):
            return size * rest
        live = tuple([here[leaf] for leaf in rest.leaves])
        if len(set(live)) == 1:
            at_0, at_1 = (rest.given((bit,) * len(live)) is True for bit in (False, True))
            if (n := 0 if at_0 == at_1 else ones[rest.leaves[0]]) is not None:
                return n * at_1 + (size - n) * at_0
        if (key := (rest, live, size)) not in counts:
            _, seam = max(word.seam(start, size) for word, start in live)
            counts[key] = yield walk(rest, here, 0, seam)
            if exact or not counts[key]:
                counts[key] += yield walk(rest, here, seam, size - seam)
        return counts[key]

    whole = Gate([root])
    places = {leaf: (_word(leaf, high), 0) for leaf in whole.leaves}
    return run(walk(whole, places, low, high - low)) if low < high else 0


class Search(NamedTuple):
    """The question whether a set has a member from `low` up to `high`."""

    set: Set
    low: int
    high: int


def has_member(search: Search, proof: Proof) -> bool:
    """Return the answer to a search: by a walk, by a member that the proof names, or by residues."""
    root, low, high = search
    rule, arguments = proof.step(search, walk=(), member=("natural",), residues=([int],))
    if rule == "member":
        require(low <= (n := arguments[0]) < high and count(root, n, n + 1), "the number is not a member")
        return True
    if rule == "residues":
        periodic_from = min(max(low, repetition(root)[0]), high)
        _exclude_residues(conjuncts(root), periodic_from, high, arguments[0])
        high = periodic_from
    return count(root, low, high, exact=False) > 0


def conjuncts(root: Set) -> list[Lasso]:
    """Return sets whose intersection is the given one, one for each period, and the shortest period first."""
    found, pending = [], [root]
    while pending:
        spend(1)
        if isinstance(node := pending.pop(), Gate) and not node.negated:
            pending += node.parts
        else:
            found.append(written_out(node).complement())
    found.sort(key=lambda part: part.period)
    return [lassos.union(list(alike)).complement() for _, alike in groupby(found, lambda part: part.period)]


def meets(part: Lasso, start: int, step: int) -> bool:
    """Return whether a set has a member `start + step·k`, for a start that is not below its threshold.

    Lemma (Bézout): modulo the period, those numbers are all that are congruent to the start modulo the gcd.
    """
    spend(1 + len(part.loop) // 4, step)
    common = gcd(step, part.period)
    return any((start - part.threshold - a) % common < b - a for a, b in part.loop)


def _exclude_residues(parts: list[Lasso], low: int, high: int, moduli: Sequence[int]) -> None:
    """Check that no number from `low`, which is past all thresholds, up to `high` is in all the parts.

    A progression is excluded if it starts too late or misses a part. Any other is split by the next modulus
    `m` into the `m` progressions that make it up. So the periods never have to be multiplied out.
    """
    pending, unused = [(low, 1)], list(reversed(moduli))
    while pending:
        start, step = pending.pop()
        if start < high and all(meets(part, start, step) for part in parts):
            require(unused and unused[-1] > 1, "a residue class is not excluded")
            spend(modulus := unused.pop())
            pending += [(start + step * k, step * modulus) for k in reversed(range(modulus))]
