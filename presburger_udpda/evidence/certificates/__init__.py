"""Writes the proofs that `checker` reads. Only `questions` and `cases` have to be trusted.

For `show max ~(3*N + 5*N)`, `questions` turns the statement into the stored list of nodes. `proofs` then runs
the checker with a proof that is still unwritten. Whenever the checker asks for a step, the writer works one
out and notes it: here `sets` is asked for the sums of 3 and 5, and finds that they have no gap from 8 on. The
notes are the proof, which is checked once more from its text. `files` saves it.

`cases` writes out parameters. Claims with variables are refuted by `formulas`, which rests on
`integers`, and that on `simplex`.
"""
