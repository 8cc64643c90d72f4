"""Reads objects of automata-lib, pyformlang and Lark. None of these is imported: a class is told by name.

An object means what its own library accepts, even where that departs from the textbook. Where the library
ignores a part of the object, so does this module, with a warning.
"""

import warnings
from collections import Counter
from collections.abc import Hashable, Iterable
from typing import Any

from ..base.errors import InvalidInput
from ..terms.languages.rules import Builder, Language
from .letters import letter
from .machines import EMPTY_STACK, Machine, Move, letters_of, typed_name

_PYFORMLANG_FA = ("EpsilonNFA", "NondeterministicFiniteAutomaton", "DeterministicFiniteAutomaton")


def _is(obj: object, package: str, *names: str) -> bool:
    """Return whether an object has exactly one of these classes. A subclass may accept other words."""
    return type(obj).__module__.partition(".")[0] == package and type(obj).__name__ in names


def _warn(message: str) -> None:
    """The warning points to the user's call: above this are a reader, `language_of` and the API."""
    warnings.warn(message, stacklevel=5)


def language_of(obj: Any, *, empty_stack: bool) -> Machine | Language:
    """Return the automaton or the grammar that an object stands for."""
    if _is(obj, "pyformlang", "PDA"):
        return _pyformlang_pda(obj, empty_stack)
    language: Machine | Language
    if _is(obj, "automata", "DFA", "NFA"):
        language = _automata_lib_fa(obj)
    elif _is(obj, "automata", "DPDA", "NPDA"):
        language = _automata_lib_pda(obj)
    elif _is(obj, "pyformlang", "Regex", "PythonRegex"):
        language = _pyformlang_fa(obj.to_epsilon_nfa())
    elif _is(obj, "pyformlang", *_PYFORMLANG_FA):
        language = _pyformlang_fa(obj)
    elif _is(obj, "pyformlang", "CFG"):
        language = _pyformlang_grammar(obj)
    elif _is(obj, "lark", "Lark"):
        from .grammars import from_lark

        language = from_lark(obj)
    else:
        raise InvalidInput(
            f"cannot read a {type(obj).__name__}; expected automata-lib's DFA, NFA, DPDA or NPDA, "
            "pyformlang's finite automaton, Regex, PDA or CFG, or a lark.Lark, "
            "and no subclass, which may accept other words"
        )
    if empty_stack:
        raise InvalidInput("empty_stack is for pyformlang's PDA, the only class that leaves acceptance open")
    return language


def _letters(symbols: Iterable[Hashable]) -> dict[Hashable, str]:
    """Return a different letter for each symbol, even for two that print alike, such as 0 and "0"."""
    distinct = dict.fromkeys(symbols)
    uses = Counter(map(str, distinct))
    return {symbol: str(symbol) if uses[str(symbol)] == 1 else typed_name(symbol) for symbol in distinct}


def _moves(rows: list[tuple[Any, list[Any], Any, list[Any], list[Any]]]) -> list[Move]:
    """Return a move for each row of source, symbols read, target, symbols popped and symbols pushed."""
    letters = _letters(symbol for row in rows for symbol in row[1])
    return [
        Move(source, target, letters_of(letters[symbol] for symbol in word), pops, pushes)
        for source, word, target, pops, pushes in rows
    ]


def _automata_lib_fa(fa: Any) -> Machine:
    deterministic = _is(fa, "automata", "DFA")
    if deterministic and None in fa.states:
        raise InvalidInput("automata-lib takes the state None for a missing transition; rename it")
    moves = _moves(
        [
            (source, [symbol] if deterministic or symbol != "" else [], target, [], [])
            for source, row in fa.transitions.items()
            for symbol, targets in row.items()
            for target in ([targets] if deterministic else targets)
        ]
    )
    return Machine([fa.initial_state], fa.final_states, moves)


def _automata_lib_pda(pda: Any) -> Machine:
    deterministic = _is(pda, "automata", "DPDA")
    for symbol in {symbol for row in pda.transitions.values() for symbol in row if not symbol} - {""}:
        _warn(f"automata-lib's pushdown automata never read the symbol {symbol!r}; use a string")
    moves = _moves(
        [
            (source, [symbol] if symbol else [], target, [popped], list(pushed))
            for source, row in pda.transitions.items()
            for symbol, by_top in row.items()
            if symbol or symbol == ""  # a pushdown automaton never gets past a false symbol, such as 0
            for top, results in by_top.items()
            for popped in ([top, EMPTY_STACK] if top == "" else [top])
            for target, pushed in ([results] if deterministic else results)
        ]
    )
    start, stack = pda.initial_state, [pda.initial_stack_symbol]
    forced = [move for move in moves if (move.source, move.reads, move.pops) == (start, [], stack)]
    if deterministic and forced:  # a DPDA makes this move before it first asks whether it accepts
        start, stack = forced[0].target, list(forced[0].pushes)
    finals = () if pda.acceptance_mode == "empty_stack" else pda.final_states
    return Machine([start], finals, moves, stack, pda.acceptance_mode != "final_state")


def _pyformlang_fa(fa: Any) -> Machine:
    """Return the machine for a finite automaton of pyformlang.

    Only here does `Symbol("epsilon")` differ from `Epsilon()`. Only an EpsilonNFA follows the latter.
    """
    if not _is(fa, "pyformlang", "EpsilonNFA") and any(_is(s, "pyformlang", "Epsilon") for _, s, _ in fa):
        _warn(f"pyformlang ignores the epsilon moves of a {type(fa).__name__}; use an EpsilonNFA")
    moves = _moves(
        [
            (source.value, [] if silent else [symbol.value], target.value, [], [])
            for source, symbol, target in fa
            if not (silent := _is(symbol, "pyformlang", "Epsilon")) or _is(fa, "pyformlang", "EpsilonNFA")
        ]
    )
    return Machine(
        [state.value for state in fa.start_states], [state.value for state in fa.final_states], moves
    )


def _without_epsilon(symbols: Iterable[Any]) -> list[Any]:
    return [symbol.value for symbol in symbols if symbol.value != "epsilon"]


def _pyformlang_pda(pda: Any, empty_stack: bool) -> Machine:
    bottom = pda._start_stack_symbol  # it has a setter, but no getter
    if pda.start_state is None or bottom is None:
        raise InvalidInput("the PDA needs a start state and a start stack symbol")
    # Every move pops, so one that pops epsilon makes it a stack symbol like any other.
    ordinary = any(symbol.value == "epsilon" for symbol in pda.stack_symbols)
    moves = _moves(
        [
            (
                source.value,
                _without_epsilon([symbol]),
                target.value,
                [top.value],
                [symbol.value for symbol in pushed] if ordinary else _without_epsilon(pushed),
            )
            for (source, symbol, top), results in pda.to_dict().items()
            for target, pushed in results
        ]
    )
    if not empty_stack and not pda.final_states:
        _warn("there is no final state, so nothing is accepted; pass empty_stack=True?")
    finals = [] if empty_stack else [getattr(state, "value", state) for state in pda.final_states]
    return Machine([pda.start_state.value], finals, moves, [bottom.value], empty_stack)


def _pyformlang_grammar(cfg: Any) -> Language:
    def terminals(rule: Any) -> list[Any]:
        return _without_epsilon(symbol for symbol in rule.body if not _is_variable(symbol))

    letters = _letters(terminal for rule in cfg.productions for terminal in terminals(rule))
    builder = Builder()
    numbers: dict[Hashable, int] = {}

    def nonterminal(value: Hashable) -> int:
        if value not in numbers:
            numbers[value] = builder.fresh(str(value))
        return numbers[value]

    for rule in cfg.productions:
        if 0 < len(_without_epsilon(rule.body)) < len(rule.body):
            raise InvalidInput(
                f"a rule of {rule.head.value} has epsilon beside other symbols, which makes pyformlang "
                "lose words; leave the epsilon out"
            )
        body = [s for s in rule.body if _is_variable(s) or s.value != "epsilon"]
        builder.add(
            nonterminal(rule.head.value),
            [nonterminal(s.value) if _is_variable(s) else letter(letters[s.value]) for s in body],
        )
    if cfg.start_symbol is None:
        _warn("the grammar has no start symbol, so it derives nothing")
    else:
        nonterminal(cfg.start_symbol.value)
    heads = {rule.head.value for rule in cfg.productions}
    for value in numbers:
        if value not in heads:
            _warn(f"the variable {value} has no rule, so it derives nothing")
    return builder.language(nonterminal(None if cfg.start_symbol is None else cfg.start_symbol.value))


def _is_variable(symbol: object) -> bool:
    if not _is(symbol, "pyformlang", "Variable", "Terminal", "Epsilon"):
        raise InvalidInput(f"a rule holds a {type(symbol).__name__}; expected a Variable or a Terminal")
    return _is(symbol, "pyformlang", "Variable")
