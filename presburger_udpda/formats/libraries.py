"""Objects of automata-lib and pyformlang, recognised by their classes so that neither is imported."""

from collections import Counter
from typing import Any

from ..model.errors import InvalidInput
from ..model.grammars import LetterGrammar, Production
from .machines import Machine, Move, letters_of


def _is(obj: object, package: str, *names: str) -> bool:
    return any(c.__module__.partition(".")[0] == package and c.__name__ in names for c in type(obj).__mro__)


def language_of(obj: Any, *, empty_stack: bool) -> Machine | LetterGrammar:
    if _is(obj, "pyformlang", "PDA"):
        return _pyformlang_pda(obj, empty_stack)
    if empty_stack:
        raise InvalidInput("empty_stack is for pyformlang's PDA, the only class that leaves acceptance open")
    if _is(obj, "automata", "DFA", "NFA"):
        return _automata_lib_fa(obj)
    if _is(obj, "automata", "DPDA", "NPDA"):
        return _automata_lib_pda(obj)
    if _is(obj, "pyformlang", "Regex"):
        obj = obj.to_epsilon_nfa()
    if _is(obj, "pyformlang", "FiniteAutomaton"):
        moves = [Move(p.value, q.value, _pyformlang_letters(symbol)) for p, symbol, q in obj]
        return Machine(
            [state.value for state in obj.start_states], [state.value for state in obj.final_states], moves
        )
    if _is(obj, "pyformlang", "CFG"):
        return _pyformlang_grammar(obj)
    raise InvalidInput(
        f"cannot read a {type(obj).__name__}; expected automata-lib's DFA, NFA, DPDA or NPDA, "
        "or pyformlang's finite automaton, Regex, PDA or CFG"
    )


def _automata_lib_fa(fa: Any) -> Machine:
    moves = [
        Move(source, target, letters_of([symbol] if symbol else []))
        for source, row in fa.transitions.items()
        for symbol, targets in row.items()
        for target in ([targets] if _is(fa, "automata", "DFA") else targets)
    ]
    return Machine([fa.initial_state], fa.final_states, moves)


def _automata_lib_pda(pda: Any) -> Machine:
    moves = [
        Move(source, target, letters_of([symbol] if symbol else []), [top], list(pushed))
        for source, row in pda.transitions.items()
        for symbol, by_top in row.items()
        for top, results in by_top.items()
        for target, pushed in ([results] if _is(pda, "automata", "DPDA") else results)
    ]
    finals = () if pda.acceptance_mode == "empty_stack" else pda.final_states
    return Machine(
        [pda.initial_state], finals, moves, [pda.initial_stack_symbol], pda.acceptance_mode != "final_state"
    )


def _pyformlang_letters(symbol: Any) -> list[tuple[str]]:
    return letters_of([] if _is(symbol, "pyformlang", "Epsilon") else [str(symbol.value)])


def _pyformlang_pda(pda: Any, empty_stack: bool) -> Machine:
    bottom = pda._start_stack_symbol  # it has a setter, but no getter
    if pda.start_state is None or bottom is None:
        raise InvalidInput("the PDA needs a start state and a start stack symbol")

    def stack(symbols: Any) -> list[Any]:
        return [symbol.value for symbol in symbols if not _is(symbol, "pyformlang", "Epsilon")]

    moves = [
        Move(source.value, target.value, _pyformlang_letters(symbol), stack([top]), stack(pushed))
        for (source, symbol, top), results in pda.to_dict().items()
        for target, pushed in results
    ]
    finals = [] if empty_stack else [getattr(state, "value", state) for state in pda.final_states]
    return Machine([pda.start_state.value], finals, moves, [bottom.value], empty_stack)


def _pyformlang_grammar(cfg: Any) -> LetterGrammar:
    number = {None if cfg.start_symbol is None else cfg.start_symbol.value: 0}
    productions = []
    for rule in cfg.productions:
        variables = [symbol.value for symbol in rule.body if _is(symbol, "pyformlang", "Variable")]
        terminals = [symbol for symbol in rule.body if not _is(symbol, "pyformlang", "Variable")]
        letters = Counter(letter for symbol in terminals for (letter,) in _pyformlang_letters(symbol))
        head = number.setdefault(rule.head.value, len(number))
        productions.append(
            Production(head, letters, tuple((number.setdefault(v, len(number)), 1) for v in variables))
        )
    return LetterGrammar(tuple(map(str, number)), tuple(productions))
