"""Goals as program verifiers write them: among options, labels and axioms that the engines cannot read."""

import pytest

PAID = "(exists ((i Int) (j Int)) (and (>= i 0) (>= j 0) (= {} (+ (* 137 i) (* 251 j)))))".format
PRELUDE = f"""(set-option :AUTO_CONFIG false)(set-option :smt.qi.eager-threshold 100)(set-option :nlsat.randomize false)
(set-option :smt.mbqi false)(declare-sort U 0)(declare-datatypes () ((Unit (unit))))
(declare-fun size (U) Int)(declare-fun ok (Bool) Bool)(declare-const cells (Array Int Int))(declare-const u U)
(assert (and (ok true) (ok false)))(assert (forall ((v U)) (! (>= (size v) 0) :pattern ((size v)) :qid a)))
(assert (forall ((p Int) (q Int)) (=> (<= 0 p q) (<= p (* q q)))))
(declare-fun abs1 (Int) Int)(assert (forall ((x Int)) (ite (<= 0 x) (= (abs1 x) x) (= (abs1 x) (- x)))))
(assert (forall ((x Int) (y Int)) (= (<= (abs1 x) y) (<= (- y) x y))))
(declare-fun payable (Int) Bool)(assert (forall ((n Int)) (= (payable n) {PAID("n")})))"""


@pytest.mark.parametrize(
    "goal",
    [
        "(forall ((n Int)) (=> (>= (abs1 n) 34005) (and (payable (abs1 n)) (payable (- (abs1 n) 5)))))",
        f"(forall ((n Int)) (=> (>= n 34000) {PAID('n')}))",
        f"(=> (>= (select cells 3) 34000) (! {PAID('(select cells 3)')} :lblneg second))",
        f"(forall ((v U) (k Int)) (=> (ok (> k 0)) (>= (size v) (* k k) 34000) (and (> (size v) 5) {PAID('(size v)')})))",
        f"(let ((n (size u))) (or (< n 34000) (forall ((v U)) (= v u)) {PAID('n')}))",
    ],
)
def test_the_engines_prove_the_arithmetic_in_a_goal(solve, goal):
    done = solve(f"{PRELUDE}(assert (not {goal}))(check-sat)(get-model)", engines_first=True)
    assert (done.output.split()[:2], done.wins) == (["unsat", "(error"], 1)


def test_a_recursive_function_is_read_as_any_function(solve):
    script = "(define-fun-rec twice ((n Int)) Int (ite (<= n 0) 0 (+ 2 (twice (- n 1)))))"
    script += "(push)(assert (< 3 (twice 5) 4))(check-sat)(pop)(assert (= (twice 2) 5))(check-sat)"
    done = solve(script, engines_first=True)
    assert (done.words, done.wins) == ("unsat unsat", 1)


def test_a_model_of_the_readable_part_is_no_answer(solve):
    script = "(declare-fun f (Int) Int)(declare-const n Int)(assert (= n 3))(assert (distinct (f n) (f 3)))(check-sat)"
    done = solve(script, engines_first=True)
    assert done.output == "unsat\n"
    assert done.remarks == [
        "the engines have no answer: they cannot read the function `f`, and what they can read is satisfiable"
    ]


@pytest.mark.parametrize(
    ("script", "reason"),
    [
        ("(set-option :rlimit 500000)(check-sat)", "the option rlimit=500000"),
        ("\n(assert true 1)(check-sat)", "the command at line 2 failed"),
        ("(set-logic QF_LRA)(check-sat)", "the logic QF_LRA"),
        ("(assert-soft true)(check-sat)", "the command assert-soft"),
        ("(check-sat-using smt)", "check-sat-using is for Z3 alone"),
    ],
)
def test_the_reason_for_staying_out_is_given(solve, script, reason):
    (remark,) = solve(script, engines_first=True).remarks
    assert remark.startswith("the engines stay out") and reason in remark


@pytest.mark.parametrize("check", ["(check-sat)", "(check-sat-assuming ( ))", "(push)(check-sat)"])
def test_a_label_never_makes_a_contradiction_satisfiable(solve, check):
    script = "(declare-const n Int)(assert (not (=> (>= n 10) (! (> n {}) :lblneg goal))))"
    assert solve(script.format(5) + check).output == "unsat\n"
    assert solve(script.format(50) + check + "(labels)").words == "sat (labels goal)"
