from unittest.mock import patch

import pytest
from grammar_files import RULES, Folder, grammars, meaning, spelled
from helpers import below, question
from hypothesis import given

from presburger_udpda.base.errors import Fault
from presburger_udpda.engines.periodic.grammars.every_nonterminal import EveryNonterminal
from presburger_udpda.portfolio.workers.supervisor import Limits
from presburger_udpda.terms import sets
from presburger_udpda.tools.survey import survey


class InProcess:
    def run(self, job, _limits):
        return job.function(*job.arguments)


@pytest.fixture(scope="module")
def lengths(tmp_path_factory):
    folder = Folder(tmp_path_factory.mktemp("survey"))

    def of(text):
        language = folder.language("g.gbnf", text)
        heads = [head for head, name in enumerate(language.names) if name]
        return {language.names[h]: o.value for h, o in survey(InProcess(), language, heads, Limits()).items()}

    return of


@given(grammars)
def test_each_rule_has_the_lengths_of_its_words(lengths, grammar):
    with question("the survey of rules"):
        found = lengths(spelled(grammar, "gbnf"))
        assert [below(found[name], 7) for name in RULES] == [
            set(map(len, words)) for words in meaning(grammar, 6).values()
        ]


def test_recursion_around_a_count_too_large_for_bitsets(lengths):
    found = lengths(f'root ::= "a" | big root\nbig ::= "b"{{{10**12}}}')["root"]
    assert below(sets.minus(found, sets.point(10**12)), 5) == {1}


def test_a_wrong_least_length_is_a_fault(lengths):
    with patch.object(EveryNonterminal, "set_of", lambda *_: sets.point(3)), pytest.raises(Fault):
        lengths('root ::= "ab"')
