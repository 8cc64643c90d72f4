"""Runs the engines in worker processes: limits, races, cross-checks and sweeps. Private.

Take `check forall x in [44, 10^12]: exists i, j, k in N: x == 6*i + 9*j + 20*k`. `statements` passes it to
`races`. That starts one worker at once, and others at the times that `schedule` gives. Each runs a job of
`lanes`. The first answer stands, and `workers/` kills the rest. With `--cross-check` all are waited for, and
`cross_check` compares them.
"""
