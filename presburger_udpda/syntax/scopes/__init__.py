"""Gives parse trees their values. A chain of scopes each adds some kinds of tree to the one before.

Take `forall k in [1, 3]: max(Trees(k) & [0, 9]) > k`. `binders` brings `k` into scope, and `claims` reads the
comparison. `operators` reads `&` and the calls, by the table in `functions`, and `expressions` the names and
the interval. `Trees(k)` has no rules until `k` has a value, so `rereading` packs it to be read in each case.
"""
