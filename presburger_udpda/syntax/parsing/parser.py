"""Runs the parser over a spec and words its errors."""

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from ...formats.text import did_you_mean
from .lalr import Parse, UnexpectedToken, tables
from .lalr import Token as Token
from .lalr import Tree as Tree
from .lexer import RESERVED, STATEMENTS, Lexer
from .source import Problem, Source, SpecError, problem_of

Branch: TypeAlias = Tree | Token

_DESCRIPTIONS = {
    "NAME": "a name",
    "LOCAL": "a name",
    "NUMBER": "a number",
    "STRING": "a quoted string",
    "END": "the end of the line",
}
_FORMS = {
    "let": "let NAME = expression",
    "load": 'load NAME = [lengths | count "b"] "file" [by empty stack | from "rule"]',
    "grammar": "S -> a S a | eps",
    "slp": 'S -> A "1" A^3',
    "pda": "state, input, top -> state, pushed",
    "dpda": "state, input, top -> state, pushed",
    "nfa": "state, input -> state",
}


class Broken(NamedTuple):
    """A statement with a syntax error, and the name that it was to define, if any."""

    problem: Problem
    name: str


def keywords() -> list[str]:
    return [spelling for spelling in tables().terminals if spelling.isascii() and spelling.isalpha()]


def parse(source: Source) -> Iterator[Tree | Broken]:
    """Yield the statements of a spec. After an error, parsing goes on at the next one."""
    text, start, reported = source.text, 0, None
    while True:
        trees, begin, problem = _parse_between(source, start, len(text))
        if problem is None:
            yield from trees
            return
        from . import recovery

        if recovery.stands_alone(text, begin, problem.offset):
            trees, _, unfinished = _parse_between(source, start, problem.offset)
            begin = begin if unfinished else problem.offset
        yield from trees or _parse_between(source, start, begin)[0]
        if problem.offset != reported:  # a rule that is called `show` is tried as a statement too
            yield Broken(problem, recovery.intended_name(text, begin))
        reported = problem.offset
        start = recovery.next_statement(text, begin, problem.offset)


def _parse_between(source: Source, start: int, stop: int) -> tuple[list[Tree], int, Problem | None]:
    """Return the statements of a stretch of text, the offset of the last one begun, and any error.

    With an error there are no statements.
    """
    state, terminals = Parse(), tables().terminals
    lexer = Lexer(source, terminals, state.choices)
    lexer.text = " " * start + lexer.text[start:stop]
    openers = {terminals[keyword] for keyword in STATEMENTS}
    begin = end = start
    try:
        for token in lexer.tokens():
            state.feed(token)
            begin = start_of(token) if token.type in openers else begin
            end = token.end_pos
        return subtrees(state.finish(end)), begin, None
    except UnexpectedToken as error:
        return [], begin, problem_of(_syntax_error(error, lexer))
    except SpecError as error:
        return [], begin, problem_of(error)


def _syntax_error(error: UnexpectedToken, lexer: Lexer) -> SpecError:
    token, expected, source = error.token, set(error.expected), lexer.source
    spellings = {name: spelling for spelling, name in lexer.terminals.items()}
    if lexer.brackets and (token.type == "$END" or token in STATEMENTS) and "NUMBER" not in expected:
        return source.error(start_of(lexer.brackets[-1]), f"this '{lexer.brackets[-1]}' is never closed")
    found = {"$END": "end of file", "END": "end of line"}.get(token.type, f"'{token[:40]}'")
    fitting = sorted(s for name in expected if (s := spellings.get(name, "")).isascii() and s)
    if token in RESERVED and "NAME" in expected and "NUMBER" not in expected:
        return source.error(start_of(token), f"'{token}' is a keyword; choose another name")
    if "NUMBER" in expected:
        wanted = "an expression"
    elif "LET" in expected:
        wanted = f"a statement, which begins with one of: {', '.join(STATEMENTS)}"
        wanted = f"an operator or {wanted}" if "PLUS" in expected else wanted
    elif "PLUS" in expected and lexer.brackets:
        wanted = f"an operator or the end of the '{lexer.brackets[-1]}'"
    else:
        names = sorted({_DESCRIPTIONS[name] for name in expected if name in _DESCRIPTIONS})
        wanted = " or ".join(names + [f"'{keyword}'" for keyword in fitting])
    message = f"unexpected {found}; expected {wanted}"
    if token.type == "NAME" and (hint := did_you_mean(token, filter(str.isalpha, fitting))):
        message += hint
    elif hint := _usual_spelling(token, expected, lexer):
        message += f"; {hint}"
    elif lexer.statement in _FORMS and expected.isdisjoint(("LET", "PLUS", "NUMBER")):
        message += f" (the form is: {_FORMS[lexer.statement]})"
    return source.error(start_of(token), message)


def _usual_spelling(token: Token, expected: set[str], lexer: Lexer) -> str:
    """Return advice for a form that other languages write otherwise, or nothing."""
    if lexer.in_block() or "NUMBER" in expected:
        return ""
    if {"IN", "COMMA"} <= expected and expected.isdisjoint(("PLUS", "FOR")):
        return "every variable has a domain, as in: forall x in N: ..., or x in Z, or x in [0, 100]"
    if token in ("?", "if"):
        return "a conditional is written: if c then s else t"
    if lexer.brackets[-1:] == ["{"]:
        return "a set is written {1, 5}, {2*x for x in D if claim} or {x in D: claim}"
    if token == "for":
        return "'for' goes with show, or in {t for ...}, sum(t for ...), min(t for ...) and max(t for ...)"
    return ""


def subtrees(tree: Tree) -> list[Tree]:
    return [child for child in tree.children if not isinstance(child, Token)]


def tokens(tree: Tree) -> list[Token]:
    return [child for child in tree.children if isinstance(child, Token)]


def start_of(branch: Branch) -> int:
    while not isinstance(branch, Token):
        branch = branch.children[0]
    return branch.start_pos


def end_of(branch: Branch) -> int:
    while not isinstance(branch, Token):
        branch = branch.children[-1]
    return branch.end_pos


def ungroup(tree: Tree) -> Tree:
    while tree.data == "group":
        tree = subtrees(tree)[0]
    return tree
