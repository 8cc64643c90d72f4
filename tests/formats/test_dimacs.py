import pytest

from presburger_udpda.formats.dimacs import read_cnf


def read(text):
    return read_cnf(text, lambda offset, message: ValueError(f"{offset}: {message}"))


@pytest.mark.parametrize("text", ["1 -2 0\n3", "1\n-2 0 3 0\n%\n0\n", "p cnf 3 2\nc note\n1 -2 0\n3\n"])
def test_the_forms_of_one_formula(text):
    assert read(text) == [[1, -2], [3]]


@pytest.mark.parametrize(
    ("text", "error"),
    [("1 2\n-1 3\n", "0: these lines would be one clause"), ("1 0\n% note\n2 0", "11: this comes after")],
)
def test_no_clause_is_merged_or_dropped(text, error):
    with pytest.raises(ValueError, match=error):
        read(text)
