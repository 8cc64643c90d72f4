"""For each reader of users' text, a function that raises only if the reader has a fault, and its seeds."""

import json
import re
import warnings
from contextlib import suppress
from functools import cache, partial
from pathlib import Path

from checker.proving import complaint
from checker.test_files import SAVED
from formats.grammars.test_every_format import SAMPLES
from formats.patterns.matching import assert_agrees, words
from formats.test_jflap import VERSION_8_GRAMMAR, VERSION_8_PDA, expression
from helpers import ROOT
from z3_proxy.test_verifiers import PRELUDE

from presburger_udpda.base.errors import InvalidInput, Undecided
from presburger_udpda.editor.findings import read as read_in_editor
from presburger_udpda.formats.dimacs import read_cnf
from presburger_udpda.formats.loading import load
from presburger_udpda.formats.patterns import pattern_language
from presburger_udpda.render.reports import Report, reported
from presburger_udpda.solve.answers import answer
from presburger_udpda.solve.routes import DIRECT, Route, members
from presburger_udpda.syntax.parsing.source import SpecError
from presburger_udpda.syntax.spec import parse_spec
from presburger_udpda.z3_proxy import harmless, problems, requests, script, solving

WITHOUT_SOLVERS = Route((*DIRECT.engines, *members("boxes")))  # no signal reaches Z3 or isl
PATTERNS = [
    r"^(?=.{1,9}$)(?:(?!-)[a-z0-9-]{1,3}(?<!-)\.)*[^A]?",
    r"(1[0-2]|a|)\.?\b\n?$",
    r"[\-\]\t-\x41]{0}\0",
]
FOLDER = Path("fuzz")  # where the text is saved for a reader that takes a file


def read_spec(text):
    """Return the statements, or none if the spec is refused with a place."""
    try:
        return parse_spec(text, "f", str(ROOT / "examples")).statements
    except SpecError as error:
        assert re.match(r"f:\d+:\d+: error:  *\S", str(error))
        return []


def spec(text):
    read_spec(text)
    read_in_editor(text, str(ROOT / "examples" / "f.unary"))


def answers(text):
    """Witnesses are confirmed on the way, so a wrong one raises too."""
    for statement in read_spec(text):
        with suppress(Undecided):
            if (outcome := answer(statement.question, WITHOUT_SOLVERS)).verdict != "invalid":
                json.dumps(reported(Report, statement, outcome).to_json())


def loaded(extension, text):
    (path := FOLDER / f"input.{extension}").write_text(text, "utf-8")
    start = "root" if "root" in text and extension != "jff" else None
    with suppress(InvalidInput):
        load(str(path), path.name, lengths=True, count=None, start=start, empty_stack=False)


def pattern(dialect, text):
    """A pattern that is read has the words of Python's `re`. Its peer `regress` can abort, and is left out."""
    with warnings.catch_warnings(action="ignore"), suppress(InvalidInput):
        pattern_language(text, dialect)
        if dialect == "python":
            assert_agrees(text, dialect, words("aA1-\né", 2))


def cnf(text):
    def error(offset, message):
        assert 0 <= offset <= len(text)
        return InvalidInput(message)

    with suppress(InvalidInput):
        assert all(all(clause) for clause in read_cnf(text, error))


def smtlib(text):
    """Z3's parser gets only declarations and assertions, since other commands can write files."""
    entries = []
    for command in filter(None, script.commands([text.encode().decode("latin-1")])):
        requests.request(command, False)
        if command.name in ("assert", *harmless.DECLARATIONS):
            entries.append(problems.Entry(command.name, command.text))
    with suppress(Undecided):
        solving.read(problems.Problem(tuple(entries)))


@cache
def saved_statements():
    return json.loads(SAVED.read_text("utf-8"))["statements"]


def certificate(text):
    """Whatever is accepted for a saved question has its saved verdict, value and least witness."""
    try:
        question, claimed, proof = json.loads(text)
    except (ValueError, TypeError, RecursionError):
        return
    if complaint(question, claimed, proof) is None:
        for right in (each["answer"] for each in saved_statements() if each["question"] == question):
            assert claimed["verdict"] == right["verdict"] and claimed.get("rows") == right.get("rows")
            if re.fullmatch(r"\d+", claimed.get("value", "")) and re.fullmatch(r"\d+", right["value"]):
                assert claimed["value"] == right["value"]
            if claimed.get("least") and right.get("least"):
                assert claimed["witness"] == right["witness"]


def _examples(extension):
    return [path.read_text("utf-8") for path in sorted((ROOT / "examples").glob(f"*.{extension}"))]


def _documented(language):
    manual = "".join(path.read_text("utf-8") for path in sorted((ROOT / "docs").glob("*.md")))
    return re.findall(rf"^```{language}\b.*?\n(.*?)^```", manual, re.MULTILINE | re.DOTALL)


def _small_statements():
    """Return each documented statement that has only small numbers, after the definitions before it."""
    for text in _documented("unary"):
        definitions = ""
        for part in re.split(r"^(?=[a-z]+ )", re.sub(r" +# .*|^#.*", "", text, flags=re.M), flags=re.M):
            if not part.startswith(("check", "show")):
                definitions += part
            elif not re.search(r"\d{4}|\d\^\d", definitions + part):
                yield definitions + part


TARGETS = {
    "spec": (spec, [*_examples("unary"), *_documented("unary")]),
    "answers": (answers, list(_small_statements())),
    **{extension: (partial(loaded, extension), [text]) for extension, text in SAMPLES.items()},
    "jff": (partial(loaded, "jff"), [*_examples("jff"), VERSION_8_PDA, VERSION_8_GRAMMAR, expression("(a+!)*b")]),
    "regex": (partial(pattern, "python"), [r"(?i:a\b)[^\d-]{1,2}?(?<!x)|(?P<n>\x41$)+", *PATTERNS]),
    "pattern": (partial(pattern, "ecma"), [r"^(?<n>\p{Lu}|\u{e9})[\w-]{2,}(?<=a+)\B", *PATTERNS]),
    "cnf": (cnf, ["c note\np cnf 3 2\n1 -2 0\n3\n-1 0\n%\n"]),
    "smt2": (smtlib, [*_examples("smt2"), PRELUDE]),
    "certificate": (certificate, [json.dumps([s["question"], s["answer"], s["proof"]]) for s in saved_statements()]),
}  # fmt: skip
