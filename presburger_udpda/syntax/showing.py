"""The `show` statement: of a set, of a number, or of a table."""

from typing import Any

from ..base.errors import InvalidInput
from ..base.walk import Steps, run
from ..terms import formulas
from ..terms.formulas import Formula
from ..terms.linear import Linear
from ..terms.parametric.pending import Singleton
from ..terms.parametric.ranging import Table
from ..terms.questions import Show
from ..terms.sets import NOTHING, SetExpr, subexpressions
from .parsing.parser import Token, Tree, end_of, start_of, subtrees, tokens, ungroup
from .parsing.source import SpecError
from .scopes.rereading import RELATIONS, Kind, SpecScope
from .scopes.values import Value, measured

_TWO_READINGS = (
    "this is the {0} of all that follows it; write `show {0} (...)` with a space to mean that, "
    "or `show ({0}(...) ...)` to compute with the {0}"
)


def shown(tree: Tree, scope: SpecScope) -> Show:
    """Return the question of a `show`.

    `show max(A) + 1` can be read as the `max` of `(A) + 1`, or as a term that begins with a call. The first
    goes where it makes sense of the text with no number but constants in the set, and in no table.
    """
    subject, *loop = subtrees(tree)
    if len(tokens(tree)) == 1:
        return _read("set", subject, loop, scope)
    what = tokens(tree)[1]
    first, as_call = _with_call(what, subject)
    if first.data == "arguments":
        return _read("set", as_call, loop, scope)
    if (
        first.data != "group"
        or first is subject
        or start_of(first) > end_of(what)
        or what in scope.abbreviations
    ):
        return _read(what.value, subject, loop, scope)
    state = scope.abbreviations, dict(scope.source.warnings)
    try:
        question = None if loop else _read(what.value, subject, loop, scope)
    except SpecError:
        question = None
    if question and not any(isinstance(part, Singleton) for part in subexpressions(question.set)):
        if what == "count" and subject.data in ("sum", "product"):  # for min and max the two agree
            scope.source.warn(start_of(what), _TWO_READINGS.format(what))
        return question
    scope.bound, scope.needs, (scope.abbreviations, scope.source.warnings) = {}, [], state
    return _read("set", as_call, loop, scope)


def _with_call(name: Token, root: Tree) -> tuple[Tree, Tree]:
    """Return the leftmost part of a tree, and a copy of the tree in which that is the arguments of a call."""
    path = [root]
    while not isinstance(part := path[-1].children[0], Token):
        path.append(part)
    first = path.pop()
    made = Tree(
        "aggregate" if first.data == "arguments" and subtrees(first)[-1].data == "loop" else "call",
        [name, *first.children],
    )
    for parent in reversed(path):
        made = Tree(parent.data, [made, *parent.children[1:]])
    return first, made


def _read(what: Any, subject: Tree, loop: list[Tree], scope: SpecScope) -> Show:
    subject = ungroup(subject)
    counts_words = what == "count" and subject.data == "call" and tokens(subject)[0] in ("words", "numerals")
    kind: Kind = "count" if counts_words else "set"

    def cell(value: Value) -> tuple[Any, SetExpr] | Formula:
        if isinstance(value, Formula) and what == "set":
            if not loop:
                raise InvalidInput(
                    "`show` prints a set or a number, but this is a claim; write `check` for `show`"
                )
            return value
        if isinstance(value, Linear) and what == "set" and (loop or value.terms or value.constant < 0):
            return "value", Singleton(value, start_of(subject))
        return ("max", value) if counts_words and isinstance(value, SetExpr) else measured(what, value)

    def steps() -> Steps[Show]:
        if not loop:
            return Show(*(yield scope.value(subject, cell)))
        block = yield scope.points(loop[0])
        found = yield scope.value(subject, cell)
        scope.release(block)
        rows = tuple(block.variables.values()), formulas.all_of(block.conditions)
        if isinstance(found, Formula):
            return Table("value", NOTHING, *rows, found, start_of(loop[0]))
        return Table(found[0], found[1], *rows, None, start_of(loop[0]))

    is_claim = subject.data in (*RELATIONS, "quantified")
    return scope.read(lambda: run(steps()), {} if is_claim else {id(subject): kind})
