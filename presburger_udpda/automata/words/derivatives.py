"""What is left of an expression after a letter.

`moves` gives partial derivatives (Antimirov, 1996) for all letters at once, so they form a nondeterministic
automaton. Only what is taken away needs the subset construction, and gets it one state at a time (Stanford,
Veanes and Bjørner, 2021). Left recursion is turned round by the left-corner transform (Rosenkrantz and
Lewis, 1970), when a nonterminal is first needed.
"""

from collections.abc import Iterable
from heapq import heappop, heappush

from ...base.walk import components, postorder
from . import budget
from .expressions import Expressions
from .nodes import Choice, Expression, Meet, Moves, Nonterminal, Repeat, Sequence, State, alternatives

Lead = tuple[Expression, Expression]
"""An expression that can read the first letter of another, and what then has to follow it."""


class Derivatives:
    """With `deterministic`, the parts of a meet are made deterministic before they are combined.

    That suits a count, or a walk through all short words. The choice holds for all of the `expressions`.
    """

    def __init__(self, expressions: Expressions, *, deterministic: bool = False) -> None:
        self.expressions = expressions
        self.deterministic = deterministic
        self._blocks: dict[Expression, Moves] = {}
        self._after: dict[int, dict[Expression, Expression]] = {}
        self._cycles: dict[Expression, list[Expression]] = {}  # of left recursion; empty where there is none
        self._corners: dict[Expression, list[Lead]] = {}

    def moves(self, root: Expression) -> Moves:
        """Return the moves of a state of the nondeterministic automaton."""
        pending = [root]
        while root.moves is None:
            node = pending[-1]
            if node.moves is None:
                leads = () if type(node) is Meet else self._leads(node)
                needs = (*node.parts, node.without) if type(node) is Meet else [first for first, _ in leads]
                if missing := [need for need in needs if need.moves is None]:
                    pending += missing
                    continue
                node.moves = self._table(node, leads)
            pending.pop()
        return root.moves

    def blocks(self, state: Expression) -> Moves:
        """Return the moves of a state of the deterministic automaton. Their masks do not overlap."""
        if state not in self._blocks:
            by_mask: dict[int, list[Expression]] = {}
            for target, mask in self.moves(state).items():
                by_mask.setdefault(mask, []).append(target)
            blocks: list[tuple[int, list[Expression]]] = []
            unseen = -1
            for mask, targets in by_mask.items():
                if mask & ~unseen:
                    self.expressions.work.spend(len(blocks) // 4)
                    inside = [(block & mask, found + targets) for block, found in blocks if block & mask]
                    blocks = [(block & ~mask, found) for block, found in blocks if block & ~mask] + inside
                if mask & unseen:
                    blocks.append((mask & unseen, targets))
                unseen &= ~mask
            self._blocks[state] = _merged((self.expressions.either(found), block) for block, found in blocks)
        return self._blocks[state]

    def after(self, root: Expression, letter: int) -> Expression:
        """Return the deterministic move on one minterm, without the work for all the others."""
        made, known = self.expressions, self._after.setdefault(letter, {})
        if root in known:
            return known[root]

        def needs(node: Expression) -> Iterable[Expression]:
            if type(node) is Meet:
                return *node.parts, node.without
            return _firsts(node) if node.letters & letter and type(node) is not Nonterminal else ()

        for node in postorder([root], needs, known):
            if not node.letters & letter:
                known[node] = made.nothing
            elif type(node) is Meet:
                known[node] = made.meet([known[part] for part in node.parts], known[node.without])
            elif type(node) in (Sequence, Choice, Repeat):
                leads = self._direct_leads(node)
                known[node] = made.either(
                    made.then(left, rest) for first, rest in leads for left in alternatives(known[first])
                )
            else:
                known[node] = made.either(t for t, mask in self.moves(node).items() if mask & letter)
            made.work.spend()
        return known[root]

    def _table(self, node: Expression, leads: Iterable[Lead]) -> Moves:
        """Return the moves of a node, given those of the nodes that it needs."""
        made = self.expressions
        if type(node) is Meet:
            table = self._combined(node)
        elif type(node) is State:
            table = _merged(node.successors())
        else:
            table = {}
            for first, rest in leads:
                for left, mask in (first.moves or {}).items():
                    target = made.then(left, rest)
                    table[target] = table.get(target, 0) | mask
            if len(table) > budget.UNSHARED_STACKS:
                by_mask: dict[int, list[Expression]] = {}
                for target, mask in table.items():
                    by_mask.setdefault(mask, []).append(target)
                table = _merged((t, mask) for mask, targets in by_mask.items() for t in made.shared(targets))
        table.pop(made.nothing, None)
        if free := table.get(made.anything):
            table = {t: mask & ~free for t, mask in table.items() if mask & ~free} | {made.anything: free}
        made.work.spend(1 + len(table))
        return table

    def _combined(self, node: Meet) -> Moves:
        made = self.expressions
        options: list[tuple[tuple[Expression, ...], int]] = [((), node.letters)]
        for part in node.parts:
            moves = (self.blocks(part) if self.deterministic else self.moves(part)).items()
            made.work.spend(len(options) * len(moves) // 8)
            options = [((*taken, t), both) for taken, mask in options for t, m in moves if (both := mask & m)]
        others = self.blocks(node.without) if options else {}
        choices = [*others.items(), (made.nothing, ~sum(others.values()))]
        return _merged(
            (made.meet(taken, other), both)
            for taken, mask in options
            for other, m in choices
            if (both := mask & m)
        )

    def _direct_leads(self, node: Expression) -> list[Lead]:
        made = self.expressions
        if type(node) is Sequence:
            leads = [(node.head, node.rest)]
            return leads if node.head.shortest else [*leads, (node.rest, made.empty_word)]
        if type(node) is Repeat:
            return [(node.body, made.repeat(node.body, max(node.least - 1, 0), node.most and node.most - 1))]
        return [(first, made.empty_word) for first in _firsts(node)]

    def _leads(self, node: Expression) -> list[Lead]:
        """Return leads that never come back to the node."""
        if type(node) is not Nonterminal:
            return self._direct_leads(node)
        if node not in self._cycles:
            for part in components(
                list[Expression]([node]), lambda x: (y for y in _firsts(x) if y not in self._cycles)
            ):
                self._cycles |= dict.fromkeys(part, part if part[1:] or part[0] in _firsts(part[0]) else [])
        if node not in self._corners:
            self._corners[node] = self._left_corners(node) if self._cycles[node] else self._direct_leads(node)
        return self._corners[node]

    def _left_corners(self, goal: Nonterminal) -> list[Lead]:
        """Return the leads that leave a cycle of left recursion, each followed by the way up to the goal."""
        made, cycle = self.expressions, self._cycles[goal]
        above: dict[Expression, list[Lead]] = {node: [] for node in cycle}  # a parent, and what it adds
        leads = {node: self._direct_leads(node) for node in cycle}
        made.work.spend(4 * len(cycle))
        for parent in cycle:
            for first, rest in leads[parent]:
                if first in above:
                    above[first].append((parent, rest))
        ways: dict[Expression, Expression] = {}  # what turns a word of a node into one of the goal
        if all(rest is made.empty_word for steps in above.values() for _, rest in steps):
            ways = dict.fromkeys(cycle, made.empty_word)
        forks: dict[Expression, Nonterminal] = {}
        queue: list[tuple[int, int, Expression]] = [(0, goal.serial, goal)]
        while queue:
            shortest, _, node = heappop(queue)
            if node in ways:
                continue
            if node is goal or above[node][1:]:
                ways[node] = forks[node] = made.nonterminal(shortest, goal.letters)
            else:
                ways[node] = made.then(above[node][0][1], ways[above[node][0][0]])
            for first, rest in leads[node]:
                if first in above and first not in ways:
                    heappush(queue, (shortest + rest.shortest, first.serial, first))
        for node, fork in forks.items():
            ups = [made.then(rest, ways[parent]) for parent, rest in above[node]]
            fork.body = made.either([*ups, made.empty_word] if node is goal else ups)
        return [
            (first, made.then(rest, ways[node]))
            for node in cycle
            for first, rest in leads[node]
            if first not in above
        ]


def _firsts(node: Expression) -> tuple[Expression, ...]:
    """Return the operands that can read the first letter, but none of a meet, as no cycle has one."""
    if type(node) is Sequence:
        return (node.head,) if node.head.shortest else (node.head, node.rest)
    if type(node) is Choice:
        return node.parts
    return (node.body,) if isinstance(node, Repeat | Nonterminal) else ()


def _merged(moves: Iterable[tuple[Expression, int]]) -> Moves:
    table: Moves = {}
    for target, mask in moves:
        table[target] = table.get(target, 0) | mask
    return table
