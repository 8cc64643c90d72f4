"""Results in words, tables, explanations, plots and drawings. Nothing is solved here. Private.

Take `check Even subset Coins`, and the outcome "fails" with the witness 2. `messages` joins that with the
user's own spelling of the statement: "2 is in Even but not in Coins". `reports` keeps that with the rest
of what is printed, also as JSON.
"""
