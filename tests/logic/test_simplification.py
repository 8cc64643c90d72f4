"""Simplification, on domains too large to enumerate, against isl on the formula as it was written."""

from claims import conditions, index_maps
from helpers import answers_at_least, question, spec
from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.logic import polyhedra
from presburger_udpda.logic.simplify.simplification import simplified
from presburger_udpda.terms.linear import Linear
from presburger_udpda.terms.substitution import substituted

SIZES = st.sampled_from([2, 4, 6, 8, 12, 10**9, 2**40])


@st.composite
def wide_claims(draw):
    boxes = [
        {f"{letter}{i}": range(draw(SIZES)) for i in range(draw(st.integers(1, most)))}
        for letter, most in (("x", 2), ("y", 3))
    ]
    outer, inner = (
        ", ".join(
            f"{name} in "
            + draw(
                st.sampled_from([f"[0, {box[name][-1]}]"] * 3 + ["N", "N", "Z", f"[7, {box[name][-1] + 9}]"])
            )
            for name in box
        )
        for box in boxes
    )
    plain = conditions([*boxes[0]]).filter(lambda pair: "xor" not in pair[0])
    body = draw(index_maps(*boxes).filter(lambda parts: all("xor" not in text for text, _ in parts)))
    premises = "".join(f"{text} => " for text, _ in draw(st.lists(plain, max_size=1)))
    return f"check forall {outer}: {premises}exists {inner}: {' and '.join(text for text, _ in body)}"


def satisfied(formula, variables):
    return polyhedra.sample(polyhedra.points(formula, variables), variables)


@answers_at_least(0.7)
@given(wide_claims())
def test_a_simplified_formula_has_a_model_exactly_if_the_original_has(text):
    check = spec(text).statements[0].question
    with question("simplification"):
        problem = simplified(check.body, check.variables)
        values = problem.original(satisfied(problem.formula, problem.variables))
        if values is None:
            assert satisfied(check.body, check.variables) is None
        else:
            assert satisfied(substituted(check.body, {v: Linear(n) for v, n in values.items()}), ()) == {}
