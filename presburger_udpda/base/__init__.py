"""Errors, integers of any size, walks without recursion, and limits on work. Private.

Take a method that adds up an expression which is nested 100,000 deep.

1. `walk.postorder` visits the nodes on a stack of its own, so the depth does no harm.
2. The method counts its steps on a `work.Work`. When they run out, that raises `errors.TooLarge`, which the
   user reads as `unknown` with its reason.
3. It calls `turns.checkpoint` between steps. There a deadline can end it, or a rival method can take a turn.
4. It names itself with `methods.credit`, for `--explain`.
5. `numbers.decimal` prints the result, even if that has a million digits.

`bisection` finds the least or the greatest member of a set from a search for any member. `records` gives the
terms their constructors.
"""
