"""Gives each node of a question its meaning, and compares the result with the answer."""

from typing import Any

from . import automata, boolean, formulas, grammars, lassos, words
from .boolean import Gate, Set
from .branches import Branch, Claim, combined
from .core import Calls, Proof, Rejected, Wrong, decimal, read, require, run, spend
from .questions import Node, printed, read_nodes
from .sets import Algebra, Value

_WITH_WITNESS = ("universal", "empty", "subset", "equal", "same word", "no clash")


class Meaning:
    """The value of each set, each `min`, `max` and `count`, and each claim about whole sets or words."""

    def __init__(self, algebra: Algebra) -> None:
        self.algebra, self.proof = algebra, algebra.proof
        self.known: dict[Node, Any] = {}
        self.measured: dict[Node, str] = {}  # a `min`, `max` or `count` as it is shown
        self._letters: dict[Node, frozenset[str]] = {}
        self._marked: dict[tuple[Node, str], words.Word] = {}

    def learn(self, nodes: list[Node]) -> None:
        """Work out some nodes, each of which comes after its parts."""
        for node in nodes:
            spend(10)
            if node.sort == "set":
                self.known[node] = self._set(node)
            elif node.kind == "text":
                self._letters[node] = frozenset(node.arguments[0])
            elif node.sort == "word":
                parts = node.arguments[0] if node.kind == "concat" else node.arguments[:1]
                spend(sum(len(self._letters[part]) for part in parts))
                self._letters[node] = frozenset().union(*(self._letters[part] for part in parts))
            elif node.kind in ("min", "max", "count"):
                _, (value,) = self.proof.step((node.kind, self.set(node.arguments[0])), value=(str,))
                require(self.measures(node, value), f"a {node.kind} is not as claimed")
                self.measured[node] = value
                self.known[node] = 0 if value in ("none", "infinite") else read("natural", value)
            elif node.kind == "finite":
                self.known[node] = self.algebra.is_finite(self.set(node.arguments[0]))
            elif node.kind in ("subset", "equal") and self._by_generators(node):
                self.known[node] = True
            elif node.kind in _WITH_WITNESS:
                self.known[node] = not self.algebra.has_member(self.counterexamples(node))

    def _by_generators(self, claim: Node) -> bool:
        left, right = (self.known[side] for side in claim.arguments)
        return self.algebra.pays(right, left) and (claim.kind == "subset" or self.algebra.pays(left, right))

    def set(self, node: Node) -> Set:
        return self.algebra.settled(self.known[node])

    def _set(self, node: Node) -> Value:
        algebra, known = self.algebra, self.known
        match node.kind, node.arguments:
            case "listed", [members]:
                return lassos.finite(lassos.merged((n, n + 1) for n in members))
            case "interval", [low, high]:
                return lassos.finite(lassos.merged([(low, high + 1)]))
            case "from", [low]:
                return lassos.Lasso([(low, low + 1)], low)
            case "union", [parts]:
                return algebra.union(known[part] for part in parts)
            case "intersection", [parts]:
                return Gate(map(self.set, parts))
            case "complement", [part]:
                return boolean.complement(self.set(part))
            case "sum", [parts]:
                return algebra.plus(*(known[part] for part in parts))
            case "star", [part]:
                return algebra.star(known[part])
            case "multiples", [part]:
                return algebra.multiples(known[part])
            case "repeat", [part, copies]:
                return algebra.repeat(known[part], copies)
            case "scale", [part, factor]:
                return algebra.scale(known[part], factor)
            case "indicator", [prefix, loop]:
                require(self._letters[prefix] | self._letters[loop] <= {"0", "1"}, "expected 0s and 1s")
                return words.Spelled(self._marking(prefix, "1"), self._marking(loop, "1"))
            case "grammar", [_, rules]:
                return grammars.derived(rules, algebra)
            case "automaton", arguments:
                automaton = automata.Automaton(*arguments)
                return automata.only_run(automaton) or grammars.derived(automata.grammar(automaton), algebra)
        return self._such_that(node)

    def _such_that(self, node: Node) -> Value:
        """Return the set that the proof offers for `{x in N: claim}`, once no `x` tells the two apart."""
        variable, claim = node.arguments
        self.learn(nodes := read_nodes(self.proof.step(node, set=(None,))[1][0], "set"))
        inside = Node("in", variable, nodes[-1])
        natural = Node("at most zero", Node("linear", [(-1, variable)], 0))
        missed = Node("and", [natural, claim, Node("not", inside)])
        extra = Node("and", [inside, Node("not", claim)])
        require(not self.holds(Node("exists", [variable], Node("or", [missed, extra]))), "it is another set")
        return self.set(nodes[-1])

    def _marking(self, root: Node, letter: str) -> words.Word:
        """Return the word that has a 1 wherever a given word has the letter."""

        def visit(node: Node) -> Calls[words.Word]:
            if (node, letter) not in self._marked:
                if node.kind == "text":
                    spend(len(text := node.arguments[0]))
                    runs = lassos.merged((i, i + 1) for i, found in enumerate(text) if found == letter)
                    word: words.Word = words.Plain(runs, len(text))
                elif node.kind == "power":
                    word = words.power((yield visit(node.arguments[0])), node.arguments[1])
                else:
                    word = words.EMPTY
                    for part in node.arguments[0]:
                        word = words.concat(word, (yield visit(part)))
                self._marked[node, letter] = word
            return self._marked[node, letter]

        return run(visit(root))

    def counterexamples(self, claim: Node) -> Set:
        """Return the numbers, or the positions in words, at which a claim fails."""

        def places(word: Node, letter: str) -> Set:
            return words.Spelled(self._marking(word, letter), words.BITS[0])

        match claim.kind, claim.arguments:
            case "universal", [whole]:
                return boolean.complement(self.set(whole))
            case "subset", [left, right]:
                return boolean.difference(self.set(left), self.set(right))
            case "equal", [left, right]:
                return boolean.unlike(self.set(left), self.set(right))
            case "same word", [left, right]:
                letters = sorted(self._letters[left] | self._letters[right])
                if self._marking(left, "1").length == self._marking(right, "1").length:
                    del letters[:1]  # where all the other letters agree, so does this one
                return boolean.union(boolean.unlike(places(left, x), places(right, x)) for x in letters)
            case "no clash", [left, right, clashes]:
                return boolean.union(Gate([places(left, x), places(right, y)]) for x, y in clashes)
        return self.set(claim.arguments[0])

    def measures(self, term: Node, value: str) -> bool:
        """Return whether a value is the `min`, `max` or `count` of a set."""
        what, root, algebra = term.kind, self.set(term.arguments[0]), self.algebra
        if value == "none":
            return what != "count" and not algebra.has_member(root)
        if value == "infinite":
            return what != "min" and not algebra.is_finite(root)
        n = read("natural", value)
        if what == "count":
            return algebra.is_finite(root) and boolean.count(root, 0, boolean.repetition(root)[0]) == n
        beyond = (0, n) if what == "min" else (n + 1, None)
        return algebra.contains(root, n) and not algebra.has_member(root, *beyond)

    def holds(self, claim: Node, values: dict[Node, int] | None = None) -> bool:
        """Return whether a claim holds at some values. The proof says which, and refutes the opposite."""
        variables = {variable: combined(n) for variable, n in (values or {}).items()}
        start = Branch(self.algebra, self.known)
        _, (truth,) = self.proof.step((start, Claim(claim, True, variables)), truth=(bool,))
        formulas.refute(start, [Claim(claim, not truth, variables)])
        return bool(truth)


def _check_show(meaning: Meaning, nodes: list[Node], value: str) -> None:
    (shown,) = nodes[-1].arguments
    meaning.learn(nodes if shown.sort == "set" else nodes[:-2])
    if shown.sort == "term":
        require(shown.kind in ("min", "max", "count"), "only a min, a max or a count can be shown")
        right = meaning.measures(shown, value)
    else:
        spelled = read_nodes(meaning.proof.step(value, set=(None,))[1][0], "set")
        require(printed(spelled, len(value)) == [value], "the proof is about another expression")
        meaning.learn(spelled)
        right = not meaning.algebra.has_member(boolean.unlike(meaning.set(shown), meaning.set(spelled[-1])))
    require(right, "the value is wrong", Wrong)


def _check_table(meaning: Meaning, nodes: list[Node], rows: Any) -> None:
    names, cases = nodes[-1].arguments
    meaning.learn(nodes)
    require(all(len(at) == len(names) and t in meaning.measured for at, t in cases), "a row is malformed")
    found = [(dict(zip(names, map(decimal, at), strict=True)), meaning.measured[t]) for at, t in cases]
    require(rows == [{"at": at, "value": value} for at, value in found], "a row is wrong", Wrong)


def _check_counterexample(meaning: Meaning, nodes: list[Node], n: int, least: bool) -> None:
    meaning.learn(nodes[:-2])
    failures = meaning.counterexamples(nodes[-2])
    require(meaning.algebra.contains(failures, n), "the claim does not fail at the witness", Wrong)
    require(not (least and meaning.algebra.has_member(failures, 0, n)), "the witness is not least", Wrong)


def _check_values(meaning: Meaning, body: Node, values: dict[Node, int], least: bool) -> None:
    """Check that some values satisfy a claim, and if `least`, that no earlier ones do."""
    require(meaning.holds(body, values), "the witness is wrong", Wrong)
    earlier = Node("or", [])
    for variable, n in reversed(values.items()):
        below = Node("at most zero", Node("linear", [(1, variable)], 1 - n))
        level = Node("zero", Node("linear", [(1, variable)], -n))
        earlier = Node("or", [below, Node("and", [level, earlier])])
    if least:
        better = Node("exists", list(values), Node("and", [earlier, body]))
        require(not meaning.holds(better), "the witness is not least", Wrong)


def check_answer(nodes: list[Node], answer: Any, proof: Proof) -> None:
    """Return if the proof shows all that the answer says about the question, and else raise `Rejected`."""
    question = nodes[-1]
    showing, table = question.kind.startswith("show"), question.kind == "show table"
    require(table or question.arguments[-1] is nodes[-2], "a question must come just after its subject")
    keys = {"verdict", "rows" if table else "value"} if showing else {"verdict", "witness", "least"}
    require(type(answer) is dict and keys.issuperset(answer), "the answer says what cannot be checked")
    verdict, witness = answer.get("verdict"), answer.get("witness")
    require(verdict in (["shown"] if showing else ["holds", "fails"]), "the verdict does not fit")
    least = read(bool, answer.get("least", False))
    require(type(witness) is dict or not (least or "witness" in answer), "the witness is malformed")

    rule, end = proof.step(None, whole=(), below=("natural",))
    meaning = Meaning(Algebra(proof, end[0] if rule == "below" else None))
    if table:
        _check_table(meaning, nodes, answer.get("rows"))
    elif showing:
        _check_show(meaning, nodes, read(str, answer.get("value")))
    elif witness is None:
        meaning.learn(nodes)
        claim = question.arguments[0] if question.kind == "check" else Node("exists", *question.arguments)
        true = meaning.known[claim] if claim in meaning.known else meaning.holds(claim)
        found = "holds" if true != (question.kind == "check none") else "fails"
        require(verdict == found, "the verdict is wrong", Wrong)
    elif question.kind == "check" and question.arguments[0].kind in _WITH_WITNESS:
        require(verdict == "fails" and list(witness) == ["n"], "the witness does not fit the question")
        _check_counterexample(meaning, nodes, read("natural", witness["n"]), least)
    elif (question.kind, verdict) in (("check some", "holds"), ("check none", "fails")):
        variables, body = question.arguments
        require(sorted(v.arguments[0] for v in variables) == sorted(witness), "the witness does not fit")
        meaning.learn(nodes)
        _check_values(meaning, body, {v: read("integer", witness[v.arguments[0]]) for v in variables}, least)
    else:
        raise Rejected("this answer cannot have a witness")
    proof.finish()
