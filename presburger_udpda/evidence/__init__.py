"""Shows why an answer is right. Private.

Take `check empty 6*N + 9*N & 15`, which fails at 15. For `--explain`, `members` finds that 15 is 6 + 9, and
`explanations` puts that into lines for a person. For `--certify`, `certificates/` writes a proof for the
checker.
"""
