"""Is one pattern inside another? udpda beside Z3's theory of strings and greenery's automata."""

import sys
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

from .regular import as_smtlib
from .report import cell, header, line
from .tools import SMALL_SPEC, Measurement, check, measure, require_agreement, setup, solve_script

_GREENERY = """
import sys, greenery
left, right = (greenery.parse(text).to_fsm() for text in sys.argv[1:])
print("holds" if left <= right else "fails")
"""
_BYTE = "(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])"
_HEX = "[0-9a-f]"
_NUMBER = "(0|[1-9][0-9]*)"
_LABEL = "[a-z0-9]([a-z0-9\\-]{0,61}[a-z0-9])?"
_DATE = "[0-9]{4}-((0[13578]|1[02])-(0[1-9]|[12][0-9]|3[01])|(0[469]|11)-(0[1-9]|[12][0-9]|30)|02-[0-2][0-9])"

PAIRS = {
    "IPv4 in dotted digits": (f"{_BYTE}(\\.{_BYTE}){{3}}", "[0-9]{1,3}(\\.[0-9]{1,3}){3}"),
    "dates by month in dates by field": (_DATE, "[0-9]{4}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])"),
    "UUID 4 in UUID": (
        f"{_HEX}{{8}}-{_HEX}{{4}}-4{_HEX}{{3}}-[89ab]{_HEX}{{3}}-{_HEX}{{12}}",
        f"{_HEX}{{8}}(-{_HEX}{{4}}){{3}}-{_HEX}{{12}}",
    ),
    "loose versions in strict ones": ("[0-9]+\\.[0-9]+\\.[0-9]+", f"{_NUMBER}(\\.{_NUMBER}){{2}}"),
    "host names in short labels": (f"{_LABEL}(\\.{_LABEL})*", "[a-z0-9\\-]{1,63}(\\.[a-z0-9\\-]{1,63})*"),
    "addresses in 253 characters": ("[a-z]{1,64}@[a-z]{1,180}\\.[a-z]{2,8}", "[a-z@.]{0,253}"),
    "an a at 16 from the end, in one at 12 to 20": ("[ab]*a[ab]{15}", "[ab]*a[ab]{11,19}"),
    "escaped text of 2,000 in any escaped text": ("([a-z]|%[0-9]{2}){1,2000}", "([a-z0-9]|%[0-9])+"),
    "multiples of 6 in binary, in those of 3": ("1(01*0)*1(0|1(01*0)*1)*0", "(0|1(01*0)*1)*"),
}
"""Each asks whether every string of the first pattern is one of the second."""


def _greenery(left: str, right: str, limit: float) -> Measurement:
    run = measure([sys.executable, "-c", _GREENERY, left, right], limit)
    return Measurement(run.output.strip() or None, run.seconds, run.mebibytes)


def table(seed: int, folder: Path, limit: float) -> Iterator[str]:
    """Yield the lines of the table. Each time is of a whole process. The pairs do not depend on the seed."""
    has_greenery = setup.peers and find_spec("greenery") is not None
    if setup.peers and not has_greenery:
        yield "greenery is skipped, as it is not installed.\n"
    yield header("inclusion", "answer", "udpda", "Z3", "greenery")
    yield line("start-up alone", "–", cell(check(SMALL_SPEC, folder, limit), limit), "–", "–")
    setup.pairs.clear()
    for name, (left, right) in PAIRS.items():
        ours = check(f'check words(regex("{left}")) subset words(regex("{right}"))', folder, limit)
        z3 = None
        if setup.peers and (script := as_smtlib(f'check empty words(regex("{left}"), ~regex("{right}"))')):
            (folder / "pair.smt2").write_text(script, "utf-8")
            z3 = solve_script("z3", folder / "pair.smt2", limit)
        greenery = _greenery(left, right, limit) if has_greenery else None
        require_agreement(name, *filter(None, (ours, z3, greenery)))
        yield line(name, ours.answer or "–", *(cell(found, limit) for found in (ours, z3, greenery)))
