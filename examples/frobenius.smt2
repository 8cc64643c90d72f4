; The greatest amount that coins of 137, 251 and 256 cannot pay. Run with: udpda solve frobenius.smt2
(set-logic LIA)
(define-fun payable ((n Int)) Bool
  (exists ((i Int) (j Int) (k Int))
    (and (>= i 0) (>= j 0) (>= k 0) (= n (+ (* 137 i) (* 251 j) (* 256 k))))))
(declare-const f Int)
(assert (not (payable f)))
(assert (forall ((n Int)) (=> (> n f) (payable n))))
(check-sat)
(get-value (f))
