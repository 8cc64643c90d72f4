"""All the errors of a spec are reported, and none that only follows from another."""

import re

import pytest
from helpers import spec, udpda
from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda import Spec, SpecError
from presburger_udpda.syntax.parsing.source import Source
from presburger_udpda.syntax.spec import Reading


def places(text):
    try:
        spec(text)
    except SpecError as error:
        return re.findall(r"^test.unary:(\d+:\d+): error", str(error), re.MULTILINE)
    return []


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("check 1 in\ncheck 2 in Q\nshow 3 /", ["2:1", "2:12", "3:8"]),
        ("show Q check 1 / 2 show R", ["1:6", "1:16", "1:25"]),
        ("let A = (1 +\nlet B = A + 1\ncheck B == Q\ncheck Q == B", ["2:1", "4:7"]),
        ("let A = {1, 2\ncheck A == A\nshow Q", ["1:9", "3:6"]),
        ("let A = Q\nlet f(x) = x in A\ncheck f(1)\ngrammar G { S -> a^A }\nshow G", ["1:9"]),
        ("lett A = 1\nlett B = 2\nC = 3\nshow A + B + C", ["1:1", "2:1", "3:1"]),
        ("let A = 1\nchek A == 1\ncheck A", ["2:1", "3:7"]),
        ("check 2*N\n  subst N\nshow Q", ["2:3", "3:6"]),
        ("let check = 3\nshow Q", ["1:5", "2:6"]),
        ("let A = show + 1\nshow A", ["1:9"]),
        ("grammar G {\n  S -> a @\n  show -> a check\n}\nshow G + Q\nshow Q", ["2:10", "6:6"]),
        ("grammar G {\n  show % -> eps\n}\nshow G", ["2:8"]),
        ("pda P {\nstart let\nlet, a -> let\nlet, a, $ -> let, $\n}\nshow P", ["3:1"]),
        ("grammar G {\n  S -> a\ncheck G == 1\nshow Q", ["3:7", "4:6"]),
        ('let W = "abc\ncheck W == W # show Q\nshow "check" ++', ["1:9", "3:16"]),
        ("check forall x in N: x in Q\ncheck x == 1", ["1:27", "2:7"]),
        (
            "let f(x) = x * x\ncheck forall y in N: f(y) > 0\ncheck forall y in N: f(y) > 1\ncheck f(2) == 4",
            ["1:14"],
        ),
        ("let A = 1 +\nlet A = 2\nlet A = 3\ncheck A", ["2:1", "3:5", "4:7"]),
        (
            "grammar G { S -> (a | }\ngrammar H { S -> G* G.S }\ncheck exists w in words(G.S, H): length(w) > 0\nshow Q",
            ["1:23", "4:6"],
        ),
        ("@ let A = 1\nshow A show Q", ["1:1", "2:13"]),
    ],
)
def test_each_error_once(text, expected):
    assert places(text) == expected


def test_the_attributes_are_those_of_the_first_error():
    with pytest.raises(SpecError) as caught:
        Spec("\nshow Q\nshow (")
    assert (caught.value.file, caught.value.line, caught.value.column) == ("<string>", 2, 6)
    assert str(caught.value).count(": error: ") == 2


def test_the_command_lists_them_and_solves_nothing():
    done = udpda("check", "-", input="show 1\nshow Q\nshow (")
    assert (done.returncode, done.stdout, done.stderr.count(": error: ")) == (2, "", 2)


def test_a_flood_of_errors_is_cut_short():
    assert len(places("show @\n" * 1000)) == 100


STATEMENTS = [
    "let A = 2*N | {1, 3}",
    "let f(x) = x in A",
    "grammar G {\n  S -> a S a | show\n  show -> eps\n}",
    "pda P {\n  start let\n  let, a, $ -> let, $\n}",
    "check forall x in [0, 5]:\n  f(x) or x in G",
    "show max P & A",
]


@given(st.sets(st.sampled_from(range(len(STATEMENTS)))), st.data())
def test_one_error_for_each_spoilt_statement(spoilt, data):
    parts = list(STATEMENTS)
    for index in sorted(spoilt):
        gaps = [match.start() for match in re.finditer(" ", parts[index])][1:]
        at = data.draw(st.sampled_from(gaps))
        parts[index] = f"{parts[index][:at]} {data.draw(st.sampled_from('@%/'))}{parts[index][at:]}"
    assert len(places("\n".join(parts))) == len(spoilt)


@given(
    st.lists(
        st.sampled_from([*re.findall(r"\w+|\S|\n", " ".join(STATEMENTS)), "chek", '"', "#", "∀"]), max_size=40
    )
)
def test_any_text_is_read_to_its_end(words):
    text = " ".join(words).replace("\n ", "\n") + "\nshow 12345"
    if not text.lstrip().startswith("("):
        reading = Reading(Source("", text), "", {})
        assert [statement.text for statement in reading.statements.values()][-1] == "show 12345"
