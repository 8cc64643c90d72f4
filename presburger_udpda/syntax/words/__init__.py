"""What a spec says of words, as functions on values that the rest of `syntax` has evaluated.

In `forall w in words(Digits | Letters): count(w, "7") == 0`, `operands.py` makes the value of `words(…)`, and
`variables.py` makes `w` and a variable for its sevens. Without the `words(…)`, as in `Digits == Letters`, the
claim is about lengths, and `doubts.py` warns of that.
"""
