from operator import add

from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.base.walk import balanced, by_doubling, components, postorder, run


def test_depth_does_not_overflow_the_stack():
    def depth(n):
        return 1 + (yield depth(n - 1)) if n else 0

    def below(n):
        return [n - 1] if n else []

    assert run(depth(20_000)) == 20_000
    assert list(postorder([20_000], below)) == list(range(20_001))
    assert list(postorder([9], below, skip={6})) == [7, 8, 9]
    assert len(list(components([20_000], below))) == 20_001


@given(st.lists(st.sets(st.integers(0, 6), max_size=3), min_size=7, max_size=7))
def test_components_are_the_classes_of_mutual_reach_in_order(edges):
    reach = [{v} for v in range(7)]
    for _ in range(7):
        reach = [seen.union(*(edges[w] for w in seen)) for seen in reach]
    done = set()
    for part in components([0], edges.__getitem__):
        assert sorted(part) == [w for w in sorted(reach[part[0]]) if part[0] in reach[w]]
        done.update(part)
        assert reach[part[0]] <= done
    assert done == reach[0]


@given(st.text(max_size=9), st.integers(1, 40))
def test_combining_keeps_the_order(text, count):
    assert balanced(add, text, "") == text
    assert by_doubling(add, text, count) == text * count
