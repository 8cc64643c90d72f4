"""The forms that a set can take on one segment of the number line. Each is a `piece.Piece`.

Take the sums of 5 and 7 below 24, where their last gap ends. Every piece that stands for them answers
`first(8, 24)` with 10. They could be held as:

    residue_sets   the bits, or the runs, of 0, 5, 7, 10, 12, 14, …
    tables         the Apéry set 0, 21, 7, 28, 14
    closed_forms   the two numbers 5 and 7, with Sylvester's formulas
    coins          the generators, with a staircase or a table that is built when it pays

`subset_sums` holds a sum of many small sets, and `images` the complement, shift or scaling of any piece.
"""
