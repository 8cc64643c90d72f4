"""Each command that takes a set by name takes one that has to be computed first, too."""

import pytest

from presburger_udpda import Spec
from presburger_udpda.cli.commands import run
from presburger_udpda.portfolio.workers.worker import kill_all

SETS = {
    "{k*k for k in [1, 3]}": [1, 4, 9],
    "{x in [0, 7]: x mod 3 == 1}": [1, 4, 7],
    "[6, max(~star({3, 5}))]": [6, 7],
    "{sum(k for k in [1, 3])}": [6],
    '{1, count(words(regex("[ab]{2}")))}': [1, 4],
}
BAD = "let Fine = N\nlet A = {12 div (k - 3) for k in [1, 5]}\n"


@pytest.fixture
def command(tmp_path, monkeypatch, capfd):
    def call(text, name, *arguments):
        (tmp_path / "s.unary").write_text(text)
        return run([name, "s.unary", *arguments]), *capfd.readouterr()

    monkeypatch.chdir(tmp_path)
    yield call
    kill_all()


@pytest.mark.parametrize(("expression", "members"), SETS.items())
def test_the_members_are_listed_and_sampled(command, expression, members):
    def printed(*arguments):
        status, output, _ = command(f"let A = {expression}", *arguments)
        assert status == 0
        return sorted(output.split())

    assert printed("convert", "A", "--to", "list") == printed("sample", "numerals(A)") == [*map(str, members)]
    assert printed("sample", "A") == printed("sample", 'regex("a*"), A') == ["a" * n for n in members]


@pytest.mark.parametrize(
    "arguments", [("convert", "A", "--to", "list"), ("plot", "Fine", "A"), ("sample", "A")]
)
def test_a_case_that_is_an_error_is_bad_input_at_its_place(command, arguments):
    status, output, errors = command(BAD, *arguments)
    assert (status, output) == (2, "")
    assert errors.startswith("s.unary:2:13: error: division by zero, where k = 3\n")


def test_a_member_of_a_grammar_over_a_computed_set_is_explained(command):
    text = 'let A = {k*k for k in [1, 3]}\ngrammar G { S -> "x" A }\ncheck G subset 2*N'
    status, output, _ = command(text, "check", "--explain")
    assert status == 1 and "\n    5 is in " in output and "no evidence" not in output


@pytest.mark.parametrize("use", [list, lambda a: a.convert("list"), lambda a: a.min()])
def test_in_python_it_is_a_value_error(use):
    with pytest.raises(ValueError, match="division by zero, where k = 3"):
        use(Spec(BAD)["A"])
