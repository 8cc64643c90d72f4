"""Terms that go beyond Presburger arithmetic. They are reduced to it before any engine sees them.

Take `forall n in [1, 9], x in N: x div n <= max(x, 1)`. The quotient is a `Nonlinear` term, which becomes
linear once `n` has a value. Such a variable is called a parameter, and each of its values is a case. The
maximum is a `Choice`, which becomes a disjunction. Had the claim used `star({n, 5})`, the set `{n, 5}` would
be a `PendingSet`: a call that is made in each case.
"""
