"""Named quotients and solved equations, against evaluation."""

from itertools import product

from presburger_udpda.logic.analysis.quotients import Quotients
from presburger_udpda.logic.simplify.equations import solved_for
from presburger_udpda.terms.formulas import TRUE, all_of
from presburger_udpda.terms.linear import Linear, Variable, divided, evaluate, term, variable
from presburger_udpda.terms.substitution import substituted

X, Y = variable("x"), variable("y")


def test_the_definitions_fix_each_name_to_the_value_of_its_division():
    half = divided(term(X) * 3 - 1, 2, remainder=False)
    again = divided(term(X) * 3 - 1, 2, remainder=True)
    original = divided(half + term(X), 3, remainder=True) * 5 - again + half
    quotients = Quotients()
    linear = quotients.linear(original)
    assert all(isinstance(u, Variable) for u in linear.unknowns()) and len(quotients.divisions) == 2
    definitions = all_of(quotients.definitions())
    for x in range(-2, 3):
        ranges = product([x], range(-4, 4), range(-1, 3), range(-3, 3), range(-1, 4))
        points = (dict(zip([X, *quotients.variables()], point, strict=True)) for point in ranges)
        (values,) = (
            p for p in points if substituted(definitions, {v: Linear(n) for v, n in p.items()}) is TRUE
        )
        assert evaluate(linear, values) == evaluate(original, {X: x})


def test_a_solved_equation_gives_the_root_wherever_there_is_one():
    for c, y in product([-3, -1, 1, 2], range(-6, 7)):
        equation = term(X) * c + divided(term(Y), 2, remainder=False) * 5 - 1
        roots = [x for x in range(-30, 31) if evaluate(equation, {X: x, Y: y}) == 0]
        assert roots in ([], [evaluate(solved_for(X, equation), {Y: y})])
        assert roots or abs(c) > 1
