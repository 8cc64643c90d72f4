"""JFLAP files."""

import re

import pytest
from helpers import ROOT, below
from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.base.errors import InvalidInput
from presburger_udpda.formats import jflap
from presburger_udpda.formats.jflap.symbols import split


def machine(kind, moves, finals=(1,), initial="<initial/>"):
    states = "".join(
        f'<state id="{i}" name="q{i}">{initial * (i == 0)}{"<final/>" * (i in finals)}</state>'
        for i in range(3)
    )
    tags = ("from", "to", "read", "pop", "push")
    rows = (
        "".join(f"<{tag}>{text}</{tag}>" for tag, text in zip(tags, move, strict=False)) for move in moves
    )
    body = states + "".join(f"<transition>{row}</transition>" for row in rows)
    return f"<structure><type>{kind}</type><automaton>{body}</automaton></structure>"


def grammar(*rules):
    rows = "".join(
        f"<production><left>{left}</left><right>{right}</right></production>" for left, right in rules
    )
    return f"<structure><type>grammar</type>{rows}</structure>"


def expression(text):
    return f"<structure><type>re</type><expression>{text}</expression></structure>"


def nested(kind, **parts):
    inner = "".join(f'<structure type="{name}">{body}</structure>' for name, body in parts.items())
    return f'<structure type="editor_panel"><structure type="{kind}">{inner}</structure></structure>'


def symbols(*names):
    return "".join(f"<symbol>{name}</symbol>" for name in names)


Q0, Q1 = "<name>q0</name><id>0</id>", "<name>q1</name><id>1</id>"
VERSION_8_PDA = nested(
    "pda",
    input_alph=symbols("if", "x"),
    stack_alph=symbols("$", "A1"),
    BOS_symbol="<value>$</value>",
    state_set=f"<state>{Q0}</state><state>{Q1}</state>",
    start_state=f"<state>{Q0}</state>",
    final_states=f"<state>{Q1}</state>",
    transition_set=f"<transition><input>ifx</input><pop>$</pop><push>A1A1</push><from>{Q0}</from><to>{Q1}</to></transition>"
    f"<transition><input>x</input><pop>A1</pop><push/><from>{Q1}</from><to>{Q1}</to></transition>",
)
VERSION_8_GRAMMAR = nested(
    "grammar",
    terminal_alph=symbols("a"),
    variable_alph=symbols("B", "S"),
    start_var="<value>S</value>",
    production_set="<production><rhs>aa</rhs><lhs>B</lhs></production><production><rhs>BBa</rhs><lhs>S</lhs></production>",
)


def grammar_8(variables, terminals, *rules):
    rows = "".join(f"<production><lhs>{lhs}</lhs><rhs>{rhs}</rhs></production>" for lhs, rhs in rules)
    return nested(
        "grammar",
        terminal_alph=symbols(*terminals),
        variable_alph=symbols(*variables),
        start_var=f"<value>{variables[0]}</value>",
        production_set=rows,
    )


NORMAL_FORM = grammar_8(
    ["S", "B", "B(a)", "D1", "D10"],
    "a",
    *[("S", "B(a)D10"), ("S", "a"), ("D10", "BD1"), ("D1", "SB(a)"), ("B", "a"), ("B(a)", "a")],
)


@pytest.fixture
def load(tmp_path):
    def load(text, encoding="utf-8", **options):
        (tmp_path / "m.jff").write_bytes(text.encode(encoding))
        expr, warnings = jflap.load(
            str(tmp_path / "m.jff"),
            **{"lengths": "count" not in options, "count": None, "empty_stack": False, **options},
        )
        return below(expr, 8), " ".join(warnings)

    return load


@pytest.mark.parametrize(
    ("text", "options", "members"),
    [
        (machine("fa", [(0, 1, "aa"), (1, 0, "")]), {"lengths": False}, {2, 4, 6}),
        (machine("fa", [(0, 1, "[a-c]")]).replace("<automaton>", "").replace("</automaton>", ""), {}, {1}),
        (machine("fa", [(0, 1, "[a-c]")]), {"count": "b"}, {0, 1}),
        (machine("pda", [(0, 2, "", "Z", "AB"), (2, 1, "a", "A", ""), (2, 1, "aa", "B", "")]), {}, {1}),
        (machine("pda", [(0, 2, "a", "", "$_"), (2, 1, "bb", "$_Z", "")]), {}, {3}),
        (machine("pda", [(0, 2, "a", "Z", ""), (2, 2, "bb", "", "")]), {"empty_stack": True}, {1, 3, 5, 7}),
        (machine("pda", [(0, 1, "a", "", "")]), {"empty_stack": True}, set()),
        (grammar(("S", "aSbb"), ("S", "")), {"count": "b"}, {0, 2, 4, 6}),
        (expression("(ab+!)c*+λ"), {"count": "b"}, {0, 1}),
        (expression("a(bcd)*+aa"), {}, {1, 2, 4, 7}),
        (expression("ε+aa"), {"lengths": False}, {0, 2}),
        (expression("ø"), {}, set()),
        (expression("a∅+∅*+aa(ø+a)"), {"lengths": False}, {0, 3}),
        (NORMAL_FORM, {}, {1, 4, 7}),
        (grammar_8(["S", "S1"], "a1", ("S", "S1a"), ("S1", "aa"), ("S1", "1S")), {}, {3, 5, 7}),
        (grammar_8(["S"], ["a", "ab", "bcd", "c", "d"], ("S", "abcd")), {}, {2}),  # not the longest first
        (VERSION_8_PDA, {}, {2, 3, 4}),
        (VERSION_8_PDA, {"empty_stack": True}, {4}),
        (VERSION_8_GRAMMAR, {"lengths": False}, {5}),
    ],
)
def test_jflap(load, text, options, members):
    assert load(text, **options) == (members, "")


@pytest.mark.parametrize(
    ("text", "members", "words"),
    [
        (machine("fa", [(0, 1, "λ")]), {1}, "typed λ"),
        (machine("fa", [(0, 1, "a,b")]), {3}, "commas"),
        (machine("fa", [(0, 1, "[+,-]")]), {1}, "one letter from '+' to '-'"),
        (machine("fa", [(0, 1, "[a-cA-C]")]), {1}, "one letter from 'a' to 'c'"),
        (machine("fa", [(0, 1, "x[0-9]y")]), {1}, "one letter from '0' to '9'"),
        (machine("fa", [(0, 1, "[z-a]")]), set(), "no letter"),
        (machine("pda", [(0, 1, "a", "z", "")]), set(), "capital Z"),
        (machine("pda", [], finals=()), set(), "no final state"),
        (machine("fa", [(0, 1, "0|1")]), {3}, "signs included"),
        (machine("fa", [(0, 1, "eps")]), {3}, "'eps' as 3 symbols"),
        (machine("pda", [(0, 1, "a", "$", "A$")]), set(), "'$', which is never on the stack"),
        (grammar(("S", "lambda")), {6}, "'lambda' as 6 symbols"),
        (grammar(("A", "a"), ("S", "AA")), {1}, "that is A and not S"),
        (expression("a|b"), {3}, "union is '+'"),
        (grammar(("S", "a"), ("S", "aT")), {1}, "T has no rule"),
    ],
)
def test_jflap_warnings(load, text, members, words):
    found, warnings = load(text)
    assert found == members
    assert words in warnings


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        (machine("turing", []), {}, "Turing machine"),
        (nested("turing"), {}, "Turing machine"),
        (machine("fa", [], initial=""), {}, "no initial"),
        (machine("fa", []).replace('id="2"', 'id="1"'), {}, "two states have the id '1'"),
        (machine("fa", [(0, 7, "a")]), {}, "'7'"),
        (machine("fa", [(0, 1, "ab")]), {"lengths": False}, "`lengths`.*`count"),
        (machine("fa", []), {"empty_stack": True}, "pushdown"),
        (grammar(("aS", "a")), {}, "not context-free"),
        (machine("fa", [(0, 1, "[a]")]), {}, "cannot run"),
        (grammar_8(["S"], ["a", "ab", "bc", "c"], ("S", "abc")), {}, "more than one way"),
        (expression("(a+"), {}, "regular expression"),
        ('<!DOCTYPE s [<!ENTITY e "aa">]>' + expression("&e;"), {}, "entities"),
        ("<structure>", {}, "well-formed"),
        ("<svg/>", {}, "not from JFLAP"),
    ],
)
def test_jflap_errors(load, text, options, words):
    with pytest.raises(InvalidInput, match=words):
        load(text, **options)


@given(st.sets(st.text("ab", min_size=1, max_size=3), min_size=1), st.data())
def test_a_side_is_cut_into_the_fewest_symbols(alphabet, data):
    def cuts(text):
        return (
            [[s, *rest] for s in alphabet if text.startswith(s) for rest in cuts(text[len(s) :])]
            if text
            else [[]]
        )

    text = "".join(data.draw(st.lists(st.sampled_from(sorted(alphabet)), max_size=4)))
    least = min(map(len, cuts(text)))
    fewest = [cut for cut in cuts(text) if len(cut) == least]
    if len(fewest) == 1:
        assert list(split(text, alphabet)) == fewest[0]
    else:
        with pytest.raises(InvalidInput, match="more than one way"):
            split(text, alphabet)


@pytest.mark.parametrize(
    ("declared", "encoding"),
    [("UTF-8", "utf-16"), ("UTF-8", "cp1252"), ("UTF-8", "utf-8-sig"), ("ISO-8859-1", "latin-1")],
)
def test_jflap_as_saved(load, declared, encoding):
    assert load(
        f'<?xml version="1.0" encoding="{declared}"?>\r\n' + expression("éé"), encoding, count="é"
    ) == ({2}, "")


@given(
    st.sampled_from(
        [
            (ROOT / "examples/homework.jff").read_text(),
            VERSION_8_PDA,
            VERSION_8_GRAMMAR,
            expression("(a+!)*b"),
        ]
    ),
    st.randoms(use_true_random=False),
)
def test_a_mutated_jflap_file_is_read_or_refused(tmp_path_factory, text, random):
    path = tmp_path_factory.getbasetemp() / "mutated.jff"
    pieces = re.findall(r"<(?:\w+)[^<>]*>[^<>]*</\w+>|<[^<>]*>|[^<>]+", text)
    for _ in range(5):
        mutated = list(pieces)
        mutated[random.randrange(len(pieces))] = random.choice(
            ["", random.choice(pieces), "<expression>*(</expression>"]
        )
        path.write_text("".join(mutated))
        try:
            assert below(jflap.load(str(path), lengths=True, count=None, empty_stack=False)[0], 4) <= {
                0,
                1,
                2,
                3,
            }
        except InvalidInput as error:
            assert str(error)
