"""Turns a computed set back into a term: a short expression, a summary or an indicator pair.

Take the computed set of `3*N + 5*N`. `minimal` finds that it has every number from 8 on. `expressions` then
writes `{0, 3, 5, 6} | 8 + N`, and `indicators` writes the prefix `10010110` and the loop `1`.
"""
