"""What is known not to change the meaning of a script's assertions. Anything else keeps the engines out."""

import re

_ANY_VALUE = re.compile(
    r"print_(success|warning)|produce_(models|assertions|assignments)|interactive_mode|error_behavior"
    r"|global_(declarations|decls)|(regular|diagnostic)_output_channel|verbos(e|ity)|warning|smtlib2_compliant"
    r"|timeout|memory_max_size|(smt\.|sat\.)?random_seed|nlsat\.seed|model|model_validate|(model|pp)\.\w+"
    r"|(smt\.)?auto_config|smt\.(mbqi|ematching|relevancy|phase_selection|case_split|threads)|parallel\.enable"
    r"|produce_unsat_(cores|assumptions)|unsat_core|(smt|sat)\.core\.minimize"
)
_ONE_VALUE = {
    **dict.fromkeys(("produce_proofs", "proof", "dump_models"), "false"),
    **dict.fromkeys(("rlimit", "reproducible_resource_limit"), "0"),
    "opt.priority": "lex",
    "type_check": "true",
}

LOGIC = re.compile(r"ALL|(QF_)?(A?(UF)?(BV)?(DT)?|S)([LN]IR?A|IDL)")
"""Those in which a numeral is an integer."""

DECLARATION = re.compile(r"(declare|define)-(const|fun|sort)|declare-datatypes?")

QUERY = re.compile(r"get-.*|check-sat.*|eval|echo|simplify|apply|display|labels|help.*|exit")
"""Commands that leave nothing behind for a later `check-sat`."""

UNDONE_BY_RESET = re.compile(
    r"assert.*|(declare|define)-(?!tactic).*|push|pop|m(ax|in)imize|set-logic|reset-.*"
)

FRUITLESS_ERROR = re.compile(
    r'\(error "line \d+ column \d+: (unknown (constant|sort|parameter|module)|Sort mismatch'
    r"|logic (does not|only) support"
    r"|logic must be set|the logic has already|invalid pop command, argument is greater"
    r"|invalid assert command, term is not"
    r"|invalid declaration, .* already declared|error setting .* cannot be modified"
    r"|invalid command, ('\(' expected|symbol expected"
    r"|argument\(s\) missing))"
)
"""Errors that Z3 finds before a command has any effect. Others need not be: `(assert false 1)` asserts."""

PIECEMEAL = re.compile(r"declare-datatypes?|define-funs?-rec")
"""Commands that declare names before their bodies are read, so that no error in them is fruitless."""

NUMERAL_AS_NAME = re.compile(r"\|-[0-9]")
"""Whether `-1` is a number or this name depends on an option."""


def option_name(spelling: str) -> str:
    return spelling.removeprefix(":").lower().replace("-", "_")


def is_harmless_option(name: str, value: str) -> bool:
    return bool(_ANY_VALUE.fullmatch(name)) or _ONE_VALUE.get(name) == value
