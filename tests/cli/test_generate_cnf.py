"""`udpda generate cnf`."""

import pytest
from helpers import check_json, udpda

from presburger_udpda.formats.dimacs import read_cnf
from presburger_udpda.syntax.parsing.source import Source, SpecError


def read(text):
    return read_cnf(text, Source("f.cnf", text).error)


@pytest.mark.parametrize(
    "text",
    [
        "c a comment\np cnf 3 2\n1 -2 0\n2 3 0\n",
        "p  cnf 3  2 \n 1\t-2\n0 2\nc between\n3 0\n%\n0\n",
        "1 -2 0 +2 3",
    ],
)
def test_dimacs_as_it_is_written(text):
    assert read(text) == [[1, -2], [2, 3]]


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("", "1:1: error: there is no formula"),
        ("p wcnf 1 1\n1 0", "1:1: error: the header is"),
        ("1 0\np cnf 1 1", "2:1: error: the header is"),
        ("p cnf 2 1\n1 x 0", "2:3: error: expected a literal"),
        ("p cnf 2 1\n1 -3 0", "2:3: error: the header declares only 2 variables"),
        ("c cut short\np cnf 2 5\n1 0", "2:9: error: the header declares 5 clauses, but the file has 1"),
    ],
)
def test_bad_dimacs_is_reported_at_its_place(text, complaint):
    with pytest.raises(SpecError, match=f"f.cnf:{complaint}"):
        read(text)


def test_a_formula_pipes_into_check(tmp_path):
    file = tmp_path / "f.cnf"
    file.write_bytes("p cnf 9 3\r\n-4 0\r\n4 7 0\r\n-7 9 0\r\n".encode("utf-16"))
    status, (result,) = check_json(udpda("generate", "cnf", file, "--as", "grammar").stdout)
    assert (status, result["witness"]) == (1, {"n": "16"})  # 0, 1 and 1 modulo 2, 3 and 5
    assert check_json(udpda("generate", "cnf", "-", input="1 0 -1 0").stdout)[0] == 0
    assert check_json(udpda("generate", "cnf", "--seed", "2", "--size", "15", "--as", "pda").stdout)[0] == 1


def test_a_file_goes_with_no_random_option():
    done = udpda("generate", "cnf", "-", "--size", "4", input="1 0")
    assert done.returncode == 2
    assert "--size is for a random formula" in done.stderr


@pytest.mark.parametrize(
    ("arguments", "option"),
    [
        ("subset-sum --weights 1,2 --target 3 --not-planted", "--not-planted"),
        ("and-or 0 1 --size 3", "--size"),
    ],
)
def test_an_option_for_a_random_instance_is_not_ignored_in_silence(arguments, option):
    done = udpda("generate", *arguments.split())
    assert (done.returncode, f"warning: {option}" in done.stderr, "check" in done.stdout) == (0, True, True)
