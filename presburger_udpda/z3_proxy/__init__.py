"""Stands in for the `z3` program: Z3 answers every command, and the engines race it on a slow `check-sat`.

Take this script, which asks for an amount from 4949 on that coins of 137, 251 and 256 cannot pay:

    (declare-const n Int)
    (assert (>= n 4949))
    (assert (not (exists ((i Int) (j Int) (k Int)) (and ... (= n (+ (* 137 i) (* 251 j) (* 256 k)))))))
    (check-sat)

`sources` reads its bytes, and `script` cuts them into four commands. `session` sends all four to a real Z3
(`program`), after `requests` has mended the few that Z3 would misread. As the replies come back,
`transcript` prints them and `history` notes what is declared and asserted.

Z3 has no quick reply to the `check-sat`. `history` has met only commands that are `harmless`, so it hands
over the three in force as a problem (`problems`). `contest` keeps listening to Z3 while `solving` puts the
problem to the engines. They find it unsatisfiable first. Z3 is killed, `unsat` is printed, and a new Z3 is
brought to the same state for any further commands. Questions about the engines' result, such as `get-model`,
go to a second Z3 (`models`).

Only `solving` imports the engines, and it is not imported until Z3 is slow.
"""
