from itertools import islice, product

import budgets
import strategies
from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.algebra.meet_in_the_middle import quotients_in_class, walk


@given(
    st.data(), st.sampled_from([7, *strategies.MAGNITUDES, 2**124]), budgets.shrunk("algebra", limits=False)
)
def test_halves_are_exact_across_limbs(data, magnitude, thresholds):
    summand = st.sets(strategies.near(magnitude), min_size=1, max_size=3).map(lambda s: sorted({0, *s}))
    summands = data.draw(st.lists(summand, min_size=1, max_size=6))
    modulus = data.draw(strategies.near(magnitude))
    members = set(map(sum, product(*summands)))
    residue = data.draw(st.sampled_from(sorted(members))) % modulus
    with budgets.set_to(thresholds):
        found = quotients_in_class(summands, residue, modulus)
    expected = sorted(n // modulus for n in members if n % modulus == residue)
    assert list(found) == expected
    assert list(walk(found, 2, True)) == [k for k in expected if k >= 2]
    assert list(islice(walk(found, 2, False), 9)) == [k for k in range(2, 200) if k not in expected][:9]
