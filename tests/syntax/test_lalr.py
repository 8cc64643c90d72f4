"""Our runner of the parse tables, against Lark's own."""

import pytest
from helpers import ROOT
from lark import Lark
from lark import Token as LarkToken

from presburger_udpda.formats.parsers import grammar_text
from presburger_udpda.syntax.parsing import lalr
from presburger_udpda.syntax.parsing.lexer import Lexer
from presburger_udpda.syntax.parsing.source import Source


def shape(branch):
    return (
        (branch.type, str(branch)) if isinstance(branch, str) else [branch.data, *map(shape, branch.children)]
    )


def test_the_examples_get_the_trees_of_lark():
    lark = Lark(
        grammar_text("unary"), parser="lalr", lexer="basic", keep_all_tokens=True, maybe_placeholders=False
    )
    for path in ROOT.glob("examples/*.unary"):
        ours, theirs = lalr.Parse(), lark.parse_interactive("")
        for token in Lexer(
            Source("", path.read_text("utf-8")), lalr.tables().terminals, ours.choices
        ).tokens():
            assert set(ours.choices()) == set(theirs.choices())
            ours.feed(token)
            theirs.feed_token(LarkToken(token.type, str(token)))
        assert shape(ours.finish(0)) == shape(theirs.feed_token(LarkToken("$END", "")))


@pytest.mark.parametrize("damage", [lambda data: data[:99], lambda data: data.replace(b"start:", b"begin:")])
def test_a_damaged_or_stale_cache_is_made_again(damage, monkeypatch, tmp_path):
    made, calls = lalr.tables(), []
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.setattr(lalr, "_made_by_lark", lambda _: calls.append(1) or made)
    fresh = lalr.tables.__wrapped__
    assert (fresh(), fresh(), len(calls)) == (made, made, 1)
    (path,) = tmp_path.glob("*/unary-tables-*")
    path.write_bytes(damage(path.read_bytes()))
    assert (fresh(), len(calls)) == (made, 2)
