import pytest
from grammar_files import Folder
from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.base.errors import InvalidInput
from presburger_udpda.formats.letters import counted_letters, doubt_about, read_word, written
from presburger_udpda.terms.languages.alphabets import Letters, Token, all_letters

KEYWORD_AND_TOKEN = {
    "named.g4": "grammar G; s : 'NUM' NUM 'not in' NL '+' ; KEY : 'NUM' ; NUM : [0-9]+ ; NL : '\\n' ;",
    "plain.g4": "grammar G; s : 'NUM' NUM 'not in' NL '+' ; NUM : [0-9]+ ; NL : '\\n' ;",
    "named.lark": 'start: "NUM" NUM "not in" NL "+"\nKEY: "NUM"\nNUM: /[0-9]+/\nNL: "\\n"',
    "plain.lark": 'start: "NUM" NUM "not in" NL "+"\nNUM: /[0-9]+/\nNL: "\\n"',
}


@pytest.mark.parametrize("name", KEYWORD_AND_TOKEN)
def test_a_keyword_and_the_token_of_that_name_are_told_apart(tmp_path, name):
    language = Folder(tmp_path).language(name, KEYWORD_AND_TOKEN[name])
    (rule,) = language.trimmed().rules
    word, alphabet = [item.symbol for item in rule.body], language.alphabet
    assert written(word, alphabet) == r"'NUM' NUM 'not in' '\n' +"
    assert read_word(" 'NUM'\tNUM  'not in' NL '+' ", alphabet) == word
    assert [counted_letters(alphabet, "'NUM'"), counted_letters(alphabet, "NUM")] == word[:2]
    assert "\"'NUM'\"" in doubt_about(alphabet, "NUM")
    assert doubt_about(alphabet, "NL") is None
    with pytest.raises(InvalidInput, match="did you mean 'NUM'"):
        read_word("NUMB", alphabet)


@given(st.lists(st.text("AB'\\ \nn", min_size=1, max_size=3), min_size=1, max_size=6), st.data())
def test_a_printed_word_is_read_back(texts, data):
    tokens = [Token("A"), Token("/A B/"), *(Token(f"T{i}", (text,)) for i, text in enumerate(texts))]
    letters = [Letters(tokens=frozenset([token])) for token in tokens] + [Letters.of("x"), Letters.of("\t")]
    word = data.draw(st.lists(st.sampled_from(letters)))
    assert read_word(written(word, all_letters(letters)), all_letters(letters)) == word
