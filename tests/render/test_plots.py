"""Plots."""

from xml.etree.ElementTree import fromstring

from presburger_udpda.render.plots import Strip, draw
from presburger_udpda.terms.results import Lasso


def test_the_parts_of_a_label_stand_apart_without_spaces():
    picture = fromstring(draw([Strip("Coins", Lasso(44, 1, False), frozenset())], [range(50)], None))
    label = picture.find("{*}text")
    assert [part.text for part in label] == ["Coins:", "prefix 44,", "period 1", "(perhaps not the least)"]
    assert all(int(part.get("dx")) > 0 for part in label[1:])
