"""Lists the commands and options that are known to leave the meaning of a script's assertions alone.

The engines read a script by the SMT-LIB standard. After anything that is not listed here, Z3 might read it
otherwise, so the engines stay out. The patterns are strings, because most scripts need only a few of them
and compiling all would delay the start.
"""

import re

_GENERAL_OPTION = (
    r"print_(success|warning)|produce_(models|assertions|assignments)|interactive_mode|error_behavior"
    r"|global_(declarations|decls)|(regular|diagnostic)_output_channel|verbos(e|ity)|warning|smtlib2_compliant"
    r"|timeout|memory_max_size|random_seed|auto_config|model|model_validate|well_sorted_check|stats"
    r"|produce_unsat_(cores|assumptions)|unsat_core|(model|model_evaluator|pp)\.\w+"
)
_SEARCH_MODULES = (
    *("smt.", "sat.", "nlsat.", "sls.", "lp.", "nnf.", "pi.", "rewriter.", "tactic.", "parallel."),
    *("combined_solver.", "algebraic.", "ackermannization."),
)
# These change the question, set a limit, or ask for a record of Z3's own search.
_MORE_THAN_SEARCH = (
    r"\b(ignore_int|logic|default_tactic|max_(conflicts|steps|memory)|restart\.max)$"
    r"|proof|drat|dump|_file|\blog"
)
_ONLY_VALUE = {
    **dict.fromkeys(("produce_proofs", "proof", "dump_models"), "false"),
    **dict.fromkeys(("rlimit", "reproducible_resource_limit", "memory_max_alloc_count"), "0"),
    "opt.priority": "lex",
    "type_check": "true",
}

_FRUITLESS_ERROR = (
    r'\(error "line \d+ column \d+: (unknown (constant|sort|parameter|module)|Sort mismatch'
    r"|logic (does not|only) support|logic must be set|the logic has already"
    r"|the parameter '\w+' (was renamed|is deprecated)"
    r"|invalid pop command, argument is greater|invalid assert command, term is not"
    r"|invalid declaration, .* already declared|error setting .* cannot be modified"
    r"|invalid command, ('\(' expected|symbol expected|argument\(s\) missing))"
)

RECURSIVE_DEFINITIONS = ("define-fun-rec", "define-funs-rec")
DECLARATIONS = (
    *(f"{verb}-{what}" for verb in ("declare", "define") for what in ("const", "fun", "sort")),
    *("declare-datatype", "declare-datatypes", *RECURSIVE_DEFINITIONS),
)


def option_name(spelling: str) -> str:
    """Return the name under which Z3 knows an option, however it is spelled."""
    return spelling.removeprefix(":").lower().replace("-", "_")


def is_harmless_option(name: str, value: str) -> bool:
    """Return whether an option affects only what Z3 prints, or how it searches."""
    if name.startswith(_SEARCH_MODULES):
        return not re.search(_MORE_THAN_SEARCH, name)
    return _ONLY_VALUE.get(name) == value or bool(re.fullmatch(_GENERAL_OPTION, name))


def is_integer_logic(logic: str) -> bool:
    """Return whether a numeral is an integer in a logic."""
    return bool(re.fullmatch(r"ALL|(QF_)?(A?(UF)?(BV)?(FP)?(DT)?|S)([LN]IR?A|IDL)", logic))


def is_query(command: str) -> bool:
    """Return whether a command leaves nothing behind for a later `check-sat`."""
    others = ("eval", "echo", "simplify", "apply", "display", "labels", "exit")
    return command.startswith(("get-", "check-sat", "help")) or command in others


def is_undone_by_reset(command: str) -> bool:
    return command in ("push", "pop", "maximize", "minimize", "set-logic") or (
        command.startswith(("assert", "declare-", "define-", "reset-")) and not command.endswith("-tactic")
    )


def is_fruitless_error(command: str, reply: str) -> bool:
    """Return whether a reply is an error that Z3 finds before the command has any effect.

    Not every error is: `(assert false 1)` asserts `false`, and then complains. Datatypes and recursive
    functions are declared before their bodies are read, so no error in them is fruitless.
    """
    piecemeal = command.startswith("declare-datatype") or command in RECURSIVE_DEFINITIONS
    return not piecemeal and reply.startswith("(error") and bool(re.match(_FRUITLESS_ERROR, reply))


def has_numeral_as_name(text: str) -> bool:
    """Return whether a text has a name such as `|-1|`. Whether `-1` then means it depends on an option."""
    return "|-" in text and bool(re.search(r"\|-[0-9]", text))
