"""Draws different random words of a language, with given lengths.

Take `S -> "x" | "(" S ")" | S S` and the length 4. `tables` cuts each body into pairs, and finds the lengths
up to 4 of every part. `derivations` then works from the top down, and only makes choices that can reach the
length. It may pick `S S`, split the 4 into 1 + 3, and end with `x(x)`. No draw ever fails or is too long.

`stream` keeps drawing, and drops repeats. When it finds nothing new for a while, it lists the words instead.
So it ends after `x(x)`, `(x)x`, `(xx)` and `xxxx`, and that proves that there are no others. `readable` sees
to it that words of plain letters come before those that need others.

The words are not drawn uniformly. For an ambiguous grammar, even counting them is #P-hard.
"""
