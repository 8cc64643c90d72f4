import pytest
from grammar_files import Folder

from presburger_udpda.terms.languages.alphabets import ANY_CHARACTER, Letters


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('root ::= "ab"{2} | "c"?', {"abab", "c", ""}),
        ('root ::= "a"{ 5, } "b"{0}', {"aaaaa", "aaaaaa"}),
        ('root ::= "a"{2}{1,2}', {"aa", "aaaa"}),
        ('# first\n\nroot ::= # here\n  "a" | # there\n\n  b_c-1 # "x"\nb_c-1 ::= | "#"', {"a", "", "#"}),
        ('root ::= (\n "a" # )\n ?\n | "b"\n "c"\n) "d"', {"ad", "d", "bcd"}),
        (r'root ::= "\x41\u00e9\n\"\\"', {'Aé\n"\\'}),
        (r"root ::= [a-c\]^-]", set("abc]^-")),
        (r'root ::= [-"\x30-\x32#]', set('-"012#')),
        (r"root ::= [^\x00-\xFD]", {"þ", "ÿ"}),
        ('root ::= "a" |\n', {"a", ""}),
        ('root ::= "a"\nother ::= <think> !<[12]>*', {"a"}),
        ('root ::= "a"\nroot ::= "b" []', {"b"}),
    ],
)
def test_words(folder, text, words):
    assert folder.words("g.gbnf", text) == words


def test_a_letter_is_a_code_point(folder):
    (rule,) = folder.language("g.gbnf", 'root ::= "😀\u2028" . [ぁ-ゟ]\n').trimmed().rules
    expected = [Letters.of("😀"), Letters.of("\u2028"), ANY_CHARACTER, Letters.between((0x3041, 0x309F))]
    assert [item.symbol for item in rule.body] == expected


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ('root ::= valeu\nvalue ::= "a"', "1:10: there is no rule 'valeu'; did you mean 'value'?"),
        ('root ::= "a"\n  | "b"', "2:3: unexpected '|'; a line end closes a rule"),
        ('root ::= "a\nb ::= "c"\n', '1:10: this " is not closed on its line'),
        ('root ::= ("a"\nb ::= "c"\n', "1:10: this '(' is never closed"),
        (r'root ::= "a" [\d]', r"1:15: unknown escape \d"),
        (r'root ::= "\U00110000"', "1:11: this is past the last code point"),
        ('root ::= "a"{3,2}', "1:13: the greatest count"),
        ('root ::= "a"{,2}', "1:13: unexpected '{'"),
        ('root ::= "a" <think>?', "1:14: the text of the token <think> depends on the model"),
    ],
)
def test_mistakes(folder, text, error):
    assert folder.error("g.gbnf", text).startswith(f"g.gbnf:{error}")


def test_a_file_without_root_needs_a_start(folder):
    assert folder.error("g.gbnf", 'a ::= "x"').endswith('from "a"')
    assert folder.words("g.gbnf", 'a ::= "x"', "a") == {"x"}


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ('root ::= "a"{0,3000}', "1:13: llama.cpp takes a greatest count above 2000 as no limit"),
        ('root ::= "a"{2001}', "1:13: llama.cpp refuses a least count"),
        ('root ::= ("a"{0,50}){40}', "1:21: llama.cpp refuses this: it would make 2040 rules"),
        ('root ::= "a"{50}{41}', "1:17: llama.cpp refuses this: it would make 2050 rules"),
        ('root ::= a_b a_b\na_b ::= "a"', "1:10: llama.cpp refuses '_' in a name"),
        ('\ufeffroot ::= "a"', "1:1: this file is saved with a byte-order mark"),
        (b'root ::= "\xe9"', "1:1: this file is saved as Windows-1252"),
        ('root ::= "\xa0"\xa0"b" #\xa0', "1:13: llama.cpp refuses the blank U+00A0"),
        ('root ::= ""*', "1:12: llama.cpp refuses to repeat what is empty"),
        ('root ::= "a\r\nb"\r\n', "1:10: llama.cpp keeps the CR"),
        ('root ::= "a"{1,\n2}', "1:13: llama.cpp refuses a line end in a count"),
        ('root ::= "-"? (root "+")? "x"', "1:1: llama.cpp refuses left recursion, and 'root'"),
        ('root ::= ws*\nws ::= | " "', "1:12: llama.cpp refuses left recursion, and the repeated part"),
        ("root ::= " + "(" * 257 + '"a"' + ")" * 257, "1:267: llama.cpp refuses more than 256 nested"),
        ("root ::= [a-z+-*]", "1:10: a range here ends before it begins"),
    ],
)
def test_warnings_about_llama_cpp(folder, text, warning):
    (found,) = folder.warnings("g.gbnf", text)
    assert found.startswith(f"g.gbnf:{warning}")


def test_what_is_just_within_the_limits_draws_no_warning(folder):
    assert not folder.warnings("g.gbnf", 'root ::= "_"{0,2000} ("a"{50}){50} ("b"{0,49}){40} root? # _\r\n')
