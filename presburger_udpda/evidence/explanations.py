"""Gathers the evidence for the members that an outcome names. This runs in a worker."""

from collections.abc import Iterator, Mapping
from itertools import islice

from ..automata.languages.weighted import weighted
from ..base.walk import postorder
from ..render import explanations as wording
from ..render.rules import written_body
from ..solve.answers import plain_answer
from ..solve.router import Router
from ..solve.routes import EVERY
from ..solve.words.lowering import Lowering
from ..solve.words.spelling import MAX_SPELLED, rule_counts, spelled
from ..syntax import writer
from ..terms import formulas, sets
from ..terms.automata import Automaton
from ..terms.grammars import Grammar
from ..terms.languages.alphabets import THE_LETTER, joined
from ..terms.languages.counting import exact
from ..terms.languages.rules import Language
from ..terms.linear import Operation, evaluate, unknowns_within
from ..terms.parametric.dependence import is_parametric
from ..terms.queries import Contains
from ..terms.questions import Question, SetClaim, Show, parts_of
from ..terms.results import Outcome
from ..terms.sets import SetExpr
from .members import MAX_RUN, Share, shares, shortest_run
from .members import rule_counts as grammar_rule_counts

MAX_LINES = 60


def explain(
    question: Question, outcome: Outcome, names: Mapping[SetExpr, str], languages: Mapping[SetExpr, Language]
) -> tuple[str, ...]:
    """Return lines that show why the numbers in an outcome are in their sets.

    `names` has the user's names for sets, and `languages` the words that sets remember.
    """
    router = Router(EVERY)
    if is_parametric(question):
        from ..solve.parameters.answers import witnessed_case

        if (case := witnessed_case(question, outcome, router, plain_answer)) is None:
            return ()
        question = case
        left = set(postorder(parts_of(question), parts_of))  # what had a parameter has been built anew
        languages = {expr: language for expr, language in languages.items() if expr in left}
    lowering = Lowering(question, router)
    question = lowering.show(question) if isinstance(question, Show) else lowering.check(question)[0]
    names = {lowering[expr]: name for expr, name in names.items()}
    languages = {lowering[expr]: lowering.filled(language) for expr, language in languages.items()}
    members = (
        Share(n, expr)
        for n, expr in _candidates(question, outcome)
        if n >= 0 and router.ask(Contains(expr, n))
    )
    lines = list(
        islice((line for share in members for line in _lines(share, names, languages)), MAX_LINES + 1)
    )
    return tuple(lines) if len(lines) <= MAX_LINES else (*lines[:MAX_LINES], "... and more")


def _candidates(question: Question, outcome: Outcome) -> Iterator[tuple[int, SetExpr]]:
    """Yield the numbers that the outcome names, each with a set that it may be in."""
    if isinstance(question, Show):
        if question.what != "count" and isinstance(outcome.value, int):
            yield outcome.value, question.set
    elif isinstance(question.body, SetClaim) and not question.variables:
        if outcome.witness:
            yield from ((outcome.witness["n"], expr) for expr in question.body.sets)
    else:
        values = {v: outcome.witness[v.name] for v in question.variables} if outcome.witness else {}
        for part in formulas.subformulas(question.body):
            if isinstance(part, formulas.Member) and values.keys() >= {
                u for u in unknowns_within(part.term) if not isinstance(u, Operation)
            }:
                yield evaluate(part.term, values), part.set


def _lines(root: Share, names: Mapping[SetExpr, str], languages: Mapping[SetExpr, Language]) -> Iterator[str]:
    def label(expr: SetExpr) -> str:
        return writer.expression(expr, 50, names)

    stack = [(root, "")]
    while stack:
        (n, expr, _), indent = stack.pop()
        if isinstance(expr, sets.Complement):
            yield indent + wording.nonmember(n, label(expr.part))
            continue
        parts = [] if expr in languages else list(islice(shares(expr, n), MAX_LINES))
        summands = [] if isinstance(expr, sets.BOOLEAN) else [(part.copies, part.number) for part in parts]
        yield indent + wording.member(n, label(expr), summands, cut_short=len(parts) == MAX_LINES)
        details = _own_derivation(languages[expr], n) if expr in languages else _derivation(expr, n)
        yield from (f"{indent}  {detail}" for detail in details)
        explained = [part for part in parts if not (summands and isinstance(part.set, sets.Finite))]
        stack += [(part, indent + "  ") for part in reversed(explained)]


def _own_derivation(language: Language, n: int) -> Iterator[str]:
    """Yield a word of length `n`, unless it is just `a`s, and the user's own rules that derive it."""
    plain = exact(language)
    counts = rule_counts(plain, weighted(plain, [((None, 1),)]), [n], n)
    if language.alphabet - THE_LETTER and n <= MAX_SPELLED:
        yield wording.word(joined(spelled(plain, counts).expanded()))
    groups = language.by_head()
    for index, (head, body) in enumerate(language.rules):
        if index in counts and (name := language.names[head]):
            yield wording.rule(counts[index], name, written_body(body, language, groups))


def _derivation(expr: SetExpr, n: int) -> Iterator[str]:
    if isinstance(expr, Grammar):
        for rule, count in grammar_rule_counts(expr, n):
            yield wording.rule(count, expr.names[rule.head], writer.rule_body(rule, expr.names))
    elif isinstance(expr, Automaton):
        yield from wording.run(expr.start, shortest_run(expr, n), MAX_RUN)
