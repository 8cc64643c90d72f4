import re

import pytest
from grammar_files import RULES, Folder, grammars, meaning, spelled, words_of
from hypothesis import given
from hypothesis import strategies as st

FORMATS = ["abnf", "gbnf", "lark", "g4"]
SAMPLES = {
    "abnf": 'root = 1*3("é" / %x41-5A) [b] ; note\nb = *DIGIT %s"x"\nb =/ 0<prose>\n',
    "gbnf": 'root ::= ("é" | [^a-z\\n]){1,3} b? # note\nb ::= .* "\\x41" |\n  root\nc ::= <t>\n',
    "lark": 'root: ("é" | A)~1..3 [t{b}] // note\n?b: /x/i -> c\n  | "a".."z"\nt{x}: x+\nA.2: "a" INT\n%import common.INT\n%ignore " "\n%declare D\n',
    "g4": "grammar G; options { a = b; } tokens { T }\nroot[int x] : ('é' | ~A)+? y=b {f(\"}\");} # L ; // note\nb : . EOF ;\nA : [a-z] '\\n' -> skip ;\n",
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return Folder(tmp_path_factory.mktemp("grammars"))


@given(grammars, st.sampled_from(RULES))
def test_each_format_means_what_the_rules_say(folder, grammar, start):
    expected = meaning(grammar, 4)[start]
    for extension in FORMATS:
        assert words_of(folder.language(f"g.{extension}", spelled(grammar, extension), start), 4) == expected


@pytest.mark.parametrize("extension", FORMATS)
@pytest.mark.parametrize(
    ("encoding", "line_end"), [("utf-8-sig", "\r\n"), ("utf-16", "\r"), ("cp1252", "\n"), ("utf-8", "\u2028")]
)
def test_files_as_people_save_them(folder, extension, encoding, line_end):
    plain = folder.language(f"g.{extension}", SAMPLES[extension], "root")
    saved = SAMPLES[extension].replace("\n", line_end).encode(encoding)
    assert folder.language(f"G.{extension.upper()}", saved, "root").trimmed().rules == plain.trimmed().rules


@pytest.mark.parametrize("extension", FORMATS)
@given(st.data())
def test_a_damaged_file_is_read_or_refused_with_a_place(folder, extension, data):
    text = SAMPLES[extension]
    for _ in range(data.draw(st.integers(1, 3))):
        at, source = (data.draw(st.integers(0, len(text))) for _ in range(2))
        cut, pasted = (data.draw(st.integers(0, 6)) for _ in range(2))
        text = text[:at] + text[source : source + pasted] + text[at + cut :]
    error = folder.error(f"g.{extension}", text, "root")
    assert error is None or re.match(rf"g\.{extension}:\d+:\d+: |there is no rule 'root'", error)


@pytest.mark.parametrize("extension", FORMATS)
def test_deep_nesting(folder, extension):
    depth = 3000
    text = spelled(("a", "a", "a"), extension)
    text = re.sub("(%s)?[\"']a[\"']", lambda found: "(" * depth + found[0] + ")" * depth, text, count=1)
    if error := folder.error(f"g.{extension}", text, "root"):
        assert error == "g.lark:1:1: this is nested too deeply for Lark"
    else:
        assert folder.words(f"g.{extension}", text, "root") == {"a"}
