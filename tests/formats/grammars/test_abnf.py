import pytest
from grammar_files import Folder, words_of

from presburger_udpda.terms.languages.alphabets import Letters


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('a = "x1"', {"x1", "X1"}),
        ('a = %s"xY" / %I"z" / ""', {"xY", "z", "Z", ""}),
        ('a = "\\" ";" ; a comment = "', {"\\;"}),
        ("a = %x41.42 / %d48-50 / %B1000011", {"AB", "0", "1", "2", "C"}),
        ('a = 2"0" *1"1" 0"2"', {"00", "001"}),
        ('a = 5*"0" / ["1" / "2"]', {"00000", "000000", "", "1", "2"}),
        ('a = B\nb = "1"\nB =/ "2"\nA =/ "3"', {"1", "2", "3"}),
        ('   a = "1"\n\n      ; why\n       / b\n b\n  = "2"', {"1", "2"}),
        ("a = BIT CRLF", {"0\r\n", "1\r\n"}),
        ("a = HEXDIG", set("0123456789abcdefABCDEF")),
        ('a = bit\nBIT = "7"', {"7"}),
        ('a = bit\nBIT =/ "7"', {"0", "1", "7"}),
        ('a = "1" 0<prose>\nb = <prose>', {"1"}),
        ('a = "1" / b <prose>\nb = "2" b', {"1"}),
        ('a = b\nb = "1"\nB  =  "1" ; again', {"1"}),
        ('a = "é"', {"é"}),
        (
            '   a = "1"\n\nDoe, et al.   Informational   [Page 7]\n\f\nRFC 1   On a   May 2005\n\n    / "2"',
            {"1", "2"},
        ),
        ('a = "1"\n  Doe   [Page 7]\n\fInternet-Draft   On a   May 2005\nb = "2"\nDoe   [Page 8]', {"1"}),
        ('a = "1"\n / "2" ; see [Page 7]\n / "3"', {"1", "2", "3"}),
    ],
)
def test_words(folder, text, words):
    assert folder.words("g.abnf", text) == words


def test_white_space_that_folds(folder):
    assert folder.words("g.abnf", "a = LWSP", bound=1) == {"", " ", "\t"}
    assert {"\r\n ", "\r\n\r"} & folder.words("g.abnf", "a = LWSP", bound=3) == {"\r\n "}


def test_counts_and_ranges_stay_symbolic(folder):
    (rule,) = folder.language("g.abnf", f"a = 3*{10**30}%x80-FFFFFFFF").trimmed().rules
    assert rule.body == ((Letters.between((0x80, 0x10FFFF)), 3, 10**30),)


def test_the_start_ignores_case(folder):
    assert words_of(folder.language("g.abnf", 'a = "1"\nDate-Time = "2"', "date-TIME")) == {("2",)}
    assert folder.error("g.abnf", 'date-time = "2"', "datetime").endswith("did you mean 'date-time'?")


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("a = 1*DIGITS", "1:7: there is no rule 'DIGITS'; did you mean 'DIGIT'?"),
        ('a = "x" b\nb = <any\n  text>', "2:5: the prose <any text> has no definite words"),
        ('a = ("x"\nb = "y"', "1:5: this '(' is never closed"),
        ('a = "x" | "y"', "1:9: unexpected '|'; alternatives are separated by '/'"),
        ('a = "x\nb = "y"', "1:5: unexpected '\"'; a string ends on its line"),
        ('a = "x" /\n', "1:10: unexpected end of file; expected an element"),
        ('a = 3*2"x"', "1:5: the greatest count"),
        ("a = %x39-30", "1:5: this range ends before it begins"),
        ("a = %d1F", "1:5: %d takes decimal digits"),
        ("a = %x110000", "1:5: this is past the last code point"),
        ('a = 1#"x"', "1:5: HTTP's '#'"),
        ('a = "x"\nA = "y"', "2:1: 'A' is already defined on line 1"),
        ('a = "x" b\n  =/ "y"', "1:9: an '=' follows 'b'"),
        ('a = "x"\n  =/ "y"', "2:3: unexpected '=/'; each rule"),
        ("; nothing", "1:1: there are no rules here"),
    ],
)
def test_mistakes(folder, text, error):
    assert folder.error("g.abnf", text).startswith(f"g.abnf:{error}")


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ('a = "x"\nb = elsewhere', "2:5: there is no rule 'elsewhere'"),
        ('a = "x"\nb = OWS', "2:5: there is no rule 'OWS'; if it is from another RFC"),
        ('token = "x"\nb = token68', "2:5: there is no rule 'token68'; if it is from another RFC"),
        ('token = "x"\nb = tokne', "2:5: there is no rule 'tokne'; did you mean 'token'?"),
        (b'a = "\xe9" ; \xe9', "1:5: the file is not UTF-8"),
        ('a =/ "x"', "1:1: '=/' adds to 'a', which has no rule here"),
        ('b = "x"\na = "y"\nb / "z"', "3:1: this line continues the rule 'a'"),
    ],
)
def test_warnings(folder, text, warning):
    (found,) = folder.warnings("g.abnf", text)
    assert found.startswith(f"g.abnf:{warning}")
