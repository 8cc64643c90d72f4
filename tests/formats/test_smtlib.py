"""From SMT-LIB terms to formulas."""

import pytest
import z3
from helpers import answers_at_least, examples, question
from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.base.errors import Undecided
from presburger_udpda.formats.smtlib import Reader, parsed
from presburger_udpda.formats.smtlib_weakening import weakened
from presburger_udpda.solve.answers import satisfy
from presburger_udpda.solve.router import Router
from presburger_udpda.solve.routes import DIRECT, EVERY
from presburger_udpda.terms.queries import Satisfy
from presburger_udpda.terms.questions import Check


def model_of(script):
    reader = Reader()
    formula, _ = reader.read(*parsed(script))
    values = satisfy(Check(formula, tuple(reader.variables)), Router(EVERY))
    return values and {name: values[variable] for (name, _), variable in reader.constants.items()}


PAYABLE = [
    "(define-fun pay ((n Int)) Bool (exists ((i Int) (j Int)) (and (>= i 0) (>= j 0) (= n (+ (* A i) (* B j))))))",
    "(define-fun pay ((n Int)) Bool (not (forall ((i Int) (j Int)) (=> (> i (- 1)) (<= 0 j) (distinct (- n (* i A)) (* B j))))))",
    "(define-fun nat ((n Int)) Bool (not (< n 0)))(define-fun pay ((n Int)) Bool (exists ((i Int))"
    " (let ((rest (+ n (* (- A) i)))) (and (exists ((j Int)) (and (= 0 (- rest (* B j))) (nat j))) (nat i)))))",
    "(define-fun pay ((n Int)) Bool (exists ((i Int) (j Int)) (and (<= 0 i n) (<= j 0) (= (+ n (* B j)) (* A i)))))",
]
GREATEST = [
    "(assert (not (pay f)))(assert (forall ((r Int)) (=> (> r f) (pay r))))",
    "(assert (and (forall ((r Int)) (or (pay r) (<= r f))) (<= 0 f) (not (pay f))))",
    "(assert (not (exists ((d Int)) (and (>= d 1) (not (pay (+ f d)))))))(assert (= false (pay f)))",
]


@pytest.mark.parametrize("greatest", GREATEST)
@pytest.mark.parametrize("payable", PAYABLE)
def test_the_rewriting_survives_rewording_in_smtlib(payable, greatest):
    a, b = 10**15 + 37, 2 * 10**15 + 1
    reader = Reader()
    formula, _ = reader.read(
        *parsed(f"(declare-const f Int){payable.replace('A', str(a)).replace('B ', f'{b} ')}{greatest}")
    )
    (f,) = reader.constants.values()
    assert Router(DIRECT).ask(Satisfy(formula, [f])) == {f: a * b - a - b}


@pytest.mark.parametrize(
    "assertion", ["(> (f true x) 0)", "(> (* x x) 0)", "(> (div 1 x) 0)", "(> (to_real x) 0.5)", "(> y 0)"]
)
def test_smtlib_outside_linear_arithmetic_is_refused(assertion):
    with pytest.raises(Undecided):
        Reader().read(*parsed(f"(declare-fun f (Bool Int) Int)(declare-const x Int)(assert {assertion})"))


def test_smtlib_booleans_and_conditionals():
    script = """(declare-const p Bool)(declare-const x Int)
    (assert (forall ((q Bool)) (xor p (> (ite q x (abs x)) 100))))(assert (= (mod x 7) 3))(assert (< (- 5) x 0))"""
    assert model_of(script) == {"p": 1, "x": -4}


def test_a_long_sum_of_conditionals():
    flags = "".join(f"(declare-const b{i} Bool)" for i in range(6))
    total = " ".join(f"(ite b{i} {2**i} 0)" for i in range(6))
    assert model_of(f"{flags}(assert (= 45 (+ {total})))") == {f"b{i}": 45 >> i & 1 for i in range(6)}


def test_a_division_is_one_unknown_wherever_it_is_written():
    script = (
        "(declare-const x Int)(assert (> (div x 3) 1))(assert (exists ((y Int)) (= (* 2 y) (div (+ x 0) 3))))"
    )
    outer, inner = Reader().read(*parsed(script))[0].parts
    assert set(outer.term.unknowns()) < set(inner.body.term.unknowns())


def formatted(patterns, *arguments):
    return st.builds(str.format, st.sampled_from(patterns), *arguments)


TERMS = ["(+ {} {})", "(- {} {})", "(* (- 2) {})", "(- {})", "(abs {})", "(div {} 3)", "(div {} (- 2))", "(mod {} (- 3))", "(ite (< {} 1) {} {})", "(ite p {} {})", "(let ((x {})) (+ x {}))"]  # fmt: skip
terms = st.recursive(
    st.sampled_from(["x", "y", "2", "(- 3)"]), lambda t: formatted(TERMS, t, t, t), max_leaves=8
)
atoms = formatted(["(< {} {} {})", "(>= {} {})", "(= {} {})", "(distinct {} {} {})"], terms, terms, terms)
CLAIMS = ["(=> {} {} p)", "(xor {} {})", "(= {} {})", "(ite {} {} p)", "(not {})", "(forall ((p Bool)) {})", "(exists ((y Int)) (and (<= 0 y 2) {}))", "(forall ((x Int)) (=> (<= 0 x 2) {}))"]  # fmt: skip
claims = st.recursive(atoms, lambda c: formatted(CLAIMS, c, c), max_leaves=3)


@pytest.mark.parametrize("most_cases", [1, 16])
@examples(10)
@given(claim=claims, x=st.integers(0, 9), y=st.integers(0, 9), p=st.sampled_from(["p", "(not p)"]))
def test_a_term_means_what_it_does_to_z3(most_cases, claim, x, y, p):
    script = f"(declare-const x Int)(declare-const y Int)(declare-const p Bool)(assert (and {p} (= x (- {x} 4)) (= y (- {y} 4))))(assert {claim})"
    solver = z3.Solver()
    solver.from_string(script)
    with pytest.MonkeyPatch.context() as patch, question("the SMT-LIB reader"):
        patch.setattr("presburger_udpda.formats.smtlib._MAX_CASES", most_cases)
        assert solver.check() == (z3.sat if model_of(script) else z3.unsat)


FOREIGN_TERMS = ["(f {})", "(* {} {})", "(select a {})", "(div {} {})", "(ite (g {}) {} 1)", "(+ {} {})", "(size u)"]  # fmt: skip
FOREIGN_CLAIMS = [*CLAIMS, "(and {} {})", "(or {} {})", "(! {} :lblneg l)", "(exists ((u U)) {})", "(forall ((u U)) {})"]  # fmt: skip
foreign_terms = st.recursive(
    st.sampled_from(["x", "y", "2"]), lambda t: formatted(FOREIGN_TERMS, t, t), max_leaves=3
)
foreign_claims = st.recursive(
    formatted(["(< {} {})", "(= {} {})", "(g {})"], foreign_terms, foreign_terms),
    lambda c: formatted(FOREIGN_CLAIMS, c, c),
    max_leaves=4,
)
SHARED = "(declare-const x Int)(declare-const y Int)(declare-const p Bool)"
UNINTERPRETED = "(declare-sort U 0)(declare-const u U)(declare-fun size (U) Int)(declare-fun f (Int) Int)(declare-fun g (Int) Bool)(declare-const a (Array Int Int))"  # fmt: skip
INTERPRETED = "(define-sort U () Bool)(declare-const u U)(define-fun size ((u U)) Int (ite u 1 2))(define-fun f ((n Int)) Int (- 2 n))(define-fun g ((n Int)) Bool (> n 0))(define-const a (Array Int Int) (store ((as const (Array Int Int)) 0) 1 2))"  # fmt: skip
DEFINITIONS = ["", "(assert (forall ((x Int)) (= (f x) (- 2 x))))", "(assert (forall ((x Int)) (= (exists ((y Int)) (< 0 y (+ x 1))) (g x))))"]  # fmt: skip
MULTIPLE = "(forall ((r Int) (n Int)) (= (h n r) (exists ((k Int)) (and (< r 3) (= n (+ r (* 3 k)))))))"


def is_satisfiable_when_weakened(script):
    formula = weakened(parsed(script)[0])
    return satisfy(Check(formula, tuple(formula.free)), Router(EVERY)) is not None


@answers_at_least(0.7)
@given(st.lists(foreign_claims, min_size=2, max_size=4), st.sampled_from(DEFINITIONS))
def test_what_is_true_in_some_model_stays_satisfiable_when_weakened(claims, definition):
    """Each claim is asserted or denied, as it holds or fails in one interpretation."""
    point = f"{SHARED}{INTERPRETED}(assert (and u (not p) (= x 1) (= y 2)))"
    assertions = ""
    with question("the SMT-LIB weakening", may_decline=True):
        for claim in claims:
            solver = z3.Solver()
            solver.set(timeout=500)
            solver.from_string(
                f"{point}{assertions}(assert {claim})".replace(" :lblneg l", "")
            )  # Z3 errs on labels
            if (holds := solver.check()) == z3.unknown:
                raise Undecided("the oracle gave up")
            assertions += f"(assert {claim})" if holds == z3.sat else f"(assert (not {claim}))"
        script = f"{SHARED}{UNINTERPRETED}{definition}(assert (and (not p) (= x 1) (= y 2))){assertions}"
        assert is_satisfiable_when_weakened(script)


@pytest.mark.parametrize(
    ("assertion", "satisfiable"),
    [
        ("(< (f x) (f x))", False),
        ("(exists ((y Int) (u U)) (< 0 (* 2 (f (+ y (size u)))) 2))", False),
        ("(and (= (f x) 3) (forall ((y Int)) (distinct (f x) (+ y 1))))", False),
        ("(and (exists ((y Int)) (= (f y) 1)) (exists ((y Int)) (= (f y) 2)))", True),
        ("(forall ((y Int)) (= (f y) y))", True),
        ("(forall ((y Int)) (= (f y) (+ (f y) 0)))", True),
        (
            "(forall ((y Int)) (ite (< y 0) (= (f y) (- y)) (= y (f y)))))(assert (exists ((y Int)) (< (f y) 0))",
            False,
        ),
        (
            "(forall ((y Int)) (= (f y) (ite (g y) 1 0))))(assert (forall ((y Int)) (= (g y) (> (f y) 0))))(assert (g x)",
            True,
        ),
        ("(forall ((y Int) (x Int)) (= (f y) (* 0 x))))(assert (= (f 1) 0)", True),
        (f"{MULTIPLE})(assert (forall ((y Int)) (h (* 3 y) 0))", True),
        (f"{MULTIPLE})(assert (forall ((y Int)) (exists ((x Int)) (and (= x (* 3 y)) (h x 1))))", False),
        (f"{MULTIPLE})(assert (h 4 1))(assert (not (h 1 0))", True),
        (f"{MULTIPLE})(assert (h 1 4)", False),
        ("(not (exists ((y Int)) (= (f y) y)))", True),
        ("(xor (exists ((y Int)) (= (f y) y)) (exists ((x Int)) (= (f x) (+ x 1))))", True),
    ],
)
def test_what_weakening_keeps_of_foreign_terms_and_definitions(assertion, satisfiable):
    script = f"{SHARED}{UNINTERPRETED}(declare-fun h (Int Int) Bool)(assert {assertion})"
    assert is_satisfiable_when_weakened(script) == satisfiable
