"""Answers questions with parameters, case by case. This runs in a worker.

Take `forall a, b in [2, 60]: gcd(a, b) == 1 => max(~star({a, b})) == a*b - a - b`.

1. `points` describes the cases as one box, [2, 60] × [2, 60], without listing them.
2. `evaluation` reads the claim in each case. At (2, 2) the guard is false, and that is all. At (2, 3) it asks
   the engines for `max(~star({2, 3}))`, and compares.
3. `sweeps` stops at the first case that fails. `portfolio/sweeps/` shares the cases out among processes.

Had the claim been plain arithmetic, `vectors` would have evaluated thousands of cases at once.
"""
