import pickle

import pytest

from presburger_udpda.base.records import keyword_record, record, replace


@keyword_record
class Labelled:
    label: str = "none"


@record
class Pair(Labelled):
    first: int
    second: int = 2


@record
class Checked(Pair):
    third: int = 3

    def __post_init__(self):
        if self.third < 0:
            raise ValueError("negative")


def test_a_constructor_takes_inherited_fields_first_and_keyword_fields_last():
    assert vars(Checked(1)) == {"first": 1, "second": 2, "third": 3, "label": "none"}
    assert vars(Checked(4, 5, 6, label="x")) == {"first": 4, "second": 5, "third": 6, "label": "x"}
    assert vars(Pair(second=7, first=8)) == {"first": 8, "second": 7, "label": "none"}
    assert Checked.__match_args__ == ("first", "second", "third")


@pytest.mark.parametrize("call", [Pair, lambda: Pair(1, 2, "x"), lambda: replace(Pair(1), third=3)])
def test_a_wrong_call_is_refused(call):
    with pytest.raises(TypeError, match=r"Pair\.__init__"):
        call()


def test_a_subclass_without_fields_may_make_the_first_call():
    @record
    class Base:
        size: int

    class Derived(Base):
        pass

    assert (Derived(1).size, Base(2).size, Derived(3).size) == (1, 2, 3)


def test_replace_makes_a_new_record_and_checks_it():
    old = Checked(1, label="x")
    assert vars(replace(old, second=9)) == vars(old) | {"second": 9} != vars(old)
    assert replace(old) != old
    with pytest.raises(ValueError, match="negative"):
        replace(old, third=-1)


def test_a_record_can_be_pickled():
    assert vars(pickle.loads(pickle.dumps(Pair(1, label="x")))) == {"first": 1, "second": 2, "label": "x"}
